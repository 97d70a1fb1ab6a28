// All actions in one switch, in the order of the file, for code that can tell where they stand.
//
// Usually an action is written into its rule's reduction, wherever the back end puts that. But
// after `goto` into another action, the parser must still finish the first rule, and a #define in
// one action must reach exactly the later ones. So such a grammar's reductions call the switch as a
// subroutine (action_switch.c), which costs two jumps.
#pragma once

#include "backend/bison/shared/job.h"

namespace takin::backend {

class ActionSwitch {
public:
  [[nodiscard]] static bool is_needed(const Job& job);

  // The statements that run the rule's action, and go on after it.
  [[nodiscard]] std::string call(RuleId rule);

  // Once all calls are written.
  void fill(const Job& job, Holes& holes) const;

private:
  std::size_t call_count_ = 0;
};

}  // namespace takin::backend
