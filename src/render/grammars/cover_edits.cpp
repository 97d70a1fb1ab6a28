#include "render/grammars/cover_edits.h"

#include <fmt/core.h>

#include <map>

#include "base/text.h"
#include "front/yacc/directives.h"
#include "front/yacc/lexer.h"
#include "grammar/c_words.h"

namespace takin::render {
namespace {

using front::yacc::Directive;

// takin's own, none of which a cover needs.
bool is_about_lookahead(syntax::Node declaration, const Directive& directive,
                        const Source& source) {
  if (directive.form != Directive::Form::define)
    return directive.form == Directive::Form::partition;
  const std::string_view variable =
      source.text((*declaration.children_after(declaration.first())).span());
  return variable == "lr.type" || variable == "lr.partition" || variable == "parse.backend" ||
         variable == "parse.scan";
}

// Empty if Bison has no way to promise them.
std::string promise_of(const CoveredFile& file) {
  const lr::ConflictCounts counts = lr::count_conflicts(file.conflicts);
  if (!counts.any()) return "";
  std::string text = fmt::format("%expect {}", counts.shift_reduce);
  if (counts.reduce_reduce == 0) return text;
  if (!file.specification.semantics.settings.glr.value) return "";
  return fmt::format("{}\n%expect-rr {}", text, counts.reduce_reduce);
}

}  // namespace

Span whole_line(const Source& source, Span span) {
  const Span line = source.line_around(span.begin).through(source.line_around(span.end));
  if (trim(source.text(line)) != source.text(span)) return span;
  return Span::between(line.begin,
                       std::min(source.text().find('\n', line.end), source.text().size() - 1) + 1);
}

std::string declarations_like(const Source& source, const SymbolSemantics& declared,
                              std::string_view name) {
  std::string text;
  if (!declared.type.empty()) text += fmt::format("%type <{}> {}\n", declared.type, name);
  if (declared.destructor)
    text += fmt::format("%destructor {} {}\n", source.text(declared.destructor->span), name);
  if (declared.printer)
    text += fmt::format("%printer {} {}\n", source.text(declared.printer->span), name);
  return text;
}

std::vector<fixes::Edit> edit_declarations(const CoveredFile& file, std::string added,
                                           bool moves_start) {
  const Source& source = file.source;
  const Semantics& semantics = file.specification.semantics;
  const std::string& start = file.cover.grammar[file.cover.grammar.start()].name;
  std::vector<fixes::Edit> edits;
  std::string promise = promise_of(file);
  bool has_start = false;
  for (const syntax::Node item : semantics.tree.root().children()) {
    const Directive* directive = front::yacc::directive_of(item, source);
    if (directive == nullptr) continue;
    bool is_dropped = is_about_lookahead(item, *directive, source);
    if (directive->form == Directive::Form::expect && !promise.empty()) {
      edits.push_back({item.span(), std::exchange(promise, "")});
    } else if (directive->form == Directive::Form::expect) {
      is_dropped = !file.conflicts.empty() || directive->name == "%expect-rr" ||
                   front::yacc::number_of(item.last(), source) != 0;
    } else if (directive->form == Directive::Form::start) {
      // With --start, the file can declare several, and the cover has one.
      is_dropped = std::exchange(has_start, true);
      const Span first = (*item.children_after(item.first())).span();
      if (!is_dropped) edits.push_back({first.through(item.span()), start});
    }
    if (is_dropped) edits.push_back({whole_line(source, item.span()), ""});
  }
  // With --start, a useless rule stays in the file, and may be its first.
  if (!has_start && (moves_start || semantics.settings.start.is_given()))
    added += fmt::format("%start {}\n", start);
  const std::uint32_t end = front::yacc::end_of_declarations(semantics.tree);
  if (!added.empty() && source.line_around(end).begin != end) added.insert(0, "\n");
  edits.push_back({{end, end}, std::move(added)});
  return edits;
}

void warn_of_copies(const CoveredFile& file, const IdVector<RuleId, std::size_t>& counts,
                    Diagnostics& diagnostics) {
  // With EBNF, several rules have one action.
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::size_t> actions;
  for (const RuleId rule : counts.ids()) {
    if (const auto& action = file.specification.semantics.rules[rule].action)
      actions[{action->span.begin, action->span.end}] += counts[rule];
  }
  for (const auto& action : actions) {
    if (action.second < 2) continue;
    const auto warn = [&](std::string_view word, std::string_view harm, std::string help) {
      const auto at = static_cast<std::size_t>(word.data() - file.source.text().data());
      diagnostics
          .warn(Warning::other, Span::between(at, at + word.size()),
                fmt::format("this action is written {} times, so {}", action.second, harm))
          .help(std::move(help));
    };
    const std::vector<std::string_view> words =
        front::code_words(file.source.text({action.first.first, action.first.second}));
    for (const std::string_view word : words) {
      if (word != "static" && word != "thread_local" && word != "_Thread_local") continue;
      warn(word, "each copy has a variable of its own", "declare it in the prologue");
    }
    for (const std::string_view label : front::labels_in(words)) {
      warn(label, fmt::format("the label {} will not compile", label),
           "move the code that needs it into a function");
    }
  }
}

}  // namespace takin::render
