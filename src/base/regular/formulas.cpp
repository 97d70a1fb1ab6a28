#include "base/regular/formulas.h"

#include <array>

namespace takin::regular {

Formulas::Formulas(Budget& budget) : budget_(budget), heights_(2, 0) {
  for (const FormulaId constant : {never, always}) {
    branches_.intern(std::array{Branch{UINT32_MAX, constant, constant}});
  }
}

FormulaId Formulas::choose(FormulaId test, FormulaId if_true, FormulaId if_false) {
  if (test == always || if_true == if_false) return if_true;
  if (test == never) return if_false;
  if (if_true == always && if_false == never) return test;
  if (budget_.is_spent()) return never;
  const auto [choice, is_new] = choices_.intern(std::array{test, if_true, if_false});
  if (!is_new) return chosen_[choice];
  chosen_.add(never);
  constexpr std::size_t steps_per_choice = 16;
  budget_.spend(steps_per_choice);
  const std::uint32_t lowest =
      std::min({(*this)[test].variable, (*this)[if_true].variable, (*this)[if_false].variable});
  const auto given = [&](FormulaId Branch::*value) {
    const auto part = [&](FormulaId formula) {
      return (*this)[formula].variable == lowest ? (*this)[formula].*value : formula;
    };
    return choose(part(test), part(if_true), part(if_false));
  };
  const FormulaId result = make({lowest, given(&Branch::if_true), given(&Branch::if_false)});
  chosen_[choice] = result;
  return result;
}

bool Formulas::holds_if_all_are_false(FormulaId formula) const {
  while (formula != never && formula != always) formula = (*this)[formula].if_false;
  return formula == always;
}

FormulaId Formulas::make(Branch branch) {
  constexpr std::size_t greatest_height = 1'000;  // Formulas are walked by recursion.
  if (branch.if_true == branch.if_false) return branch.if_true;
  const std::size_t height = std::max(heights_[branch.if_true], heights_[branch.if_false]) + 1;
  if (height > greatest_height) {
    budget_.spend(static_cast<std::size_t>(budget_.left()) + 1);
    return never;
  }
  const auto [formula, is_new] = branches_.intern(std::array{branch});
  if (is_new) heights_.add(height);
  return formula;
}

}  // namespace takin::regular
