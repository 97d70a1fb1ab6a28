// What a program does with a tree, or without one.
#include "contestant.h"
#include "subject.hpp"

std::vector<Contestant> takin_uses() {
  static volatile std::size_t checksum = 0;
  const auto walk_all = [last = std::make_shared<subject::Result>()](const std::string& text) {
    *last = subject::parse_in_place(text, std::move(last->tree));
    std::size_t sum = 0;
    const auto enter = [&](subject::Node node) {
      sum += node.is_token() ? node.text().size() : static_cast<std::size_t>(node.kind());
      return true;
    };
    walk(last->tree.root(), enter, [](subject::Node) {});
    checksum = sum;
    return static_cast<bool>(*last);
  };
  const auto events = [](const std::string& text) {
    std::size_t sum = 0;
    const auto errors = subject::parse_events(
        text, [&](subject::Kind, subject::Span, std::string_view word) { sum += word.size(); },
        [&](subject::Kind kind, unsigned, unsigned) { sum += static_cast<std::size_t>(kind); });
    checksum = sum;
    return errors.empty();
  };
  const auto interpreted = [](const std::string& text) {
    return subject::detail::find_errors(subject::detail::data::tables, text).empty();
  };
  return {{"takin, and a walk of every node", walk_all, {}},
          {"takin's events", events, {}},
          {"The code of `takin parse --format none`", interpreted, {}}};
}
