// A parse as its phrases, by which two parses can be compared.
#pragma once

#include "analysis/ambiguity/steps.h"

namespace takin::ambiguity {

// A node of a parse tree, by the leaves that it covers.
struct Phrase {
  RuleId rule;
  std::size_t begin;
  std::size_t end;

  bool operator==(const Phrase&) const = default;
  [[nodiscard]] bool covers_same(const Phrase& other) const {
    return begin == other.begin && end == other.end;
  }
};

using Phrases = std::vector<Phrase>;

// Children come before their parents. A chain of tails is one phrase, with the rule that ends it.
[[nodiscard]] Phrases phrases_of(const Grammar& grammar, const Steps& steps);

}  // namespace takin::ambiguity
