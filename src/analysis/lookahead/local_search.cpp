#include "analysis/lookahead/local_search.h"

namespace takin::lookahead {
namespace {

class LocalSeparator {
public:
  LocalSeparator(const Grammar& grammar, LocalEnvelope& envelope, const lr::Cell& cell,
                 Budget& budget)
      : grammar_(grammar),
        envelope_(envelope),
        cell_(cell),
        budget_(budget),
        letters_(grammar),
        read_(grammar.symbols().size()),
        reduced_(read_) {}

  Separation run(std::uint32_t depth) && {
    Subset start;
    dfa_.add({});
    for (std::uint32_t action = 0; action < cell_.action_count(); ++action) {
      start.push_back(envelope_.start(cell_, action, depth));
      dfa_.add({action});
    }
    for (pending_.emplace_back(regular::start_state, std::move(start)); !pending_.empty();
         pending_.pop_front()) {
      if (!expand(pending_.front().first, std::move(pending_.front().second))) {
        return {std::nullopt, budget_.is_spent()};
      }
    }
    regular::Dfa dfa = reachable_part(dfa_);
    if (needs_error_token(dfa)) return {};
    Decider decider = make_decider(grammar_, std::move(dfa), envelope_.counter());
    decider.delayed_rules = delayed_rules();
    return {std::move(decider)};
  }

private:
  enum class SubsetId : std::uint32_t {};
  using Node = LocalEnvelope::Node;
  using Nodes = LocalEnvelope::Nodes;
  using Subset = std::vector<Nodes>;  // For each action.

  // Returns false if the actions cannot be told apart from here, or the budget does not last.
  bool expand(regular::StateId id, Subset subset) {
    const bool is_start = id == regular::start_state;
    for (std::size_t action = 0; action < subset.size(); ++action) {
      envelope_.close(subset[action], budget_);
      for (std::size_t other = 0; other < action && !is_start; ++other) {
        if (envelope_.meet(subset[other], subset[action])) return false;
      }
    }
    for (auto& [letter, after] : successors_of(subset, is_start)) {
      const regular::StateId target = state_for(std::move(after));
      if (target != none<regular::StateId>) dfa_[id].edges.push_back({letter, target});
    }
    return !budget_.is_spent();
  }

  std::map<regular::Letter, Subset> successors_of(const Subset& closures, bool is_start) {
    std::map<regular::Letter, Subset> successors;
    const auto after = [&](regular::Letter letter, std::size_t action) -> Nodes& {
      return successors.try_emplace(letter, closures.size()).first->second[action];
    };
    for (std::size_t action = 0; action < closures.size(); ++action) {
      for (const Node node : closures[action]) {
        envelope_.note_nonterminals(node, read_, reduced_);
        for (const auto& [letter, target] : envelope_.moves(node)) {
          if (!is_start || letters_.first_token(letter) == cell_.token) {
            after(letter, action).push_back(target);
          }
        }
      }
      for (const SymbolId opener : envelope_.counter().tokens_that(Counter::Role::opens)) {
        const Nodes ends = envelope_.past_closer(after(Letters::token(opener), action), budget_);
        std::ranges::copy(ends, std::back_inserter(after(letters_.group(opener), action)));
      }
    }
    return successors;
  }

  // None if no action is alive.
  regular::StateId state_for(Subset subset) {
    const auto is_alive = [](const Nodes& nodes) { return !nodes.empty(); };
    if (std::ranges::count_if(subset, is_alive) < 2) {
      const auto alive = std::ranges::find_if(subset, is_alive);
      return alive == subset.end()
                 ? none<regular::StateId>
                 : id_at<regular::StateId>(1 + static_cast<std::size_t>(alive - subset.begin()));
    }
    Nodes key;
    for (Nodes& nodes : subset) {
      sort_unique(nodes);
      key.insert(key.end(), nodes.begin(), nodes.end());
      key.push_back(none<Node>);
    }
    budget_.spend(key.size());
    const auto [known, is_new] = subsets_.intern(key);
    if (is_new) pending_.emplace_back(dfa_.add({}), std::move(subset));
    return id_at<regular::StateId>(1 + cell_.action_count() + raw(known));
  }

  std::vector<RuleId> delayed_rules() {
    std::vector<SymbolId> pending(read_.begin(), read_.end());
    while (!pending.empty()) {
      const SymbolId lhs = pending.back();
      pending.pop_back();
      for (const RuleId rule : grammar_.rules_of(lhs)) {
        std::ranges::copy_if(grammar_[rule].rhs, std::back_inserter(pending),
                             [&](SymbolId symbol) { return read_.insert(symbol); });
      }
    }
    reduced_.insert(read_);
    std::vector<RuleId> rules;
    std::ranges::copy_if(grammar_.rules(), std::back_inserter(rules),
                         [&](RuleId rule) { return reduced_.contains(grammar_[rule].lhs); });
    return rules;
  }

  const Grammar& grammar_;
  LocalEnvelope& envelope_;
  const lr::Cell& cell_;
  Budget& budget_;
  Letters letters_;
  regular::Dfa dfa_;  // The start, a decision for each action, and then the subsets.
  Interner<SubsetId, Node> subsets_;
  std::deque<std::pair<regular::StateId, Subset>> pending_;
  IdSet<SymbolId> read_;
  IdSet<SymbolId> reduced_;
};

}  // namespace

LocalSearch::LocalSearch(const Grammar& grammar, const lr::Automaton& automaton, Brackets brackets)
    : grammar_(&grammar),
      automaton_(&automaton),
      brackets_(std::move(brackets)),
      candidates_(find_counted_tokens(grammar, brackets_)) {}

bool LocalSearch::may_count(SymbolId opener) const {
  return std::ranges::any_of(candidates_, [&](const CountedTokens& one) {
    return std::ranges::binary_search(one.openers, opener);
  });
}

// What the cell's own token opens is the likeliest to help.
std::vector<LocalSearch::Way> LocalSearch::ways_for(const lr::Cell& cell, bool tries_all) const {
  std::vector<CountedTokens> counted = candidates_;
  const auto others =
      std::stable_partition(counted.begin(), counted.end(), [&](const CountedTokens& one) {
        return std::ranges::binary_search(one.openers, cell.token);
      });
  if (!tries_all) counted.erase(others, counted.end());
  const std::size_t most_counters = tries_all ? 12 : 2;
  counted.resize(std::min(counted.size(), most_counters));
  counted.insert(counted.begin(), CountedTokens());
  std::vector<Way> ways;
  ways.reserve(2 * counted.size());
  for (const CountedTokens& one : counted) ways.emplace_back(true, one);
  if (!tries_all || brackets_.pairs.empty()) return ways;
  for (const CountedTokens& one : counted) ways.emplace_back(false, one);
  return ways;
}

LocalEnvelope& LocalSearch::envelope_for(const Way& way, Budget& budget) {
  constexpr std::size_t most_kept = 32;
  if (envelopes_.size() == most_kept && !envelopes_.contains(way)) envelopes_.clear();
  std::unique_ptr<LocalEnvelope>& envelope = envelopes_[way];
  if (!envelope) {
    envelope = std::make_unique<LocalEnvelope>(
        *grammar_, *automaton_, way.first ? brackets_ : as_brackets(*grammar_, {}).value(),
        way.second);
    budget.spend(4 * grammar_->items().size());
  }
  return *envelope;
}

Separation LocalSearch::run(const lr::Cell& cell, std::int64_t steps, bool tries_all,
                            Budget& budget) {
  const std::uint32_t most_depth = tries_all ? 3 : 0;
  // A rule that goes on after the end of input would read past where every scan stops.
  if (grammar_->is_written(end_token)) return {};
  bool has_run_out = false;
  std::vector<Way> ways = ways_for(cell, tries_all);
  for (std::uint32_t depth = 0; depth <= most_depth; ++depth) {
    for (const Way& way : std::exchange(ways, {})) {
      if (budget.is_spent()) return {std::nullopt, true};
      LocalEnvelope& envelope = envelope_for(way, budget);
      const Counter& counter = envelope.counter();
      if (std::ranges::any_of(counters_, [&](const Counter& used) {
            return used != counter && used.shares_opener_with(counter);
          })) {
        continue;
      }
      Separation result = budget.lend(steps, [&](Budget& part) {
        return LocalSeparator(*grammar_, envelope, cell, part).run(depth);
      });
      if (result.decider && result.decider->counter) counters_.push_back(counter);
      if (result.decider) return result;
      has_run_out = has_run_out || result.is_out_of_budget;
      if (!result.is_out_of_budget) ways.push_back(way);
    }
  }
  return {std::nullopt, has_run_out};
}

}  // namespace takin::lookahead
