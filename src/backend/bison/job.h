// What every part of the generator works from.
#pragma once

#include "backend/code/features.h"
#include "backend/code/skeleton.h"
#include "backend/code/user_code.h"

namespace takin::backend {

struct Job {
  const Source& source;
  const Grammar& grammar;
  const Semantics& semantics;
  const Features& features;
  const UserCode& user_code;

  [[nodiscard]] const Settings& settings() const { return semantics.settings; }
  [[nodiscard]] const std::string& type_of(SymbolId symbol) const {
    return semantics.symbols[symbol].type;
  }
  [[nodiscard]] int code_of(SymbolId token) const { return semantics.symbols[token].code; }
};

}  // namespace takin::backend
