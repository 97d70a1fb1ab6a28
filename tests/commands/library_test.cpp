// The installed library, against what the commands say of the same grammars and texts.
#include <takin.h>

#include <regex>
#include <thread>

#include "commands/fixture.h"

namespace takin::commands::installed {
namespace {

using api::Node;
using api::Verdict;

// In the form of `takin parse --format json`.
Json as_json(Node root) {
  std::vector<Json> open{Json::object()};
  const auto enter = [&](Node node) {
    Json json{{"symbol", node.kind()},
              {"span", {node.span().begin, node.span().end}},
              {"line", node.position().line},
              {"column", node.position().column}};
    if (!node.label().empty()) json["label"] = node.label();
    if (node.is_missing()) json["missing"] = true;
    json.update(node.is_token() ? Json{{"text", node.text()}}
                                : Json{{"rule", node.rule()}, {"children", Json::array()}});
    open.push_back(std::move(json));
    return true;
  };
  walk(root, enter, [&](Node) {
    open[open.size() - 2]["children"].push_back(std::move(open.back()));
    open.pop_back();
  });
  return open[0]["children"][0];
}

std::string text_of(const std::vector<api::Diagnostic>& diagnostics) {
  std::string text;
  for (const api::Diagnostic& diagnostic : diagnostics) text += diagnostic.text;
  return text;
}

const std::string pairs = R"(%token NAME /[a-z]+/ NUMBER /\d+/
%skip /\s+/
%%
list: '[' (pair[pairs] ++ ',')? ']' ;
pair: NAME[key] '=' value[value] ;
value: NUMBER | list ;
)";

using Library = CommandTest;

TEST_F(Library, ParsesFromEachStartSymbol) {
  const auto both = api::Grammar::from_string("%start list pair\n" + pairs);
  EXPECT_THAT(both.starts(), ElementsAre("list", "pair"));
  EXPECT_TRUE(both.parse("[a = 1]"));
  EXPECT_FALSE(both.parse("a = 1"));
  EXPECT_EQ(both.parse_as("pair", "a = 1").tree.root()["key"].text(), "a");
  EXPECT_THAT(both.parse_as("pair", "").diagnostics.at(0).expected, ElementsAre("NAME"));
  EXPECT_THROW((void)both.parse_as("value", "1"), api::Error);
  EXPECT_TRUE(api::Grammar::from_string(pairs, "g.y", {.start = "value"}).parse("1"));
}

TEST_F(Library, GivesTheVerdictsAndExplanationsOfCheck) {
  for (const auto& [path, verdict] : {std::pair("examples/json.y", Verdict::deterministic),
                                      {"examples/sets.y", Verdict::deterministic},
                                      {"examples/table.y", Verdict::deterministic},
                                      {"tests/golden/dangling_else.y", Verdict::ambiguous},
                                      {"tests/golden/unknown.bnf", Verdict::unknown}}) {
    const std::string file = kit::source_path(path);
    const auto grammar = api::Grammar::from_file(file);
    EXPECT_TRUE(grammar);
    EXPECT_EQ(grammar.verdict(), verdict) << path;
    const Json checked = check(file);
    EXPECT_EQ(grammar.method(),
              checked["method"].is_null() ? "" : checked["method"].get<std::string>())
        << path;
    const kit::Result printed = takin({"check", file});
    std::string expected = std::regex_replace(printed.err, std::regex(R"( \[-W.*\])"), "");
    expected += std::regex_replace(printed.out, std::regex("\n\n"), "\n");
    // Only the summary follows.
    EXPECT_THAT(expected, StartsWith(text_of(grammar.diagnostics()) + file + ": "));
  }
}

TEST_F(Library, GivesTheTreesAndErrorsOfParse) {
  const std::string file = kit::source_path("examples/json.y");
  const auto grammar = api::Grammar::from_file(file);
  for (const std::string& text :
       {kit::read_file(kit::source_path("examples/inputs/sample.json")),
        std::string("{\"é\": [1,\n\t2}"), std::string("[1 2 @"), std::string()}) {
    const kit::Result command = takin({"parse", file, "--format", "json"}, text);
    const api::Result result = grammar.parse(text, "<stdin>");
    EXPECT_EQ(static_cast<bool>(result), command.status == 0) << text;
    EXPECT_EQ(as_json(result.tree.root()), Json::parse(command.out)) << text;
    EXPECT_EQ(text_of(result.diagnostics), command.err);
  }
}

TEST_F(Library, LocatesErrors) {
  const auto grammar = api::Grammar::from_string("%%\ns: 'a' lost ;", "g.y");
  EXPECT_FALSE(grammar);
  EXPECT_EQ(grammar.verdict(), Verdict::invalid);
  ASSERT_EQ(grammar.diagnostics().size(), 1U);
  const api::Diagnostic& error = grammar.diagnostics()[0];
  EXPECT_EQ(error.severity, api::Severity::error);
  EXPECT_EQ(
      std::tuple(error.span.begin, error.span.end, error.position.line, error.position.column),
      std::tuple(10U, 14U, 2U, 8U));
  EXPECT_THAT(error.text, StartsWith("g.y:2:8: error: " + error.message + '\n'));

  const api::Result result = api::Grammar::from_string(pairs).parse("[a =\n ]");
  ASSERT_EQ(result.diagnostics.size(), 1U);
  EXPECT_THAT(result.diagnostics[0].expected, testing::UnorderedElementsAre("NUMBER", "["));
  EXPECT_EQ(result.diagnostics[0].position.line, 2U);
  EXPECT_EQ(result.diagnostics[0].span.begin, 6U);
}

TEST_F(Library, SaysWhyItCannotParse) {
  struct Obstacle {
    api::Grammar grammar;
    const char* diagnostic;
    const char* reason;
  };
  for (const auto& [grammar, diagnostic, reason] : std::vector<Obstacle>{
           {api::Grammar::from_file(*this / "none.y"), "cannot read", "errors"},
           {api::Grammar::from_string("\xff\xfe%"), "damaged UTF-16", "errors"},
           {api::Grammar::from_string(""), "no rules", "errors"},
           {api::Grammar::from_string(pairs, "g.y", {.definitions = {"lr.type=x"}}),
            "invalid value", "errors"},
           {api::Grammar::from_string("%token LOST %% s: 'a';"), "unused", "no patterns"},
           {api::Grammar::from_file(kit::source_path("examples/table.y")), "", "no patterns"},
       }) {
    EXPECT_FALSE(grammar.can_parse()) << reason;
    EXPECT_THAT(text_of(grammar.diagnostics()), HasSubstr(diagnostic));
    EXPECT_THAT([&one = grammar] { return one.parse("a"); },
                testing::ThrowsMessage<api::Error>(HasSubstr(reason)));
  }
  EXPECT_THROW(std::ignore = api::Grammar::from_string(pairs, "g.y", {.effort = 10}), api::Error);
}

TEST_F(Library, TakesOptions) {
  const std::string text = "%skip /\\s/ %% s: a 'x' 'y' | b 'x' 'z'; a: 'c'; b: 'c';";
  const auto load = [&](const api::Options& options) {
    return api::Grammar::from_string(text, "g.y", options);
  };
  EXPECT_EQ(load({.threads = 1}).method(), "LALR(2)");
  EXPECT_TRUE(load({}).parse("c x z"));
  for (const api::Options& options :
       {api::Options{.effort = 0}, {.definitions = {"lr.type=lalr"}}}) {
    EXPECT_EQ(load(options).verdict(), Verdict::unknown);
    EXPECT_TRUE(load(options).parse("c x y"));
    EXPECT_FALSE(load(options).parse("c x z"));
  }
}

TEST_F(Library, NodesAreHandlesThatOutliveTheGrammarAndTheText) {
  api::Tree tree = api::Grammar::from_string(pairs).parse(std::string("[a = 1, b = [c = 2]]")).tree;
  const Node root = tree.root();
  const api::Tree moved = std::move(tree);
  EXPECT_EQ(moved.root(), root);
  EXPECT_EQ(root.children().size(), 5U);
  std::string keys;
  for (const Node pair : root.children(std::string("pairs"))) {
    keys += pair["key"].text();
    EXPECT_EQ(pair.parent(), root);
    EXPECT_LT(pair.index(), moved.size());
  }
  EXPECT_EQ(keys, "ab");
  EXPECT_EQ(root["pairs"]["value"].text(), "1");
  EXPECT_EQ(moved.position(moved.text().find('c')).column, 14U);

  const Node absent = root["no"]["such"];
  EXPECT_FALSE(absent || absent.parent() || absent.first_child() || absent.next_sibling());
  EXPECT_EQ(absent, api::Tree().root());
  EXPECT_TRUE(absent.kind().empty() && absent.text().empty() && absent.children().empty());
  EXPECT_TRUE(root.children("no").empty());

  std::string visits;
  const auto enter = [&](Node node) {
    visits += std::string(node.kind()) + ' ';
    return node.kind() == "pair";
  };
  walk(root["pairs"], enter, [&](Node node) { visits += '/' + std::string(node.kind()); });
  EXPECT_EQ(visits, "pair NAME = value /pair");
}

TEST_F(Library, ThreadsShareAGrammarAndATree) {
  const auto grammar = api::Grammar::from_string(pairs);
  const std::string text = "[a = 1, b = [c = 2 d = 3]]";
  const api::Tree shared = grammar.parse(text).tree;
  const Json expected = as_json(shared.root());
  std::vector<std::jthread> threads(4);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] {
      EXPECT_EQ(api::Grammar::from_string(pairs).method(), grammar.method());
      for (int i = 0; i < 20; ++i) {
        EXPECT_EQ(as_json(grammar.parse(text).tree.root()), expected);
        EXPECT_EQ(as_json(shared.root()), expected);
      }
    });
  }
}

TEST_F(Library, TheManualShowsTheExampleThatIsBuilt) {
  const std::string manual = kit::read_file(kit::source_path("docs/library.md"));
  for (const char* file : {"tests/package/settings.y", "tests/package/keys_main.cpp"}) {
    EXPECT_THAT(manual, HasSubstr(kit::read_file(kit::source_path(file))));
  }
}

}  // namespace
}  // namespace takin::commands::installed
