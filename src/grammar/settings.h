// Options that a grammar file or the command line sets.
//
// A %define variable goes by its name ("api.prefix"). Any other directive that only sets an option
// goes by its current spelling ("%header"), whichever spelling or flag set it.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "base/source.h"

namespace takin {

struct Setting {
  enum class Quoting : std::uint8_t { keyword, string, braces };

  std::string value;
  Quoting quoting = Quoting::keyword;
  Span span = {};
  bool forced = false;  // Set by a flag that overrides the file.
};

class Settings {
public:
  using Map = std::map<std::string, Setting, std::less<>>;

  void set(std::string name, Setting setting) { map_[std::move(name)] = std::move(setting); }

  [[nodiscard]] const Setting* find(std::string_view name) const {
    const auto found = map_.find(name);
    return found == map_.end() ? nullptr : &found->second;
  }
  [[nodiscard]] bool has(std::string_view name) const { return find(name) != nullptr; }
  [[nodiscard]] std::string value_or(std::string_view name, std::string_view fallback) const {
    const Setting* setting = find(name);
    return std::string(setting == nullptr ? fallback : setting->value);
  }
  // A Boolean variable is on when it is set to anything but "false".
  [[nodiscard]] bool is_on(std::string_view name) const {
    return value_or(name, "false") != "false";
  }
  [[nodiscard]] const Map& all() const { return map_; }

private:
  Map map_;
};

// The most reductions that an unrestricted parser makes between two tokens.
[[nodiscard]] inline std::uint64_t step_limit(const Settings& settings) {
  return std::stoull(settings.value_or("parse.max-steps", "20000000"));
}

}  // namespace takin
