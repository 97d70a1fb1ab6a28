// Headers that build trees, as the manual shows them.
#include "commands/fixture.h"

namespace takin::commands {
namespace {

using Trees = CommandTest;

TEST_F(Trees, ComeFromALexerOfTheUsersOwn) {
  write("fields.y", "%define api.tree\n%token FIELD\n%%\nrecord: '[' (FIELD | record)* ']' ;\n");
  must_run({kit::takin_path(), "generate", "fields.y"});
  write("main.cpp", R"(#include "fields.hpp"
#include <iostream>
fields::Tokens lex(std::string_view text) {
  fields::Tokens tokens;
  for (std::size_t at = 0, end = 1; at < text.size(); at = end++) {
    if (text[at] == '[' || text[at] == ']') {
      tokens.add(text[at] == '[' ? fields::Kind::lbracket : fields::Kind::rbracket, at, end);
    } else if (text[at] >= '0' && text[at] <= '9') {
      end += static_cast<std::size_t>(text[at] - '0');
      tokens.add(fields::Kind::FIELD, at + 1, end);
    } else {
      tokens.add_error(at, end, "expected a length");
    }
  }
  return tokens;
}
int main(int, char** argv) {
  const fields::Result result = fields::parse_tokens(argv[1], lex(argv[1]));
  for (const fields::Node child : result.tree.root().children()) std::cout << child.text() << '|';
  for (const fields::Diagnostic& error : result.diagnostics) std::cout << error.show("in");
})");
  must_run({"c++", "-std=c++17", "-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-Werror",
            "main.cpp", "-o", "main"});
  EXPECT_EQ(must_run({"./main", "[3a]b[1c]]"}).out, "[|a]b|[1c]|]|");
  EXPECT_THAT(must_run({"./main", "[2ab"}).out,
              testing::AllOf(StartsWith("[|ab||in:1:5: error: syntax error: unexpected end of"),
                             HasSubstr("this is not closed"), HasSubstr("help: insert ']'")));
  EXPECT_THAT(must_run({"./main", "[x]"}).out, StartsWith("[|]|in:1:2: error: expected a length"));
  EXPECT_THAT(must_run({"./main", "[9a]"}).out,
              StartsWith("in:1:3: error: the lexer's token at index 1 is not within the text"));
}

TEST_F(Trees, AreRefusedWhereTheGrammarNeedsBisonsInterface) {
  write("g.y", "%define api.tree\n%%\ns: 'a' { f(); } ;\n");
  EXPECT_THAT(takin({"generate", "g.y"}).err,
              StartsWith("g.y:3:8: error: a parser that builds trees cannot have an action"));
  write("g.y", "%define api.tree\n%%\ns: 'a' ;\n");
  EXPECT_THAT(takin({"generate", "g.y", "--lang", "c"}).err, HasSubstr("other than C++"));
  EXPECT_THAT(takin({"generate", "g.y", "--top-down"}).err, HasSubstr("applies only to"));
  EXPECT_THAT(takin({"bison", "g.y"}).err, HasSubstr("applies only to `takin generate`"));
  EXPECT_THAT(files(), ElementsAre("g.y"));
}

}  // namespace
}  // namespace takin::commands
