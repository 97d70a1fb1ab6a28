// Runs takin as a user would, in a folder of its own.
#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "kit/process.h"

namespace takin::commands {

using Json = nlohmann::json;
using kit::operator+;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

class CommandTest : public testing::Test, public kit::Scratch {
protected:
  [[nodiscard]] kit::Result takin(const kit::Command& arguments,
                                  std::string_view input = {}) const {
    return run(kit::Command{kit::takin_path()} + arguments, input);
  }
  [[nodiscard]] Json check(const std::string& grammar, const kit::Command& flags = {}) const {
    return Json::parse(takin(kit::Command{"check", "--json", grammar} + flags).out);
  }
};

}  // namespace takin::commands
