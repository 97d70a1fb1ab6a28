#include "differential/recording.h"

#include <fmt/core.h>

#include <array>
#include <sstream>

#include "analysis/findings.h"
#include "kit/grammars.h"
#include "tools/sampling/sampler.h"

namespace takin::differential {
namespace {

std::string habitual_statements(const Grammar& grammar, RuleId id, Habit habit, Random& random) {
  static constexpr std::array counters{"$$ += __COUNTER__;", "{ static unsigned n; $$ += n++; }"};
  // Bison's parser would pop the rule's symbols twice, were recovery to fail.
  static constexpr std::array states{"$$ += (unsigned) yystate;", "$$ += YYFINAL + (unsigned) yyn;",
                                     "if ($$ % 5 == 0) { yylen = 0; goto yyerrlab; }",
                                     "if ($$ % 5 == 0) { yylen = 0; goto yyerrlab1; }"};
  static constexpr std::array stacks{
      "$$ += (unsigned) (yyssp - yyss);", "if ($$ % 17 == 0) return 5;",
      "$$ += (unsigned) (yyvsp - yyvs + yystacksize);", "$$ += (unsigned) (yylen + yyerrstatus);"};
  switch (habit) {
    case Habit::jumps:
      return fmt::format(
          " if ($$ % 3 == 0) goto {0}; if ($$ % 3 == 1) goto end{1}; $$ += 1; end{1}: $$ += {1};",
          some_label(grammar, id, random), raw(id));
    case Habit::macros:
      return fmt::format(" $$ += V;{}", random.one_in(2)
                                            ? ""
                                            : fmt::format("\n#undef V\n#define V {}\n", raw(id)));
    case Habit::counters: return random.pick(counters);
    case Habit::states: return random.pick(states);
    case Habit::stacks: return random.pick(stacks);
    case Habit::stacked_states: return "$$ += (unsigned) (*yyssp + 3 * yyss[(yyssp - yyss) / 2]);";
    case Habit::none: break;
  }
  return "";
}

std::string recording_action(const Grammar& grammar, RuleId id, bool has_left_context,
                             const RecordingOptions& options, Random& random) {
  const Rule& rule = grammar[id];
  static constexpr std::array steering{"yyerrok;",
                                       "yyclearin;",
                                       "if ($$ % 3 == 0) YYERROR;",
                                       "if ($$ % 3 == 0) YYERROR;",
                                       "if ($$ % 11 == 0) YYABORT;",
                                       "if ($$ % 11 == 0) YYACCEPT;",
                                       "if ($$ % 2) break; $$ = 7;",
                                       "if (yychar > 0 && $$ % 4 == 0) yychar = 'a';",
                                       "if ($$ % 13 == 0) yychar = -7;",
                                       "if ($$ % 13 == 0) yychar = YYerror;",

                                       "$$ += (unsigned) yynerrs;"};
  // Only downwards, so that a cycle of unit rules always meets an action, which can end it.
  if (options.is_varied && rule.rhs.size() == 1 && rule.rhs[0] < rule.lhs &&
      rule.rhs[0] != error_token && !random.one_in(4)) {
    return "";
  }
  std::string text = rule.rhs.empty() ? "{ $$ = 1;" : "{";
  for (std::size_t i = 1; i <= rule.rhs.size(); ++i) text += fmt::format(" $$ = $$ * 31 + ${};", i);
  if (has_left_context) text += " $$ += $0;";
  if (options.has_locations) text += " $$ += (unsigned) (@$.first_column * 7 + @$.last_column);";
  text += fmt::format(" if (record_reduction({}, yychar, YYRECOVERING(), $$)) YYABORT;", raw(id));
  text += habitual_statements(grammar, id, options.habit, random);
  if (options.is_varied && random.one_in(4)) text += fmt::format(" {}", random.pick(steering));
  return text + " }";
}

}  // namespace

std::string some_label(const Grammar& grammar, RuleId from, Random& random) {
  std::vector<RuleId> rules{from};
  for (const RuleId rule : IdRange<RuleId>(1, grammar.rules().size())) {
    if (grammar[rule].rhs.size() != 1) rules.push_back(rule);
  }
  return fmt::format("end{}", raw(random.pick(rules)));
}

std::string recording_grammar(const Specification& specification, const RecordingOptions& options,
                              Random& random) {
  const tables::ParserPlan plan = kit::lalr_plan(specification.grammar);
  const bool passes_location = options.is_pure && options.has_locations;
  const std::string location = passes_location ? "(*place)" : "yylloc";
  const std::string lexer_parameters = !options.is_pure  ? "void"
                                       : passes_location ? "YYSTYPE *value, YYLTYPE *place"
                                                         : "YYSTYPE *value";
  const std::string callbacks = fmt::format(
      "static int yylex({0}) {{\n  const int code = next_token();\n  {1} = token_value();\n  {2}\n "
      " return code;\n}}\n"
      "static void yyerror({3}const char *message) {{ record_error(message, {4}); }}\n",
      lexer_parameters, options.is_pure ? "*value" : "yylval",
      options.has_locations ? fmt::format("{0}.first_column = 2 * (int) token_value(); "
                                          "{0}.last_column = {0}.first_column + 1;",
                                          location)
                            : "",
      passes_location ? "YYLTYPE *place, " : "",
      options.has_locations ? location + ".first_column" : "0");
  return fmt::format(
      "{}{}{}\n%define api.value.type {{unsigned}}\n%code {{\n#include \"recorder.h\"\n#define V "
      "0\n{}}}\n{}"
      "%%\nint run_parser(void) {{ return yyparse(); }}\n",
      options.is_pure ? "%define api.pure full\n" : "", options.has_locations ? "%locations\n" : "",
      options.declarations, callbacks, kit::write_yacc(specification, [&](RuleId rule) {
        const Rule& written = specification.grammar[rule];
        // At the bottom of the stack, $0 is garbage.
        const bool has_left_context =
            plan.go(tables::start_state, written.lhs) == none<tables::StateId>;
        return recording_action(specification.grammar, rule, has_left_context, options, random);
      }));
}

std::optional<tables::ParserPlan> quickly_decided_plan(const Specification& specification) {
  // Most fail, and fail soonest on a small budget.
  if (analysis::choose_table(specification, {.effort = {.divisor = 100}, .threads = 1})
          .has_surprises()) {
    return std::nullopt;
  }
  auto plan = kit::decided_plan(specification);
  return plan && !plan->deciders.decisions.empty() ? plan : std::nullopt;
}

std::vector<Sentence> test_inputs(const Grammar& grammar, const tables::ParserPlan& plan,
                                  std::size_t count, Random& random, std::size_t longest) {
  std::optional<Sampler> sampler;
  if (ShortestYields(grammar).cost(grammar.start()) < ShortestYields::unwritable_cost) {
    sampler.emplace(grammar, random.below(1000));
  }
  const tables::RuntimeTables tables(grammar, plan);
  std::vector<Sentence> inputs;
  for (std::size_t i = 0; i < count; ++i) {
    Sentence input = sampler ? sampler->sample(random.below(longest)) : Sentence();
    for (std::size_t faults = i % 2 == 0 ? 0 : 1 + random.below(4); faults > 0; --faults) {
      kit::damage(grammar, input, random);
    }
    if (kit::run(tables, input).outcome != kit::Outcome::looping) {
      inputs.push_back(std::move(input));
    }
  }
  return inputs;
}

std::string as_codes(const Specification& specification, std::span<const Sentence> inputs) {
  std::string text;
  for (const Sentence& input : inputs) {
    for (const SymbolId token : input) {
      text += fmt::format("{} ", specification.semantics.symbols[token].code);
    }
    text += '\n';
  }
  return text;
}

std::vector<std::string> record(const std::string& grammar, const kit::Command& generator,
                                const kit::Command& compiler, const std::string& codes) {
  using kit::operator+;
  const std::filesystem::path folder = kit::source_path("tests/differential");
  const kit::Scratch scratch;
  scratch.write("g.y", grammar);
  scratch.must_run(generator + kit::Command{"-o", "g.c", "g.y"});
  scratch.must_run(compiler + kit::Command{"-I", folder, "g.c", folder / "recorder.c", "-o", "g"});
  std::istringstream output(scratch.must_run({"timeout", "60", "./g"}, codes).out);
  std::vector<std::string> records;
  for (std::string line; std::getline(output, line);) records.push_back(line);
  return records;
}

std::string outline(const std::string& record) {
  std::string text;
  for (std::size_t at = 0; at < record.size(); ++at) {
    if (record[at] == '[') at = record.find(']', at) + 1;
    text += record[at];
  }
  return text;
}

std::string outline(const kit::Run& run) {
  std::string text;
  int quiet = 0;
  for (const kit::Move& move : run.moves) {
    using Kind = kit::Move::Kind;
    if (move.kind == Kind::reduce) text += fmt::format("r{}@{} ", raw(move.rule), move.tokens_read);
    if (move.kind == Kind::shift) --quiet;
    if (move.kind == Kind::reject && std::exchange(quiet, 3) <= 0) {
      text += fmt::format("e@{} ", move.tokens_read);
    }
  }
  return text + fmt::format("s{}@{}", run.outcome == kit::Outcome::accepted ? 0 : 1,
                            run.moves.back().tokens_read);
}

kit::Command takin_bison(const std::string& back_end) {
  return {kit::takin_path(), "bison", "-Dparse.backend=" + back_end};
}

}  // namespace takin::differential
