// A grammar that stands in for another: each of its parses gives a parse of the original.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "grammar/grammar.h"

namespace takin::covers {

// The original's `rule` is reduced after this many symbols of a right side. The markers of a parse
// tree, from left to right, are the original's reductions in order.
struct Marker {
  std::size_t position;
  RuleId rule;
};

struct Cover {
  Grammar grammar;
  IdVector<RuleId, std::vector<Marker>> markers;
};

// The grammar has no such form. The message says why.
class Impossible : public std::runtime_error {
public:
  explicit Impossible(const std::string& reason, std::vector<RuleId> to_blame = {},
                      std::string advice = {})
      : std::runtime_error(reason), rules(std::move(to_blame)), help(std::move(advice)) {}

  std::vector<RuleId> rules;
  std::string help;
};

class NotExtendedPlr : public Impossible {
public:
  NotExtendedPlr(std::size_t k, const std::string& why, std::vector<RuleId> to_blame,
                 std::string advice)
      : Impossible("it is not extended PLR(" + std::to_string(k) + "): " + why, std::move(to_blame),
                   std::move(advice)),
        reason(why) {}

  std::string reason;  // The message without the name of the class.
};

// The reason is a conflict, which %expect does not remove.
class Conflicting : public Impossible {
public:
  using Impossible::Impossible;
};

}  // namespace takin::covers
