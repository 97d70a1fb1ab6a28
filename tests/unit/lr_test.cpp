#include <gtest/gtest.h>

#include "analysis/lr/construction.h"
#include "grammar/words.h"
#include "kit/grammars.h"
#include "kit/runs.h"
#include "reference/knuth.h"
#include "tables/make_plan.h"

namespace takin {
namespace {

using lr::Construction;

// Every pair of states that one string of symbols leads to in both machines.
template <class State, class Successors>
std::set<std::pair<State, lr::StateId>> paired_states(State start, const lr::Automaton& automaton,
                                                      Successors successors) {
  std::set<std::pair<State, lr::StateId>> seen{{start, lr::start_state}};
  for (std::vector pending(seen.begin(), seen.end()); !pending.empty();) {
    const auto [one, other] = pending.back();
    pending.pop_back();
    successors(one, [&, from = other](SymbolId symbol, State target) {
      const std::pair pair(target, automaton[from].target(symbol));
      ASSERT_NE(pair.second, none<lr::StateId>);
      if (seen.insert(pair).second) pending.push_back(pair);
    });
  }
  return seen;
}

// A reduction's lookahead must be the union of those of the Knuth states that it stands for.
void expect_lookaheads_of_knuth(const Grammar& grammar, Construction construction) {
  const auto knuth = reference::knuth_automaton(grammar);
  const lr::Automaton automaton = lr::construct(grammar, construction);
  using Fact = std::tuple<lr::StateId, RuleId, SymbolId>;
  std::set<Fact> expected;
  const auto successors = [&](std::size_t state, auto visit) {
    for (const auto& [symbol, target] : knuth[state].targets) visit(symbol, target);
  };
  for (const auto& [slow, fast] : paired_states(std::size_t{0}, automaton, successors)) {
    for (const auto& [item, token] : knuth[slow].items) {
      if (grammar.rest_of(item).empty() && token != undefined_token) {
        expected.emplace(fast, grammar.rule_of(item), token);
      }
    }
  }
  std::set<Fact> found;
  for (const lr::StateId state : automaton.ids()) {
    for (const lr::Reduction& reduction : automaton[state].reductions) {
      for (const SymbolId token : reduction.lookahead) found.emplace(state, reduction.rule, token);
    }
  }
  EXPECT_EQ(found, expected);
  if (construction == Construction::canonical_lr1) {
    EXPECT_EQ(automaton.size(), knuth.size());
  }
}

TEST(Lr, LookaheadsAreThoseOfTheTextbookConstruction) {
  Random random(4);
  for (std::size_t trial = 0; trial < kit::trials(400); ++trial) {
    const std::string text = kit::random_grammar(random, {.nonterminals = 4});
    SCOPED_TRACE(text);
    for (const auto construction :
         {Construction::lalr, Construction::minimal_lr1, Construction::canonical_lr1}) {
      expect_lookaheads_of_knuth(kit::grammar_from(text), construction);
    }
  }
}

// What a parser does in a cell. Empty if the cell has no action.
std::string chosen_action(const lr::Automaton& automaton, lr::StateId state, SymbolId token) {
  if (std::ranges::count(automaton[state].errors, token) > 0) return "error";
  const lr::Cell cell = lr::cell_at(automaton, state, token);
  if (cell.shifts) return "shift";
  return cell.rules.empty() ? "" : std::to_string(raw(cell.rules.front()));
}

TEST(Lr, MinimalActsAsCanonicalUnderPrecedence) {
  Random random(5);
  std::size_t split = 0;
  for (std::size_t trial = 0; trial < kit::trials(4000); ++trial) {
    const std::string text =
        kit::random_grammar(random, {.nonterminals = 4, .has_precedence = trial % 4 != 0});
    const Grammar grammar = kit::grammar_from(text);
    const auto table = [&](Construction kind) {
      return lr::resolve(grammar, lr::construct(grammar, kind)).automaton;
    };
    const lr::Automaton canonical = table(Construction::canonical_lr1);
    const lr::Automaton minimal = table(Construction::minimal_lr1);
    if (minimal.size() > table(Construction::lalr).size()) ++split;
    const auto successors = [&](lr::StateId state, auto visit) {
      canonical[state].for_each_transition(
          [&](const lr::Transition& move) { visit(move.symbol, move.target); });
    };
    for (const auto& [exact, merged] : paired_states(lr::start_state, minimal, successors)) {
      for (const SymbolId token : grammar.tokens()) {
        const std::string expected = chosen_action(canonical, exact, token);
        ASSERT_TRUE(expected.empty() || chosen_action(minimal, merged, token) == expected) << text;
      }
    }
  }
  EXPECT_GE(split, kit::quota(200));
}

TEST(Lr, MinimalKeepsSentencesThatLalrLosesToPrecedence) {
  const Grammar grammar =
      kit::grammar_from("%left 'a' %% s: 'a' x 'a' | 'b' x 'b'; x: 'a' | 'a' 'a';");
  const auto accepts = [&](Construction kind) {
    const lr::Table table = lr::resolve(grammar, lr::construct(grammar, kind));
    const auto plan =
        tables::make_plan(grammar, {table.automaton}, tables::DefaultReductions::most);
    return kit::run({grammar, plan}, kit::sentence_from(grammar, "b a a b")).is_sentence();
  };
  EXPECT_FALSE(accepts(Construction::lalr));
  EXPECT_TRUE(accepts(Construction::minimal_lr1));
}

TEST(Lr, NamesTheWeakestMethodThatParsesAlike) {
  const auto weakest = [](const char* text) {
    const Grammar grammar = kit::grammar_from(text);
    const lr::Table lalr = lr::resolve(grammar, lr::construct(grammar, Construction::lalr));
    return lr::name_of(lr::weakest_equivalent(grammar, lalr.automaton));
  };
  EXPECT_EQ(weakest("S -> a S b | c"), "LR(0)");
  EXPECT_EQ(weakest("S -> a S | a"), "SLR(1)");
  EXPECT_EQ(weakest("S -> L '=' R | R\nL -> '*' R | id\nR -> L"), "LALR(1)");
  // With LR(0) lookaheads, %left would remove a shift that no sentence has a conflict with.
  EXPECT_EQ(weakest("%left 'a' %% s: 'a' | 'a' 'a';"), "SLR(1)");
}

TEST(Lr, WarnsOfPrecedenceThatSettlesNothing) {
  const Grammar grammar =
      kit::grammar_from("%left '+' %left '!' %precedence '?' %% e: e '+' e | '!' e | '?';");
  Diagnostics diagnostics;
  lr::warn_of_useless_precedence(
      grammar, lr::resolve(grammar, lr::construct(grammar, Construction::lalr)).precedence_use,
      diagnostics);
  ASSERT_EQ(diagnostics.all().size(), 2);
  EXPECT_EQ(diagnostics.all()[0].message, "useless associativity for '!', use %precedence");
  EXPECT_EQ(diagnostics.all()[1].message, "useless precedence for '?'");
}

}  // namespace
}  // namespace takin
