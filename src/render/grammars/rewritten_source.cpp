#include "render/grammars/rewritten_source.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "front/yacc/lexer.h"
#include "grammar/carried.h"
#include "render/grammars/plain_source.h"

namespace takin::render {
namespace {

using fixes::Edit;
using syntax::Kind;
using syntax::Node;

class SourceRewriter {
public:
  explicit SourceRewriter(const CoveredFile& file)
      : file_(file),
        source_(file.source),
        original_(file.specification.grammar),
        semantics_(file.specification.semantics),
        grammar_(file.cover.grammar),
        has_types_(std::ranges::any_of(semantics_.symbols, [](const SymbolSemantics& symbol) {
          return !symbol.type.empty();
        })) {
    for (const RuleId rule : original_.rules()) {
      if (is_midrule(rule)) continue;
      Group& group = groups_[semantics_.rules[rule].origin.rule];
      const std::vector<Name> names = names_in(rule);
      if (!names[0].label.empty()) group.head_label = names[0].label;
      group.labels.merge(labels_of(names));
    }
  }

  // How often the text of each rule of the original is written.
  [[nodiscard]] IdVector<RuleId, std::size_t> counts() const {
    IdVector<RuleId, std::size_t> counts(original_.rules().size(), 0);
    for (const RuleId rule : grammar_.rules()) {
      if (origin_of(rule) != none<RuleId>) ++counts[origin_of(rule)];
    }
    // A mid-rule action is copied with the text around it.
    for (const RuleId rule : IdRange<RuleId>(1, original_.rules().size())) {
      if (is_midrule(rule)) counts[rule] = counts[original_.uses_of(original_[rule].lhs).front()];
    }
    return counts;
  }

  // Such a copy has another place among the rules than in the cover, which yacc's defaults can
  // tell.
  [[nodiscard]] bool moves_competing_action() const {
    const IdVector<RuleId, std::size_t> written = counts();
    return std::ranges::any_of(file_.conflicts, [&](const lr::Cell& cell) {
      return cell.rules.size() > 1 && std::ranges::any_of(cell.rules, [&](RuleId rule) {
               return is_midrule(origin_of(rule)) && written[origin_of(rule)] > 1;
             });
    });
  }

  std::string run() && {
    edits_ =
        edit_declarations(file_, new_declarations(),
                          grammar_[grammar_.start()].name != original_[original_.start()].name);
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

  // A symbol or mid-rule action in the text.
  struct Name {
    Node node;
    std::string label;  // What the rule's actions call it, if they do so by name.

    [[nodiscard]] Span span() const { return node.first().span(); }
  };

  [[nodiscard]] Node alternative_of(RuleId original) const {
    return semantics_.tree[semantics_.rules[original].origin.body];
  }
  [[nodiscard]] Node left_side_of(RuleId original) const {
    return semantics_.tree[semantics_.rules[original].origin.rule].first();
  }

  // The left side, and then the right.
  [[nodiscard]] std::vector<Name> names_in(RuleId original) const {
    std::vector<Name> names{{left_side_of(original).child(Kind::element).value(), ""}};
    for (const Node part : alternative_of(original).children()) {
      const bool is_symbol = part.is(Kind::element) || part.is(Kind::action);
      if (is_symbol && names.size() <= original_[original].rhs.size()) names.push_back({part, ""});
    }
    for (const std::uint32_t position : semantics_.rules[original].named) {
      const Node node = names[position].node;
      names[position].label =
          front::yacc::value_of(node.child(Kind::label).value_or(node.first()), source_);
    }
    return names;
  }

  // The names that the rule's actions use.
  static Labels labels_of(std::span<const Name> names) {
    Labels labels;
    for (const Name& name : names) labels.insert(name.label);
    return labels;
  }

  [[nodiscard]] RuleId origin_of(RuleId rule) const { return file_.origin_of(rule); }
  [[nodiscard]] bool is_midrule(RuleId original) const { return file_.is_midrule(original); }

  [[nodiscard]] std::string new_declarations() const {
    std::string text;
    for (const SymbolId symbol : grammar_.nonterminals()) {
      const RuleId origin = origin_of(grammar_.rules_of(symbol).front());
      if (origin == none<RuleId> ? symbol != grammar_.start() : is_midrule(origin)) continue;
      const SymbolId base = origin == none<RuleId> ? original_.start() : original_[origin].lhs;
      const std::string& name = grammar_[symbol].name;
      if (name != original_[base].name)
        text += declarations_like(source_, semantics_.symbols[base], name);
    }
    return text;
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
    if (const auto label = left_side_of(origin).child(Kind::element).value().child(Kind::label)) {
      return grammar_[lhs].name + std::string(source_.text(label->span()));
    }
    if (grammar_[lhs].name == original_[original_[origin].lhs].name) return grammar_[lhs].name;
    Group group = groups_.at(semantics_.rules[origin].origin.rule);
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
    const std::vector<Name> names = names_in(origin);
    Labels used = labels_of(names);
    std::string context;
    for (const SymbolId symbol : copy.lhs_rest) context += ' ' + renamed(symbol, "", used);
    if (original_[origin].rhs.empty() && !copy.rhs.empty()) {
      return context +
             (written.action ? ' ' + std::string(source_.text(written.action->span)) : "");
    }
    const Node alternative = alternative_of(origin);
    const Span span{alternative.first().span().end, alternative.span().end};
    std::vector<Edit> edits;
    for (std::size_t i = 0; i < original_[origin].rhs.size(); ++i) {
      const SymbolId old = original_[origin].rhs[i];
      const Name& name = names[i + 1];
      if (grammar_[copy.rhs[i]].name == original_[old].name ||
          is_midrule(original_.rules_of(old).front()))
        continue;
      edits.push_back({name.span(), name.node.child(Kind::label)
                                        ? grammar_[copy.rhs[i]].name
                                        : renamed(copy.rhs[i], name.label, used)});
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
    const Node written = alternative_of(place);
    const bool starts_group = written.first().is(Kind::colon);
    const bool keeps_head =
        starts_group ? grammar_[rules[0]].lhs_rest.empty() && origin_of(rules[0]) == place
                     : left_side(rules[0]) == open_;
    const std::uint32_t begin =
        (starts_group && !keeps_head ? left_side_of(place) : written).span().begin;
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
    edits_.push_back({{begin, written.span().end}, std::move(text)});
  }

  const CoveredFile& file_;
  const Source& source_;
  const Grammar& original_;
  const Semantics& semantics_;
  const Grammar& grammar_;
  bool has_types_;
  std::map<syntax::NodeId, Group> groups_;
  std::vector<Edit> edits_;
  std::string open_;  // The left side that a bar would continue.
};

}  // namespace

std::string edit_into_cover(const CoveredFile& file, Diagnostics& diagnostics) {
  const bool is_context_free = file.cover.grammar.is_context_free();
  const auto& patterns = file.specification.semantics.lexicon.patterns;
  if (const auto regex = std::ranges::find(patterns, false, &Pattern::is_literal);
      regex != patterns.end() && is_context_free) {
    diagnostics
        .warn(Warning::other, regex->span, "the cover keeps the patterns, which only takin reads")
        .help("for Bison or yacc, move them to a lexer of your own");
  }
  if (const Span rich = find_rich_notation(file); rich.known()) {
    if (is_context_free) return write_plain_rules(file, diagnostics);
    diagnostics.error(rich, "rules with this notation cannot be lengthened in place")
        .help(
            "first make them plain with `--to lalr --keep-conflicts`, or use --format bnf or json");
    return "";
  }
  SourceRewriter rewriter(file);
  if (rewriter.moves_competing_action()) return write_plain_rules(file, diagnostics);
  warn_of_copies(file, rewriter.counts(), diagnostics);
  return std::move(rewriter).run();
}

}  // namespace takin::render
