// What every form of `takin parse`, and the tree header, have in common.
#include "commands/fixture.h"

namespace takin::commands {
namespace {

class Runtime : public CommandTest {};

constexpr const char* twins = "%skip /\\s+/\n%%\ns: a 'l'+ 'x' | b 'l'+ 'y';\na: 'c';\nb: 'c';\n";

TEST_F(Runtime, EveryFormOfParseExpectsTheSameTokens) {
  write("g.y", twins);
  for (const char* format : {"tree", "json", "dot", "rules", "trace", "none"}) {
    for (const kit::Command& flags : {kit::Command{},
                                      {"--all"},
                                      {"--tokens"},
                                      {"--tokens", "--all"},
                                      {"--scan", "reverse"},
                                      {"--tokens", "--scan", "reverse"}}) {
      const kit::Result result =
          takin(kit::Command{"parse", "g.y", "--format", format} + flags, "c l");
      EXPECT_EQ(result.status, 1);
      EXPECT_THAT(result.err, StartsWith("<stdin>:1:4: error: syntax error: unexpected end of "
                                         "input, expected 'l', 'x' or 'y'\n"))
          << format << ' ' << testing::PrintToString(flags);
    }
  }
}

TEST_F(Runtime, AFileThatPassesALimitDoesNotStopTheOthers) {
  write("g.y", "%skip / /\n%%\ne: e e e | e e | 'n';\n");
  write("long", std::string(1000, 'n'));
  write("short", "n");
  const kit::Result result = takin({"parse", "g.y", "--all", "--format", "rules", "long", "short"});
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("long: the input has too many partial parses"));
  EXPECT_THAT(result.out, HasSubstr("==> short <==\n3\n"));
}

TEST_F(Runtime, OneMistakeIsReportedOnceThoughRecoveryComesToItAgain) {
  write("g.y", "%% s: a 'l'+ 'x' 'e' | b 'l'+ 'y' 'f' | error 'l'+ 'z'; a: 'c'; b: 'c';");
  const std::string errors = takin({"parse", "g.y"}, "c l l l l l y e").err;
  EXPECT_THAT(errors,
              StartsWith("<stdin>:1:15: error: syntax error: unexpected 'e', expected 'f'\n"));
  EXPECT_EQ(errors.rfind("error:"), errors.find("error:") + std::string("error: syntax ").size());
}

TEST_F(Runtime, ValidInputWithNoOutputNeedsLittleMoreMemoryThanItself) {
  constexpr std::size_t size = std::size_t{24} << 20;
  write("g.y",
        "%token WORD /w+/ %skip /\\s+/ %% all: s+; s: a WORD+ 'x' | b WORD+ 'y'; a: 'c'; b: 'c';");
  const auto kibibytes = [&](const std::string& line, std::size_t length,
                             const kit::Command& flags) {
    std::string text = line;
    while (text.size() < length) text += line;
    write("input", text);
    return std::stoul(must_run(kit::Command{"time", "-f", "%M", kit::takin_path(), "parse", "g.y",
                                            "input", "--format", "none"} +
                               flags)
                          .err);
  };
  const std::size_t most = kibibytes("c w x", 0, {}) + size / 1024 * 11 / 10;
  EXPECT_LT(kibibytes("c wwwwww wwwwww y\n", size, {}), most);
  EXPECT_LT(kibibytes("c WORD WORD WORD y\n", size, {"--tokens"}), most);
  // Here each scan reads past the start of the next.
  write("g.y", "%skip / +/ %% s: l a 'c' 'x' | l b 'c' 'c' 'y' | l; l: | l d 'c'; a: ; b: ; d: ;");
  EXPECT_LT(kibibytes("c       ", size, {}), most);
}

// The column counts characters, as editors do, and the caret counts the cells of a terminal.
constexpr const char* odd_grammar =
    "%token WORD /\\p{XID_Continue}+/ %skip /\\s+/ /#[^#]*#/ %% s: WORD* ;";
constexpr const char* odd_text = "#\xb0\xb1\xe9# 漢字 e\u0301 ？";
constexpr const char* odd_error =
    "<stdin>:1:13: error: unexpected character U+FF1F\n"
    "    1 | #???# 漢字 e\u0301 ？\n"
    "      |              ^~\n";

TEST_F(Runtime, ColumnsAndCaretsAreRightAfterOddCharacters) {
  write("g.y", odd_grammar);
  for (const char* format : {"tree", "rules"}) {
    EXPECT_EQ(takin({"parse", "g.y", "--format", format}, odd_text).err, odd_error) << format;
  }
  write("bad.y", "/* 漢字 \xb0 */ %oops\n");
  EXPECT_THAT(takin({"check", "bad.y"}).err,
              testing::ContainsRegex("^bad.y:1:12: error[^\n]*\n[^\n]*\n      \\| {14}\\^~~~~\n"));
}

TEST_F(Runtime, AHeaderWorksWithoutExceptionsAndHonoursItsSettings) {
  write("odd.y", odd_grammar);
  write("twins.y", twins);
  must_run({kit::takin_path(), "generate", "--lang", "c++", "odd.y"});
  must_run({kit::takin_path(), "generate", "--lang", "c++", "twins.y", "--scan", "reverse",
            "-Dparse.backend=tables"});
  write("main.cpp", R"(#include "odd.hpp"
#include "twins.hpp"
#include <cstdio>
static_assert(twins::detail::data::tables.deciders.reverse_moves.size > 0);
static_assert(twins::detail::data::tables.deciders.states.size == 0);
static_assert(sizeof twins::detail::data::Code::moves > 0);
int main(int, char** argv) {
  std::fputs(odd::parse(argv[1]).diagnostics[0].show("<stdin>").c_str(), stdout);
  return twins::parse("c l l y").tree.root().first_child().kind() == twins::Kind::b &&
         twins::parse("c l l x").tree.root().first_child().kind() == twins::Kind::a &&
         twins::parse("c l").diagnostics[0].expected.size() == 3 ? 0 : 1;
})");
  must_run({"c++", "-std=c++17", "-fno-exceptions", "-fno-rtti", "-Wall", "-Wextra", "-Wpedantic",
            "-Werror", "main.cpp", "-o", "main"});
  EXPECT_EQ(must_run({"./main", odd_text}).out, odd_error);
}

}  // namespace
}  // namespace takin::commands
