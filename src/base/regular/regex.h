// Regular expressions over numbered letters.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "base/ids.h"

namespace takin::regular {

using Letter = std::uint32_t;

enum class TermId : std::uint32_t {};

struct Term {
  enum class Kind : std::uint8_t {
    empty,
    letters,
    sequence,
    choice,
    star,
    plus,
    optional,
    followed_by,  // These two read nothing.
    not_followed_by,
  };

  Kind kind = Kind::empty;
  TermId left = none<TermId>;
  TermId right = none<TermId>;
  std::vector<Letter> letters = {};  // Sorted. Any one of them matches.
  // A lazy repetition takes its operand only where the rest of the regex does not match. It must
  // not stand in a loop whose operand can be empty.
  bool is_lazy = false;
  bool is_in_lookahead = false;
  std::uint16_t groups = 0;  // A bit for each numbered group that it stands in.
};

// A tree in which each term comes after its operands, and the last is the whole.
using Regex = IdVector<TermId, Term>;

// `show_letters` must give something that a postfix operator can follow.
[[nodiscard]] std::string show(
    const Regex& regex, const std::function<std::string(std::span<const Letter>)>& show_letters);

}  // namespace takin::regular
