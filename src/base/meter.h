// A budget for a construction that has no partial answer, and so ends in an error when it is spent.
#pragma once

#include <string>
#include <utility>

#include "base/budget.h"
#include "base/diagnostic.h"

namespace takin {

class Meter {
public:
  // `work` names the construction: "the LL(2) cover".
  Meter(Budget budget, std::string work) : budget_(budget), work_(std::move(work)) {}

  // Throws LimitExceeded.
  void spend(std::size_t steps) {
    budget_.spend(steps);
    if (budget_.is_spent()) {
      throw LimitExceeded(work_ +
                          " outgrows its budget; each step of --effort allows ten times more");
    }
  }

private:
  Budget budget_;
  std::string work_;
};

}  // namespace takin
