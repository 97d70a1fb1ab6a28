#include "library/table_reports.h"

#include <sstream>

#include "library/counterexamples.h"
#include "library/planning.h"
#include "render/text/diagnostics.h"

namespace takin::library {
namespace {

std::map<lr::StateId, std::string> explanations_by_state(std::span<const Counterexample> examples,
                                                         const Source& source) {
  std::map<lr::StateId, std::string> texts;
  for (const auto& [explanation, state] : examples) {
    std::string& text = texts[state];
    if (!text.empty()) text += '\n';
    std::istringstream lines(render::render(explanation, source, render::Style(false)));
    for (std::string line; std::getline(lines, line);) {
      text.append("    ").append(line).append("\n");
    }
  }
  return texts;
}

}  // namespace

std::vector<backend::GeneratedFile> report_on_table(
    const GrammarFile& file, const analysis::ParserTable& parser, const ReportRequest& request,
    const OutputNames& names, const analysis::SearchOptions& search, Diagnostics& diagnostics) {
  if (!file.grammar().is_context_free()) return {};
  const bool lists_examples = request.lists_counterexamples && !names.report.empty();
  std::vector<Counterexample> examples;
  if (lists_examples || request.warns_of_counterexamples) {
    examples = find_counterexamples(file, parser, search);
  }
  for (const Counterexample& example : examples) diagnostics.add(example.explanation);
  if (!lists_examples) examples.clear();
  if (names.report.empty() && names.graph.empty() && names.xml.empty()) return {};

  Diagnostics repeated;
  const tables::ParserPlan plan = plan_parser(file, parser, repeated);
  const render::TableFacts facts(file.specification, parser, plan);
  std::vector<backend::GeneratedFile> files;
  if (!names.report.empty()) {
    files.push_back({names.report, table_text(facts, request.detail, request.glyphs,
                                              explanations_by_state(examples, file.source))});
  }
  if (!names.graph.empty()) {
    files.push_back({names.graph, table_graph(facts, request.detail, file.source.name())});
  }
  if (!names.xml.empty()) files.push_back({names.xml, table_xml(facts, file.source.name())});
  return files;
}

}  // namespace takin::library
