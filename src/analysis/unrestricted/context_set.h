// A set of contexts, as the words of a bit set that are not zero. Most sets have a few members, and
// the rest have most of the tokens, so one step of the solver moves up to 64 contexts.
#pragma once

#include <bit>

#include "base/ids.h"

namespace takin::unrestricted {

enum class ContextId : std::uint32_t {};

class ContextSet {
public:
  ContextSet() = default;
  explicit ContextSet(ContextId only)
      : words_{{raw(only) / 64, std::uint64_t{1} << raw(only) % 64}} {}

  [[nodiscard]] bool empty() const { return words_.empty(); }
  [[nodiscard]] std::size_t word_count() const { return words_.size(); }

  // Those of `more` that `known` lacks. Returns how many words it has gained.
  std::size_t insert(const ContextSet& more, const ContextSet& known = {}) {
    const std::size_t before = words_.size();
    for (Word word : more.words_) {
      const auto old = std::ranges::lower_bound(known.words_, word.index, {}, &Word::index);
      if (old != known.words_.end() && old->index == word.index) word.bits &= ~old->bits;
      if (word.bits == 0) continue;
      const auto own = std::ranges::lower_bound(words_, word.index, {}, &Word::index);
      if (own != words_.end() && own->index == word.index) {
        own->bits |= word.bits;
      } else {
        words_.insert(own, word);
      }
    }
    return words_.size() - before;
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (const Word& word : words_) {
      for (std::uint64_t rest = word.bits; rest != 0; rest &= rest - 1)
        visit(ContextId{64 * word.index + static_cast<std::uint32_t>(std::countr_zero(rest))});
    }
  }

private:
  struct Word {
    std::uint32_t index;
    std::uint64_t bits;
  };

  std::vector<Word> words_;  // Sorted.
};

}  // namespace takin::unrestricted
