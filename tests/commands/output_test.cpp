// What commands may and may not do to files.
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <regex>

#include "commands/fixture.h"

namespace takin::commands::output {
namespace {

namespace fs = std::filesystem;
using testing::UnorderedElementsAre;

const std::string words = "%token WORD /[a-z]+/\n%%\ns: WORD ;\n";
const std::string dangling = "%token IF ELSE X\n%%\ns: IF s\n | IF s ELSE s\n | X ;\n";

class Output : public CommandTest {
protected:
  // `takin` is the executable of this build.
  [[nodiscard]] kit::Result shell(const std::string& command) const {
    return run(
        {"sh", "-c", "PATH=$0:$PATH; " + command, fs::path(kit::takin_path()).parent_path()});
  }

  [[nodiscard]] struct stat status_of(const std::string& name) const {
    struct stat status {};
    EXPECT_EQ(::stat((*this / name).c_str(), &status), 0) << name;
    return status;
  }

  void clear() const {
    for (const std::string& name : files()) fs::remove_all(*this / name);
  }
};

TEST_F(Output, NeverReachesTheGrammar) {
  struct Attempt {
    const char* grammar;
    const char* link;  // To the grammar.
    const char* command;
  };
  for (const auto& [grammar, link, command] : std::vector<Attempt>{
           {"g.hpp", "", "generate g.hpp --lang c++"},
           {"g.y", "", "generate - -o g.y < g.y"},
           {"g.y", "", "generate /dev/stdin -o g.y < g.y"},
           {"g.y", "", "generate g.y -o - >> g.y"},
           {"g.y", "", "generate g.y -o /dev/stdout >> g.y"},
           {"g.y", "", "generate g.y --top-down --header ./g.y"},
           {"g.y", "g.hpp", "generate g.y --lang c++"},
           {"g.y", "g.tab.c", "generate g.y"},
           {"g.y", "g.tab.h", "generate g.y -d"},
           {"g.y", "y.tab.c", "bison - < g.y"},
           {"g.y", "g.output", "bison -v g.y"},
           {"g.y", "g.gv", "bison -g g.y"},
           {"g.y", "g.xml", "bison -x g.y"},
           {"g.y", "location.hh", "bison -d -Lc++ --locations g.y"},
           {"stack.hh", "", "bison -d -Lc++ -o p.cc stack.hh"},
           {"g.y", "", "transform - --to lalr -o g.y < g.y"},
           {"g.y", "out", "transform g.y --to partition -o out"},
           {"g.y", "", "report - -o g.y < g.y"},
           {"g.y", "g.html", "report g.y"},
       }) {
    for (const bool is_symbolic : {false, true}) {
      if (is_symbolic && *link == '\0') continue;
      clear();
      write(grammar, words);
      if (is_symbolic) fs::create_symlink(grammar, *this / link);
      if (!is_symbolic && *link != '\0') fs::create_hard_link(*this / grammar, *this / link);
      const std::vector<std::string> before = files();
      const kit::Result result = shell(std::string("takin ") + command);
      EXPECT_EQ(result.status, std::string_view(command).starts_with("bison") ? 1 : 2) << command;
      EXPECT_THAT(result.err, HasSubstr("would overwrite the grammar")) << command;
      EXPECT_EQ(read(grammar), words) << command;
      EXPECT_EQ(files(), before) << command;
    }
  }
}

TEST_F(Output, TwoOutputsCannotBeOneFile) {
  write("g.y", words);
  write("old.c", "old");
  fs::create_hard_link(*this / "old.c", *this / "old.h");
  fs::create_symlink("x.c", *this / "dangling.h");
  fs::create_directory_symlink(".", *this / "here");
  const std::vector<std::string> before = files();
  for (const char* flags :
       {"-o x.c --header x.c", "-o x.c --header ./x.c", "-o x.c --header here/x.c",
        "-o x.c --header dangling.h", "-o old.c --header old.h", "-o - --header old.h >> old.c",
        "-o x.c --header x.c --top-down", "-o x.cc --header x.cc --lang c++", "-o x.h -d"}) {
    const kit::Result result = shell(std::string("takin generate g.y ") + flags);
    EXPECT_EQ(result.status, 2) << flags;
    EXPECT_THAT(result.err, HasSubstr("outputs")) << flags;
    EXPECT_EQ(files(), before) << flags;
    EXPECT_EQ(read("old.c"), "old");
  }
  EXPECT_EQ(shell("takin generate g.y -o /dev/null --header /dev/null").status, 0);
  EXPECT_EQ(shell("takin generate g.y -o - --header - > both").status, 0);

  write("g.y", "%locations %% s: 'a';");
  EXPECT_EQ(shell("takin generate g.y --lang c++ -o p.cc --header location.hh").status, 2);
  // Bison only warns.
  const kit::Result result = shell("takin bison g.y -o x.c --header=here/x.c");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.err, HasSubstr("conflicting outputs"));
  EXPECT_THAT(read("x.c"), HasSubstr("yychar"));
}

TEST_F(Output, AHeaderMayHaveTheNameOfAStub) {
  write("stack.yy", "%language \"c++\" %% s: 'a';");
  EXPECT_EQ(shell("takin generate stack.yy -d -o stack.cc").status, 0);
  EXPECT_THAT(read("stack.hh"), HasSubstr("class parser"));
}

TEST_F(Output, ASignalLeavesNothingBehind) {
  write("g.y", words);
  ASSERT_EQ(::mkfifo((*this / "pipe").c_str(), 0600), 0);
  write("p.h", "old");
  for (const int signal : {SIGHUP, SIGINT, SIGTERM, SIGKILL}) {
    // By then the header is written, and opening the pipe blocks.
    const kit::Result result =
        run({"timeout", "--foreground", "--preserve-status", "-s", std::to_string(signal), "0.4",
             kit::takin_path(), "generate", "g.y", "-o", "pipe", "--header", "p.h"});
    EXPECT_EQ(result.status, 128 + signal);
    EXPECT_THAT(files(), UnorderedElementsAre("g.y", "pipe", "p.h"));
    EXPECT_EQ(read("p.h"), "old");
  }
}

TEST_F(Output, AFailureLeavesTheOldFiles) {
  write("g.y", words);
  write("p.c", "old parser");
  write("p.h", "old header");
  const std::string command = "ulimit -f 12; takin generate g.y -d -o p.c";
  for (const char* other_name : {"q.h", "q.c", "r.c"}) {
    EXPECT_EQ(shell(command).status, 2);
    EXPECT_EQ(read("p.c") + ", " + read("p.h"), "old parser, old header");
    // Files with several names are written in place.
    fs::create_hard_link(*this / (std::string("p.") + other_name[2]), *this / other_name);
  }
  EXPECT_THAT(files(), UnorderedElementsAre("g.y", "p.c", "p.h", "q.c", "q.h", "r.c"));

  const std::string grammar = dangling + "// " + std::string(508 - dangling.size(), '-') + '\n';
  write("g.y", grammar);
  EXPECT_EQ(shell("ulimit -f 1; takin check --fix g.y").status, 2);
  EXPECT_EQ(read("g.y"), grammar);
}

TEST_F(Output, AFileKeepsItsOwnerPermissionsAndNames) {
  for (const auto& [name, command] :
       {std::pair("g.y", "takin check --fix g.y"), {"p.c", "takin bison g.y -o p.c"}}) {
    for (const bool has_other_name : {false, true}) {
      clear();
      write("p.c", "old");
      write("g.y", dangling);
      const std::string old = read(name);
      fs::permissions(*this / name, fs::perms(0640));
      // Only root can give a file away.
      std::ignore = ::chown((*this / name).c_str(), 1234, 5678);
      if (has_other_name) fs::create_hard_link(*this / name, *this / "other");
      const struct stat before = status_of(name);
      ASSERT_EQ(shell(command).status, 0) << command;
      const struct stat after = status_of(name);
      EXPECT_NE(read(name), old);
      EXPECT_EQ(std::tuple(after.st_uid, after.st_gid, after.st_mode, after.st_nlink),
                std::tuple(before.st_uid, before.st_gid, before.st_mode, before.st_nlink));
      EXPECT_EQ(read(has_other_name ? "other" : name), read(name));
    }
  }
}

std::string with(const std::string& text, const char* pattern, const char* replacement) {
  return std::regex_replace(text, std::regex(pattern), replacement);
}

// `text` is ASCII, but each ~ stands for a character outside the basic plane.
std::string as_utf16(const std::string& text, bool is_big_endian) {
  std::u16string units = u"\ufeff";
  for (const char c : text) units += c == '~' ? u"🐂" : std::u16string(1, static_cast<char16_t>(c));
  std::string bytes;
  for (const char16_t unit : units) {
    for (const bool is_high : {is_big_endian, !is_big_endian}) {
      bytes += static_cast<char>(is_high ? unit >> 8 : unit);
    }
  }
  return bytes;
}

TEST_F(Output, AFixChangesOnlyWhatItEdits) {
  using Saving = std::string (*)(const std::string&);
  const std::vector<std::pair<const char*, Saving>> ways{
      {"CR", [](const std::string& text) { return with(text, "\n", "\r"); }},
      {"CRLF", [](const std::string& text) { return with(text, "\n", "\r\n"); }},
      {"one CRLF", [](const std::string& text) { return with(text, "first\n", "first\r\n"); }},
      {"one LF",
       [](const std::string& text) { return with(with(text, "\n", "\r"), "first\r", "first\n"); }},
      {"Latin-1", [](const std::string& text) { return with(text, "~", "\xe9"); }},
      {"a mark", [](const std::string& text) { return "\xef\xbb\xbf" + with(text, "~", "é"); }},
      {"UTF-16LE",
       [](const std::string& text) { return as_utf16(with(text, "\n", "\r\n"), false); }},
      {"UTF-16BE", [](const std::string& text) { return as_utf16(with(text, "\n", "\r"), true); }},
  };
  const auto fixed = [&](const std::string& name, const std::string& bytes) {
    write(name, bytes);
    EXPECT_EQ(takin({"check", "--fix", name}).status, 0);
    return read(name);
  };
  for (const auto& [name, text] :
       {std::pair("g.y", "// ~ first\n// ~\n" + dangling + "// ~"),
        {"g.bnf", "# ~ first\nS -> a T\nT -> b\nT -> b\nT -> c # ~\n"}}) {
    const std::string plain = fixed(name, text);
    ASSERT_NE(plain, text);
    for (const auto& [way, save] : ways) EXPECT_EQ(fixed(name, save(text)), save(plain)) << way;
  }
}

}  // namespace
}  // namespace takin::commands::output
