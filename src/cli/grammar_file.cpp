#include "cli/grammar_file.h"

#include "analysis/table_choice.h"
#include "cli/files.h"
#include "cli/status.h"
#include "grammar/words.h"
#include "plan/make_plan.h"

namespace takin::cli {
namespace {

plan::DefaultReductions default_reductions(const Settings& settings) {
  const bool is_canonical =
      analysis::requested_construction(settings) == lr::Construction::canonical_lr1;
  const std::string choice =
      settings.value_or("lr.default-reduction", is_canonical ? "accepting" : "most");
  if (choice == "most") return plan::DefaultReductions::most;
  return choice == "consistent" ? plan::DefaultReductions::consistent
                                : plan::DefaultReductions::accepting;
}

}  // namespace

std::pair<std::string, Setting> parse_definition(std::string_view argument, bool forced) {
  const std::size_t equals = argument.find('=');
  std::string_view value = equals == std::string_view::npos ? "" : argument.substr(equals + 1);
  Setting setting{.value = {}, .forced = forced};
  if (value.size() >= 2 && value.front() == '{' && value.back() == '}')
    setting.quoting = Setting::Quoting::braces;
  if (value.size() >= 2 && value.front() == '"' && value.back() == '"')
    setting.quoting = Setting::Quoting::string;
  setting.value =
      setting.quoting == Setting::Quoting::bare ? value : value.substr(1, value.size() - 2);
  return {std::string(argument.substr(0, equals)), std::move(setting)};
}

GrammarFile load_grammar(const std::string& path, const syntax::Overrides& overrides,
                         const Console& console, std::optional<syntax::Notation> notation) {
  Source source = read_source(path);
  Diagnostics diagnostics;
  std::optional<Specification> specification = syntax::read_grammar(
      source, notation.value_or(syntax::guess_notation(source)), overrides, diagnostics);
  print_or_stop(diagnostics, source, console);
  return {std::move(source), std::move(specification).value()};
}

void print_or_stop(const Diagnostics& diagnostics, const Source& source, const Console& console) {
  if (console.print(diagnostics, source)) throw Trouble("");
}

plan::ParserPlan plan_parser(const GrammarFile& file, const lr::Table& table,
                             Diagnostics& diagnostics) {
  const Grammar& grammar = file.grammar();
  plan::ParserPlan plan =
      plan::make_plan(grammar, table.automaton, default_reductions(file.settings()));
  for (const RuleId rule : plan::unreduced_rules(grammar, plan)) {
    diagnostics.warn(Warning::other, grammar[rule].span,
                     "rule useless in parser due to conflicts: " + show_rule(grammar, rule));
  }
  lr::warn_of_useless_precedence(grammar, table.precedence_use, diagnostics);
  return plan;
}

}  // namespace takin::cli
