// The readers of .y and .bnf files, and the first things that are done with what they accept.
#include "front/readers.h"

#include "analysis/lr/construction.h"
#include "base/regular/dfa.h"
#include "fuzz/target.h"
#include "grammar/lexer/tables.h"
#include "grammar/words.h"
#include "kit/grammars.h"
#include "kit/runs.h"
#include "kit/syntax_trees.h"
#include "tools/sampling/sampler.h"

namespace takin::fuzz {
namespace {

using front::Notation;

std::optional<Specification> read_checked(Source& source, Notation notation) {
  Diagnostics diagnostics;
  std::optional<Specification> read = front::read_grammar(source, notation, {}, diagnostics);
  require(read.has_value() != diagnostics.has_errors(), "there is a grammar or else an error");
  check_diagnostics(diagnostics, source);
  return read;
}

std::vector<std::string> rules_in(const std::optional<Specification>& specification) {
  std::vector<std::string> rules;
  if (!specification) return rules;
  for (const RuleId rule : specification->grammar.rules()) {
    rules.push_back(show_rule(specification->grammar, rule));
  }
  return rules;
}

std::string with_crlf(std::string_view text) {
  std::string result;
  for (const char c : text) result += c == '\n' ? "\r\n" : std::string(1, c);
  return result;
}

void check_words(const Grammar& grammar) {
  const Sentence all(grammar.terminals().begin(), grammar.terminals().end());
  require(kit::sentence_from(grammar, show_words(grammar, all)) == all,
          "each token is read back from its word");
}

void check_parser(const Grammar& grammar) {
  constexpr std::size_t most_items = 60;
  if (!grammar.is_context_free() || grammar.items().size() > most_items) return;
  if (grammar.uses_of(end_token).size() > 1 || !grammar.uses_of(error_token).empty()) return;
  if (!lr::find_conflicts(lr::construct(grammar, lr::Construction::lalr)).empty()) return;
  require(kit::run({grammar, kit::lalr_plan(grammar)}, Sampler(grammar, 1).sample(8)).is_sentence(),
          "a parser without conflicts accepts a sample");
}

// The limit on a lexer's size is too far off to reach under the sanitizers.
bool is_small(const Lexicon& lexicon) {
  constexpr std::size_t most_terms = 300;
  std::vector<regular::Regex> regexes;
  std::vector<regular::Letter> letters;
  std::size_t terms = 0;
  for (const Pattern& pattern : lexicon.patterns) {
    if ((terms += pattern.regex.size()) > most_terms) return false;
    for (const regular::Term& term : regexes.emplace_back(pattern.regex)) {
      if (!term.letters.empty()) letters.push_back(term.letters[0]);
    }
  }
  sort_unique(letters);
  Budget budget(20'000);
  return determinise(regexes, letters, budget).has_value();
}

void check_lexer(const Specification& specification, const Source& source) {
  const Lexicon& lexicon = specification.semantics.lexicon;
  if (lexicon.empty() || !is_small(lexicon)) return;
  Diagnostics diagnostics;
  const LexerTables tables = lexer::build_tables(specification.grammar, lexicon, diagnostics);
  check_diagnostics(diagnostics, source);
  require(diagnostics.has_errors() || tables.starts.size() == lexicon.modes.size(),
          "each mode has a start state");
}

template <Notation notation>
void check_reader(std::string_view input) try {
  const std::string fault = kit::fault_in_syntax_tree(std::string(input), notation);
  require(fault.empty(), fault);
  Source source("grammar", std::string(input));
  const std::optional<Specification> specification = read_checked(source, notation);
  if (!specification) return;
  if (input.find('\r') == std::string_view::npos) {
    Source other("grammar", with_crlf(input));
    require(rules_in(read_checked(other, notation)) == rules_in(specification),
            "CRLF gives the same rules");
  }
  check_words(specification->grammar);
  check_lexer(*specification, source);
  check_parser(specification->grammar);
} catch (const LimitExceeded&) {
  // A refusal, with a message.
}

Inputs bnf_seeds() {
  return files_ending_in(".bnf");
}

Inputs bison_seeds() {
  Inputs seeds = files_ending_in(".y");
  // The strings in the unit tests are shorter than the files, and use more of the directives.
  for (const char* name : {"reader", "ebnf", "lexer"}) {
    const std::string code = read_source_file("tests/unit/" + std::string(name) + "_test.cpp");
    for (std::size_t at = 0; (at = code.find("\"%", at)) != std::string::npos;) {
      std::string& seed = seeds.emplace_back();
      for (++at; at < code.size() && code[at] != '"'; ++at) {
        const bool is_escape = code[at] == '\\';
        at += is_escape ? 1 : 0;
        seed += is_escape && code[at] == 'n' ? '\n' : code[at];
      }
    }
  }
  return seeds;
}

}  // namespace

Target bison_target() {
  return {"bison", check_reader<Notation::bison>, bison_seeds, 1500};
}

Target bnf_target() {
  return {"bnf", check_reader<Notation::bnf>, bnf_seeds, 600};
}

}  // namespace takin::fuzz
