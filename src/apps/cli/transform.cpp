#include "library/transform.h"

#include "apps/cli/commands.h"
#include "apps/cli/grammar_file.h"
#include "apps/cli/output.h"
#include "apps/cli/watcher.h"

namespace takin::cli {
namespace {

library::TransformRequest request_for(const TransformOptions& options) {
  using Form = library::TransformRequest::Form;
  using render::GrammarFormat;
  library::TransformRequest request{.k = options.k};
  if (options.keeps_conflicts) request.conflicts = covers::Conflicts::keep;
  for (const auto& [name, form] : {std::pair("slr", Form::slr),
                                   {"lalr", Form::lalr},
                                   {"ll", Form::ll},
                                   {"d-graph", Form::d_graph},
                                   {"colored", Form::coloured},
                                   {"unrestricted", Form::unrestricted},
                                   {"lr0", Form::lr0},
                                   {"partition", Form::partition}}) {
    if (options.target == name) request.form = form;
  }
  // As asked, or else by the output's extension.
  const std::string asked = options.format.empty() ? options.output : '.' + options.format;
  for (const auto& [extension, format] : {std::pair(".y", GrammarFormat::bison),
                                          {".bnf", GrammarFormat::bnf},
                                          {".json", GrammarFormat::json}}) {
    if (asked.ends_with(extension)) request.format = format;
  }
  request.is_unsimplified = options.unsimplified;
  request.is_drawn = asked.ends_with(".dot");
  if (options.unsimplified && request.form != Form::ll)
    throw Trouble("--unsimplified applies only to --to ll");
  if (options.format == "dot" && request.form != Form::d_graph)
    throw Trouble("--format dot applies only to --to d-graph");
  if (request.form == Form::d_graph &&
      request.format.value_or(GrammarFormat::json) != GrammarFormat::json)
    throw Trouble("the d-graph is no grammar: it is written as text, json or dot");
  return request;
}

}  // namespace

Status transform(const CommonOptions& common, const TransformOptions& options) {
  const library::TransformRequest request = request_for(options);
  if (request.writes_lookahead() && options.k) {
    throw Trouble("-k does not apply to --to " + options.target);
  }
  if (options.keeps_conflicts && !request.can_keep_conflicts()) {
    throw Trouble("--keep-conflicts applies only to --to lalr, slr and colored, with -k 1");
  }
  const GrammarFile file = load_grammar(common.grammar, common.overrides, common.console);
  const OutputGuard guard(common.grammar, file.imports);
  guard.check({&options.output, 1});
  require_context_free(file, "transform", common.console);
  Diagnostics diagnostics;
  std::optional<library::Transformed> result =
      library::transform(file, request, Watcher(common.effort, false).options(), diagnostics);
  if (common.console.print(diagnostics, file.source) || !result) return Status::no;
  const backend::GeneratedFile output{options.output, std::move(result->text)};
  guard.write({&output, 1});
  return common.console.print(result->faults, file.source) ? Status::no : Status::yes;
}

}  // namespace takin::cli
