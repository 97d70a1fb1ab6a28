// Filling the holes of a skeleton: a file in a subset of Mustache, compiled into takin.
//
//   {{name}}                 A text, or 1 or 0 for a flag.
//   {{#name}} ... {{/name}}  Once if the flag is on, or once for each item of a list.
//   {{^name}} ... {{/name}}  Once if the flag is off, or the list is empty.
//   {{>lr/loop.c}}           Another skeleton.
//   {{>*name}}               The skeleton that a text names.
//
// Unlike in Mustache, a name that has no value is an error, so a misspelt one cannot pass.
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

// Names leave out the .mustache.
[[nodiscard]] std::string_view skeleton_text(std::string_view name);

// Returns the text in pieces, which point into the skeletons and `holes`.
// Throws std::logic_error for a tag that is malformed or does not fit `holes`.
[[nodiscard]] std::vector<std::string_view> fill_skeleton(std::string_view name,
                                                          const Holes& holes);
// The same for a skeleton that is given as text.
[[nodiscard]] std::vector<std::string_view> fill_text(std::string_view text, const Holes& holes);

}  // namespace takin::backend
