// From text to actions: the built-in lexer against Flex and re2c with Bison, and the tree parser.
#include <fmt/core.h>

#include <array>
#include <sstream>

#include "kit/grammars.h"
#include "kit/process.h"
#include "measure.h"
#include "sections.h"
#include "text_languages.h"

namespace takin::bench {
namespace {

using kit::operator+;

constexpr std::string_view token_action = "checksum += yyleng + (unsigned char) yytext[0];";
constexpr std::string_view prologue =
    "%{\n#include <stdlib.h>\nextern unsigned long checksum;\n#define YYMAXDEPTH 100000\n"
    "static void yyerror(const char *message) { (void) message; abort(); }\n%}\n";

class TextRace {
public:
  explicit TextRace(const TextLanguage& language)
      : language_(language),
        specification_(kit::read_specification(kit::read_file(language.grammar))) {
    const Grammar& grammar = specification_.grammar;
    rules_ = kit::write_yacc(specification_, [&](RuleId rule) {
      return grammar[rule].rhs.size() == 1
                 ? ""
                 : fmt::format("{{ checksum = checksum * 31 + {}; }}", raw(rule));
    });
    scratch_.write("input", language.make_text(specification_, text_size));
  }

  // Prints a row of speeds, and returns a row about trees.
  std::string run() {
    add_takin("takin", "");
    add_takin("located", "%locations\n");
    add_flex("flex", {});
    add_flex("flex_fast", {"-Cf", "-8"});
    add_re2c();
    scratch_.must_run({"cc", "-O2", "-o", "race", kit::source_path("bench/text_driver.c"), "flex.o",
                       "flex_fast.o", "re2c.o", "takin.o", "located.o"});
    std::array<double, 5> seconds{};
    std::istringstream results(scratch_.must_run({"./race", "input"}).out);
    for (double& one : seconds) results >> one;
    fmt::print("| {} | {:.0f} | {:.2f} | {:.2f} | {:.2f} | {:.2f} |\n",
               language_.grammar.stem().string(), text_size / seconds[0] / 1e6,
               seconds[0] / seconds[1], seconds[0] / seconds[2], seconds[0] / seconds[3],
               seconds[0] / seconds[4]);
    return time_trees(seconds[0]);
  }

private:
  static constexpr std::size_t text_size = 50'000'000;

  // `line` gets a token's name, and its pattern or else its literal text.
  template <class Line>
  std::string for_tokens(Line line) const {
    std::string literals;
    std::string patterns;
    for (const SymbolId token : specification_.grammar.terminals()) {
      const std::string name = kit::plain_name(specification_.grammar, token);
      const Spelling spelling = language_.spell(specification_.grammar[token]);
      if (spelling.pattern != nullptr) patterns += line(name, spelling) + '\n';
      if (!spelling.literal.empty()) literals += line(name, spelling) + '\n';
    }
    return literals + patterns;
  }

  [[nodiscard]] std::string takin_tokens(std::string_view action) const {
    return fmt::format("%skip /{}/\n", language_.blanks.takin) +
           for_tokens([&](const std::string& name, const Spelling& spelling) {
             return spelling.pattern == nullptr
                        ? fmt::format("%token {} \"{}\"", name, spelling.literal)
                        : fmt::format("%token {} /{}/ {}", name, spelling.pattern->takin, action);
           });
  }

  void compile(const std::string& name, const kit::Command& generator, const std::string& grammar) {
    scratch_.write(name + ".y", std::string(prologue) + grammar);
    scratch_.must_run(generator + kit::Command{"-p", name + "_", "-o", name + ".c", name + ".y"});
    scratch_.must_run({"cc", "-O2", "-DNDEBUG", "-c", name + ".c"});
  }

  void add_takin(const std::string& name, const std::string& declarations) {
    compile(name, {kit::takin_path(), "bison"},
            declarations + takin_tokens(fmt::format("{{ {} }}", token_action)) + rules_ +
                "%%\nint " + name +
                "_run(char *text, size_t size) { return yyparse(text, size); }\n");
  }

  // The lexer is in the parser's file, so the compiler may inline it, and it reads the text in
  // place.
  void add_peer(const std::string& name, std::string_view start) {
    compile(name, {"bison"},
            fmt::format("%{{\nint yylex(void);\n%}}\n{0}%%\n#include \"{1}.lexer.c\"\n"
                        "int {1}_run(char *text, size_t size) {{ {2} return yyparse(); }}\n",
                        rules_, name, start));
  }

  [[nodiscard]] std::string peer_rules(std::string_view prepare, std::string_view again,
                                       const char* TokenPattern::*syntax) const {
    return for_tokens([&](const std::string& name, const Spelling& spelling) {
             return spelling.pattern == nullptr
                        ? fmt::format("\"{}\" {{ return {}; }}", spelling.literal, name)
                        : fmt::format("{} {{ {} {} return {}; }}", spelling.pattern->*syntax,
                                      prepare, token_action, name);
           }) +
           fmt::format("{} {{ {} }}\n", language_.blanks.*syntax, again);
  }

  void add_flex(const std::string& name, const kit::Command& flags) {
    scratch_.write(name + ".l", "%option noyywrap never-interactive\n%%\n" +
                                    peer_rules("", "", &TokenPattern::flex) +
                                    ".|\\n { abort(); }\n");
    scratch_.must_run(kit::Command{"flex", "-P", name + "_", "-o", name + ".lexer.c"} + flags +
                      kit::Command{name + ".l"});
    add_peer(name, "yy_scan_buffer(text, size + 2);");
  }

  void add_re2c() {
    scratch_.write("re2c.re", fmt::format(R"(static const unsigned char *place;
int yylex(void) {{
  const unsigned char *YYCURSOR, *YYMARKER, *yytext;
#define return return place = YYCURSOR,
  for (YYCURSOR = place;;) {{
    yytext = YYCURSOR;
    /*!re2c re2c:define:YYCTYPE = "unsigned char"; re2c:yyfill:enable = 0;
{}* {{ return 0; }}
    */
  }}
#undef return
}}
)",
                                          peer_rules("const size_t yyleng = YYCURSOR - yytext;",
                                                     "continue;", &TokenPattern::re2c)));
    scratch_.must_run({"re2c", "-b", "-o", "re2c.lexer.c", "re2c.re"});
    add_peer("re2c", "place = (unsigned char *) text;");
  }

  // Whole processes, each reading the file.
  std::string time_trees(double flex_seconds) {
    scratch_.write("tree.y",
                   takin_tokens("") + kit::write_yacc(specification_, [](RuleId) { return ""; }));
    scratch_.must_run({kit::takin_path(), "generate", "--lang", "c++", "tree.y"});
    scratch_.write("tree.cpp", R"(#include "tree.hpp"
#include <fstream>
#include <iostream>
int main(int argc, char** argv) {
  std::ifstream file(argv[1], std::ios::ate);
  std::string text(file.tellg(), 0);
  file.seekg(0).read(text.data(), text.size());
  const tree::Result result = tree::parse(text);
  const std::size_t bytes = result.tree.bytes();
  if (argc > 2) std::cout << result.tree.size() << ' ' << bytes;
  return !result;
})");
    scratch_.must_run({"c++", "-std=c++17", "-O2", "-o", "tree", "tree.cpp"});
    const auto best = [&](const kit::Command& command) {
      double seconds = 1e9;
      for (int round = 0; round < 3; ++round)
        seconds = std::min(seconds, scratch_.must_run(command).cpu_seconds);
      return seconds;
    };
    const double generated = best({"./tree", "input"});
    const auto interpreted = [&](const char* format) {
      return best({"sh", "-c", R"(exec "$0" parse tree.y input --format "$1" > /dev/null)",
                   kit::takin_path(), format}) /
             generated;
    };
    const double peak = measure({kit::takin_path(), "parse", scratch_ / "tree.y",
                                 scratch_ / "input", "--format", "none"})
                            .mebibytes;
    const double size =
        static_cast<double>(std::filesystem::file_size(scratch_ / "input")) / (1 << 20);
    double nodes = 0;
    double bytes = 0;
    std::istringstream(scratch_.must_run({"./tree", "input", "count"}).out) >> nodes >> bytes;
    return fmt::format(
        "| {} | {:.1f} | {:.2f} | {:.2f} | {:.2f} | {:.1f} | {:.1f} | {:.1f} | {:.2f} |\n",
        language_.grammar.stem().string(), nodes / 1e6, bytes / nodes, generated,
        flex_seconds / generated, interpreted("none"), interpreted("tree"), interpreted("json"),
        peak / size);
  }

  const TextLanguage& language_;
  Specification specification_;
  std::string rules_;
  kit::Scratch scratch_;
};

}  // namespace

void time_text() {
  fmt::print(
      "The time of Flex with Bison over each one's:\n\n"
      "| Text | Flex, MB/s | `flex -Cf` | re2c | takin | With locations |\n|-|-|-|-|-|-|\n");
  std::string trees;
  for (const TextLanguage& language : text_languages()) trees += TextRace(language).run();
  fmt::print(
      "\nTrees, and the time of `takin parse` over the generated header's:\n\n"
      "| Text | Million nodes | Bytes a node | Header, seconds | Flex's time over it | `--format "
      "none` | `tree` | `json` | Memory of `none` over the text |\n"
      "|-|-|-|-|-|-|-|-|-|\n{}",
      trees);
}

}  // namespace takin::bench
