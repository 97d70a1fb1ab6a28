// Writing the reports on a parser's table, and explaining its conflicts.
#pragma once

#include "apps/cli/commands.h"
#include "apps/cli/output.h"

namespace takin::cli {

// Writes the reports that `names` has, and adds the warnings of -Wcounterexamples. It comes before
// the parser is written, since reports matter most when conflicts make the run fail.
void report_on_table(const CommonOptions& common, const GrammarFile& file,
                     const analysis::ParserTable& parser, const ReportRequest& request,
                     const OutputNames& names, Diagnostics& diagnostics);

}  // namespace takin::cli
