// Trees, repairs, sentential forms and lookahead strings of unrestricted grammars against brute
// force, on seeded random grammars.
#include <gtest/gtest.h>

#include "analysis/unrestricted/lookahead_grammar.h"
#include "analysis/unrestricted_findings.h"
#include "kit/grammars.h"
#include "kit/runs.h"
#include "reference/rewriting.h"
#include "reference/sentences.h"
#include "runtime/parse.h"
#include "tables/make_plan.h"
#include "tables/sentential_forms.h"

namespace takin::unrestricted_text {
namespace {

using kit::Outcome;
using runtime::Node;

// Nothing if it has a conflict.
std::optional<tables::ParserPlan> plan_for(const Specification& specification, bool takes_forms) {
  const Grammar& grammar = specification.grammar;
  const analysis::ParserTable parser =
      analysis::choose_unrestricted_table(specification, {.divisor = 100});
  if (!parser.open_conflicts.empty()) return std::nullopt;
  const tables::ParserPlan plan =
      make_plan(grammar, parser.table, tables::DefaultReductions::accepting);
  return takes_forms ? for_sentential_forms(grammar, parser.table.automaton, plan) : plan;
}

SymbolId kind_of(Node node) {
  return SymbolId{static_cast<std::uint32_t>(node.kind())};
}

// Each node has its rule's right side as children, and is joined by the rest of its left side.
// Returns the tokens.
Sentence expect_derivation(const Grammar& grammar, const runtime::Tree& tree, bool is_whole) {
  Sentence tokens;
  std::ptrdiff_t unjoined = 0;
  walk(
      tree.root(), [](Node) { return true; },
      [&](Node node) {
        if (const Node parent = node.parent()) {
          EXPECT_LE(parent.span().begin, node.span().begin);
          EXPECT_LE(node.span().end, parent.span().end);
        }
        if (node.is_token()) return tokens.push_back(kind_of(node));
        if (node.place() != 0) {
          --unjoined;
          if (!node.joins()) {
            EXPECT_FALSE(is_whole);
            return;
          }
          EXPECT_EQ(grammar[RuleId{node.joins().rule()}].left_side().at(node.place()),
                    kind_of(node));
          return;
        }
        const Rule& rule = grammar[RuleId{node.rule()}];
        Sentence children;
        for (const Node child : node.children()) children.push_back(kind_of(child));
        EXPECT_EQ(children, rule.rhs);
        EXPECT_EQ(kind_of(node), rule.lhs);
        unjoined += std::ssize(rule.lhs_rest);
      });
  EXPECT_TRUE(!is_whole || unjoined == 0);
  return tokens;
}

void expect_tree_and_errors(const Grammar& grammar, const tables::RuntimeTables& tables,
                            const Sentence& input, std::map<std::string, std::size_t>& seen) {
  std::string text;
  for (const SymbolId token : input) {
    if (!grammar.is_terminal(token)) return;
    text += grammar[token].word;
  }
  SCOPED_TRACE(text);
  const kit::Run run = kit::run(tables, input);
  const runtime::Result result = runtime::detail::parse(*tables, text, 2000);
  ASSERT_EQ(result.diagnostics.empty(), run.is_sentence());
  if (result.tree.root().rule() == 0 && result.tree.root().place() == 0) return;
  const bool has_recovered = run.outcome == Outcome::accepted && !run.errors.empty();
  const Sentence tokens = expect_derivation(grammar, result.tree, !has_recovered);
  if (has_recovered) {
    EXPECT_EQ(result.diagnostics.size(), run.errors.size());
    ++seen["recovered"];
  } else if (run.is_sentence()) {
    EXPECT_EQ(tokens, input);
    ++seen["sentences"];
  } else {
    EXPECT_TRUE(kit::run(tables, tokens).is_sentence());
    ++seen["repaired"];
  }
}

TEST(UnrestrictedText, TreesAreDerivationsOfTheTextOrOfItsRepair) {
  Random random(1);
  std::map<std::string, std::size_t> seen;
  for (std::size_t trial = 0; trial < kit::trials(300) && !HasFailure(); ++trial) {
    const std::string text = "%define parse.max-steps 500\n%skip / /\n" +
                             kit::random_unrestricted_rules(random, trial % 2 == 0);
    SCOPED_TRACE(text);
    const Specification specification = kit::read_specification(text);
    const auto plan = plan_for(specification, false);
    if (!plan) continue;
    const tables::RuntimeTables tables(specification, *plan);
    for (const Sentence& input : reference::all_strings(specification.grammar, 4))
      expect_tree_and_errors(specification.grammar, tables, input, seen);
  }
  for (const char* kind : {"sentences", "repaired", "recovered"})
    EXPECT_GE(seen[kind], kit::quota(50)) << kind;
}

// Whether its parse may have to reduce before a nonterminal that no rule pushes back.
bool has_passed_over(const Grammar& grammar, const Sentence& form) {
  const bool has_empty_rule =
      std::ranges::any_of(grammar.rules(), [&](RuleId rule) { return grammar[rule].rhs.empty(); });
  return !form.empty() && !std::all_of(form.begin() + (has_empty_rule ? 0 : 1), form.end(),
                                       [&](SymbolId one) { return grammar.is_token(one); });
}

// What is accepted has a derivation. Harris's forms are all accepted, and so are most others.
TEST(UnrestrictedText, SententialFormsAreParsed) {
  Random random(2);
  std::size_t found = 0;
  std::size_t missed = 0;
  for (std::size_t trial = 0; trial < kit::trials(600); ++trial) {
    const bool is_context_free = trial % 3 == 0;
    const std::string text = is_context_free ? kit::random_grammar(random, {})
                                             : kit::random_unrestricted_grammar(random);
    SCOPED_TRACE(text);
    const Specification specification = kit::read_specification(text);
    const Grammar& grammar = specification.grammar;
    const auto plan = plan_for(specification, true);
    if (!plan) continue;
    const tables::RuntimeTables tables(grammar, *plan, 5000);
    for (Sentence form : reference::forms_within(grammar, {grammar.start()}, 5)) {
      const bool is_accepted = kit::run(tables, form).is_sentence();
      ASSERT_TRUE(is_accepted || has_passed_over(grammar, form));
      ++(is_accepted ? found : missed);
      if (form.empty()) continue;
      std::swap(form.back(), form[random.below(form.size())]);
      const kit::Run run = kit::run(tables, form);
      std::vector<std::pair<std::size_t, RuleId>> steps;
      for (const auto& [position, rule] : run.steps) steps.emplace_back(position, rule);
      ASSERT_TRUE(!run.is_sentence() || reference::reduces_canonically(grammar, form, steps));
    }
  }
  EXPECT_GE(found, kit::quota(1000));
  EXPECT_LE(kit::quota(missed), found / 20);
}

// All that the strings of up to `length` symbols derive within that room.
std::set<Sentence> derived_from(const Grammar& grammar, const regular::Dfa& machine,
                                std::size_t length) {
  std::set<Sentence> all;
  if (machine.empty()) return all;
  for (std::vector pending{std::pair(regular::start_state, Sentence())}; !pending.empty();) {
    const auto [state, string] = pending.back();
    pending.pop_back();
    for (const regular::Edge& edge : machine[state].edges) {
      if (SymbolId{edge.letter} == end_token) {
        all.merge(reference::forms_within(grammar, string, length));
      } else if (string.size() < length) {
        pending.emplace_back(edge.target, string).second.push_back(SymbolId{edge.letter});
      }
    }
  }
  return all;
}

// Proposition 2. A right context that needs little room must be derived. The converse can fail for
// want of room.
TEST(UnrestrictedText, LookaheadStringsDeriveTheRightContexts) {
  Random random(3);
  std::size_t confirmed = 0;
  std::size_t unconfirmed = 0;
  for (std::size_t trial = 0; trial < kit::trials(150); ++trial) {
    const std::string text = kit::random_unrestricted_grammar(random);
    SCOPED_TRACE(text);
    const Grammar grammar = kit::grammar_from(text);
    const unrestricted::Collection collection(grammar);
    const auto solutions = solve(grammar, lookahead_grammar(grammar, collection), Budget(400'000));
    const auto contexts_within = [&](std::size_t room) {
      std::map<unrestricted::PlacedId, std::set<Sentence>> contexts;
      for (const reference::CanonicalStep& step :
           reference::canonical_steps_within(grammar, room)) {
        lr::StateId state = lr::start_state;
        for (const SymbolId symbol : step.stack)
          state = collection.automaton()[state].target(symbol);
        contexts[collection.placed(state, grammar.last_item(step.rule))].insert(step.rest);
      }
      return contexts;
    };
    const auto roomy = contexts_within(7);
    for (const auto& [item, contexts] : contexts_within(4)) {
      if (!solutions[item]) continue;
      ASSERT_TRUE(
          std::ranges::includes(derived_from(grammar, solutions[item]->machine, 5), contexts));
      if (!solutions[item]->is_exact) continue;
      const bool is_confirmed =
          std::ranges::includes(roomy.at(item), derived_from(grammar, solutions[item]->machine, 2));
      ++(is_confirmed ? confirmed : unconfirmed);
    }
  }
  EXPECT_GE(confirmed, kit::quota(200));
  EXPECT_LE(kit::quota(unconfirmed), confirmed / 20);
}

}  // namespace
}  // namespace takin::unrestricted_text
