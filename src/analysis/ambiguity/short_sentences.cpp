#include "analysis/ambiguity/short_sentences.h"

#include <deque>
#include <map>

#include "analysis/ambiguity/all_parses.h"
#include "analysis/ambiguity/assembly.h"
#include "base/diagnostic.h"

namespace takin::ambiguity {
namespace {

// A reduction that takes in all that a parse has done since it parted from the other.
struct Phrase {
  std::size_t depth;  // Of the stack beneath it.
  std::size_t shifts;
  SymbolId nonterminal;

  bool operator==(const Phrase&) const = default;
};

struct Continuation {
  std::vector<Phrase> phrases;
  std::vector<std::size_t> ends;  // For each phrase, the number of steps up to it.
};

class ShortSentences {
public:
  ShortSentences(const Contexts& contexts, std::span<const lr::Cell> cells)
      : contexts_(contexts), grammar_(contexts.grammar), cells_(cells), found_(cells.size()) {
    for (std::size_t i = 0; i < cells.size(); ++i) wanted_[{cells[i].state, cells[i].token}] = i;
  }

  std::vector<std::optional<Witness>> run(Budget budget) && {
    try {
      try_input({});
      for (std::deque<Sentence> prefixes(1); !prefixes.empty(); prefixes.pop_front()) {
        for (const SymbolId token :
             IdRange<SymbolId>(built_in_token_count, grammar_.tokens().size())) {
          if (wanted_.empty() || budget.is_spent()) return std::move(found_);
          Sentence input = prefixes.front();
          input.push_back(token);
          budget.spend(input.size());
          if (try_input(input)) prefixes.push_back(std::move(input));
        }
      }
    } catch (const LimitExceeded&) {
      // Longer inputs would be too much work as well.
    }
    return std::move(found_);
  }

private:
  // Returns whether a sentence can begin with the input.
  bool try_input(const Sentence& input) {
    constexpr std::size_t most_parses = 16;
    const AllParses all = all_parses(grammar_, contexts_.automaton, input, most_parses);
    for (std::size_t later = 1; later < all.parses.size(); ++later) {
      const auto tops = replay(grammar_, contexts_.automaton, all.parses[later]);
      for (std::size_t earlier = 0; tops && earlier < later; ++earlier) {
        compare({all.parses[later], all.parses[earlier]}, *tops);
      }
    }
    return !all.parses.empty() || all.position == input.size();
  }

  using Pair = std::array<std::span<const Step>, 2>;

  void compare(Pair parses, std::span<const lr::StateId> tops) {
    const auto common = static_cast<std::size_t>(std::ranges::mismatch(parses[0], parses[1]).in1 -
                                                 parses[0].begin());
    const Pair rests{parses[0].subspan(common), parses[1].subspan(common)};
    const auto wanted = wanted_.find({tops[common], next_token(rests[0])});
    if (wanted == wanted_.end()) return;
    const std::optional<Meeting> meeting =
        first_meeting(stack_after(parses[0].first(common)), rests);
    if (!meeting) return;
    std::optional<Witness>& witness = found_[wanted->second];
    Budget unlimited(INT64_MAX);
    witness = assemble(contexts_, cells_[wanted->second], *meeting, unlimited);
    if (witness) wanted_.erase(wanted);
  }

  static SymbolId next_token(std::span<const Step> steps) {
    const auto shift = std::ranges::find_if(steps, &Step::is_shift);
    return shift == steps.end() ? end_token : shift->symbol;
  }

  [[nodiscard]] std::vector<SymbolId> stack_after(std::span<const Step> steps) const {
    std::vector<SymbolId> stack;
    for (const Step step : steps) {
      if (!step.is_shift()) stack.resize(stack.size() - grammar_[step.rule].rhs.size());
      stack.push_back(step.is_shift() ? step.symbol : grammar_[step.rule].lhs);
    }
    return stack;
  }

  [[nodiscard]] Continuation follow(std::size_t depth, std::span<const Step> steps) const {
    Continuation continuation;
    std::size_t lowest = depth;
    std::size_t shifts = 0;
    for (std::size_t i = 0; i < steps.size(); ++i, ++depth) {
      if (steps[i].is_shift()) {
        ++shifts;
        continue;
      }
      depth -= grammar_[steps[i].rule].rhs.size();
      if (depth > lowest) continue;
      lowest = depth;
      continuation.phrases.push_back({depth, shifts, grammar_[steps[i].rule].lhs});
      continuation.ends.push_back(i + 1);
    }
    return continuation;
  }

  // The smallest phrase that both parses make.
  [[nodiscard]] std::optional<Meeting> first_meeting(std::span<const SymbolId> stack,
                                                     Pair rests) const {
    const Continuation one = follow(stack.size(), rests[0]);
    const Continuation other = follow(stack.size(), rests[1]);
    const auto phrase = std::ranges::find_first_of(one.phrases, other.phrases);
    if (phrase == one.phrases.end()) return std::nullopt;
    const auto end_in = [&](const Continuation& side) {
      return side.ends[static_cast<std::size_t>(std::ranges::find(side.phrases, *phrase) -
                                                side.phrases.begin())];
    };
    const std::span<const SymbolId> above = stack.subspan(phrase->depth);
    Meeting meeting{{lr::start_state},
                    {above.begin(), above.end()},
                    interleaved({rests[0].first(end_in(one)), rests[1].first(end_in(other))}),
                    phrase->nonterminal,
                    grammar_.no_tokens()};
    for (const SymbolId symbol : stack.first(phrase->depth))
      meeting.bottoms[0] = contexts_.automaton[meeting.bottoms[0]].target(symbol);
    meeting.next.insert(next_token(rests[0].subspan(end_in(one))));
    return meeting;
  }

  // Both sides shift the same tokens.
  static std::vector<Meeting::Move> interleaved(Pair sides) {
    std::vector<Meeting::Move> moves;
    while (true) {
      for (std::size_t side = 0; side < 2; ++side) {
        for (auto& rest = sides[side]; !rest.empty() && !rest[0].is_shift(); rest = rest.subspan(1))
          moves.push_back({rest[0], side, {}});
      }
      if (sides[0].empty()) return moves;
      moves.push_back({sides[0][0], 0, {}});
      for (auto& rest : sides) rest = rest.subspan(1);
    }
  }

  const Contexts& contexts_;
  const Grammar& grammar_;
  std::span<const lr::Cell> cells_;
  std::vector<std::optional<Witness>> found_;
  std::map<std::pair<lr::StateId, SymbolId>, std::size_t> wanted_;  // Indices of cells.
};

}  // namespace

std::vector<std::optional<Witness>> try_short_sentences(const Contexts& contexts,
                                                        std::span<const lr::Cell> cells,
                                                        Budget budget) {
  return ShortSentences(contexts, cells).run(budget);
}

}  // namespace takin::ambiguity
