// The LR(0) grammar over labelled tokens against the parser of the original, on random grammars.
#include "tools/covers/labelled.h"

#include <gtest/gtest.h>

#include "analysis/findings.h"
#include "analysis/lr/construction.h"
#include "grammar/words.h"
#include "kit/grammars.h"
#include "kit/runs.h"
#include "reference/sentences.h"
#include "tables/make_plan.h"
#include "tools/sampling/sampler.h"

namespace takin::covers {
namespace {

// Nothing if the machine or the terminals have no place for some token.
std::optional<Sentence> with_labels(const LabelledGrammar& labelled, Sentence input) {
  input.insert(input.begin(), none<SymbolId>);
  regular::StateId label = regular::start_state;
  for (auto token = input.rbegin(); token != input.rend(); ++token) {
    const auto terminals = labelled.cover.grammar.terminals();
    const auto terminal = std::find_if(terminals.begin(), terminals.end(), [&](SymbolId one) {
      return labelled.tokens[one].original == *token &&
             std::ranges::count(labelled.tokens[one].labels, label) > 0;
    });
    if (terminal == terminals.end()) return std::nullopt;
    label = labelled.prescan[label].after(raw(std::exchange(*token, *terminal)));
  }
  return input;
}

std::optional<reference::Parse> parse_by(const tables::RuntimeTables& tables,
                                         const Sentence& input) {
  const kit::Run run = kit::run(tables, input);
  return run.is_sentence() ? std::optional(run.reductions()) : std::nullopt;
}

void expect_same_parses(const Grammar& grammar, const tables::ParserPlan& plan,
                        const LabelledGrammar& labelled) {
  const Grammar& cover = labelled.cover.grammar;
  const tables::RuntimeTables own(grammar, plan);
  const tables::RuntimeTables lr0(cover,
                                  make_plan(cover, {lr::construct(cover, lr::Construction::lr0)},
                                            tables::DefaultReductions::most));
  std::vector<Sentence> inputs = reference::all_strings(grammar, 3);
  Sampler sampler(grammar, 1);
  for (std::size_t i = 0; i < 100; ++i) inputs.push_back(sampler.sample(i / 5));
  for (const Sentence& input : inputs) {
    const std::optional<Sentence> tokens = with_labels(labelled, input);
    std::optional<reference::Parse> parse = tokens ? parse_by(lr0, *tokens) : std::nullopt;
    if (parse) {
      parse->pop_back();
      for (RuleId& rule : *parse) rule = labelled.cover.markers[rule].at(0).rule;
    }
    ASSERT_EQ(parse, parse_by(own, input)) << show_words(grammar, input);
  }
}

TEST(Labelled, GrammarsParseAsTheirOriginalsDo) {
  Random random(181);
  std::map<std::string, std::size_t> tally;
  for (std::size_t trial = 0; trial < kit::trials(800) && !HasFailure(); ++trial) {
    const kit::GrammarShape shape{.nonterminals = trial % 3 == 0 ? 2U : 4U,
                                  .has_precedence = trial % 2 == 0};
    const std::string text = trial % 3 == 0 ? kit::random_twin_grammar(random, shape)
                                            : kit::random_grammar(random, shape);
    SCOPED_TRACE(text);
    const Specification specification = kit::read_specification(text);
    const Grammar& grammar = specification.grammar;
    const analysis::ParserTable parser =
        analysis::choose_table(specification, {.effort = {.divisor = 300}, .threads = 1});
    const tables::ParserPlan plan =
        make_plan(grammar, parser.table, tables::DefaultReductions::most);
    if (!parser.open_conflicts.empty() || !plan.deciders.is_finite() ||
        grammar.tokens().size() == built_in_token_count) {
      continue;
    }
    try {
      expect_same_parses(grammar, plan, to_labelled_lr0(grammar, parser.table.automaton, plan, {}));
    } catch (const Impossible& reason) {
      ASSERT_STREQ(reason.what(), "precedence and `error` leave it no sentence");
    } catch (const LimitExceeded&) {
      ++tally["too large"];
    }
    ++tally[parser.precedence_use.empty() ? "plain" : "precedence"];
    if (!plan.deciders.machine.empty()) ++tally["deciders"];
  }
  EXPECT_GE(tally["plain"], kit::quota(70));
  EXPECT_GE(tally["precedence"], kit::quota(15));
  EXPECT_GE(tally["deciders"], kit::quota(15));
  EXPECT_LE(tally["too large"], 1 + tally["deciders"] / 10);
}

}  // namespace
}  // namespace takin::covers
