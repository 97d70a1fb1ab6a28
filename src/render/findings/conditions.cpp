#include "render/findings/conditions.h"

#include <fmt/format.h>

#include "base/regular/to_regex.h"
#include "base/text.h"
#include "grammar/as_written.h"
#include "grammar/words.h"

namespace takin::render {
namespace {

struct Condition {
  std::string text;
  bool is_vague = false;  // Nothing short and true can be said, and the text is only an example.
};

class ConditionWriter {
public:
  ConditionWriter(const Grammar& grammar, const lookahead::Decider& decider,
                  std::span<const lookahead::BracketPair> brackets)
      : grammar_(grammar),
        decider_(decider),
        dfa_(decider.unmerged),
        brackets_(brackets),
        letters_(grammar) {}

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
    const std::string endings = show_endings(finals);
    if (endings.empty()) return {shortest_path(finals), true};
    return {fmt::format(
        "if reading on{} reaches {}",
        counts_brackets(dfa_, letters_) ? ", past any brackets that open on the way," : "",
        endings)};
  }

private:
  using LetterSet = std::vector<regular::Letter>;  // Sorted.
  using Ending = std::vector<LetterSet>;           // It has no letters of contexts.

  [[nodiscard]] std::string show_letter(regular::Letter letter) const {
    return describe_letter(grammar_, letter, decider_, brackets_);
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

  // The letters that lead into `states`, or with `only`, those of them. `states` becomes where
  // they start. A context is passed over, since it is no input.
  [[nodiscard]] LetterSet step_back(IdSet<regular::StateId>& states,
                                    const LetterSet* only = nullptr) const {
    for (const regular::StateId id : dfa_.ids()) {
      const auto enters = [&](const regular::Edge& edge) { return states.contains(edge.target); };
      if (letters_.asks_context(dfa_[id]) && std::ranges::any_of(dfa_[id].edges, enters)) {
        states.insert(id);
      }
    }
    LetterSet letters;
    IdSet<regular::StateId> sources(dfa_.size());
    for (const regular::StateId id : dfa_.ids()) {
      for (const auto& [letter, target] : dfa_[id].edges) {
        if (!states.contains(target) || letters_.is_context(letter) ||
            (only != nullptr && !std::ranges::binary_search(*only, letter))) {
          continue;
        }
        letters.push_back(letter);
        sources.insert(id);
      }
    }
    sort_unique(letters);
    states = std::move(sources);
    return letters;
  }

  // Whether every scan that reads `ending`, wherever it is, stops there in one of `finals`.
  [[nodiscard]] bool always_ends(const Ending& ending,
                                 const IdSet<regular::StateId>& finals) const {
    IdSet<regular::StateId> others(dfa_.size());
    for (const regular::StateId id : dfa_.ids()) {
      if (!finals.contains(id) && !letters_.asks_context(dfa_[id])) others.insert(id);
    }
    for (auto letters = ending.rbegin(); letters != ending.rend(); ++letters) {
      std::ignore = step_back(others, &*letters);
    }
    return others.empty();
  }

  // How all the inputs end that lead into `finals` by one of `last`. Empty unless that tells them
  // from the other inputs.
  [[nodiscard]] std::string show_ending(const IdSet<regular::StateId>& finals,
                                        const LetterSet& last) const {
    constexpr std::size_t most_steps = 3;
    IdSet<regular::StateId> states = finals;
    Ending ending{step_back(states, &last)};
    while (ending.size() < most_steps && !states.contains(regular::start_state)) {
      LetterSet letters = step_back(states);
      if (letters.size() > 1 && always_ends(ending, finals)) break;
      ending.insert(ending.begin(), std::move(letters));
    }
    if (!always_ends(ending, finals)) return {};
    std::string text;
    for (const LetterSet& letters : ending) text += (text.empty() ? "" : " ") + show_set(letters);
    return text;
  }

  // For all the last letters at once, or else for each by itself. Empty if neither will do.
  [[nodiscard]] std::string show_endings(const IdSet<regular::StateId>& finals) const {
    constexpr std::size_t most_endings = 3;
    IdSet<regular::StateId> sources = finals;
    const LetterSet last = step_back(sources);
    std::string together = show_ending(finals, last);
    if (!together.empty() || last.size() > most_endings) return together;
    std::vector<std::string> endings;
    for (const regular::Letter letter : last) {
      if (endings.emplace_back(show_ending(finals, {letter})).empty()) return {};
    }
    return listed(endings, "or");
  }

  const Grammar& grammar_;
  const lookahead::Decider& decider_;
  const regular::Dfa& dfa_;
  std::span<const lookahead::BracketPair> brackets_;
  lookahead::Letters letters_;
};

// A path through a decider of bounded lookahead is how some sentence goes on. The other deciders
// also have paths that no sentence takes.
std::string show_example(const Grammar& grammar, const analysis::Resolution& resolution,
                         std::size_t action, const Condition& condition) {
  constexpr std::size_t most_shown = 14;
  if (resolution.continuations.empty()) {
    return condition.text.empty() ? "" : ", such as " + condition.text;
  }
  const std::span<const SymbolId> rest = resolution.continuations[action];
  if (rest.empty()) return "";
  return ", such as " + show_symbols(grammar, rest.first(std::min(rest.size(), most_shown))) +
         (rest.size() > most_shown ? " …" : "");
}

std::string describe_scripted(const Grammar& grammar, const analysis::Resolution& resolution) {
  std::vector<std::string> parts;
  for (std::size_t action = 0; action < resolution.cell.action_count(); ++action) {
    parts.push_back(describe_action(grammar, resolution.cell, action) + " on some inputs" +
                    show_example(grammar, resolution, action, {}));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

}  // namespace

std::string describe_letter(const Grammar& grammar, regular::Letter letter,
                            const lookahead::Decider& decider,
                            std::span<const lookahead::BracketPair> brackets) {
  const lookahead::Letters letters(grammar);
  if (letters.is_context(letter)) {
    return fmt::format("⟨opened in state {}⟩", raw(letters.core(letter)));
  }
  const SymbolId token = letters.first_token(letter);
  const std::string& name = display_name(grammar, token);
  const bool is_counted = decider.counter && decider.counter->opens(token);
  if (letters.is_token(letter)) return is_counted ? "⟨unclosed " + name + "⟩" : name;
  const SymbolId closer =
      is_counted ? decider.counter->tokens_that(lookahead::Counter::Role::closes).back()
                 : std::ranges::find(brackets, token, &lookahead::BracketPair::opener)->closer;
  return name + "…" + display_name(grammar, closer);
}

std::string describe_counter(const Grammar& grammar, const lookahead::Counter& counter) {
  using Role = lookahead::Counter::Role;
  const auto names = [&](std::initializer_list<Role> roles) {
    std::vector<std::string> all;
    for (const Role role : roles) {
      for (const SymbolId token : counter.tokens_that(role)) {
        all.push_back(display_name(grammar, token) + (role == Role::skips ? "…" : ""));
      }
    }
    return all;
  };
  const std::vector<std::string> between = names({Role::passes, Role::skips});
  return fmt::format("each {} closes the nearest open {}, and the count ends at any other token{}",
                     listed(names({Role::closes}), "or"), listed(names({Role::opens}), "or"),
                     between.empty() ? "" : " but " + abridged(between));
}

std::string abridged(std::vector<std::string> items) {
  constexpr std::size_t most_shown = 8;
  if (const std::size_t count = items.size(); count > most_shown) {
    items.resize(most_shown);
    items.back() = fmt::format("{} more", count - most_shown + 1);
  }
  return listed(items, "and");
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
  if (resolution.decider->reach.kind == lookahead::Reach::Kind::mirror) {
    return text + describe_scripted(grammar, resolution);
  }
  if (resolution.decider->is_constant()) {
    return text +
           describe_action(grammar, resolution.cell,
                           resolution.decider->dfa[regular::start_state].output) +
           ", since nothing else leads to a sentence";
  }
  std::vector<std::pair<std::size_t, Condition>> conditions;
  for (std::size_t action = 0; action < resolution.cell.action_count(); ++action) {
    Condition condition = ConditionWriter(grammar, *resolution.decider, brackets).condition(action);
    if (!condition.text.empty()) conditions.emplace_back(action, std::move(condition));
  }
  // The vaguest or wordiest condition need not be said.
  std::ranges::stable_sort(conditions, {}, [](const auto& one) {
    return std::pair(one.second.is_vague, one.second.text.size());
  });
  const bool has_rest = conditions.size() < 2 || !conditions[conditions.size() - 2].second.is_vague;
  std::vector<std::string> parts;
  for (const auto& [action, condition] : conditions) {
    const std::string name = describe_action(grammar, resolution.cell, action);
    if (has_rest && action == conditions.back().first) {
      parts.push_back("otherwise " + name);
    } else if (condition.is_vague) {
      parts.push_back(name + " on some inputs" +
                      show_example(grammar, resolution, action, condition));
    } else {
      parts.push_back(name + ' ' + condition.text);
    }
  }
  return fmt::format("{}{}", text, fmt::join(parts, "; "));
}

}  // namespace takin::render
