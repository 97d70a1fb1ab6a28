// Random sentences that a grammar's parser accepts.
#pragma once

#include <variant>

#include "analysis/unrestricted/derivations.h"
#include "library/planning.h"
#include "tables/runtime_tables.h"
#include "tools/sampling/sampler.h"

namespace takin::library {

// It refers to its file.
class SentenceSampler {
public:
  SentenceSampler(const GrammarFile& file, std::uint64_t seed,
                  const analysis::SearchOptions& search);

  // At most `size` tokens longer than the shortest.
  [[nodiscard]] Sentence next(std::size_t size);

private:
  std::optional<tables::RuntimeTables> parser_;  // Unless the parser does not define the language.
  std::variant<Sampler, unrestricted::Sampler> sampler_;
  Random sizes_;
};

}  // namespace takin::library
