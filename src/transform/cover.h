// A grammar that stands in for another: each of its parses gives a parse of the original.
#pragma once

#include <stdexcept>

#include "grammar/grammar.h"

namespace takin::transform {

struct Cover {
  Grammar grammar;
  // The original's rule that is reduced where each rule is, if any.
  IdVector<RuleId, RuleId> origins;
};

// The grammar has no such form. The message says why.
class Impossible : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

}  // namespace takin::transform
