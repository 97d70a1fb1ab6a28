// The whole analysis of a context-free grammar: each conflict settled, grouped by its cause, and
// given the fixes that have been tried on it.
#pragma once

#include "library/grammar_file.h"
#include "render/findings/findings.h"

namespace takin::library {

// It refers to its file.
struct Examination {
  Examination(const GrammarFile& of_file, const analysis::SearchOptions& search);

  [[nodiscard]] fixes::Subject subject() const {
    return {file.source, file.notation, file.overrides, file.specification};
  }
  [[nodiscard]] render::Checked checked() const {
    return {file.source, file.specification, findings, problems, effort};
  }

  const GrammarFile& file;
  Effort effort;
  analysis::Findings findings;
  std::vector<fixes::Problem> problems;
};

}  // namespace takin::library
