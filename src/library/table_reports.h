// The reports on a parser's table: as text, as a graph and as XML.
#pragma once

#include "analysis/findings.h"
#include "library/output_names.h"

namespace takin::library {

// Those that `names` has. It also adds the warnings of -Wcounterexamples. There are none for an
// unrestricted grammar.
[[nodiscard]] std::vector<backend::GeneratedFile> report_on_table(
    const GrammarFile& file, const analysis::ParserTable& parser, const ReportRequest& request,
    const OutputNames& names, const analysis::SearchOptions& search, Diagnostics& diagnostics);

}  // namespace takin::library
