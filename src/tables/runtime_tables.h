// A plan as the arrays that the runtime parses by: for `takin parse`, headers and the page.
#pragma once

#include <cstring>
#include <memory>

#include "grammar/specification.h"
#include "runtime/tables.h"
#include "tables/plan.h"

namespace takin::tables {

// It needs neither the grammar nor the plan once it is made, and copies share its arrays.
class RuntimeTables {
public:
  // With the grammar's lexer, if it has one, and its [names]. Throws LimitExceeded.
  RuntimeTables(const Specification& specification, const ParserPlan& plan);
  // Only for parsing tokens, without a tree.
  RuntimeTables(const Grammar& grammar, const ParserPlan& plan,
                std::uint64_t most_steps = Settings().max_steps.value);

  // For another of the grammar's start symbols.
  [[nodiscard]] RuntimeTables starting_from(std::size_t index) const;

  // For this build of takin alone. `restore` checks nothing: it must get just what `save` gave.
  [[nodiscard]] std::string save() const;
  [[nodiscard]] static RuntimeTables restore(std::string_view saved);

  const runtime::detail::Tables& operator*() const { return tables_; }
  const runtime::detail::Tables* operator->() const { return &tables_; }

private:
  RuntimeTables() = default;
  RuntimeTables(const Grammar& grammar, const Semantics* semantics, const ParserPlan& plan,
                std::uint64_t most_steps);

  runtime::detail::Tables tables_;
  std::vector<std::shared_ptr<const void>> arrays_;
};

// As messages give them. In text, the alias of a pattern is a description, and needs no quotes.
[[nodiscard]] std::vector<std::string> symbol_names(const Grammar& grammar, const Lexicon* lexicon);

// A field of the tables as 32-bit numbers, in which a larger one is the largest.
template <class Number>
[[nodiscard]] std::vector<std::uint32_t> as_words(Number number) {
  return {static_cast<std::uint32_t>(std::min<std::uint64_t>(number, UINT32_MAX))};
}

template <class Item>
[[nodiscard]] std::vector<std::uint32_t> as_words(runtime::detail::Array<Item> items) {
  if constexpr (std::is_integral_v<Item>) {
    return {items.begin(), items.end()};
  } else {
    std::vector<std::uint32_t> words(items.size * sizeof(Item) / sizeof(std::uint32_t));
    if (!words.empty()) std::memcpy(words.data(), items.begin(), items.size * sizeof(Item));
    return words;
  }
}

}  // namespace takin::tables
