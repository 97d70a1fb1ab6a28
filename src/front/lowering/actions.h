// The `$` and `@` references in user code: finding them, resolving their names and types, and
// warning of values that are dropped.
#pragma once

#include <optional>
#include <vector>

#include "front/lowering/draft.h"

namespace takin::front {

// Also renames a mid-rule action's symbol from $@N to @N if it carries a value, as Bison does.
[[nodiscard]] RuleActions resolve_actions(const DraftRule& rule, Draft& draft,
                                          Diagnostics& diagnostics);

// The actions of an alternative that is chained (expansion.h).
struct ChainedActions {
  // The slots in their references are leaves, and have yet to be found on the stack.
  IdVector<LeafId, std::optional<ActionCode>> midrule;
  std::optional<ActionCode> final;
  IdVector<LeafId, SlotId> slot_of;  // None for a symbol whose value nothing needs.
  IdVector<SlotId, Slot> slots;
};

[[nodiscard]] ChainedActions resolve_chained_actions(const DraftRule& rule, Draft& draft,
                                                     Diagnostics& diagnostics);

// All that the references of a mid-rule action can stand for, in order.
[[nodiscard]] std::vector<LeafId> leaves_referred_to(const WrittenRule& rule, LeafId action);

// What some actions refer to, before it is known what that stands for.
struct Mentions {
  std::set<int> numbers;
  std::set<std::string, std::less<>> names;

  void add(const Code& code);
};

// For %destructor, %printer and %initial-action, which know only $$ and @$. The second turns
// locations on.
[[nodiscard]] ActionCode resolve_symbol_code(const Code& code, const std::string& type,
                                             Settings& settings, Diagnostics& diagnostics);

// The %destructor or %printer of a symbol: its own, that of its tag, or a default. Null if none.
[[nodiscard]] const Code* code_for(const SymbolEntry& symbol,
                                   const std::optional<Declared<Code>>& own,
                                   const CodeByTag& by_tag);

}  // namespace takin::front
