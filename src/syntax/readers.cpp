#include "syntax/readers.h"

#include "grammar/useless.h"
#include "syntax/bison_reader.h"
#include "syntax/bnf_reader.h"
#include "syntax/limits.h"
#include "syntax/token_regex.h"
#include "syntax/variables.h"

namespace takin::syntax {

Notation guess_notation(const Source& source) {
  const std::string& name = source.name();
  if (name.ends_with(".bnf")) return Notation::bnf;
  for (const char* extension : {".y", ".yy", ".ypp", ".yxx", ".y++"}) {
    if (name.ends_with(extension)) return Notation::bison;
  }
  return source.text().find("%%") == std::string_view::npos ? Notation::bnf : Notation::bison;
}

std::optional<Specification> read_grammar(Source& source, Notation notation,
                                          const Overrides& overrides, Diagnostics& diagnostics) {
  byte_limit.check(source.text().size());
  if (const std::size_t nul = source.text().find('\0'); nul != std::string_view::npos) {
    diagnostics.error(Span::between(nul, nul + 1), "NUL byte in a grammar")
        .help("this is a binary file, or UTF-16 without a byte-order mark; save it as UTF-8");
    return std::nullopt;
  }
  Draft draft(diagnostics);
  for (const auto& [name, setting] : overrides) {
    if (name.starts_with('%')) {
      draft.semantics.settings.set(name, setting);
    } else {
      define_variable(name, setting, draft.semantics.settings, diagnostics);
    }
  }
  const bool is_whole = notation == Notation::bison ? read_bison(source, draft, diagnostics)
                                                    : read_bnf(source, draft, diagnostics);
  // With parts skipped, every symbol that they define would be reported as undefined.
  if (!is_whole) return std::nullopt;
  if (draft.rules.empty()) {
    if (diagnostics.has_errors()) return std::nullopt;
    const std::size_t end = source.text().size();
    diagnostics.error(Span::between(end, end), "the grammar has no rules");
    return std::nullopt;
  }
  const std::vector<Span> partition = draft.partition;
  std::optional<Specification> specification = finish(std::move(draft), diagnostics);
  if (!specification) return std::nullopt;
  // Whether an unrestricted rule takes part in a sentence is undecidable.
  if (!specification->grammar.is_context_free()) {
    if (partition.empty()) return specification;
    diagnostics.error(partition.front(), "%partition applies only to context-free grammars");
    return std::nullopt;
  }
  for (const Span span : partition) {
    specification->partition.push_back(
        {read_token_regex(specification->grammar, source, span, diagnostics), span});
  }
  if (diagnostics.has_errors()) return std::nullopt;
  return remove_useless(std::move(*specification), diagnostics);
}

}  // namespace takin::syntax
