// A parser in the race on real text.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

struct Contestant {
  std::string name;
  // Both return something false for a text that they reject. The first may reuse its last result's
  // memory, and the second gives one to keep.
  std::function<bool(const std::string& text)> parse;
  std::function<std::shared_ptr<void>(const std::string& text)> keep;
};

// From header.cpp, which is compiled for one language at a time.
Contestant takin_trees();
// From header_uses.cpp.
std::vector<Contestant> takin_uses();
// From rivals.cpp.
std::vector<Contestant> rivals_for(const std::string& language);
