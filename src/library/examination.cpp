#include "library/examination.h"

#include "tools/fixes/trial.h"

namespace takin::library {

Examination::Examination(const GrammarFile& of_file, const analysis::SearchOptions& search)
    : file(of_file),
      effort(search.effort),
      findings(analysis::analyse(file.specification, search)),
      problems(fixes::group_conflicts(file.grammar(), findings)) {
  find_fixes(subject(), findings, problems, search);
}

}  // namespace takin::library
