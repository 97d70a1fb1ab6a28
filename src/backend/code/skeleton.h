// Filling the holes of a skeleton. The skeletons are the files in emit/skeletons/, in a subset of
// Mustache: {{hole}}, {{#section}}, {{^unless}} and {{>file}}. Debian's Mustache library took
// longer over them than all the rest of takin takes over a small grammar.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace takin::backend {

// Text goes into the output as it is, and is never read as Mustache.
class Holes {
public:
  using Value = std::variant<std::string, bool, std::vector<Holes>>;

  Holes& set(std::string name, std::string text) { return put(std::move(name), std::move(text)); }
  Holes& number(std::string name, std::size_t value) {
    return set(std::move(name), std::to_string(value));
  }
  Holes& flag(std::string name, bool on) { return put(std::move(name), on); }
  Holes& list(std::string name, std::vector<Holes> items) {
    return put(std::move(name), std::move(items));
  }

  // Null if it is not set.
  [[nodiscard]] const Value* find(std::string_view name) const {
    const auto found = values_.find(name);
    return found == values_.end() ? nullptr : &found->second;
  }

private:
  Holes& put(std::string name, Value value) {
    values_.insert_or_assign(std::move(name), std::move(value));
    return *this;
  }
  std::map<std::string, Value, std::less<>> values_;
};

// Returns the text in pieces, which point into the skeletons and `holes`. Names leave out the
// .mustache.
[[nodiscard]] std::vector<std::string_view> fill_skeleton(std::string_view name,
                                                          const Holes& holes);

}  // namespace takin::backend
