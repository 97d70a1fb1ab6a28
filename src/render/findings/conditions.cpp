#include "render/findings/conditions.h"

#include <fmt/format.h>

#include <set>

#include "base/regular/to_regex.h"
#include "base/text.h"
#include "grammar/as_written.h"
#include "grammar/words.h"

namespace takin::render {
namespace {

struct Condition {
  std::string text;
  bool is_vague = false;  // It gives only an example.
};

class ConditionWriter {
public:
  ConditionWriter(const Grammar& grammar, const regular::Dfa& dfa,
                  std::span<const lookahead::BracketPair> brackets)
      : grammar_(grammar), dfa_(dfa), brackets_(brackets), letters_(grammar) {}

  // Empty if the decider never picks this action.
  [[nodiscard]] Condition condition(std::size_t action) const {
    constexpr std::size_t most_terms = 16;
    constexpr std::size_t most_states = 200;
    constexpr std::size_t longest_text = 70;
    IdSet<regular::StateId> finals(dfa_.size());
    for (const regular::StateId id : dfa_.ids()) {
      if (dfa_[id].edges.empty() && dfa_[id].output == action) finals.insert(id);
    }
    if (finals.empty()) return {};
    if (const auto regex = dfa_.size() <= most_states
                               ? to_regex(dfa_, regular::start_state, finals, most_terms)
                               : std::nullopt) {
      const std::string text = show(*regex, [&](auto letters) { return show_set(letters); });
      if (text.size() <= longest_text) return {"if the input goes on " + text};
    }
    if (shares_last_letter(finals)) {
      return {"on some inputs, such as " + shortest_path(finals), true};
    }
    return {fmt::format(
        "if reading on{} reaches {}",
        counts_brackets(dfa_, letters_) ? ", past any brackets that open on the way," : "",
        last_letters(finals))};
  }

private:
  [[nodiscard]] std::string show_letter(regular::Letter letter) const {
    return describe_letter(grammar_, letter, brackets_);
  }

  [[nodiscard]] std::string show_set(std::span<const regular::Letter> letters) const {
    constexpr std::size_t most_shown = 8;
    std::vector<std::string> names;
    for (const regular::Letter letter : letters.first(std::min(letters.size(), most_shown))) {
      names.push_back(show_letter(letter));
    }
    if (letters.size() > most_shown) {
      names.back() = fmt::format("and {} more", letters.size() - most_shown + 1);
    }
    return names.size() == 1 ? names.front() : fmt::format("[ {} ]", fmt::join(names, " "));
  }

  // If so, how a scan ends does not say which action it picks.
  [[nodiscard]] bool shares_last_letter(const IdSet<regular::StateId>& finals) const {
    std::set<regular::Letter> into_one;
    std::set<regular::Letter> into_other;
    for (const regular::State& state : dfa_) {
      for (const auto& [letter, target] : state.edges) {
        if (dfa_[target].edges.empty()) {
          (finals.contains(target) ? into_one : into_other).insert(letter);
        }
      }
    }
    return std::ranges::any_of(into_one,
                               [&](regular::Letter letter) { return into_other.contains(letter); });
  }

  [[nodiscard]] std::string shortest_path(const IdSet<regular::StateId>& finals) const {
    IdVector<regular::StateId, std::string> paths(dfa_.size());
    std::vector<regular::StateId> order{regular::start_state};
    std::size_t i = 0;
    for (; !finals.contains(order[i]); ++i) {
      for (const auto& [letter, target] : dfa_[order[i]].edges) {
        if (!paths[target].empty() || target == regular::start_state) continue;
        paths[target] = paths[order[i]] + (i == 0 ? "" : " ") + show_letter(letter);
        order.push_back(target);
      }
    }
    return paths[order[i]];
  }

  // How every input that leads to one of `states` ends, as far back as that is simple to say.
  [[nodiscard]] std::string last_letters(IdSet<regular::StateId> states) const {
    constexpr std::size_t most_steps = 3;
    std::string text;
    for (std::size_t step = 0; step < most_steps && !states.contains(regular::start_state);
         ++step) {
      std::vector<regular::Letter> letters;
      IdSet<regular::StateId> sources(dfa_.size());
      for (const regular::StateId id : dfa_.ids()) {
        for (const regular::Edge& edge : dfa_[id].edges) {
          if (!states.contains(edge.target)) continue;
          letters.push_back(edge.letter);
          sources.insert(id);
        }
      }
      sort_unique(letters);
      states = std::move(sources);
      const bool is_context = letters_.is_context(letters.back());
      if (step > 0 && letters.size() > 1 && !is_context) break;
      if (step == 0 || !is_context) text.insert(0, show_set(letters) + (text.empty() ? "" : " "));
    }
    return text;
  }

  const Grammar& grammar_;
  const regular::Dfa& dfa_;
  std::span<const lookahead::BracketPair> brackets_;
  lookahead::Letters letters_;
};

}  // namespace

std::string describe_letter(const Grammar& grammar, regular::Letter letter,
                            std::span<const lookahead::BracketPair> brackets) {
  const lookahead::Letters letters(grammar);
  if (letters.is_context(letter)) {
    return fmt::format("⟨opened in state {}⟩", raw(letters.core(letter)));
  }
  const SymbolId token = letters.first_token(letter);
  if (letters.is_token(letter)) return display_name(grammar, token);
  const SymbolId closer =
      std::ranges::find(brackets, token, &lookahead::BracketPair::opener)->closer;
  return display_name(grammar, token) + "…" + display_name(grammar, closer);
}

std::string describe_action(const Grammar& grammar, const lr::Cell& cell, std::size_t action) {
  const RuleId rule = cell.rule_at(action);
  if (rule == none<RuleId>) {
    return cell.token == end_token && !grammar.is_written(end_token) ? "accept" : "shift";
  }
  if (grammar.is_entry_rule(rule)) return "accept";
  const auto lhs_of = [&](RuleId one) { return written_symbol(grammar, grammar[one].lhs); };
  const SymbolId lhs = lhs_of(rule);
  const bool is_only = std::ranges::count(cell.rules, lhs, lhs_of) == 1;
  return fmt::format("reduce to {}{}", grammar[lhs].name,
                     is_only ? "" : fmt::format(" by rule {}", raw(rule)));
}

std::string describe_place(const Grammar& grammar, std::span<const SymbolId> stack,
                           SymbolId token) {
  constexpr std::size_t most_shown = 10;
  const std::string start = "at the start" + show_start(grammar, stack);
  stack = grammar.unmarked(stack);
  const std::string before = (stack.size() > most_shown ? "… " : "") +
                             show_symbols(grammar, stack.last(std::min(stack.size(), most_shown)));
  return fmt::format("{}, on {}", stack.empty() ? start : "after " + before,
                     display_name(grammar, token));
}

std::string describe_resolution(const Grammar& grammar, const analysis::Resolution& resolution,
                                std::span<const lookahead::BracketPair> brackets) {
  std::string text = describe_place(grammar, resolution.stack, resolution.cell.token) + ": ";
  if (!resolution.decider) return text + describe_action(grammar, resolution.cell, 0);
  const regular::Dfa& dfa = resolution.decider->unmerged;
  if (resolution.decider->is_constant()) {
    return text +
           describe_action(grammar, resolution.cell,
                           resolution.decider->dfa[regular::start_state].output) +
           ", since nothing else leads to a sentence";
  }
  std::vector<std::pair<std::size_t, Condition>> conditions;
  for (std::size_t action = 0; action < resolution.cell.action_count(); ++action) {
    Condition condition = ConditionWriter(grammar, dfa, brackets).condition(action);
    if (!condition.text.empty()) conditions.emplace_back(action, std::move(condition));
  }
  // The vaguest or wordiest condition need not be said.
  std::ranges::stable_sort(conditions, {}, [](const auto& one) {
    return std::pair(one.second.is_vague, one.second.text.size());
  });
  for (const auto& [action, condition] : std::span(conditions).first(conditions.size() - 1)) {
    text +=
        fmt::format("{} {}; ", describe_action(grammar, resolution.cell, action), condition.text);
  }
  return text + "otherwise " + describe_action(grammar, resolution.cell, conditions.back().first);
}

}  // namespace takin::render
