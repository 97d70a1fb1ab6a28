#include "apps/cli/grammar_file.h"

#include <fmt/core.h>

#include "analysis/findings.h"
#include "apps/cli/files.h"
#include "apps/cli/watcher.h"
#include "grammar/lexer/tables.h"
#include "grammar/words.h"
#include "render/findings/findings.h"
#include "tables/make_plan.h"

namespace takin::cli {
namespace {

tables::DefaultReductions default_reductions(const Settings& settings) {
  using Choice = Settings::DefaultReduction;
  const bool is_canonical = settings.lr_type.value == Settings::LrType::canonical_lr;
  const Choice choice =
      settings.default_reduction.value_or(is_canonical ? Choice::accepting : Choice::most);
  if (choice == Choice::most) return tables::DefaultReductions::most;
  return choice == Choice::consistent ? tables::DefaultReductions::consistent
                                      : tables::DefaultReductions::accepting;
}

}  // namespace

Definition parse_definition(std::string_view argument, bool forced) {
  const std::size_t equals = argument.find('=');
  std::string_view value = equals == std::string_view::npos ? "" : argument.substr(equals + 1);
  Definition setting{.name = std::string(argument.substr(0, equals)), .forced = forced};
  if (value.size() >= 2 && value.front() == '{' && value.back() == '}') {
    setting.quoting = Definition::Quoting::braces;
  }
  if (value.size() >= 2 && value.front() == '"' && value.back() == '"') {
    setting.quoting = Definition::Quoting::string;
  }
  setting.value =
      setting.quoting == Definition::Quoting::keyword ? value : value.substr(1, value.size() - 2);
  return setting;
}

GrammarFile load_grammar(const std::string& path, const front::Overrides& overrides,
                         const Console& console, std::optional<front::Notation> notation) {
  Source source = read_source(path);
  Diagnostics diagnostics;
  if (!notation) notation = front::guess_notation(source);
  std::optional<Specification> specification =
      front::read_grammar(source, *notation, overrides, diagnostics);
  if (specification && !specification->semantics.lexicon.empty()) {
    Lexicon& lexicon = specification->semantics.lexicon;
    lexicon.tables = lexer::build_tables(specification->grammar, lexicon, diagnostics);
  }
  print_or_stop(diagnostics, source, console);
  return {std::move(source), *notation, std::move(specification).value()};
}

void print_or_stop(const Diagnostics& diagnostics, const Source& source, const Console& console) {
  if (!console.print(diagnostics, source)) return;
  if (std::ranges::any_of(diagnostics.all(), &Diagnostic::is_unmet_require)) throw UnmetRequire();
  throw Trouble("");
}

analysis::ParserTable choose_table(const GrammarFile& file, int effort) {
  return analysis::choose_table(file.specification, Watcher(effort, false).options());
}

analysis::ParserTable bisons_table(const GrammarFile& file) {
  return analysis::build_table(
      file.specification,
      analysis::requested_construction(file.settings()).value_or(lr::Construction::lalr));
}

Status refuse_conflicts(const GrammarFile& file, const analysis::ParserTable& parser,
                        const Console& console) {
  Diagnostics diagnostics;
  diagnostics
      .error(file.grammar()[parser.open_conflicts.front().rules.front()].span,
             render::describe(lr::count_conflicts(parser.open_conflicts)) + " left")
      .help("`takin check` explains each conflict, and says how to fix it");
  console.print(diagnostics, file.source);
  return Status::no;
}

Status refuse_cover(const GrammarFile& file, std::string_view heading,
                    const covers::Impossible& reason, const Console& console) {
  const Grammar& grammar = file.grammar();
  std::vector<RuleId> rules = reason.rules;
  sort_unique(rules);
  std::erase(rules, accept_rule);
  Diagnostics diagnostics;
  Diagnostic& error = diagnostics.error(rules.empty() ? Span() : grammar[rules[0]].span,
                                        fmt::format("{}: {}", heading, reason.what()));
  for (const RuleId rule : rules) {
    error.note(rule == rules[0] ? Span() : grammar[rule].span,
               fmt::format("rule {} takes part: {}", raw(rule), show_rule(grammar, rule)));
  }
  if (const Span promise = analysis::promise_of_conflicts(file.specification.semantics);
      promise.known() && dynamic_cast<const covers::Conflicting*>(&reason) != nullptr) {
    error.note(promise,
               "%expect does not help: the result must keep every parse that the rules and their "
               "precedence allow, and yacc's defaults drop some");
  }
  if (!reason.help.empty()) error.help(reason.help);
  console.print(diagnostics, file.source);
  return Status::no;
}

void require_context_free(const GrammarFile& file, std::string_view feature,
                          const Console& console) {
  const Grammar& grammar = file.grammar();
  if (grammar.is_context_free()) return;
  Diagnostics diagnostics;
  diagnostics.error(
      grammar[grammar.first_unrestricted_rule()].span,
      fmt::format("{} applies only to context-free grammars, and this rule is unrestricted",
                  feature));
  print_or_stop(diagnostics, file.source, console);
}

tables::ParserPlan plan_parser(const GrammarFile& file, const analysis::ParserTable& parser,
                               Diagnostics& diagnostics) {
  const Grammar& grammar = file.grammar();
  tables::ParserPlan plan =
      tables::make_plan(grammar, parser.table,
                        // A default reduction could turn a rejection into a loop.
                        grammar.is_context_free() ? default_reductions(file.settings())
                                                  : tables::DefaultReductions::accepting);
  if (const auto& scan = file.settings().scan;
      scan.value == Settings::Scan::reverse && grammar.is_context_free()) {
    if (plan.deciders.brackets.empty()) {
      add_prescan(grammar, plan.deciders);
    } else {
      diagnostics.warn(Warning::other, scan.span(),
                       "scanning forward: this lookahead counts brackets, which a reverse scan's "
                       "finite machine cannot");
    }
  }
  if (!file.specification.partition.empty() && analysis::requested_construction(file.settings())) {
    diagnostics.warn(Warning::other, file.specification.partition.front().span,
                     "%partition has no effect unless lr.type is auto");
  }
  for (const RuleId rule : tables::unreduced_rules(grammar, plan)) {
    diagnostics.warn(Warning::other, grammar[rule].span,
                     fmt::format("rule useless in parser{}: {}",
                                 grammar.is_context_free() ? " due to conflicts" : "",
                                 show_rule(grammar, rule)));
  }
  lr::warn_of_useless_precedence(grammar, parser.precedence_use, diagnostics);
  return plan;
}

}  // namespace takin::cli
