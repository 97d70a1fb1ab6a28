// What every part of the generator works from.
#pragma once

#include "backend/code/features.h"
#include "backend/code/skeleton.h"
#include "backend/code/user_code.h"

namespace takin::backend {

class ActionSwitch;
class Values;

// What the interface tells the code that writes the engine.
struct Dialect {
  const Values& values;
  std::string_view token_scope;  // Comes before the name of a token.
  bool has_exceptions;           // The parser must then know which action is running.
};

struct Job {
  const Source& source;
  const Grammar& grammar;
  const Semantics& semantics;
  const Features& features;
  const UserCode& user_code;
  Dialect dialect;
  ActionSwitch& action_switch;

  [[nodiscard]] const Settings& settings() const { return semantics.settings; }
  [[nodiscard]] const std::string& type_of(SymbolId symbol) const {
    return semantics.symbols[symbol].type;
  }
  [[nodiscard]] bool has_destructor(SymbolId symbol) const {
    return semantics.symbols[symbol].destructor.has_value();
  }
  [[nodiscard]] Expansion::Round round_of(RuleId rule) const {
    return semantics.rules[rule].expansion.round;
  }
  [[nodiscard]] int code_of(SymbolId token) const { return semantics.symbols[token].code; }
};

}  // namespace takin::backend
