#include "backend/bison/lr/deciders.h"

#include <fmt/core.h>

#include "backend/code/c_text.h"
#include "base/interner.h"

namespace takin::backend {
namespace {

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
      return column_of(lookahead::Letters::token(token), letters_.group(token));
    });
    if (deciders_.asks_context) {
      std::vector<std::uint32_t> contexts(std::size_t{2} * (std::ranges::max(numbers) + 1));
      for (const tables::StateId id : plan_.states.ids()) {
        const regular::Letter letter = letters_.context(plan_.states[id].core);
        contexts[std::size_t{2} * numbers[id]] = bracket_code(plan_.states[id].bracket);
        contexts[std::size_t{2} * numbers[id] + 1] = classify(column_of(letter, letter), 0);
      }
      fill_array(holes_, "contexts", contexts, 2);
    }
    fill_moves(rows_.size());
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

  [[nodiscard]] Column column_of(regular::Letter letter, regular::Letter as_group) const {
    Column column;
    for (const regular::StateId id : rows_) {
      const regular::State& state = machine_[id];
      if (const regular::StateId target = state.after(letter); target != none<regular::StateId>) {
        column.push_back(2 * numbers_[target]);
      } else if (const regular::StateId beyond = state.after(as_group);
                 beyond != none<regular::StateId>) {
        column.push_back(2 * numbers_[beyond] + 1);
      } else {
        column.push_back(2 * state.output);
      }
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

  // Equal columns share a letter.
  std::uint32_t classify(Column column, std::uint32_t bracket) {
    column.push_back(bracket);
    return raw(columns_.intern(column).id);
  }

  template <class ColumnOf>
  void classify_tokens(ColumnOf column_for) {
    const auto effects = as_brackets(job_.grammar, deciders_.brackets).value().effects;
    classify(column_for(undefined_token), 0);
    std::string cases;
    for (const SymbolId token : job_.grammar.tokens()) {
      if (token == error_token) continue;
      const std::uint32_t letter = classify(column_for(token), bracket_code(effects[token]));
      if (letter == 0) continue;
      cases += fmt::format("    case {}: return {}; {}\n", job_.semantics.symbols[token].code,
                           letter, c_comment(job_.grammar[token].name));
    }
    holes_.set("letter_cases", std::move(cases));
  }

  void fill_moves(std::size_t row_count) {
    std::vector<std::uint32_t> moves;
    std::vector<std::uint32_t> brackets;
    for (std::size_t row = 0; row <= row_count; ++row) {
      for (const LetterId letter : IdRange<LetterId>(0, columns_.size())) {
        (row < row_count ? moves : brackets).push_back(columns_[letter][row]);
      }
    }
    fill_array(holes_, "moves", moves);
    fill_array(holes_, "letter_brackets", brackets);
    holes_.number("letter_count", columns_.size()).set("letter_type", c_type_for(columns_.size()));
  }

  const Job& job_;
  const tables::ParserPlan& plan_;
  const tables::Deciders& deciders_;
  const regular::Dfa& machine_;
  lookahead::Letters letters_;
  Holes& holes_;
  std::vector<regular::StateId> rows_;
  IdVector<regular::StateId, std::uint32_t> numbers_;
  Interner<LetterId, std::uint32_t> columns_;  // Each ends with its letter's bracket code.
};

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
  holes.set("scan", is_reverse ? "lr/scan_reverse.c" : "lr/scan_forward.c")
      .flag("has_labels", is_reverse)
      .flag("has_brackets", !is_reverse && !deciders.brackets.empty())
      .flag("has_memo", !is_reverse && !deciders.memoised.empty());
  if (deciders.machine.empty()) return;
  DeciderTables tables(job, plan, holes);
  if (is_reverse) {
    tables.fill_reverse();
  } else {
    tables.fill_forward(numbers);
  }
}

}  // namespace takin::backend
