// The statements that depend on what kind of thing a value is. The interface supplies them.
#pragma once

#include "backend/bison/shared/reductions.h"

namespace takin::backend {

class Values {
public:
  virtual ~Values() = default;

  // Whether an action with nothing in it differs from no action.
  [[nodiscard]] virtual bool runs_blank_actions() const = 0;
  // Whether a context-free rule without an action still has to do something to its values.
  [[nodiscard]] virtual bool has_work(const Job& job, RuleId rule) const = 0;

  // The steps of a reduction, in order. If the first returns true, it has done everything.
  virtual bool write_shortcut(Reduction& reduction) const = 0;
  // Gives the symbol at `index` of the left side the value that it has when the action starts.
  virtual void prepare(Reduction& reduction, std::size_t index) const = 0;
  // Gives an empty slot the value of an absent symbol.
  virtual void prepare_absent(Reduction& reduction, SlotId slot, const std::string& type) const = 0;
  virtual void write_default_action(Reduction& reduction) const = 0;
  // Lets go of the right side, and puts $$ in the slot of its first symbol.
  virtual void finish(Reduction& reduction) const = 0;

  // Pushes the lookahead, which is known to be this token.
  [[nodiscard]] virtual std::string shift(const Job& job, SymbolId token) const = 0;

  // For the built-in lexer: a statement, or none, that readies the value of a token's pattern,
  [[nodiscard]] virtual std::string prepare_token(const Job& job, const Pattern& pattern) const = 0;
  // and the lines around its `action`, which may return another token.
  [[nodiscard]] virtual std::string wrap_token_action(const Job& job, const Pattern& pattern,
                                                      std::string action) const = 0;
};

}  // namespace takin::backend
