// docs/compatibility.md, held against the answers of the first release in tests/compatibility/.
//
// Each command there has a kind, which says how much of its answer is promised:
//   text   all of it
//   words  each word; others may be added
//   json   each key with its value, but only the type where any true answer will do
//   shape  each key with its type
// The exit status always is.
#include <set>
#include <sstream>

#include "commands/fixture.h"

namespace takin::commands::compatibility {
namespace {

struct Answer {
  std::string kind;
  std::string command;
  std::string output = {};  // It ends in a line for the status.
};

std::vector<Answer> read_answers(const std::string& name) {
  std::istringstream lines(kit::read_file(kit::source_path("tests/compatibility/" + name)));
  std::vector<Answer> answers;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("  ")) {
      answers.back().output += line.substr(2) + '\n';
    } else if (!line.empty() && !line.starts_with('#')) {
      const std::size_t colon = line.find(": ");
      answers.push_back({line.substr(0, colon), line.substr(colon + 2)});
    }
  }
  return answers;
}

// Null stands where there is no answer, so it goes with any type.
bool has_shape(const Json& now, const Json& then) {
  if (now.is_null() || then.is_null()) return true;
  if (now.type() != then.type()) return false;
  if (now.is_array()) {
    return then.empty() || std::ranges::all_of(now, [&](const Json& item) {
             return std::ranges::any_of(then,
                                        [&](const Json& old) { return has_shape(item, old); });
           });
  }
  if (!now.is_object()) return true;
  const auto members = then.items();
  return std::all_of(members.begin(), members.end(), [&](const auto& old) {
    return now.contains(old.key()) && has_shape(now[old.key()], old.value());
  });
}

// Witnesses, fixes and words for people.
bool may_change(const std::string& key) {
  static const std::set<std::string> keys{"derivations", "examples", "fixes",    "form", "how",
                                          "inputs",      "parses",   "sentence", "stack"};
  return keys.contains(key);
}

// The path of the first thing that `now` has lost or changed, if any.
std::optional<std::string> first_break(const Json& now, const Json& then) {
  if (!then.is_structured()) return now == then ? std::nullopt : std::optional("");
  if (now.type() != then.type() || (now.is_array() && now.size() != then.size())) return "";
  for (const auto& old : then.items()) {
    std::string path = '/' + old.key();
    if (now.is_object() && !now.contains(old.key())) return path;
    const Json& value = now.is_array() ? now[std::stoul(old.key())] : now[old.key()];
    if (may_change(old.key())) {
      if (value.is_null() || !has_shape(value, old.value())) return path;
    } else if (const auto inner = first_break(value, old.value())) {
      return path + *inner;
    }
  }
  return std::nullopt;
}

std::set<std::string> words_of(const std::string& text) {
  std::istringstream words(text);
  return {std::istream_iterator<std::string>(words), {}};
}

void expect_compatible(const Answer& then, const std::string& output) {
  SCOPED_TRACE(then.command);
  const std::size_t end = output.rfind("status ");
  const std::size_t old_end = then.output.rfind("status ");
  ASSERT_EQ(output.substr(end), then.output.substr(old_end));
  const std::string now = output.substr(0, end);
  const std::string old = then.output.substr(0, old_end);
  if (then.kind == "words") {
    EXPECT_THAT(words_of(now), testing::IsSupersetOf(words_of(old)));
  } else if (then.kind == "json") {
    EXPECT_EQ(first_break(Json::parse(now), Json::parse(old)), std::nullopt) << now;
  } else if (then.kind == "shape") {
    EXPECT_TRUE(has_shape(Json::parse(now), Json::parse(old))) << now;
  } else {
    EXPECT_EQ(now, old);
  }
}

void expect_answers(const std::string& name) {
  const std::vector<Answer> answers = read_answers(name);
  ASSERT_FALSE(answers.empty());
  for (const Answer& answer : answers) {
    const kit::Scratch folder;
    for (const auto& path :
         {kit::source_path("examples"), kit::source_path("tests/compatibility/given")}) {
      std::filesystem::create_directory_symlink(path, folder / path.filename());
    }
    const std::string script = "PATH=$0:$PATH; " + answer.command + "; echo status $?";
    const std::string bin = std::filesystem::path(kit::takin_path()).parent_path();
    expect_compatible(answer, folder.run({"sh", "-c", script, bin}).out);
  }
}

TEST(Compatibility, Commands) {
  expect_answers("commands.txt");
}

TEST(Compatibility, Parses) {
  expect_answers("parses.txt");
}

TEST(Compatibility, Programs) {
  expect_answers("programs.txt");
}

TEST(Compatibility, OnlyWhatIsPromisedCountsAsABreak) {
  const Json then = Json::parse(R"({"rules": [1, 2], "fixes": [{"text": "a"}]})");
  const auto broken = [&](const char* now) { return first_break(Json::parse(now), then); };
  EXPECT_EQ(broken(R"({"rules": [1, 2], "fixes": [{"text": "b", "new": 1}], "new": 1})"),
            std::nullopt);
  EXPECT_EQ(broken(R"({"rules": [1, 3], "fixes": []})"), "/rules/1");
  EXPECT_EQ(broken(R"({"rules": [1, 2, 3], "fixes": []})"), "/rules");
  EXPECT_EQ(broken(R"({"rules": [1, 2], "fixes": [{"text": 1}]})"), "/fixes");
  EXPECT_EQ(broken(R"({"rules": [1, 2]})"), "/fixes");
}

}  // namespace
}  // namespace takin::commands::compatibility
