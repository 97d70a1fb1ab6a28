#include "backend/bison/lr/deciders.h"

#include <fmt/core.h>

#include "backend/code/c_text.h"
#include "base/interner.h"
#include "tables/mirror_scan.h"

namespace takin::backend {
namespace {

// A code that is no token's gets the `usual` letter.
template <class LetterOf>
void fill_letters(const Job& job, std::uint32_t usual, Holes& holes, LetterOf letter_of) {
  std::string cases;
  for (const SymbolId token : job.grammar.tokens()) {
    if (token == error_token) continue;
    const std::uint32_t letter = letter_of(token);
    if (letter == usual) continue;
    cases += fmt::format("    case {}: return {}; {}\n", job.semantics.symbols[token].code, letter,
                         c_comment(job.grammar[token].name));
  }
  holes.set("letter_cases", std::move(cases)).number("usual_letter", usual);
}

class DeciderTables {
public:
  DeciderTables(const Job& job, const tables::ParserPlan& plan, Holes& holes)
      : job_(job),
        plan_(plan),
        deciders_(plan.deciders),
        machine_(plan.deciders.machine),
        letters_(job.grammar),
        holes_(holes) {}

  void fill_reverse() {
    const regular::Labeller& labeller = *deciders_.prescan;
    std::vector<std::uint32_t> answers;
    for (const regular::StateId label : labeller.dfa.ids()) {
      answers.insert(answers.end(), labeller.answers[label].begin(), labeller.answers[label].end());
    }
    classify_tokens([&](SymbolId token) {
      Column column;
      const regular::Letter letter = raw(std::max(token, undefined_token));
      for (const regular::State& state : labeller.dfa) column.push_back(raw(state.after(letter)));
      return column;
    });
    fill_moves(labeller.dfa.size());
    fill_array(holes_, "answers", answers);
    holes_.number("decision_count", deciders_.decisions.size());
  }

  void fill_forward(const IdVector<tables::StateId, std::uint32_t>& numbers) {
    number_states();
    classify_tokens([&](SymbolId token) {
      return column_of(letters_.group(token), lookahead::Letters::token(token));
    });
    if (deciders_.asks_context) {
      std::vector<std::uint32_t> contexts(std::size_t{2} * (std::ranges::max(numbers) + 1));
      for (const tables::StateId id : plan_.states.ids()) {
        const regular::Letter letter = letters_.context(plan_.states[id].core);
        contexts[std::size_t{2} * numbers[id]] = bracket_code(plan_.states[id].bracket);
        contexts[std::size_t{2} * numbers[id] + 1] = classify(column_of(no_letter, letter));
      }
      fill_array(holes_, "contexts", contexts, 2);
    }
    fill_moves(rows_.size());
    if (!deciders_.counters.empty()) fill_counters();
    std::vector<std::uint32_t> starts;
    for (const tables::Decision& decision : deciders_.decisions) {
      starts.push_back(decision.is_fork() ? 0 : numbers_[decision.start]);
    }
    fill_array(holes_, "starts", starts);
    holes_.flag("asks_context", deciders_.asks_context)
        .number("memo_count", deciders_.memoised.size())
        .set("memo_type", c_type_for(most_options(deciders_)));
  }

private:
  enum class LetterId : std::uint32_t {};
  using Column = std::vector<std::uint32_t>;
  static constexpr regular::Letter no_letter = UINT32_MAX;

  // What a letter means outside the automaton. The skeletons explain the numbers.
  struct Traits {
    std::uint32_t bracket;
    std::uint32_t counter;
    std::uint32_t if_unclosed;
    std::vector<std::uint32_t> roles;
  };

  // A state without edges is its result. Then come those on cycles, the rest, and those that ask.
  void number_states() {
    for (const regular::StateId id : machine_.ids()) {
      numbers_.add(machine_[id].output);
      if (!machine_[id].edges.empty()) rows_.push_back(id);
    }
    const auto asks = [&](regular::StateId id) { return letters_.asks_context(machine_[id]); };
    std::ranges::stable_sort(rows_, {}, [&](regular::StateId id) {
      return std::pair(asks(id), !deciders_.memoised.contains(id));
    });
    const std::size_t first = most_options(deciders_);
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      numbers_[rows_[i]] = static_cast<std::uint32_t>(first + i);
    }
    holes_.number("first_asking", first + rows_.size() -
                                      static_cast<std::size_t>(std::ranges::count_if(rows_, asks)));
  }

  [[nodiscard]] Column column_of(regular::Letter as_group, regular::Letter letter) const {
    Column column;
    for (const regular::StateId id : rows_) {
      const regular::State& state = machine_[id];
      const regular::StateId beyond = state.after(as_group);
      const regular::StateId target = state.after(letter);
      column.push_back(beyond != none<regular::StateId>   ? 2 * numbers_[beyond] + 1
                       : target != none<regular::StateId> ? 2 * numbers_[target]
                                                          : 2 * state.output);
    }
    return column;
  }

  [[nodiscard]] std::uint32_t bracket_code(lookahead::Effect effect) const {
    if (effect == 0) return 0;
    const auto opener = id_at<SymbolId>(static_cast<std::size_t>(std::abs(effect)));
    const auto pair =
        std::ranges::find(deciders_.brackets, opener, &lookahead::BracketPair::opener);
    return static_cast<std::uint32_t>(2 * (pair - deciders_.brackets.begin() + 1)) +
           (effect < 0 ? 1 : 0);
  }

  // Equal columns share a letter, if they have the same traits.
  std::uint32_t classify(Column column, Traits traits = {}) {
    traits.roles.resize(deciders_.counters.size());
    column.insert(column.end(), {traits.bracket, traits.counter, traits.if_unclosed});
    column.insert(column.end(), traits.roles.begin(), traits.roles.end());
    const auto [letter, is_new] = columns_.intern(column);
    if (is_new) traits_.push_back(std::move(traits));
    return raw(letter);
  }

  Traits traits_of(SymbolId token, lookahead::Effect effect) {
    Traits traits{bracket_code(effect), 0, 0, {}};
    for (const lookahead::Counter& counter : deciders_.counters) {
      traits.roles.push_back(static_cast<std::uint32_t>(counter.roles[token]));
      if (!counter.opens(token)) continue;
      traits.counter = static_cast<std::uint32_t>(traits.roles.size());
      traits.if_unclosed = classify(column_of(no_letter, lookahead::Letters::token(token)));
    }
    return traits;
  }

  template <class ColumnOf>
  void classify_tokens(ColumnOf column_for) {
    const auto effects = as_brackets(job_.grammar, deciders_.brackets).value().effects;
    classify(column_for(undefined_token));
    fill_letters(job_, 0, holes_, [&](SymbolId token) {
      return classify(column_for(token), traits_of(token, effects[token]));
    });
  }

  void fill_moves(std::size_t row_count) {
    std::vector<std::uint32_t> moves;
    for (std::size_t row = 0; row < row_count; ++row) {
      for (const LetterId letter : IdRange<LetterId>(0, columns_.size())) {
        moves.push_back(columns_[letter][row]);
      }
    }
    std::vector<std::uint32_t> brackets;
    std::ranges::transform(traits_, std::back_inserter(brackets), &Traits::bracket);
    fill_array(holes_, "moves", moves);
    fill_array(holes_, "letter_brackets", brackets);
    holes_.number("letter_count", columns_.size()).set("letter_type", c_type_for(columns_.size()));
  }

  void fill_counters() {
    std::vector<std::uint32_t> roles;
    for (std::size_t i = 0; i < deciders_.counters.size(); ++i) {
      for (const Traits& traits : traits_) roles.push_back(traits.roles[i]);
    }
    std::vector<std::uint32_t> counted;
    for (const Traits& traits : traits_)
      counted.insert(counted.end(), {traits.counter, traits.if_unclosed});
    fill_array(holes_, "roles", roles);
    fill_array(holes_, "counted", counted, 2);
  }

  const Job& job_;
  const tables::ParserPlan& plan_;
  const tables::Deciders& deciders_;
  const regular::Dfa& machine_;
  lookahead::Letters letters_;
  Holes& holes_;
  std::vector<regular::StateId> rows_;
  IdVector<regular::StateId, std::uint32_t> numbers_;
  Interner<LetterId, std::uint32_t> columns_;  // Each ends with its letter's traits.
  std::vector<Traits> traits_;
};

void fill_mirror(const Job& job, const tables::Deciders& deciders, Holes& holes) {
  const Grammar& grammar = job.grammar;
  const tables::MirrorTable table = make_mirror_table(*deciders.mirror);
  std::vector<std::uint32_t> slots;
  for (const auto& [column, move] : table.moves.slots) slots.insert(slots.end(), {column, move});
  std::vector<std::uint32_t> rows;
  for (const tables::SparseRowId row : table.moves.bases.ids()) {
    rows.insert(rows.end(), {table.moves.bases[row], table.defaults[raw(row)]});
  }
  std::vector<std::uint32_t> rules;
  for (const RuleId rule : grammar.rules()) {
    rules.insert(rules.end(),
                 {raw(grammar[rule].lhs), static_cast<std::uint32_t>(grammar[rule].rhs.size()),
                  deciders.mirror->scripted.contains(rule) ? 1U : 0U});
  }
  const std::size_t width = most_options(deciders);
  std::vector<std::uint32_t> options;
  for (const tables::Decision& decision : deciders.decisions) {
    for (const tables::Action option : decision.options) {
      options.push_back(option.is(tables::Action::Kind::shift) ? 1 : raw(option.rule()) + 1);
    }
    options.resize(options.size() + width - decision.options.size());
  }
  fill_array(holes, "mirror_slots", slots, 2);
  fill_array(holes, "mirror_rows", rows, 2);
  fill_array(holes, "mirror_rules", rules, 3);
  fill_array(holes, "option_rules", options);
  fill_letters(job, raw(undefined_token), holes, [](SymbolId token) { return raw(token); });
  holes.number("letter_count", grammar.tokens().size())
      .set("letter_type", c_type_for(grammar.tokens().size()));
}

}  // namespace

std::size_t most_options(const tables::Deciders& deciders) {
  std::size_t most = 0;
  for (const tables::Decision& decision : deciders.decisions) {
    most = std::max(most, decision.options.size());
  }
  return most;
}

void fill_deciders(const Job& job, const tables::ParserPlan& plan,
                   const IdVector<tables::StateId, std::uint32_t>& numbers, Holes& holes) {
  const tables::Deciders& deciders = plan.deciders;
  const bool is_reverse = deciders.prescan.has_value();
  const bool counts = !deciders.counters.empty();
  holes
      .set("scan", deciders.mirror ? "lr/scan_mirror.c"
                   : is_reverse    ? "lr/scan_reverse.c"
                                   : "lr/scan_forward.c")
      .flag("has_counters", counts)
      .flag("has_labels", is_reverse)
      .flag("has_brackets", counts || !deciders.brackets.empty())
      .flag("has_memo", !is_reverse && !deciders.memoised.empty());
  if (deciders.mirror) fill_mirror(job, deciders, holes);
  if (deciders.machine.empty()) return;
  DeciderTables tables(job, plan, holes);
  if (is_reverse) {
    tables.fill_reverse();
  } else {
    tables.fill_forward(numbers);
  }
}

}  // namespace takin::backend
