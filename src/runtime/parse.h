// From a text to its tree and its errors.
//
// Most texts have no error. They are read once, and no token is kept longer than the deciders need
// it. A text with errors is read again and repaired, and the parser starts over on the result. So a
// faster parser for valid text needs only to hand the others to `repair_text`.
#pragma once

#include "runtime/driver.h"
#include "runtime/explainer.h"
#include "runtime/tree_builder.h"

namespace takin::runtime {

// There is always a tree. After errors, it is that of the repaired text.
struct Result {
  Tree tree;
  std::vector<Diagnostic> diagnostics;  // In the order of the text.

  explicit operator bool() const { return diagnostics.empty(); }
};

namespace detail {

inline constexpr std::size_t longest_text = std::size_t{1} << 31;

template <class AnySink>
bool parse_valid_text(const Tables& tables, std::string_view text, AnySink& sink) {
  Lexer lexer(tables, text);
  return Driver<AnySink>(tables, lexer, sink).run() == Outcome::accepted &&
         lexer.faults.errors.empty();
}

struct RepairedText {
  std::vector<Token> sentence;  // It is none if the last repair could not be found.
  std::vector<Diagnostic> diagnostics;
};

// For a text that is not valid. `budget_divisor` cuts the search, for callers that have many.
inline RepairedText repair_text(const Tables& tables, const Text& text,
                                std::uint64_t budget_divisor = 1) {
  const LexedText lexed = lex_all(tables, text.bytes());
  Repairer repairer(tables, text.bytes(), lexed.tokens, budget_divisor);
  return {std::move(repairer.sentence), Explainer(tables, text, lexed).explain(repairer.errors)};
}

// The errors alone, of a text of up to `longest_text` bytes that is not UTF-16.
inline std::vector<Diagnostic> find_errors(const Tables& tables, std::string_view text) {
  Sink ignored;
  if (parse_valid_text(tables, text, ignored)) return {};
  return repair_text(tables, Text(text)).diagnostics;
}

inline void build_repaired_tree(const Tables& tables, const std::vector<Token>& sentence,
                                Arena& nodes) {
  nodes.clear();
  TreeBuilder builder(tables, nodes, sentence[0].span.begin);
  TokenList tokens(sentence);
  if (Driver<TreeBuilder>(tables, tokens, builder).run() == Outcome::accepted) return;
  nodes.clear();
  TreeBuilder flat(tables, nodes, sentence[0].span.begin);
  for (const Token& token : sentence) flat.shift(token, nothing);
  flat.gather();
}

inline Result refuse_long_text() {
  const char* const reason = "the text is over 2 GiB";
#ifdef __cpp_exceptions
  throw std::length_error(reason);
#else
  return {{}, {{{reason, {}, {}, {}}, {}, {}, {}}}};
#endif
}

inline Result parse(const Tables& tables, std::string_view text, std::uint64_t budget_divisor = 1) {
  if (text.size() > longest_text) return refuse_long_text();
  std::optional<std::string> converted = from_utf16(text);
  if (converted && converted->size() > longest_text) return refuse_long_text();
  auto storage = std::make_unique<Storage>(converted ? std::move(*converted) : std::string(text));
  TreeBuilder builder(tables, storage->nodes, first_offset(storage->bytes));
  if (parse_valid_text(tables, storage->bytes, builder)) return {Tree(std::move(storage)), {}};
  RepairedText repaired = repair_text(tables, storage->text, budget_divisor);
  build_repaired_tree(tables, repaired.sentence, storage->nodes);
  return {Tree(std::move(storage)), std::move(repaired.diagnostics)};
}

}  // namespace detail
}  // namespace takin::runtime
