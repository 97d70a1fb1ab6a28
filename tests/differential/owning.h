// Whole programs whose values are owned, and which log all that user code can see: actions,
// messages, destructors and traces. A value that is destroyed twice aborts the program, and one
// that is never destroyed is logged.
#pragma once

#include <string>
#include <vector>

#include "base/random.h"
#include "grammar/specification.h"
#include "kit/process.h"

namespace takin::differential {

struct Dialect {
  enum class Language : std::uint8_t { c, cxx_union, cxx_variant, cxx_constructor };

  Language language = Language::c;
  bool is_pure = false;
  bool has_locations = false;
  bool traces = false;
  bool steers = false;  // Some actions use YYERROR and the like, or throw.
  bool jumps = false;   // Into each other, just before they set $$.
  std::string errors = "simple";
  std::string push_pull = "pull";
  std::string declarations = {};

  [[nodiscard]] bool is_c() const { return language == Language::c; }
  [[nodiscard]] bool has_variants() const { return language >= Language::cxx_variant; }
};

// Any of the options that the language has.
[[nodiscard]] Dialect random_dialect(Dialect::Language language, Random& random);

[[nodiscard]] std::string owning_program(const Grammar& grammar, const Dialect& dialect,
                                         Random& random);

// Builds the program with sanitizers, and returns its log for each input. A log has "rN " for each
// action, and ends in "status S, L leaked".
[[nodiscard]] std::vector<std::string> run_owning(const std::string& program,
                                                  const Dialect& dialect,
                                                  const kit::Command& generator,
                                                  std::span<const Sentence> inputs);

}  // namespace takin::differential
