#include "analysis/settle.h"

#include <map>
#include <numeric>

#include "analysis/ambiguity/short_sentences.h"
#include "analysis/lookahead/local_search.h"
#include "analysis/lookahead/mirror.h"
#include "analysis/lookahead/splitting.h"
#include "base/parallel.h"

namespace takin::analysis {
namespace {

using lookahead::Reach;

// Budgets at effort 1, for one attempt on one cell.
constexpr std::int64_t cheap_decider_steps = 30'000;
constexpr std::int64_t full_decider_steps = 1'500'000;
constexpr std::int64_t split_decider_steps = 150'000;
constexpr std::int64_t local_decider_steps = 1'000'000;
constexpr std::int64_t cheap_witness_steps = 30'000;
constexpr std::int64_t full_witness_steps = 1'000'000;
constexpr std::int64_t shortening_steps = 15'000;

// For all cells together.
constexpr std::int64_t short_sentence_steps = 60'000;
constexpr std::int64_t shared_steps = 85'000'000;
constexpr std::int64_t shared_local_steps = 20'000'000;

constexpr std::int64_t unlimited = INT64_MAX;
constexpr auto kinds = std::array{Reach::Kind::bounded, Reach::Kind::regular, Reach::Kind::nested};
// Skipping brackets makes for the smallest search, so on a short budget it comes first.
constexpr std::array kinds_by_size{Reach::Kind::bounded, Reach::Kind::nested, Reach::Kind::regular};

// The indices of the cells with the same rules.
using Cause = std::vector<std::size_t>;

// What the cells of one cause share in one stage.
struct Searches {
  lookahead::DeciderSearch deciders;
  lookahead::SplitSearch splits;
  ambiguity::WitnessSearch witnesses;
  bool expects_witness = false;
  bool has_nested_cell = false;
};

// How hard one stage tries on each cell.
struct Stage {
  std::int64_t decider_steps;
  std::int64_t witness_steps;
  bool tries_all;
};

class Settler {
public:
  Settler(const ambiguity::Contexts& contexts, lookahead::DecidedTable& table, Goals goals,
          const SearchOptions& options, const Checkpoint& checkpoint)
      : contexts_(contexts),
        grammar_(contexts.grammar),
        table_(table),
        goals_(std::move(goals)),
        options_(options),
        effort_(options.effort),
        checkpoint_(checkpoint),
        choices_(lookahead::bracket_choices(grammar_)),
        graphs_(grammar_, contexts.automaton, choices_),
        shared_(effort_.budget(shared_steps)) {
    std::map<std::vector<RuleId>, Cause> causes;
    for (lr::Cell& cell : table.open_conflicts()) {
      causes[cell.rules].push_back(cases_.size());
      cases_.push_back({std::move(cell)});
    }
    for (auto& cause : causes) causes_.push_back(std::move(cause.second));
    notes_.resize(cases_.size());
  }

  std::vector<Attempts> run() && {
    if (effort_.level == 0) return std::move(cases_);
    if (options_.progress != nullptr) options_.progress->conflicts = cases_.size();
    if (choices_.size() > 1) table_.brackets = choices_[1].pairs;
    take_first_look();
    if (goals_.is_quick) return std::move(cases_);
    try_short_sentences();
    if (leaves_only_meant_forks() || counts_at_once()) return std::move(cases_);
    search_while_there_is_hope();
    search_on_shared_budget();
    const IdVector<lr::StateId, lr::StateId> originals = make_splits();
    if (!goals_.deciders || (goals_.are_promised && goals_.are_promised(table_.open_conflicts()))) {
      return std::move(cases_);
    }
    search_locally(originals);
    try_mirror();
    return std::move(cases_);
  }

private:
  // What only the search needs to know of a cell.
  struct Notes {
    bool has_failed = false;                           // Every attempt has been made in full.
    bool has_tried_splits = false;                     // Whatever came of it is in `split`.
    std::array<bool, kinds.size()> is_ruled_out = {};  // More budget would not help the kind.
    std::optional<lookahead::Split> split = {};
  };

  [[nodiscard]] bool is_settled(std::size_t i) const {
    return cases_[i].decider || cases_[i].witness || notes_[i].split;
  }
  [[nodiscard]] bool is_open(std::size_t i) const {
    return !is_settled(i) && !notes_[i].has_failed;
  }

  // Only recovery shifts `error`, and it consults no decider.
  [[nodiscard]] bool wants_decider(std::size_t i) const {
    return goals_.deciders && cases_[i].cell.token != error_token;
  }

  // A split is worth it if it decides the cell, or lets a cheaper kind of lookahead do so.
  [[nodiscard]] bool wants_split(std::size_t i) const {
    const auto& decider = cases_[i].decider;
    return wants_decider(i) && !cases_[i].witness && !notes_[i].has_tried_splits &&
           (!decider || decider->reach.kind != Reach::Kind::bounded || decider->reach.tokens > 2);
  }

  // Whether the search can still end with a parser that is of use.
  [[nodiscard]] bool has_hope() const { return goals_.deciders && lost_cells_ <= goals_.tolerated; }

  [[nodiscard]] bool stays_nested(std::size_t i) const {
    const auto& decider = cases_[i].decider;
    return decider && decider->reach.kind == Reach::Kind::nested && notes_[i].has_tried_splits &&
           !notes_[i].split;
  }
  // Once one cell needs brackets, a plain scan for another is worth no long search.
  [[nodiscard]] bool is_nested_anyway(const Searches& searches) const {
    return has_hope() && (has_nested_cell_ || searches.has_nested_cell);
  }
  [[nodiscard]] bool prefers_small(const Searches& searches) const {
    return !has_hope() || is_nested_anyway(searches);
  }

  // A cell whose share has run out gets another turn if a later one is settled, since that may have
  // finished its work.
  template <class Attempt>
  void search_cause(Cause cells, Searches& searches, Budget& budget, Attempt attempt) {
    const std::size_t first_turns = cells.size();
    for (std::size_t next = 0, passed = 0; next < cells.size() && !budget.is_spent(); ++next) {
      const std::size_t i = cells[next];
      const bool was_settled = is_settled(i);
      const auto shares = static_cast<std::int64_t>(std::min<std::size_t>(cells.size() - next, 3));
      const bool goes_on = budget.lend(budget.left() / shares,
                                       [&](Budget& part) { return attempt(i, searches, part); });
      const bool has_settled = !was_settled && is_settled(i);
      if (has_settled && options_.progress != nullptr) ++options_.progress->settled;
      if (!goes_on) return;
      for (; has_settled && passed < std::min(next, first_turns); ++passed) {
        if (const std::size_t earlier = cells[passed]; is_open(earlier)) cells.push_back(earlier);
      }
    }
  }

  // Calls `attempt(i, searches, budget)` for each cell of `causes` that is `wanted`. They share
  // `steps`: each cause by the number of its cells.
  template <class Wanted, class Attempt>
  void for_each_cell(std::span<const Cause> causes, std::int64_t steps, Wanted wanted,
                     Attempt attempt) {
    std::vector<Cause> lists(causes.size());
    std::int64_t weights = 0;
    // The first cell of a cause does the work that the others borrow.
    const auto weight = [](const Cause& cells) { return std::ssize(cells) + 2; };
    for (std::size_t c = 0; c < causes.size(); ++c) {
      std::ranges::copy_if(causes[c], std::back_inserter(lists[c]), wanted);
      if (!lists[c].empty()) weights += weight(lists[c]);
    }
    if (weights == 0) return;
    std::vector<std::size_t> spent(causes.size(), 0);
    parallel_for(causes.size(), options_.threads, [&](std::size_t c) {
      if (lists[c].empty()) return;
      Budget budget(steps / weights * weight(lists[c]), effort_.interrupted);
      Searches searches{lookahead::DeciderSearch(graphs_), lookahead::SplitSearch(graphs_, effort_),
                        ambiguity::WitnessSearch(contexts_)};
      for (const std::size_t i : causes[c]) {
        if (cases_[i].witness) searches.witnesses.learn(*cases_[i].witness);
      }
      search_cause(lists[c], searches, budget, attempt);
      spent[c] = budget.spent();
    });
    const std::size_t total = std::reduce(spent.begin(), spent.end());
    steps_taken_ += total;
    if (steps != unlimited) shared_.spend(total);
    take_stock();
  }

  void take_stock() {
    lost_cells_ = 0;
    for (std::size_t i = 0; i < cases_.size(); ++i) {
      Attempts& one = cases_[i];
      if (one.witness || notes_[i].has_failed) ++lost_cells_;
      if (stays_nested(i)) has_nested_cell_ = true;
      if (one.decider) table_.deciders[{one.cell.state, one.cell.token}] = one.decider;
      one.is_final = one.witness || (one.decider && !wants_split(i) && !notes_[i].split);
    }
    if (checkpoint_) checkpoint_(cases_, steps_taken_);
  }

  // Calls `search` on ever larger batches of causes, while it returns true. The first findings then
  // come early, and a search that is in vain ends early, yet most of the work is in parallel.
  template <class Search>
  void in_batches(std::span<const Cause> causes, std::size_t size, Search search) {
    for (; !causes.empty(); size *= 2) {
      const std::span<const Cause> batch = causes.first(std::min(size, causes.size()));
      causes = causes.subspan(batch.size());
      if (!search(batch)) return;
    }
  }

  void seek_decider(std::size_t i, Searches& searches, const lookahead::DeciderRequest& request,
                    Budget& budget) {
    Attempts& one = cases_[i];
    auto& is_ruled_out = notes_[i].is_ruled_out;
    const auto kind = static_cast<std::size_t>(request.kind);
    if (!is_open(i) || !wants_decider(i) || is_ruled_out[kind]) return;
    lookahead::Separation result =
        searches.deciders.run(one.cell, {&one.cell.state, 1}, request, budget);
    one.sought_decider = true;
    is_ruled_out[kind] =
        !result.is_out_of_budget && (request.tries_all || request.kind == Reach::Kind::bounded);
    one.decider_ran_out = std::ranges::count(is_ruled_out, false) > 0;
    if (result.decider) {
      one.decider = std::make_shared<lookahead::Decider>(std::move(*result.decider));
    }
  }

  void seek_any_decider(std::size_t i, Searches& searches, const Stage& stage, Budget& budget) {
    std::int64_t spent_by_last = 0;
    for (const Reach::Kind kind : prefers_small(searches) ? kinds_by_size : kinds) {
      // Where that search has run out, the larger one would too.
      if (kind == Reach::Kind::regular && !stage.tries_all &&
          spent_by_last >= stage.decider_steps) {
        break;
      }
      const std::int64_t left = budget.left();
      seek_decider(i, searches,
                   {.kind = kind, .steps = stage.decider_steps, .tries_all = stage.tries_all},
                   budget);
      spent_by_last = left - budget.left();
    }
  }

  void seek_witness(std::size_t i, Searches& searches, std::int64_t steps, Budget& budget) {
    Attempts& one = cases_[i];
    if (!is_open(i) || (one.sought_witness && !one.witness_ran_out)) return;
    ambiguity::WitnessResult result = searches.witnesses.find(one.cell, steps, budget);
    one.sought_witness = true;
    one.witness_ran_out = result.is_out_of_budget;
    one.witness = std::move(result.witness);
    if (one.witness) {
      searches.witnesses.shorten(one.cell, *one.witness, effort_.unscaled().steps(shortening_steps),
                                 budget);
    }
  }

  // For a cell that was given a nested decider before plain ones had their turn.
  void seek_plainer_decider(std::size_t i, Searches& searches, Budget& budget) {
    Attempts& one = cases_[i];
    if (!one.decider || one.decider->reach.kind != Reach::Kind::nested) return;
    const lookahead::DeciderRequest request{.kind = Reach::Kind::regular,
                                            .steps = effort_.steps(split_decider_steps),
                                            .tries_all = false};
    if (auto found =
            searches.deciders.run(one.cell, {&one.cell.state, 1}, request, budget).decider) {
      one.decider = std::make_shared<lookahead::Decider>(std::move(*found));
    }
  }

  // The requests to try on split states, in turn.
  [[nodiscard]] std::vector<lookahead::DeciderRequest> split_requests(
      std::size_t i, const Searches& searches) const {
    const std::int64_t steps = effort_.steps(split_decider_steps);
    const auto& decider = cases_[i].decider;
    std::vector<lookahead::DeciderRequest> requests{{Reach::Kind::bounded, steps}};
    if (decider && decider->reach.kind == Reach::Kind::bounded) {
      requests[0].most_tokens = std::min(requests[0].most_tokens, decider->reach.tokens - 1);
    }
    if (decider && (decider->reach.kind != Reach::Kind::nested || is_nested_anyway(searches))) {
      return requests;
    }
    requests.push_back({Reach::Kind::regular, steps});
    if (decider || choices_.size() == 1) return requests;
    if (has_hope()) requests.push_back({Reach::Kind::nested, steps});
    requests.insert(prefers_small(searches) ? requests.begin() + 1 : requests.end(),
                    {.kind = Reach::Kind::nested,
                     .steps = effort_.steps(full_decider_steps),
                     .tries_all = false});
    return requests;
  }

  void seek_split(std::size_t i, Searches& searches, Budget& budget) {
    if (!wants_split(i)) return;
    for (const lookahead::DeciderRequest& request : split_requests(i, searches)) {
      if (!notes_[i].split) notes_[i].split = searches.splits.find(cases_[i].cell, request, budget);
    }
    notes_[i].has_tried_splits = notes_[i].split || !budget.is_spent();
    cases_[i].decider_ran_out = cases_[i].decider_ran_out || budget.is_spent();
  }

  // A few tokens of lookahead, or a witness that is near at hand, settle most cells.
  void take_first_look() {
    const Effort effort = effort_.unscaled();
    const auto attempt = [&](std::size_t i, Searches& searches, Budget& budget) {
      const std::int64_t witness_steps = effort.steps(cheap_witness_steps);
      if (searches.expects_witness) seek_witness(i, searches, witness_steps, budget);
      seek_decider(i, searches, {Reach::Kind::bounded, effort.steps(cheap_decider_steps)}, budget);
      if (!has_hope()) {
        seek_decider(i, searches,
                     {.kind = Reach::Kind::nested,
                      .steps = effort.steps(cheap_decider_steps) / 3,
                      .tries_all = false},
                     budget);
      }
      if (!searches.expects_witness) seek_witness(i, searches, witness_steps, budget);
      searches.expects_witness = cases_[i].witness.has_value();
      return true;
    };
    constexpr std::size_t first_batch = 8;
    auto cells_left = std::ssize(cases_);
    in_batches(causes_, first_batch, [&](std::span<const Cause> batch) {
      std::int64_t cells = 0;
      for (const Cause& cause : batch) cells += std::ssize(cause);
      const std::int64_t share =
          shared_.left() / std::exchange(cells_left, cells_left - cells) * cells;
      for_each_cell(
          batch, has_hope() ? unlimited : share, [](std::size_t) { return true; }, attempt);
      return true;
    });
  }

  void try_short_sentences() {
    std::vector<std::size_t> open;
    std::vector<lr::Cell> cells;
    for (std::size_t i = 0; i < cases_.size(); ++i) {
      if (!is_open(i) || !cases_[i].witness_ran_out) continue;
      open.push_back(i);
      cells.push_back(cases_[i].cell);
    }
    if (open.empty()) return;
    auto witnesses =
        ambiguity::try_short_sentences(contexts_, cells, effort_.budget(short_sentence_steps));
    for (std::size_t i = 0; i < open.size(); ++i) {
      if (witnesses[i] && options_.progress != nullptr) ++options_.progress->settled;
      cases_[open[i]].witness = std::move(witnesses[i]);
    }
    take_stock();
  }

  // A count of all the cells is Bison's, from before lookahead, and says nothing of which must
  // fork.
  bool leaves_only_meant_forks() {
    if (goals_.forks == 0 || goals_.forks >= cases_.size() || effort_.level > 1) return false;
    const auto is_undecided = [](const Attempts& one) { return !one.decider; };
    for (const std::int64_t steps : {3 * cheap_decider_steps, 15 * cheap_decider_steps}) {
      search_open_cells(causes_, {effort_.steps(steps), effort_.steps(cheap_witness_steps), false},
                        shared_.left() / 8);
      if (std::cmp_equal(std::ranges::count_if(cases_, is_undecided), goals_.forks)) return true;
    }
    return false;
  }

  [[nodiscard]] Stage full_stage() const {
    return {effort_.steps(full_decider_steps), effort_.steps(full_witness_steps), true};
  }

  // Each cell gets the cheapest kind of lookahead that the full budget finds.
  void search_while_there_is_hope() {
    const auto wanted = [&](std::size_t i) { return is_open(i) || wants_split(i); };
    std::vector<Cause> causes;
    std::ranges::copy_if(causes_, std::back_inserter(causes),
                         [&](const Cause& cause) { return std::ranges::any_of(cause, wanted); });
    const Stage stage = full_stage();
    const std::size_t steps_before = steps_taken_;
    in_batches(causes, 2, [&](std::span<const Cause> batch) {
      if (!has_hope()) return false;
      for_each_cell(
          batch, unlimited, wanted, [&](std::size_t i, Searches& searches, Budget& budget) {
            seek_any_decider(i, searches, stage, budget);
            seek_witness(i, searches, stage.witness_steps, budget);
            if (is_nested_anyway(searches)) seek_plainer_decider(i, searches, budget);
            seek_split(i, searches, budget);
            if (stays_nested(i)) searches.has_nested_cell = true;
            notes_[i].has_failed = !is_settled(i);
            return lost_cells_ < goals_.tolerated || !(notes_[i].has_failed || cases_[i].witness);
          });
      return true;
    });
    // What was spent in vain counts towards the bound on the whole search.
    if (!has_hope()) {
      shared_.spend(
          std::min(steps_taken_ - steps_before, static_cast<std::size_t>(shared_.left() / 2)));
    }
  }

  void search_open_cells(std::span<const Cause> causes, const Stage& stage, std::int64_t steps) {
    const auto attempt = [&](std::size_t i, Searches& searches, Budget& budget) {
      budget.lend(wants_decider(i) ? budget.left() / 3 : budget.left(), [&](Budget& part) {
        seek_witness(i, searches, stage.witness_steps, part);
        return true;
      });
      seek_any_decider(i, searches, stage, budget);
      return true;
    };
    for_each_cell(
        causes, steps, [&](std::size_t i) { return is_open(i); }, attempt);
  }

  // A dear search that gets a thin share is wasted. So the most promising causes get what it takes,
  // until only `reserve` is left.
  void search_best_causes(const Stage& stage, std::int64_t reserve) {
    constexpr std::size_t batch_size = 4;
    constexpr std::int64_t attempts_per_cause = 2;
    const auto open_cells = [&](const Cause& cause) {
      return std::ranges::count_if(cause, [&](std::size_t i) { return is_open(i); });
    };
    std::vector<Cause> causes;
    std::ranges::copy_if(causes_, std::back_inserter(causes),
                         [&](const Cause& cause) { return open_cells(cause) > 0; });
    // The work grows fast with the number of actions.
    std::ranges::stable_sort(causes, {}, [&](const Cause& cause) {
      return std::pair(cases_[cause.front()].cell.action_count(), -open_cells(cause));
    });
    for (std::span<const Cause> rest = causes; !rest.empty() && shared_.left() > reserve;) {
      const std::span<const Cause> batch = rest.first(std::min(batch_size, rest.size()));
      rest = rest.subspan(batch.size());
      const std::int64_t enough = std::ssize(batch) * attempts_per_cause * stage.decider_steps;
      const std::int64_t spare = shared_.left() - reserve;
      search_open_cells(batch, stage, stage.tries_all ? spare : std::min(enough, spare));
    }
  }

  // Each stage tries harder than the last, on what is left, with a part of the budget that is left.
  void search_on_shared_budget() {
    constexpr std::int64_t growth = 20;
    const Stage full = full_stage();
    const std::int64_t first_steps = effort_.unscaled().steps(3 * cheap_decider_steps);
    for (std::int64_t steps = std::max<std::int64_t>(first_steps, 1); steps < full.decider_steps;
         steps *= growth) {
      search_open_cells(causes_, {steps, steps, false}, shared_.left() / 2);
    }
    search_best_causes({full.decider_steps, full.witness_steps / 8, false}, shared_.left() / 2);

    const auto split = [&](std::size_t i, Searches& searches, Budget& budget) {
      seek_plainer_decider(i, searches, budget);
      seek_split(i, searches, budget);
      return true;
    };
    const auto needs_split = [&](std::size_t i) { return is_open(i) && wants_split(i); };
    for_each_cell(causes_, shared_.left(), needs_split, split);
    search_best_causes(full, shared_.left() / 2);
    for_each_cell(
        causes_, shared_.left() / 4, [&](std::size_t i) { return wants_split(i); }, split);
  }

  // They were found in parallel, each on the automaton as it was.
  // Returns the state that each state is a copy of.
  IdVector<lr::StateId, lr::StateId> make_splits() {
    IdVector<lr::StateId, lr::StateId> originals;
    for (const lr::StateId state : table_.automaton.ids()) originals.add(state);
    for (std::size_t i = 0; i < cases_.size(); ++i) {
      if (!notes_[i].split) continue;
      make_split(*notes_[i].split, table_, originals);
      cases_[i].decider = notes_[i].split->deciders.begin()->second;
    }
    return originals;
  }

  // The cells that have neither a decider nor a witness, and could get a decider.
  [[nodiscard]] std::vector<std::size_t> unsettled_cells() const {
    std::vector<std::size_t> cells;
    for (std::size_t i = 0; i < cases_.size(); ++i) {
      if (!is_settled(i) && wants_decider(i)) cells.push_back(i);
    }
    return cells;
  }

  // Its brackets include those that share a closer.
  lookahead::LocalSearch& local_search() {
    if (!local_search_) {
      local_search_.emplace(
          grammar_, contexts_.automaton,
          as_brackets(grammar_, with_shared_closers(grammar_, table_.brackets)).value());
    }
    return *local_search_;
  }

  void give_decider(std::size_t i, lookahead::Decider decider) {
    cases_[i].decider = std::make_shared<lookahead::Decider>(std::move(decider));
    if (options_.progress != nullptr) ++options_.progress->settled;
  }

  // In a large grammar, the long searches take seconds to fail on a cell that needs a counter. So
  // if a cell's own token turns out to open one, every cell takes the first decider that quick
  // searches find. Returns whether that has settled them all.
  bool counts_at_once() {
    constexpr std::size_t many_states = 500;
    const std::vector<std::size_t> cells = unsettled_cells();
    if (cells.empty() || lost_cells_ > 0 || goals_.tolerated + goals_.forks > 0 ||
        effort_.level > 1 || !options_.counts_early || contexts_.automaton.size() <= many_states) {
      return false;
    }
    lookahead::LocalSearch& search = local_search();
    const auto find = [&](std::size_t i) {
      Budget budget = effort_.budget(local_decider_steps);
      return search.run(cases_[i].cell, budget.left() / 2, false, budget).decider;
    };
    const auto needs_counter = [&](std::size_t i) {
      const auto decider = search.may_count(cases_[i].cell.token) ? find(i) : std::nullopt;
      return decider && decider->counter;
    };
    if (std::ranges::none_of(cells, needs_counter)) return false;
    table_.brackets = search.brackets().pairs;
    for (const std::size_t i : cells) {
      if (auto decider = find(i)) give_decider(i, std::move(*decider));
    }
    has_nested_cell_ = true;
    search_open_cells(
        causes_,
        {effort_.steps(3 * cheap_decider_steps), effort_.steps(cheap_witness_steps), false},
        shared_.left() / 8);
    take_stock();
    return unsettled_cells().empty();
  }

  // Counters, and brackets that share a closer.
  void search_locally(const IdVector<lr::StateId, lr::StateId>& originals) {
    const std::vector<std::size_t> cells = unsettled_cells();
    if (cells.empty()) return;
    lookahead::LocalSearch& local = local_search();
    const std::array choices{choices_.front(), local.brackets()};
    const bool has_more_brackets =
        choices[1].pairs.size() > choices_[choices_.size() > 1 ? 1 : 0].pairs.size();
    table_.brackets = choices[1].pairs;
    const lookahead::StackGraphs graphs(grammar_, contexts_.automaton, choices);
    lookahead::DeciderSearch nested(graphs);
    const lookahead::DeciderRequest request{Reach::Kind::nested, effort_.steps(full_decider_steps)};
    Budget budget = effort_.budget(shared_local_steps);
    if (std::ranges::any_of(cases_, [](const Attempts& one) { return one.witness.has_value(); })) {
      budget = effort_.budget(shared_local_steps / 10);
    }
    for (auto left = std::ssize(cells); const std::size_t i : cells) {
      const lr::Cell& cell = cases_[i].cell;
      lookahead::Separation result =
          budget.lend(budget.left() / std::min<std::int64_t>(left--, 3), [&](Budget& part) {
            lookahead::Separation found =
                local.run(cell, effort_.steps(local_decider_steps), true, part);
            if (found.decider || !has_more_brackets) return found;
            return nested.run(cell, {&cell.state, 1}, request, part);
          });
      cases_[i].decider_ran_out = cases_[i].decider_ran_out || result.is_out_of_budget;
      if (!result.decider) continue;
      give_decider(i, std::move(*result.decider));
      for (const lr::StateId state : originals.ids()) {
        if (originals[state] == cell.state)
          table_.deciders[{state, cell.token}] = cases_[i].decider;
      }
    }
  }

  void try_mirror() {
    const auto is_ambiguous = [](const Attempts& one) { return one.witness.has_value(); };
    if (goals_.may_fork || unsettled_cells().empty() || std::ranges::any_of(cases_, is_ambiguous)) {
      return;
    }
    std::shared_ptr<const lookahead::Mirror> mirror = lookahead::find_mirror(grammar_, effort_);
    if (!mirror) return;
    decide_by_mirror(grammar_, std::move(mirror), table_);
    for (Attempts& one : cases_) one.decider = table_.deciders.begin()->second;
  }

  const ambiguity::Contexts& contexts_;
  const Grammar& grammar_;
  lookahead::DecidedTable& table_;
  Goals goals_;
  const SearchOptions& options_;
  const Effort& effort_;
  const Checkpoint& checkpoint_;
  std::vector<lookahead::Brackets> choices_;
  lookahead::StackGraphs graphs_;
  std::optional<lookahead::LocalSearch> local_search_;

  std::vector<Attempts> cases_;
  std::vector<Notes> notes_;
  std::vector<Cause> causes_;  // In the order of their rules.
  Budget shared_;
  std::size_t steps_taken_ = 0;
  bool has_nested_cell_ = false;
  std::size_t lost_cells_ = 0;  // That will get no decider.
};

}  // namespace

std::vector<Attempts> settle(const ambiguity::Contexts& contexts, lookahead::DecidedTable& table,
                             Goals goals, const SearchOptions& options,
                             const Checkpoint& checkpoint) {
  return Settler(contexts, table, std::move(goals), options, checkpoint).run();
}

}  // namespace takin::analysis
