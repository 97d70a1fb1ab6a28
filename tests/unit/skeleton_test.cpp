#include "backend/code/skeleton.h"

#include <gmock/gmock.h>

#include <regex>

#include "base/embedded.h"

namespace takin::backend {
namespace {

std::string filled(std::string_view skeleton) {
  Holes holes;
  holes.set("text", "{{on}}")
      .set("file", "lr/plain_input.c")
      .flag("on", true)
      .flag("off", false)
      .list("none", {})
      .list("items", {Holes().number("n", 1), Holes().number("n", 2).flag("on", false)});
  std::string text;
  for (const std::string_view piece : fill_text(skeleton, holes)) text += piece;
  return text;
}

TEST(Skeleton, FillsHolesAndSections) {
  EXPECT_EQ(filled("{{text}} {{on}}{{off}}"), "{{on}} 10");
  EXPECT_EQ(filled("{{#on}}a{{/on}}{{^on}}b{{/on}}{{#off}}c{{/off}}{{^none}}d{{/none}}"), "ad");
  EXPECT_EQ(filled("a \\\n{{#items}}\n{{n}}:{{on}} \\\n{{/items}}\nb"), "a \\\n1:1 \\\n2:0 \\\nb");
  EXPECT_EQ(filled("{{>*file}}"), embedded_file("lr/plain_input.c.mustache"));
}

TEST(Skeleton, RefusesWhatItCannotFill) {
  for (const auto& [skeleton, fault] : std::vector<std::pair<const char*, const char*>>{
           {"{{txet}}", "unknown name txet"},
           {"{{#of}}{{/of}}", "unknown name of"},
           {"{{^of}}{{/of}}", "unknown name of"},
           {"{{>*flie}}", "unknown name flie"},
           {"{{#items}}{{/items}}{{n}}", "unknown name n"},
           {"{{>lr/nothing.c}}", "no such embedded file"},
           {"{{items}}", "hole for a list items"},
           {"{{#text}}{{/text}}", "section on a text text"},
           {"{{#on}}{{/no}}", "mismatched section on"},
           {"{{#off}}{{/of}}", "mismatched section off"},
           {"{{#off}}", "unclosed section off"},
           {"{{on", "unclosed tag"}}) {
    const char* const text = skeleton;
    EXPECT_THAT([&] { return filled(text); },
                testing::ThrowsMessage<std::logic_error>(testing::HasSubstr(fault)));
  }
}

TEST(Skeleton, NoEngineAsksAboutItsInterface) {
  const std::regex engine("backend/bison/(lr|descent|lexer|shared)/.*");
  const std::regex of_interfaces(R"(\{\{[#^]?(variants|pure|push|pull|class)\}\}|\{\{>c(xx)?/)"
                                 R"(|__cplusplus|std::|\b(yyla|yylval|yylloc|YYSTYPE)\b)");
  int count = 0;
  for (const EmbeddedFile& file : embedded_files()) {
    if (!std::regex_match(file.path.begin(), file.path.end(), engine)) continue;
    EXPECT_FALSE(std::regex_search(file.text.begin(), file.text.end(), of_interfaces)) << file.path;
    ++count;
  }
  EXPECT_GT(count, 0);
}

}  // namespace
}  // namespace takin::backend
