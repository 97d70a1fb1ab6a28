#include "grammar/strings.h"

namespace takin {

StringId Strings::append(StringId string, SymbolId token) {
  const std::uint64_t key = pair_key(raw(string), raw(token));
  if (const auto found = children_.find(key); found != children_.end()) return found->second;
  const StringId rest = string == empty_string ? empty_string : append(suffix(string, 1), token);
  nodes_.push_back({(*this)[string], string, rest});
  nodes_.back().tokens.push_back(token);
  return children_[key] = id_at<StringId>(nodes_.size() - 1);
}

StringId Strings::repeat(SymbolId token, std::size_t count) {
  return count == 0 ? empty_string : append(repeat(token, count - 1), token);
}

StringId Strings::join(StringId head, StringId tail, std::size_t k) {
  if (head == empty_string && (*this)[tail].size() <= k) return tail;
  for (const SymbolId token : (*this)[tail]) {
    if ((*this)[head].size() >= k) break;
    head = append(head, token);
  }
  return head;
}

StringId Strings::suffix(StringId string, std::size_t from) const {
  for (; from > 0; --from) string = nodes_[raw(string)].without_first;
  return string;
}

}  // namespace takin
