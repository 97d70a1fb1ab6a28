// The whole analysis of a context-free grammar: each conflict settled, grouped by its cause, and
// given the fixes that have been tried on it.
#pragma once

#include "library/grammar_file.h"
#include "render/findings/findings.h"

namespace takin::library {

// Takes the findings that a long analysis can explain before it ends.
using EarlyReader = std::function<void(std::span<const Diagnostic>)>;

// It refers to its file.
struct Examination {
  // What `reader` has been given is left out of the explanations afterwards.
  Examination(const GrammarFile& of_file, const analysis::SearchOptions& search,
              const EarlyReader& reader = {});

  [[nodiscard]] fixes::Subject subject() const {
    return {file.source, file.notation, file.overrides, file.specification, findings};
  }
  [[nodiscard]] render::Checked checked() const {
    return {file.source, file.specification, findings, problems, effort, {}, shown};
  }

  const GrammarFile& file;
  Effort effort;
  std::vector<std::size_t> shown;
  analysis::Findings findings;
  std::vector<fixes::Problem> problems;
};

}  // namespace takin::library
