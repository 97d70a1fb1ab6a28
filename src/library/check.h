// The verdict on a grammar, context-free or not, and all that explains it.
#pragma once

#include "analysis/unrestricted_findings.h"
#include "library/examination.h"
#include "render/findings/unrestricted.h"

namespace takin::library {

// It refers to its file.
class Check {
public:
  // `warnings` gets what is amiss other than conflicts.
  Check(const GrammarFile& file, const analysis::SearchOptions& search, Diagnostics& warnings,
        const EarlyReader& reader = {});

  [[nodiscard]] analysis::Verdict verdict() const;
  // Empty unless the verdict is deterministic.
  [[nodiscard]] const std::string& method() const;
  [[nodiscard]] const analysis::ParserTable& parser() const;
  // Whether the grammar itself says what becomes of every conflict that is left.
  [[nodiscard]] bool passes() const;
  [[nodiscard]] bool was_interrupted() const;
  // One for each cause of conflicts.
  [[nodiscard]] std::vector<Diagnostic> explanations() const;

  // Only for a context-free grammar.
  [[nodiscard]] const tables::ParserPlan& plan() const { return plan_.value(); }
  // Checks that plan's tables independently, and returns whether they are right. The text and the
  // JSON then say so too.
  bool validate();

  // If the grammar is context-free and has a lexer, the text and the JSON then tell of them.
  void find_overlaps();

  // Only for an unrestricted grammar.
  [[nodiscard]] render::CheckedUnrestricted unrestricted() const;

  [[nodiscard]] std::string text(const render::Style& style) const;
  [[nodiscard]] std::string json() const;

private:
  // Calls `use` with what the renderers take for this kind of grammar.
  template <class Use>
  decltype(auto) with_checked(Use use) const;

  const GrammarFile& file_;
  std::optional<Examination> context_free_;
  std::optional<analysis::UnrestrictedFindings> unrestricted_;
  std::optional<tables::ParserPlan> plan_;
  std::optional<tables::Validation> validation_;
  std::optional<overlaps::Overlaps> overlaps_;
};

}  // namespace takin::library
