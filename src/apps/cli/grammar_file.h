// The steps that the commands share: reading a grammar, and making its plan.
#pragma once

#include <string>

#include "analysis/table_choice.h"
#include "apps/cli/console.h"
#include "apps/cli/status.h"
#include "front/readers.h"
#include "tables/plan.h"
#include "tools/covers/cover.h"

namespace takin::cli {

struct GrammarFile {
  Source source;
  front::Notation notation;
  Specification specification;

  [[nodiscard]] const Grammar& grammar() const { return specification.grammar; }
  [[nodiscard]] const Settings& settings() const { return specification.semantics.settings; }
};

// The setting that `-D NAME[=VALUE]` gives.
[[nodiscard]] Definition parse_definition(std::string_view argument, bool forced);

// Prints the file's diagnostics, and throws Trouble if any is an error. Without a `notation`, it
// is guessed.
[[nodiscard]] GrammarFile load_grammar(const std::string& path, const front::Overrides& overrides,
                                       const Console& console,
                                       std::optional<front::Notation> notation = {});

// Prints them, and throws Trouble if any is an error.
void print_or_stop(const Diagnostics& diagnostics, const Source& source, const Console& console);

// Shows progress while it searches.
[[nodiscard]] analysis::ParserTable choose_table(const GrammarFile& file, int effort);

// With no deciders: LALR(1), unless lr.type names another construction.
[[nodiscard]] analysis::ParserTable bisons_table(const GrammarFile& file);

// Reports the open conflicts as an error.
Status refuse_conflicts(const GrammarFile& file, const analysis::ParserTable& parser,
                        const Console& console);

// Reports why there is no cover, after `heading`, at the rules to blame.
Status refuse_cover(const GrammarFile& file, std::string_view heading,
                    const covers::Impossible& reason, const Console& console);

// Throws Trouble, and names `feature` as the cause, if the grammar has an unrestricted rule.
void require_context_free(const GrammarFile& file, std::string_view feature,
                          const Console& console);

// Also warns of the precedence that settled nothing and of the rules that conflicts made useless.
[[nodiscard]] tables::ParserPlan plan_parser(const GrammarFile& file,
                                             const analysis::ParserTable& parser,
                                             Diagnostics& diagnostics);

}  // namespace takin::cli
