// Boolean functions of numbered variables. Equal functions have equal ids.
//
// They are reduced ordered binary decision diagrams, as in Bryant, "Graph-Based Algorithms for
// Boolean Function Manipulation".
#pragma once

#include "base/budget.h"
#include "base/interner.h"

namespace takin::regular {

enum class FormulaId : std::uint32_t {};

constexpr FormulaId never{0};
constexpr FormulaId always{1};

// Once the budget is spent, the results mean nothing.
class Formulas {
public:
  // A formula as a test of its lowest variable.
  struct Branch {
    std::uint32_t variable;
    FormulaId if_true;
    FormulaId if_false;
  };

  explicit Formulas(Budget& budget);

  FormulaId variable(std::uint32_t number) { return make({number, always, never}); }
  FormulaId both(FormulaId one, FormulaId other) { return choose(one, other, never); }
  FormulaId either(FormulaId one, FormulaId other) { return choose(one, always, other); }
  FormulaId negation(FormulaId formula) { return choose(formula, never, always); }
  FormulaId choose(FormulaId test, FormulaId if_true, FormulaId if_false);

  Branch operator[](FormulaId formula) const { return branches_[formula][0]; }
  [[nodiscard]] bool holds_if_all_are_false(FormulaId formula) const;

private:
  enum class ChoiceId : std::uint32_t {};

  FormulaId make(Branch branch);

  Budget& budget_;
  Interner<FormulaId, Branch> branches_;
  IdVector<FormulaId, std::size_t> heights_;
  Interner<ChoiceId, FormulaId> choices_;
  IdVector<ChoiceId, FormulaId> chosen_;
};

}  // namespace takin::regular
