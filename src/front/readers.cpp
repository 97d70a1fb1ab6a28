#include "front/readers.h"

#include "base/text.h"
#include "front/bnf/lowering.h"
#include "front/bnf/parser.h"
#include "front/lowering/soft_keywords.h"
#include "front/lowering/token_regex.h"
#include "front/lowering/variables.h"
#include "front/restrictions/copies.h"
#include "front/syntax/builder.h"
#include "front/syntax/limits.h"
#include "front/yacc/lowering.h"
#include "front/yacc/parser.h"
#include "grammar/useless.h"

namespace takin::front {
namespace {

// A lone CR ends a line, as on the old Macintosh. But to Bison it is white space, and so it stays
// in a .y file whose lines mostly end otherwise. No offset changes.
void end_lines_at_lone_returns(Source& source, Notation notation) {
  if (source.is_joined() || source.text().find('\r') == std::string_view::npos) return;
  std::string text(source.text());
  const std::ptrdiff_t line_feeds = std::ranges::count(text, '\n');
  std::ptrdiff_t returns = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '\r' || text[at + 1] == '\n') continue;
    text[at] = '\n';
    ++returns;
  }
  if (returns > (notation == Notation::bnf ? 0 : line_feeds))
    source = {source.name(), std::move(text)};
}

// Each file's epilogue needs a #line of its own.
void split_epilogues(const Source& source, std::vector<CodeBlock>& blocks) {
  if (blocks.empty() || blocks.back().place != CodeBlock::Place::epilogue) return;
  for (const Source::Piece& piece : source.pieces()) {
    Code& last = blocks.back().code;
    if (piece.begin <= last.span.begin || piece.begin == last.span.end) continue;
    const Span rest{piece.begin, std::exchange(last.span.end, piece.begin)};
    last.text = source.text(last.span);
    blocks.push_back({CodeBlock::Place::epilogue, {std::string(source.text(rest)), rest}});
  }
}

std::optional<Specification> read_and_check(Source& source, Notation notation,
                                            const Overrides& overrides, Diagnostics& diagnostics) {
  Draft draft(diagnostics);
  for (const Definition& flag : overrides) apply_flag(flag, draft.semantics.settings, diagnostics);
  syntax::Tree tree = read_syntax(source, notation, diagnostics);
  draft.is_whole = !diagnostics.has_errors();
  const auto alternatives = std::ranges::count_if(
      tree.root().descendants(),
      [&](syntax::NodeId id) { return tree[id].is(syntax::Kind::alternative); });
  draft.rules.reserve(std::min(static_cast<std::size_t>(alternatives), rule_limit.most));
  (notation == Notation::bison ? yacc::lower : bnf::lower)(tree, source, draft, diagnostics);
  if (!draft.is_whole || diagnostics.overflowing()) return std::nullopt;
  draft.semantics.tree = std::move(tree);
  split_epilogues(source, draft.semantics.blocks);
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
  specification = remove_useless(std::move(*specification), source, diagnostics);
  if (!specification) return std::nullopt;
  add_soft_readings(*specification);
  return apply_restrictions(std::move(*specification), source, diagnostics);
}

}  // namespace

Notation guess_notation(const Source& source) {
  const std::string name = to_lower(source.name());
  if (name.ends_with(".bnf")) return Notation::bnf;
  for (const char* extension : {".y", ".yy", ".ypp", ".yxx", ".y++"}) {
    if (name.ends_with(extension)) return Notation::bison;
  }
  return source.text().find("%%") == std::string_view::npos ? Notation::bnf : Notation::bison;
}

syntax::Tree read_syntax(Source& source, Notation notation, Diagnostics& diagnostics,
                         bool is_imported) {
  byte_limit.check(source.text().size());
  if (const std::size_t nul = source.text().find('\0'); nul != std::string_view::npos) {
    diagnostics.error(Span::between(nul, nul + 1), "NUL byte in a grammar")
        .help(
            "this is a binary file, UTF-32, or UTF-16 without a byte-order mark; save it as UTF-8");
    return syntax::Builder({}, source.text().size()).finish();
  }
  end_lines_at_lone_returns(source, notation);
  return notation == Notation::bison ? yacc::parse(source, diagnostics, is_imported)
                                     : bnf::parse(source, diagnostics);
}

std::optional<Specification> read_grammar(Source& source, Notation notation,
                                          const Overrides& overrides, Diagnostics& diagnostics) {
  Diagnostics found;
  std::optional<Specification> specification = read_and_check(source, notation, overrides, found);
  // Messages quote tags, values and references, which can hold any byte.
  for (Diagnostic one : found.all()) {
    one.message = printable(one.message);
    for (Note& note : one.notes) note.message = printable(note.message);
    diagnostics.add(std::move(one));
  }
  return specification;
}

}  // namespace takin::front
