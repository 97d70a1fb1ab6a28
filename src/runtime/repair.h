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
  Token found;
  std::uint32_t last_begin;  // Of the token before that one.
  std::vector<std::uint32_t> expected = {};
  std::optional<Span> unclosed = {};
  std::vector<Edit> edits = {};
  std::uint32_t edits_begin = nothing;  // Their offset, if that is at an earlier token.
  bool is_misfit = false;  // Unrestricted rules found fault with what came before the token.
};

class Repairer {
public:
  // If there is a lexer, it has not read yet, and the tokens are only a guess at what it will give.
  Repairer(const Tables& tables, std::string_view text, const std::vector<Token>& tokens,
           std::uint64_t budget_divisor, Lexer* lexer = nullptr)
      : tables_(tables),
        text_(text),
        input_(tables, tokens, lexer),
        search_budget_(400'000 / budget_divisor),
        ranking_budget_(1'500'000 / budget_divisor),
        total_budget_(40'000'000 / budget_divisor + 100 * std::uint64_t{tokens.size()}),
        is_closer_(tables.token_count) {
    for (std::uint32_t token = first_terminal; token < tables.terminal_end; ++token) {
      if (tables.partners[token] != 0) is_closer_[tables.partners[token]] = true;
      edits_.push_back({Edit::insert, token});
    }
    for (std::uint32_t i = 1; i < tokens.size(); ++i)
      ++neighbours_[pair_of(tokens[i - 1].symbol, tokens[i].symbol)];
    // Only forks can take so long that this stops early.
    while (!has_ended() && (keep() || recover()) && recogniser_.work <= 20 * total_budget_)
      continue;
    if (!has_ended()) sentence.push_back(tokens.back());
  }

  std::vector<SyntaxError> errors;
  std::vector<Token> sentence;  // It is none if the last repair could not be found.

private:
  static constexpr std::uint32_t horizon = 2'000;  // Tokens, in ranking.
  static constexpr std::size_t most_rounds = 4;

  [[nodiscard]] bool has_ended() const {
    return !sentence.empty() && sentence.back().symbol == end_of_input;
  }
  [[nodiscard]] std::uint32_t position() const { return narrow(sentence.size()); }

  static std::uint32_t pair_of(std::uint32_t left, std::uint32_t right) {
    return left << 16 | right;
  }

  // Punctuation comes first, then a deletion, and last the words that would have to be made up.
  // Among them, the likeliest is what the text elsewhere has between such neighbours.
  void order_edits() {
    // A token put in before a stray indent would only hide it.
    const int deletion = found_.symbol == tables_.layout.indent ? -1 : 1;
    const auto uses = [&](std::uint32_t left, std::uint32_t right) {
      const auto found = neighbours_.find(pair_of(left, right));
      return found == neighbours_.end() ? 1.0 : 1.0 + 4.0 * found->second;
    };
    const auto order = [&](Edit edit) {
      const std::string_view name = tables_.names[edit.token];
      const bool is_mark = name.size() > 2 && tables_.is_literal(edit.token) && !is_letter(name[1]);
      return std::tuple(edit.verb == Edit::remove ? deletion
                        : is_mark                 ? 0
                                                  : 2,
                        -uses(at_.cursor.last_token, edit.token) * uses(edit.token, found_.symbol),
                        edit.token);
    };
    std::sort(edits_.begin(), edits_.end(),
              [&](Edit one, Edit other) { return order(one) < order(other); });
  }

  // The index in `sentence` of the innermost bracket that is open before `index`.
  [[nodiscard]] std::uint32_t open_before(std::uint32_t index) const {
    return index == 0 ? nothing : open_after_[index - 1];
  }

  [[nodiscard]] std::uint32_t innermost_open() const { return open_before(position()); }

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
    trail_.push_back({narrow(trail_stacks_.size()), at_.cursor});
    trail_stacks_.insert(trail_stacks_.end(), at_.stacks.begin(), at_.stacks.end());
    const std::optional<Token> token = input_.commit([&] { return input_.advance(at_); });
    if (!token) return false;
    note_read(*token);
    append(*token);
    return true;
  }

  void note_read(const Token& token) {
    if (token.span.begin < token.span.end) last_begin_ = token.span.begin;
  }

  // Before a token that was read since the last repair.
  [[nodiscard]] Progress progress_at(std::uint32_t earlier) const {
    const std::size_t index = trail_.size() - 1 - (position() - earlier);
    const auto stacks = trail_stacks_.begin();
    return {{stacks + trail_[index].first_stack,
             earlier == position() ? trail_stacks_.end() : stacks + trail_[index + 1].first_stack},
            trail_[index].cursor};
  }

  // Returns whether the parse can go on.
  bool recover() {
    const std::uint32_t open = innermost_open();
    const bool is_misfit = recogniser_.was_misfit;
    found_ = input_.peek(at_);
    SyntaxError error{found_, last_begin_};
    if (errors.size() < most_diagnostics) error.expected = recogniser_.expected(at_.stacks);
    error.is_misfit = tables_.is_unrestricted && (is_misfit || error.expected.empty());
    Repair repair = tables_.is_unrestricted ? choose_repair() : first_line(choose_repair());
    // With unrestricted rules, dropping tokens blindly makes more errors, each dearer than the
    // last.
    const bool gives_up = tables_.is_unrestricted && recogniser_.work >= total_budget_;
    if (repair.edits.empty() && !gives_up) repair = last_resort();
    if (open != nothing && !sentence[open].is_missing && blames(sentence[open], repair)) {
      error.unclosed = sentence[open].span;
    }
    if (repair.position != position()) error.edits_begin = sentence[repair.position].span.begin;
    error.edits = apply(repair);
    const bool is_stuck = error.edits.empty();

    if (errors.size() < most_diagnostics && !has_dropped_all_) errors.push_back(std::move(error));
    has_dropped_all_ = input_.peek(at_).symbol == end_of_input;
    return !is_stuck;
  }

  [[nodiscard]] bool blames(const Token& opener, const Repair& repair) const {
    const std::uint32_t closer = tables_.partners[opener.symbol];
    return found_.symbol == end_of_input ||
           (is_closer_[found_.symbol] && found_.symbol != closer) ||
           std::any_of(repair.edits.begin(), repair.edits.end(), [&](Edit edit) {
             return edit.verb == Edit::insert && edit.token == closer;
           });
  }

  // The offset of the cursor at the next error after a repair, up to `limit`. Acceptance counts as
  // the limit.
  std::uint32_t reach(const Repair& repair, std::uint32_t limit) {
    const Recogniser::Mark mark = recogniser_.mark();
    Progress at = progress_at(repair.position);
    const std::uint64_t deadline = recogniser_.work + 4 * ranking_budget_;
    for (std::size_t i = 0; at.cursor.offset < limit && recogniser_.work < deadline; ++i) {
      const std::size_t faults = input_.fault_count();
      const auto token =
          input_.make(i < repair.edits.size() ? repair.edits[i] : Edit{Edit::keep}, at);
      if (!token) break;
      if (token->symbol == end_of_input) at.cursor.offset = limit;
      // Otherwise, a repair could get far by starting a string that never ends.
      if (i >= repair.edits.size() && input_.fault_count() > faults) {
        at.cursor.offset = std::min(at.cursor.offset, token->span.begin + 1);
        break;
      }
    }
    recogniser_.release(mark);
    return std::min(at.cursor.offset, limit);
  }

  // How many of the next tokens fit, up to the proof of a repair. Acceptance is proof enough.
  template <class Keep>
  static std::uint32_t count_fitting(Keep keep_one) {
    std::uint32_t kept = 0;
    while (kept < RepairSearch::proof_length) {
      const std::optional<Token> token = keep_one();
      if (!token) break;
      kept = token->symbol == end_of_input ? RepairSearch::proof_length : kept + 1;
    }
    return kept;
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
    Progress at = at_;
    std::size_t rounds = 0;
    std::uint32_t kept = 0;
    while (rounds < most_rounds && kept < RepairSearch::proof_length) {
      kept = input_.make({Edit::insert, token}, at)
                 ? count_fitting([&] { return input_.make({Edit::keep}, at); })
                 : 0;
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
      return Repair{position(), {{Edit::insert, token}}};
    };
    if (omitted_ != nothing && rounds_of(omitted_) > 1) return insertion(omitted_);
    if (recogniser_.work >= total_budget_) return {position(), {}};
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
  Repair first_line(Repair repair) {
    const Recogniser::Mark mark = recogniser_.mark();
    Progress at = progress_at(repair.position);
    std::size_t length = 0;    // Of the edits up to the last that changes something.
    std::uint32_t edited = 0;  // The offset of that one.
    for (std::size_t i = 0; i < repair.edits.size() && input_.make(repair.edits[i], at); ++i) {
      if (repair.edits[i].verb == Edit::keep) continue;
      const std::uint32_t offset = at.cursor.last_end;
      if (i > length && text_.substr(edited, offset - edited).find('\n') != std::string_view::npos)
        break;
      length = i + 1;
      edited = offset;
    }
    recogniser_.release(mark);
    repair.edits.resize(length);
    return repair;
  }

  Repair best_repair() {
    order_edits();
    RepairSearch search(input_, edits_, at_, position());
    const std::vector<Repair> cheapest = search.next(search_budget_);
    // Without those, an edit must get further than this. An unrestricted parser has no other hope.
    const std::uint32_t too_few = RepairSearch::proof_length - (tables_.is_unrestricted ? 1 : 0);
    Ranking ranking{{position(), {}},
                    at_.cursor.offset + input_.length_of(cheapest.empty() ? too_few : 0),
                    at_.cursor.offset + input_.length_of(horizon),
                    recogniser_.work + ranking_budget_};
    rank(ranking, cheapest);
    // With many errors, the budget is better kept for those to come.
    if (recogniser_.work > total_budget_ / 4) return ranking.best;
    if (ranking.furthest < ranking.limit || ranking.best.cost() > 1) {
      for (const std::uint32_t suspect : suspects()) rank(ranking, single_edits(suspect));
    }
    if (tables_.is_unrestricted) {
      for (const std::uint32_t suspect : suspects()) rank(ranking, deletions_from(suspect));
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
    const std::uint32_t first = position() + 1 - narrow(trail_.size());
    std::vector<std::uint32_t> positions;
    for (std::uint32_t i = 0; i < near && first + i <= position(); ++i)
      positions.push_back(position() - i);
    for (std::uint32_t at = position(); at > first && positions.size() < most;) {
      const std::uint32_t open = open_before(--at);
      if (position() - at >= near) positions.push_back(at);
      if (open == nothing || open_after_[at] != open_before(open)) continue;
      if (open < first) break;
      at = open + 1;
    }
    return positions;
  }

  [[nodiscard]] std::vector<Repair> single_edits(std::uint32_t suspect) const {
    const bool is_end = suspect == position() && found_.symbol == end_of_input;
    std::vector<Repair> repairs;
    for (const Edit edit : edits_) {
      if (!is_end || edit.verb != Edit::remove) repairs.push_back({suspect, {edit}});
    }
    for (const Edit edit : edits_) {
      if (!is_end && edit.verb != Edit::remove)
        repairs.push_back({suspect, {edit, {Edit::remove}}});
    }
    return repairs;
  }

  // An unrestricted parser can have read far past a mistake, and then no later token fits.
  [[nodiscard]] std::vector<Repair> deletions_from(std::uint32_t suspect) const {
    std::vector<Repair> repairs;
    for (std::uint32_t end = std::max(position(), suspect + 1); end <= position() + 1; ++end)
      repairs.push_back({suspect, std::vector<Edit>(end - suspect, {Edit::remove})});
    return repairs;
  }

  Repair last_resort() {
    if (found_.symbol == end_of_input) return closing_repair();
    Repair repair{position(), {}};
    const Recogniser::Mark mark = recogniser_.mark();
    for (Progress at = at_; input_.make({Edit::remove}, at);) {
      repair.edits.push_back({Edit::remove});
      Progress ahead = at;
      const std::uint32_t fitting = count_fitting([&] { return input_.keep_exactly(ahead); });
      recogniser_.release(mark);
      if (fitting == RepairSearch::proof_length) break;
    }
    return repair;
  }

  // Closes one bracket at a time, which keeps each search small.
  Repair closing_repair() {
    Repair whole{position(), {}};
    Progress at = at_;
    const std::uint64_t deadline =
        recogniser_.work + search_budget_ + 100 * std::uint64_t{input_.guessed.size()};
    for (std::uint32_t open = innermost_open();; open = open_before(open)) {
      const std::uint32_t goal =
          open == nothing ? end_of_input : tables_.partners[sentence[open].symbol];
      std::vector<Repair> found =
          RepairSearch(input_, edits_, at, position(), goal).next(search_budget_);
      if (found.empty() || recogniser_.work > deadline) return {position(), {}};
      if (goal != end_of_input) found[0].edits.push_back({Edit::insert, goal});
      for (const Edit edit : found[0].edits) {
        input_.make(edit, at);
        whole.edits.push_back(edit);
      }
      if (goal == end_of_input) return whole;
    }
  }

  // Returns the edits that were made.
  std::vector<Edit> apply(const Repair& repair) {
    at_ = progress_at(repair.position);
    input_.rewind_to(at_.cursor);
    sentence.resize(repair.position);
    trail_.clear();
    trail_stacks_.clear();
    std::vector<Edit> made;
    for (const Edit edit : repair.edits) {
      const bool needs_same_line = edit.verb == Edit::insert &&
                                   tables_.layout.same_line != nothing &&
                                   !recogniser_.can_shift(at_.stacks, edit.token, nothing);
      const std::optional<Token> token = input_.commit([&] { return input_.make(edit, at_); });
      if (!token) continue;
      if (token->symbol != tables_.layout.same_line) made.push_back({edit.verb, token->symbol});
      note_read(*token);
      if (edit.verb == Edit::keep) append(*token);
      if (edit.verb != Edit::insert) continue;
      const std::uint32_t offset =
          !sentence.empty() ? sentence.back().span.end : input_.guessed[0].span.begin;
      if (needs_same_line) append({tables_.layout.same_line, false, {offset, offset}});
      append({edit.token, true, {offset, offset}});
    }
    return made;
  }

  struct Step {
    std::uint32_t first_stack;
    Cursor cursor;
  };

  const Tables& tables_;
  std::string_view text_;
  RepairInput input_;
  Recogniser& recogniser_ = input_.recogniser();
  // Budgets are in moves of the recogniser.
  std::uint64_t search_budget_;
  std::uint64_t ranking_budget_;
  std::uint64_t total_budget_;
  std::vector<bool> is_closer_;
  std::vector<Edit> edits_ = std::vector<Edit>(1, {Edit::remove});
  std::unordered_map<std::uint32_t, std::uint32_t>
      neighbours_;  // How often the text has each pair.
  Progress at_ = input_.start();
  Token found_;  // At the last error.
  std::uint32_t last_begin_ = 0;
  std::uint32_t omitted_ = nothing;  // The token that was last found missing again and again.
  bool has_dropped_all_ = false;     // An error at the end then is no news.
  std::vector<Step> trail_;          // Before each token since the last repair.
  Recogniser::Stacks trail_stacks_;
  std::vector<std::uint32_t> open_after_;
};

}  // namespace takin::runtime::detail
