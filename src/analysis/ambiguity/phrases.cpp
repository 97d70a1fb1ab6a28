#include "analysis/ambiguity/phrases.h"

namespace takin::ambiguity {

Phrases phrases_of(const Grammar& grammar, const Steps& steps) {
  Phrases phrases;
  std::vector<std::size_t> starts;
  std::size_t leaves = 0;
  bool follows_tail = false;
  for (const Step& step : steps) {
    const bool continues_chain =
        std::exchange(follows_tail, !step.is_shift() && grammar[grammar[step.rule].lhs].is_tail);
    if (step.is_shift()) {
      starts.push_back(leaves++);
      continue;
    }
    starts.push_back(leaves);
    starts.resize(starts.size() - grammar[step.rule].rhs.size());
    if (continues_chain) {
      phrases.back().begin = starts.back();
    } else {
      phrases.push_back({step.rule, starts.back(), leaves});
    }
  }
  return phrases;
}

}  // namespace takin::ambiguity
