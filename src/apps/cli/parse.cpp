#include <fmt/core.h>
#include <unistd.h>

#include <iostream>

#include "analysis/ambiguity/all_parses.h"
#include "apps/cli/commands.h"
#include "apps/cli/files.h"
#include "apps/cli/grammar_file.h"
#include "base/text.h"
#include "grammar/words.h"
#include "render/findings/findings.h"
#include "render/findings/unrestricted.h"
#include "render/parses/parse_output.h"
#include "render/parses/text_tree.h"

namespace takin::cli {
namespace {

template <class Names, class Tree>
void print_structure(const std::string& format, const Names& grammar, const Tree& tree) {
  if (format == "json") return render::print_tree_json(std::cout, grammar, tree);
  if (format == "dot") return render::print_tree_dot(std::cout, grammar, tree);
  if (format == "tree") render::print_tree(std::cout, grammar, tree);
}

void print_parse(const std::string& format, const Grammar& grammar, const Sentence& input,
                 const parsing::Run& run) {
  if (format == "trace") return render::print_trace(std::cout, grammar, input, run);
  if (run.outcome != parsing::Run::Outcome::accepted) return;
  if (format == "rules") return render::print_rules(std::cout, run.reductions());
  print_structure(format, grammar, parsing::build_tree(grammar, input, run));
}

void print_rewriting(const std::string& format, const GrammarFile& file,
                     const tables::ParserPlan& plan, const parsing::TokenInput& input,
                     Diagnostics& errors) {
  const Grammar& grammar = file.grammar();
  const parsing::Rewriting run =
      parsing::rewrite(grammar, plan, input.tokens, file.settings().max_steps.value);
  render::explain_rejection(grammar, input, run, errors);
  if (format == "trace") return render::print_moves(std::cout, grammar, plan, input.tokens, run);
  if (run.outcome != parsing::Rewriting::Outcome::accepted) return;
  if (format != "rules")
    return print_structure(format, grammar, parsing::build_graph(grammar, input.tokens, run.steps));
  std::vector<RuleId> rules(run.steps.size());
  std::ranges::transform(run.steps, rules.begin(), &unrestricted::Step::rule);
  render::print_rules(std::cout, rules);
}

tables::ParserPlan plan_for_parsing(const GrammarFile& file, const CommonOptions& common) {
  const analysis::ParserTable parser = choose_table(file, common.effort);
  Diagnostics warnings;
  tables::ParserPlan plan = plan_parser(file, parser, warnings);
  if (parser.has_surprises()) {
    const lr::ConflictCounts left = lr::count_conflicts(parser.open_conflicts);
    warnings
        .warn(left.shift_reduce > 0 ? Warning::conflicts_sr : Warning::conflicts_rr, {},
              render::describe(left) + " resolved by yacc's defaults")
        .help("`takin check` explains them, and `takin parse --all` shows every parse");
  }
  print_or_stop(warnings, file.source, common.console);
  return plan;
}

parsing::Run as_run(const Grammar& grammar, const lr::Automaton& automaton,
                    const ambiguity::Steps& steps) {
  parsing::Run run{parsing::Run::Outcome::accepted, {}, {}};
  std::vector<lr::StateId> stack{lr::start_state};
  for (const ambiguity::Step& step : steps) {
    if (!step.is_shift()) stack.resize(stack.size() - grammar[step.rule].rhs.size());
    stack.push_back(
        automaton[stack.back()].target(step.is_shift() ? step.symbol : grammar[step.rule].lhs));
    run.moves.push_back({step.is_shift() ? parsing::Move::Kind::shift : parsing::Move::Kind::reduce,
                         step.rule, tables::StateId{raw(stack.back())}});
  }
  run.moves.push_back({parsing::Move::Kind::accept});
  return run;
}

void print_all_parses(const GrammarFile& file, const ParseOptions& options,
                      const parsing::TokenInput& input, Diagnostics& errors) {
  const Grammar& grammar = file.grammar();
  const auto construction =
      analysis::requested_construction(file.settings()).value_or(lr::Construction::minimal_lr1);
  const lr::Automaton automaton =
      analysis::build_table(file.specification, construction).table.automaton;
  const ambiguity::AllParses all =
      ambiguity::all_parses(grammar, automaton, input.tokens, options.most_parses);
  if (all.parses.empty()) {
    return render::explain_rejection(
        grammar, input, {.moves = {}, .errors = {{all.position, all.position, {}}}}, errors);
  }
  for (std::size_t i = 0; i < all.parses.size(); ++i) {
    if (options.format == "tree" || options.format == "trace") {
      std::cout << fmt::format("{}Parse {}:\n", i == 0 ? "" : "\n", i + 1);
    }
    print_parse(options.format, grammar, input.tokens, as_run(grammar, automaton, all.parses[i]));
  }
  std::cout.flush();
  std::cerr << fmt::format(
      "takin: {}{}\n", counted(all.parses.size(), "parse"),
      all.has_more ? " shown; there are more, and --limit raises the number" : "");
}

// Repairs each error, and prints the tree all the same.
Status parse_text(const CommonOptions& common, const std::string& format, const GrammarFile& file,
                  const Source& source) {
  const parsing::TextTables tables(file.specification, plan_for_parsing(file, common));
  const parsing::ParsedText parsed = parsing::parse_text(tables, source.text());
  print_structure(format, tables, parsed.tree);
  std::cout.flush();
  const bool is_coloured = common.console.style(STDERR_FILENO).is_coloured();
  for (const runtime::Diagnostic& error : parsed.diagnostics) {
    std::cerr << error.show(printable(source.name()), is_coloured);
  }
  return parsed.diagnostics.empty() ? Status::yes : Status::no;
}

}  // namespace

Status parse(const CommonOptions& common, const ParseOptions& options) {
  if (common.grammar == "-" && options.input == "-") {
    throw Trouble("the grammar and the input cannot both be standard input");
  }
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  if (options.all) require_context_free(file, "--all", common.console);
  const Source source = read_source(options.input);
  const bool is_text = !options.tokens && !file.specification.semantics.lexicon.empty();
  const bool shows_moves = options.format == "rules" || options.format == "trace";
  if (is_text && !shows_moves && !options.all && file.grammar().is_context_free()) {
    return parse_text(common, options.format, file, source);
  }
  Diagnostics errors;
  const std::optional<parsing::TokenInput> input =
      is_text ? parsing::lex_text(file.specification, source, errors)
              : parsing::read_tokens(file.grammar(), source, errors);
  if (input && options.all) {
    print_all_parses(file, options, *input, errors);
  } else if (input && !file.grammar().is_context_free()) {
    print_rewriting(options.format, file, plan_for_parsing(file, common), *input, errors);
  } else if (input) {
    const parsing::Run run =
        parsing::parse(file.grammar(), plan_for_parsing(file, common), input->tokens);
    print_parse(options.format, file.grammar(), input->tokens, run);
    render::explain_rejection(file.grammar(), *input, run, errors);
  }
  return common.console.print(errors, source) ? Status::no : Status::yes;
}

}  // namespace takin::cli
