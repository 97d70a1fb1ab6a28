#include "render/page/page.h"

#include <filesystem>

#include "render/page/automaton_data.h"
#include "render/page/conflict_data.h"
#include "render/page/document.h"
#include "render/page/grammar_data.h"
#include "render/page/parser_data.h"

namespace takin::page {
namespace {

Json export_counts(lr::ConflictCounts counts) {
  return {{"shiftReduce", counts.shift_reduce}, {"reduceReduce", counts.reduce_reduce}};
}

Json export_classes(std::span<const covers::Classified> classes) {
  Json all = Json::array();
  for (const auto& [name, holds, reason] : classes) {
    all.push_back({{"name", name}, {"holds", holds ? Json(*holds) : Json()}, {"reason", reason}});
  }
  return all;
}

// For the findings on either kind of grammar.
template <class Findings>
Json export_summary(const Findings& findings, std::span<const covers::Classified> classes) {
  return {{"verdict", name_of(findings.verdict)},
          {"method", findings.method},
          {"classes", export_classes(classes)},
          {"lalr", export_counts(findings.lalr_counts)},
          {"remaining", export_counts(lr::count_conflicts(findings.parser.open_conflicts))},
          {"forks", findings.parser.forks},
          {"isExpected", findings.parser.conflicts_are_expected}};
}

// Where each piece of a joined text starts, and on which line of which file.
Json export_pieces(const Source& source, const Encoder& encoder) {
  const std::filesystem::path folder = std::filesystem::path(source.name()).parent_path();
  Json all = Json::array();
  for (const auto& [begin, origin] : source.pieces()) {
    const Source& file = source.files()[origin.file];
    const std::filesystem::path path = file.name();
    const std::filesystem::path relative = path.lexically_relative(folder);
    all.push_back({{"begin", encoder.span({begin, begin})[0]},
                   {"file", (relative.empty() ? path.filename() : relative).string()},
                   {"line", file.unrenumbered_position(origin.span.begin).line}});
  }
  return all;
}

// Adds the parts that are made alike for both kinds of grammar.
std::string finish(Json data, const Source& source, const Specification& specification,
                   const tables::ParserPlan& plan, const Encoder& encoder,
                   const Graphviz& graphviz) {
  // The folders above the file are nobody's business in a bug report.
  const std::string name = std::filesystem::path(source.name()).filename();
  data["name"] = name;
  data["pieces"] = export_pieces(source, encoder);
  data["grammar"] = export_grammar(specification, source, encoder);
  data["lexicon"] = export_lexicon(specification.semantics.lexicon, encoder);
  data["plan"] = export_plan(plan);
  data["tables"] = export_tables(specification, plan);
  data["runtime"] = export_runtime();
  data["samples"] = export_samples(specification.grammar, plan);
  encoder.add_shared_parts(data, graphviz);
  return make_document(name, data.dump(-1, ' ', false, Json::error_handler_t::replace));
}

}  // namespace

std::string make_page(const render::Checked& checked, std::span<const covers::Classified> classes,
                      const tables::ParserPlan& plan, const Graphviz& graphviz) {
  const Specification& specification = checked.specification;
  const analysis::Findings& findings = checked.findings;
  const Grammar& grammar = specification.grammar;
  Encoder encoder(checked.source);
  Json data{{"summary", export_summary(findings, classes)},
            {"definitions", export_definitions(grammar, encoder)},
            {"automaton", export_automaton(grammar, findings.parser, encoder)},
            {"problems", export_problems(checked, encoder)},
            {"faults", export_partition_faults(checked, encoder)}};
  data["summary"]["lalrStates"] = findings.lalr_states;
  if (findings.construction) data["summary"]["construction"] = lr::name_of(*findings.construction);
  return finish(std::move(data), checked.source, specification, plan, encoder, graphviz);
}

std::string make_page(const Specification& specification,
                      const render::CheckedUnrestricted& checked, const tables::ParserPlan& plan,
                      const Graphviz& graphviz) {
  const analysis::UnrestrictedFindings& findings = checked.findings;
  const Grammar& grammar = specification.grammar;
  const std::vector<covers::Classified> classes{{"unrestricted SLR(1)", findings.is_slr},
                                                {"unrestricted LALR(1)", findings.is_lalr}};
  Encoder encoder(checked.source);
  Json data{{"summary", export_summary(findings, classes)},
            {"definitions", export_definitions(grammar, findings.bounds, encoder)},
            {"automaton", export_automaton(grammar, findings.parser, encoder)},
            {"problems", export_problems(checked)},
            {"faults", Json::array()}};
  data["summary"]["isUpperBound"] = !findings.is_exact;
  mark_dead_items(findings.bounds, data["automaton"]);
  return finish(std::move(data), checked.source, specification, plan, encoder, graphviz);
}

}  // namespace takin::page
