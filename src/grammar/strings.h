// Short strings of tokens, the lookaheads of k-token methods, as ids.
#pragma once

#include <deque>
#include <vector>

#include "base/hash.h"
#include "grammar/grammar.h"

namespace takin {

enum class StringId : std::uint32_t {};
using StringSet = std::vector<StringId>;  // Sorted.

constexpr StringId empty_string{0};

// Past this, the lengths of a string's prefixes no longer fit the bits of a word.
constexpr std::size_t most_lookahead = 16;

[[nodiscard]] inline bool contains(const StringSet& set, StringId string) {
  return std::ranges::binary_search(set, string);
}

// A trie.
class Strings {
public:
  // The reference stays valid.
  const Sentence& operator[](StringId string) const { return nodes_[raw(string)].tokens; }

  StringId append(StringId string, SymbolId token);
  StringId repeat(SymbolId token, std::size_t count);
  // The first k tokens of `head` and then `tail`.
  StringId join(StringId head, StringId tail, std::size_t k);
  [[nodiscard]] StringId without_last(StringId string) const { return nodes_[raw(string)].parent; }
  [[nodiscard]] StringId suffix(StringId string, std::size_t from) const;

private:
  struct Node {
    Sentence tokens;
    StringId parent = empty_string;
    StringId without_first = empty_string;
  };

  std::deque<Node> nodes_{1};
  PairMap<StringId> children_;
};

}  // namespace takin
