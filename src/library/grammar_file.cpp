#include "library/grammar_file.h"

#include <fmt/core.h>

#include "grammar/lexer/tables.h"

namespace takin::library {

std::optional<GrammarFile> read_grammar_file(Source& source, const front::Overrides& overrides,
                                             Diagnostics& diagnostics,
                                             std::optional<front::Notation> notation,
                                             FileBytes imports) {
  if (!notation) notation = front::guess_notation(source);
  if (notation == front::Notation::bison && !read_imports(source, imports, diagnostics)) {
    return std::nullopt;
  }
  std::optional<Specification> specification =
      front::read_grammar(source, *notation, overrides, diagnostics);
  if (specification && !specification->semantics.lexicon.empty()) {
    Lexicon& lexicon = specification->semantics.lexicon;
    lexicon.tables = lexer::build_tables(specification->grammar, lexicon, diagnostics);
  }
  if (!specification || diagnostics.has_errors()) return std::nullopt;
  return GrammarFile{source, *notation, overrides, std::move(*specification), std::move(imports)};
}

Definition parse_definition(std::string_view argument, bool forced) {
  const std::size_t equals = argument.find('=');
  std::string_view value = equals == std::string_view::npos ? "" : argument.substr(equals + 1);
  Definition setting{.name = std::string(argument.substr(0, equals)), .forced = forced};
  if (value.size() >= 2 && value.front() == '{' && value.back() == '}') {
    setting.quoting = Definition::Quoting::braces;
  }
  if (value.size() >= 2 && value.front() == '"' && value.back() == '"') {
    setting.quoting = Definition::Quoting::string;
  }
  setting.value =
      setting.quoting == Definition::Quoting::keyword ? value : value.substr(1, value.size() - 2);
  return setting;
}

bool require_context_free(const GrammarFile& file, std::string_view feature,
                          Diagnostics& diagnostics) {
  const Grammar& grammar = file.grammar();
  if (grammar.is_context_free()) return true;
  diagnostics.error(
      grammar[grammar.first_unrestricted_rule()].span,
      fmt::format("{} applies only to context-free grammars, and this rule is unrestricted",
                  feature));
  return false;
}

bool require_one_start(const GrammarFile& file, std::string_view feature,
                       Diagnostics& diagnostics) {
  const Grammar& grammar = file.grammar();
  if (!grammar.has_several_starts()) return true;
  diagnostics
      .error(grammar[grammar.entry_rules()[1]].span,
             fmt::format("{} needs one start symbol, and this is a second", feature))
      .help(fmt::format("pick one, as with --start {}", grammar[grammar.starts().front()].name));
  return false;
}

}  // namespace takin::library
