// Parsers that print everything that user code can observe, so that two can be compared.
#pragma once

#include <string>
#include <vector>

#include "base/random.h"
#include "grammar/specification.h"
#include "kit/process.h"
#include "kit/runs.h"

namespace takin::differential {

// What actions do that depends on how the parser is written. Each needs its own precautions, so a
// grammar has one.
enum class Habit : std::uint8_t {
  none,
  jumps,           // Into each other.
  macros,          // They redefine one.
  counters,        // __COUNTER__, and static variables.
  states,          // They read yystate, and jump to yyerrlab.
  stacks,          // Their heights and sizes.
  stacked_states,  // The states in the stack.
};

struct RecordingOptions {
  std::string declarations = {};
  bool has_locations = false;
  bool is_pure = false;
  // Some unit rules have no action, and some actions steer the parser with yyerrok and the like.
  bool is_varied = false;
  Habit habit = Habit::none;
};

// The label `endN` of some rule N that has an action whatever the options.
[[nodiscard]] std::string some_label(const Grammar& grammar, RuleId from, Random& random);

// A .y file with the same rules.
[[nodiscard]] std::string recording_grammar(const Specification& specification,
                                            const RecordingOptions& options, Random& random);

// Nothing unless the grammar needs deciders, and they are soon found.
[[nodiscard]] std::optional<tables::ParserPlan> quickly_decided_plan(
    const Specification& specification);

// Half are sentences and half are damaged. None makes `plan` loop.
[[nodiscard]] std::vector<Sentence> test_inputs(const Grammar& grammar,
                                                const tables::ParserPlan& plan, std::size_t count,
                                                Random& random, std::size_t longest = 40);

[[nodiscard]] std::string as_codes(const Specification& specification,
                                   std::span<const Sentence> inputs);

// Generates and compiles the parser, and returns its record for each line of `codes`.
[[nodiscard]] std::vector<std::string> record(const std::string& grammar,
                                              const kit::Command& generator,
                                              const kit::Command& compiler,
                                              const std::string& codes);

// A record without its brackets, as the runtime's run would have it.
[[nodiscard]] std::string outline(const std::string& record);
[[nodiscard]] std::string outline(const kit::Run& run);

// `takin bison` with a back end forced.
[[nodiscard]] kit::Command takin_bison(const std::string& back_end);

}  // namespace takin::differential
