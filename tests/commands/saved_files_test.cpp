// Grammars and input as editors save them, and as they come from a book or a slide.
#include <filesystem>
#include <regex>

#include "commands/fixture.h"

namespace takin::commands::saved_files {
namespace {

std::string replaced(const std::string& text, const char* pattern, const char* replacement) {
  return std::regex_replace(text, std::regex(pattern), replacement);
}

std::string bytes_of(std::u16string_view text, bool is_big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(is_big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(is_big_endian ? unit : unit >> 8);
  }
  return bytes;
}

std::u16string widened(const std::string& ascii) {
  return {ascii.begin(), ascii.end()};
}

struct Saved {
  std::string way;
  std::string bytes;
};

// `text` is ASCII, ends in a line end, and has the word "cafe" only in comments.
std::vector<Saved> in_eight_bits(const std::string& text) {
  return {
      {"a byte-order mark", "\xef\xbb\xbf" + text},
      {"CRLF", replaced(text, "\n", "\r\n")},
      {"Latin-1", replaced(text, "cafe", "20\xb0 f\xfcr caf\xe9")},
      {"tabs", replaced(text, " ", "\t")},
      {"no final line end", text.substr(0, text.size() - 1)},
  };
}

std::vector<Saved> in_every_way(const std::string& text) {
  std::vector<Saved> ways = in_eight_bits(text);
  ways.push_back({"UTF-16LE", bytes_of(u"\ufeff" + widened(replaced(text, "\n", "\r\n")), false)});
  ways.push_back({"UTF-16BE", bytes_of(u"\ufeff" + widened(text), true)});
  return ways;
}

const std::string sums = R"(// cafe
%token NUMBER /\d+/ WORD /[a-zé羚🐂]+/
%skip /[\x20\t\n]+/ /#.*/ /\/\*([^*]|\*+[^*\/])*\*+\//
%%
sum: /* cafe */ term ++ '+' ;  // cafe
term: NUMBER | WORD ;
)";
const std::string sum_text = "1 + # cafe\n  two /* cafe*/ + 3 # cafe\n";

class SavedFiles : public CommandTest {
protected:
  // The rules, and any message, for a grammar in this file.
  [[nodiscard]] std::string reading_of(const std::string& name, const std::string& bytes) const {
    write(name, bytes);
    const kit::Result result = takin({"transform", name, "--to", "lalr", "--format", "json"});
    return result.status == 0 ? result.out : result.err;
  }

  [[nodiscard]] std::string messages_for(const std::string& name, const std::string& bytes) const {
    write(name, bytes);
    return takin({"check", name}).err;
  }
};

TEST_F(SavedFiles, GrammarsGiveTheCleanResult) {
  std::filesystem::create_directory(*this / "déjà vu (2)");
  const std::string textbook = "# cafe\n%token a b\nS -> a S b # cafe\n  | T\nT -> a\n";
  for (const auto& [extension, text] : {std::pair(".y", sums), {".bnf", textbook}}) {
    const std::string clean = reading_of(std::string("g") + extension, text);
    ASSERT_THAT(clean, StartsWith("{\"start\""));
    std::vector<Saved> ways = in_every_way(text);
    ways.push_back({"CR", replaced(text, "\n", "\r")});
    for (const Saved& saved : ways) {
      EXPECT_EQ(reading_of(std::string("déjà vu (2)/ma 文法") + extension, saved.bytes), clean)
          << saved.way;
    }
  }
  EXPECT_EQ(reading_of("G.BNF", "S -> a # 100%%"), reading_of("g.bnf", "S -> a"));
}

TEST_F(SavedFiles, LinesAreCountedAtEachKindOfLineEnd) {
  for (const char* line_end : {"\n", "\r\n", "\r"}) {
    EXPECT_THAT(messages_for("g.y", replaced("%%\n// a\ns: t;\n", "\n", line_end)),
                StartsWith("g.y:3:4: error: symbol t is used"));
    EXPECT_THAT(messages_for("g.bnf", replaced("# a\nS -> a\nS -> +\n", "\n", line_end)),
                StartsWith("g.bnf:3:6: error: invalid character: +\n    3 | S -> +\n"));
  }
  // Among line feeds, a lone CR is to Bison part of the comment.
  EXPECT_EQ(reading_of("g.y", "%%\ns: 'a' // \r 'b'\n;"), reading_of("g.y", "%% s: 'a';"));
}

TEST_F(SavedFiles, InputGivesTheCleanResult) {
  write("g.y", sums);
  const auto tree_of = [&](const std::string& bytes, const kit::Command& flags) {
    write("mon entrée.txt", bytes);
    const kit::Result result = takin(kit::Command{"parse", "g.y", "mon entrée.txt"} + flags);
    return replaced(result.out, R"(:\d+)", "") + result.err;
  };
  for (const auto& [text, flags] : {std::pair(sum_text, kit::Command()),
                                    {sum_text, {"--format", "rules"}},
                                    {"NUMBER +\n WORD\n", {"--tokens"}}}) {
    const std::string clean = tree_of(text, flags);
    ASSERT_THAT(clean, Not(HasSubstr("error")));
    for (const Saved& saved : in_every_way(text)) {
      EXPECT_EQ(tree_of(saved.bytes, flags), clean) << saved.way;
    }
  }
}

TEST_F(SavedFiles, InputThatCannotBeReadGetsOneErrorThatSaysWhy) {
  write("g.y", sums);
  const std::vector<std::tuple<std::string, kit::Command, std::string>> faults{
      {bytes_of(u"1 + 2 + 3", false), {}, "UTF-16 without a byte-order mark"},
      {bytes_of(u"1 + 2 + 3", true), {}, "UTF-16 without a byte-order mark"},
      {bytes_of(u"WORD + WORD", false), {"--tokens"}, "UTF-16 without a byte-order mark"},
      {"# caf\xe9\n1 + caf\xe9", {}, "2:8: error: invalid UTF-8"},
      {"caf\xe9", {"--tokens"}, "this is not UTF-8"},
      {"1 +\r2", {}, "1:4: error: unexpected CR: lines must end in LF or CRLF"},
      {"WORD\u00a0+ WORD", {"--tokens"}, "no-break space"},
  };
  for (const auto& [text, flags, cause] : faults) {
    const kit::Result result = takin(kit::Command{"parse", "g.y"} + flags, text);
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, HasSubstr(cause));
    EXPECT_EQ(result.err.find("error:"), result.err.rfind("error:")) << result.err;
  }
}

TEST_F(SavedFiles, GeneratedLexerReadsThemOrSaysWhyNot) {
  write("mes sommes é.y",
        "%code {\n#include <stdio.h>\nstatic void yyerror(const char *m) { puts(m); }\n}\n" +
            replaced(sums, R"(NUMBER \|)", R"(NUMBER { printf("n"); } |)") + R"(%%
int main(void) { char text[999]; return yyparse(text, fread(text, 1, sizeof text, stdin)); })");
  must_run({kit::takin_path(), "generate", "mes sommes é.y", "-o", "mes sommes é.c"});
  must_run({"cc", "-Wall", "-Werror", "mes sommes é.c", "-o", "sums"});
  for (const Saved& saved : in_eight_bits(sum_text)) {
    EXPECT_EQ(run({"./sums"}, saved.bytes).out, "nn") << saved.way;
  }
  for (const std::string& text : {bytes_of(u"\ufeff+1", false), bytes_of(u"\ufeff+1", true),
                                  bytes_of(u"x+1", false), bytes_of(u"x+1", true)}) {
    EXPECT_THAT(run({"./sums"}, text).out, StartsWith("the text is UTF-16"));
  }
  EXPECT_THAT(run({"./sums"}, "x +\ry").out, StartsWith("unexpected CR"));
}

TEST_F(SavedFiles, TreeHeaderReadsThem) {
  write("sums.y", sums + R"(%%
#include <iostream>
int main() {
  const auto result = sums::parse(std::string(std::istreambuf_iterator<char>(std::cin), {}));
  for (const auto& error : result.diagnostics) std::cout << error.message << '|';
  for (const sums::Node node : result.tree.root().children()) std::cout << node.text();
})");
  must_run({kit::takin_path(), "generate", "sums.y", "--lang", "c++", "-o", "sums.cpp"});
  must_run({"c++", "-std=c++17", "sums.cpp", "-o", "sums"});
  for (const Saved& saved : in_every_way(sum_text)) {
    EXPECT_EQ(run({"./sums"}, saved.bytes).out, "1+two+3") << saved.way;
  }
  EXPECT_EQ(run({"./sums"}, bytes_of(u"\ufeffé + 羚 + 🐂", false)).out, "é+羚+🐂");
  for (const std::string& text :
       {bytes_of(u"\ufeff1\xd83d", true), bytes_of(u"\ufeff1", false) + '2'}) {
    EXPECT_EQ(run({"./sums"}, text).out, "the text is damaged UTF-16; save it as UTF-8|");
  }
}

TEST_F(SavedFiles, BytesInCodeReachTheOutputUnchanged) {
  const auto code = [](const std::string& place) {
    return "\tf(\"\xe9\"); /* " + place +
           " caf\xe9 é\u00a0{{x}} & <b> */ \r\n\r\n\n\n\f // \xff\t\n";
  };
  const auto braced = [&](const std::string& place) { return '{' + code(place) + "}\n"; };
  write("g.y", "%{" + code("prologue") + "%}\n%code " + braced("code") + "%token A /a/ " +
                   braced("token") + "%initial-action " + braced("initial") + "%destructor " +
                   braced("destructor") + " A\n%%\ns: A " + braced("action") + ";\n%%" +
                   code("epilogue"));
  for (const kit::Command& flags : {kit::Command{"generate"},
                                    {"generate", "--lang", "c++"},
                                    {"generate", "--top-down"},
                                    {"bison"}}) {
    must_run(kit::Command{kit::takin_path()} + flags + kit::Command{"-o", "out.c", "g.y"});
    for (const char* place :
         {"prologue", "code", "token", "initial", "destructor", "action", "epilogue"}) {
      EXPECT_THAT(read("out.c"), HasSubstr(code(place))) << flags.back();
    }
  }
}

TEST_F(SavedFiles, PastedTextMeansWhatItLooksLike) {
  const std::vector<std::pair<std::string, std::string>> spellings{
      {"E → T E’\nE′ ⟶ ‘+’ T E´ ∣ ϵ\nT --> “id” | ’(’ E″ ’)’\nE'' ::= λ",
       "E -> T E'\nE' -> '+' T E' | ε\nT -> 'id' | '(' E'' ')'\nE'' ->"},
      {"S\u00a0–>\u2009a\u200b b\u202fc\u3000d\n\ufeffS ⇒ e", "S -> a b c d\nS -> e"},
      {"S \uf0ae a S\vS \uf0e0 \uf065 # none\u2028S -> b", "S -> a S | ε | b"},
      {"1. S -> a T\n(2) T -> b\n 3) T -> c\n• T -> d", "S -> a T\nT -> b | c | d"},
      {"<if statement> ::= if <the-test><x'>\n⟨the  test⟩ ::= <digit> | '<'",
       "if_statement -> if the_test x'\nthe_test -> digit | '<'"},
      {"%start if\n<S> ::= <if>\n<if> ::= if <S> | x", "%start if\nS -> if\nif -> 'if' S | x"},
      {"%partition\u00a0.*\u00a0‘+’ x′ <a b>\nS -> '+' x’ <a b>", "S -> '+' x' a_b"},
      {"S -> λx εa", "%token λx εa\nS -> λx εa"},
  };
  for (const auto& [pasted, typed] : spellings) {
    ASSERT_THAT(reading_of("g.bnf", typed), StartsWith("{\"start\""));
    EXPECT_EQ(reading_of("g.bnf", pasted), reading_of("g.bnf", typed));
  }
}

TEST_F(SavedFiles, AFixRemovesAllOfAPastedBar) {
  write("g.bnf", "S → a A\nA → ε ∣ B\nB → ε ∣ b\n");
  const kit::Result result = takin({"check", "g.bnf"});
  EXPECT_THAT(result.out, HasSubstr("delete:  ε ∣\n"));
}

TEST_F(SavedFiles, OtherPastedTextGetsAMessageThatNamesTheCause) {
  const std::vector<std::tuple<std::string, std::string, std::string>> faults{
      {"g.bnf", "S -> aSb | ε", "symbols need spaces between them"},
      {"g.bnf", "S -> a S | epsilon", "the empty string is written ε"},
      {"g.bnf", "S -> a S | ∈", "the empty string is written ε"},
      {"g.bnf", "E -> λ x E | x", "λ is the empty string"},
      {"g.bnf", "E -> E – n | n", "a token takes quotes: '–'"},
      {"g.bnf", "S -> a\n -> b", "a line that continues a rule starts with |"},
      {"g.bnf", "S -> a ;", "a rule ends with its line"},
      {"g.bnf", "// a\nS -> a", "a comment starts with #"},
      {"g.bnf", "S -> ‘a b", "missing ’ at end of line"},
      {"g.bnf", "S -> iden\u00adtifier", "U+00AD"},
      {"g.bnf", "S -> \uf061", "a sign from a symbol font"},
      {"g.bnf", "S -> caf\xe9", "save the file as UTF-8"},
      {"g.bnf", bytes_of(u"S -> a", false), "UTF-16 without a byte-order mark"},
      {"g.y", "%% s:\u00a0'a';", "no-break space"},
      {"g.y", "%% s: ‘a’;", "this is a curly quote"},
      {"g.y", "%% s: t;\n\ufefft: 'a';", "U+FEFF"},
  };
  for (const auto& [name, text, cause] : faults) {
    EXPECT_THAT(messages_for(name, text), HasSubstr(cause)) << text;
  }
  EXPECT_EQ(messages_for("g.bnf", "S -> INT 'aSb' T | 'eps'\nT -> a"), "");
}

}  // namespace
}  // namespace takin::commands::saved_files
