#include "analysis/unrestricted/derivations.h"

#include <bit>
#include <map>
#include <queue>

#include "base/diagnostic.h"
#include "base/interner.h"

namespace takin::unrestricted {
namespace {

enum class FormId : std::uint32_t {};

struct Form {
  std::vector<SymbolId> symbols;
  std::size_t limit;  // The next step starts before this.
};

class Rewriter {
public:
  explicit Rewriter(const Grammar& grammar) : grammar_(grammar), omega_(grammar.symbols().size()) {
    for (const RuleId rule : grammar.rules()) {
      for (const SymbolId symbol : grammar[rule].lhs_rest) omega_.insert(symbol);
    }
  }

  [[nodiscard]] Form start() const { return {{grammar_.start()}, 1}; }

  [[nodiscard]] bool is_sentence(const Form& form) const {
    return std::ranges::all_of(form.symbols,
                               [&](SymbolId one) { return grammar_.is_terminal(one); });
  }

  // Leaves out the steps that pass over a nonterminal which nothing could reach again.
  [[nodiscard]] std::vector<Step> steps_from(const Form& form) const {
    const std::span<const SymbolId> symbols = form.symbols;
    std::size_t least_end = 0;
    bool has_nonterminal = false;
    for (std::size_t at = symbols.size(); at > 0 && least_end == 0; --at) {
      has_nonterminal = has_nonterminal || !grammar_.is_terminal(symbols[at - 1]);
      if (has_nonterminal && !omega_.contains(symbols[at - 1])) least_end = at;
    }
    // All of a left side but its first symbol is in Ω.
    std::vector<Step> steps;
    for (std::size_t at = least_end == 0 ? 0 : least_end - 1; at < form.limit; ++at) {
      for (const RuleId rule : grammar_.rules_of(symbols[at])) {
        // No sentence holds `error`.
        if (std::ranges::count(grammar_[rule].rhs, error_token) > 0) continue;
        const std::vector<SymbolId>& rest = grammar_[rule].lhs_rest;
        if (at + rest.size() < symbols.size() &&
            std::ranges::equal(rest, symbols.subspan(at + 1, rest.size()))) {
          steps.push_back({static_cast<std::uint32_t>(at), rule});
        }
      }
    }
    return steps;
  }

  [[nodiscard]] Form apply(Form form, Step step) const {
    const Rule& rule = grammar_[step.rule];
    const auto first = form.symbols.begin() + step.position;
    const auto after = form.symbols.erase(first, first + 1 + std::ssize(rule.lhs_rest));
    form.symbols.insert(after, rule.rhs.begin(), rule.rhs.end());
    form.limit = step.position + rule.rhs.size();
    return form;
  }

private:
  const Grammar& grammar_;
  IdSet<SymbolId> omega_;
};

class Forms {
public:
  Interner<FormId, SymbolId>::Result intern(Form form) {
    form.symbols.push_back(id_at<SymbolId>(form.limit));
    return keys_.intern(form.symbols);
  }
  Form operator[](FormId id) const {
    return {{keys_[id].begin(), keys_[id].end() - 1}, raw(keys_[id].back())};
  }

private:
  Interner<FormId, SymbolId> keys_;
};

// Derivations by their length and that of their last form. Each form is continued twice at most,
// since two ways to it are enough for a witness.
class Enumerator {
public:
  Enumerator(const Grammar& grammar, Budget& budget) : rewriter_(grammar), budget_(budget) {
    offer(rewriter_.start(), none<NodeId>, {}, 0);
  }

  // Nothing when all are listed or the budget is spent.
  std::optional<std::pair<Sentence, Derivation>> next_sentence() {
    while (!queue_.empty() && !budget_.is_spent()) {
      const NodeId id = queue_.top().second;
      queue_.pop();
      const Form form = forms_[nodes_[id].form];
      for (const Step step : rewriter_.steps_from(form)) {
        offer(rewriter_.apply(form, step), id, step, nodes_[id].length + 1);
      }
      if (!rewriter_.is_sentence(form)) continue;
      Derivation derivation;
      for (NodeId at = id; nodes_[at].parent != none<NodeId>; at = nodes_[at].parent) {
        derivation.push_back(nodes_[at].step);
      }
      budget_.spend(4 * derivation.size());
      return std::pair(form.symbols, std::move(derivation));
    }
    return std::nullopt;
  }

private:
  enum class NodeId : std::uint32_t {};
  struct Node {
    FormId form;
    NodeId parent;
    Step step;
    std::uint32_t length;
  };
  using Offer = std::pair<std::size_t, NodeId>;

  void offer(const Form& form, NodeId parent, Step step, std::uint32_t length) {
    budget_.spend(20 + form.symbols.size());
    bytes_ += 64 + 8 * form.symbols.size();
    budget_.note_memory(bytes_);
    const auto [id, is_new] = forms_.intern(form);
    if (is_new) arrivals_.add(0);
    if (++arrivals_[id] > 2) return;
    queue_.emplace(length + 2 * form.symbols.size(), nodes_.add({id, parent, step, length}));
  }

  Rewriter rewriter_;
  Budget& budget_;
  Forms forms_;
  IdVector<FormId, std::uint32_t> arrivals_;
  IdVector<NodeId, Node> nodes_;
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> queue_;
  std::size_t bytes_ = 0;
};

struct Bias {
  std::size_t room;       // The longest form allowed.
  std::size_t eagerness;  // To grow.
  bool goes_leftwards;
};

// The steps that fit, the first to try at the end. The order is random, but favours growing forms
// while they are short.
std::vector<Step> ranked(const Grammar& grammar, const Form& form, const std::vector<Step>& steps,
                         const Bias& bias, Random& random) {
  constexpr std::size_t even_odds = 100;
  const auto count_nonterminals = [&](const std::vector<SymbolId>& symbols) {
    return std::ranges::count_if(symbols, [&](SymbolId one) { return !grammar.is_terminal(one); });
  };
  const std::ptrdiff_t nonterminals = count_nonterminals(form.symbols);
  std::vector<std::tuple<std::size_t, std::size_t, std::size_t>> ranks;
  ranks.reserve(steps.size());
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const Rule& rule = grammar[steps[i].rule];
    const std::size_t size = form.symbols.size() + rule.rhs.size() - 1 - rule.lhs_rest.size();
    if (size > bias.room) continue;
    const bool grows = size > form.symbols.size() && nonterminals + count_nonterminals(rule.rhs) >
                                                         count_nonterminals(rule.left_side());
    const std::size_t weight = std::ranges::count(rule.rhs, rule.lhs) > 0 ? 4 : 1;
    const std::size_t draw =
        random.below(even_odds + (grows ? weight * bias.eagerness * (bias.room - size) : 0));
    // A step mostly strands the nonterminals to its right, so in a long form nearly all are dead
    // ends.
    const std::size_t place = bias.goes_leftwards ? steps[i].position : 0;
    ranks.emplace_back(draw < even_odds ? place : SIZE_MAX, draw, i);
  }
  std::ranges::sort(ranks);
  std::vector<Step> result(ranks.size());
  std::ranges::transform(ranks, result.begin(),
                         [&](const auto& rank) { return steps[std::get<2>(rank)]; });
  return result;
}

// A shift, or else a reduction by `rule`.
struct Choice {
  lr::StateId state;
  SymbolId lookahead;
  RuleId rule;

  bool operator==(const Choice&) const = default;
};

// The parser's choices along a derivation. Nothing if the table lacks one.
std::optional<std::vector<Choice>> replay(const Grammar& grammar, const lr::Automaton& table,
                                          const Sentence& sentence, const Derivation& derivation) {
  std::vector<SymbolId> input{end_token};
  input.insert(input.end(), sentence.rbegin(), sentence.rend());
  std::vector<lr::StateId> stack{lr::start_state};
  std::vector<Choice> choices;
  const auto shift_until = [&](std::size_t height) {
    for (; stack.size() <= height && stack.back() != none<lr::StateId>; input.pop_back()) {
      choices.push_back({stack.back(), input.back(), none<RuleId>});
      stack.push_back(table[stack.back()].target(input.back()));
    }
    return stack.back() != none<lr::StateId>;
  };
  for (const auto& [position, id] : derivation) {
    const Rule& rule = grammar[id];
    if (!shift_until(position + rule.rhs.size()) || !grammar.is_token(input.back()) ||
        !table[stack.back()].reduces(id, input.back())) {
      return std::nullopt;
    }
    choices.push_back({stack.back(), input.back(), id});
    stack.resize(position + 1);
    input.insert(input.end(), rule.lhs_rest.rbegin(), rule.lhs_rest.rend());
    const lr::State& state = table[stack.back()];
    const auto forced = std::ranges::find(state.token_gotos, rule.lhs, &lr::Transition::symbol);
    stack.push_back(forced != state.token_gotos.end() ? forced->target : state.target(rule.lhs));
  }
  return shift_until(2) ? std::optional(std::move(choices)) : std::nullopt;
}

}  // namespace

std::vector<std::optional<Witness>> find_witnesses(const Grammar& grammar,
                                                   const lr::Automaton& table,
                                                   std::span<const lr::Cell> conflicts,
                                                   Budget budget) {
  constexpr std::size_t most_kept = 8;
  std::vector<std::optional<Witness>> witnesses(conflicts.size());
  std::map<Sentence, std::vector<Derivation>> seen;
  Enumerator enumerator(grammar, budget);
  for (std::size_t missing = conflicts.size(); missing > 0;) {
    const auto found = enumerator.next_sentence();
    if (!found) break;
    const Sentence& sentence = found->first;
    const auto choices = replay(grammar, table, sentence, found->second);
    if (!choices) continue;
    std::vector<Derivation>& others = seen[sentence];
    for (const Derivation& other : others) {
      budget.spend(4 * choices->size());
      const std::vector<Choice> theirs = replay(grammar, table, sentence, other).value();
      const auto [one, two] = std::ranges::mismatch(theirs, *choices);
      const Choice parting = *one;
      const auto cell = std::ranges::find_if(conflicts, [&](const lr::Cell& candidate) {
        return candidate.state == parting.state && candidate.token == parting.lookahead;
      });
      if (cell == conflicts.end()) continue;
      std::optional<Witness>& witness =
          witnesses[static_cast<std::size_t>(cell - conflicts.begin())];
      if (witness) continue;
      witness = {sentence, {other, found->second}};
      if (cell->index_of(two->rule) < cell->index_of(one->rule))
        std::ranges::reverse(witness->derivations);
      --missing;
    }
    if (others.size() < most_kept) others.push_back(found->second);
  }
  return witnesses;
}

Sampler::Sampler(const Grammar& grammar, std::uint64_t seed, const Effort& effort)
    : grammar_(&grammar), random_(seed) {
  Budget budget = effort.budget(100'000'000);
  const auto found = Enumerator(grammar, budget).next_sentence();
  if (!found) {
    throw LimitExceeded(budget.is_spent()
                            ? "cannot sample: the search found no sentence; --effort lets it go on"
                            : "cannot sample: the grammar has no sentence");
  }
  first_found_ = found->first;
  const Rewriter rewriter(grammar);
  Form form = rewriter.start();
  for (auto step = found->second.rbegin(); step != found->second.rend(); ++step) {
    form = rewriter.apply(std::move(form), *step);
    first_room_ = std::max(first_room_, form.symbols.size());
  }
}

// Depth first. A form can have as many steps as symbols, so each is applied only when its turn
// comes.
std::optional<Sentence> Sampler::attempt(std::size_t room, bool goes_leftwards) {
  const Rewriter rewriter(*grammar_);
  Budget budget(
      static_cast<std::int64_t>(20'000 + 300 * std::min<std::size_t>(room * room, 100'000)));
  // If it always hurried to grow, the first recursion would take all the room.
  Bias bias{room, std::size_t{1} << random_.below(5), goes_leftwards};
  Forms forms;
  std::vector<std::pair<FormId, Step>> pending;
  std::size_t patience = 200 + 2 * room;
  for (Form form = rewriter.start();;) {
    // By now the form has had time to fill the room, and growing mostly leads to dead ends.
    if (patience-- == 0) bias.eagerness = 0;
    if (const auto [id, is_new] = forms.intern(form); is_new) {
      const std::vector<Step> steps =
          ranked(*grammar_, form, rewriter.steps_from(form), bias, random_);
      budget.spend(4 * steps.size());
      for (const Step step : steps) pending.emplace_back(id, step);
    }
    budget.spend(10 + form.symbols.size());
    if (pending.empty() || budget.is_spent()) return std::nullopt;
    form = rewriter.apply(forms[pending.back().first], pending.back().second);
    pending.pop_back();
    if (rewriter.is_sentence(form)) return form.symbols;
  }
}

Sentence Sampler::sample(std::size_t allowance) {
  constexpr std::size_t short_form = 100;
  // The search fills its room, and the sentences may lie far apart, so every scale gets a turn.
  if (random_.one_in(3)) allowance >>= random_.below(1 + std::bit_width(allowance));
  // Failures are dear, so the lengths at which they happen are soon asked for no more.
  if (allowance > reach_) allowance = reach_ - random_.below(1 + reach_ / 2);
  for (;; allowance = allowance * 2 / 3) {
    const std::size_t room = first_room_ + allowance;
    // Going leftwards is quick, but alone it would seldom reach some sentences.
    std::optional<Sentence> sentence;
    if (room < short_form && random_.one_in(2)) sentence = attempt(room, false);
    if (!sentence) sentence = attempt(room, true);
    if (sentence) {
      reach_ = std::max(reach_, allowance + 1);
      return *sentence;
    }
    if (allowance == 0) return first_found_;
    reach_ = allowance - 1;
  }
}

}  // namespace takin::unrestricted
