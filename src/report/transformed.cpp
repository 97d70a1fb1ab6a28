#include "report/transformed.h"

#include <fmt/format.h>

#include "grammar/words.h"
#include "report/quoting.h"
#include "syntax/token_regex.h"

namespace takin::report {
namespace {

using Texts = std::vector<std::string>;

IdRange<SymbolId> declared_tokens(const Grammar& grammar) {
  return {built_in_token_count, grammar.tokens().size()};
}

IdRange<RuleId> written_rules(const Grammar& grammar) {
  return {1, grammar.rules().size()};
}

// Without the closing brace.
std::string open_json(const transform::Cover& cover) {
  const Grammar& grammar = cover.grammar;
  const auto word = [&](SymbolId symbol) { return json_string(grammar[symbol].word); };
  Texts terminals;
  for (const SymbolId token : declared_tokens(grammar)) terminals.push_back(word(token));
  Texts rules;
  for (const RuleId rule : written_rules(grammar)) {
    Texts rhs;
    for (const SymbolId symbol : grammar[rule].rhs) rhs.push_back(word(symbol));
    if (cover.origins[rule] != none<RuleId>) {
      rhs.push_back(std::to_string(raw(cover.origins[rule])));
    }
    rules.push_back(fmt::format(R"({{"lhs": [{}], "rhs": [{}]}})", word(grammar[rule].lhs),
                                fmt::join(rhs, ", ")));
  }
  return fmt::format("{{\"start\": {},\n \"terminals\": [{}],\n \"rules\": [\n  {}]",
                     word(grammar.start()), fmt::join(terminals, ", "), fmt::join(rules, ",\n  "));
}

std::string labelled_json(const Grammar& original, const transform::LabelledGrammar& labelled) {
  Texts tokens;
  for (const SymbolId token : declared_tokens(labelled.cover.grammar)) {
    const auto [base, label] = labelled.tokens[token];
    tokens.push_back(fmt::format(R"({{"terminal": {}, "token": {}, "label": {}}})",
                                 json_string(labelled.cover.grammar[token].word),
                                 base == none<SymbolId> ? "null" : json_string(original[base].word),
                                 raw(label)));
  }
  Texts states;
  for (const regular::State& state : labelled.prescan) {
    Texts edges;
    for (const regular::Edge& edge : state.edges) {
      edges.push_back(fmt::format("{}: {}", json_string(original[SymbolId{edge.letter}].word),
                                  raw(edge.target)));
    }
    states.push_back(fmt::format("{{{}}}", fmt::join(edges, ", ")));
  }
  return fmt::format("{},\n \"labels\": [\n  {}],\n \"prescan\": [\n  {}]}}\n",
                     open_json(labelled.cover), fmt::join(tokens, ",\n  "),
                     fmt::join(states, ",\n  "));
}

std::string rules_as_text(const transform::Cover& cover, GrammarFormat format) {
  const Grammar& grammar = cover.grammar;
  const bool is_bison = format == GrammarFormat::bison;
  std::string text;
  if (is_bison) {
    for (const SymbolId token : declared_tokens(grammar)) {
      if (!grammar[token].name.starts_with('"')) {
        text += fmt::format("%token {}\n", grammar[token].name);
      }
    }
    text += "%%\n";
  }
  for (const RuleId id : written_rules(grammar)) {
    const Rule& rule = grammar[id];
    const std::string rhs = rule.rhs.empty() ? "%empty" : show_symbols(grammar, rule.rhs);
    text +=
        fmt::format(fmt::runtime(is_bison ? "{}: {} ;" : "{} -> {}"), grammar[rule.lhs].name, rhs);
    if (cover.origins[id] != none<RuleId>) {
      text += fmt::format("  {} rule {}", is_bison ? "//" : "#", raw(cover.origins[id]));
    }
    text += '\n';
  }
  return text;
}

}  // namespace

std::string write_labelled(const Grammar& original, const transform::LabelledGrammar& labelled,
                           GrammarFormat format) {
  if (format == GrammarFormat::json) return labelled_json(original, labelled);
  const std::string_view comment = format == GrammarFormat::bison ? "//" : "#";
  std::string text = fmt::format(
      "{0} An LR(0) grammar over labelled tokens. To label an input, start in state 0 at its end. "
      "For\n"
      "{0} each token t, going left, write t_STATE and then move on t. Put begin_STATE in "
      "front.\n{0}\n",
      comment);
  for (const regular::StateId id : labelled.prescan.ids()) {
    Texts edges;
    for (const regular::Edge& edge : labelled.prescan[id].edges) {
      edges.push_back(fmt::format("{} {}", original[SymbolId{edge.letter}].word, raw(edge.target)));
    }
    text += fmt::format("{} state {}:  {}\n", comment, raw(id), fmt::join(edges, "  "));
  }
  return text + '\n' + rules_as_text(labelled.cover, format);
}

std::string write_partition(const Grammar& grammar, std::span<const regular::Regex> blocks,
                            GrammarFormat format) {
  Texts lines;
  for (const regular::Regex& block : blocks) {
    const std::string regex =
        show(block, [&](auto tokens) { return syntax::show_token_set(grammar, tokens); });
    if (format == GrammarFormat::json) {
      lines.push_back(json_string(regex));
    } else {
      lines.push_back(format == GrammarFormat::bison ? "%partition { " + regex + " }\n"
                                                     : "%partition " + regex + '\n');
    }
  }
  return format == GrammarFormat::json
             ? fmt::format("{{\"partition\": [{}]}}\n", fmt::join(lines, ", "))
             : fmt::format("{}", fmt::join(lines, ""));
}

}  // namespace takin::report
