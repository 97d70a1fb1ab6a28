#include "race.h"

#include <fmt/core.h>

#include <array>
#include <map>
#include <sstream>

#include "kit/grammars.h"

namespace takin::bench {
namespace {

using kit::operator+;

constexpr std::string_view checksum_declarations =
    "extern unsigned long checksum;\nvoid note_reduction(unsigned rule);\n";

}  // namespace

Race::Race(const Specification& specification, bool calls_checksum)
    : specification_(&specification), calls_checksum_(calls_checksum) {}

std::string Race::action_of(RuleId rule) const {
  const std::uint32_t level = specification_->semantics.rules[rule].preference.level;
  std::string dprec = level == 0 ? "" : fmt::format("%dprec {} ", level);
  if (specification_->grammar[rule].rhs.size() == 1) return dprec;
  return calls_checksum_ ? fmt::format("{}{{ note_reduction({}); }}", dprec, raw(rule))
                         : fmt::format("{}{{ checksum = checksum * 31 + {}; }}", dprec, raw(rule));
}

const Race::Contestant& Race::compile(Contestant contestant, const std::string& extension) {
  const std::string& name = contestant.name;
  contestant.compile_seconds =
      scratch_.must_run({"cc", "-O2", "-DNDEBUG", "-c", name + extension}).cpu_seconds;
  const std::string sizes = scratch_.must_run({"size", name + ".o"}).out;
  double text = 0;
  double data = 0;
  std::istringstream(sizes.substr(sizes.find('\n'))) >> text >> data;
  contestant.object_kilobytes = (text + data) / 1000;
  return contestants_.emplace_back(std::move(contestant));
}

void Race::write_grammar(const std::string& name, const std::string& declarations) const {
  scratch_.write(
      name + ".y",
      fmt::format(
          "%{{\n{}#include <stddef.h>\nvoid* noted_malloc(size_t);\n#define YYMALLOC noted_malloc\n"
          "#define YYMAXDEPTH 10000000\nint yylex(void);\n"
          "void yyerror(const char*);\n%}}\n{}\n{}",
          checksum_declarations, declarations,
          kit::write_yacc(*specification_, [&](RuleId rule) { return action_of(rule); })));
}

const Race::Contestant& Race::add_yacc(const std::string& name, const kit::Command& generator,
                                       const std::string& declarations) {
  write_grammar(name, declarations);
  scratch_.must_run(generator + kit::Command{"-p", name + "_", "-o", name + ".c", name + ".y"});
  return compile({name});
}

const Race::Contestant& Race::add_generated(const std::string& name, const kit::Command& flags) {
  write_grammar(name, fmt::format("%name-prefix \"{}_\"", name));
  scratch_.must_run(kit::Command{kit::takin_path(), "generate", "-o", name + ".c", name + ".y"} +
                    flags);
  return compile({name});
}

const Race::Contestant& Race::add_class(const std::string& name, const kit::Command& generator,
                                        bool has_locations) {
  const Grammar& grammar = specification_->grammar;
  std::string types;
  std::string string_cases;
  for (const SymbolId symbol : IdRange<SymbolId>(built_in_token_count, grammar.symbols().size())) {
    if (symbol == grammar[accept_rule].lhs || (grammar.is_token(symbol) && raw(symbol) % 4 != 3))
      continue;
    types += fmt::format("%type <{}> {}\n", grammar.is_token(symbol) ? "std::string" : "long",
                         kit::plain_name(grammar, symbol));
    if (grammar.is_token(symbol))
      string_cases += fmt::format("case {}: ", specification_->semantics.symbols[symbol].code);
  }
  scratch_.write(
      name + ".yy",
      fmt::format(R"(%language "c++"
%define api.namespace {{{0}}}
%define api.value.type variant
%define api.token.constructor
{1}
%code {{
extern "C" {{ {2} int {0}_lex(); void {0}_error(const char*); }}
static {0}::parser::symbol_type yylex() {{
  const int code = {0}_lex();
  switch (code) {{
    {3}return {{code, std::string("word"){4}}};
    default: return {{code{4}}};
  }}
}}
}}
{5}{6}%%
void {0}::parser::error({7}const std::string& message) {{ {0}_error(message.c_str()); }}
extern "C" int {0}_parse() {{ static {0}::parser parser; return parser(); }}
)",
                  name, has_locations ? "%locations" : "", checksum_declarations, string_cases,
                  !has_locations ? "" : ", " + name + "::location()", types,
                  kit::write_yacc(*specification_, [&](RuleId rule) { return action_of(rule); }),
                  !has_locations ? "" : "const location&, "));
  scratch_.must_run(generator + kit::Command{"-o", name + ".cc", name + ".yy"});
  return compile({name}, ".cc");
}

// Lemon numbers tokens from 1 in order of appearance, and its caller feeds it.
std::string Race::lemon_grammar() const {
  static constexpr std::array directives{"%nonassoc", "%left", "%right", "%nonassoc"};
  const Grammar& grammar = specification_->grammar;
  std::string text =
      fmt::format("%include {{\n#include <stddef.h>\n{}}}\n", checksum_declarations) + R"(
%token_type {int}
%stack_size 10000
%syntax_error { checksum = 0; }
%code {
int lemon_lex(void);
int lemon_parse(void) {
  static yyParser parser;
  int token;
  ParseInit(&parser);
  do Parse(&parser, token = lemon_lex(), 0); while (token != 0);
  return 0;
}
}
)";
  std::map<int, std::string> levels;
  for (const SymbolId token : IdRange<SymbolId>(built_in_token_count, grammar.tokens().size())) {
    text += fmt::format("%token {}.\n", kit::plain_name(grammar, token));
    const Precedence& precedence = grammar[token].precedence;
    if (precedence.level == 0) continue;
    const char* directive = directives[static_cast<std::size_t>(precedence.associativity)];
    levels.try_emplace(precedence.level, directive).first->second +=
        ' ' + kit::plain_name(grammar, token);
  }
  for (const auto& level : levels) text += level.second + ".\n";
  text += fmt::format("start ::= {}.\n", kit::plain_name(grammar, grammar.start()));
  for (const RuleId id : IdRange<RuleId>(1, grammar.rules().size())) {
    text += kit::plain_name(grammar, grammar[id].lhs) + " ::=";
    for (const SymbolId symbol : grammar[id].rhs) text += ' ' + kit::plain_name(grammar, symbol);
    text += '.';
    if (grammar[id].precedence_token != none<SymbolId>) {
      text += fmt::format(" [{}]", kit::plain_name(grammar, grammar[id].precedence_token));
    }
    text += fmt::format(" {}\n", action_of(id));
  }
  return text;
}

const Race::Contestant& Race::add_lemon() {
  scratch_.write("lemon.y", lemon_grammar());
  scratch_.must_run({"lemon", "-q", "lemon.y"});
  return compile({"lemon", true});
}

void Race::run(const Sentence& input) {
  std::string names = "#define CONTESTANTS(X)";
  kit::Command link{"cc", "-O2", "-I.", "-o", "race", kit::source_path("bench/driver.c")};
  for (const Contestant& contestant : contestants_) {
    names += fmt::format(" X({})", contestant.name);
    link.push_back(contestant.name + ".o");
    std::vector<int> codes;
    for (const SymbolId token : input) {
      const int own_number = std::max(0, static_cast<int>(raw(token) + 1 - built_in_token_count));
      codes.push_back(contestant.numbers_tokens_itself && token != end_token
                          ? own_number
                          : specification_->semantics.symbols[token].code);
    }
    scratch_.write(contestant.name + ".tokens",
                   {reinterpret_cast<const char*>(codes.data()), codes.size() * sizeof(int)});
  }
  scratch_.write("contestants.h", names + '\n');
  link.emplace_back("-lstdc++");
  scratch_.must_run(link);

  std::istringstream results(scratch_.must_run({"./race"}).out);
  std::string first_checksum;
  for (Contestant& contestant : contestants_) {
    std::string checksum;
    results >> contestant.nanoseconds_per_token >> checksum >> contestant.largest_allocation;
    if (first_checksum.empty()) first_checksum = checksum;
    if (checksum != first_checksum) {
      throw std::runtime_error(contestant.name + " has another checksum");
    }
  }
}

}  // namespace takin::bench
