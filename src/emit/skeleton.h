// Filling the holes of a skeleton. The skeletons are the Mustache files in emit/skeletons/.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace takin::emit {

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

  [[nodiscard]] const std::map<std::string, Value>& values() const { return values_; }

private:
  Holes& put(std::string name, Value value) {
    values_.insert_or_assign(std::move(name), std::move(value));
    return *this;
  }
  std::map<std::string, Value> values_;
};

// A skeleton includes another as {{>name}}. Names leave out the .mustache.
[[nodiscard]] std::string fill_skeleton(std::string_view name, const Holes& holes);

}  // namespace takin::emit
