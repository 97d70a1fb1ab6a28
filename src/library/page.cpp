#include "library/page.h"

#include "library/examination.h"
#include "library/planning.h"
#include "render/page/page.h"

namespace takin::library {

std::string make_page(const GrammarFile& file, std::size_t most_k, const page::Graphviz& graphviz,
                      const analysis::SearchOptions& search, Diagnostics& warnings) {
  if (!file.grammar().is_context_free()) {
    const auto findings = analysis::analyse_unrestricted(file.specification, search.effort);
    return page::make_page(file.specification, {file.source, file.grammar(), findings},
                           plan_parser(file, findings.parser, warnings), graphviz);
  }
  const Examination examined(file, search);
  return page::make_page(examined.checked(),
                         covers::classify(file.specification, most_k, search, &examined.findings),
                         plan_parser(file, examined.findings.parser, warnings), graphviz);
}

}  // namespace takin::library
