// Generated parsers that fork, beside Bison's GLR parsers.
#include <fmt/core.h>

#include "kit/grammars.h"
#include "race.h"
#include "sections.h"

namespace takin::bench {
namespace {

// `T ( id ) ;` is a declaration or a cast, and an `else` may dangle.
constexpr std::string_view statement_grammar = R"(%glr-parser
%token T ID IF ELSE %right '=' %left '+' %left '*'
%%
block: %empty | block statement;
statement: expression ';' %dprec 1 | declaration %dprec 2 | '{' block '}'
  | IF '(' expression ')' statement %dprec 4 | IF '(' expression ')' statement ELSE statement %dprec 3;
declaration: T declarator ';' | T declarator '=' expression ';';
declarator: ID | '(' declarator ')';
expression: ID | ID '(' expression ')' | T '(' expression ')' | '(' expression ')'
  | expression '=' expression | expression '+' expression | expression '*' expression;
)";

// Statements in a random order, where each plain one is so many times as likely as the others.
Sentence mixed_statements(const Grammar& grammar, const std::vector<std::string>& forking,
                          std::size_t plain_share) {
  std::vector<Sentence> choices;
  choices.reserve(forking.size());
  for (const std::string& words : forking) choices.push_back(kit::sentence_from(grammar, words));
  for (const char* words : {"ID = ID + ID * ID ;", "ID ( ID + ID ) ;", "T ID = ( ID + ID ) * ID ;",
                            "IF ( ID ) { ID = ID ( ID ) ; }"}) {
    choices.insert(choices.end(), plain_share, kit::sentence_from(grammar, words));
  }
  Random random(1);
  Sentence input;
  while (input.size() < 2'500'000) {
    const Sentence& statement = random.pick(choices);
    input.insert(input.end(), statement.begin(), statement.end());
  }
  input.push_back(end_token);
  return input;
}

void race_statements() {
  const Specification specification = kit::read_specification(std::string(statement_grammar));
  Race race(specification, false);
  const auto& takin = race.add_yacc("takin", {kit::takin_path(), "bison"}, "%glr-parser");
  const auto& bison = race.add_yacc("bison", {"bison"}, "%glr-parser");
  const auto run = [&](std::string_view label, const std::vector<std::string>& forking,
                       std::size_t plain_share) {
    race.run(mixed_statements(specification.grammar, forking, plain_share));
    fmt::print("| {} | {:.1f} ns | {:.1f} ns | {:.1f} |\n", label, takin.nanoseconds_per_token,
               bison.nanoseconds_per_token,
               bison.nanoseconds_per_token / takin.nanoseconds_per_token);
  };
  const std::string cast = "T ( ID ) = ID + ID ;";
  const std::string dangling = "IF ( ID ) IF ( ID ) ID ; ELSE ID ;";
  run("No statement forks", {}, 1);
  run("1 statement in 51 forks", {cast, dangling}, 25);
  run("1 in 3 forks", {cast, dangling}, 1);
  run("All are a declaration or a cast", {cast, "T ( ( ID ) ) ;", "T ( ID ) + ID ;"}, 0);
  run("All have a dangling `else`", {dangling, "IF ( ID ) ID ; ELSE ID ;"}, 0);
}

// Every cut of the n's is a reading, and the last token makes all of them lose.
void time_worst_case() {
  const Specification specification = kit::read_specification(R"(%glr-parser %%
    s: e '.' %dprec 1 | list '.' %dprec 2;
    e: e e e | e e | 'n';
    list: 'n' | list 'n';)");
  Race race(specification, false);
  const auto& takin = race.add_yacc("takin", {kit::takin_path(), "bison"}, "%glr-parser");
  Sentence input(300, kit::sentence_from(specification.grammar, "n").front());
  input.push_back(kit::sentence_from(specification.grammar, ".").front());
  input.push_back(end_token);
  race.run(input);
  fmt::print("\n`e: e e e | e e | 'n'` on 300 tokens: {:.2f} s\n",
             takin.nanoseconds_per_token * static_cast<double>(input.size()) / 1e9);
}

}  // namespace

void time_forks() {
  fmt::print(
      "Time per token on 2.5 million tokens, with %glr-parser:\n\n"
      "| Input | takin | Bison | Bison over takin |\n|-|-|-|-|\n");
  race_statements();
  time_worst_case();
}

}  // namespace takin::bench
