// The parser of text, and its error recovery, against slow references.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "analysis/findings.h"
#include "grammar/words.h"
#include "kit/grammars.h"
#include "kit/process.h"
#include "kit/runs.h"
#include "kit/texts.h"
#include "reference/earley.h"
#include "tools/sampling/sampler.h"

namespace takin::text {
namespace {

using runtime::Node;
using testing::ElementsAre;
using testing::IsEmpty;

kit::TextParser example(const std::string& name) {
  return kit::TextParser(kit::read_file(kit::source_path("examples/" + name + ".y")));
}

struct Contents {
  Sentence leaves;
  std::vector<RuleId> reductions;
};

// Also checks the links, and that spans nest.
Contents contents_of(const runtime::Tree& tree) {
  Contents contents;
  std::uint32_t offset = 0;
  const auto enter = [&](Node node) {
    EXPECT_LE(std::exchange(offset, node.span().begin), node.span().begin);
    for (const Node child : node.children()) EXPECT_EQ(child.parent(), node);
    return true;
  };
  walk(tree.root(), enter, [&](Node node) {
    EXPECT_LE(std::exchange(offset, node.span().end), node.span().end);
    if (node.is_token())
      contents.leaves.push_back(id_at<SymbolId>(static_cast<std::size_t>(node.kind())));
    if (!node.is_token()) contents.reductions.push_back(RuleId{node.rule()});
  });
  return contents;
}

void expect_right_result(const kit::TextParser& parser, const Sentence& input) {
  const Grammar& grammar = parser.specification.grammar;
  const std::string text = show_words(grammar, input);
  SCOPED_TRACE(text);
  const runtime::Result parsed = parser.parse(text);
  const Contents contents = contents_of(parsed.tree);
  const auto mistake = reference::first_mistake(grammar, input);
  if (parsed.tree.root().rule() != 0) {
    const kit::Run run = kit::run(parser.tables, contents.leaves);
    ASSERT_TRUE(run.is_sentence());
    ASSERT_EQ(contents.reductions, run.reductions());
  }
  if (!mistake) {
    ASSERT_THAT(parsed.diagnostics, IsEmpty());
    ASSERT_EQ(contents.leaves, input);
    return;
  }
  ASSERT_THAT(parsed.diagnostics, testing::Not(IsEmpty()));
  ASSERT_EQ(parsed.diagnostics[0].span.begin, std::min(2 * mistake->position, text.size()));
  Sentence expected;
  for (const runtime::Kind kind : parsed.diagnostics[0].expected) {
    expected.push_back(id_at<SymbolId>(static_cast<std::size_t>(kind)));
  }
  ASSERT_EQ(expected, mistake->expected);
}

TEST(TextParser, FindsTheFirstErrorAndAllThatCouldStandThere) {
  Random random(85);
  std::size_t with_deciders = 0;
  for (std::size_t trial = 0; trial < kit::trials(200); ++trial) {
    const kit::GrammarShape shape{.nonterminals = 2 + trial % 2, .has_brackets = trial % 3 == 0};
    const std::string text =
        "%skip / /" +
        (trial % 4 == 0 ? kit::random_grammar : kit::random_twin_grammar)(random, shape);
    SCOPED_TRACE(text);
    const Specification specification = kit::read_specification(text);
    if (!analysis::choose_table(specification, {.effort = {.divisor = 100}, .threads = 1})
             .open_conflicts.empty())
      continue;
    const kit::TextParser parser(text);
    with_deciders += parser.tables->decisions.empty() ? 0 : 1;
    Sampler sampler(specification.grammar, trial);
    for (std::size_t i = 0; i < 30; ++i) {
      Sentence input = sampler.sample(i);
      for (std::size_t faults = i % 3; faults > 0; --faults)
        kit::damage(specification.grammar, input, random);
      ASSERT_NO_FATAL_FAILURE(expect_right_result(parser, input));
    }
  }
  EXPECT_GE(with_deciders, kit::quota(12));
}

TEST(Recovery, MakesTheCheapestRepair) {
  const kit::TextParser json = example("json");
  const std::vector<std::pair<std::string, std::string>> repairs{
      {"[1 2]", "insert ','"},
      {"[1, 2", "insert ']'"},
      {"[1, 2]]", "delete ']'"},
      {R"({"a": 1, })", "at 1:8, delete ','"},
      {R"({"a" 1 : : , "b": 2})", "insert ':', keep number, delete ':', delete ':'"},
      {R"({"a": 1, 2, 3, 4, 5], "b": 6})", "at 1:7, insert '['"},
  };
  for (const auto& [text, repair] : repairs) {
    EXPECT_THAT(json.parse(text).diagnostics,
                ElementsAre(testing::Field(&runtime::Diagnostic::repair, repair)))
        << text;
  }
  EXPECT_EQ(json.outline(json.parse("[1 2").tree.root()),
            "(value (array [ items:(value NUMBER'1') ,? items:(value NUMBER'2') ]?))");
}

TEST(Recovery, ReportsEveryErrorAndTheOpenBracket) {
  const kit::TextParser json = example("json");
  std::string text = "[";
  const std::size_t count = kit::large(500);
  for (std::size_t i = 0; i < count; ++i) text += "{\"a\" 1, \"b\": [2, 3]},\n";
  EXPECT_EQ(json.errors(text + "0]").size(), count);
  const runtime::Result parsed = json.parse("{\"a\": [1,\n\t2}");
  EXPECT_EQ(parsed.diagnostics.at(0).show("f"),
            R"(f:2:10: error: syntax error: unexpected '}', expected ',' or ']'
    2 |         2}
      |          ^
f:1:7: note: this is not closed
    1 | {"a": [1,
      |       ^
help: insert ']'
)");
}

TEST(Recovery, EndsWithATreeOnAnyText) {
  const kit::TextParser json = example("json");
  const std::size_t depth = kit::large(100'000);
  const runtime::Result deep = json.parse(std::string(depth, '[') + "{\"a\":");
  EXPECT_EQ(deep.diagnostics.size(), 1);
  EXPECT_EQ(contents_of(deep.tree).leaves.size(), 2 * depth + 6);
  EXPECT_THAT(json.errors(""),
              ElementsAre(testing::StartsWith("1:1: syntax error: unexpected end of input")));
  Random random(86);
  for (const std::string_view alphabet : {"[]{},:1 ", ":,", "\"\\u0a\n\xc3\xa9"}) {
    std::string noise;
    while (noise.size() < kit::large(20'000)) noise += random.pick(alphabet);
    const runtime::Result parsed = json.parse(noise);
    EXPECT_THAT(parsed.diagnostics, testing::Not(IsEmpty()));
    EXPECT_THAT(contents_of(parsed.tree).reductions, testing::Not(IsEmpty()));
  }
}

TEST(Recovery, OneMistakeNearlyAlwaysGivesOneError) {
  Random random(87);
  for (const auto& [name, sample] :
       std::span(kit::text_examples).first(kit::large(kit::text_examples.size()))) {
    const kit::TextParser parser = example(name);
    const std::string text = kit::read_file(kit::source_path(sample));
    ASSERT_THAT(parser.errors(text), IsEmpty());
    std::size_t single = 0;
    for (std::size_t invalid = 0; invalid < kit::trials(200);) {
      const std::size_t errors = parser.errors(mutate_token(parser, text, random)).size();
      invalid += errors > 0 ? 1 : 0;
      single += errors == 1 ? 1 : 0;
    }
    EXPECT_GE(single, kit::quota(kit::trials(180))) << name;
  }
}

nlohmann::json value_of(Node value) {
  const Node inside = value.first_child();
  if (inside.is_token()) return nlohmann::json::parse(inside.text());
  nlohmann::json container =
      inside.text()[0] == '{' ? nlohmann::json::object() : nlohmann::json::array();
  for (const Node child : inside.children()) {
    if (child.is_token()) continue;
    if (container.is_array()) {
      container.push_back(value_of(child));
    } else {
      const Node key = child.first_child();
      container[nlohmann::json::parse(key.text()).get<std::string>()] =
          value_of(key.next_sibling().next_sibling());
    }
  }
  return container;
}

TEST(JsonExample, AgreesWithNlohmannJson) {
  const kit::TextParser json = example("json");
  Random random(88);
  std::size_t rejected = 0;
  for (std::size_t trial = 0; trial < kit::trials(3000); ++trial) {
    std::string text = kit::random_json(random, 1);
    if (trial % 3 > 0) {
      constexpr std::string_view bytes = "[]{},:\"\\ \t\n-+.019etu\x01\x7f\x80\xc3\xff";
      text.replace(random.below(text.size()), random.below(2), random.below(2), random.pick(bytes));
    }
    const runtime::Result parsed = json.parse(text);
    try {
      const nlohmann::json expected = nlohmann::json::parse(text);
      ASSERT_THAT(parsed.diagnostics, IsEmpty()) << text;
      ASSERT_EQ(value_of(parsed.tree.root()), expected) << text;
    } catch (const nlohmann::json::parse_error& error) {
      // The RFC's grammar lets half a surrogate pair pass, and any size of number.
      if (std::string_view(error.what()).find("surrogate") != std::string_view::npos) continue;
      ASSERT_THAT(parsed.diagnostics, testing::Not(IsEmpty())) << text;
      ++rejected;
    } catch (const nlohmann::json::out_of_range&) {
      continue;
    }
  }
  EXPECT_GE(rejected, kit::quota(500));
}

}  // namespace
}  // namespace takin::text
