#include "kit/lexers.h"

#include <fmt/core.h>

#include "front/readers.h"
#include "grammar/lexer/tables.h"
#include "kit/grammars.h"
#include "tables/lexer_arrays.h"

namespace takin::kit {

BareLexer::BareLexer(std::string grammar_text)
    : specification(read_specification(std::move(grammar_text))),
      tables(tables::lexer_arrays(specification.semantics.lexicon, arrays)) {}

std::vector<std::string> lexer_remarks(const std::string& grammar_text) {
  Source source("g.y", grammar_text);
  Diagnostics diagnostics;
  if (const auto read = front::read_grammar(source, front::Notation::bison, {}, diagnostics)) {
    static_cast<void>(lexer::build_tables(read->grammar, read->semantics.lexicon, diagnostics));
  }
  std::vector<std::string> remarks;
  for (const Diagnostic& one : diagnostics.all()) {
    if (one.category == Warning::yacc) continue;
    remarks.push_back(fmt::format("{}: {}", one.where.begin + 1, one.message));
    for (const Note& note : one.notes) remarks.back() += " / " + note.message;
  }
  return remarks;
}

}  // namespace takin::kit
