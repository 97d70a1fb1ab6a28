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

// The outcome is `rejected` for any error that a repair is for.
template <class AnySink>
Ending parse_without_repairs(const Tables& tables, std::string_view text, AnySink& sink) {
  Lexer lexer(tables, text);
  Driver<AnySink> driver(tables, lexer, sink);
  Outcome outcome = driver.run();
  if (outcome == Outcome::looping ||
      (outcome == Outcome::accepted && !lexer.faults.errors.empty())) {
    outcome = Outcome::rejected;
  }
  return {outcome, {}, driver.take_ambiguities(), driver.last_token()};
}

struct RepairedText {
  std::vector<Token> sentence;  // It is none if the last repair could not be found.
  std::vector<Diagnostic> diagnostics;
};

// For a text that was not accepted. `budget_divisor` cuts the search, for callers that have many.
inline RepairedText repair_text(const Tables& tables, const Text& text, const Ending& ending,
                                std::uint64_t budget_divisor = 1) {
  LexedText lexed = lex_all(tables, text.bytes());
  if (ending.outcome == Outcome::too_many_readings) {
    return {std::move(lexed.tokens),
            {{remark(tables, text, ending.last.span, too_many_readings_message), {}, {}, {}}}};
  }
  Repairer repairer(tables, text.bytes(), lexed.tokens, budget_divisor);
  return {std::move(repairer.sentence), Explainer(tables, text, lexed).explain(repairer.errors)};
}

// The errors alone, of a text of up to `longest_text` bytes that is not UTF-16.
inline std::vector<Diagnostic> find_errors(const Tables& tables, std::string_view text) {
  Sink ignored;
  const Ending ending = parse_without_repairs(tables, text, ignored);
  if (ending.outcome != Outcome::accepted)
    return repair_text(tables, Text(text), ending).diagnostics;
  if (ending.ambiguities.empty()) return {};
  return explain_ambiguities(tables, Text(text), ending.ambiguities);
}

inline bool build_tree(const Tables& tables, const std::vector<Token>& sentence, Arena& nodes) {
  nodes.clear();
  TreeBuilder builder(tables, nodes, sentence[0].span.begin);
  TokenList tokens(sentence);
  return Driver<TreeBuilder>(tables, tokens, builder).run() == Outcome::accepted;
}

inline void build_flat_tree(const Tables& tables, const std::vector<Token>& tokens, Arena& nodes) {
  nodes.clear();
  TreeBuilder builder(tables, nodes, tokens[0].span.begin);
  for (const Token& token : tokens) builder.shift(token, nothing);
  builder.gather();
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
  const Ending ending = parse_without_repairs(tables, storage->bytes, builder);
  if (ending.outcome == Outcome::accepted) {
    std::vector<Diagnostic> diagnostics =
        explain_ambiguities(tables, storage->text, ending.ambiguities);
    return {Tree(std::move(storage)), std::move(diagnostics)};
  }
  RepairedText repaired = repair_text(tables, storage->text, ending, budget_divisor);
  if (ending.outcome == Outcome::too_many_readings ||
      !build_tree(tables, repaired.sentence, storage->nodes)) {
    build_flat_tree(tables, repaired.sentence, storage->nodes);
  }
  return {Tree(std::move(storage)), std::move(repaired.diagnostics)};
}

}  // namespace detail
}  // namespace takin::runtime
