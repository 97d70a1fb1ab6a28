#include "render/grammars/predictions.h"

#include <fmt/format.h>

#include <set>

#include "grammar/words.h"
#include "render/text/quoting.h"

namespace takin::render {
namespace {

// The end of input is $.
std::string as_in_paper(const Grammar& grammar, std::span<const SymbolId> symbols) {
  std::vector<std::string> names;
  for (const SymbolId symbol : symbols)
    names.push_back(symbol == end_token ? "$" : grammar[symbol].name);
  return names.empty() ? "ε" : fmt::format("{}", fmt::join(names, " "));
}

std::string json_words(const Grammar& grammar, std::span<const SymbolId> symbols) {
  std::vector<std::string> words;
  for (const SymbolId symbol : symbols) words.push_back(json_string(grammar[symbol].word));
  return fmt::format("[{}]", fmt::join(words, ", "));
}

// X, as a string of one symbol or none.
std::span<const SymbolId> symbol_after(const Grammar& grammar, ItemId item) {
  const std::span<const SymbolId> rest = grammar.rest_of(item);
  return rest.first(std::min<std::size_t>(rest.size(), 1));
}

std::span<const SymbolId> symbols_before(const Grammar& grammar, ItemId item) {
  return std::span(grammar[grammar.rule_of(item)].rhs).first(grammar.dot_of(item));
}

struct EdgeText {
  EdgeText(const Grammar& grammar, const covers::DEdge& edge)
      : from(fmt::format("({}, {})", grammar[grammar.lhs_of(edge.item)].name,
                         as_in_paper(grammar, edge.follower))),
        label(as_in_paper(grammar, symbols_before(grammar, edge.item))),
        to(fmt::format("({}, {})", as_in_paper(grammar, symbol_after(grammar, edge.item)),
                       as_in_paper(grammar, edge.after))) {}

  std::string from;
  std::string label;
  std::string to;
};

// Rules that begin alike give one edge.
template <class Line>
std::vector<std::string> distinct_lines(std::span<const covers::DEdge> edges, Line line_of) {
  std::vector<std::string> lines;
  std::set<std::string> seen;
  for (const covers::DEdge& edge : edges) {
    if (std::string line = line_of(edge); seen.insert(line).second)
      lines.push_back(std::move(line));
  }
  return lines;
}

}  // namespace

std::string greedy_rule(const covers::GreedyCover& ll) {
  return fmt::format("on {}, a rule that begins with the token wins over an empty one",
                     show_symbols(ll.cover.grammar, ll.greedy));
}

std::string write_greedy_cover(const covers::GreedyCover& ll, GrammarFormat format) {
  if (ll.greedy.empty()) return write_cover(ll.cover, format);
  if (format != GrammarFormat::json) {
    return fmt::format("{} Greedy: {}.\n{}", format == GrammarFormat::bnf ? "#" : "//",
                       greedy_rule(ll), write_cover(ll.cover, format));
  }
  return write_cover(ll.cover, format,
                     ",\n \"greedy\": " + json_words(ll.cover.grammar, ll.greedy));
}

std::string write_unsimplified(const Grammar& original, const covers::UnsimplifiedCover& ll,
                               GrammarFormat format) {
  const bool is_json = format == GrammarFormat::json;
  const auto members = [&](const StringSet& set) {
    std::vector<Sentence> sorted;
    for (const StringId string : set) sorted.push_back(ll.strings[string]);
    std::ranges::sort(sorted);
    std::vector<std::string> texts;
    texts.reserve(sorted.size());
    for (const Sentence& tokens : sorted)
      texts.push_back((is_json ? json_words : as_in_paper)(original, tokens));
    return fmt::format("{}", fmt::join(texts, ", "));
  };
  std::vector<std::string> goals;
  SymbolId own = ll.cover.grammar[accept_rule].lhs;
  for (const auto& [symbol, followers, stack, lookaheads] : ll.keys) {
    own = next(own);
    goals.push_back(
        is_json
            ? fmt::format(
                  R"({{"name": {}, "symbol": {}, "followers": [{}], "stack": {}, "lookaheads": [{}]}})",
                  json_string(ll.cover.grammar[own].word), json_string(original[symbol].word),
                  members(followers), json_words(original, stack), members(lookaheads))
            : fmt::format("[{}, {{{}}}, {}, {{{}}}]", original[symbol].name, members(followers),
                          as_in_paper(original, stack), members(lookaheads)));
  }
  if (!is_json) return write_cover(ll.cover, format, goals);
  return write_cover(ll.cover, format,
                     fmt::format(",\n \"goals\": [\n  {}]", fmt::join(goals, ",\n  ")));
}

std::string d_graph_text(const Grammar& grammar, std::span<const covers::DEdge> edges) {
  const auto lines = distinct_lines(edges, [&](const covers::DEdge& edge) {
    const EdgeText text(grammar, edge);
    return grammar.dot_of(edge.item) > 1
               ? fmt::format("{} d^{{{}}} {}\n", text.from, text.label, text.to)
               : fmt::format("{} d^{} {}\n", text.from, text.label, text.to);
  });
  return fmt::format("{}", fmt::join(lines, ""));
}

std::string d_graph_dot(const Grammar& grammar, std::span<const covers::DEdge> edges) {
  const auto lines = distinct_lines(edges, [&](const covers::DEdge& edge) {
    const EdgeText text(grammar, edge);
    return fmt::format("  {} -> {} [label={}];\n", dot_string(text.from), dot_string(text.to),
                       dot_string(text.label));
  });
  return fmt::format("digraph d {{\n  rankdir=LR;\n  node [shape=plaintext];\n{}}}\n",
                     fmt::join(lines, ""));
}

std::string d_graph_json(const Grammar& grammar, std::span<const covers::DEdge> edges) {
  const auto lines = distinct_lines(edges, [&](const covers::DEdge& edge) {
    const SymbolId symbol = grammar.after_dot(edge.item);
    return fmt::format(R"({{"from": {}, "follower": {}, "prefix": {}, "to": {}, "after": {}}})",
                       json_string(grammar[grammar.lhs_of(edge.item)].word),
                       json_words(grammar, edge.follower),
                       json_words(grammar, symbols_before(grammar, edge.item)),
                       symbol == none<SymbolId> ? "null" : json_string(grammar[symbol].word),
                       json_words(grammar, edge.after));
  });
  return fmt::format("{{\"edges\": [\n  {}]}}\n", fmt::join(lines, ",\n  "));
}

}  // namespace takin::render
