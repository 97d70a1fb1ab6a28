// Follows the README and the tutorial as a reader would.
#include <regex>
#include <sstream>

#include "commands/fixture.h"

namespace takin::commands {
namespace {

// A line of "..." stands for any lines.
bool fits(std::span<const std::string> shown, std::string_view output) {
  if (shown.empty()) return output.empty();
  if (shown[0] == "..." && fits(shown.subspan(1), output)) return true;
  const std::size_t end = output.find('\n');
  if (end == std::string_view::npos || (shown[0] != "..." && shown[0] != output.substr(0, end)))
    return false;
  return fits(shown.subspan(shown[0] == "..." ? 0 : 1), output.substr(end + 1));
}

class Manual : public CommandTest {
protected:
  // Returns how many commands it ran.
  int follow(const std::string& page) {
    for (const char* folder : {"examples", "languages", "tests"})
      std::filesystem::create_directory_symlink(kit::source_path(folder), *this / folder);
    std::istringstream text(kit::read_file(kit::source_path(page)));
    const std::regex saves("Save this as `(.*)`:");
    const std::regex row(R"(\| `(takin .*)` \|$)");
    std::string file_name;
    for (std::string line; std::getline(text, line);) {
      std::smatch match;
      if (std::regex_search(line, match, saves)) file_name = match[1];
      if (std::regex_search(line, match, row)) {
        EXPECT_EQ(shell(match[1]).status, 0) << line;
      }
      if (!line.starts_with("```")) continue;
      std::vector<std::string> block;
      for (std::string inside; std::getline(text, inside) && inside != "```";)
        block.push_back(inside);
      if (line == "```console") run_session(block);
      if (!file_name.empty()) save(std::exchange(file_name, ""), block);
    }
    return commands_;
  }

private:
  kit::Result shell(const std::string& command) {
    ++commands_;
    return run({"sh", "-c", "PATH=$0:$PATH; exec 2>&1; " + command,
                std::filesystem::path(kit::takin_path()).parent_path()});
  }

  void save(const std::string& name, std::span<const std::string> lines) {
    std::string text;
    for (const std::string& line : lines) text += line + '\n';
    write(name, text);
  }

  void run_session(std::span<const std::string> lines) {
    for (auto command = lines.begin(); command != lines.end();) {
      const auto next = std::find_if(
          command + 1, lines.end(), [](const std::string& line) { return line.starts_with("$ "); });
      const std::string output = shell(command->substr(2)).out;
      EXPECT_TRUE(fits({command + 1, next}, output)) << *command << '\n' << output;
      command = next;
    }
  }

  int commands_ = 0;
};

TEST_F(Manual, TheReadmeIsTrue) {
  EXPECT_GE(follow("README.md"), 8);
}

TEST_F(Manual, TheTutorialIsTrue) {
  EXPECT_GE(follow("docs/tutorial.md"), 9);
}

TEST_F(Manual, TheConflictsPageIsTrue) {
  EXPECT_EQ(follow("docs/conflicts.md"), 1);
}

TEST_F(Manual, TheImportsPageIsTrue) {
  EXPECT_EQ(follow("docs/imports.md"), 1);
}

TEST_F(Manual, TheOverlapsPageIsTrue) {
  EXPECT_EQ(follow("docs/overlaps.md"), 1);
}

TEST_F(Manual, TheRulesPageIsTrue) {
  EXPECT_EQ(follow("docs/rules.md"), 6);
}

TEST_F(Manual, ThePapersPageIsTrue) {
  EXPECT_GE(follow("docs/papers.md"), 20);
}

TEST_F(Manual, TheUnrestrictedPageIsTrue) {
  EXPECT_EQ(follow("docs/unrestricted.md"), 2);
}

TEST_F(Manual, TheCoversPageIsTrue) {
  EXPECT_GE(follow("docs/covers.md"), 5);
}

TEST_F(Manual, TheLanguagesPageIsTrue) {
  EXPECT_EQ(follow("docs/languages.md"), 1);
}

TEST_F(Manual, LookaheadIsTrue) {
  EXPECT_EQ(follow("docs/lookahead.md"), 3);
}

TEST_F(Manual, TheForksPageIsTrue) {
  EXPECT_EQ(follow("docs/forks.md"), 2);
}

}  // namespace
}  // namespace takin::commands
