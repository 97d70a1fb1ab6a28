#include "analysis/settle.h"

#include "analysis/ambiguity/short_sentences.h"
#include "analysis/lookahead/splitting.h"
#include "base/parallel.h"

namespace takin::analysis {
namespace {

using lookahead::Reach;

// Budgets at effort 1, for one attempt on one cell.
constexpr std::int64_t cheap_decider_steps = 30'000;
constexpr std::int64_t full_decider_steps = 1'500'000;
constexpr std::int64_t split_decider_steps = 150'000;
constexpr std::int64_t cheap_witness_steps = 10'000;
constexpr std::int64_t full_witness_steps = 100'000;
constexpr std::int64_t short_sentence_steps = 60'000;  // For all cells together.

class Settler {
public:
  Settler(const ambiguity::Contexts& contexts, lookahead::DecidedTable& table, Goals goals,
          const SearchOptions& options)
      : contexts_(contexts),
        grammar_(contexts.grammar),
        table_(table),
        goals_(goals),
        options_(options),
        choices_(lookahead::bracket_choices(grammar_)),
        decider_search_(grammar_, contexts.automaton, choices_) {
    for (lr::Cell& cell : table.open_conflicts()) cases_.push_back({std::move(cell)});
  }

  std::vector<Attempts> run() && {
    if (options_.effort.level == 0) return std::move(cases_);
    if (options_.progress != nullptr) options_.progress->conflicts = cases_.size();
    // All cheap attempts come before any dear one, so that an interrupted run knows the most. They
    // find nearly every witness that the dear ones would, which is why those come last.
    for_each_open([&](Attempts& one) {
      seek_decider(one, Reach::Kind::bounded, options_.effort.unscaled(), cheap_decider_steps);
      seek_witness(one, options_.effort.unscaled(), cheap_witness_steps);
    });
    if (goals_.witnesses) try_short_sentences();
    for_each_open([&](Attempts& one) {
      if (std::exchange(one.decider_ran_out, false)) {
        seek_decider(one, Reach::Kind::bounded, options_.effort, full_decider_steps);
      }
      seek_decider(one, Reach::Kind::regular, options_.effort, full_decider_steps);
      seek_decider(one, Reach::Kind::nested, options_.effort, full_decider_steps);
    });
    for (const Attempts& one : cases_) {
      if (one.decider) table_.deciders[{one.cell.state, one.cell.token}] = one.decider;
    }
    if (choices_.size() > 1) table_.brackets = choices_[1].pairs;
    split_where_it_helps();
    for_each_open([&](Attempts& one) {
      if (goals_.witnesses && one.witness_ran_out) {
        seek_witness(one, options_.effort, full_witness_steps);
      }
    });
    return std::move(cases_);
  }

private:
  static bool is_open(const Attempts& one) { return !one.decider && !one.witness; }

  // Only recovery shifts `error`, and it consults no decider.
  [[nodiscard]] bool wants_decider(const Attempts& one) const {
    return goals_.deciders && one.cell.token != error_token;
  }

  template <class Search>
  void for_each_open(Search search) {
    parallel_for(cases_.size(), options_.threads, [&](std::size_t i) {
      if (!is_open(cases_[i]) || options_.effort.is_interrupted()) return;
      search(cases_[i]);
      if (!is_open(cases_[i]) && options_.progress != nullptr) ++options_.progress->settled;
    });
  }

  void seek_decider(Attempts& one, Reach::Kind kind, const Effort& effort,
                    std::int64_t steps) const {
    if (!is_open(one) || !wants_decider(one)) return;
    lookahead::Separation result =
        decider_search_.run(one.cell, {&one.cell.state, 1}, kind, effort, steps);
    one.sought_decider = true;
    one.decider_ran_out = one.decider_ran_out || result.is_out_of_budget;
    if (result.decider) {
      one.decider = std::make_shared<lookahead::Decider>(std::move(*result.decider));
    }
  }

  void seek_witness(Attempts& one, const Effort& effort, std::int64_t steps) const {
    if (!is_open(one)) return;
    ambiguity::WitnessSearch result = find_witness(contexts_, one.cell, effort, steps);
    one.sought_witness = true;
    one.witness_ran_out = result.is_out_of_budget;
    one.witness = std::move(result.witness);
  }

  void try_short_sentences() {
    std::vector<Attempts*> open;
    std::vector<lr::Cell> cells;
    for (Attempts& one : cases_) {
      if (!is_open(one) || !one.witness_ran_out) continue;
      open.push_back(&one);
      cells.push_back(one.cell);
    }
    auto witnesses = ambiguity::try_short_sentences(contexts_, cells,
                                                    options_.effort.budget(short_sentence_steps));
    for (std::size_t i = 0; i < open.size(); ++i) {
      open[i]->witness = std::move(witnesses[i]);
      if (open[i]->witness && options_.progress != nullptr) ++options_.progress->settled;
    }
  }

  // A split is worth it if it decides the cell, or lets a cheaper kind of lookahead do so.
  [[nodiscard]] std::optional<lookahead::SplitRequest> find_request(const Attempts& one) const {
    if (one.witness || !wants_decider(one)) return std::nullopt;
    for (const Reach::Kind kind :
         {Reach::Kind::bounded, Reach::Kind::regular, Reach::Kind::nested}) {
      lookahead::SplitRequest request{one.cell, kind, lookahead::DeciderSearch::most_exact_tokens,
                                      options_.effort, split_decider_steps};
      if (one.decider && one.decider->reach.kind == kind) {
        if (kind != Reach::Kind::bounded || one.decider->reach.tokens <= 2) break;
        request.most_tokens = std::min(request.most_tokens, one.decider->reach.tokens - 1);
      }
      if (kind == Reach::Kind::nested && choices_.size() == 1) break;
      if (find_split(grammar_, contexts_.automaton, choices_, request)) return request;
      if (one.decider && one.decider->reach.kind == kind) break;
    }
    return std::nullopt;
  }

  // Which splits work is found in parallel. They are then made one by one, each on the last's
  // result.
  void split_where_it_helps() {
    std::vector<std::optional<lookahead::SplitRequest>> requests(cases_.size());
    parallel_for(cases_.size(), options_.threads,
                 [&](std::size_t i) { requests[i] = find_request(cases_[i]); });
    for (const lr::StateId state : table_.automaton.ids()) originals_.add(state);
    for (std::size_t i = 0; i < cases_.size(); ++i) {
      if (requests[i]) split_all_copies(*requests[i], cases_[i]);
    }
  }

  void split_all_copies(lookahead::SplitRequest request, Attempts& one) {
    const lr::StateId original = request.cell.state;
    const SymbolId token = request.cell.token;
    const auto needs_split = [&](lr::StateId state) {
      if (originals_[state] != original) return false;
      const auto found = table_.deciders.find({state, token});
      return found == table_.deciders.end() || !found->second->reach.splits_states;
    };
    std::shared_ptr<const lookahead::Decider> last = one.decider;
    while (true) {
      const auto ids = table_.automaton.ids();
      const auto copy = std::ranges::find_if(ids, needs_split);
      if (copy == ids.end()) break;
      request.cell.state = *copy;
      std::optional<lookahead::Split> split =
          find_split(grammar_, table_.automaton, choices_, request);
      if (!split) return;
      const auto older = std::exchange(originals_, {});
      for (const lr::StateId state : split->automaton.originals) originals_.add(older[state]);
      table_.adopt(std::move(split->automaton));
      for (const auto& [state, decider] : split->deciders) {
        table_.deciders[{state, token}] = last = decider;
      }
    }
    one.decider = last;
  }

  const ambiguity::Contexts& contexts_;
  const Grammar& grammar_;
  lookahead::DecidedTable& table_;
  Goals goals_;
  const SearchOptions& options_;
  std::vector<lookahead::Brackets> choices_;
  lookahead::DeciderSearch decider_search_;
  std::vector<Attempts> cases_;
  IdVector<lr::StateId, lr::StateId> originals_;  // For each state of the table, as it is split.
};

}  // namespace

std::vector<Attempts> settle(const ambiguity::Contexts& contexts, lookahead::DecidedTable& table,
                             Goals goals, const SearchOptions& options) {
  return Settler(contexts, table, goals, options).run();
}

}  // namespace takin::analysis
