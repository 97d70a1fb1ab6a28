// Tests that run once for each file of a folder.
#pragma once

#include "commands/fixture.h"

namespace takin::commands {

inline std::vector<std::string> files_in(const std::vector<std::string>& folders,
                                         const std::vector<std::string>& extensions) {
  std::vector<std::string> paths;
  for (const std::string& folder : folders) {
    for (const auto& entry : std::filesystem::directory_iterator(kit::source_path(folder))) {
      if (std::ranges::count(extensions, entry.path().extension().string()) > 0) {
        paths.push_back(folder + '/' + entry.path().filename().string());
      }
    }
  }
  std::ranges::sort(paths);
  return paths;
}

inline std::string name_after_file(const testing::TestParamInfo<std::string>& test) {
  std::string name = std::filesystem::path(test.param).stem();
  std::ranges::replace(name, '-', '_');
  return name;
}

inline std::string spaced(const Json& items) {
  std::string text;
  for (const Json& item : items) {
    text += (text.empty() ? "" : " ") + (item.is_string() ? item.get<std::string>() : item.dump());
  }
  return text;
}

// For a grammar of tests/cases.
class CaseTest : public CommandTest, public testing::WithParamInterface<std::string> {
protected:
  const std::string path = kit::source_path(GetParam());
  const Json expected =
      Json::parse(kit::read_file(std::filesystem::path(path).replace_extension("json")));

  void expect_parses(const std::string& grammar, const kit::Command& flags) const {
    for (const Json& sentence : expected["accept"]) {
      EXPECT_EQ(takin(kit::Command{"parse", grammar, "--format", "rules"} + flags,
                      sentence["input"].get<std::string>())
                    .out,
                spaced(sentence["rules"]) + '\n');
    }
    for (const Json& input : expected["reject"]) {
      EXPECT_EQ(takin(kit::Command{"parse", grammar} + flags, input.get<std::string>()).status, 1)
          << input;
    }
  }
};

}  // namespace takin::commands
