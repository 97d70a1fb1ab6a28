// Holds a grammar's fast path to the runtime. Each text is parsed twice: against the start of
// readable memory, and against its end.
#include <sys/mman.h>
#include <unistd.h>

#include <fstream>
#include <iostream>

#include "runtime/fast_path.h"

namespace takin::runtime::detail {

class FencedMemory {
public:
  FencedMemory() {
    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    void* const all = mmap(nullptr, size + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    first_ = static_cast<char*>(all) + page;
    if (all == MAP_FAILED || mprotect(first_, size, PROT_READ | PROT_WRITE) != 0) std::abort();
  }

  std::string_view place(const std::string& text, bool at_end) const {
    char* const begin = at_end ? first_ + size - text.size() : first_;
    return {begin, text.copy(begin, size)};
  }

private:
  static constexpr std::size_t size = 1 << 22;
  char* first_;
};

using Digest = std::vector<std::uint32_t>;

inline Digest digest_of(const Tree& tree) {
  Digest digest;
  const auto enter = [&](Node node) {
    digest.insert(digest.end(), {static_cast<std::uint32_t>(node.kind()), node.rule(), node.index(),
                                 static_cast<std::uint32_t>(node.label()), node.span().begin,
                                 node.span().end});
    return true;
  };
  walk(tree.root(), enter, [](Node) {});
  return digest;
}

struct EventDigest {
  void operator()(Kind kind, Span span, std::string_view /*text*/) {
    digest.insert(digest.end(), {static_cast<std::uint32_t>(kind), span.begin, span.end});
  }
  void operator()(Kind kind, std::uint32_t rule, std::uint32_t children) {
    digest.insert(digest.end(), {static_cast<std::uint32_t>(kind), rule, children});
  }

  Digest digest;
};

using BuildTree = bool (*)(const Tables&, Storage&);
using GiveEvents = std::vector<Diagnostic> (*)(const Tables&, std::string_view, EventDigest&,
                                               EventDigest&);

// '-' for a text with errors, '+' if the fast path has the runtime's results, '?' if it gives up on
// a valid text, and '!' if it is wrong.
inline char verdict(const Tables& tables, std::string_view text, BuildTree build, GiveEvents give) {
  std::unique_ptr<Storage> slow = prepare(tables, text, TextUse::borrow);
  std::unique_ptr<Storage> fast = prepare(tables, text, TextUse::borrow);
  TreeBuilder builder(*slow, first_offset(slow->text));
  const Ending ending = parse_without_repairs(tables, slow->text, builder);
  const bool is_taken = build(tables, *fast);
  if (ending.outcome != Outcome::accepted || !ending.ambiguities.empty())
    return is_taken ? '!' : '-';
  EventDigest slow_events;
  EventDigest fast_events;
  parse_events<NoCode>(tables, text, slow_events, slow_events);
  if (!give(tables, text, fast_events, fast_events).empty() ||
      fast_events.digest != slow_events.digest) {
    return '!';
  }
  if (!is_taken) return '?';
  return digest_of(Tree(std::move(fast))) == digest_of(Tree(std::move(slow))) ? '+' : '!';
}

// The file has each text after its length and a space. Prints a line, with a verdict for each text
// and start symbol.
inline void check_file(const Tables& tables, const char* name, BuildTree build, GiveEvents give) {
  static const FencedMemory memory;
  std::ifstream in(name, std::ios::binary);
  for (std::size_t size = 0; in >> size;) {
    std::string text(size, ' ');
    in.ignore().read(text.data(), static_cast<std::streamsize>(size));
    for (std::size_t start = 0; start < tables.starts.size; ++start) {
      const char first = verdict(tables.starting_from(start), memory.place(text, false), build, give);
      const char last = verdict(tables.starting_from(start), memory.place(text, true), build, give);
      std::cout << (first == last ? first : '!');
    }
  }
  std::cout << std::endl;
}

template <class Code>
void check(const char* name) {
  if constexpr (std::is_same_v<Code, NoCode>) {
    std::cout << "none" << std::endl;
  } else {
    check_file(Code::tables, name, build_tree_quickly<Code>,
               parse_events<Code, EventDigest, EventDigest>);
  }
}

}  // namespace takin::runtime::detail
