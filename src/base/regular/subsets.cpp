#include "base/regular/subsets.h"

namespace takin::regular {

std::uint32_t Subsets::add(const Regex& regex, bool is_dominant) {
  const auto number = static_cast<std::uint32_t>(entries_.size());
  const std::size_t first_node = nodes_.size();
  nodes_.resize(first_node + 2 * regex.size(), {.regex = number});
  for (const TermId id : regex.ids()) link(regex[id], first_node, id);
  const auto whole = id_at<NodeId>(nodes_.size() - 2);
  nodes_[next(whole)].is_final = true;
  entries_.push_back(whole);
  is_dominant_.push_back(is_dominant);
  // Only now is there a rest to look at.
  for (const TermId id : regex.ids()) {
    if (!regex[id].is_lazy) continue;
    const auto entry = id_at<NodeId>(first_node + std::size_t{2} * raw(id));
    const auto operand = id_at<NodeId>(first_node + std::size_t{2} * raw(regex[id].left));
    const FreeMove round{operand, formulas_.negation(rest_from(next(entry))), true};
    const auto guard = [&](NodeId from) {
      *std::ranges::find(nodes_[from].free_moves, operand, &FreeMove::target) = round;
    };
    if (regex[id].kind != Term::Kind::plus) guard(entry);
    if (regex[id].kind != Term::Kind::optional) guard(next(operand));
  }
  return number;
}

void Subsets::link(const Term& term, std::size_t first_node, TermId id) {
  using Kind = Term::Kind;
  const auto entry = [&](TermId one) {
    return id_at<NodeId>(first_node + std::size_t{2} * raw(one));
  };
  const auto exit = [&](TermId one) { return next(entry(one)); };
  const auto join = [&](NodeId from, NodeId to, FormulaId guard = always) {
    nodes_[from].free_moves.push_back({to, guard});
  };
  const Kind kind = term.kind;
  if (kind == Kind::followed_by || kind == Kind::not_followed_by) {
    nodes_[exit(term.left)].is_final = true;
    const FormulaId follows = rest_from(entry(term.left));
    join(entry(id), exit(id), kind == Kind::followed_by ? follows : formulas_.negation(follows));
    return;
  }
  if (!term.letters.empty()) nodes_[entry(id)].reads = &term;
  if (kind == Kind::empty || kind == Kind::star || kind == Kind::optional)
    join(entry(id), exit(id));
  if (term.left == none<TermId>) return;
  join(entry(id), entry(term.left));
  join(exit(term.left), kind == Kind::sequence ? entry(term.right) : exit(id));
  if (kind == Kind::star || kind == Kind::plus) join(exit(term.left), entry(term.left));
  if (kind == Kind::choice) join(entry(id), entry(term.right));
  if (term.right != none<TermId>) join(exit(term.right), exit(id));
}

StateId Subsets::start(std::span<const std::uint32_t> regexes) {
  Threads kernel;
  for (const std::uint32_t regex : regexes) kernel.push_back({entries_[regex], always});
  return state_of(std::move(kernel));
}

StateId Subsets::after(StateId state, Letter letter) {
  Threads moved = move(state, letter);
  const auto [kernel, is_new] = kernels_.intern(moved);
  if (is_new) closures_.add(state_of(std::move(moved)));
  return closures_[kernel];
}

std::vector<Subsets::Match> Subsets::matches(StateId state) const {
  std::vector<Match> found;
  for (const auto& [node, condition] : states_[state]) {
    if (nodes_[node].is_final) found.push_back({nodes_[node].regex, condition});
  }
  return found;
}

std::vector<const Term*> Subsets::readers(StateId state, Letter letter) {
  std::vector<const Term*> terms;
  for (const Thread& thread : move(state, letter))
    terms.push_back(nodes_[previous(thread.node)].reads);
  return terms;
}

bool Subsets::reads(NodeId node, Letter letter) const {
  const Term* term = nodes_[node].reads;
  return term != nullptr && std::ranges::binary_search(term->letters, letter);
}

Subsets::Threads Subsets::move(StateId state, Letter letter) {
  budget_.spend(states_[state].size() + 1);
  Threads moved;
  for (const auto& [node, condition] : states_[state]) {
    if (!reads(node, letter)) continue;
    if (const FormulaId left = advance(condition, letter); left != never)
      moved.push_back({next(node), left});
  }
  return moved;
}

// Follows the free moves, and keeps only the nodes that read or are final.
Subsets::Threads Subsets::close(Threads pending, Laziness laziness) {
  std::vector<NodeId> visited;
  while (!pending.empty() && !budget_.is_spent()) {
    const auto [id, condition] = pending.back();
    pending.pop_back();
    Node& node = nodes_[id];
    const FormulaId before = node.reached;
    node.reached = formulas_.either(before, condition);
    if (node.reached == before) continue;
    if (before == never) visited.push_back(id);
    budget_.spend(1);
    for (const FreeMove& free : node.free_moves) {
      const bool is_open = free.is_lazy && laziness == Laziness::ignored;
      pending.push_back({free.target, formulas_.both(condition, is_open ? always : free.guard)});
    }
  }
  Threads closed;
  for (const NodeId id : visited) {
    const FormulaId condition = std::exchange(nodes_[id].reached, never);
    if (nodes_[id].reads != nullptr || nodes_[id].is_final) closed.push_back({id, condition});
  }
  std::ranges::sort(closed, {}, &Thread::node);
  return closed;
}

StateId Subsets::state_of(Threads kernel) {
  Threads threads = close(std::move(kernel), Laziness::heeded);
  const auto is_dominant = [&](const Thread& one) -> bool {
    return is_dominant_[nodes_[one.node].regex];
  };
  FormulaId stops = never;
  for (const Thread& thread : threads) {
    if (nodes_[thread.node].is_final && is_dominant(thread))
      stops = formulas_.either(stops, thread.condition);
  }
  for (Thread& thread : threads) {
    if (!is_dominant(thread)) thread.condition = formulas_.choose(stops, never, thread.condition);
  }
  std::erase_if(threads, [](const Thread& thread) { return thread.condition == never; });
  return states_.intern(threads).id;
}

// Laziness picks among matches, and has no bearing on whether there is one.
FormulaId Subsets::rest_from(NodeId node) {
  if (nodes_[node].rest != none<FormulaId>) return nodes_[node].rest;
  const Threads threads = close({{node, always}}, Laziness::ignored);
  FormulaId rest = never;
  for (std::size_t i = threads.size(); i-- > 0;) {
    const auto [id, condition] = threads[i];
    const FormulaId goes_on = nodes_[id].is_final ? always : formulas_.variable(raw(id));
    rest = formulas_.either(formulas_.both(condition, goes_on), rest);
  }
  return nodes_[node].rest = rest;
}

FormulaId Subsets::advance(FormulaId condition, Letter letter) {
  if (condition == never || condition == always) return condition;
  const std::uint64_t key = pair_key(raw(condition), letter);
  if (const auto known = advanced_.find(key); known != advanced_.end()) return known->second;
  constexpr std::size_t steps_per_entry = 4;
  budget_.spend(steps_per_entry);
  const auto [variable, if_true, if_false] = formulas_[condition];
  FormulaId left = advance(if_false, letter);
  if (const NodeId node{variable}; reads(node, letter)) {
    const FormulaId rest = rest_from(next(node));
    left = formulas_.choose(rest, advance(if_true, letter), left);
  }
  return advanced_[key] = left;
}

std::optional<Dfa> Subsets::explore(std::span<const Letter> alphabet, std::size_t most_states) {
  Dfa dfa;
  while (dfa.size() < states_.size()) {
    State state;
    for (const Letter letter : alphabet)
      state.edges.push_back({letter, after(id_at<StateId>(dfa.size()), letter)});
    if (budget_.is_spent() || states_.size() > most_states) return std::nullopt;
    dfa.add(std::move(state));
  }
  return dfa;
}

std::vector<FormulaId> Subsets::conditions() const {
  std::vector<FormulaId> all{never, always};
  for (const StateId state : IdRange<StateId>(0, states_.size())) {
    for (const Match& match : matches(state)) all.push_back(match.condition);
  }
  sort_unique(all);
  return all;
}

std::optional<Dfa> Subsets::explore_conditions(std::vector<FormulaId> conditions,
                                               std::span<const Letter> alphabet,
                                               std::size_t most_states) {
  PairMap<StateId> numbers;
  for (const FormulaId condition : conditions)
    numbers.emplace(raw(condition), id_at<StateId>(numbers.size()));
  Dfa dfa;
  while (dfa.size() < conditions.size()) {
    const FormulaId condition = conditions[dfa.size()];
    State state{holds_at_end(condition) ? 1U : 0U};
    for (const Letter letter : alphabet) {
      const FormulaId left = advance(condition, letter);
      const auto [found, is_new] = numbers.emplace(raw(left), id_at<StateId>(numbers.size()));
      if (is_new) conditions.push_back(left);
      state.edges.push_back({letter, found->second});
    }
    if (budget_.is_spent() || conditions.size() > most_states) return std::nullopt;
    dfa.add(std::move(state));
  }
  return dfa;
}

std::optional<Dfa> determinise(std::span<const Regex> regexes, std::span<const Letter> alphabet,
                               Budget& budget, std::size_t most_states) {
  Subsets subsets(budget);
  std::vector<std::uint32_t> all;
  for (const Regex& regex : regexes) all.push_back(subsets.add(regex));
  subsets.start(all);
  std::optional<Dfa> dfa = subsets.explore(alphabet, most_states);
  if (!dfa) return dfa;
  for (const StateId id : dfa->ids()) {
    std::uint32_t& first = (*dfa)[id].output = static_cast<std::uint32_t>(all.size());
    for (const auto& [regex, condition] : subsets.matches(id)) {
      if (subsets.holds_at_end(condition)) first = std::min(first, regex);
    }
  }
  return dfa;
}

}  // namespace takin::regular
