#include "conformance/case.h"

#include "analysis/findings.h"
#include "analysis/unrestricted_findings.h"
#include "kit/grammars.h"
#include "tables/make_plan.h"

namespace takin::conformance {

const Json& Record::operator[](const std::string& key) const {
  static const Json null;
  read_.insert(key);
  return has(key) ? facts_[key] : null;
}

std::vector<std::string> Record::unread() const {
  const std::set<std::string> prose{"source", "about", "why", "label"};
  std::vector<std::string> keys;
  for (const auto& item : facts_.items()) {
    if (!read_.contains(item.key()) && !prose.contains(item.key())) keys.push_back(item.key());
  }
  return keys;
}

Case::Case(const std::string& case_name)
    : name(case_name),
      path(kit::source_path("tests/cases/" + case_name + ".bnf")),
      record(Json::parse(kit::read_file(kit::source_path("tests/cases/" + case_name + ".json")))),
      specification(kit::read_specification(kit::read_file(path))) {
  const bool is_context_free = grammar().is_context_free();
  const analysis::ParserTable parser = is_context_free
                                           ? analysis::choose_table(specification, {.threads = 1})
                                           : analysis::choose_unrestricted_table(specification, {});
  has_conflicts = !parser.open_conflicts.empty();
  plan = tables::make_plan(
      grammar(), parser.table,
      is_context_free ? tables::DefaultReductions::most : tables::DefaultReductions::accepting);
}

Sentence Case::tokens(const Json& words) const {
  Sentence sentence;
  for (const std::string& word : words_in(words.get<std::string>())) {
    sentence.push_back(undefined_token);
    for (const SymbolId token : grammar().terminals()) {
      if (grammar()[token].word == word) sentence.back() = token;
    }
  }
  return sentence;
}

std::vector<std::string> case_folders() {
  std::set<std::string> folders;
  for (const auto& entry : std::filesystem::directory_iterator(kit::source_path("tests/cases"))) {
    if (entry.is_directory() && entry.path().filename() != text_folder)
      folders.insert(entry.path().filename());
  }
  return {folders.begin(), folders.end()};
}

std::vector<std::string> cases_in(const std::vector<std::string>& folders) {
  std::set<std::string> names;
  for (const std::string& folder : folders) {
    const std::filesystem::path path = kit::source_path("tests/cases") / folder;
    for (const auto& entry : std::filesystem::directory_iterator(path)) {
      names.insert(folder + '/' + entry.path().stem().string());
    }
  }
  return {names.begin(), names.end()};
}

std::string name_of_test(const testing::TestParamInfo<std::string>& test) {
  std::string name = test.param;
  std::ranges::replace_if(
      name, [](char c) { return c == '-' || c == '/'; }, '_');
  return name;
}

std::vector<std::string> words_in(const std::string& text) {
  std::istringstream stream(text);
  return {std::istream_iterator<std::string>(stream), {}};
}

std::string spaced(const Json& items) {
  std::string text;
  for (const Json& item : items) {
    text += (text.empty() ? "" : " ") + (item.is_string() ? item.get<std::string>() : item.dump());
  }
  return text;
}

}  // namespace takin::conformance
