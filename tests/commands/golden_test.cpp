// The golden files of tests/golden.
#include <set>

#include "commands/fixture.h"

namespace takin::commands {
namespace {

std::set<std::string> golden_grammars() {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(kit::source_path("tests/golden"))) {
    if (entry.path().extension() != ".txt") names.insert(entry.path().filename());
  }
  return names;
}

std::string without_extension(const testing::TestParamInfo<std::string>& test) {
  return std::filesystem::path(test.param).stem();
}

class Golden : public CommandTest, public testing::WithParamInterface<std::string> {};

// To accept a change, run `takin check NAME > NAME.txt 2>&1` in tests/golden and read the
// difference.
TEST_P(Golden, ExplainsAsPinned) {
  const std::filesystem::path path = kit::source_path("tests/golden") / GetParam();
  write(path.filename(), kit::read_file(path));
  const kit::Result result = takin({"check", path.filename()});
  EXPECT_EQ(result.err + result.out, kit::read_file(path.string() + ".txt"));
}

INSTANTIATE_TEST_SUITE_P(, Golden, testing::ValuesIn(golden_grammars()), without_extension);

}  // namespace
}  // namespace takin::commands
