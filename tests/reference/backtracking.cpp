#include "reference/backtracking.h"

#include <array>

namespace takin::reference {

BacktrackingPattern::BacktrackingPattern(Random& random, bool looks_ahead)
    : random_(random), looks_ahead_(looks_ahead) {
  Piece whole = add_solid(1 + static_cast<int>(random.below(3)), 0);
  text_ = std::move(whole.text);
  first_ = whole.first;
}

std::size_t BacktrackingPattern::add(Step step) {
  steps_.push_back(std::move(step));
  return steps_.size() - 1;
}

BacktrackingPattern::Piece BacktrackingPattern::add_letter(std::size_t next) {
  static constexpr std::array sets{"a",   "b",   "c",    "ab",     "bc",
                                   "abc", "abc", "aAbB", "abcABC", "ab "};
  const std::string letters = random_.pick(sets);
  can_match_space_ = can_match_space_ || letters.back() == ' ';
  return {'[' + letters + ']', add({Step::Kind::read, 0, next, letters})};
}

// One that cannot be empty. Pieces are made from right to left.
BacktrackingPattern::Piece BacktrackingPattern::add_solid(int depth, std::size_t next) {
  if (depth == 0) return add_letter(next);
  const std::size_t sort = random_.below(5);
  if (sort == 0) {
    const Piece one = add_solid(depth - 1, next);
    const Piece other = add_solid(depth - 1, next);
    return {'(' + one.text + '|' + other.text + ')',
            add({Step::Kind::longer_of, one.first, other.first})};
  }
  if (sort == 1) {
    const bool is_lazy = looks_ahead_ && random_.one_in(2);
    const std::size_t again = add({is_lazy ? Step::Kind::first_of : Step::Kind::longer_of, next});
    const Piece round = add_solid(depth - 1, again);
    steps_[again].next = round.first;
    return {'(' + round.text + (is_lazy ? ")+?" : ")+"), round.first};
  }
  const Piece right = sort == 2 ? add_solid(depth - 1, next) : add_any(depth - 1, next);
  const Piece left =
      sort == 2 ? add_any(depth - 1, right.first) : add_solid(depth - 1, right.first);
  return {left.text + right.text, left.first};
}

BacktrackingPattern::Piece BacktrackingPattern::add_any(int depth, std::size_t next) {
  if (looks_ahead_ && random_.one_in(3)) {
    const bool is_negated = random_.one_in(2);
    const Piece inside = add_solid(depth + (random_.one_in(3) ? 1 : 0), 0);
    return {(is_negated ? "(?!" : "(?=") + inside.text + ')',
            add({is_negated ? Step::Kind::unless_matches : Step::Kind::if_matches, inside.first,
                 next})};
  }
  const bool is_lazy = looks_ahead_ && random_.one_in(2);
  const bool loops = !random_.one_in(3);
  const std::size_t choice = add({is_lazy ? Step::Kind::first_of : Step::Kind::longer_of, next});
  const Piece round = add_solid(depth, loops ? choice : next);
  steps_[choice].next = round.first;
  return {'(' + round.text + (loops ? ")*" : ")?") + (is_lazy ? "?" : ""), choice};
}

// -1 if there is no match.
int BacktrackingPattern::longest(std::size_t step, std::string_view text, std::size_t at,
                                 Results& results) const {
  if (const auto known = results.find({step, at}); known != results.end()) return known->second;
  const Step& own = steps_[step];
  const auto from = [&](std::size_t other) { return longest(other, text, at, results); };
  int end = -1;
  switch (own.kind) {
    case Step::Kind::match: end = static_cast<int>(at); break;
    case Step::Kind::read:
      if (at < text.size() && own.letters.find(text[at]) != std::string::npos)
        end = longest(own.next, text, at + 1, results);
      break;
    case Step::Kind::longer_of: end = std::max(from(own.one), from(own.next)); break;
    case Step::Kind::first_of: end = from(own.one) >= 0 ? from(own.one) : from(own.next); break;
    case Step::Kind::if_matches: end = from(own.one) >= 0 ? from(own.next) : -1; break;
    case Step::Kind::unless_matches: end = from(own.one) < 0 ? from(own.next) : -1; break;
  }
  return results[{step, at}] = end;
}

std::vector<std::size_t> BacktrackingPattern::ends_in(std::string_view text) const {
  Results results;
  std::vector<std::size_t> ends(text.size());
  for (std::size_t at = text.size(); at-- > 0;)
    ends[at] = static_cast<std::size_t>(std::max(longest(first_, text, at, results), 0));
  return ends;
}

}  // namespace takin::reference
