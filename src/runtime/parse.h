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
  bool needs_recovery = false;  // The tokens are as they were, and `error` rules get through them.
};

inline bool has_given_up(const Ending& ending) {
  return ending.outcome == Outcome::too_many_readings || ending.outcome == Outcome::out_of_steps;
}

// An unrestricted parser finds an error long after the mistake, where edits seldom reach. So it
// follows the grammar's own advice, if that gets it to the end.
inline std::optional<std::vector<SyntaxError>> errors_by_recovery(
    const Tables& tables, const std::vector<Token>& tokens) {
  TokenList source(tokens);
  Sink ignored;
  Ending ending = parse_and_recover(tables, source, ignored, most_diagnostics);
  if (ending.outcome != Outcome::accepted) return std::nullopt;
  std::vector<SyntaxError> errors;
  for (BadToken& bad : ending.errors) {
    const std::uint32_t last_begin = bad.position > 0 ? tokens[bad.position - 1].span.begin : 0;
    errors.push_back({bad.token, last_begin, std::move(bad.expected)});
    errors.back().is_misfit = !bad.is_in_input;
  }
  return errors;
}

// For a text that was not accepted. `budget_divisor` cuts the search, for callers that have many.
// With a lexer, the tokens are only a guess.
inline RepairedText repair_tokens(const Tables& tables, const Text& text, LexedText lexed,
                                  const Ending& ending, std::uint64_t budget_divisor = 1,
                                  Lexer* lexer = nullptr) {
  if (has_given_up(ending)) {
    const char* const reason =
        ending.outcome == Outcome::out_of_steps ? out_of_steps_message : too_many_readings_message;
    return {std::move(lexed.tokens),
            {{remark(tables, text, ending.last.span, reason), {}, {}, {}}}};
  }
  if (const auto errors =
          tables.is_unrestricted ? errors_by_recovery(tables, lexed.tokens) : std::nullopt) {
    std::vector<Diagnostic> diagnostics = Explainer(tables, text, lexed).explain(*errors);
    return {std::move(lexed.tokens), std::move(diagnostics), true};
  }
  Repairer repairer(tables, text.bytes(), lexed.tokens, budget_divisor, lexer);
  if (lexer != nullptr) sort_errors(lexed.faults = std::move(lexer->faults));
  return {std::move(repairer.sentence), Explainer(tables, text, lexed).explain(repairer.errors)};
}

inline RepairedText repair_text(const Tables& tables, const Text& text, const Ending& ending,
                                std::uint64_t budget_divisor = 1) {
  LexedText lexed = lex_all(tables, text.bytes());
  const bool edits_change_tokens =
      !lexed.is_unreadable && (tables.is_contextual || !tables.layout.roles.empty());
  const std::string blanked = std::move(lexed.blanked);
  Lexer lexer =
      blanked.empty() ? Lexer(tables, text.bytes()) : Lexer(tables, blanked, text.bytes());
  return repair_tokens(tables, text, std::move(lexed), ending, budget_divisor,
                       edits_change_tokens ? &lexer : nullptr);
}

// The errors of a text of up to `longest_text` bytes that is not UTF-16. The sink learns of the
// moves up to the first.
template <class AnySink = Sink>
std::vector<Diagnostic> find_errors(const Tables& tables, std::string_view text,
                                    AnySink sink = {}) {
  const Ending ending = parse_without_repairs(tables, text, sink);
  if (ending.outcome != Outcome::accepted)
    return repair_text(tables, Text(text), ending).diagnostics;
  if (ending.ambiguities.empty()) return {};
  return explain_ambiguities(tables, Text(text), ending.ambiguities);
}

inline Ending build_tree(const Tables& tables, const std::vector<Token>& tokens, Storage& storage,
                         bool recovers = false) {
  TreeBuilder builder(storage, tokens[0].span.begin);
  TokenList source(tokens);
  if (recovers) return parse_and_recover(tables, source, builder, 0);
  Driver<TreeBuilder> driver(tables, source, builder);
  const Outcome outcome = driver.run();
  return {outcome, {}, driver.take_ambiguities(), driver.last_token()};
}

inline Result accepted(const Tables& tables, std::unique_ptr<Storage> storage,
                       const Ending& ending) {
  std::vector<Diagnostic> diagnostics;
  if (!ending.ambiguities.empty())
    diagnostics = explain_ambiguities(tables, storage->lines(), ending.ambiguities);
  return {Tree(std::move(storage)), std::move(diagnostics)};
}

inline Result rebuilt(const Tables& tables, std::unique_ptr<Storage> storage, const Ending& ending,
                      RepairedText repaired) {
  if (has_given_up(ending) ||
      build_tree(tables, repaired.sentence, *storage, repaired.needs_recovery).outcome !=
          Outcome::accepted) {
    TreeBuilder builder(*storage, repaired.sentence[0].span.begin);
    for (const Token& token : repaired.sentence) builder.shift(token, nothing);
    builder.gather();
  }
  return {Tree(std::move(storage)), std::move(repaired.diagnostics)};
}

inline Result refuse_long_text() {
  const char* const reason = "the text is over 2 GiB";
#ifdef __cpp_exceptions
  throw std::length_error(reason);
#else
  return {{}, {{{reason, {}, {}, {}}, {}, {}, {}}}};
#endif
}

enum class TextUse : std::uint8_t { copy, borrow };

// Ready for the nodes of this text. Null if that is too long.
inline std::unique_ptr<Storage> prepare(const Tables& tables, std::string_view text, TextUse use,
                                        Tree spare = {}) {
  if (text.size() > longest_text) return nullptr;
  std::unique_ptr<Storage> storage = storage_from(std::move(spare));
  storage->reset(tables.shapes, text);
  if (std::optional<std::string> converted = from_utf16(text)) {
    if (converted->size() > longest_text) return nullptr;
    storage->own_text(std::move(*converted));
  } else if (use == TextUse::copy) {
    storage->own_text(std::string(text));
  }
  return storage;
}

// Takes what `prepare` gives.
inline Result parse(const Tables& tables, std::unique_ptr<Storage> storage,
                    std::uint64_t budget_divisor = 1) {
  if (!storage) return refuse_long_text();
  TreeBuilder builder(*storage, first_offset(storage->text));
  const Ending ending = parse_without_repairs(tables, storage->text, builder);
  if (ending.outcome == Outcome::accepted) return accepted(tables, std::move(storage), ending);
  RepairedText repaired = repair_text(tables, storage->lines(), ending, budget_divisor);
  return rebuilt(tables, std::move(storage), ending, std::move(repaired));
}

inline Result parse(const Tables& tables, std::string_view text, std::uint64_t budget_divisor = 1) {
  return parse(tables, prepare(tables, text, TextUse::copy), budget_divisor);
}

}  // namespace detail
}  // namespace takin::runtime
