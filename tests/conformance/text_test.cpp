// Texts through every lexer. The runtime is held to the records of cases/text, and the others to
// the runtime, on those grammars and on random ones.
#include <fmt/format.h>

#include "analysis/table_choice.h"
#include "conformance/text_engines.h"
#include "kit/grammars.h"
#include "tools/sampling/sampler.h"

namespace takin::conformance {
namespace {

std::string text_case_path(const std::string& name, const char* extension) {
  return kit::source_path("tests/cases/" + name + extension);
}

// A leaf's text, or if it has none, its name.
std::string leaf_text(const Json& leaf) {
  return leaf[leaf["text"].get<std::string>().empty() ? "symbol" : "text"];
}

// In brackets, without the nodes that have one child. It adds the leaves to `leaves`.
std::string shape_of(const Json& node, std::vector<std::string>& leaves) {
  if (!node.contains("children")) return leaves.emplace_back(leaf_text(node));
  std::vector<std::string> parts;
  for (const Json& child : node["children"]) parts.push_back(shape_of(child, leaves));
  return parts.size() == 1 ? parts[0] : fmt::format("({})", fmt::join(parts, " "));
}

class TextClaims : public commands::CommandTest, public testing::WithParamInterface<std::string> {};

TEST_P(TextClaims, Hold) {
  const std::string path = text_case_path(GetParam(), ".y");
  const Record record(Json::parse(kit::read_file(text_case_path(GetParam(), ".json"))));
  EXPECT_EQ(check(path)["verdict"], "deterministic");
  for (const Json& sentence : record["accept"]) {
    const std::string text = sentence["text"];
    const kit::Result parsed = takin({"parse", path, "--format", "json"}, text);
    ASSERT_EQ(parsed.status, 0) << text << '\n' << parsed.err;
    std::vector<std::string> leaves;
    const std::string shape = shape_of(Json::parse(parsed.out), leaves);
    EXPECT_EQ(Json(leaves), sentence["tokens"]) << text;
    EXPECT_EQ(shape, sentence.value("shape", shape)) << text;
  }
  for (const Json& text : record["reject"])
    EXPECT_EQ(takin({"parse", path}, text.get<std::string>()).status, 1) << text;
  EXPECT_THAT(record.unread(), testing::IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(, TextClaims, testing::ValuesIn(cases_in({text_folder})), name_of_test);

// Deletes a character, or puts in one of the text's own or a line end.
std::string with_typo(std::string text, Random& random) {
  const std::size_t at = random.below(text.size() + 1);
  const char other = text.empty() || random.one_in(4) ? '\n' : text[random.below(text.size())];
  if ((text[at] & 0x80) != 0 || (other & 0x80) != 0) return text;
  return random.one_in(2) ? text.erase(at, 1) : text.insert(at, 1, other);
}

// Reports the first difference of each job.
void expect_same_tokens(std::span<const TextJob> jobs, const TextAnswers& native,
                        const TextAnswers& others, bool shifts_before_errors = true) {
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    const bool forks = jobs[job].specification.semantics.settings.forks();
    for (std::size_t i = 0; i < jobs[job].texts.size(); ++i) {
      TextAnswer wanted = native[job][i];
      TextAnswer found = others[job][i];
      if (wanted.is_ambiguous) continue;
      // With %glr-parser, `takin generate` forks in places where the runtime has a decider.
      if (!wanted.is_sentence && (wanted.has_lexical_error || forks || !shifts_before_errors)) {
        const std::size_t common =
            wanted.has_lexical_error ? 0 : std::min(wanted.tokens.size(), found.tokens.size());
        wanted.tokens.resize(common);
        found.tokens.resize(common);
      }
      const auto facts = [](const TextAnswer& one) { return Json{one.is_sentence, one.tokens}; };
      EXPECT_EQ(facts(found), facts(wanted)) << jobs[job].grammar << Json(jobs[job].texts[i]);
      if (facts(found) != facts(wanted)) break;
    }
  }
}

TEST(TextEngines, GiveTheSameTokensForTheCases) {
  Random random(1);
  std::vector<TextJob> jobs;
  for (const std::string& name : cases_in({text_folder})) {
    std::vector<std::string>& texts =
        jobs.emplace_back(kit::read_file(text_case_path(name, ".y"))).texts;
    const Json record = Json::parse(kit::read_file(text_case_path(name, ".json")));
    for (const Json& sentence : record["accept"]) texts.push_back(sentence["text"]);
    for (const Json& text : record["reject"]) texts.push_back(text);
    const std::size_t count = texts.size() * kit::trials(12);
    for (std::size_t i = 0; i < count; ++i) texts.push_back(with_typo(texts[i / 3], random));
  }
  const TextAnswers native = lex_natively(jobs);
  {
    SCOPED_TRACE("WebAssembly");
    expect_same_tokens(jobs, native, lex_in_pages(jobs), false);
  }
  for (const auto& [language, back_end] :
       {std::pair(Language::c, "direct"), {Language::c, "tables"}, {Language::cxx, "direct"}}) {
    SCOPED_TRACE(fmt::format("{}, {}", language == Language::c ? "C" : "C++", back_end));
    expect_same_tokens(jobs, native, lex_in_generated(jobs, language, back_end));
  }
}

// A token whose text overlaps with that of others, and some of its spellings.
struct TokenKind {
  std::string name;
  std::string declaration;
  std::vector<std::string> spellings;
};

std::vector<TokenKind> token_kinds() {
  const std::string run(70, 'a');
  return {{"NAME", "%token NAME /[a-z]+/", {"a", "ifa", "b", run}},
          {"HEX", "%token HEX /[a-f0-9]+/", {"a1", "1", run + '1'}},
          {"PATH", R"(%token PATH /\/[^\/\n]+\//)", {"/a/", "/ if /", '/' + run + '/'}},
          {"REST", "%token REST /:.*/", {":a\n", ": / :\n", ':' + run + '\n'}},
          {"CALLED", "%token CALLED /[a-z]+(?=[ a-z]*\\()/", {"a(", run + ' ' + run + '('}},
          {"REAL", "%token REAL /\\d+(?!:)/", {"1", "11"}},
          {"QUOTED", "%token QUOTED /<(.|\\n)*?>/", {"<a>", "<\n" + run + '>'}},
          {"LONG", R"(%token LONG /\[(:*)\[/ %until "]\1]")", {"[[a]]", "[:[]]\n]:]"}},
          {"EOL", "%token EOL /\\n/", {"\n"}},
          {"\"if\"", "", {"if"}},
          {"\"ifa\"", "", {"ifa"}},
          {"\"::\"", "", {"::"}},
          {"':'", "", {":"}},
          {"'/'", "", {"/"}},
          {"'<'", "", {"<"}},
          {"'>'", "", {">"}},
          {"'('", "", {"("}},
          {"')'", "", {")"}}};
}

// Random rules over such tokens, in units of which some need a decider or a fork to read through
// them.
class RandomLanguage {
public:
  RandomLanguage(Random& random, std::size_t number) : random_(random) {
    const std::vector<TokenKind> kinds = token_kinds();
    const bool is_contextual = number % 4 != 3;
    const bool forks = number % 3 == 2;
    std::string declarations = "%skip /[ \\t]+/ /\\n/ /\\/\\/.*/\n";
    if (is_contextual) declarations += "%define lex.contextual\n";
    if (forks) declarations += "%glr-parser\n%define lr.type lalr\n";
    std::vector<std::string> names = add_layout(number % 5, declarations);
    while (names.size() < token_count) {
      const TokenKind& kind = kinds[random.below(kinds.size())];
      if (!spellings_.emplace(kind.name, kind.spellings).second) continue;
      declarations += kind.declaration + '\n';
      names.push_back(kind.name);
    }
    const Specification inner =
        kit::read_specification(kit::random_grammar(random, {.tokens = token_count}));
    grammar_ = fmt::format(
        "{}%%\nunits: unit* ;\nleft: '@' ;\nright: '@' ;\nunit: left {} '!' | right {} '?' | '#' "
        "{} '.' {} ;\n{}",
        declarations, start(inner), start(inner), start(inner), forks ? "" : "| error '.'",
        renamed_rules(inner.grammar, names));
  }

  // Nothing if the random rules are few, or have conflicts of their own.
  std::optional<TextJob> job(std::size_t text_count) {
    const Specification specification = kit::read_specification(grammar_);
    const Grammar& grammar = specification.grammar;
    const auto is_foreign = [&](const lr::Cell& cell) {
      return grammar[grammar[cell.rules.front()].lhs].name != "left";
    };
    const analysis::ParserTable lalr = analysis::build_table(specification, lr::Construction::lalr);
    if (std::ranges::any_of(lalr.open_conflicts, is_foreign) || grammar.rules().size() < 14)
      return std::nullopt;
    TextJob job(grammar_);
    Sampler sampler(grammar, random_.below(1000));
    while (job.texts.size() < text_count) {
      const std::string text = spell(grammar, sampler.sample(random_.below(30)));
      job.texts.push_back(random_.one_in(3) ? with_typo(text, random_) : text);
    }
    return job;
  }

private:
  static constexpr std::size_t token_count = 6;

  static std::string start(const Specification& inner) {
    return inner.grammar[inner.grammar.start()].name;
  }

  static std::string renamed_rules(const Grammar& inner, std::span<const std::string> names) {
    std::string text;
    for (const RuleId rule : IdRange<RuleId>(1, inner.rules().size())) {
      text += inner[inner[rule].lhs].name + ':';
      for (const SymbolId symbol : inner[rule].rhs) {
        const std::string& name = inner[symbol].name;
        text += ' ' + (inner.is_token(symbol) ? names[std::size_t(name[1] - 'a')] : name);
      }
      text += " ;\n";
    }
    return text;
  }

  // Returns the tokens that it adds.
  std::vector<std::string> add_layout(std::size_t kind, std::string& declarations) {
    spellings_ = {{"NEWLINE", {"\n"}},
                  {"INDENT", {"\n  "}},
                  {"DEDENT", {"\n", "\n "}},
                  {"';'", {";", "\n", ""}},
                  {"%same-line", {""}}};
    if (kind == 0) return {};
    if (kind == 1) {
      declarations += "%indent INDENT DEDENT NEWLINE\n";
      return {"NEWLINE", "NEWLINE INDENT", "NEWLINE DEDENT"};
    }
    declarations +=
        kind == 2 ? "%insert ';' %after '@' '#' %before '.'\n" : "%insert ';' %before '!'\n";
    if (kind == 3) return {"';'", "%same-line"};
    if (kind == 4) declarations += "%newline NEWLINE\n";
    return {"';'", kind == 4 ? "NEWLINE" : "'~'"};
  }

  std::string spell(const Grammar& grammar, const Sentence& sentence) {
    constexpr std::array gaps{"", "", "", " ", " ", " ", " ", " ", "\n", " // a\n "};
    std::string text;
    for (const SymbolId token : sentence) {
      const auto known = spellings_.find(grammar[token].name);
      text += known == spellings_.end() ? grammar[token].word
                                        : known->second[random_.below(known->second.size())];
      if (!text.ends_with('\n')) text += gaps[random_.below(gaps.size())];
    }
    return text;
  }

  Random& random_;
  std::map<std::string, std::vector<std::string>> spellings_;
  std::string grammar_;
};

TEST(TextEngines, GiveTheSameTokensForRandomGrammars) {
  Random random(16);
  std::vector<TextJob> jobs;
  while (jobs.size() < kit::trials(15)) {
    if (auto job = RandomLanguage(random, jobs.size()).job(150)) jobs.push_back(std::move(*job));
  }
  const TextAnswers native = lex_natively(jobs);
  std::size_t sentences = 0;
  for (const std::vector<TextAnswer>& answers : native) {
    for (const TextAnswer& answer : answers) {
      if (answer.is_sentence && answer.tokens.size() > 5) ++sentences;
    }
  }
  EXPECT_GE(sentences, kit::quota(150));
  const auto half = static_cast<std::ptrdiff_t>(jobs.size() / 2 + 1);
  const std::span some(jobs.begin(), jobs.begin() + half);
  expect_same_tokens(jobs, native, lex_in_generated(jobs, Language::c, "direct"));
  expect_same_tokens(jobs, native, lex_in_generated(jobs, Language::c, "tables"));
  expect_same_tokens(some, native, lex_in_generated(some, Language::cxx, "tables"));
}

}  // namespace
}  // namespace takin::conformance
