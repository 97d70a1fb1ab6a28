#include "kit/grammars.h"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <map>
#include <sstream>

#include "analysis/findings.h"
#include "front/readers.h"
#include "grammar/lexer/tables.h"
#include "tables/make_plan.h"
#include "tools/parsing/word_reader.h"

namespace takin::kit {
namespace {

[[noreturn]] void throw_errors(const Diagnostics& diagnostics, const Source& source) {
  std::string text;
  for (const Diagnostic& one : diagnostics.all()) {
    if (one.severity != Severity::error) continue;
    const Position at = source.position(one.where.known() ? one.where.begin : 0);
    text += fmt::format("{}:{}:{}: error: {}\n", at.file, at.line, at.column, one.message);
  }
  throw std::runtime_error(text);
}

double trial_factor() {
  const char* factor = std::getenv("TAKIN_TRIALS");
  return factor == nullptr ? 1 : std::stod(factor);
}

std::string random_token(Random& random, const GrammarShape& shape) {
  return fmt::format("'{:c}'", 'a' + random.below(shape.tokens));
}

std::string random_precedence(Random& random, const GrammarShape& shape) {
  static constexpr std::array directives{"%left", "%right", "%nonassoc", "%precedence"};
  std::string text;
  const std::size_t first = random.below(shape.tokens);
  for (std::size_t i = 0; i < shape.tokens; ++i) {
    if (random.one_in(5)) continue;
    if (text.empty() || !random.one_in(4)) text += fmt::format("\n{}", random.pick(directives));
    text += fmt::format(" '{:c}'", 'a' + (first + i) % shape.tokens);
  }
  return text;
}

std::string random_alternative(Random& random, const GrammarShape& shape) {
  std::vector<std::string> symbols;
  const std::size_t length = random.one_in(8) ? 0 : 1 + random.below(shape.longest_rule);
  for (std::size_t i = 0; i < length; ++i) {
    if (shape.has_error_rules && random.one_in(12)) {
      symbols.emplace_back("error");
    } else if (random.one_in(2)) {
      symbols.push_back(random_token(random, shape));
    } else {
      symbols.push_back(fmt::format("{:c}", 'A' + random.below(shape.nonterminals)));
    }
  }
  if (shape.has_brackets && length > 0 && random.one_in(2)) {
    const std::size_t first = random.below(length);
    symbols[first].insert(0, "'(' ");
    symbols[first + random.below(length - first)] += " ')'";
  }
  std::string text;
  for (const std::string& symbol : symbols) text += ' ' + symbol;
  if (shape.has_precedence && random.one_in(8)) text += " %prec " + random_token(random, shape);
  return text;
}

}  // namespace

Specification read_specification(std::string text) {
  Source source("grammar", std::move(text));
  Diagnostics diagnostics;
  auto specification = front::read_grammar(source, front::guess_notation(source), {}, diagnostics);
  if (specification && !specification->semantics.lexicon.empty()) {
    Lexicon& lexicon = specification->semantics.lexicon;
    lexicon.tables = lexer::build_tables(specification->grammar, lexicon, diagnostics);
  }
  if (diagnostics.has_errors()) throw_errors(diagnostics, source);
  return std::move(*specification);
}

Grammar grammar_from(std::string text) {
  return read_specification(std::move(text)).grammar;
}

tables::ParserPlan lalr_plan(const Grammar& grammar) {
  const lr::Table table = lr::resolve(grammar, lr::construct(grammar, lr::Construction::lalr));
  return tables::make_plan(grammar, {table.automaton}, tables::DefaultReductions::most);
}

std::optional<tables::ParserPlan> decided_plan(const Specification& specification,
                                               const Effort& effort) {
  const analysis::ParserTable parser =
      analysis::choose_table(specification, {.effort = effort, .threads = 1});
  if (!parser.open_conflicts.empty() && !parser.forks) return std::nullopt;
  return tables::make_plan(specification.grammar, parser.table, tables::DefaultReductions::most,
                           tables::OpenConflicts::fork);
}

Sentence sentence_from(const Grammar& grammar, const std::string& words) {
  const Source source("input", words);
  Diagnostics diagnostics;
  parsing::WordReader reader(grammar, words, diagnostics);
  Sentence sentence;
  for (runtime::detail::ParserContext no_parser;
       sentence.empty() || sentence.back() != end_token;) {
    sentence.push_back(SymbolId{reader.next(no_parser).symbol});
  }
  if (diagnostics.has_errors()) throw_errors(diagnostics, source);
  sentence.pop_back();
  return sentence;
}

std::string random_grammar(Random& random, const GrammarShape& shape) {
  while (true) {
    std::string text = (shape.has_precedence ? random_precedence(random, shape) : "") + "\n%%\n";
    for (std::size_t lhs = 0; lhs < shape.nonterminals; ++lhs) {
      text += fmt::format("{:c}:{}", 'A' + lhs, random_alternative(random, shape));
      for (std::size_t more = random.below(shape.most_alternatives); more > 0; --more) {
        text += " |" + random_alternative(random, shape);
      }
      text += " ;\n";
    }
    Source source("random.y", text);
    Diagnostics diagnostics;
    const auto read = front::read_grammar(source, front::Notation::bison, {}, diagnostics);
    if (read && read->grammar.rules().size() > shape.nonterminals + 1 &&
        read->grammar.tokens().size() > built_in_token_count) {
      return text;
    }
  }
}

std::string random_twin_grammar(Random& random, const GrammarShape& shape) {
  const std::string text = random_grammar(random, shape);
  const std::size_t separator = text.find("%%\n") + 3;
  std::string rules = text.substr(separator);
  std::string twin = rules;
  for (char& c : twin) {
    if (c >= 'A' && c < 'N' && !random.one_in(6)) c += 'N' - 'A';
  }
  for (std::size_t lhs = 0; lhs < shape.nonterminals; ++lhs) {
    twin += fmt::format("{:c}: 'w' ;\n", 'N' + lhs);
  }
  static constexpr std::array frames{
      "Z: A 'x' | N 'y' ;\n",
      "Z: 'x' A 'x' | 'x' N 'y' | 'y' A 'y' | 'y' N 'x' ;\n",
      "Z: A 'a' 'x' | N 'a' 'y' | Z ';' A 'x' ;\n",
      "Z: '(' A ')' 'x' | '(' N ')' 'y' ;\nA: 'z' Z ;\nN: 'z' Z ;\n",
      "Z: '(' A ')' 'x' | '(' N ')' ;\nA: A 'z' Z ;\nN: N 'z' Z ;\n",
  };
  return text.substr(0, separator) + random.pick(frames) + rules + twin;
}

std::string random_unrestricted_grammar(Random& random) {
  const auto symbols = [&](std::size_t count, std::string_view from) {
    std::string text;
    for (; count > 0; --count) text += {random.pick(from), ' '};
    return text;
  };
  std::string text =
      "%token a b\nS -> " + symbols(1, "AB") + symbols(1 + random.below(2), "abAB") + '\n';
  if (random.one_in(2))
    text += "S -> " + symbols(1, "abA") + "S " + symbols(random.below(3), "abAB") + '\n';
  for (const std::string name : {"A ", "B "}) {
    const std::string other = symbols(1 + random.below(8) / 7, "abAB");
    const std::string left = random.one_in(2) ? name + other : other + name;
    text += left + "-> " + symbols(random.below(4), "aabbAB") + '\n';
    if (!random.one_in(3)) text += name + "-> " + symbols(random.below(3), "ab") + '\n';
  }
  return text;
}

std::string random_unrestricted_rules(Random& random, bool has_error_rules,
                                      const std::function<std::string(int)>& action_of) {
  std::string plain = random_unrestricted_grammar(random);
  if (has_error_rules) {
    plain += random.pick(std::array{"S -> ! a S\n", "S -> a ! b\n", "S -> ! b\n"});
    plain += random.pick(std::array{"", "A -> ! b\n", "B -> a !\n", "A B -> b ! a\n"});
  }
  std::istringstream lines(plain.substr(plain.find('\n') + 1));
  std::string text = "%token 'a' 'b'\n%%\n";
  int number = 0;
  for (std::string line; std::getline(lines, line);) {
    const bool is_unrestricted = line.find('-') > 2;
    if (is_unrestricted) text += '(';
    for (const char c : line) {
      if (c == 'a' || c == 'b') {
        text += {'\'', c, '\''};
      } else if (c == '-') {
        text += is_unrestricted ? "):" : ":";
      } else if (c != '>') {
        text += c == '!' ? "error" : std::string(1, c);
      }
    }
    text += (action_of ? action_of(++number) : "") + " ;\n";
  }
  return text;
}

std::size_t trials(std::size_t usual) {
  return static_cast<std::size_t>(std::ceil(static_cast<double>(usual) * trial_factor()));
}

std::size_t large(std::size_t usual) {
  return std::min(usual, trials(usual));
}

std::size_t quota(std::size_t usual) {
  constexpr double fewest = 0.25;
  const double factor = trial_factor();
  // A quarter of its share leaves room for chance.
  return factor >= 1       ? usual
         : factor < fewest ? 0
                           : static_cast<std::size_t>(static_cast<double>(usual) * factor / 4);
}

void damage(const Grammar& grammar, Sentence& sentence, Random& random) {
  const auto token =
      id_at<SymbolId>(built_in_token_count + random.below(grammar.terminals().size()));
  const auto place =
      sentence.begin() + static_cast<std::ptrdiff_t>(random.below(sentence.size() + 1));
  if (place == sentence.end() || random.one_in(3)) {
    sentence.insert(place, token);
  } else if (random.one_in(2)) {
    sentence.erase(place);
  } else {
    *place = token;
  }
}

std::string plain_name(const Grammar& grammar, SymbolId symbol) {
  if (symbol == error_token) return "error";
  return fmt::format("{}{}", grammar.is_terminal(symbol) ? 'T' : 'n', raw(symbol));
}

std::string write_yacc(const Specification& specification,
                       const std::function<std::string(RuleId)>& action_of) {
  static constexpr std::array directives{"%precedence", "%left", "%right", "%nonassoc"};
  const Grammar& grammar = specification.grammar;
  std::string text;
  std::map<int, std::string> levels;
  for (const SymbolId token : grammar.tokens()) {
    const bool is_named_end = token == end_token && grammar.uses_of(token).size() > 1;
    if ((raw(token) < built_in_token_count && !is_named_end) || !grammar.is_terminal(token))
      continue;
    const std::string name = plain_name(grammar, token);
    text += fmt::format("%token {} {}\n", name, specification.semantics.symbols[token].code);
    const Precedence& precedence = grammar[token].precedence;
    if (precedence.level == 0) continue;
    const char* directive = directives[static_cast<std::size_t>(precedence.associativity)];
    levels.try_emplace(precedence.level, directive).first->second += ' ' + name;
  }
  for (const auto& level : levels) text += level.second + '\n';
  text += fmt::format("%start {}\n%%\n", plain_name(grammar, grammar.start()));
  for (const RuleId id : IdRange<RuleId>(1, grammar.rules().size())) {
    std::string left = plain_name(grammar, grammar[id].lhs);
    for (const SymbolId symbol : grammar[id].lhs_rest) left += ' ' + plain_name(grammar, symbol);
    text += grammar[id].lhs_rest.empty() ? left + ':' : '(' + left + "):";
    for (const SymbolId symbol : grammar[id].rhs) text += ' ' + plain_name(grammar, symbol);
    const SymbolId token = grammar[id].precedence_token;
    if (token != none<SymbolId> && raw(token) >= built_in_token_count) {
      text += " %prec " + plain_name(grammar, token);
    }
    text += fmt::format(" {};\n", action_of(id));
  }
  return text;
}

}  // namespace takin::kit
