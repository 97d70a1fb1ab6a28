// The manual page and the completions, held to what --help lists.
#include <cctype>
#include <set>
#include <sstream>

#include "commands/fixture.h"

namespace takin::commands {
namespace {

using PackagedWords = std::set<std::string>;

// Runs of letters, digits and hyphens, so that --report-file does not pass for --report.
std::vector<std::string> hyphenated_words(std::string text) {
  for (char& c : text) {
    if (c != '-' && std::isalnum(static_cast<unsigned char>(c)) == 0) c = ' ';
  }
  std::istringstream stream(text);
  std::vector<std::string> words;
  for (std::string word; stream >> word;) words.push_back(word);
  return words;
}

PackagedWords long_flags_in(const std::string& text) {
  PackagedWords flags;
  for (const std::string& word : hyphenated_words(text)) {
    if (word.size() > 2 && word.starts_with("--")) flags.insert(word);
  }
  return flags;
}

// A file of packaging/, with its own spelling of a flag's hyphens replaced.
std::string packaged_text(const std::string& name, const std::string& from = {},
                          const std::string& to = {}) {
  std::string text = kit::read_file(kit::source_path("packaging/" + name));
  if (from.empty()) return text;
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

// From a heading of the manual page to the next.
std::string manual_page_section(const std::string& page, const std::string& heading) {
  const auto start = page.find(heading + '\n');
  if (start == std::string::npos) return {};
  return page.substr(start, page.find("\n.S", start) - start);
}

class Packaging : public CommandTest {
protected:
  [[nodiscard]] PackagedWords listed_commands() const {
    std::istringstream help(takin({"--help"}).out);
    std::string line;
    while (std::getline(help, line) && line != "Subcommands:") continue;
    PackagedWords names;
    while (std::getline(help, line) && !line.empty()) {
      if (!line.starts_with("   ")) names.insert(hyphenated_words(line).at(0));
    }
    EXPECT_THAT(names, testing::Contains("generate"));
    return names;
  }

  [[nodiscard]] PackagedWords listed_flags(const kit::Command& command) const {
    PackagedWords flags = long_flags_in(takin(command + kit::Command{"--help"}).out);
    EXPECT_THAT(flags, testing::Contains("--help"));
    return flags;
  }

  // `before` and `after` surround a command's name where the file declares it.
  void expect_complete(const std::string& text, const std::string& before,
                       const std::string& after) const {
    const PackagedWords flags = long_flags_in(text);
    EXPECT_THAT(flags, testing::IsSupersetOf(listed_flags({})));
    for (const std::string& command : listed_commands()) {
      EXPECT_NE(text.find(before + command + after), std::string::npos) << command;
      EXPECT_THAT(flags, testing::IsSupersetOf(listed_flags({command}))) << command;
    }
  }

  // What bash offers for the last of these words.
  [[nodiscard]] std::vector<std::string> bash_offers(const kit::Command& words) const {
    const std::string script = R"(source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                                  _takin "$1"; echo "${COMPREPLY[@]}")";
    const std::string file = kit::source_path("packaging/takin.bash").string();
    return hyphenated_words(must_run(kit::Command{"bash", "-c", script, file} + words).out);
  }
};

TEST_F(Packaging, ManualPageHasEveryFlagUnderItsCommand) {
  const std::string page = packaged_text("takin.1.in", "\\-", "-");
  expect_complete(page, ".SS takin ", "\n");
  for (const std::string& command : listed_commands()) {
    std::string text = manual_page_section(page, ".SS takin " + command);
    if (command != "bison") text += manual_page_section(page, ".SH SHARED FLAGS");
    EXPECT_THAT(long_flags_in(text), testing::IsSupersetOf(listed_flags({command}))) << command;
  }
}

TEST_F(Packaging, ZshCompletionHasEveryCommandAndFlag) {
  expect_complete(packaged_text("takin.zsh"), "\n  ", ") flags=(");
}

TEST_F(Packaging, FishCompletionHasEveryCommandAndFlag) {
  expect_complete(packaged_text("takin.fish", " -l ", " --"), " -a ", " ");
}

TEST_F(Packaging, BashOffersJustTheCommandsAndTheirFlags) {
  using testing::UnorderedElementsAreArray;
  EXPECT_THAT(bash_offers({"takin", ""}), UnorderedElementsAreArray(listed_commands()));
  EXPECT_THAT(bash_offers({"takin", "--"}), UnorderedElementsAreArray(listed_flags({})));
  for (const std::string& command : listed_commands()) {
    EXPECT_THAT(bash_offers({"takin", command, "--"}),
                UnorderedElementsAreArray(listed_flags({command})))
        << command;
  }
}

TEST_F(Packaging, BashOffersValuesAndLeavesFilesToTheShell) {
  EXPECT_THAT(bash_offers({"takin", "parse", "--format", "tr"}), ElementsAre("tree", "trace"));
  EXPECT_THAT(bash_offers({"takin-yacc", "--color", "="}), ElementsAre("always", "never", "auto"));
  EXPECT_THAT(bash_offers({"takin-bison", "--report", "=", "so"}), ElementsAre("solved"));
  EXPECT_THAT(bash_offers({"takin-bison", "-Wdang"}), ElementsAre("-Wdangling-alias"));
  EXPECT_THAT(bash_offers({"takin-bison", "--color", ""}), ElementsAre());
  EXPECT_THAT(bash_offers({"takin", "check", ""}), ElementsAre());
}

}  // namespace
}  // namespace takin::commands
