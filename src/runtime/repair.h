// Finding all syntax errors of a text, and making a sentence of its tokens.
//
// Of the cheapest repairs, the one wins that lets the parse go furthest. A mistake can show late,
// as a missing opening bracket does, and the cheapest repair can lead to another error. So single
// edits at earlier tokens compete too, and so do dearer repairs. If the budget yields no repair,
// tokens are dropped until the parse can go on, and the end closes what is open.
#pragma once

#include <optional>
#include <tuple>
#include <unordered_map>

#include "runtime/diagnostic.h"
#include "runtime/repair_search.h"

namespace takin::runtime::detail {

struct SyntaxError {
  std::uint32_t position;
  std::vector<std::uint32_t> expected;
  std::optional<Span> unclosed;
  Repair repair;
};

class Repairer {
public:
  Repairer(const Tables& tables, std::string_view text, const std::vector<Token>& tokens,
           std::uint64_t budget_divisor)
      : tables_(tables),
        text_(text),
        tokens_(tokens),
        search_budget_(400'000 / budget_divisor),
        ranking_budget_(1'500'000 / budget_divisor),
        total_budget_(40'000'000 / budget_divisor + 100 * std::uint64_t{tokens.size()}),
        is_closer_(tables.token_count) {
    for (std::uint32_t token = first_terminal; token < tables.token_count; ++token) {
      if (tables.partners[token] != 0) is_closer_[tables.partners[token]] = true;
      edits_.push_back({Edit::insert, token});
    }
    for (std::uint32_t i = 1; i < tokens.size(); ++i)
      ++neighbours_[pair_of(tokens[i - 1].symbol, tokens[i].symbol)];
    // Only forks can take so long that this stops early.
    while (true) {
      const bool is_end = position_ + 1 == tokens_.size();
      const bool fits = keep();
      if ((fits ? is_end : !recover()) || recogniser_.work > 20 * total_budget_) break;
    }
    if (sentence.empty() || sentence.back().symbol != end_of_input) {
      sentence.push_back(tokens_.back());
    }
  }

  std::vector<SyntaxError> errors;
  std::vector<Token> sentence;  // It is none if the last repair could not be found.

private:
  using Stacks = Recogniser::Stacks;

  static constexpr std::uint32_t horizon = 2'000;  // Tokens, in ranking.
  static constexpr std::size_t most_rounds = 4;

  static std::uint32_t pair_of(std::uint32_t left, std::uint32_t right) {
    return left << 16 | right;
  }

  // Punctuation comes first, then a deletion, and last the words that would have to be made up.
  // Among them, the likeliest is what the text elsewhere has between such neighbours.
  void order_edits() {
    const std::uint32_t before = position_ > 0 ? tokens_[position_ - 1].symbol : end_of_input;
    const auto uses = [&](std::uint32_t left, std::uint32_t right) {
      const auto found = neighbours_.find(pair_of(left, right));
      return found == neighbours_.end() ? 1.0 : 1.0 + 4.0 * found->second;
    };
    const auto order = [&](Edit edit) {
      const std::string_view name = tables_.names[edit.token];
      const bool is_mark =
          name.size() > 2 && (name[0] == '\'' || name[0] == '"') && !is_letter(name[1]);
      return std::tuple(edit.verb == Edit::remove ? 1
                        : is_mark                 ? 0
                                                  : 2,
                        -uses(before, edit.token) * uses(edit.token, tokens_[position_].symbol),
                        edit.token);
    };
    std::sort(edits_.begin(), edits_.end(),
              [&](Edit one, Edit other) { return order(one) < order(other); });
  }

  // The index in `sentence` of the innermost bracket that is open before `index`.
  [[nodiscard]] std::uint32_t open_before(std::uint32_t index) const {
    return index == 0 ? nothing : open_after_[index - 1];
  }

  [[nodiscard]] std::uint32_t innermost_open() const {
    return open_before(narrow(sentence.size()));
  }

  void append(const Token& token) {
    std::uint32_t open = innermost_open();
    if (open != nothing && tables_.partners[sentence[open].symbol] == token.symbol) {
      open = open_before(open);
    } else if (tables_.partners[token.symbol] != 0) {
      open = narrow(sentence.size());
    }
    open_after_.resize(sentence.size());
    open_after_.push_back(open);
    sentence.push_back(token);
  }

  bool keep() {
    trail_starts_.push_back(narrow(trail_.size()));
    trail_.insert(trail_.end(), stacks_.begin(), stacks_.end());
    if (!recogniser_.advance(stacks_, position_)) return false;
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
    const std::uint32_t open = innermost_open();
    SyntaxError error{position_, {}, {}, {position_, {}}};
    if (errors.size() < most_diagnostics) error.expected = recogniser_.expected(stacks_);
    error.repair = first_line(choose_repair());
    if (error.repair.edits.empty()) error.repair = last_resort();
    if (open != nothing && !sentence[open].is_missing && blames(sentence[open], error.repair)) {
      error.unclosed = sentence[open].span;
    }
    apply(error.repair);
    const bool is_stuck = error.repair.edits.empty();

    if (errors.size() < most_diagnostics && !has_dropped_all_) errors.push_back(std::move(error));
    has_dropped_all_ = position_ + 1 == tokens_.size();
    return !is_stuck;
  }

  [[nodiscard]] bool blames(const Token& opener, const Repair& repair) const {
    const std::uint32_t found = tokens_[position_].symbol;
    const std::uint32_t closer = tables_.partners[opener.symbol];
    return found == end_of_input || (is_closer_[found] && found != closer) ||
           std::any_of(repair.edits.begin(), repair.edits.end(), [&](Edit edit) {
             return edit.verb == Edit::insert && edit.token == closer;
           });
  }

  // The position of the next error after a repair, up to `limit`. Acceptance counts as the limit.
  std::uint32_t reach(const Repair& repair, std::uint32_t limit) {
    const Recogniser::Mark mark = recogniser_.mark();
    Stacks stacks = stacks_at(repair.position);
    std::uint32_t position = repair.position;
    const std::uint64_t deadline = recogniser_.work + 4 * ranking_budget_;
    for (std::size_t i = 0; position < limit && recogniser_.work < deadline; ++i) {
      const Edit edit = i < repair.edits.size() ? repair.edits[i] : Edit{Edit::keep};
      if (edit.verb == Edit::insert && !recogniser_.insert(stacks, edit.token)) break;
      if (edit.verb == Edit::keep && !recogniser_.keep(stacks, position)) break;
      if (edit.verb != Edit::insert)
        position = position + 1 == tokens_.size() ? limit : position + 1;
    }
    recogniser_.release(mark);
    return position;
  }

  // Keeps the repair that gets furthest, and of those, the cheapest and first.
  struct Ranking {
    Repair best;
    std::uint32_t furthest;
    std::uint32_t limit;
    std::uint64_t deadline;
  };

  void rank(Ranking& ranking, const std::vector<Repair>& repairs) {
    for (const Repair& repair : repairs) {
      const bool is_cheaper = repair.cost() < ranking.best.cost();
      if (recogniser_.work >= ranking.deadline ||
          (ranking.furthest == ranking.limit && !is_cheaper))
        continue;
      const std::uint32_t reached = reach(repair, ranking.limit);
      if (reached < ranking.furthest || (reached == ranking.furthest && !is_cheaper)) continue;
      ranking.best = repair;
      ranking.furthest = reached;
    }
  }

  // How many insertions of `token`, with one or two tokens after each, let the parse go on. It is
  // 0 if none do, and counts up to most_rounds.
  std::size_t rounds_of(std::uint32_t token) {
    const Recogniser::Mark mark = recogniser_.mark();
    Stacks stacks = stacks_;
    std::size_t rounds = 0;
    std::uint32_t kept = 0;
    for (std::uint32_t at = position_; rounds < most_rounds && kept < RepairSearch::proof_length;) {
      kept = 0;
      if (!recogniser_.insert(stacks, token)) break;
      while (kept < RepairSearch::proof_length && recogniser_.keep(stacks, at)) {
        kept = tokens_[at++].symbol == end_of_input ? RepairSearch::proof_length : kept + 1;
      }
      if (kept == 0) break;
      ++rounds;
    }
    recogniser_.release(mark);
    return kept == 0 ? 0 : rounds;
  }

  // One omission can recur too densely for any repair to keep three tokens, as commas do in
  // `[1 2 3 4]`. Inserting the token each time then wins, unless another repair is cheaper.
  Repair choose_repair() {
    const auto insertion = [&](std::uint32_t token) {
      omitted_ = token;
      return Repair{position_, {{Edit::insert, token}}};
    };
    if (omitted_ != nothing && rounds_of(omitted_) > 1) return insertion(omitted_);
    if (recogniser_.work >= total_budget_) return {position_, {}};
    Repair best = best_repair();
    if (best.cost() == 1) return best;
    for (const Edit edit : edits_) {
      const std::size_t rounds = edit.verb == Edit::insert ? rounds_of(edit.token) : 0;
      // Twice is no pattern: one wrong token often looks like two omissions.
      if (best.edits.empty() ? rounds > 1 : rounds > 2 && rounds <= best.cost())
        return insertion(edit.token);
    }
    return best;
  }

  // Edits on another line are for another mistake, which gets an error of its own.
  [[nodiscard]] Repair first_line(Repair repair) const {
    std::uint32_t position = repair.position;
    std::size_t length = 0;    // Of the edits up to the last that changes something.
    std::uint32_t edited = 0;  // The offset of that one.
    for (std::size_t i = 0; i < repair.edits.size(); ++i) {
      const Edit edit = repair.edits[i];
      if (edit.verb != Edit::insert) ++position;
      if (edit.verb == Edit::keep) continue;
      const std::uint32_t offset = position > 0 ? tokens_[position - 1].span.end : 0;
      if (i > length && text_.substr(edited, offset - edited).find('\n') != std::string_view::npos)
        break;
      length = i + 1;
      edited = offset;
    }
    repair.edits.resize(length);
    return repair;
  }

  Repair best_repair() {
    order_edits();
    RepairSearch search(recogniser_, tokens_, edits_, stacks_, position_);
    const std::vector<Repair> cheapest = search.next(search_budget_);
    Ranking ranking{{position_, {}},
                    position_ + (cheapest.empty() ? RepairSearch::proof_length : 0),
                    position_ + horizon,
                    recogniser_.work + ranking_budget_};
    rank(ranking, cheapest);
    // With many errors, the budget is better kept for those to come.
    if (recogniser_.work > total_budget_ / 4) return ranking.best;
    if (ranking.furthest < ranking.limit || ranking.best.cost() > 1) {
      for (const std::uint32_t position : suspects()) rank(ranking, single_edits(position));
    }
    if (!cheapest.empty() && ranking.furthest < ranking.limit) {
      // More than one edit dearer, a repair may cost more than two, and hide a second mistake.
      const std::vector<Repair> dearer = search.next(search_budget_ / 16);
      if (!dearer.empty() && dearer[0].cost() <= cheapest[0].cost() + 1) rank(ranking, dearer);
    }
    return ranking.best;
  }

  // The last few tokens, and more at the same depth of brackets or outside it.
  [[nodiscard]] std::vector<std::uint32_t> suspects() const {
    constexpr std::size_t near = 8;
    constexpr std::size_t most = 48;
    const std::uint32_t first = position_ + 1 - narrow(trail_starts_.size());
    const std::uint32_t offset =
        narrow(sentence.size()) - position_;  // From positions to the sentence.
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
    const Recogniser::Mark mark = recogniser_.mark();
    for (std::uint32_t at = position_ + 1, fitting = 0; fitting < RepairSearch::proof_length;
         ++at) {
      repair.edits.push_back({Edit::remove});
      if (at + 1 == tokens_.size()) break;
      Stacks stacks = stacks_;
      for (fitting = 0; fitting < RepairSearch::proof_length; ++fitting) {
        const std::uint32_t token =
            tokens_[std::min<std::size_t>(at + fitting, tokens_.size() - 1)].symbol;
        if (!recogniser_.insert(stacks, token)) break;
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
        recogniser_.work + search_budget_ + 100 * std::uint64_t{tokens_.size()};
    for (std::uint32_t open = innermost_open();; open = open_before(open)) {
      const std::uint32_t goal =
          open == nothing ? end_of_input : tables_.partners[sentence[open].symbol];
      std::vector<Repair> found =
          RepairSearch(recogniser_, tokens_, edits_, stacks, position_, goal).next(search_budget_);
      if (found.empty() || recogniser_.work > deadline) return {position_, {}};
      if (goal != end_of_input) found[0].edits.push_back({Edit::insert, goal});
      for (const Edit edit : found[0].edits) {
        recogniser_.insert(stacks, edit.token);
        whole.edits.push_back(edit);
      }
      if (goal == end_of_input) return whole;
    }
  }

  void apply(const Repair& repair) {
    stacks_ = stacks_at(repair.position);
    sentence.resize(sentence.size() - (position_ - repair.position));
    position_ = repair.position;
    for (const Edit edit : repair.edits) {
      if (edit.verb == Edit::keep && recogniser_.keep(stacks_, position_))
        append(tokens_[position_++]);
      if (edit.verb == Edit::remove) ++position_;
      if (edit.verb != Edit::insert) continue;
      recogniser_.insert(stacks_, edit.token);
      const std::uint32_t offset =
          !sentence.empty() ? sentence.back().span.end : tokens_[0].span.begin;
      append({edit.token, true, {offset, offset}});
    }
    trail_.clear();
    trail_starts_.clear();
  }

  const Tables& tables_;
  std::string_view text_;
  const std::vector<Token>& tokens_;
  TokenList list_{tokens_};
  TokenQueue queue_{list_};
  Recogniser recogniser_{tables_, queue_};
  // Budgets are in moves of the recogniser.
  std::uint64_t search_budget_;
  std::uint64_t ranking_budget_;
  std::uint64_t total_budget_;
  std::vector<bool> is_closer_;
  std::vector<Edit> edits_ = std::vector<Edit>(1, {Edit::remove});
  std::unordered_map<std::uint32_t, std::uint32_t>
      neighbours_;  // How often the text has each pair.
  std::uint32_t position_ = 0;
  Stacks stacks_{Recogniser::bottom};
  std::uint32_t omitted_ = nothing;  // The token that was last found missing again and again.
  bool has_dropped_all_ = false;     // An error at the end then is no news.
  Stacks trail_;
  std::vector<std::uint32_t> trail_starts_;
  std::vector<std::uint32_t> open_after_;
};

}  // namespace takin::runtime::detail
