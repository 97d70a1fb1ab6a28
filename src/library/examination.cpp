#include "library/examination.h"

#include "render/findings/explanations.h"
#include "tools/fixes/search.h"

namespace takin::library {
namespace {

analysis::Listener listener_for(const GrammarFile& file, const Effort& effort,
                                const EarlyReader& reader, std::vector<std::size_t>& shown) {
  if (!reader) return {};
  return [&](const analysis::Findings& so_far) {
    const std::vector<fixes::Problem> problems = fixes::group_conflicts(file.grammar(), so_far);
    const std::vector<Diagnostic> found = render::explain_early(
        {file.source, file.specification, so_far, problems, effort, {}, shown}, shown);
    if (!found.empty()) reader(found);
  };
}

}  // namespace

Examination::Examination(const GrammarFile& of_file, const analysis::SearchOptions& search,
                         const EarlyReader& reader)
    : file(of_file),
      effort(search.effort),
      findings(
          analysis::analyse(file.specification, search, listener_for(file, effort, reader, shown))),
      problems(fixes::group_conflicts(file.grammar(), findings)) {
  find_fixes(subject(), problems, search);
}

}  // namespace takin::library
