// From text to tokens, one at a time. Where no pattern matches, the lexer reports that, and makes
// the best of what is there.
#pragma once

#include "runtime/diagnostic.h"
#include "runtime/encodings.h"
#include "runtime/matcher.h"
#include "runtime/tokens.h"

namespace takin::runtime::detail {

struct LexicalError {
  Span span;
  std::string message;
  bool spoils_line = false;  // Its quotes do not pair up, so all of it may be misread.
};

struct LexicalFaults {
  std::vector<LexicalError> errors;
  std::optional<Span> unclosed;  // The token that entered the mode in which the text ends.
  std::optional<Span> runaway;   // The start of a comment that has no end, and was read as tokens.
};

class Lexer final : public TokenSource {
public:
  // If there is an `original`, then `text` is that with its bad bytes blanked out.
  Lexer(const Tables& tables, std::string_view text, std::string_view original = {})
      : tables_(tables), machine_(tables.lexer), text_(text), original_(original) {}

  Token next(std::uint32_t /*state*/) override {
    while (at_ < text_.size()) {
      const std::uint32_t start = machine_.starts[modes_.back().mode];
      Matcher::Match match = matcher_.longest(start, at_);
      if (match.pattern == 0) match = salvage(start, at_);
      const Span span{at_, match.end};
      at_ = match.end;
      if (!original_.empty()) report_bad_bytes(start, span);
      if (match.pattern == 0) continue;
      const LexerTables::Pattern& pattern = machine_.patterns[match.pattern - 1];
      if (pattern.pops != 0 && modes_.size() > 1) modes_.pop_back();
      if (pattern.pushes != nothing) modes_.push_back({pattern.pushes, span, pattern.token});
      if (pattern.token == nothing) continue;
      last_end_ = span.end;
      return {pattern.token, false, span};
    }
    if (!has_ended_) end();
    return {end_of_input, false, {last_end_, last_end_}};
  }

  // Whether it has entered a mode that it has not left.
  [[nodiscard]] bool is_nested() const { return modes_.size() > 1; }

  LexicalFaults faults;  // Complete once the end of input has been given.

private:
  struct Entered {
    std::uint32_t mode;
    Span by;
    std::uint32_t token;  // Nothing for a %skip.
  };

  void end() {
    has_ended_ = true;
    faults.runaway = matcher_.runaway;
    const auto skipped = std::find_if(modes_.begin(), modes_.end(),
                                      [](const Entered& mode) { return mode.token == nothing; });
    if (skipped != modes_.end()) report(skipped->by, "the input ends before this is closed");
    if (modes_.back().mode != 0) faults.unclosed = modes_.back().by;
  }

  // Reads a token that is damaged. Where it has been round a loop, as in a string, a character that
  // does not fit is passed over. It ends with its line at the latest.
  Matcher::Match salvage(std::uint32_t start, std::uint32_t begin) {
    std::uint32_t state = start;
    std::uint32_t looping = 0;
    std::uint32_t at = begin;
    std::optional<Span> misfit;
    while (at < text_.size() && machine_.matches[state] == 0) {
      const Span character{at, at + narrow(character_at(text_, at).size())};
      std::uint32_t target = state;
      for (std::uint32_t i = at; i < character.end; ++i) target = machine_.after(target, text_[i]);
      if (machine_.after(state, ' ') == state) looping = state;
      if (target == 0 && at == begin) return stray(character);
      if (target == 0 && (looping == 0 || text_[at] == '\n' || text_[at] == '\r')) break;
      if (target == 0 && !misfit) misfit = character;
      state = target != 0 ? target : looping;
      at = character.end;
    }
    const std::uint32_t token = machine_.patterns[machine_.nearest[state] - 1].token;
    if (token == nothing && looping == 0) return stray({begin, at});
    const std::string name = name_of(token);
    if (machine_.matches[state] == 0) {
      report({begin, at}, (looping != 0 ? "unterminated " : "incomplete ") + name, looping != 0);
    } else if (misfit && !was_blanked(misfit->begin)) {
      report(*misfit, "unexpected " + describe(*misfit) + " in " + name);
    }
    // A word that only begins like a keyword is likely to go on.
    while (looping == 0 && at < text_.size() && is_letter(text_[at - 1]) && is_letter(text_[at]))
      ++at;
    return {machine_.nearest[state], at};
  }

  Matcher::Match stray(Span character) {
    if (text_.substr(character.begin, 2) == "\r\n" || was_blanked(character.begin)) {
      return {0, character.end};
    }
    if (text_[character.begin] == '\n' && modes_.back().mode != 0) {
      // As a string does whose mode takes no line end.
      const bool has_return = text_[character.begin - 1] == '\r';
      const std::uint32_t line_end = character.begin - (has_return ? 1 : 0);
      report({line_end, line_end}, "unterminated " + name_of(modes_.back().token), true);
      modes_.pop_back();
    } else if (!faults.errors.empty() && faults.errors.back().span.end == character.begin) {
      faults.errors.back().span.end = character.end;
    } else {
      const bool is_elsewhere = modes_.back().mode != 0 &&
                                machine_.after(machine_.starts[0], text_[character.begin]) != 0;
      report(character, "unexpected " + describe(character) +
                            (is_elsewhere ? " in this mode of the lexer" : ""));
    }
    return {0, character.end};
  }

  [[nodiscard]] std::string name_of(std::uint32_t token) const {
    return std::string(token == nothing ? "comment" : tables_.names[token]);
  }

  // Anything but plain ASCII goes by its number, since it may not show.
  [[nodiscard]] std::string describe(Span character) const {
    std::uint32_t code = code_point(character_at(text_, character.begin));
    if (code >= ' ' && code < 0x7f)
      return std::string("character '") + text_[character.begin] + '\'';
    if (code == '\r' && text_.substr(character.begin, 2) != "\r\n")
      return "CR: lines must end in LF or CRLF";
    std::string digits;
    for (; code != 0 || digits.size() < 4; code /= 16)
      digits.insert(0, 1, "0123456789ABCDEF"[code % 16]);
    return "character U+" + digits;
  }

  void report(Span span, std::string message, bool spoils_line = false) {
    if (faults.errors.size() < most_diagnostics)
      faults.errors.push_back({span, std::move(message), spoils_line});
  }

  [[nodiscard]] bool was_blanked(std::uint32_t at) const {
    return !original_.empty() && original_[at] != text_[at];
  }

  // A %skip may take bytes that are not UTF-8, so that a comment can be in Latin-1.
  void report_bad_bytes(std::uint32_t state, Span span) {
    for (std::uint32_t at = span.begin; at < span.end; ++at)
      state = machine_.after(state, original_[at]);
    if (machine_.matches[state] != 0) return;
    for (std::uint32_t at = span.begin; at < span.end; ++at) {
      if (!was_blanked(at)) continue;
      if (!faults.errors.empty() && faults.errors.back().span.end == at && was_blanked(at - 1)) {
        ++faults.errors.back().span.end;
      } else {
        report({at, at + 1}, original_[at] == '\0' ? "unexpected NUL byte" : "invalid UTF-8");
      }
    }
  }

  const Tables& tables_;
  const LexerTables& machine_;
  std::string_view text_;
  std::string_view original_;
  Matcher matcher_{machine_, text_};
  std::vector<Entered> modes_{{0, {}, end_of_input}};
  std::uint32_t at_ = first_offset(text_);
  std::uint32_t last_end_ = at_;
  bool has_ended_ = false;
};

// Otherwise, a bad byte would end a string, and the rest of it would be read as code. The result is
// empty if the text has none.
inline std::string without_bad_bytes(std::string_view text, bool allows_nul) {
  constexpr char blank = '\x7f';  // Whatever matches any character matches it.
  std::string blanked;
  for (std::size_t at = 0; at < text.size(); at += character_at(text, at).size()) {
    if (character_length(text, at) > 0 && (text[at] != '\0' || allows_nul)) continue;
    if (blanked.empty()) blanked = text;
    blanked[at] = blank;
  }
  return blanked;
}

struct LexedText {
  std::vector<Token> tokens;  // With the end of input.
  LexicalFaults faults;       // Its errors are in the order of the text.
};

// For a text that may be damaged: where its encoding is at fault, a second look says so.
inline LexedText lex_all(const Tables& tables, std::string_view text) {
  const auto lex = [](Lexer lexer) { return LexedText{read_all(lexer), std::move(lexer.faults)}; };
  LexedText lexed = lex({tables, text});
  if (lexed.faults.errors.empty()) return lexed;
  if (const char* fault = encoding_fault(text)) {
    return {{Token()}, {{{{0, narrow(text.size())}, fault}}, {}, {}}};
  }
  const std::string blanked = without_bad_bytes(text, tables.lexer.matches_nul);
  if (blanked.empty()) return lexed;
  std::vector<LexicalError> first_errors = std::move(lexed.faults.errors);
  lexed = lex({tables, blanked, text});
  std::vector<LexicalError>& errors = lexed.faults.errors;
  if (errors.empty()) errors = std::move(first_errors);
  std::stable_sort(errors.begin(), errors.end(), [](const auto& one, const auto& other) {
    return one.span.begin < other.span.begin;
  });
  return lexed;
}

}  // namespace takin::runtime::detail
