// Putting a text's errors into words, and leaving out those that only follow from others.
#pragma once

#include <unordered_set>

#include "runtime/forks.h"
#include "runtime/lexed_text.h"
#include "runtime/repair.h"

namespace takin::runtime::detail {

inline std::string describe_bad_token(const Tables& tables, std::uint32_t found,
                                      const std::vector<std::uint32_t>& expected) {
  constexpr std::size_t most_listed = 40;
  // Only %same-line can have kept it out.
  if (std::count(expected.begin(), expected.end(), found) > 0 && tables.layout.same_line != nothing)
    return "syntax error: no line may end before this " + std::string(tables.names[found]);
  std::string text = "syntax error: unexpected ";
  text += tables.names[found];
  for (std::size_t i = 0; i < expected.size(); ++i) {
    const bool is_last = i + 1 == expected.size();
    if (i == most_listed && !is_last)
      return text + " or " + std::to_string(expected.size() - i) + " others";
    text += i == 0 ? ", expected " : is_last ? " or " : ", ";
    text += tables.names[expected[i]];
  }
  return text;
}

inline constexpr const char* too_many_readings_message =
    "the text has too many readings from here on, and the parser gives up";

inline constexpr const char* misfit_message =
    "syntax error: the parts of the input up to here do not fit together";
inline constexpr const char* out_of_steps_message =
    "the parser reached its step limit here, and gave up";

inline std::string describe_ambiguity(const Tables& tables, const Ambiguity& ambiguity) {
  std::string text = "ambiguous: this ";
  text += tables.names[tables.rules[ambiguity.readings[0].rule].lhs];
  return text + " has two parses";
}

// "rule 2 reads it as  expr(a - b) - expr(c)"
inline std::string describe_reading(const Tables& tables, std::string_view input,
                                    const Ambiguity::Reading& reading) {
  constexpr std::size_t most_shown = 20;  // Bytes, at each end of a phrase.
  const auto shown = [&](std::size_t begin, std::size_t end) {
    std::string words;
    for (const char c : input.substr(begin, end - begin)) {
      const bool is_space = c == ' ' || (c >= '\t' && c <= '\r');
      if (!is_space || words.empty() || words.back() != ' ') words += is_space ? ' ' : c;
    }
    std::uint32_t cells = 0;
    return displayed(words, nullptr, cells);
  };
  std::string text = "rule " + std::to_string(reading.rule) + " reads it as ";
  for (const auto& [symbol, span] : reading.phrases) {
    const bool is_token = symbol < tables.token_count;
    text += ' ';
    if (!is_token) text.append(tables.names[symbol]) += '(';
    if (span.end - span.begin > 3 * most_shown) {
      text += shown(span.begin, character_start(input, span.begin + most_shown)) + " ... " +
              shown(character_start(input, span.end - most_shown), span.end);
    } else if (span.begin != nothing) {
      text += shown(span.begin, span.end);
    }
    if (!is_token) text += ')';
  }
  return reading.phrases.empty() ? text + "empty" : text;
}

inline Remark remark(const Tables& tables, const Text& text, Span span, std::string message) {
  const Position position = text.position(span.begin);
  return {std::move(message), span, position,
          excerpt(text.bytes(), span, position.line, tables.character_width)};
}

inline std::vector<Diagnostic> explain_ambiguities(const Tables& tables, const Text& text,
                                                   const std::vector<Ambiguity>& ambiguities) {
  std::vector<Diagnostic> diagnostics;
  for (const Ambiguity& one : ambiguities) {
    diagnostics.push_back(
        {remark(tables, text, one.span, describe_ambiguity(tables, one)), {}, {}, {}});
    for (const auto& reading : one.readings) {
      diagnostics.back().readings.push_back(describe_reading(tables, text.bytes(), reading));
    }
  }
  return diagnostics;
}

class Explainer {
public:
  Explainer(const Tables& tables, const Text& text, const LexedText& lexed)
      : tables_(tables), text_(text), tokens_(lexed.tokens), faults_(lexed.faults) {}

  // With the lexical errors, in the order of the text. There is at least one.
  [[nodiscard]] std::vector<Diagnostic> explain(const std::vector<SyntaxError>& errors) const {
    std::vector<Diagnostic> diagnostics;
    for (const LexicalError& error : faults_.errors)
      diagnostics.push_back(plain(error.span, error.message));
    for (const SyntaxError& error : errors) {
      if (!follows_damage(error)) diagnostics.push_back(explain(error));
    }
    if (diagnostics.empty()) {
      diagnostics.push_back(plain(
          tokens_[0].span, "the grammar's conflicts are resolved so that this text has no parse"));
    }
    blame_open_comment(diagnostics);
    drop_consequences(diagnostics);
    std::stable_sort(
        diagnostics.begin(), diagnostics.end(),
        [](const auto& one, const auto& other) { return one.span.begin < other.span.begin; });
    if (std::max(faults_.errors.size(), errors.size()) == most_diagnostics) {
      diagnostics.back().message += " (any later errors are left out)";
    }
    return diagnostics;
  }

private:
  [[nodiscard]] Diagnostic plain(Span span, std::string message) const {
    return {remark(tables_, text_, span, std::move(message)), {}, {}, {}};
  }

  [[nodiscard]] Diagnostic explain(const SyntaxError& error) const {
    const Token& found = error.found;
    Diagnostic diagnostic = plain(
        found.span, error.is_misfit ? misfit_message
                                    : describe_bad_token(tables_, found.symbol, error.expected));
    for (const std::uint32_t token : error.expected)
      diagnostic.expected.push_back(static_cast<Kind>(token));
    diagnostic.repair = describe_repair(error);
    std::optional<Span> unclosed = found.symbol == end_of_input ? faults_.unclosed : std::nullopt;
    if (error.unclosed && (!unclosed || unclosed->begin < error.unclosed->begin))
      unclosed = error.unclosed;
    if (unclosed) diagnostic.unclosed = remark(tables_, text_, *unclosed, "this is not closed");
    return diagnostic;
  }

  // "insert ';'", or "at 3:14, delete NAME".
  [[nodiscard]] std::string describe_repair(const SyntaxError& error) const {
    constexpr std::size_t most_edits = 8;
    if (error.edits.empty() || error.edits.size() > most_edits) return "";
    std::string text;
    if (error.edits_begin != nothing) {
      const Position place = text_.position(error.edits_begin);
      text = "at " + std::to_string(place.line) + ':' + std::to_string(place.column);
    }
    for (const Edit edit : error.edits) {
      if (!text.empty()) text += ", ";
      text += edit.verb == Edit::insert   ? "insert "
              : edit.verb == Edit::remove ? "delete "
                                          : "keep ";
      text += tables_.names[edit.token];
    }
    return text;
  }

  // A syntax error just after a lexical one is its consequence.
  [[nodiscard]] bool follows_damage(const SyntaxError& later) const {
    const auto damage = std::partition_point(
        faults_.errors.begin(), faults_.errors.end(),
        [&](const LexicalError& error) { return error.span.begin < later.last_begin; });
    return damage != faults_.errors.end() &&
           (damage->span.begin < later.found.span.end || later.found.symbol == end_of_input);
  }

  // With `/` for a token, a `/*` that is never closed is read as code. That is right if it parses.
  void blame_open_comment(std::vector<Diagnostic>& diagnostics) const {
    if (!faults_.runaway) return;
    const auto inside = std::remove_if(
        diagnostics.begin(), diagnostics.end(),
        [&](const Diagnostic& one) { return one.span.begin >= faults_.runaway->begin; });
    if (inside == diagnostics.end()) return;
    diagnostics.erase(inside, diagnostics.end());
    diagnostics.push_back(plain(*faults_.runaway, "unterminated comment"));
  }

  // On a line that a stray quote has spoilt, only the first lexical error is worth reading.
  void drop_consequences(std::vector<Diagnostic>& diagnostics) const {
    std::unordered_set<std::uint32_t> spoilt;
    for (const LexicalError& error : faults_.errors) {
      if (error.spoils_line) spoilt.insert(text_.position(error.span.begin).line);
    }
    std::unordered_set<std::uint32_t> reported;
    std::vector<Diagnostic> kept;
    for (Diagnostic& one : diagnostics) {
      const std::uint32_t line = one.position.line;
      // NOLINTNEXTLINE(readability-container-contains): C++17 has none.
      if (spoilt.count(line) == 0 || reported.insert(line).second) kept.push_back(std::move(one));
    }
    diagnostics = std::move(kept);
  }

  const Tables& tables_;
  const Text& text_;
  const std::vector<Token>& tokens_;
  const LexicalFaults& faults_;
};

}  // namespace takin::runtime::detail
