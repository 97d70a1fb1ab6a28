#include "tables/validator.h"

#include <gmock/gmock.h>

#include "analysis/lr/construction.h"
#include "grammar/words.h"
#include "kit/grammars.h"
#include "reference/sentences.h"

namespace takin::tables {
namespace {

TEST(Validator, PassesTheTablesOfRandomGrammars) {
  Random random(101);
  std::size_t incomplete = 0;
  for (std::size_t trial = 0; trial < kit::trials(1000); ++trial) {
    const std::string text = kit::random_grammar(
        random,
        {.nonterminals = 5, .has_precedence = trial % 2 == 0, .has_error_rules = trial % 3 == 0});
    const Grammar grammar = kit::grammar_from(text);
    const bool has_conflicts =
        !lr::find_conflicts(lr::construct(grammar, lr::Construction::lalr)).empty();
    const Validation validation = validate(grammar, kit::lalr_plan(grammar), has_conflicts);
    ASSERT_EQ(validation.fault, "") << text;
    incomplete += validation.incomplete_cells > 0 ? 1 : 0;
  }
  EXPECT_GE(incomplete, kit::quota(300));
}

// As a generated parser does, with no checks but that it ends.
bool accepts(const Grammar& grammar, const PackedPlan& packed, Sentence input) {
  std::vector<std::uint32_t> stack{packed.state_numbers[start_state]};
  input.resize(input.size() + 2, end_token);
  for (std::size_t position = 0, moves = 0; position < input.size() && moves < 1000; ++moves) {
    const std::uint32_t state = stack.back();
    std::uint32_t action = packed.default_action(state);
    if (state < packed.first_defaulted_state)
      action =
          packed.actions.find(packed.states[state].base, packed.columns[input[position]], action);
    if (action == 0 || action == packed.error_action) return action == 0;
    if (action >= packed.first_shift) {
      stack.push_back(action - packed.first_shift);
      ++position;
      continue;
    }
    const Rule& rule = grammar[RuleId{action}];
    const std::uint32_t below = stack.at(stack.size() - rule.rhs.size() - 1);
    stack.resize(stack.size() - rule.rhs.size());
    const auto& [base, usual] = packed.nonterminals[rule.lhs];
    stack.push_back(base ? packed.gotos.find(*base, below, usual) : usual);
  }
  return false;
}

void corrupt(PackedPlan& packed, Random& random) {
  std::vector<std::uint32_t*> numbers;
  for (DisplacedTable* table : {&packed.actions, &packed.gotos}) {
    for (Slot& slot : table->slots) numbers.insert(numbers.end(), {&slot.column, &slot.value});
  }
  for (auto& state : packed.states)
    numbers.insert(numbers.end(), {&state.base, &state.default_action});
  for (auto& nonterminal : packed.nonterminals)
    numbers.push_back(nonterminal.base ? &*nonterminal.base : &nonterminal.default_target);
  for (std::uint32_t& column : packed.columns) numbers.push_back(&column);
  *random.pick(numbers) ^= 1U << random.below(5);
}

// Many corruptions hit a slot that is never read. All others must be caught.
TEST(Validator, CatchesEveryCorruptionThatChangesTheLanguage) {
  Random random(102);
  std::size_t unsafe = 0;
  std::size_t incomplete = 0;
  for (std::size_t tested = 0; tested < kit::trials(60);) {
    const std::string text = kit::random_grammar(random, {});
    const Grammar grammar = kit::grammar_from(text);
    if (!lr::find_conflicts(lr::construct(grammar, lr::Construction::lalr)).empty()) continue;
    ++tested;
    const ParserPlan plan = kit::lalr_plan(grammar);
    const auto sentences = reference::short_sentences(grammar, 5);
    const std::vector<Sentence> inputs = reference::all_strings(grammar, 5);
    for (std::size_t trial = 0; trial < 100; ++trial) {
      PackedPlan packed = pack(grammar, plan);
      corrupt(packed, random);
      if (!check_safety(grammar, plan, packed, IdSet<RuleId>(grammar.rules().size()))
               .fault.empty()) {
        ++unsafe;
        continue;
      }
      const Validation completeness = check_completeness(grammar, plan, packed);
      const bool is_complete = completeness.fault.empty() && completeness.incomplete_cells == 0;
      incomplete += is_complete ? 0 : 1;
      for (const Sentence& input : inputs) {
        const bool is_accepted = accepts(grammar, packed, input);
        if (!is_complete && !is_accepted) continue;
        ASSERT_EQ(is_accepted, sentences.contains(input)) << text << show_words(grammar, input);
      }
    }
  }
  EXPECT_GE(unsafe, kit::quota(1000));
  EXPECT_GE(incomplete, kit::quota(300));
}

}  // namespace
}  // namespace takin::tables
