#include "reference/rewriting.h"

#include <optional>

namespace takin::reference {
namespace {

std::optional<Sentence> replaced(Sentence form, std::size_t at, const Sentence& old,
                                 const Sentence& with) {
  if (at + old.size() > form.size() ||
      !std::ranges::equal(old, std::span(form).subspan(at, old.size()))) {
    return std::nullopt;
  }
  const auto first = form.begin() + static_cast<std::ptrdiff_t>(at);
  form.insert(form.erase(first, first + std::ssize(old)), with.begin(), with.end());
  return form;
}

// Calls `visit(form, rule, end)` after each step, where `end` is that of the right side.
template <class Visit>
void rewrite_all(const Grammar& grammar, const Sentence& start, std::size_t room, bool canonically,
                 Visit visit) {
  std::set<std::pair<Sentence, std::size_t>> seen;
  for (std::vector pending{std::pair(start, start.size())}; !pending.empty();) {
    const auto [form, limit] = pending.back();
    pending.pop_back();
    if (!seen.emplace(form, limit).second) continue;
    for (std::size_t at = 0; at < limit; ++at) {
      for (const RuleId rule : grammar.rules_of(form[at])) {
        const auto after = replaced(form, at, grammar[rule].left_side(), grammar[rule].rhs);
        if (!after || after->size() > room) continue;
        const std::size_t end = at + grammar[rule].rhs.size();
        visit(*after, rule, end);
        pending.emplace_back(*after, canonically ? end : after->size());
      }
    }
  }
}

}  // namespace

std::set<Sentence> sentences_within(const Grammar& grammar, std::size_t room) {
  std::set<Sentence> sentences;
  rewrite_all(
      grammar, {grammar.start()}, room, false, [&](const Sentence& form, RuleId, std::size_t) {
        if (std::ranges::all_of(form, [&](SymbolId one) { return grammar.is_terminal(one); }))
          sentences.insert(form);
      });
  return sentences;
}

std::set<Sentence> forms_within(const Grammar& grammar, const Sentence& form, std::size_t room) {
  std::set forms{form};
  rewrite_all(grammar, form, room, false,
              [&](const Sentence& derived, RuleId, std::size_t) { forms.insert(derived); });
  return forms;
}

std::set<CanonicalStep> canonical_steps_within(const Grammar& grammar, std::size_t room) {
  std::set<CanonicalStep> steps;
  rewrite_all(grammar, {grammar.start()}, room, true,
              [&](Sentence form, RuleId rule, std::size_t end) {
                const SymbolId after = end < form.size() ? form[end] : end_token;
                const Sentence rest(form.begin() + static_cast<std::ptrdiff_t>(end), form.end());
                form.resize(end);
                steps.insert({form, rule, after, rest});
              });
  return steps;
}

bool reduces_canonically(const Grammar& grammar, Sentence sentence,
                         const std::vector<std::pair<std::size_t, RuleId>>& steps) {
  std::size_t least_end = 0;
  for (const auto& [at, rule] : steps) {
    const auto before = replaced(sentence, at, grammar[rule].rhs, grammar[rule].left_side());
    if (!before || at + grammar[rule].rhs.size() < least_end) return false;
    sentence = *before;
    least_end = at + 1;
  }
  return sentence == Sentence{grammar.start()};
}

}  // namespace takin::reference
