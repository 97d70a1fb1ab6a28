// Grammars for tests and benchmarks: read from text, made at random, and written back with actions.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "base/budget.h"
#include "base/random.h"
#include "grammar/specification.h"
#include "tables/plan.h"

namespace takin::kit {

// In either notation. Throws if it has an error.
[[nodiscard]] Specification read_specification(std::string text);
[[nodiscard]] Grammar grammar_from(std::string text);

// The plan of `takin bison`: LALR(1), with yacc's defaults.
[[nodiscard]] tables::ParserPlan lalr_plan(const Grammar& grammar);

// The plan of `takin generate`. Nothing if conflicts remain at which it does not fork.
[[nodiscard]] std::optional<tables::ParserPlan> decided_plan(const Specification& specification,
                                                             const Effort& effort = {});

// From words with white space between them.
[[nodiscard]] Sentence sentence_from(const Grammar& grammar, const std::string& words);

struct GrammarShape {
  std::size_t tokens = 3;
  std::size_t nonterminals = 3;
  std::size_t most_alternatives = 3;
  std::size_t longest_rule = 3;
  bool has_precedence = false;
  bool has_error_rules = false;
  bool has_brackets = false;
};

// The text of a .y file whose language is not empty. Its tokens are 'a', 'b' and so on.
[[nodiscard]] std::string random_grammar(Random& random, const GrammarShape& shape);

// The same, but with two sides that look alike at first and differ further on, so that its
// conflicts tend to need lookahead and not to be ambiguities.
[[nodiscard]] std::string random_twin_grammar(Random& random, const GrammarShape& shape);

// The text of a small .bnf file with at least one unrestricted rule.
[[nodiscard]] std::string random_unrestricted_grammar(Random& random);

// The same as a .y file, whose tokens are 'a' and 'b', from its %%. `action_of` is given each
// rule's number.
[[nodiscard]] std::string random_unrestricted_rules(
    Random& random, bool has_error_rules, const std::function<std::string(int)>& action_of = {});

// The `usual` number of random trials times TAKIN_TRIALS, which may be a fraction. At least one.
[[nodiscard]] std::size_t trials(std::size_t usual);
// The size of an input that shows how time or depth grows. A run that is cut short takes less.
[[nodiscard]] std::size_t large(std::size_t usual);
// How many telling cases the trials must have met. A run that is cut very short may meet none.
[[nodiscard]] std::size_t quota(std::size_t usual);

// Deletes, inserts or replaces a token.
void damage(const Grammar& grammar, Sentence& sentence, Random& random);

// The declarations and rules of a POSIX yacc file, with the same token codes and rule numbers.
// `action_of` gives a rule's action with its braces, or nothing.
[[nodiscard]] std::string write_yacc(const Specification& specification,
                                     const std::function<std::string(RuleId)>& action_of);

// The name that write_yacc gives a symbol.
[[nodiscard]] std::string plain_name(const Grammar& grammar, SymbolId symbol);

}  // namespace takin::kit
