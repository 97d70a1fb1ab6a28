// The parser of text and its repairs: in `takin parse`, and in a generated header. The input's
// first byte chooses the grammar.
#include <tree.hpp>

#include "fuzz/target.h"
#include "kit/runs.h"
#include "kit/texts.h"
#include "runtime/parse.h"

namespace takin::fuzz {
namespace {

struct Language {
  const char* grammar;
  const char* sample;
};
// The first is that of the generated header.
constexpr std::array<Language, 3> languages{{
    {"tests/fuzz/tree.y", "tests/fuzz/sample.txt"},
    {"examples/json.y", "examples/inputs/sample.json"},
    {"examples/config.y", "examples/inputs/sample.conf"},
}};

struct Outline {
  Sentence leaves;
  std::vector<RuleId> reductions;
  std::vector<std::array<std::uint32_t, 3>> places;  // Each node's span and label.
  std::vector<std::string> errors;

  bool operator==(const Outline&) const = default;
};

// Also checks the links, and that spans nest.
template <class Result>
Outline outline_of(const Result& result) {
  using Node = decltype(result.tree.root());
  Outline outline;
  std::uint32_t offset = 0;
  const auto enter = [&](Node node) {
    require(std::exchange(offset, node.span().begin) <= node.span().begin, "spans are in order");
    for (const Node child : node.children()) require(child.parent() == node, "links agree");
    outline.places.push_back({offset, node.span().end, static_cast<std::uint32_t>(node.label())});
    return true;
  };
  walk(result.tree.root(), enter, [&](Node node) {
    require(std::exchange(offset, node.span().end) <= node.span().end, "spans nest");
    if (node.is_token())
      outline.leaves.push_back(SymbolId{static_cast<std::uint32_t>(node.kind())});
    if (!node.is_token()) outline.reductions.push_back(RuleId{node.rule()});
  });
  require(offset <= result.tree.text().size(), "the tree lies in the text");
  for (const auto& error : result.diagnostics) {
    require(error.span.begin <= error.span.end && error.span.end <= result.tree.text().size(),
            "an error lies in the text");
    require(is_utf8(outline.errors.emplace_back(error.show("input"))), "a message is UTF-8");
  }
  return outline;
}

void check_against_tokens(const kit::TextParser& parser, std::string_view text,
                          const Outline& outline) {
  const Grammar& grammar = parser.specification.grammar;
  const Source source("input", runtime::detail::from_utf16(text).value_or(std::string(text)));
  Diagnostics diagnostics;
  const auto input = kit::lex(parser.specification, parser.tables, source.text(), diagnostics);
  check_diagnostics(diagnostics, source);
  const bool is_valid = input && kit::run(parser.tables, input->tokens).is_sentence();
  require(is_valid == outline.errors.empty(), "just the texts that are no sentences have errors");
  require(!is_valid || outline.leaves == input->tokens, "the leaves are the tokens");
  // A root that no repair could fill has rule 0.
  if (!is_valid && outline.reductions.back() == accept_rule) return;
  kit::Run repaired = kit::run(parser.tables, outline.leaves);
  std::erase_if(repaired.steps, [&](const unrestricted::Step& step) {
    return grammar[grammar[step.rule].lhs].is_hidden;
  });
  require(repaired.is_sentence() && repaired.reductions() == outline.reductions,
          "the tree is the parse of its leaves");
}

void check_text(std::string_view input) {
  // With the whole budget for repairs, one bad text takes seconds under the sanitizers.
  constexpr std::uint64_t budget_divisor = 400;
  static std::array<std::optional<kit::TextParser>, languages.size()> parsers;
  const std::size_t index = take_byte(input) % parsers.size();
  if (!parsers[index]) parsers[index].emplace(read_source_file(languages[index].grammar));
  const Outline outline =
      outline_of(runtime::detail::parse(*parsers[index]->tables, input, budget_divisor));
  check_against_tokens(*parsers[index], input, outline);
  if (index != 0) return;
  require(
      outline_of(tree::detail::parse(tree::detail::data::tables, input, budget_divisor)) == outline,
      "the header agrees with `takin parse`");
}

// Each sample, and each of its lines.
Inputs text_seeds() {
  Inputs seeds;
  for (std::size_t i = 0; i < languages.size(); ++i) {
    const std::string sample = read_source_file(languages[i].sample);
    seeds.push_back(static_cast<char>(i) + sample);
    for (const std::string& line : lines_of(sample)) seeds.push_back(static_cast<char>(i) + line);
  }
  return seeds;
}

}  // namespace

Target text_target() {
  return {"text", check_text, text_seeds, 200};
}

}  // namespace takin::fuzz
