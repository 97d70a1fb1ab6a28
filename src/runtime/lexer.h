// From text to tokens, one at a time. Where no pattern matches, the lexer reports that, and makes
// the best of what is there.
#pragma once

#include <utility>

#include "runtime/diagnostic.h"
#include "runtime/encodings.h"
#include "runtime/layout.h"
#include "runtime/matcher.h"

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

  Token next(ParserContext& parser) override { return next(cursor_, parser); }

  Token next(Cursor& cursor, ParserContext& parser) {
    const std::size_t known = faults.errors.size();
    const Token token = has_layout_ ? read<true>(cursor, parser) : read<false>(cursor, parser);
    // After a syntax error, nothing tells how the text was meant to be cut.
    if (faults.errors.size() > known && tables_.lexer_asks_parser() && !parser.is_viable())
      faults.errors.resize(known);
    return token;
  }

  // Whether it has entered a mode that it has not left.
  [[nodiscard]] bool is_nested() const { return cursor_.mode != Modes::bottom; }

  LexicalFaults faults;  // Complete once the end of input has been given.

  // For the fast path, which reads the usual tokens itself.
  Cursor& cursor() { return cursor_; }
  Layout& layout() { return layout_; }
  [[nodiscard]] std::uint32_t mode() const { return modes_[cursor_.mode].mode; }

  // The rest is for repairs. From this call on, every cursor stays good.
  Cursor start_trials() {
    modes_.keeps_all = layout_.levels.keeps_all = is_on_trial = true;
    return cursor_;
  }

  void insert(Cursor& cursor, std::uint32_t token) {
    if (has_layout_) layout_.make_up(cursor, token);
  }

  // Reads a token as if it were white space.
  Token remove(Cursor& cursor, ParserContext& parser) {
    const Cursor before = cursor;
    Token token = next(cursor, parser);
    if (token.symbol == tables_.layout.same_line) {
      ParserContext no_parser;
      token = next(cursor, no_parser);
    }
    if (has_layout_) layout_.take_back(cursor, token.symbol, before);
    return token;
  }

  void forget_faults_from(std::uint32_t offset) {
    std::vector<LexicalError>& errors = faults.errors;
    while (!errors.empty() && errors.back().span.begin >= offset) errors.pop_back();
  }

  bool is_on_trial = false;     // It then reports no fault.
  std::size_t fault_count = 0;  // With those on trial.

private:
  struct Entered {
    std::uint32_t mode;
    Span by;
    std::uint32_t token;  // Nothing for a %skip.
  };
  using Modes = SharedStacks<Entered>;

  template <bool has_layout>
  Token read(Cursor& cursor, ParserContext& parser) {
    while (cursor.offset < text_.size()) {
      const std::size_t known = faults.errors.size();
      const std::uint32_t start = machine_.starts[modes_[cursor.mode].mode];
      const Matcher::Match match = match_at(start, cursor, parser);
      const std::uint32_t token =
          match.pattern == 0 ? nothing : machine_.patterns[match.pattern - 1].token;
      if (has_layout && token != nothing) {
        if (const auto due = layout_token(cursor, token, parser, known)) return *due;
        layout_.pass(cursor, token);
      }
      const Span span{cursor.offset, match.end};
      cursor.offset = match.end;
      if (!original_.empty()) report_bad_bytes(start, span);
      if (match.pattern == 0) continue;
      const LexerTables::Pattern& pattern = machine_.patterns[match.pattern - 1];
      if (pattern.pops != 0) cursor.mode = modes_.pop(cursor.mode);
      if (pattern.pushes != nothing)
        cursor.mode = modes_.push(cursor.mode, {pattern.pushes, span, token});
      if (token != nothing) {
        cursor.last_end = span.end;
        return {token, false, span};
      }
      if constexpr (has_layout) layout_.skip(cursor, span, match.pattern - 1);
    }
    if constexpr (has_layout) {
      if (const auto due = layout_token(cursor, end_of_input, parser, faults.errors.size()))
        return *due;
    }
    if (!has_ended_ && !is_on_trial) end(cursor);
    return {end_of_input, false, {cursor.last_end, cursor.last_end}};
  }

  Matcher::Match match_at(std::uint32_t start, Cursor& cursor, ParserContext& parser) {
    Matcher::Match match = matcher_.longest(start, cursor.offset);
    if (match.pattern == 0) return salvage(start, cursor);
    if (machine_.patterns[match.pattern - 1].is_contested != 0)
      match = best_that_fits(start, cursor, parser);
    if (match.end != nothing) return match;
    const Span rest{cursor.offset, narrow(text_.size())};
    report(rest, "unterminated " + name_of(machine_.patterns[match.pattern - 1].token), true);
    return {match.pattern, rest.end};
  }

  // If none does, the parser will fail on the result. A literal is then likelier to be what the
  // writer meant than a pattern that runs on, as one for regexes or for free text would.
  Matcher::Match best_that_fits(std::uint32_t start, const Cursor& cursor, ParserContext& parser) {
    const std::vector<Matcher::Match>& candidates = matcher_.candidates(start, cursor.offset);
    if (candidates.size() == 1) return candidates[0];
    for (const Matcher::Match candidate : candidates) {
      const std::uint32_t token = machine_.patterns[candidate.pattern - 1].token;
      if (token == nothing || layout_.fits(cursor, token, parser)) return candidate;
    }
    for (const Matcher::Match candidate : candidates) {
      if (tables_.is_literal(machine_.patterns[candidate.pattern - 1].token)) return candidate;
    }
    return candidates[0];
  }

  // `next` will be matched again, so its errors, which are those from `known` on, must wait.
  std::optional<Token> layout_token(Cursor& cursor, std::uint32_t next, ParserContext& parser,
                                    std::size_t known) {
    const std::uint32_t token = layout_.token_before(cursor, next, parser);
    if (token != nothing) faults.errors.resize(known);
    if (const char* fault = std::exchange(layout_.fault, nullptr))
      report({cursor.offset, cursor.offset}, fault, true);
    if (token == nothing) return std::nullopt;
    const std::uint32_t offset = layout_.offset_of(token, cursor);
    return Token{token, false, {offset, offset}};
  }

  void end(const Cursor& cursor) {
    has_ended_ = true;
    faults.runaway = matcher_.runaway;
    std::optional<Span> skipped;
    for (std::uint32_t mode = cursor.mode; mode != Modes::bottom; mode = modes_.below(mode)) {
      if (modes_[mode].token == nothing) skipped = modes_[mode].by;
    }
    if (skipped) report(*skipped, "the input ends before this is closed");
    if (modes_[cursor.mode].mode != 0) faults.unclosed = modes_[cursor.mode].by;
  }

  // Reads a token that is damaged. Where it has been round a loop, as in a string, a character that
  // does not fit is passed over. It ends with its line at the latest.
  Matcher::Match salvage(std::uint32_t start, Cursor& cursor) {
    const std::uint32_t begin = cursor.offset;
    std::uint32_t state = start;
    std::uint32_t looping = 0;
    std::uint32_t at = begin;
    std::optional<Span> misfit;
    while (at < text_.size() && machine_.matches[state] == 0) {
      const Span character{at, at + narrow(character_at(text_, at).size())};
      std::uint32_t target = state;
      for (std::uint32_t i = at; i < character.end; ++i) target = machine_.after(target, text_[i]);
      if (machine_.after(state, ' ') == state) looping = state;
      if (target == 0 && at == begin) return stray(character, cursor);
      if (target == 0 && (looping == 0 || text_[at] == '\n' || text_[at] == '\r')) break;
      if (target == 0 && !misfit) misfit = character;
      state = target != 0 ? target : looping;
      at = character.end;
    }
    const std::uint32_t token = machine_.patterns[machine_.nearest[state] - 1].token;
    if (token == nothing && looping == 0) return stray({begin, at}, cursor);
    const std::string name = name_of(token);
    if (machine_.matches[state] == 0 && machine_.first_endings[state] != 0 && !misfit) {
      report({begin, at}, name + " cannot stand before what follows it here");
    } else if (machine_.matches[state] == 0) {
      report({begin, at}, (looping != 0 ? "unterminated " : "incomplete ") + name, looping != 0);
    } else if (misfit && !was_blanked(misfit->begin)) {
      report(*misfit, "unexpected " + describe(*misfit) + " in " + name);
    }
    // A word that only begins like a keyword is likely to go on.
    while (looping == 0 && at < text_.size() && is_letter(text_[at - 1]) && is_letter(text_[at]))
      ++at;
    return {machine_.nearest[state], at};
  }

  Matcher::Match stray(Span character, Cursor& cursor) {
    const Entered entered = modes_[cursor.mode];
    if (text_.substr(character.begin, 2) == "\r\n" || was_blanked(character.begin)) {
      return {0, character.end};
    }
    if (text_[character.begin] == '\n' && entered.mode != 0) {
      // As a string does whose mode takes no line end.
      const bool has_return = text_[character.begin - 1] == '\r';
      const std::uint32_t line_end = character.begin - (has_return ? 1 : 0);
      report({line_end, line_end}, "unterminated " + name_of(entered.token), true);
      cursor.mode = modes_.pop(cursor.mode);
    } else if (error_ends_at(character.begin)) {
      faults.errors.back().span.end = character.end;
    } else {
      const bool is_elsewhere =
          entered.mode != 0 && machine_.after(machine_.starts[0], text_[character.begin]) != 0;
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
    ++fault_count;
    if (!is_on_trial && faults.errors.size() < most_diagnostics)
      faults.errors.push_back({span, std::move(message), spoils_line});
  }

  [[nodiscard]] bool error_ends_at(std::uint32_t offset) const {
    return !is_on_trial && !faults.errors.empty() && faults.errors.back().span.end == offset;
  }

  [[nodiscard]] bool was_blanked(std::uint32_t at) const {
    return !original_.empty() && original_[at] != text_[at];
  }

  // A %skip may take bytes that are not UTF-8, so that a comment can be in Latin-1.
  void report_bad_bytes(std::uint32_t start, Span span) {
    if (original_matcher_.longest(start, span.begin).end == span.end) return;
    for (std::uint32_t at = span.begin; at < span.end; ++at) {
      if (!was_blanked(at)) continue;
      if (error_ends_at(at) && was_blanked(at - 1)) {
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
  Matcher original_matcher_{machine_, original_};
  Modes modes_{{0, {}, end_of_input}};
  Layout layout_{tables_.layout, text_};
  bool has_layout_ = !tables_.layout.roles.empty();
  Cursor cursor_{first_offset(text_), end_of_input, first_offset(text_), first_offset(text_)};
  bool has_ended_ = false;
};

}  // namespace takin::runtime::detail
