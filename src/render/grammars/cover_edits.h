// What every cover that is written into the user's .y file needs, whatever becomes of the rules.
#pragma once

#include "analysis/lr/conflicts.h"
#include "base/diagnostic.h"
#include "grammar/specification.h"
#include "tools/covers/cover.h"
#include "tools/fixes/edits.h"

namespace takin::render {

struct CoveredFile {
  const Source& source;
  const Specification& specification;
  const covers::Cover& cover;
  std::span<const lr::Cell> conflicts = {};  // That the cover has kept.

  // The rule that this one of the cover is a copy of, or none.
  [[nodiscard]] RuleId origin_of(RuleId rule) const {
    return cover.markers[rule].empty() ? none<RuleId> : cover.markers[rule].front().rule;
  }
  [[nodiscard]] bool is_midrule(RuleId original) const {
    return specification.semantics.rules[original].origin.body == none<syntax::NodeId> &&
           !specification.grammar[specification.grammar[original].lhs].is_hidden;
  }
};

// With its line end, if nothing else is on the line.
[[nodiscard]] Span whole_line(const Source& source, Span span);

// The %type, %destructor and %printer that make `name` like a symbol of the original.
[[nodiscard]] std::string declarations_like(const Source& source, const SymbolSemantics& declared,
                                            std::string_view name);

// Drops the directives about conflicts, brings %expect and %start up to date, and puts `added`
// last. The start symbol may no longer have the first rule if `moves_start`.
[[nodiscard]] std::vector<fixes::Edit> edit_declarations(const CoveredFile& file, std::string added,
                                                         bool moves_start);

// Of the actions that do not bear being written so often, which is `counts` times for each rule.
void warn_of_copies(const CoveredFile& file, const IdVector<RuleId, std::size_t>& counts,
                    Diagnostics& diagnostics);

}  // namespace takin::render
