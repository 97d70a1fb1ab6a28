#include "library/counterexamples.h"

#include <map>

#include "library/examination.h"
#include "render/findings/explanations.h"

namespace takin::library {

std::vector<Counterexample> find_counterexamples(const GrammarFile& file,
                                                 const analysis::ParserTable& parser,
                                                 const analysis::SearchOptions& search) {
  if (parser.open_conflicts.empty()) return {};
  const Examination examined(file, search);

  // The findings name cells of the LALR(1) table, and only cores are the same in every table.
  const lr::Automaton lalr =
      analysis::build_table(file.specification, lr::Construction::lalr).table.automaton;
  std::map<std::pair<lr::StateId, SymbolId>, lr::StateId> open;
  for (const lr::Cell& cell : parser.open_conflicts) {
    open.try_emplace({parser.table.automaton[cell.state].core, cell.token}, cell.state);
  }
  std::vector<Counterexample> found;
  for (const fixes::Problem& problem : examined.problems) {
    for (const std::size_t index : problem.conflicts) {
      const analysis::ConflictFinding& conflict = examined.findings.conflicts[index];
      const auto place = open.find({lalr[conflict.cell.state].core, conflict.cell.token});
      if (place == open.end()) continue;
      Diagnostic explanation = render::explain(examined.checked(), problem);
      explanation.severity = Severity::warning;
      explanation.category = Warning::counterexamples;
      if (conflict.outcome == analysis::Verdict::deterministic && !file.settings().glr.value) {
        explanation.help("the parser does this only with `%define lr.type auto` and no %expect");
      }
      found.push_back({std::move(explanation), place->second});
      break;
    }
  }
  return found;
}

}  // namespace takin::library
