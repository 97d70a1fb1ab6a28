// Generated parsers recover by `error` rules as the runtime does, with symbols pushed back too.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "analysis/unrestricted_findings.h"
#include "differential/recording.h"
#include "kit/grammars.h"
#include "reference/sentences.h"
#include "tables/make_plan.h"

namespace takin::differential::unrestricted_recovery {
namespace {

TEST(UnrestrictedRecovery, IsThatOfTheRuntime) {
  Random random(1);
  std::size_t recovered = 0;
  for (std::size_t built = 0; built < kit::trials(12);) {
    const std::string text =
        "%code {\n#include \"recorder.h\"\n#define yylex next_token\n"
        "static void yyerror(const char *message) { record_error(message, 0); }\n}\n" +
        kit::random_unrestricted_rules(
            random, true,
            [](int rule) {
              return fmt::format(" {{ if (record_reduction({}, 0, 0, 0)) YYABORT; }}", rule);
            }) +
        "%%\nint run_parser(void) { return yyparse(); }\n";
    SCOPED_TRACE(text);
    const Specification specification = kit::read_specification(text);
    const Grammar& grammar = specification.grammar;
    if (!analysis::choose_unrestricted_table(specification, {.divisor = 100})
             .open_conflicts.empty())
      continue;
    const tables::RuntimeTables tables(
        grammar,
        make_plan(grammar, analysis::choose_unrestricted_table(specification, {}).table,
                  tables::DefaultReductions::accepting),
        50);
    std::vector<Sentence> inputs;
    std::vector<std::string> expected;
    for (const Sentence& input : reference::all_strings(grammar, 7)) {
      if (!std::ranges::all_of(input, [&](SymbolId one) { return grammar.is_terminal(one); }))
        continue;
      const kit::Run run = kit::run(tables, input);
      if (run.outcome != kit::Outcome::accepted && run.outcome != kit::Outcome::rejected) continue;
      recovered += run.outcome == kit::Outcome::accepted && !run.errors.empty() ? 1U : 0U;
      inputs.push_back(input);
      expected.push_back(outline(run));
    }
    const auto found = record(text, takin_bison(++built % 2 == 0 ? "direct" : "tables"), {"cc"},
                              as_codes(specification, inputs));
    ASSERT_EQ(found.size(), expected.size());
    for (std::size_t i = 0; i < found.size(); ++i) ASSERT_EQ(outline(found[i]), expected[i]) << i;
  }
  EXPECT_GE(recovered, kit::quota(200));
}

}  // namespace
}  // namespace takin::differential::unrestricted_recovery
