#include "render/grammars/rewritten_source.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "base/text.h"
#include "grammar/c_code.h"
#include "grammar/c_words.h"
#include "grammar/carried.h"
#include "tools/fixes/edits.h"

namespace takin::render {
namespace {

using fixes::Edit;

class SourceRewriter {
public:
  SourceRewriter(const Source& source, const Specification& specification,
                 const covers::Cover& cover)
      : source_(source),
        original_(specification.grammar),
        semantics_(specification.semantics),
        cover_(cover),
        grammar_(cover.grammar),
        has_types_(std::ranges::any_of(semantics_.symbols, [](const SymbolSemantics& symbol) {
          return !symbol.type.empty();
        })) {
    for (const RuleSemantics& rule : semantics_.rules) {
      Group& group = groups_[rule.text.head.span.begin];
      if (!rule.text.head.label.empty()) group.head_label = rule.text.head.label;
      group.labels.merge(labels_of(rule.text));
    }
  }

  void warn_of_copies(Diagnostics& diagnostics) const {
    IdVector<RuleId, std::size_t> counts(original_.rules().size(), 0);
    for (const RuleId rule : grammar_.rules()) {
      if (origin_of(rule) != none<RuleId>) ++counts[origin_of(rule)];
    }
    for (const RuleId rule : original_.rules()) {
      if (counts[rule] < 2 || is_midrule(rule)) continue;
      // A mid-rule action is copied with the text around it.
      for (const SymbolId symbol : original_[rule].rhs) {
        if (original_.is_token(symbol)) continue;
        const RuleId inner = original_.rules_of(symbol).front();
        if (is_midrule(inner)) warn_of_copies(inner, counts[rule], diagnostics);
      }
      warn_of_copies(rule, counts[rule], diagnostics);
    }
  }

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
        throw covers::Impossible("a mid-rule action would need context", {origin},
                                 "give the action an empty rule of its own");
      }
      if (origin != none<RuleId> && (place == none<RuleId> || origin > place)) {
        if (place != none<RuleId>) put(place, std::exchange(waiting, {}));
        place = origin;
      }
      waiting.push_back(rule);
    }
    put(place, waiting);
    return fixes::apply_edits(source_.text(), edits_).value();
  }

private:
  using Labels = std::set<std::string>;
  // The alternatives after one colon, which share the text of their left side.
  struct Group {
    std::string head_label;
    Labels labels;
  };

  // The names that the rule's actions use.
  static Labels labels_of(const RuleText& text) {
    Labels labels{text.head.label};
    for (const RuleText::Name& name : text.rhs) labels.insert(name.label);
    return labels;
  }

  void warn_of_copies(RuleId rule, std::size_t count, Diagnostics& diagnostics) const {
    const std::optional<ActionCode>& action = semantics_.rules[rule].action;
    if (!action) return;
    const auto warn = [&](std::string_view word, std::string_view harm, std::string help) {
      const auto at = static_cast<std::size_t>(word.data() - source_.text().data());
      diagnostics
          .warn(Warning::other, Span::between(at, at + word.size()),
                fmt::format("this action is written {} times, so {}", count, harm))
          .help(std::move(help));
    };
    const std::vector<std::string_view> words = front::code_words(source_.text(action->span));
    for (const std::string_view word : words) {
      if (word != "static" && word != "thread_local" && word != "_Thread_local") continue;
      warn(word, "each copy has a variable of its own", "declare it in the prologue");
    }
    for (const std::string_view label : front::labels_in(words)) {
      warn(label, fmt::format("the label {} will not compile", label),
           "move the code that needs it into a function");
    }
  }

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
    if (semantics_.layout.start.known()) {
      edits_.push_back({semantics_.layout.start, start});
    } else if (start != original_[original_.start()].name) {
      // A useless rule stays in the file, and may be its first.
      text += fmt::format("%start {}\n", start);
    }
    const std::uint32_t end = semantics_.layout.end_of_declarations;
    if (!text.empty() && source_.line_around(end).begin != end) text.insert(0, "\n");
    edits_.push_back({{end, end}, std::move(text)});
  }

  // The [label] that is written after a symbol, if any.
  [[nodiscard]] std::string_view written_label(const RuleText::Name& name) const {
    const std::string_view text = source_.text();
    std::size_t begin = std::string_view::npos;
    for (std::size_t at = name.span.end, end = 0; at < text.size(); at = end) {
      const front::CodePiece piece = front::code_piece_at(text, at);
      end = piece.end;
      if (piece.kind == front::CodePiece::Kind::comment || is_space(text[at])) continue;
      if (begin == std::string_view::npos) {
        if (text[at] != '[') break;
        begin = at;
      }
      if (text[at] == ']') return text.substr(begin, end - begin);
    }
    return {};
  }

  // The symbol under the `label` that actions know it by. If they have none for it, it must not
  // answer to one of the names that they use.
  [[nodiscard]] std::string renamed(SymbolId symbol, std::string label, Labels& used) const {
    const std::string& name = grammar_[symbol].name;
    if (label.empty() && used.contains(name)) {
      for (label = "unused"; !used.insert(label).second;) label += '_';
    }
    return label.empty() || label == name ? name : fmt::format("{}[{}]", name, label);
  }

  [[nodiscard]] std::string head(RuleId rule) const {
    const SymbolId lhs = grammar_[rule].lhs;
    const RuleId origin = origin_of(rule);
    if (origin == none<RuleId>) return grammar_[lhs].name;
    const RuleText::Name& written = semantics_.rules[origin].text.head;
    if (const std::string_view label = written_label(written); !label.empty())
      return grammar_[lhs].name + std::string(label);
    if (grammar_[lhs].name == original_[original_[origin].lhs].name) return grammar_[lhs].name;
    Group group = groups_.at(written.span.begin);
    return renamed(lhs, group.head_label, group.labels);
  }

  [[nodiscard]] std::string left_side(RuleId rule) const {
    if (grammar_[rule].lhs_rest.empty()) return head(rule);
    return '(' + head(rule) + spelled(grammar_[rule].lhs_rest) + ')';
  }

  // With context, a left side that recurs on the right would take its value from there. This is a
  // statement that keeps it as it was, or nothing if none is needed.
  [[nodiscard]] std::string_view statement_against_carrying(RuleId origin) const {
    const Rule& rule = original_[origin];
    const std::optional<ActionCode>& action = semantics_.rules[origin].action;
    const std::string& type = semantics_.symbols[rule.lhs].type;
    if (std::ranges::count(rule.rhs, rule.lhs) == 0 || (has_types_ && type.empty()) ||
        (action ? MentionedValues(1, 0, action).left[0] : rule.rhs[0] == rule.lhs)) {
      return {};
    }
    return !action && type == semantics_.symbols[rule.rhs[0]].type ? " $$ = $1;" : " (void) $$;";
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
    Labels used = labels_of(written.text);
    std::string context;
    for (const SymbolId symbol : copy.lhs_rest) context += ' ' + renamed(symbol, "", used);
    if (written.text.rhs.empty() && !copy.rhs.empty()) {
      return context +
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
      edits.push_back({name.span, written_label(name).empty()
                                      ? renamed(copy.rhs[i], name.label, used)
                                      : grammar_[copy.rhs[i]].name});
    }
    if (written.expected.span.known()) edits.push_back({written.expected.span, ""});
    if (!copy.lhs_rest.empty()) {
      const std::string statement(statement_against_carrying(origin));
      if (written.action) {
        const std::uint32_t brace = written.action->span.begin;
        edits.push_back({{brace, brace + 1}, context.substr(1) + " {" + statement});
      } else {
        edits.push_back({{span.end, span.end},
                         statement.empty() ? context : context + " {" + statement + " }"});
      }
    }
    for (Edit& edit : edits) edit.span = {edit.span.begin - span.begin, edit.span.end - span.begin};
    return fixes::apply_edits(source_.text(span), edits).value();
  }

  void put(RuleId place, std::span<const RuleId> rules) {
    const RuleText& written = semantics_.rules[place].text;
    const bool starts_group = source_.text()[written.extent.begin] == ':';
    const bool keeps_head =
        starts_group ? grammar_[rules[0]].lhs_rest.empty() && origin_of(rules[0]) == place
                     : left_side(rules[0]) == open_;
    const std::uint32_t begin =
        starts_group && !keeps_head ? written.head.span.begin : written.extent.begin;
    std::string text;
    for (const RuleId rule : rules) {
      if (text.empty() && keeps_head) {
        text += starts_group ? ':' : '|';
      } else if (!text.empty() && left_side(rule) == open_) {
        text += "\n  |";
      } else {
        const char* ending = !text.empty() ? "\n  ;\n\n" : starts_group ? "" : ";\n\n";
        text += fmt::format("{}{}\n  :", ending, left_side(rule));
      }
      text += body(rule);
      open_ = left_side(rule);
    }
    edits_.push_back({{begin, written.extent.end}, std::move(text)});
  }

  const Source& source_;
  const Grammar& original_;
  const Semantics& semantics_;
  const covers::Cover& cover_;
  const Grammar& grammar_;
  bool has_types_;
  std::map<std::uint32_t, Group> groups_;  // By where their left side stands.
  std::vector<Edit> edits_;
  std::string open_;  // The left side that a bar would continue.
};

}  // namespace

std::string edit_into_cover(const Source& source, const Specification& specification,
                            const covers::Cover& cover, Diagnostics& diagnostics) {
  SourceRewriter rewriter(source, specification, cover);
  rewriter.warn_of_copies(diagnostics);
  const auto& patterns = specification.semantics.lexicon.patterns;
  if (const auto regex = std::ranges::find(patterns, false, &Pattern::is_literal);
      regex != patterns.end() && cover.grammar.is_context_free()) {
    diagnostics
        .warn(Warning::other, regex->span, "the cover keeps the patterns, which only takin reads")
        .help("for Bison or yacc, move them to a lexer of your own");
  }
  return std::move(rewriter).run();
}

}  // namespace takin::render
