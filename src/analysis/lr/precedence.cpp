#include "analysis/lr/precedence.h"

#include <fmt/core.h>

#include "grammar/words.h"

namespace takin::lr {
namespace {

enum class Winner : std::uint8_t { undecided, shift, reduce, neither };

Winner compare(const Grammar& grammar, RuleId rule, SymbolId token, PrecedenceUse* use) {
  const int rule_level = grammar.precedence_of(rule).level;
  token = grammar.precedence_token_of(token);
  const Precedence& lookahead = grammar[token].precedence;
  if (rule_level == 0 || lookahead.level == 0) return Winner::undecided;
  if (use != nullptr) {
    TokenSet& used = rule_level == lookahead.level ? use->associativity : use->level;
    used.insert(token);
    used.insert(grammar[rule].precedence_token);
  }
  if (rule_level != lookahead.level) {
    return rule_level > lookahead.level ? Winner::reduce : Winner::shift;
  }
  switch (lookahead.associativity) {
    case Associativity::left: return Winner::reduce;
    case Associativity::right: return Winner::shift;
    case Associativity::nonassoc: return Winner::neither;
    case Associativity::unspecified: break;
  }
  return Winner::undecided;
}

}  // namespace

bool apply_precedence(const Grammar& grammar, Cell& cell, PrecedenceUse* use) {
  for (auto rule = cell.rules.begin(); cell.shifts && rule != cell.rules.end();) {
    const Winner winner = compare(grammar, *rule, cell.token, use);
    cell.shifts = winner == Winner::undecided || winner == Winner::shift;
    rule = winner == Winner::shift || winner == Winner::neither ? cell.rules.erase(rule) : rule + 1;
    if (winner == Winner::neither) return true;
  }
  return false;
}

PrecedenceUse apply_precedence(const Grammar& grammar, Automaton& automaton) {
  PrecedenceUse use(grammar);
  for (Cell& cell : find_conflicts(automaton)) {
    if (!cell.shifts) continue;
    State& state = automaton[cell.state];
    if (apply_precedence(grammar, cell, &use)) state.errors.push_back(cell.token);
    if (!cell.shifts) {
      state.shifts.erase(
          std::ranges::lower_bound(state.shifts, cell.token, {}, &Transition::symbol));
    }
    for (Reduction& reduction : state.reductions) {
      if (!std::ranges::binary_search(cell.rules, reduction.rule)) {
        reduction.lookahead.erase(cell.token);
      }
    }
  }
  return use;
}

void warn_of_useless_precedence(const Grammar& grammar, const PrecedenceUse& use,
                                Diagnostics& diagnostics) {
  for (const SymbolId token : grammar.tokens()) {
    const Precedence& precedence = grammar[token].precedence;
    if (precedence.level == 0) continue;
    const std::string& name = display_name(grammar, token);
    const bool associates = precedence.associativity != Associativity::unspecified;
    std::string message;
    if (associates && use.associativity.contains(token)) continue;
    if (!use.level.contains(token)) {
      message =
          fmt::format("useless precedence{} for {}", associates ? " and associativity" : "", name);
    } else if (associates) {
      message = fmt::format("useless associativity for {}, use %precedence", name);
    } else {
      continue;
    }
    diagnostics.warn(Warning::precedence, precedence.declaration, std::move(message));
  }
}

}  // namespace takin::lr
