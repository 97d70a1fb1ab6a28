// The arrays that run/runtime/ parses text by: for `takin parse`, and for generated headers.
#pragma once

#include "grammar/specification.h"
#include "runtime/tables.h"
#include "tables/plan.h"

namespace takin::parsing {

struct TextTables {
  using Tables = runtime::detail::Tables;
  using Deciders = runtime::detail::DeciderTables;
  using Numbers = std::vector<std::uint32_t>;
  struct Sparse {
    std::vector<runtime::detail::Sparse::Slot> slots;
    Numbers bases;
  };

  // Only the lexer's part and the names, which are enough to read tokens.
  explicit TextTables(const Specification& specification);
  // The grammar must be context-free. Throws LimitExceeded.
  TextTables(const Specification& specification, const tables::ParserPlan& plan);
  TextTables(const TextTables&) = delete;
  TextTables& operator=(const TextTables&) = delete;

  // It points into these arrays, and into the specification.
  [[nodiscard]] Tables view() const;

  const Grammar& grammar;
  const LexerTables& lexer;
  std::vector<std::uint16_t> nearest;
  std::vector<runtime::detail::LexerTables::Pattern> patterns;
  std::vector<std::string> names;
  std::vector<std::string> labels{""};

  Sparse moves;
  std::vector<Tables::State> states;
  std::vector<Tables::Rule> rules;
  Numbers numbers;
  Numbers partners;

  Sparse decider_edges;
  std::vector<Deciders::State> decider_states;
  std::vector<Deciders::Decision> decisions;
  Numbers options;
  Numbers openers;

private:
  void add_moves(const tables::ParserPlan& plan);
  void add_rules(const Semantics& semantics);
  void add_deciders(const tables::Deciders& deciders);

  std::vector<const char*> name_pointers_;
};

}  // namespace takin::parsing
