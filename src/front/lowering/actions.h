// The `$` and `@` references in user code: finding them, resolving their names and types, and
// warning of values that are dropped.
#pragma once

#include <optional>
#include <vector>

#include "front/lowering/draft.h"

namespace takin::front {

struct RuleActions {
  std::vector<std::optional<ActionCode>> midrule;  // One for each symbol of the right side.
  std::optional<ActionCode> final;
  std::vector<bool> is_named;  // For the left side and then each symbol: a reference uses its name.
};

// Also renames a mid-rule action's symbol from $@N to @N if it carries a value, as Bison does.
[[nodiscard]] RuleActions resolve_actions(const DraftRule& rule, Draft& draft,
                                          Diagnostics& diagnostics);

// For %destructor, %printer and %initial-action, which know only $$ and @$.
[[nodiscard]] ActionCode resolve_symbol_code(const Code& code, const std::string& type,
                                             Diagnostics& diagnostics);

// The %destructor or %printer of a symbol: its own, that of its tag, or a default. Null if none.
[[nodiscard]] const Code* code_for(const SymbolEntry& symbol,
                                   const std::optional<Declared<Code>>& own,
                                   const CodeByTag& by_tag);

}  // namespace takin::front
