// The time to compile this is that of the header.
#include "contestant.h"
#include "subject.hpp"

Contestant takin_trees() {
  const auto parse = [last = std::make_shared<subject::Result>()](const std::string& text) {
    return static_cast<bool>(*last = subject::parse_in_place(text, std::move(last->tree)));
  };
  const auto keep = [](const std::string& text) -> std::shared_ptr<void> {
    const auto result = std::make_shared<subject::Result>(subject::parse(text));
    return *result ? result : nullptr;
  };
  return {"takin", parse, keep};
}
