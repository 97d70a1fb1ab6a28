#include "report/rewritten_source.h"

#include <fmt/core.h>

#include "repair/edits.h"
#include "support/text.h"

namespace takin::report {
namespace {

using repair::Edit;

class SourceRewriter {
public:
  SourceRewriter(const Source& source, const Specification& specification,
                 const transform::Cover& cover)
      : source_(source),
        original_(specification.grammar),
        semantics_(specification.semantics),
        cover_(cover),
        grammar_(cover.grammar) {}

  std::string run() && {
    for (const Span span : semantics_.layout.conflict_directives)
      edits_.push_back({whole_line(span), ""});
    declare_new_symbols();
    // A copy stands in the place of its original, or after the last rule that is written before it.
    std::vector<RuleId> waiting;
    RuleId place = none<RuleId>;
    for (const RuleId rule : IdRange<RuleId>(1, grammar_.rules().size())) {
      const RuleId origin = origin_of(rule);
      if (origin != none<RuleId> && is_midrule(origin)) {
        if (grammar_[rule].lhs_rest.empty()) continue;
        throw transform::Impossible("a mid-rule action would need context", {origin},
                                    "give the action an empty rule of its own");
      }
      if (origin != none<RuleId> && (place == none<RuleId> || origin > place)) {
        if (place != none<RuleId>) put(place, std::exchange(waiting, {}));
        place = origin;
      }
      waiting.push_back(rule);
    }
    put(place, waiting);
    return repair::apply_edits(source_.text(), edits_).value();
  }

private:
  [[nodiscard]] RuleId origin_of(RuleId rule) const {
    return cover_.markers[rule].empty() ? none<RuleId> : cover_.markers[rule].front().rule;
  }
  [[nodiscard]] bool is_midrule(RuleId original) const {
    return !semantics_.rules[original].text.extent.known();
  }

  // With its line end, if nothing else is on the line.
  [[nodiscard]] Span whole_line(Span span) const {
    const Span line = source_.line_around(span.begin).through(source_.line_around(span.end));
    if (trim(source_.text(line)) != source_.text(span)) return span;
    return Span::between(
        line.begin, std::min(source_.text().find('\n', line.end), source_.text().size() - 1) + 1);
  }

  void declare_new_symbols() {
    std::string text;
    for (const SymbolId symbol : grammar_.nonterminals()) {
      const RuleId origin = origin_of(grammar_.rules_of(symbol).front());
      if (origin == none<RuleId> ? symbol != grammar_.start() : is_midrule(origin)) continue;
      const SymbolId base = origin == none<RuleId> ? original_.start() : original_[origin].lhs;
      const std::string& name = grammar_[symbol].name;
      if (name == original_[base].name) continue;
      const SymbolSemantics& declared = semantics_.symbols[base];
      if (!declared.type.empty()) text += fmt::format("%type <{}> {}\n", declared.type, name);
      if (declared.destructor)
        text += fmt::format("%destructor {} {}\n", source_.text(declared.destructor->span), name);
      if (declared.printer)
        text += fmt::format("%printer {} {}\n", source_.text(declared.printer->span), name);
    }
    const std::string& start = grammar_[grammar_.start()].name;
    if (semantics_.layout.start.known()) edits_.push_back({semantics_.layout.start, start});
    const std::uint32_t end = semantics_.layout.end_of_declarations;
    if (!text.empty() && source_.line_around(end).begin != end) text.insert(0, "\n");
    edits_.push_back({{end, end}, std::move(text)});
  }

  // An action that used the old name still can.
  [[nodiscard]] std::string renamed(const RuleText::Name& old, SymbolId symbol,
                                    bool keeps_label) const {
    const std::string& name = grammar_[symbol].name;
    return old.label.empty() || old.label == name || keeps_label
               ? name
               : fmt::format("{}[{}]", name, old.label);
  }

  [[nodiscard]] std::string left_side(RuleId rule) const {
    const RuleId origin = origin_of(rule);
    std::string text = origin == none<RuleId>
                           ? grammar_[grammar_[rule].lhs].name
                           : renamed(semantics_.rules[origin].text.head, grammar_[rule].lhs, false);
    if (grammar_[rule].lhs_rest.empty()) return text;
    return '(' + text + spelled(grammar_[rule].lhs_rest) + ')';
  }

  [[nodiscard]] std::string spelled(std::span<const SymbolId> symbols) const {
    std::string text;
    for (const SymbolId symbol : symbols) text += ' ' + grammar_[symbol].name;
    return text;
  }

  // All after the colon or bar.
  [[nodiscard]] std::string body(RuleId rule) const {
    const Rule& copy = grammar_[rule];
    const RuleId origin = origin_of(rule);
    if (origin == none<RuleId>) return copy.rhs.empty() ? " %empty" : spelled(copy.rhs);
    const RuleSemantics& written = semantics_.rules[origin];
    if (written.text.rhs.empty() && !copy.rhs.empty()) {
      return spelled(copy.rhs) +
             (written.action ? ' ' + std::string(source_.text(written.action->span)) : "");
    }
    const Span span{written.text.extent.begin + 1, written.text.extent.end};
    std::vector<Edit> edits;
    for (std::size_t i = 0; i < written.text.rhs.size(); ++i) {
      const SymbolId old = original_[origin].rhs[i];
      const RuleText::Name& name = written.text.rhs[i];
      if (grammar_[copy.rhs[i]].name == original_[old].name ||
          is_midrule(original_.rules_of(old).front()))
        continue;
      const bool has_label = trim(source_.text({name.span.end, span.end})).starts_with('[');
      edits.push_back({name.span, renamed(name, copy.rhs[i], has_label)});
    }
    if (written.expected.span.known()) edits.push_back({written.expected.span, ""});
    if (!copy.lhs_rest.empty()) {
      const std::uint32_t at = written.action ? written.action->span.begin : span.end;
      const std::string context = spelled(copy.lhs_rest);
      edits.push_back({{at, at}, written.action ? context.substr(1) + ' ' : context});
    }
    for (Edit& edit : edits) edit.span = {edit.span.begin - span.begin, edit.span.end - span.begin};
    return repair::apply_edits(source_.text(span), edits).value();
  }

  void put(RuleId place, std::span<const RuleId> rules) {
    const RuleText& written = semantics_.rules[place].text;
    const bool starts_group = source_.text()[written.extent.begin] == ':';
    const std::vector<SymbolId> first = grammar_[rules[0]].left_side();
    const bool keeps_head =
        starts_group ? first.size() == 1 && origin_of(rules[0]) == place : first == open_;
    const std::uint32_t begin =
        starts_group && !keeps_head ? written.head.span.begin : written.extent.begin;
    std::string text;
    for (const RuleId rule : rules) {
      if (text.empty() && keeps_head) {
        text += starts_group ? ':' : '|';
      } else if (!text.empty() && grammar_[rule].left_side() == open_) {
        text += "\n  |";
      } else {
        const char* ending = !text.empty() ? "\n  ;\n\n" : starts_group ? "" : ";\n\n";
        text += fmt::format("{}{}\n  :", ending, left_side(rule));
      }
      text += body(rule);
      open_ = grammar_[rule].left_side();
    }
    edits_.push_back({{begin, written.extent.end}, std::move(text)});
  }

  const Source& source_;
  const Grammar& original_;
  const Semantics& semantics_;
  const transform::Cover& cover_;
  const Grammar& grammar_;
  std::vector<Edit> edits_;
  std::vector<SymbolId> open_;  // The left side that a bar would continue.
};

}  // namespace

std::string edit_into_cover(const Source& source, const Specification& specification,
                            const transform::Cover& cover) {
  return SourceRewriter(source, specification, cover).run();
}

}  // namespace takin::report
