// Finding all syntax errors of a text, and making a sentence of its tokens.
//
// Of the cheapest repairs, the one wins that lets the parse go furthest. A mistake can show late,
// as a missing opening bracket does, so single edits at earlier tokens compete too. If the budget
// yields no repair, tokens are dropped until the parse can go on, and the end closes what is open.
#pragma once

#include "run/runtime/repair.h"

namespace takin::runtime::detail {

struct SyntaxError {
  std::uint32_t position;
  std::vector<Kind> expected;
  std::optional<Record> unclosed;
  Repair repair;
};

class Recovery {
public:
  Recovery(const Tables& tables, const Arena& tokens)
      : tables_(tables),
        tokens_(tokens),
        recogniser_(tables, tokens),
        is_closer_(tables.token_count) {
    for (std::uint32_t token = first_terminal; token < tables.token_count; ++token) {
      if (tables.partners[token] != 0) is_closer_[tables.partners[token]] = true;
    }
    order_edits();
    while (true) {
      const bool is_end = position_ + 1 == tokens_.size();
      const bool fits = keep();
      if (fits ? is_end : !recover()) break;
    }
    if (sentence.size() == 0 || sentence[sentence.size() - 1].symbol != end_of_input) {
      sentence.add(tokens_[tokens_.size() - 1]);
    }
  }

  std::vector<SyntaxError> errors;
  Arena sentence;  // It is none if the last repair could not be found.

private:
  using Stacks = Recogniser::Stacks;

  // Budgets are in moves of the recogniser.
  static constexpr std::uint64_t search_budget = 400'000;
  static constexpr std::uint64_t ranking_budget = 1'500'000;
  static constexpr std::uint32_t horizon = 2'000;  // Tokens, in ranking.

  // Literals come first, then a deletion, and last the tokens whose text would have to be made up.
  // Among them, what the input uses most is the likeliest to be missing.
  void order_edits() {
    std::vector<std::uint32_t> counts(tables_.token_count);
    for (std::uint32_t i = 0; i < tokens_.size(); ++i) ++counts[tokens_[i].symbol];
    edits_.push_back({Edit::remove});
    for (std::uint32_t token = first_terminal; token < tables_.token_count; ++token) {
      edits_.push_back({Edit::insert, token});
    }
    const auto rank = [&](Edit edit) {
      const char initial = tables_.names[edit.token][0];
      const int tier = edit.verb == Edit::remove ? 1 : initial == '\'' || initial == '"' ? 0 : 2;
      return std::pair(tier, nothing - counts[edit.token]);
    };
    std::stable_sort(edits_.begin(), edits_.end(),
                     [&](Edit one, Edit other) { return rank(one) < rank(other); });
  }

  // The index in `sentence` of the innermost bracket that is open before `index`.
  [[nodiscard]] std::uint32_t open_before(std::uint32_t index) const {
    return index == 0 ? nothing : open_after_[index - 1];
  }

  void append(const Record& token) {
    std::uint32_t open = open_before(sentence.size());
    if (open != nothing && tables_.partners[sentence[open].symbol] == token.symbol) {
      open = open_before(open);
    } else if (tables_.partners[token.symbol] != 0) {
      open = sentence.size();
    }
    open_after_.resize(sentence.size());
    open_after_.push_back(open);
    sentence.add(token);
  }

  bool keep() {
    trail_starts_.push_back(narrow(trail_.size()));
    trail_.insert(trail_.end(), stacks_.begin(), stacks_.end());
    if (!recogniser_.shift(stacks_, tokens_[position_].symbol, position_)) return false;
    append(tokens_[position_++]);
    return true;
  }

  // The stacks before a token that was read since the last repair.
  [[nodiscard]] Stacks stacks_at(std::uint32_t position) const {
    const std::size_t index = trail_starts_.size() - 1 - (position_ - position);
    return {trail_.begin() + trail_starts_[index],
            position == position_ ? trail_.end() : trail_.begin() + trail_starts_[index + 1]};
  }

  // Returns whether the parse can go on.
  bool recover() {
    const std::uint32_t open = open_before(sentence.size());
    SyntaxError error{position_, {}, {}, {position_, {}}};
    if (errors.size() < most_diagnostics) error.expected = expected_tokens();
    if (recogniser_.work < total_budget_) error.repair = best_repair();
    if (error.repair.edits.empty()) error.repair = last_resort();
    if (open != nothing && !sentence_lacks(open) && blames(sentence[open], error.repair)) {
      error.unclosed = sentence[open];
    }
    apply(error.repair);
    const bool is_stuck = error.repair.edits.empty();

    if (errors.size() < most_diagnostics && !has_dropped_all_) errors.push_back(std::move(error));
    has_dropped_all_ = position_ + 1 == tokens_.size();
    return !is_stuck;
  }

  [[nodiscard]] bool sentence_lacks(std::uint32_t index) const {
    return sentence[index].rule == Record::missing_token;
  }

  [[nodiscard]] bool blames(const Record& opener, const Repair& repair) const {
    const std::uint32_t found = tokens_[position_].symbol;
    const std::uint32_t closer = tables_.partners[opener.symbol];
    return found == end_of_input || (is_closer_[found] && found != closer) ||
           std::any_of(repair.edits.begin(), repair.edits.end(), [&](Edit edit) {
             return edit.verb == Edit::insert && edit.token == closer;
           });
  }

  std::vector<Kind> expected_tokens() {
    std::vector<Kind> expected;
    const std::size_t mark = recogniser_.mark();
    for (std::uint32_t token = first_terminal; token <= tables_.token_count; ++token) {
      Stacks stacks = stacks_;
      const std::uint32_t kind = token < tables_.token_count ? token : end_of_input;
      if (recogniser_.shift(stacks, kind)) expected.push_back(static_cast<Kind>(kind));
      recogniser_.release(mark);
    }
    return expected;
  }

  // The position of the next error after a repair, up to `limit`. Acceptance counts as the limit.
  std::uint32_t reach(const Repair& repair, std::uint32_t limit) {
    const std::size_t mark = recogniser_.mark();
    Stacks stacks = stacks_at(repair.position);
    std::uint32_t position = repair.position;
    for (std::size_t i = 0; position < limit; ++i) {
      const Edit edit = i < repair.edits.size() ? repair.edits[i] : Edit{Edit::keep};
      const std::uint32_t token = edit.verb == Edit::insert ? edit.token : tokens_[position].symbol;
      if (edit.verb != Edit::remove &&
          !recogniser_.shift(stacks, token, edit.verb == Edit::keep ? position : nothing)) {
        break;
      }
      if (edit.verb != Edit::insert) position = token == end_of_input ? limit : position + 1;
    }
    recogniser_.release(mark);
    return position;
  }

  Repair best_repair() {
    const std::uint32_t limit = position_ + horizon;
    const std::vector<Repair> cheapest =
        RepairSearch(recogniser_, tokens_, edits_)
            .run(stacks_, position_, recogniser_.work + search_budget);
    const std::uint64_t deadline = recogniser_.work + ranking_budget;
    Repair best{position_, {}};
    std::uint32_t furthest = position_ + (cheapest.empty() ? RepairSearch::proof_length : 0);
    // Returns whether another might yet be better.
    const auto consider = [&](const Repair& repair) {
      const std::uint32_t reached = reach(repair, limit);
      if (reached > furthest || (reached == furthest && repair.cost() < best.cost())) {
        best = repair;
        furthest = reached;
      }
      return recogniser_.work < deadline && (furthest < limit || best.cost() > 1);
    };
    for (const Repair& repair : cheapest) {
      if (!consider(repair) || furthest == limit) break;
    }
    if (furthest == limit && best.cost() == 1) return best;
    for (const std::uint32_t position : suspects()) {
      for (const Repair& repair : single_edits(position)) {
        if ((furthest < limit || repair.cost() < best.cost()) && !consider(repair)) return best;
      }
    }
    return best;
  }

  // The last few tokens, and more at the same depth of brackets or outside it.
  [[nodiscard]] std::vector<std::uint32_t> suspects() const {
    constexpr std::size_t near = 8;
    constexpr std::size_t most = 48;
    const std::uint32_t first = position_ + 1 - narrow(trail_starts_.size());
    const std::uint32_t offset = sentence.size() - position_;  // From positions to the sentence.
    std::vector<std::uint32_t> positions;
    for (std::uint32_t i = 0; i < near && first + i <= position_; ++i)
      positions.push_back(position_ - i);
    for (std::uint32_t at = position_; at > first && positions.size() < most;) {
      const std::uint32_t open = open_before(--at + offset);
      if (position_ - at >= near) positions.push_back(at);
      if (open == nothing || open_after_[at + offset] != open_before(open)) continue;
      if (at + offset - open > at - first) break;
      at = open - offset + 1;
    }
    return positions;
  }

  [[nodiscard]] std::vector<Repair> single_edits(std::uint32_t position) const {
    const bool is_end = position + 1 == tokens_.size();
    std::vector<Repair> repairs;
    for (const Edit edit : edits_) {
      if (!is_end || edit.verb != Edit::remove) repairs.push_back({position, {edit}});
    }
    for (const Edit edit : edits_) {
      if (!is_end && edit.verb != Edit::remove)
        repairs.push_back({position, {edit, {Edit::remove}}});
    }
    return repairs;
  }

  Repair last_resort() {
    Repair repair{position_, {}};
    if (position_ + 1 == tokens_.size()) return closing_repair();
    const std::size_t mark = recogniser_.mark();
    for (std::uint32_t at = position_ + 1, fitting = 0; fitting < RepairSearch::proof_length;
         ++at) {
      repair.edits.push_back({Edit::remove});
      if (at + 1 == tokens_.size()) break;
      Stacks stacks = stacks_;
      for (fitting = 0; fitting < RepairSearch::proof_length; ++fitting) {
        const std::uint32_t token = tokens_[std::min(at + fitting, tokens_.size() - 1)].symbol;
        if (!recogniser_.shift(stacks, token)) break;
        if (token == end_of_input) fitting = RepairSearch::proof_length;
      }
      recogniser_.release(mark);
    }
    return repair;
  }

  // Closes one bracket at a time, which keeps each search small.
  Repair closing_repair() {
    Repair whole{position_, {}};
    Stacks stacks = stacks_;
    const std::uint64_t deadline =
        recogniser_.work + search_budget + 100 * std::uint64_t{tokens_.size()};
    for (std::uint32_t open = open_before(sentence.size());; open = open_before(open)) {
      const std::uint32_t goal =
          open == nothing ? end_of_input : tables_.partners[sentence[open].symbol];
      std::vector<Repair> found =
          RepairSearch(recogniser_, tokens_, edits_)
              .run(stacks, position_, std::min(deadline, recogniser_.work + search_budget), goal);
      if (found.empty()) return {position_, {}};
      if (goal != end_of_input) found[0].edits.push_back({Edit::insert, goal});
      for (const Edit edit : found[0].edits) {
        recogniser_.shift(stacks, edit.token);
        whole.edits.push_back(edit);
      }
      if (goal == end_of_input) return whole;
    }
  }

  void apply(const Repair& repair) {
    stacks_ = stacks_at(repair.position);
    sentence.truncate(sentence.size() - (position_ - repair.position));
    position_ = repair.position;
    for (const Edit edit : repair.edits) {
      if (edit.verb == Edit::keep) keep();
      if (edit.verb == Edit::remove) ++position_;
      if (edit.verb != Edit::insert) continue;
      recogniser_.shift(stacks_, edit.token);
      const std::uint32_t offset =
          sentence.size() > 0 ? sentence[sentence.size() - 1].end : tokens_[0].begin;
      append(Record::leaf(edit.token, {offset, offset}, Record::missing_token));
    }
    trail_.clear();
    trail_starts_.clear();
  }

  const Tables& tables_;
  const Arena& tokens_;
  Recogniser recogniser_;
  std::uint64_t total_budget_ = 20'000'000 + 100 * std::uint64_t{tokens_.size()};
  std::vector<bool> is_closer_;
  std::vector<Edit> edits_;
  std::uint32_t position_ = 0;
  Stacks stacks_{Recogniser::bottom};
  bool has_dropped_all_ = false;  // An error at the end then is no news.
  Stacks trail_;
  std::vector<std::uint32_t> trail_starts_;
  std::vector<std::uint32_t> open_after_;
};

}  // namespace takin::runtime::detail
