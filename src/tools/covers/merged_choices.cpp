#include "tools/covers/merged_choices.h"

#include <map>

#include "base/interner.h"

namespace takin::covers {
namespace {

using ChoiceNames = IdVector<ChoiceId, ChoiceId>;

template <class AnyChoice, class Visit>
void for_each_step(AnyChoice& choice, Visit visit) {
  for (auto& branch : choice.branches) std::ranges::for_each(branch.steps, visit);
  if (choice.recovery) std::ranges::for_each(*choice.recovery, visit);
}

// Classes of the choices that differ at most in what they call.
ChoiceNames alike_but_for_calls(const Choices& choices, Meter& meter) {
  Interner<ChoiceId, TokenSet::Word> classes;
  ChoiceNames names;
  for (const Choice& choice : choices) {
    std::vector<TokenSet::Word> key{raw(choice.symbol), static_cast<std::uint8_t>(choice.role),
                                    choice.branches.size(), choice.recovery ? 1U : 0U};
    for (const auto& [tokens, steps] : choice.branches) {
      key.insert(key.end(), tokens.words().begin(), tokens.words().end());
      key.push_back(steps.size());
    }
    for_each_step(choice, [&](Step step) {
      key.push_back(pair_key(static_cast<std::uint32_t>(step.kind), step.is_call() ? 0 : step.id));
    });
    meter.spend(40 + key.size());
    names.add(classes.intern(key).id);
  }
  return names;
}

// For each choice, the first that is equal to it.
ChoiceNames first_equals(const Choices& choices, Meter& meter) {
  ChoiceNames names = alike_but_for_calls(choices, meter);
  std::vector<std::uint32_t> key;
  for (std::size_t count = 0;;) {
    Interner<ChoiceId, std::uint32_t> classes;
    ChoiceNames refined;
    for (const ChoiceId id : choices.ids()) {
      key = {raw(names[id])};
      for_each_step(choices[id], [&](Step step) {
        if (step.is_call()) key.push_back(raw(names[ChoiceId{step.id}]));
      });
      meter.spend(10 + key.size());
      refined.add(classes.intern(key).id);
    }
    names = std::move(refined);
    if (std::exchange(count, classes.size()) == classes.size()) break;
  }
  ChoiceNames firsts;
  for (const ChoiceId id : choices.ids()) {
    if (raw(names[id]) == firsts.size()) firsts.add(id);
    names[id] = firsts[names[id]];
  }
  return names;
}

// Calls go to the `substitutes`. Keeps what can still be reached, in the order of first use.
Choices substituted(Choices choices, const ChoiceNames& substitutes) {
  for (const ChoiceId id : choices.ids()) {
    const std::optional<TokenSet>& own = choices[id].acceptable;
    std::optional<TokenSet>& other = choices[substitutes[id]].acceptable;
    if (!own || substitutes[id] == id) continue;
    (other ? *other : other.emplace(*own)).insert(*own);
  }
  ChoiceNames names(choices.size(), none<ChoiceId>);
  Choices kept;
  for (std::vector pending{ChoiceId{0}}; !pending.empty();) {
    const ChoiceId id = pending.back();
    pending.pop_back();
    if (names[id] != none<ChoiceId>) continue;
    names[id] = kept.add(std::move(choices[id]));
    const auto first_new = std::ssize(pending);
    for_each_step(kept[names[id]], [&](Step step) {
      if (step.is_call()) pending.push_back(substitutes[ChoiceId{step.id}]);
    });
    std::reverse(pending.begin() + first_new, pending.end());
  }
  for (Choice& choice : kept) {
    for_each_step(choice, [&](Step& step) {
      if (step.is_call()) step.id = raw(names[substitutes[ChoiceId{step.id}]]);
    });
  }
  return kept;
}

// Whether they share some token, and do the same on all that they share.
bool agree(const Choice& one, const Choice& other) {
  bool share = false;
  for (const Choice::Branch& mine : one.branches) {
    for (const Choice::Branch& theirs : other.branches) {
      if (!mine.tokens.meets(theirs.tokens)) continue;
      if (mine.steps != theirs.steps) return false;
      share = true;
    }
  }
  // Whole nonterminals belong together in any case.
  return share || one.role == Choice::Role::whole;
}

void absorb(Choice& host, const Choice& guest) {
  for (const Choice::Branch& branch : guest.branches) {
    const auto same = std::ranges::find(host.branches, branch.steps, &Choice::Branch::steps);
    if (same == host.branches.end()) {
      host.branches.push_back(branch);
    } else {
      same->tokens.insert(branch.tokens);
    }
  }
  std::ranges::sort(host.branches, {},
                    [](const Choice::Branch& branch) { return *branch.tokens.begin(); });
}

// For each choice, the one that now does its work.
ChoiceNames absorb_partial(Choices& choices, std::size_t token_count, Meter& meter) {
  std::vector<std::pair<std::size_t, ChoiceId>> by_missing_tokens;
  for (const ChoiceId id : choices.ids())
    by_missing_tokens.emplace_back(token_count - choices[id].tokens().size(), id);
  std::ranges::sort(by_missing_tokens);
  ChoiceNames substitutes(choices.size());
  std::map<std::tuple<Choice::Role, SymbolId, SymbolId>, std::vector<ChoiceId>> hosts;
  for (const auto& [missing, id] : by_missing_tokens) {
    substitutes[id] = id;
    const Choice& choice = choices[id];
    if (choice.recovery) continue;
    std::vector<ChoiceId>& kin = hosts[{choice.role, choice.symbol, choice.last}];
    const auto host = missing == 0 ? kin.end() : std::ranges::find_if(kin, [&](ChoiceId other) {
      meter.spend(10 + choice.branches.size() * choices[other].branches.size());
      return agree(choice, choices[other]);
    });
    if (host == kin.end()) {
      kin.push_back(id);
    } else {
      absorb(choices[*host], choice);
      substitutes[id] = *host;
    }
  }
  return substitutes;
}

}  // namespace

Choices merge_choices(Choices choices, std::size_t token_count, Meter& meter) {
  for (std::size_t count = 0; std::exchange(count, choices.size()) != choices.size();) {
    const ChoiceNames equals = first_equals(choices, meter);
    choices = substituted(std::move(choices), equals);
    const ChoiceNames hosts = absorb_partial(choices, token_count, meter);
    choices = substituted(std::move(choices), hosts);
  }
  return choices;
}

}  // namespace takin::covers
