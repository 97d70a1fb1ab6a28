// A parser as bytes, so that a later run need not analyse its grammar again.
//
// The bytes hold all that the parser was made from, and a checksum. So those of another grammar,
// other flags or another build of takin are never used, and neither are damaged ones.
#pragma once

#include "library/grammar_file.h"
#include "tables/runtime_tables.h"

namespace takin::library {

struct MadeParser {
  tables::RuntimeTables tables;
  Diagnostics warnings;
};

class ParserRecipe {
public:
  // `build` must differ between any two builds of takin.
  ParserRecipe(const GrammarFile& file, int effort, std::string_view build);

  // Fit for a file's name. Two recipes rarely share one.
  [[nodiscard]] std::string name() const;

  [[nodiscard]] std::string save(const MadeParser& parser) const;
  // Nothing unless `save` gave these bytes for an equal recipe.
  [[nodiscard]] std::optional<MadeParser> restore(std::string_view bytes) const;

private:
  std::string ingredients_;
};

}  // namespace takin::library
