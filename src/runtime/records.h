// How a tree is stored: as one array of 12-byte records, in which the children of a node lie side
// by side, somewhere before their parent.
//
// A chain of unit rules takes no records. In `exp(term(factor(NAME)))`, the record of NAME says
// that it stands as an `exp`, and the tables know the one chain between the two. Nor are parents,
// the spans of inner nodes or lines stored; tree_index.h works them out for whoever asks.
#pragma once

#include <cstdlib>
#include <new>
#include <stdexcept>

#include "runtime/tables.h"

namespace takin::runtime::detail {

struct Record {
  enum Trait : std::uint8_t {
    last = 1,  // Of its siblings.
    token = 2,
    // A node has no children. A token is missing or long, and `start` is its index among those.
    odd = 4,
  };
  static constexpr int trait_bits = 3;
  static constexpr int symbol_bits = 16;
  static constexpr std::uint32_t longest_token = (1U << (32 - trait_bits - symbol_bits)) - 1;

  std::uint32_t start;  // A token's offset, or the index of a node's first child.
  std::uint32_t bits;   // Above the traits, a node's rule, or a token's symbol and then its length.
  std::uint32_t role;   // The symbol that it stands as in its parent's rule, and then its label.

  static constexpr std::uint32_t role_of(std::uint32_t symbol, std::uint32_t label) {
    return symbol | label << symbol_bits;
  }

  [[nodiscard]] bool is(Trait trait) const { return (bits & trait) != 0; }
  [[nodiscard]] bool has_children() const { return (bits & (token | odd)) == 0; }
  [[nodiscard]] std::uint32_t rule() const { return bits >> trait_bits; }
  [[nodiscard]] std::uint32_t symbol() const { return bits >> trait_bits & 0xffffU; }
  [[nodiscard]] std::uint32_t length() const { return bits >> (trait_bits + symbol_bits); }
  [[nodiscard]] std::uint32_t stands_as() const { return role & 0xffffU; }
  [[nodiscard]] std::uint32_t label() const { return role >> symbol_bits; }
};

template <class Error, class... Reason>
[[noreturn]] void run_out([[maybe_unused]] Reason... reason) {
#ifdef __cpp_exceptions
  throw Error(reason...);
#else
  std::abort();
#endif
}

// Memory for plain items. Unlike a vector's, it is not cleared, and realloc can grow a large one
// without a copy. So the part that is never used costs no page.
template <class T>
class Buffer {
public:
  Buffer() = default;
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { std::free(items_); }

  void reserve(std::size_t count) {
    if (count <= capacity_) return;
    count = std::max(count, capacity_ + capacity_ / 2);
    void* const moved =
        count > SIZE_MAX / 2 / sizeof(T) ? nullptr : std::realloc(items_, count * sizeof(T));
    if (moved == nullptr) run_out<std::bad_alloc>();
    items_ = static_cast<T*>(moved);
    capacity_ = count;
  }

  [[nodiscard]] T* data() const { return items_; }

private:
  T* items_ = nullptr;
  std::size_t capacity_ = 0;
};

struct Records {
  struct OddToken {
    Span span;
    bool is_missing;
  };

  // A symbol that an unrestricted rule has pushed back. Its record has its index here as `start`.
  struct Pushed {
    std::uint32_t joint;  // The `start` of the rule's record, which no other such record has.
    std::uint32_t place;  // In the left side, whose first symbol has place 0.
  };

  Buffer<Record> buffer;
  std::uint32_t size = 0;  // The last is the root.
  std::vector<OddToken> odd_tokens;
  std::vector<Pushed> pushed;
  std::uint32_t origin = 0;  // Where a tree without tokens stands.

  const Record& operator[](std::uint32_t index) const { return buffer.data()[index]; }

  [[nodiscard]] Span span_of_token(const Record& token) const {
    return token.is(Record::odd) ? odd_tokens[token.start].span
                                 : Span{token.start, token.start + token.length()};
  }

  // Calls `visit` with the index of each child.
  template <class Visit>
  void for_each_child(std::uint32_t parent, Visit visit) const {
    if (!(*this)[parent].has_children()) return;
    std::uint32_t child = (*this)[parent].start;
    do {
      visit(child);
    } while (!(*this)[child++].is(Record::last));
  }
};

}  // namespace takin::runtime::detail
