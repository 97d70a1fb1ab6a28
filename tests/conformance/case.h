// A grammar of tests/cases, and the record of what is true of it.
#pragma once

#include <set>

#include "commands/fixture.h"
#include "grammar/specification.h"
#include "tables/plan.h"

namespace takin::conformance {

using commands::Json;
using kit::operator+;

// A JSON object that knows which of its keys have been read.
class Record {
public:
  explicit Record(Json facts) : facts_(std::move(facts)) {}

  [[nodiscard]] bool has(const std::string& key) const { return facts_.contains(key); }
  // Null if there is no such key.
  const Json& operator[](const std::string& key) const;
  // Keys of prose are not counted.
  [[nodiscard]] std::vector<std::string> unread() const;

private:
  Json facts_;
  mutable std::set<std::string> read_;
};

struct Case {
  // The name is that of the files in tests/cases, with their folder and no extension.
  explicit Case(const std::string& case_name);

  [[nodiscard]] const Grammar& grammar() const { return specification.grammar; }
  // A word that is no token of the grammar is the undefined one.
  [[nodiscard]] Sentence tokens(const Json& words) const;

  std::string name;
  std::string path;  // Of the grammar.
  Record record;
  Specification specification;
  tables::ParserPlan plan;     // That of `takin parse`.
  bool has_conflicts = false;  // That are left to yacc's defaults.
};

// Its cases are .y files, whose inputs are text.
constexpr const char* text_folder = "text";
// All the others.
[[nodiscard]] std::vector<std::string> case_folders();
[[nodiscard]] std::vector<std::string> cases_in(const std::vector<std::string>& folders);
[[nodiscard]] std::string name_of_test(const testing::TestParamInfo<std::string>& test);

[[nodiscard]] std::vector<std::string> words_in(const std::string& text);
[[nodiscard]] std::string spaced(const Json& items);

}  // namespace takin::conformance
