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
  enum class Kind : std::uint8_t { empty, letters, sequence, choice, star, plus, optional };

  Kind kind = Kind::empty;
  TermId left = none<TermId>;
  TermId right = none<TermId>;
  std::vector<Letter> letters = {};  // Sorted. Any one of them matches.
};

// A tree in which each term comes after its operands, and the last is the whole.
using Regex = IdVector<TermId, Term>;

// `show_letters` must give something that a postfix operator can follow.
[[nodiscard]] std::string show(
    const Regex& regex, const std::function<std::string(std::span<const Letter>)>& show_letters);

}  // namespace takin::regular
