// Picking one of a cell's actions by reading on.
//
// Forward scans remember their results along the way, and jump over bracketed groups, so all of
// them together take linear time. Where tokens are brackets in some readings only, a count finds
// whether and where the input closes them, and remembers that too. The reverse scan is that of
// Čulik and Cohen, "LR-Regular Grammars": it labels all the rest of the input once, and each
// decision is then a look-up.
#pragma once

#include "runtime/mirror.h"
#include "runtime/sink.h"

namespace takin::runtime::detail {

class Deciders {
public:
  Deciders(const Tables& tables, TokenQueue& tokens)
      : tables_(tables), machine_(tables.deciders), tokens_(tokens) {}

  // The action to take on the token at `position`. Each call of `pop` gives a state of the stack,
  // from the top down, and at last nothing.
  template <class Pop, class AnySink>
  Action decide(std::uint32_t decision, std::uint32_t position, Pop pop, AnySink& sink) {
    if (tables_.has_mirror()) {
      const Action action = script_.decide(decision, position);
      sink.decide(decision, action, tokens_.end());
      return action;
    }
    const std::uint32_t option =
        machine_.reverse_moves.empty()
            ? scan_forward(tables_.decisions[decision].start, position, pop, sink)
            : look_up(decision, position);
    const Action action = tables_.options_of(decision)[option];
    sink.decide(decision, action, horizon_);
    return action;
  }

  // The decisions so far depend on no token from this position on.
  [[nodiscard]] std::uint32_t horizon() const { return horizon_; }

  // Call when the queue forgets some tokens.
  void forget_tokens() {
    group_ends_.clear();
    open_groups_.clear();
    counted_ends_.clear();
    first_memos_.clear();
    memos_.clear();
    labels_.clear();
  }

private:
  static constexpr std::uint32_t unclosed = 0;

  struct Memo {
    std::uint32_t state;
    std::uint32_t option;
    std::uint32_t next;  // At the same position.
  };

  std::uint32_t symbol_at(std::uint32_t position) {
    horizon_ = std::max(horizon_, position + 1);
    return tokens_.at(position).symbol;
  }

  [[nodiscard]] bool has(std::uint32_t state, DeciderTables::State::Trait trait) const {
    return (machine_.states[state].traits & trait) != 0;
  }

  template <class Pop, class AnySink>
  std::uint32_t scan_forward(std::uint32_t state, std::uint32_t position, Pop pop, AnySink& sink) {
    const std::size_t first_memo = memos_.size();
    std::uint32_t top = pop();
    std::uint32_t option = nothing;
    for (std::uint32_t token = symbol_at(position); option == nothing;) {
      const std::uint32_t beyond = machine_.edges.find(state, tables_.token_count + token, nothing);
      Letter letter{position, position + 1, beyond != nothing, nothing};
      const bool is_counted = letter.is_group && counter_of(token) != nothing;
      if (is_counted) count(letter);
      std::uint32_t target = letter.is_group ? beyond : machine_.edges.find(state, token, nothing);
      if (target != nothing && has(target, DeciderTables::State::asks_context)) {
        state = target;
        letter.opened_in = below_opener(machine_.brackets[token].closes, top, pop);
        target = letter.opened_in == nothing
                     ? nothing
                     : machine_.edges.find(state, machine_.contexts[top].letter, nothing);
      }
      if (target != nothing) state = target;
      const bool is_last = target == nothing || has(state, DeciderTables::State::is_final);
      if (letter.is_group && !is_counted && !is_last) letter.end = group_end(position);
      sink.scan(letter);
      if (is_last) break;
      position = letter.end;
      token = symbol_at(position);
      if (has(state, DeciderTables::State::is_memoised)) option = recall(state, position);
    }
    if (option == nothing) option = machine_.states[state].option;
    for (std::size_t i = first_memo; i < memos_.size(); ++i) memos_[i].option = option;
    return option;
  }

  // Nothing if no scan has been here. This one then leaves a memo, to fill in when it ends.
  std::uint32_t recall(std::uint32_t state, std::uint32_t position) {
    first_memos_.resize(tokens_.end() - tokens_.first(), nothing);
    std::uint32_t& first = first_memos_[position - tokens_.first()];
    for (std::uint32_t i = first; i != nothing; i = memos_[i].next) {
      if (memos_[i].state == state) return memos_[i].option;
    }
    memos_.push_back({state, nothing, first});
    first = narrow(memos_.size() - 1);
    return nothing;
  }

  // Any closer closes the innermost opener, and the end of input closes everything.
  std::uint32_t group_end(std::uint32_t opener) {
    const std::uint32_t first = tokens_.first();
    while (group_ends_.size() <= opener - first || group_ends_[opener - first] == nothing) {
      const std::uint32_t index = narrow(group_ends_.size());
      const std::uint32_t token = symbol_at(first + index);
      if (token == end_of_input) return first + index;
      group_ends_.push_back(nothing);
      if (machine_.brackets[token].opens != 0) {
        open_groups_.push_back(index);
      } else if (machine_.brackets[token].closes != 0 && !open_groups_.empty()) {
        group_ends_[open_groups_.back()] = first + index + 1;
        open_groups_.pop_back();
      }
    }
    return group_ends_[opener - first];
  }

  [[nodiscard]] std::uint32_t counter_of(std::uint32_t token) const {
    return machine_.counters.empty() ? nothing : machine_.counters[token];
  }

  // For an opener: the position after its closer, or `unclosed`. Nothing if it is not yet counted.
  std::uint32_t& counted_end(std::uint32_t position) {
    counted_ends_.resize(tokens_.end() - tokens_.first(), nothing);
    return counted_ends_[position - tokens_.first()];
  }

  // Makes the letter its opener's group if the input closes that, and else the opener alone.
  void count(Letter& letter) {
    const std::uint32_t counter = counter_of(symbol_at(letter.begin));
    std::uint32_t at = letter.begin;
    do {
      const std::uint8_t role = machine_.roles[counter + symbol_at(at)];
      std::uint32_t after = at + 1;
      if (role == DeciderTables::stops) after = unclosed;
      if (role == DeciderTables::skips) after = group_end(at);
      if (role == DeciderTables::opens && counted_end(at) != nothing) {
        after = counted_end(at);
      } else if (role == DeciderTables::opens) {
        counted_openers_.push_back(at);
      } else if (role == DeciderTables::closes) {
        counted_end(counted_openers_.back()) = after;
        counted_openers_.pop_back();
      }
      at = after;
    } while (at != unclosed && !counted_openers_.empty());
    for (const std::uint32_t opener : counted_openers_) counted_end(opener) = unclosed;
    counted_openers_.clear();
    letter.is_group = at != unclosed;
    if (letter.is_group) letter.end = at;
  }

  // Pops all down to the state that shifted the opener of a closer that the scan has met, and
  // leaves that in `top`.
  template <class Pop>
  std::uint32_t below_opener(std::uint32_t kind, std::uint32_t& top, Pop& pop) const {
    for (std::size_t depth = 0; top != nothing;) {
      const DeciderTables::Context& popped = machine_.contexts[top];
      top = pop();
      if (popped.closes == kind) ++depth;
      if (popped.opens == kind && depth-- == 0) break;
    }
    return top;
  }

  std::uint32_t look_up(std::uint32_t decision, std::uint32_t position) {
    if (labels_.empty()) label_from_the_right();
    const std::size_t index = std::min<std::size_t>(position - tokens_.first(), labels_.size() - 1);
    return machine_
        .reverse_answers[std::size_t{labels_[index]} * tables_.decisions.size + decision];
  }

  void label_from_the_right() {
    const std::uint32_t first = tokens_.first();
    std::uint32_t count = 0;
    while (symbol_at(first + count) != end_of_input) ++count;
    labels_.assign(count + 1, 0);
    while (count-- > 0) {
      const std::size_t row = std::size_t{labels_[count + 1]} * tables_.token_count;
      labels_[count] = machine_.reverse_moves[row + symbol_at(first + count)];
    }
  }

  const Tables& tables_;
  const DeciderTables& machine_;
  TokenQueue& tokens_;
  std::uint32_t horizon_ = 0;
  std::vector<std::uint32_t> open_groups_;
  std::vector<std::uint32_t> counted_openers_;
  std::vector<Memo> memos_;
  MirrorScript script_{tables_, tokens_};
  // These go by the tokens in the queue.
  std::vector<std::uint32_t> group_ends_;
  std::vector<std::uint32_t> counted_ends_;
  std::vector<std::uint32_t> first_memos_;
  std::vector<std::uint32_t> labels_;
};

}  // namespace takin::runtime::detail
