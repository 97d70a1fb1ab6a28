#include "apps/cli/reports.h"

#include <langinfo.h>

#include <clocale>
#include <sstream>

#include "apps/cli/counterexamples.h"
#include "apps/cli/files.h"
#include "render/text/diagnostics.h"

namespace takin::cli {
namespace {

// As in Bison, the locale decides, so that scripts that set LC_ALL=C find the text they know.
render::Glyphs glyphs_of_locale() {
  locale_t locale = ::newlocale(LC_CTYPE_MASK, "", nullptr);
  if (locale == nullptr) return render::ascii_glyphs;
  const bool is_utf8 = std::string_view(::nl_langinfo_l(CODESET, locale)) == "UTF-8";
  ::freelocale(locale);
  return is_utf8 ? render::Glyphs{} : render::ascii_glyphs;
}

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

void report_on_table(const CommonOptions& common, const GrammarFile& file,
                     const analysis::ParserTable& parser, const ReportRequest& request,
                     const OutputNames& names, Diagnostics& diagnostics) {
  if (!names.report.empty() || !names.graph.empty() || !names.xml.empty()) {
    require_context_free(file, "a report of states", common.console);
  }
  if (!file.grammar().is_context_free()) return;
  const bool lists_examples = request.counterexamples && !names.report.empty();
  std::vector<Counterexample> examples;
  if (lists_examples || common.console.shows(Warning::counterexamples)) {
    examples = find_counterexamples(common, file, parser);
  }
  for (const Counterexample& example : examples) diagnostics.add(example.explanation);
  if (!lists_examples) examples.clear();
  if (names.report.empty() && names.graph.empty() && names.xml.empty()) return;

  Diagnostics repeated;
  const tables::ParserPlan plan = plan_parser(file, parser, repeated);
  const render::TableFacts facts(file.specification, parser, plan);
  std::vector<backend::GeneratedFile> files;
  if (!names.report.empty()) {
    files.push_back({names.report, table_text(facts, request.detail, glyphs_of_locale(),
                                              explanations_by_state(examples, file.source))});
  }
  if (!names.graph.empty()) {
    files.push_back({names.graph, table_graph(facts, request.detail, file.source.name())});
  }
  if (!names.xml.empty()) files.push_back({names.xml, table_xml(facts, file.source.name())});
  write_files(files);
}

}  // namespace takin::cli
