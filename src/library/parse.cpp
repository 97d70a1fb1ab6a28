#include "library/parse.h"

#include <fmt/core.h>

#include "library/refusals.h"
#include "render/parses/rejection.h"
#include "render/parses/text_tree.h"
#include "render/parses/token_tree.h"
#include "render/parses/traces.h"
#include "runtime/all_parses.h"
#include "runtime/parse.h"
#include "tables/make_plan.h"
#include "tables/sentential_forms.h"
#include "tools/parsing/input.h"

namespace takin::library {
namespace {

using parsing::Input;
using runtime::detail::Ending;
using runtime::detail::Outcome;

Input as_input(const Grammar& grammar, const tables::RuntimeTables& tables,
               std::string_view content, const ParseRequest& request) {
  if (request.has_nonterminals) return {grammar, *tables, content, Input::Form::symbol_names};
  const bool is_text = !request.has_token_names && !tables->lexer.patterns.empty();
  return {grammar, *tables, content, is_text ? Input::Form::text : Input::Form::token_names};
}

template <class Names, class Tree>
void write_tree(std::ostream& out, ParseFormat format, const Names& names, const Tree& tree) {
  if (format == ParseFormat::json) return render::print_tree_json(out, names, tree);
  if (format == ParseFormat::dot) return render::print_tree_dot(out, names, tree);
  render::print_tree(out, names, tree);
}

// `parse` is given the format's sink, and returns how the parse ends, or nothing for bad input.
// `tokens` are all those of the input, which only a trace needs.
template <class Parse>
void write_moves(std::ostream& out, ParseFormat format, const Input& input,
                 std::span<const parsing::Token> tokens, Parse parse) {
  if (format == ParseFormat::none) {
    runtime::detail::Sink ignored;
    parse(ignored);
  } else if (format == ParseFormat::rules) {
    parsing::RuleList list;
    if (parse(list) == Outcome::accepted) render::print_rules(out, list.rules);
  } else if (format != ParseFormat::trace) {
    parsing::GraphBuilder builder(input.grammar);
    if (parse(builder) == Outcome::accepted) write_tree(out, format, input.grammar, builder.graph);
  } else if (input.grammar.is_context_free()) {
    render::Trace trace(out, input.grammar, input.tables, tokens);
    parse(trace);
  } else {
    render::TwoStackTrace trace(out, input.grammar, input.tables, tokens);
    trace.finish(parse(trace).value());
  }
}

std::vector<runtime::Diagnostic> write_repaired_tree(std::ostream& out, ParseFormat format,
                                                     const Input& input) {
  if (format == ParseFormat::none) return find_errors(input.tables, input.content);
  runtime::Result result = runtime::detail::parse(
      input.tables, prepare(input.tables, input.content, runtime::detail::TextUse::borrow));
  write_tree(out, format, render::TreeNames{input.grammar, input.tables}, result.tree);
  return std::move(result.diagnostics);
}

}  // namespace

tables::RuntimeTables make_parser(const GrammarFile& file, const analysis::ParserTable& table,
                                  Diagnostics& diagnostics, bool has_nonterminals) {
  tables::ParserPlan plan = plan_parser(file, table, diagnostics);
  if (has_nonterminals && !plan.deciders.decisions.empty()) {
    const lr::Cell conflict = lr::find_conflicts(table.table.automaton).front();
    diagnostics.error(
        file.grammar()[conflict.rules.front()].span,
        "sentential forms need a table without deciders or forks, and this rule has one");
  } else if (has_nonterminals) {
    plan = for_sentential_forms(file.grammar(), table.table.automaton, std::move(plan));
  }
  if (table.has_surprises() && !plan.deciders.has_forks()) {
    const lr::ConflictCounts left = lr::count_conflicts(table.open_conflicts);
    Diagnostic& warning =
        diagnostics.warn(left.shift_reduce > 0 ? Warning::conflicts_sr : Warning::conflicts_rr, {},
                         describe_conflicts(table) + " resolved by yacc's defaults");
    note_possible_conflicts(table, warning)
        .help(
            file.grammar().is_context_free()
                ? "`takin check` explains them, and with %glr-parser the parser tries every action"
                : "`takin check` explains them");
  }
  return {file.specification, plan};
}

runtime::Result parse_text(const tables::RuntimeTables& tables, std::string_view text) {
  return runtime::detail::parse(*tables, text);
}

ParseReport write_parse(std::ostream& out, const Grammar& grammar,
                        const tables::RuntimeTables& tables, std::string_view input,
                        const ParseRequest& request) {
  const Input given = as_input(grammar, tables, input, request);
  const bool shows_moves =
      request.format == ParseFormat::rules || request.format == ParseFormat::trace;
  ParseReport report;
  if (given.form == Input::Form::text && !shows_moves) {
    report.repaired = write_repaired_tree(out, request.format, given);
    return report;
  }
  std::optional<std::vector<parsing::Token>> tokens(std::in_place);
  if (request.format == ParseFormat::trace) tokens = given.tokens(report.errors);
  if (!tokens) return report;
  write_moves(out, request.format, given, *tokens, [&](auto& sink) -> std::optional<Outcome> {
    Ending ending{};
    const auto parse = [&](parsing::TokenSource& source) {
      ending = parse_and_recover(*tables, source, sink, Diagnostics::error_limit + 1);
    };
    if (runtime::detail::TokenList list(*tokens); !tokens->empty()) {
      parse(list);
    } else if (!given.read(parse, report.errors)) {
      return std::nullopt;
    }
    render::explain_rejection(*tables, input, ending, report.errors);
    return ending.outcome;
  });
  return report;
}

tables::RuntimeTables make_parser_of_all(const Specification& specification) {
  const lr::Construction construction =
      analysis::requested_construction(specification.semantics.settings)
          .value_or(lr::Construction::minimal_lr1);
  return {specification,
          make_plan(specification.grammar, analysis::build_table(specification, construction).table,
                    tables::DefaultReductions::most, tables::OpenConflicts::fork)};
}

ParseReport write_all_parses(std::ostream& out, const Grammar& grammar,
                             const tables::RuntimeTables& tables, std::string_view input,
                             const ParseRequest& request, std::size_t most) {
  constexpr std::uint64_t most_work = 20'000'000;
  const Input given = as_input(grammar, tables, input, request);
  ParseReport report;
  const auto tokens = given.tokens(report.errors);
  if (!tokens) return report;
  runtime::detail::TokenList source(*tokens);
  runtime::detail::AllParses parses(*tables, source, most_work);
  if (parses.ending().outcome == Outcome::too_many_readings) {
    throw LimitExceeded("the input has too many partial parses; try a shorter one");
  }
  render::explain_rejection(*tables, input, parses.ending(), report.errors);
  for (; parses.has_next() && report.parses < most; ++report.parses) {
    if (request.format == ParseFormat::tree || request.format == ParseFormat::trace) {
      out << fmt::format("{}Parse {}:\n", report.parses == 0 ? "" : "\n", report.parses + 1);
    }
    write_moves(out, request.format, given, *tokens, [&](auto& sink) {
      parses.replay_next(sink);
      return std::optional(Outcome::accepted);
    });
  }
  report.has_more_parses = parses.has_next();
  return report;
}

}  // namespace takin::library
