// How large a grammar can be. The readers stop past these, before the grammar fills the memory.
#pragma once

#include <string>
#include <string_view>

#include "base/diagnostic.h"

namespace takin::front {

struct Limit {
  std::size_t most;
  std::string_view unit;

  void check(std::size_t count) const {
    if (count <= most) return;
    throw LimitExceeded("the grammar is too large: the limit is " + std::to_string(most) + ' ' +
                        std::string(unit));
  }
};

constexpr Limit byte_limit{std::size_t{16} << 20, "bytes"};
constexpr Limit word_limit{1'000'000, "words, counting each name, mark and block of code"};
constexpr Limit file_limit{1000, "files"};
constexpr Limit rule_limit{250'000, "rules"};
constexpr Limit token_limit{20'000, "tokens"};

}  // namespace takin::front
