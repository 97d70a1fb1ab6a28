// Trees from a lexer of the user's own.
#pragma once

#include "runtime/parse.h"

namespace takin::runtime {
namespace detail {
class OwnTokens;
}  // namespace detail

// What a lexer has found in a text. Offsets are in bytes, and an end is one past the last byte.
class Tokens {
public:
  // In the order of the text, and without the end of input.
  void add(Kind kind, std::size_t begin, std::size_t end) {
    tokens_.push_back({static_cast<std::uint32_t>(kind), false, span_of(begin, end)});
  }

  // In any order. A syntax error at or just after such a place is repaired in silence.
  void add_error(std::size_t begin, std::size_t end, std::string message) {
    errors_.push_back({span_of(begin, end), std::move(message)});
  }

  [[nodiscard]] std::size_t size() const { return tokens_.size(); }

private:
  friend class detail::OwnTokens;

  static Span span_of(std::size_t begin, std::size_t end) {
    return {detail::narrow(std::min<std::size_t>(begin, detail::nothing)),
            detail::narrow(std::min<std::size_t>(end, detail::nothing))};
  }

  std::vector<detail::Token> tokens_;
  std::vector<detail::LexicalError> errors_;
};

namespace detail {

class OwnTokens {
public:
  OwnTokens(const Tables& tables, std::string_view text, Tokens given)
      : tables_(tables), text_(text), lexed_{std::move(given.tokens_), {}} {
    lexed_.faults.errors = std::move(given.errors_);
  }

  Result parse() && {
    if (text_.size() > longest_text) return refuse_long_text();
    if (std::optional<Diagnostic> refusal = check()) return {{}, {std::move(*refusal)}};
    complete();
    auto storage = std::make_unique<Storage>();
    storage->reset(tables_.shapes, {});
    storage->own_text(std::string(text_));
    const Ending ending = build_tree(tables_, lexed_.tokens, *storage);
    if (ending.outcome == Outcome::accepted && lexed_.faults.errors.empty())
      return accepted(tables_, std::move(storage), ending);
    RepairedText repaired = repair_tokens(tables_, storage->lines(), std::move(lexed_), ending);
    return rebuilt(tables_, std::move(storage), ending, std::move(repaired));
  }

private:
  [[nodiscard]] std::optional<Diagnostic> check() const {
    std::uint32_t last_end = 0;
    for (std::size_t i = 0; i < lexed_.tokens.size(); ++i) {
      const Token& token = lexed_.tokens[i];
      std::string fault = fault_of(token.span, last_end);
      if (fault.empty()) fault = fault_of(token.symbol);
      if (!fault.empty()) return refusal("token", i, token.span, fault);
      last_end = token.span.end;
    }
    for (std::size_t i = 0; i < lexed_.faults.errors.size(); ++i) {
      const Span span = lexed_.faults.errors[i].span;
      if (const std::string fault = fault_of(span, 0); !fault.empty())
        return refusal("error", i, span, fault);
    }
    return std::nullopt;
  }

  [[nodiscard]] std::string fault_of(Span span, std::uint32_t last_end) const {
    if (std::max(span.begin, span.end) > text_.size())
      return "is not within the text, whose size is " + std::to_string(text_.size());
    if (span.end < span.begin) return "ends before it begins";
    if (span.begin >= last_end) return "";
    return "begins at " + std::to_string(span.begin) + ", before the last one ends at " +
           std::to_string(last_end);
  }

  [[nodiscard]] std::string fault_of(std::uint32_t symbol) const {
    if (symbol >= first_terminal && symbol < tables_.terminal_end) return "";
    if (symbol == end_of_input) return "is the end of input, which the parser adds itself";
    if (symbol >= tables_.names.size())
      return "has the kind " + std::to_string(symbol) + ", which is no symbol of the grammar";
    return "has the kind " + std::string(tables_.names[symbol]) + ", which is no token of a text";
  }

  [[nodiscard]] Diagnostic refusal(const char* what, std::size_t index, Span span,
                                   const std::string& fault) const {
    const std::uint32_t begin = std::min(span.begin, narrow(text_.size()));
    const std::string message =
        std::string("the lexer's ") + what + " at index " + std::to_string(index) + ' ' + fault;
    return {remark(tables_, Text(text_), {begin, begin}, message), {}, {}, {}};
  }

  // Makes them what the built-in lexer would have given.
  void complete() {
    const std::uint32_t end =
        lexed_.tokens.empty() ? first_offset(text_) : lexed_.tokens.back().span.end;
    lexed_.tokens.push_back({end_of_input, false, {end, end}});
    std::vector<LexicalError>& errors = lexed_.faults.errors;
    sort_errors(lexed_.faults);
    errors.resize(std::min(errors.size(), most_diagnostics));
  }

  const Tables& tables_;
  std::string_view text_;
  LexedText lexed_;
};

}  // namespace detail
}  // namespace takin::runtime
