#include "render/grammars/transformed.h"

#include <fmt/format.h>

#include "front/lowering/token_regex.h"
#include "render/text/quoting.h"

namespace takin::render {
namespace {

using Texts = std::vector<std::string>;

std::string labelled_json(const Grammar& original, const covers::LabelledGrammar& labelled) {
  Texts tokens;
  for (const SymbolId token : labelled.cover.grammar.terminals()) {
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
  return write_cover(labelled.cover, GrammarFormat::json,
                     fmt::format(",\n \"labels\": [\n  {}],\n \"prescan\": [\n  {}]",
                                 fmt::join(tokens, ",\n  "), fmt::join(states, ",\n  ")));
}

}  // namespace

std::string write_labelled(const Grammar& original, const covers::LabelledGrammar& labelled,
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
  return text + '\n' + write_cover(labelled.cover, format);
}

std::string write_partition(const Grammar& grammar, std::span<const regular::Regex> blocks,
                            GrammarFormat format) {
  Texts lines;
  for (const regular::Regex& block : blocks) {
    const std::string regex =
        show(block, [&](auto tokens) { return front::show_token_set(grammar, tokens); });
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

}  // namespace takin::render
