// Covers that keep conflicts against the canonical parser with yacc's defaults, on seeded random
// grammars. The covers go through their text, since the order of its rules decides conflicts too.
#include <gtest/gtest.h>

#include "analysis/lr/construction.h"
#include "kit/grammars.h"
#include "kit/runs.h"
#include "reference/sentences.h"
#include "render/grammars/rewritten_source.h"
#include "tables/make_plan.h"
#include "tools/covers/list_names.h"
#include "tools/covers/lr_cover.h"

namespace takin::kept_conflicts {
namespace {

using classes::Class;

struct Parser {
  Parser(std::string file, lr::Construction construction)
      : source("grammar", file), specification(kit::read_specification(std::move(file))) {
    const Grammar& grammar = specification.grammar;
    lr::Table table = lr::resolve(grammar, lr::construct(grammar, construction));
    has_conflicts = !table.conflicts.empty();
    tables.emplace(grammar, tables::make_plan(grammar, {std::move(table.automaton)},
                                              tables::DefaultReductions::accepting));
  }

  // The comments in the actions that it runs on a sentence, which tell them apart.
  [[nodiscard]] std::optional<std::string> actions_on(const Grammar& original,
                                                      Sentence input) const {
    const Grammar& grammar = specification.grammar;
    const IdRange<SymbolId> terminals = grammar.terminals();
    for (SymbolId& token : input) {
      const auto found = std::ranges::find(terminals, original[token].name,
                                           [&](SymbolId one) { return grammar[one].name; });
      if (found == terminals.end()) return std::nullopt;
      token = *found;
    }
    const kit::Run run = kit::run(*tables, input);
    if (!run.is_sentence()) return std::nullopt;
    std::string text;
    for (const RuleId rule : run.reductions()) {
      if (const auto& action = specification.semantics.rules[rule].action)
        text += source.text(action->span);
    }
    return text;
  }

  Source source;
  Specification specification;
  bool has_conflicts = false;
  std::optional<tables::RuntimeTables> tables;
};

// Every alternative has an action of its own.
std::string random_file(Random& random, bool has_ebnf) {
  std::string text = random.one_in(2) ? "%left 'a'\n%nonassoc 'b'\n%%\n" : "%%\n";
  int actions = 0;
  const auto action = [&] { return " { /* " + std::to_string(++actions) + " */ }"; };
  for (const char* name : {"s", "x", "y"}) {
    text += std::string(name) + ": " + random.pick(std::array{"'a'", "'c'"}) + action();
    for (std::size_t alternatives = 1 + random.below(3); alternatives > 0; --alternatives) {
      text += " |";
      for (std::size_t length = random.below(4); length > 0; --length) {
        if (random.one_in(8)) text += action();
        text +=
            random.pick(std::array{" 'a'", " 'b'", " 'c'", " 'b'", " s", " x", " y", " x", " y"});
        if (has_ebnf && random.one_in(4)) text += random.pick(std::array{"?", "+", "*"});
      }
      text += action();
    }
    text += " ;\n";
  }
  return text;
}

TEST(KeptConflicts, AreSettledAsInTheCanonicalParser) {
  Random random(1);
  std::size_t grown = 0;
  for (std::size_t trial = 0; trial < kit::trials(1500); ++trial) {
    const std::string text = random_file(random, trial % 3 == 0);
    SCOPED_TRACE(text);
    const Parser original(text, lr::Construction::canonical_lr1);
    const Grammar& grammar = original.specification.grammar;
    const bool is_slr = trial % 2 == 0;
    const covers::Cover cover =
        to_lr_cover(covers::with_named_lists(grammar), is_slr ? Class::slr : Class::lalr, 1, {},
                    covers::Conflicts::keep);
    const auto kept =
        lr::resolve(cover.grammar, lr::construct(cover.grammar, lr::Construction::lalr)).conflicts;
    Diagnostics warnings;
    const std::string written =
        render::edit_into_cover({original.source, original.specification, cover, kept}, warnings);
    SCOPED_TRACE(written);
    const Parser covering(written, is_slr ? lr::Construction::slr : lr::Construction::lalr);
    ASSERT_EQ(covering.has_conflicts, original.has_conflicts);
    if (original.has_conflicts && cover.grammar.rules().size() > grammar.rules().size()) ++grown;
    for (const Sentence& input : reference::all_strings(grammar, 5))
      ASSERT_EQ(covering.actions_on(grammar, input), original.actions_on(grammar, input));
  }
  EXPECT_GE(grown, kit::quota(200));
}

}  // namespace
}  // namespace takin::kept_conflicts
