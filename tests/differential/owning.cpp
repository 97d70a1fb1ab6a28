#include "differential/owning.h"

#include <fmt/core.h>

#include <array>
#include <map>
#include <sstream>

#include "differential/recording.h"
#include "grammar/carried.h"
#include "kit/grammars.h"

namespace takin::differential {
namespace {

using kit::plain_name;

std::string steering_statement(const Rule& rule, const Dialect& dialect, Random& random) {
  std::vector<std::string> options{
      "yyerrok;", "if (turn(2)) YYERROR;", "if (turn(7)) YYABORT;", "if (turn(7)) YYACCEPT;",
      dialect.is_c() ? "say(\"errors\", yynerrs);" : "say(\"errors\", yynerrs_);"};
  if (dialect.is_c()) {
    options.emplace_back("if (yychar > 0 && yychar != YYUNDEF) { drop(yylval.n); yyclearin; }");
    options.emplace_back("if (turn(9)) YYNOMEM;");
    if (rule.rhs.size() == 1) {
      options.emplace_back(
          "if (turn(3)) { YYSTYPE v; v.n = yychar == YYEMPTY ? make() : 0; YYBACKUP(T3, v); }");
    }
  } else {
    options.push_back(fmt::format("if (turn(3)) throw syntax_error({}\"thrown\");",
                                  dialect.has_locations ? "@$, " : ""));
    if (dialect.has_variants()) options.emplace_back("yyclearin;");
  }
  return random.pick(options);
}

std::string owning_action(const Grammar& grammar, RuleId id, const Dialect& dialect,
                          Random& random) {
  const Rule& rule = grammar[id];
  const std::vector<std::size_t> sources = carried_positions(rule.left_side(), rule.rhs);
  const bool is_downward_unit = rule.lhs_rest.empty() && rule.rhs.size() == 1 &&
                                rule.rhs[0] < rule.lhs && rule.rhs[0] != error_token;
  if (dialect.steers && is_downward_unit && !random.one_in(4)) return "";
  const auto is_carried = [&](std::size_t index) {
    return !rule.lhs_rest.empty() && sources[index] > 0;
  };

  std::string text = fmt::format(R"({{ fprintf(stderr, "r{} ");)", raw(id));
  // The parser destroys the right side of an action that lets an exception out.
  if (dialect.steers && !dialect.is_c() && random.one_in(8)) text += " if (turn(5)) throw 1;";
  if (dialect.has_locations) text += " SAY_PLACE(@$);";
  for (std::size_t i = 1; i <= rule.rhs.size(); ++i) {
    const bool is_kept = !rule.lhs_rest.empty() && std::ranges::count(sources, i) > 0;
    if (rule.rhs[i - 1] != error_token && !is_kept) text += fmt::format(" drop(${});", i);
  }
  text += " if (turn(2000)) YYABORT;";
  if (dialect.steers && random.one_in(3)) text += ' ' + steering_statement(rule, dialect, random);
  if (dialect.jumps && grammar.is_context_free()) {
    text += fmt::format(R"( if (turn(3)) goto {0}; goto end{1}; end{1}: say("end", {1});)",
                        some_label(grammar, id, random), raw(id));
  }
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (!is_carried(i)) text += fmt::format(" $${} = make();", i == 0 ? "" : std::to_string(i + 1));
  }
  return text + " }";
}

std::string owning_rules(const Grammar& grammar, const Dialect& dialect, Random& random) {
  static constexpr std::array directives{"%precedence", "%left", "%right", "%nonassoc"};
  static constexpr std::array aliases{"", R"( "plain word")", R"( "it's")", R"( "a\\b")",
                                      R"( "+=")"};
  const std::string type = dialect.has_variants() ? "<Value>" : "<n>";
  std::string text;
  std::string codes;
  std::map<int, std::string> levels;
  for (const SymbolId symbol : IdRange<SymbolId>(built_in_token_count, grammar.symbols().size())) {
    const std::string name = plain_name(grammar, symbol);
    if (!grammar.is_terminal(symbol)) {
      if (symbol != grammar[accept_rule].lhs) text += fmt::format("%type {} {}\n", type, name);
      continue;
    }
    text += fmt::format("%token {} {}{}\n", type, name,
                        raw(symbol) < 8 ? aliases[raw(symbol) % aliases.size()] : "");
    codes += ", TOKEN(" + name + ')';
    const Precedence& precedence = grammar[symbol].precedence;
    if (precedence.level == 0) continue;
    levels
        .try_emplace(precedence.level,
                     directives[static_cast<std::size_t>(precedence.associativity)])
        .first->second += ' ' + name;
  }
  for (const auto& level : levels) text += level.second + '\n';
  text += fmt::format("%start {}\n%%\n", plain_name(grammar, grammar.start()));
  for (const RuleId id : IdRange<RuleId>(1, grammar.rules().size())) {
    const Rule& rule = grammar[id];
    std::string left;
    for (const SymbolId symbol : rule.left_side()) left += plain_name(grammar, symbol) + ' ';
    text += (rule.lhs_rest.empty() ? left : '(' + left + ')') + ':';
    for (const SymbolId symbol : rule.rhs) text += ' ' + plain_name(grammar, symbol);
    if (grammar.precedence_of(id).level > 0)
      text += " %prec " + plain_name(grammar, rule.precedence_token);
    text += ' ' + owning_action(grammar, id, dialect, random) + " ;\n";
  }
  return text + fmt::format("%%\n#define CODES {}\n#include \"owning_main.inc\"\n", codes);
}

}  // namespace

Dialect random_dialect(Dialect::Language language, Random& random) {
  Dialect dialect{
      .language = language,
      .has_locations = random.one_in(2),
      .traces = random.one_in(3),
      .steers = true,
      .jumps = random.one_in(3),
      .errors = random.pick(std::array{"simple", "verbose", "verbose", "detailed", "custom"})};
  if (random.one_in(4)) dialect.declarations += "%define api.token.raw\n";
  if (random.one_in(4)) dialect.declarations += "%define parse.assert\n";
  if (!dialect.is_c()) return dialect;
  dialect.is_pure = random.one_in(2);
  dialect.push_pull = random.pick(std::array{"pull", "pull", "push", "both"});
  return dialect;
}

std::string owning_program(const Grammar& grammar, const Dialect& dialect, Random& random) {
  const auto flag = [](bool on) { return on ? 1 : 0; };
  const bool has_constructor = dialect.language == Dialect::Language::cxx_constructor;
  std::string text = fmt::format(
      "%code requires {{\n#define PURE {}\n#define LOCATIONS {}\n#define VARIANTS {}\n#define "
      "CONSTRUCTOR {}\n"
      "#define CUSTOM {}\n#define PUSH_ONLY {}\n#include \"owning_values.inc\"\n}}\n"
      "%code {{\n#include \"owning_callbacks.inc\"\n}}\n%parse-param {{int *tally}}\n{}",
      flag(dialect.is_pure), flag(dialect.has_locations), flag(dialect.has_variants()),
      flag(has_constructor), flag(dialect.errors == "custom"), flag(dialect.push_pull == "push"),
      dialect.declarations);
  if (!dialect.errors.empty()) text += fmt::format("%define parse.error {}\n", dialect.errors);
  text += dialect.is_c() ? fmt::format("%define api.push-pull {}\n", dialect.push_pull)
                         : "%language \"c++\"\n";
  if (dialect.is_pure) text += "%define api.pure full\n";
  if (dialect.has_locations) text += "%locations\n";
  if (dialect.traces) text += "%define parse.trace\n";
  if (has_constructor) text += "%define api.token.constructor\n%define api.value.automove\n";
  if (dialect.has_variants()) {
    text += "%define api.value.type variant\n%printer { yyo << $$.id; } <*>\n";
    // Bison would copy $1 in a rule without an action, and these values only move.
    if (!has_constructor) text += "%define api.value.automove\n";
    // takin traces a reduction's result after the destructors of its right side, and Bison before.
    if (!dialect.traces) text += "%destructor { say(\"free\", $$.id); } <*>\n";
  } else {
    text += "%union { int n; }\n%destructor { *tally += 1; say(\"free\", $$); drop($$); } <*>\n";
    text += dialect.is_c() ? "%printer { fprintf(yyo, \"%d\", $$); } <*>\n"
                           : "%printer { yyo << $$; } <*>\n";
  }
  return text + owning_rules(grammar, dialect, random);
}

std::vector<std::string> run_owning(const std::string& program, const Dialect& dialect,
                                    const kit::Command& generator,
                                    std::span<const Sentence> inputs) {
  using kit::operator+;
  const kit::Scratch scratch;
  const std::string file = dialect.is_c() ? "g.c" : "g.cc";
  scratch.write("g.y", program);
  scratch.must_run(generator + kit::Command{"-o", file, "g.y"});
  // Bison's parser is only the yardstick.
  const kit::Command checks = generator[0] == "bison" ? kit::Command{"-w"}
                                                      : kit::Command{"-Wall",
                                                                     "-Wextra",
                                                                     "-Wpedantic",
                                                                     "-Werror",
                                                                     "-fsanitize=address,undefined",
                                                                     "-fno-sanitize-recover=all"};
  scratch.must_run(kit::Command{dialect.is_c() ? "cc" : "c++",
                                dialect.is_c() ? "-std=c99" : "-std=c++11", "-I",
                                kit::source_path("tests/differential"), file, "-o", "g"} +
                   checks);
  std::string text;
  for (const Sentence& input : inputs) {
    for (const SymbolId token : input) text += std::to_string(raw(token)) + ' ';
    text += '\n';
  }
  std::vector<std::string> logs(1);
  std::istringstream lines(scratch.must_run({"timeout", "60", "./g"}, text).err);
  for (std::string line; std::getline(lines, line);) {
    // takin does not trace lookahead correction.
    const std::size_t cut =
        std::min({line.find("LAC: "), line.find("Constructing syntax error message"),
                  line.find("No expected tokens.")});
    logs.back() += cut == std::string::npos ? line + '\n' : line.substr(0, cut);
    if (line.ends_with(" leaked")) logs.emplace_back();
  }
  logs.pop_back();
  return logs;
}

}  // namespace takin::differential
