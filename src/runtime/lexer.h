// From text to tokens, by the longest match, in linear time.
//
// Looking for a longer match can run far and fail: with the tokens `a` and `a*b`, it reads all of
// "aaaa…" for each a. Reps, in "Maximal-Munch Tokenization in Linear Time", remembers the pairs of
// state and offset from which no match follows. Here, a run that failed lives on as a *ghost* that
// moves along with the input, and a scan stops on meeting one. That takes no memory for the
// offsets.
#pragma once

#include <utility>

#include "runtime/encodings.h"
#include "runtime/tables.h"
#include "runtime/tree.h"

namespace takin::runtime::detail {

class Muncher {
public:
  struct Match {
    std::uint32_t pattern;  // As in LexerTables::matches.
    std::uint32_t end;
  };

  Muncher(const LexerTables& tables, std::string_view text) : tables_(tables), text_(text) {}

  // Calls must go from left to right.
  Match longest(std::uint32_t start, std::uint32_t begin) {
    if (!ghosts_.empty()) move_ghosts(ghosts_, ghosts_at_, begin);
    ghosts_at_ = begin;
    return ghosts_.empty() ? scan<false>(start, begin) : scan<true>(start, begin);
  }

  // The first place where a longer match would have been %skip text, had the input not ended.
  std::optional<Span> runaway;

private:
  using States = std::vector<std::uint32_t>;

  template <bool is_haunted>
  Match scan(std::uint32_t start, std::uint32_t begin) {
    constexpr std::uint32_t harmless_overrun = 16;
    if constexpr (is_haunted) ahead_ = ghosts_;
    std::uint32_t matched = start;
    std::uint32_t end = begin;
    std::uint32_t at = begin;
    std::uint32_t state = start;
    while (at < text_.size()) {
      state = tables_.after(state, text_[at++]);
      if (state == 0) break;
      if (tables_.matches[state] != 0) {
        matched = state;
        end = at;
      }
      if constexpr (is_haunted) {
        move_ghosts(ahead_, at - 1, at);
        if (std::binary_search(ahead_.begin(), ahead_.end(), state)) break;
      }
    }
    if (at == text_.size() && state != 0 && begin < end && end < at && !runaway &&
        tables_.patterns[tables_.nearest[state] - 1].token == nothing) {
      runaway = Span{begin, end + 1};
    }
    if (at - end > harmless_overrun) {
      move_ghosts(ghosts_, begin, end);
      ghosts_.push_back(matched);
      ghosts_at_ = end;
    }
    return {tables_.matches[matched], end};
  }

  // Leaves them sorted.
  void move_ghosts(States& ghosts, std::uint32_t from, std::uint32_t to) const {
    for (std::uint32_t& ghost : ghosts) {
      for (std::uint32_t at = from; at < to && ghost != 0; ++at) {
        ghost = tables_.after(ghost, text_[at]);
      }
    }
    std::sort(ghosts.begin(), ghosts.end());
    ghosts.erase(std::unique(ghosts.begin(), ghosts.end()), ghosts.end());
    if (!ghosts.empty() && ghosts.front() == 0) ghosts.erase(ghosts.begin());
  }

  const LexerTables& tables_;
  std::string_view text_;
  States ghosts_;
  std::uint32_t ghosts_at_ = 0;
  States ahead_;
};

struct LexicalError {
  Span span;
  std::string message;
  bool spoils_line = false;  // Its quotes do not pair up, so all of it may be misread.
};

// Where no pattern matches, it reports that, and makes the best of what is there.
class Lexer {
public:
  Lexer(const Tables& tables, std::string_view text, Arena& tokens)
      : tables_(tables), machine_(tables.lexer), text_(text), tokens_(tokens) {
    read_all();
    if (errors.empty()) return;
    if (const char* fault = encoding_fault(text_)) {
      errors.assign(1, {{0, narrow(text_.size())}, fault});
      unclosed = runaway = std::nullopt;
      tokens_.truncate(0);
      tokens_.add(Record::leaf(end_of_input, {0, 0}));
      return;
    }
    if (!blank_out_bad_bytes()) return;
    std::vector<LexicalError> first_errors = std::exchange(errors, {});
    tokens_.truncate(0);
    read_all();
    if (errors.empty()) errors = std::move(first_errors);
    std::stable_sort(errors.begin(), errors.end(), [](const auto& one, const auto& other) {
      return one.span.begin < other.span.begin;
    });
  }

  std::vector<LexicalError> errors;  // In the order of the text.
  std::optional<Span> unclosed;      // The token that entered the mode in which the text ends.
  std::optional<Span> runaway;  // The start of a comment that has no end, and was read as tokens.

private:
  struct Entered {
    std::uint32_t mode;
    Span by;
    std::uint32_t token;  // Nothing for a %skip.
  };
  // It stands for a byte that is not text. Whatever matches any character matches it.
  static constexpr char blank = '\x7f';

  void read_all() {
    modes_.assign(1, {0, {}, end_of_input});
    Muncher muncher(machine_, text_);
    for (std::uint32_t at = first_offset(text_); at < text_.size();) {
      const std::uint32_t start = machine_.starts[modes_.back().mode];
      Muncher::Match match = muncher.longest(start, at);
      if (match.pattern == 0) match = salvage(start, at);
      if (match.pattern != 0) take(machine_.patterns[match.pattern - 1], {at, match.end});
      if (!original_.empty()) report_bad_bytes(start, {at, match.end});
      at = match.end;
    }
    runaway = muncher.runaway;
    const std::uint32_t end =
        tokens_.size() > 0 ? tokens_[tokens_.size() - 1].end : first_offset(text_);
    tokens_.add(Record::leaf(end_of_input, {end, end}));
    const auto skipped = std::find_if(modes_.begin(), modes_.end(),
                                      [](const Entered& mode) { return mode.token == nothing; });
    if (skipped != modes_.end()) report(skipped->by, "the input ends before this is closed");
    unclosed = modes_.back().mode != 0 ? std::optional(modes_.back().by) : std::nullopt;
  }

  void take(const LexerTables::Pattern& pattern, Span span) {
    if (pattern.token != nothing) tokens_.add(Record::leaf(pattern.token, span));
    if (pattern.pops != 0 && modes_.size() > 1) modes_.pop_back();
    if (pattern.pushes != nothing) modes_.push_back({pattern.pushes, span, pattern.token});
  }

  // Reads a token that is damaged. Where it has been round a loop, as in a string, a character that
  // does not fit is passed over. It ends with its line at the latest.
  Muncher::Match salvage(std::uint32_t start, std::uint32_t begin) {
    std::uint32_t state = start;
    std::uint32_t looping = 0;
    std::uint32_t at = begin;
    std::optional<Span> misfit;
    while (at < text_.size() && machine_.matches[state] == 0) {
      const Span character{at, at + std::max(character_length(text_, at), 1U)};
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

  Muncher::Match stray(Span character) {
    if (text_.substr(character.begin, 2) == "\r\n" || was_blanked(character.begin)) {
      return {0, character.end};
    }
    if (text_[character.begin] == '\n' && modes_.back().mode != 0) {
      // As a string does whose mode takes no line end.
      const bool has_return = text_[character.begin - 1] == '\r';
      const std::uint32_t line_end = character.begin - (has_return ? 1 : 0);
      report({line_end, line_end}, "unterminated " + name_of(modes_.back().token), true);
      modes_.pop_back();
    } else if (!errors.empty() && errors.back().span.end == character.begin) {
      errors.back().span.end = character.end;
    } else {
      const bool is_elsewhere = modes_.back().mode != 0 &&
                                machine_.after(machine_.starts[0], text_[character.begin]) != 0;
      report(character, "unexpected " + describe(character) +
                            (is_elsewhere ? " in this mode of the lexer" : ""));
    }
    return {0, character.end};
  }

  [[nodiscard]] std::string name_of(std::uint32_t token) const {
    return token == nothing ? "comment" : tables_.names[token];
  }

  // Anything but plain ASCII goes by its number, since it may not show.
  [[nodiscard]] std::string describe(Span character) const {
    const std::uint32_t length = character_length(text_, character.begin);
    std::uint32_t code = static_cast<unsigned char>(text_[character.begin]);
    if (code >= ' ' && code < 0x7f)
      return std::string("character '") + text_[character.begin] + '\'';
    if (code == '\r' && text_.substr(character.begin, 2) != "\r\n")
      return "CR: lines must end in LF or CRLF";
    if (length > 1) code &= 0x7fU >> length;
    for (std::uint32_t i = 1; i < length; ++i) {
      code = code << 6 | (static_cast<unsigned char>(text_[character.begin + i]) & 0x3fU);
    }
    std::string digits;
    for (; code != 0 || digits.size() < 4; code /= 16)
      digits.insert(0, 1, "0123456789ABCDEF"[code % 16]);
    return "character U+" + digits;
  }

  void report(Span span, std::string message, bool spoils_line = false) {
    if (errors.size() < most_diagnostics) errors.push_back({span, std::move(message), spoils_line});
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
      if (!errors.empty() && errors.back().span.end == at && was_blanked(at - 1)) {
        ++errors.back().span.end;
      } else {
        report({at, at + 1}, original_[at] == '\0' ? "unexpected NUL byte" : "invalid UTF-8");
      }
    }
  }

  // Otherwise, a bad byte would end a string, and the rest of it would be read as code. Returns
  // whether there are any.
  bool blank_out_bad_bytes() {
    for (std::uint32_t at = 0; at < text_.size();) {
      const std::uint32_t length = character_length(text_, at);
      if (length > 0 && (text_[at] != '\0' || machine_.matches_nul)) {
        at += length;
        continue;
      }
      if (blanked_.empty()) blanked_ = text_;
      blanked_[at++] = blank;
    }
    if (blanked_.empty()) return false;
    original_ = text_;
    text_ = blanked_;
    return true;
  }

  const Tables& tables_;
  const LexerTables& machine_;
  std::string_view text_;
  Arena& tokens_;
  std::vector<Entered> modes_;
  std::string blanked_;
  std::string_view original_;
};

}  // namespace takin::runtime::detail
