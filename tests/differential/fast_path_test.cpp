// The fast path of tree headers against the runtime. Many grammars go into one program, which takes
// the runtime from the source tree, so that it is compiled only once.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <numeric>
#include <sstream>

#include "backend/tree/tree_header.h"
#include "grammar/words.h"
#include "kit/grammars.h"
#include "kit/process.h"
#include "kit/texts.h"
#include "tools/sampling/sampler.h"

namespace takin::differential::fast_path {
namespace {

using kit::operator+;
using testing::Each;
using testing::Ge;
using Texts = std::vector<std::string>;

class Batch {
public:
  // Returns false if the grammar has conflicts.
  bool add(const std::string& grammar, const Texts& texts) {
    const Specification specification = kit::read_specification(grammar);
    const std::optional<tables::ParserPlan> plan = kit::decided_plan(specification);
    if (!plan) return false;
    const std::string name = fmt::format("g{}", subjects_.size());
    std::string file;
    for (const std::string& text : texts) file += fmt::format("{} {}", text.size(), text);
    scratch_.write(name, file);
    code_ += fmt::format("namespace takin::runtime::detail::{} {{\n{}}}\n", name,
                         backend::tree_parser_data(specification, *plan));
    calls_ += fmt::format("  check<{0}::data::Code>(\"{0}\");\n", name);
    subjects_.push_back({grammar, texts, plan->starts.size()});
    return true;
  }

  [[nodiscard]] std::size_t size() const { return subjects_.size(); }

  kit::Command emulator;  // For a compiler that builds for another processor.

  // For each grammar, its line from fast_path_check.inc.
  [[nodiscard]] Texts run(const kit::Command& compiler) const {
    scratch_.write("main.cpp", "#include \"differential/fast_path_check.inc\"\n" + code_ +
                                   "int main() {\n  using namespace takin::runtime::detail;\n" +
                                   calls_ + "}\n");
    scratch_.must_run(compiler + kit::Command{"-std=c++17", "-Wall", "-Wextra", "-Wpedantic",
                                              "-Wconversion", "-Wshadow", "-Werror", "-I",
                                              kit::source_path("src"), "-I",
                                              kit::source_path("tests"), "main.cpp", "-o", "main"});
    std::istringstream out(scratch_.must_run(emulator + kit::Command{"./main"}).out);
    Texts lines;
    for (const auto& [grammar, texts, starts] : subjects_) {
      std::getline(out, lines.emplace_back());
      if (const std::size_t wrong = lines.back().find('!'); wrong != std::string::npos)
        ADD_FAILURE() << grammar << "\non\n" << texts.at(wrong / starts).substr(0, 2000);
    }
    return lines;
  }

  // The fast path must take every valid text. Returns how many each grammar has.
  [[nodiscard]] std::vector<std::size_t> taken(const kit::Command& compiler) const {
    std::vector<std::size_t> counts;
    for (const std::string& line : run(compiler)) {
      EXPECT_THAT(line, testing::Not(testing::HasSubstr("?"))) << subjects_[counts.size()].grammar;
      counts.push_back(static_cast<std::size_t>(std::ranges::count(line, '+')));
    }
    return counts;
  }

private:
  struct Subject {
    std::string grammar;
    Texts texts;
    std::size_t starts;
  };

  kit::Scratch scratch_;
  std::vector<Subject> subjects_;
  std::string code_;
  std::string calls_;
};

std::string backend_for(std::size_t index) {
  return fmt::format("%define parse.backend {}\n", index % 2 == 0 ? "direct" : "tables");
}

// The text, the same with CRLF, its prefixes, and it with bytes cut, moved or put in.
Texts variations(const std::string& text, std::size_t count, Random& random) {
  static constexpr std::array<std::string_view, 12> extras{
      "\n", " ", "\t", "\r\n", "é", "羚", "\xff", "\xe7\xbe", {"\0", 1}, "\\", "_", "1"};
  Texts texts{text, "\xef\xbb\xbf" + text, ""};
  for (const char c : text) texts.back() += c == '\n' ? "\r\n" : std::string(1, c);
  for (std::size_t size = 0; size < text.size(); size += 1 + text.size() / count)
    texts.push_back(text.substr(0, size));
  for (std::size_t i = 0; i < count; ++i) {
    std::string& changed = texts.emplace_back(text);
    const std::size_t at = random.below(text.size());
    if (random.one_in(2)) changed.erase(at, 1 + random.below(3));
    if (random.one_in(3)) changed.insert(at, random.pick(extras));
    if (random.one_in(3)) changed.insert(at, text, random.below(text.size()), random.below(20));
  }
  return texts;
}

Texts sentences_of(const std::string& source, Random& random) {
  const Grammar grammar = kit::grammar_from(source);
  Sampler sampler(grammar, random.below(1000));
  Texts texts;
  for (std::size_t i = 0; i < 60; ++i) {
    Sentence sentence = sampler.sample(i < 57 ? i / 2 : 600);
    if (i % 3 == 2) kit::damage(grammar, sentence, random);
    texts.push_back(show_words(grammar, sentence));
  }
  return texts;
}

// A third are LR(1), with many unit rules; a third have deciders, and a third fork.
TEST(FastPath, AgreesWithTheRuntimeOnRandomGrammars) {
  Random random(1710);
  Batch batch;
  while (batch.size() < kit::trials(12)) {
    const std::size_t sort = batch.size() % 3;
    const kit::GrammarShape shape{4, sort == 0 ? 6U : 3U, 3, 3, sort == 0, false, random.one_in(2)};
    const std::string source =
        backend_for(batch.size()) + "%skip / +/\n" + (sort == 2 ? "%glr-parser\n" : "") +
        (random.one_in(3) ? "%define lex.contextual\n" : "") +
        (sort == 1 ? kit::random_twin_grammar : kit::random_grammar)(random, shape);
    const auto plan = kit::decided_plan(kit::read_specification(source));
    if (!plan || plan->states.size() < 10 || plan->deciders.decisions.empty() != (sort == 0) ||
        plan->deciders.has_forks() != (sort == 2)) {
      continue;
    }
    batch.add(source, sentences_of(source, random));
  }
  const std::vector<std::size_t> counts = batch.taken({"clang++"});
  EXPECT_GE(std::accumulate(counts.begin(), counts.end(), std::size_t{0}), kit::quota(200));
}

TEST(FastPath, AgreesWithTheRuntimeOnRandomLexers) {
  Random random(1711);
  Batch batch;
  while (batch.size() < kit::trials(4)) {
    Texts texts(100);
    for (std::string& text : texts) text = kit::random_letters(random).substr(0, random.below(90));
    batch.add(
        (random.one_in(2) ? "%define lex.contextual\n" : "") + kit::random_lexer_grammar(random),
        texts);
  }
  EXPECT_THAT(batch.taken({"c++", "-DTAKIN_NO_VECTORS"}), Each(100));
}

struct Feature {
  const char* grammar;
  const char* text;
};

constexpr std::array<Feature, 3> features{{
    // Indentation, Unicode names, soft keywords and a decider.
    {R"(%token NAME /[\p{XID_Start}_]\p{XID_Continue}*/ STRING /"[^"]*"/
%skip /[ \t\n]+/ /#.*/
%skip /\\\n/ %join
%indent INDENT DEDENT NEWLINE
%soft "match"
%start file sum
%%
file: statement[body]* ;
statement: target ++ ',' '=' sum NEWLINE | sum ++ ',' NEWLINE
  | ("if" | "match") NAME ':' NEWLINE INDENT statement[body]+ DEDENT ;
target: NAME ;
sum: sum[left] '+' term[right] | term ;
term: atom ;
atom: NAME | STRING | '(' sum ')' ;
)",
     "a, größe, match = (b +\n c) + \\\n d # é\nif iffy:\n  match x:\n\n    \"two\n lines\", "
     "match\n"
     "  a_name_of_well_over_sixteen_bytes, 羚牛\nmatch + z"},
    // A contextual lexer that a decider reads ahead of, inserted tokens, and conditions.
    {R"(%define lex.contextual
%token NAME /[a-z]+/ REGEX /\/[^\/\n*]+\// NUMBER /\d+(\.(?!\.)\d*)?/ GLUED />(?=>)/
%token HEAD /`[^`{]*\{/ TAIL /\}[^`{]*`/
%skip /[\s\p{Zs}]+/
%skip /\/\*/ %until "*/"
%insert ';'
%%
block: statement* ;
statement: sum ';' | "return" (%same-line sum)? ';' | '{' block '}' ;
sum: sum ('/' | ".." | '<' | GLUED '>' | '=' | "==") term | term ;
term: NAME | REGEX | NUMBER | HEAD sum TAIL | '(' sum ')' | '(' param ')' "=>" term ;
param: NAME ;
)",
     "a / b / c\n{ /re/ / 1.5 /* a\n*/ return\n x; return (a) / /b/ }\n"
     "(a) => /x/ >> 1..2 < 3.\nreturns == (b)\n/ c / d\n{ x } \u00a0 `a {b} c}` / `{ (d) }`; { e "
     "}"},
    // Closing texts, keywords in either case, and forks.
    {R"(%glr-parser
%define lex.case-insensitive
%token NAME /[A-Za-z]\w*/
%token LONG /\[(=*)\[/ %until "]\1]"
%skip /\s+/
%skip /\{\*/ %until "**}"
%%
all: (statement ';')* ;
statement: type NAME %dprec 2 | value %dprec 1 | "select" value | "a_keyword_of_many_bytes" ;
type: NAME | NAME '<' type '>' ;
value: value ('<' | '>') operand | operand ;
operand: NAME | LONG | '(' statement ')' ;
)",
     "a<b> c; {**} *} **} {***} SeLeCt a < b < [=[ ]] ]=];\na<b<c>> d; (x<y> z) < "
     "(selects);\na_keyword_of_many_bytes;"},
}};

void expect_agreement_on_features(const kit::Command& compiler, const kit::Command& emulator = {}) {
  Random random(1712);
  Batch batch;
  batch.emulator = emulator;
  for (const auto& [grammar, text] : features) {
    const Texts texts = variations(text, 400, random);
    for (std::size_t i = 0; i < 2; ++i) ASSERT_TRUE(batch.add(backend_for(i) + grammar, texts));
  }
  for (const std::string& line : batch.run(compiler)) {
    EXPECT_THAT(line, testing::StartsWith("+"));
    EXPECT_EQ(std::ranges::count(line, '?'), 0);
    EXPECT_GT(std::ranges::count(line, '+'), 50);
  }
}

TEST(FastPath, AgreesWithTheRuntimeOnEachFeatureOfTheLexer) {
  expect_agreement_on_features({"c++"});
}

TEST(FastPath, AgreesWithTheRuntimeWithNeon) {
  if (std::getenv("TAKIN_EMULATE_ARM") == nullptr) GTEST_SKIP() << "needs TAKIN_EMULATE_ARM";
  expect_agreement_on_features({"aarch64-linux-gnu-g++", "-O1", "-static"}, {"qemu-aarch64"});
  expect_agreement_on_features({"clang++", "--target=aarch64-linux-gnu", "-static"},
                               {"qemu-aarch64"});
}

TEST(FastPath, ReadsNothingOutsideTheExamplesUnderTheSanitizers) {
  Random random(1713);
  Batch batch;
  for (const auto& [name, sample] : kit::text_examples) {
    Texts texts = variations(kit::read_file(kit::source_path(sample)), 100, random);
    for (std::size_t size = 0; size < 40; ++size) {
      for (const char* start : {"\"", "1", "", "#"}) {
        for (const char filler : {'1', 'a', ' '})
          texts.push_back(start + std::string(size, filler));
      }
    }
    texts.push_back('"' + std::string(9000, 'a') + '"');
    ASSERT_TRUE(batch.add(backend_for(batch.size()) +
                              kit::read_file(kit::source_path(fmt::format("examples/{}.y", name))),
                          texts));
  }
  EXPECT_THAT(batch.taken({"clang++", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"}),
              Each(Ge(10)));
}

// Of Java's sources, which come in an archive, one package.
Texts files_in(const std::filesystem::path& folder, const std::string& extension) {
  const kit::Scratch scratch;
  Texts files;
  for (const std::filesystem::path& place : {folder, scratch / "."}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(place)) {
      if (!entry.is_regular_file()) continue;
      if (entry.path().filename() == "src.zip")
        scratch.must_run({"jar", "xf", entry.path(), "java.base/java/util"});
      if (entry.path().extension() == extension && entry.file_size() > 0)
        files.push_back(kit::read_file(entry.path()));
    }
  }
  std::ranges::sort(files);
  return files;
}

TEST(FastPath, AgreesWithTheRuntimeOnRealFiles) {
  const char* const sources = std::getenv("TAKIN_SOURCES");
  if (sources == nullptr) GTEST_SKIP() << "needs the TAKIN_SOURCES of scripts/try-languages";
  Random random(1714);
  Batch batch;
  for (const auto& entry : std::filesystem::directory_iterator(kit::source_path("languages"))) {
    const std::string name = entry.path().stem();
    if (entry.path().extension() != ".y") continue;
    const Texts files =
        files_in(std::filesystem::path(sources) / name, name == "python"       ? ".py"
                                                        : name == "javascript" ? ".js"
                                                                               : "." + name);
    ASSERT_FALSE(files.empty()) << name;
    Texts texts;
    for (std::size_t i = 0; i < kit::trials(200); ++i)
      std::ranges::move(variations(random.pick(files), 3, random), std::back_inserter(texts));
    ASSERT_TRUE(batch.add(kit::read_file(entry.path()), texts)) << name;
  }
  EXPECT_THAT(batch.taken({"c++"}), Each(Ge(kit::trials(200))));
}

TEST(FastPath, LeavesToTheRuntimeWhatWouldBeSlowOrEndless) {
  Batch batch;
  batch.add("%token RUN /a*b/\n%%\ns: (RUN | 'a')* ;", {"aaa", std::string(20'000, 'a')});
  batch.add("%glr-parser\n%%\ns: e s 'a' | 'b' ; e: %empty ;", {});
  batch.add("%define parse.ambiguity first\n%%\ns: s s | 'a' ;", {});
  batch.add("%define parse.backend plain\n%skip / /\n%%\ns: 'a' ;", {});
  EXPECT_THAT(batch.run({"c++"}), testing::ElementsAre("+?", "none", "none", "none"));
}

}  // namespace
}  // namespace takin::differential::fast_path
