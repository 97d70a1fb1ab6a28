// The longest match at each place, in linear time for all of them together.
//
// Looking for a longer match can run far and fail: with the tokens `a` and `a*b`, it reads all of
// "aaaa…" for each a. Reps, in "Maximal-Munch Tokenization in Linear Time", remembers the pairs of
// state and offset from which no match follows. Here, the state of a run that failed moves along
// with the input, and a later run stops on meeting it. That takes no memory for the offsets.
#pragma once

#include <optional>

#include "runtime/tables.h"

namespace takin::runtime::detail {

class Matcher {
public:
  struct Match {
    std::uint32_t pattern;  // As in LexerTables::matches.
    std::uint32_t end;
  };

  Matcher(const LexerTables& tables, std::string_view text) : tables_(tables), text_(text) {}

  // Calls must go from left to right.
  Match longest(std::uint32_t start, std::uint32_t begin) {
    if (!failed_.empty()) move_runs(failed_, failed_at_, begin);
    failed_at_ = begin;
    return failed_.empty() ? scan<false>(start, begin) : scan<true>(start, begin);
  }

  // The first place where a longer match would have been %skip text, had the input not ended.
  std::optional<Span> runaway;

private:
  using States = std::vector<std::uint32_t>;

  template <bool has_failed_runs>
  Match scan(std::uint32_t start, std::uint32_t begin) {
    constexpr std::uint32_t harmless_overrun = 16;
    if constexpr (has_failed_runs) ahead_ = failed_;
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
      if constexpr (has_failed_runs) {
        move_runs(ahead_, at - 1, at);
        if (std::binary_search(ahead_.begin(), ahead_.end(), state)) break;
      }
    }
    if (at == text_.size() && state != 0 && begin < end && end < at && !runaway &&
        tables_.patterns[tables_.nearest[state] - 1].token == nothing) {
      runaway = Span{begin, end + 1};
    }
    if (at - end > harmless_overrun) {
      move_runs(failed_, begin, end);
      failed_.push_back(matched);
      failed_at_ = end;
    }
    return {tables_.matches[matched], end};
  }

  // Leaves them sorted.
  void move_runs(States& runs, std::uint32_t from, std::uint32_t to) const {
    for (std::uint32_t& run : runs) {
      for (std::uint32_t at = from; at < to && run != 0; ++at) {
        run = tables_.after(run, text_[at]);
      }
    }
    std::sort(runs.begin(), runs.end());
    runs.erase(std::unique(runs.begin(), runs.end()), runs.end());
    if (!runs.empty() && runs.front() == 0) runs.erase(runs.begin());
  }

  const LexerTables& tables_;
  std::string_view text_;
  States failed_;
  std::uint32_t failed_at_ = 0;
  States ahead_;
};

}  // namespace takin::runtime::detail
