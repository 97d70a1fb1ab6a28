// Trees against a plain one that stores everything; events; tokens from another lexer.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <future>

#include "grammar/words.h"
#include "kit/grammars.h"
#include "kit/process.h"
#include "kit/texts.h"
#include "runtime/fast_path.h"
#include "runtime/own_tokens.h"
#include "tools/sampling/sampler.h"

namespace takin::trees {
namespace {

namespace rt = runtime::detail;
using runtime::Kind;
using runtime::Node;
using testing::ElementsAre;

struct PlainNode {
  std::uint32_t symbol;
  std::uint32_t rule;
  std::uint32_t index;
  runtime::Span span;
  std::vector<PlainNode> children = {};
  std::uint32_t place = 0;
  std::string label = {};

  [[nodiscard]] bool is_empty() const { return span.begin == span.end; }
  void move_to(std::uint32_t offset) {
    span = {offset, offset};
    for (PlainNode& child : children) child.move_to(offset);
  }
};

struct PlainBuilder : rt::Sink {
  explicit PlainBuilder(const Specification& given) : specification(given) {}

  void shift(const rt::Token& token, std::uint32_t /*state*/) {
    if (token.symbol == rt::end_of_input) return;
    stack.push_back({{token.symbol, 0, count++, token.span}});
    offset = token.span.end;
  }

  void reduce(std::uint32_t number, std::uint32_t /*state*/) {
    const Rule& rule = specification.grammar[RuleId{number}];
    const Expansion& expansion = specification.semantics.rules[RuleId{number}].expansion;
    const std::size_t height = stack.size() - rule.rhs.size();
    std::vector<PlainNode> children;
    for (std::uint32_t i = 0; i < rule.rhs.size(); ++i) {
      for (PlainNode& child : stack[height + i]) {
        child.place += expansion.is_ebnf ? expansion.places[i] : i;
        if (!expansion.labels.empty()) child.label = expansion.labels[child.place];
        children.push_back(std::move(child));
      }
    }
    stack.resize(height + 1);
    if (specification.grammar[rule.lhs].is_hidden) {
      stack.back() = std::move(children);
      return;
    }
    const auto solid = std::ranges::find_if_not(children, &PlainNode::is_empty);
    const std::uint32_t begin = solid == children.end() ? offset : solid->span.begin;
    for (auto child = children.begin(); solid != children.end() && child != solid; ++child)
      child->move_to(begin);
    stack.back() = {{raw(rule.lhs), number, count++, {begin, offset}, std::move(children)}};
  }

  const Specification& specification;
  std::vector<std::vector<PlainNode>> stack;
  std::uint32_t offset = 0;
  std::uint32_t count = 0;
};

void expect_same(const rt::Tables& tables, const PlainNode& plain, Node node, Node parent) {
  ASSERT_EQ(
      std::tuple(plain.symbol, plain.rule, plain.index, plain.rule == 0, plain.span.begin,
                 plain.span.end, plain.label, plain.children.size()),
      std::tuple(static_cast<std::uint32_t>(node.kind()), node.rule(), node.index(),
                 node.is_token(), node.span().begin, node.span().end,
                 tables.labels[static_cast<std::size_t>(node.label())], node.children().size()));
  ASSERT_EQ(node.parent(), parent);
  auto next = plain.children.begin();
  for (const Node child : node.children()) expect_same(tables, *next++, child, node);
}

std::string events_of(const runtime::Tree& tree) {
  std::string events;
  walk(
      tree.root(), [](Node) { return true; },
      [&](Node node) {
        const auto kind = static_cast<int>(node.kind());
        events += node.is_token()
                      ? fmt::format("{}@{}{} ", kind, node.span().begin, node.text())
                      : fmt::format("{}/{}/{} ", kind, node.rule(), node.children().size());
      });
  return events;
}

// Returns whether the text is valid.
bool check_tree(const Specification& specification, const rt::Tables& tables,
                const std::string& text) {
  PlainBuilder plain(specification);
  if (parse_without_repairs(tables, text, plain).outcome != rt::Outcome::accepted) return false;
  const runtime::Result result = rt::parse(tables, text);
  expect_same(tables, plain.stack[0][0], result.tree.root(), {});
  EXPECT_EQ(result.tree.size(), plain.count);

  std::string events;
  const auto on_token = [&](Kind kind, runtime::Span span, std::string_view word) {
    events += fmt::format("{}@{}{} ", static_cast<int>(kind), span.begin, word);
  };
  const auto on_node = [&](Kind kind, std::uint32_t rule, std::uint32_t children) {
    events += fmt::format("{}/{}/{} ", static_cast<int>(kind), rule, children);
  };
  EXPECT_TRUE(rt::parse_events<rt::NoCode>(tables, text, on_token, on_node).empty());
  EXPECT_EQ(events, events_of(result.tree));
  return true;
}

kit::TextParser parser_of(const std::string& example) {
  return kit::TextParser(kit::read_file(kit::source_path("examples/" + example + ".y")));
}

// Short rules make many chains, and yacc's defaults let in grammars that have several between two
// symbols.
TEST(FlatTree, ShowsWhatAPlainTreeDoesForRandomGrammars) {
  Random random(1701);
  std::size_t valid = 0;
  for (std::size_t trial = 0; trial < kit::trials(400) && !HasFailure(); ++trial) {
    const std::string source =
        "%skip / /\n" + kit::random_grammar(random, {4, 6, 3, 1 + trial % 3, trial % 2 == 0});
    SCOPED_TRACE(source);
    const Specification specification = kit::read_specification(source);
    const tables::RuntimeTables tables(specification, kit::lalr_plan(specification.grammar));
    Sampler sampler(specification.grammar, trial);
    for (std::size_t size = 0; size < 100; size += 1 + size) {
      const std::string text = " " + show_words(specification.grammar, sampler.sample(size));
      if (check_tree(specification, *tables, text)) ++valid;
    }
  }
  EXPECT_GE(valid, kit::quota(1000));
}

TEST(FlatTree, ShowsWhatAPlainTreeDoesForListsLabelsAndLongTokens) {
  for (const auto& [name, sample] : kit::text_examples) {
    const kit::TextParser parser = parser_of(name);
    EXPECT_TRUE(
        check_tree(parser.specification, *parser.tables, kit::read_file(kit::source_path(sample))));
  }
  const kit::TextParser parser(
      "%token W /w+/ %skip / /\n%%\n"
      "s: (a[one] (b[two] W[three])+ ';')+ W+[rest] ; a: b[inner] ; b: c[deep] ; c: 'c' ;");
  std::string text = "c c w c w ; c c w ;";
  for (const std::size_t length : {8191U, 8192U, 70'000U}) text += ' ' + std::string(length, 'w');
  for (int i = 0; i < 3000; ++i) text += " w";
  EXPECT_TRUE(check_tree(parser.specification, *parser.tables, text));
}

TEST(FlatTree, SpendsNothingOnAChainOfUnitRules) {
  std::string grammar = "%%\ns: e0+ ;\n";
  for (int i = 0; i < 15; ++i) grammar += fmt::format("e{}: e{} ;\n", i, i + 1);
  const kit::TextParser parser("%skip / /\n" + grammar + "e15: 'x' ;");
  const runtime::Result result = parser.parse(std::string(1000, 'x'));
  EXPECT_EQ(result.tree.bytes(), 12 * 1001);
  EXPECT_EQ(result.tree.size(), 17 * 1000 + 1);
}

TEST(FlatTree, CanBorrowItsTextAndTheMemoryOfAnother) {
  const kit::TextParser parser = parser_of("json");
  runtime::Result result;
  for (const std::string text : {"[1,\n 2, [3]]", "{\"a\" 1}", "\n\n[[], null]", "7"}) {
    result = rt::parse(*parser.tables,
                       prepare(*parser.tables, text, rt::TextUse::borrow, std::move(result.tree)));
    const runtime::Result fresh = parser.parse(text);
    EXPECT_EQ(result.tree.text().data(), text.data());
    EXPECT_EQ(events_of(result.tree), events_of(fresh.tree));
    EXPECT_EQ(result.tree.size(), fresh.tree.size());
    EXPECT_EQ(result.tree.root().position().line, fresh.tree.root().position().line);
    EXPECT_EQ(result.diagnostics.size(), fresh.diagnostics.size());
  }
}

TEST(FlatTree, AnswersSeveralThreadsThatAskFirstAtOnce) {
  const kit::TextParser parser = parser_of("json");
  Random random(1702);
  const std::string text = kit::random_json(random, 30'000);
  const auto digest = [](const runtime::Tree* tree) {
    std::uint64_t sum = 0;
    const auto enter = [&](Node node) {
      sum = 31 * sum + node.parent().index() + node.position().line + node.span().end;
      return true;
    };
    walk(tree->root(), enter, [](Node) {});
    return sum;
  };
  const runtime::Result alone = parser.parse(text);
  const runtime::Result shared = parser.parse(text);
  std::array<std::future<std::uint64_t>, 4> readers;
  for (auto& reader : readers) reader = std::async(std::launch::async, digest, &shared.tree);
  for (auto& reader : readers) EXPECT_EQ(reader.get(), digest(&alone.tree));
}

std::vector<std::string> shown(const runtime::Result& result) {
  std::vector<std::string> errors;
  for (const runtime::Diagnostic& error : result.diagnostics) errors.push_back(error.show("in"));
  return errors;
}

TEST(OwnLexer, GetsTheTreesAndRepairsOfTheBuiltInOne) {
  const kit::TextParser parser = parser_of("json");
  Random random(1703);
  for (std::size_t trial = 0; trial < kit::trials(100); ++trial) {
    std::string text = kit::random_json(random, 200);
    for (std::size_t i = 0; i < trial % 2; ++i) text = kit::mutate_token(parser, text, random);
    Diagnostics ignored;
    const auto lexed = kit::lex(parser.specification, parser.tables, text, ignored);
    if (!lexed) continue;
    runtime::Tokens tokens;
    for (std::size_t i = 0; i < lexed->tokens.size(); ++i)
      tokens.add(static_cast<Kind>(lexed->tokens[i]), lexed->spans[i].begin, lexed->spans[i].end);
    const runtime::Result own = rt::OwnTokens(*parser.tables, text, tokens).parse();
    const runtime::Result built_in = parser.parse(text);
    ASSERT_EQ(events_of(own.tree), events_of(built_in.tree)) << text;
    ASSERT_EQ(shown(own), shown(built_in)) << text;
  }
}

TEST(OwnLexer, IsToldWhichTokenCannotBeOneOfTheText) {
  const kit::TextParser parser("%define api.tree\n%token A\n%%\ns: A* ;");
  const auto message = [&](int kind, std::size_t begin, std::size_t end) {
    runtime::Tokens tokens;
    tokens.add(Kind{3}, 0, 2);
    tokens.add(static_cast<Kind>(kind), begin, end);
    const runtime::Result result = rt::OwnTokens(*parser.tables, "aa aa", tokens).parse();
    EXPECT_EQ(bool(result), bool(result.tree.root()));
    return result ? "" : result.diagnostics.at(0).message;
  };
  const std::string second = "the lexer's token at index 1 ";
  EXPECT_EQ(message(3, 2, 2), "");
  EXPECT_EQ(message(3, 3, 5), "");
  EXPECT_EQ(message(3, 1, 5), second + "begins at 1, before the last one ends at 2");
  EXPECT_EQ(message(3, 4, 3), second + "ends before it begins");
  EXPECT_EQ(message(3, 3, 6), second + "is not within the text, whose size is 5");
  EXPECT_EQ(message(3, 3, std::string::npos), message(3, 3, 6));
  EXPECT_EQ(message(0, 3, 5), second + "is the end of input, which the parser adds itself");
  EXPECT_EQ(message(5, 3, 5), second + "has the kind s, which is no token of a text");
  EXPECT_EQ(message(99, 3, 5), second + "has the kind 99, which is no symbol of the grammar");
}

TEST(OwnLexer, CanReportErrorsOfItsOwn) {
  const kit::TextParser parser("%define api.tree\n%token A B\n%%\ns: (A B)* ;");
  runtime::Tokens tokens;
  tokens.add(Kind{3}, 0, 1);
  tokens.add(Kind{3}, 4, 5);
  tokens.add(Kind{4}, 6, 7);
  tokens.add_error(8, 9, "stray !");
  tokens.add_error(2, 3, "stray ?");
  const runtime::Result result = rt::OwnTokens(*parser.tables, "a ? a b !", tokens).parse();
  EXPECT_THAT(shown(result), ElementsAre(testing::StartsWith("in:1:3: error: stray ?"),
                                         testing::StartsWith("in:1:9: error: stray !")));
  tokens.add_error(9, 10, "beyond");
  EXPECT_EQ(rt::OwnTokens(*parser.tables, "a ? a b !", tokens).parse().diagnostics.at(0).message,
            "the lexer's error at index 2 is not within the text, whose size is 9");
}

}  // namespace
}  // namespace takin::trees
