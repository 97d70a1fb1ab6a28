#include <gmock/gmock.h>

#include <map>

#include "kit/grammars.h"
#include "kit/process.h"
#include "kit/syntax_trees.h"

namespace takin::syntax {
namespace {

using front::Notation;

std::string outline_of(Node node, const Source& source) {
  static const std::map<Kind, std::string> names{{Kind::file, "file"},
                                                 {Kind::declaration, "declaration"},
                                                 {Kind::entry, "entry"},
                                                 {Kind::rule, "rule"},
                                                 {Kind::left_side, "left"},
                                                 {Kind::alternative, "alternative"},
                                                 {Kind::element, "element"},
                                                 {Kind::group, "group"},
                                                 {Kind::branch, "branch"},
                                                 {Kind::action, "action"},
                                                 {Kind::annotation, "annotation"},
                                                 {Kind::malformed, "malformed"}};
  if (is_leaf(node.kind())) return std::string(source.text(node.span()));
  std::string text = '<' + names.at(node.kind());
  for (const Node child : node.children()) text += ' ' + outline_of(child, source);
  return text + '>';
}

std::string outline_of(std::string text, Notation notation) {
  Source source("grammar", std::move(text));
  Diagnostics diagnostics;
  return outline_of(front::read_syntax(source, notation, diagnostics).root(), source);
}

TEST(SyntaxTree, KeepsEbnfAsWritten) {
  EXPECT_EQ(
      outline_of("%token A \"a\" /* c */ %% s: (A | 'b' {f})?[x] A ++ ',' %prec A;",
                 Notation::bison),
      "<file <declaration %token <entry A \"a\">> %% <rule <left <element s>> <alternative : "
      "<element <group ( <branch <element A>> | <branch <element 'b'> <action {f}>> )> ? [x]> "
      "<element A + + <element ','>> <annotation %prec A>> ;>>");
}

TEST(SyntaxTree, GoesOnAfterAnError) {
  EXPECT_EQ(outline_of("%left = 1 %% s: (a ; b t: c", Notation::bison),
            "<file <declaration %left <entry> <malformed = 1>> %% <rule <left <element s>> "
            "<alternative : <element <group ( <branch <element a>>>>> <malformed ; b>> "
            "<rule <left <element t>> <alternative : <element c>>>>");
  EXPECT_EQ(outline_of("S → a | b $ c # d\n%start S\n | ε\nT U", Notation::bnf),
            "<file <rule <left <element S>> <alternative → <element a>> <malformed | b $ c> "
            "<declaration %start S> <alternative | ε>> <malformed T U>>");
}

std::vector<std::filesystem::path> all_grammar_files() {
  std::vector<std::filesystem::path> paths;
  for (const std::filesystem::path& folder :
       {kit::source_path("examples"), kit::source_path("tests"), kit::source_path("bench"),
        kit::corpus_path()}) {
    if (folder.empty()) continue;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
      const std::string extension = entry.path().extension();
      if (extension == ".y" || extension == ".yy" || extension == ".bnf") paths.push_back(entry);
    }
  }
  std::ranges::sort(paths);
  return paths;
}

TEST(SyntaxTree, SpellsEveryFileAndItsMutations) {
  constexpr std::array<std::string_view, 20> pieces{
      "",  "(", ")",  "|",  ":",  "%",        "%%", "{",    "/*", "//",
      "'", "[", "\r", "\n", "\\", "\n#line ", "<",  "\xff", ",",  std::string_view("\0", 1)};
  Random random(4);
  const auto paths = all_grammar_files();
  ASSERT_GT(paths.size(), 100U);
  for (const std::filesystem::path& path : paths) {
    const std::string whole = kit::read_file(path);
    const Notation notation = path.extension() == ".bnf" ? Notation::bnf : Notation::bison;
    ASSERT_EQ(kit::fault_in_syntax_tree(whole, notation), "") << path;
    for (std::size_t trial = 0; trial < kit::trials(whole.size() < 20'000 ? 10 : 2); ++trial) {
      std::string text = whole;
      for (int i = 0; i < 3; ++i) {
        const std::size_t at = random.below(text.size() + 1);
        text.replace(at, random.below(4), random.pick(pieces));
      }
      const Notation other = notation == Notation::bnf ? Notation::bison : Notation::bnf;
      ASSERT_EQ(kit::fault_in_syntax_tree(text, random.one_in(8) ? other : notation), "") << text;
    }
  }
}

}  // namespace
}  // namespace takin::syntax
