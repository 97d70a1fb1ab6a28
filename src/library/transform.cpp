#include "library/transform.h"

#include "analysis/unrestricted_findings.h"
#include "library/planning.h"
#include "library/refusals.h"
#include "library/top_down.h"
#include "render/findings/findings.h"
#include "render/grammars/predictions.h"
#include "render/grammars/rewritten_source.h"
#include "tools/covers/context_rules.h"
#include "tools/covers/list_names.h"
#include "tools/covers/lr_cover.h"
#include "tools/covers/partition_lines.h"

namespace takin::library {
namespace {

using render::GrammarFormat;
using Form = TransformRequest::Form;

GrammarFormat format_for(const TransformRequest& request, const GrammarFile& file) {
  return request.format.value_or(file.notation == front::Notation::bnf ? GrammarFormat::bnf
                                                                       : GrammarFormat::bison);
}

std::optional<Transformed> write_lookahead(const GrammarFile& file, const TransformRequest& request,
                                           const analysis::SearchOptions& search,
                                           Diagnostics& diagnostics) {
  analysis::SearchOptions finite_first = search;
  finite_first.counts_early = false;
  const analysis::ParserTable parser = analysis::choose_table(file.specification, finite_first);
  if (parser.has_surprises()) {
    refuse_conflicts(file, parser, diagnostics);
    return std::nullopt;
  }
  if (!parser.open_conflicts.empty()) {
    throw covers::Conflicting(
        "it has " + render::describe(lr::count_conflicts(parser.open_conflicts)),
        parser.open_conflicts.front().rules);
  }
  const tables::ParserPlan plan = plan_parser(file, parser, diagnostics);
  if (!plan.deciders.is_finite()) {
    throw covers::Impossible(plan.deciders.mirror
                                 ? "its lookahead is a parse from the end, which takes a stack"
                                 : "its lookahead counts brackets, which no finite machine can do");
  }
  const Grammar& grammar = file.grammar();
  const GrammarFormat format = format_for(request, file);
  if (request.form != Form::partition && grammar.is_written(error_token)) {
    diagnostics.warn(Warning::other, grammar[grammar.uses_of(error_token).front()].span,
                     "the rules with `error` are left out, since no scan can label that token");
  }
  return Transformed{
      request.form == Form::partition
          ? write_partition(grammar, covers::to_partition(file.specification, plan), format)
          : write_labelled(
                grammar,
                covers::to_labelled_lr0(grammar, parser.table.automaton, plan, search.effort),
                format)};
}

Transformed write_ll(const GrammarFile& file, const TransformRequest& request,
                     const analysis::SearchOptions& search, Diagnostics& diagnostics) {
  if (request.is_unsimplified) {
    const Grammar grammar = covers::with_named_lists(file.grammar());
    return {render::write_unsimplified(
        grammar, covers::to_unsimplified_cover(grammar, request.k.value_or(1), search.effort),
        format_for(request, file))};
  }
  const covers::GreedyCover ll = top_down_cover(file, request.k.value_or(1), search);
  if (!ll.greedy.empty()) {
    const Grammar& grammar = file.grammar();
    diagnostics.warn(Warning::other, grammar[grammar.uses_of(ll.greedy[0]).front()].span,
                     "the cover is not quite LL(1): " + render::greedy_rule(ll));
  }
  return {render::write_greedy_cover(ll, format_for(request, file))};
}

Transformed write_d_graph(const GrammarFile& file, const TransformRequest& request,
                          const Effort& effort) {
  const Grammar grammar = covers::with_named_lists(file.grammar());
  const auto write = request.is_drawn                        ? render::d_graph_dot
                     : request.format == GrammarFormat::json ? render::d_graph_json
                                                             : render::d_graph_text;
  return {write(grammar, covers::d_graph(grammar, request.k.value_or(1), effort))};
}

covers::Cover make_cover(const Grammar& grammar, const TransformRequest& request,
                         const Effort& effort) {
  const std::size_t k = request.k.value_or(1);
  if (request.form == Form::coloured)
    return covers::to_coloured(grammar, k, effort, request.conflicts);
  if (request.form == Form::unrestricted)
    return covers::to_unrestricted(grammar, request.k, effort);
  return covers::to_lr_cover(grammar,
                             request.form == Form::slr ? classes::Class::slr : classes::Class::lalr,
                             k, effort, request.conflicts);
}

std::string cover_text(const GrammarFile& file, const covers::Cover& cover,
                       const TransformRequest& request, const Effort& effort,
                       Diagnostics& diagnostics) {
  const GrammarFormat format = format_for(request, file);
  const std::vector<lr::Cell> kept = request.conflicts == covers::Conflicts::keep
                                         ? tell_of_kept_conflicts(file, cover, diagnostics)
                                         : std::vector<lr::Cell>();
  if (format == GrammarFormat::json || file.notation == front::Notation::bnf) {
    return write_cover(cover, format);
  }
  if (format == GrammarFormat::bison)
    return render::edit_into_cover({file.source, file.specification, cover, kept}, diagnostics);
  Meter meter(effort.budget(300'000'000), "the test of precedence");
  if (auto cell = classes::Membership(file.grammar(), meter).needed_precedence()) {
    throw covers::Impossible("it needs precedence, which .bnf lacks: " + cell->reason, cell->rules,
                             "use --format y");
  }
  return write_cover(cover, format);
}

// Harris's conversion does not always work.
void check_conversion(const Grammar& converted, const Effort& effort, Diagnostics& diagnostics) {
  if (converted.is_context_free()) return;
  const unrestricted::Bounds bounds = find_bounds(converted, unrestricted::DeadEnds::keep, effort);
  const lr::Table table =
      make_table(converted, bounds.collection, bounds.upper, unrestricted::Method::lalr);
  if (table.conflicts.empty()) return;
  const bool is_certain =
      table.conflicts ==
      make_table(converted, bounds.collection, bounds.lower, unrestricted::Method::lalr).conflicts;
  diagnostics
      .error(
          converted[table.conflicts.front().rules.front()].span,
          (is_certain ? "the converted grammar still has " : "the converted grammar has up to ") +
              render::describe(lr::count_conflicts(table.conflicts)))
      .help("it is written all the same, and `takin check` on it explains them");
}

}  // namespace

std::optional<Transformed> transform(const GrammarFile& file, const TransformRequest& request,
                                     const analysis::SearchOptions& search,
                                     Diagnostics& diagnostics) {
  if (!require_one_start(file, "transform", diagnostics)) return std::nullopt;
  try {
    if (request.writes_lookahead()) return write_lookahead(file, request, search, diagnostics);
    if (request.form == Form::ll) return write_ll(file, request, search, diagnostics);
    if (request.form == Form::d_graph) return write_d_graph(file, request, search.effort);
    const covers::Cover cover =
        make_cover(covers::with_named_lists(file.grammar()), request, search.effort);
    Transformed result{cover_text(file, cover, request, search.effort, diagnostics)};
    if (diagnostics.has_errors()) return std::nullopt;
    check_conversion(cover.grammar, search.effort, result.faults);
    return result;
  } catch (const covers::Impossible& reason) {
    Diagnostic& error = refuse_cover(file, "the grammar has no such form", reason, diagnostics);
    if (request.can_keep_conflicts() &&
        dynamic_cast<const covers::Conflicting*>(&reason) != nullptr)
      error.help("--keep-conflicts leaves the conflicts that no cover can mend");
    return std::nullopt;
  }
}

}  // namespace takin::library
