// Picking one of a cell's actions by reading on. Scans remember their results along the way, and
// jump over bracketed groups, so all of them together take linear time.
#pragma once

#include "runtime/tables.h"
#include "runtime/tree.h"

namespace takin::runtime::detail {

class Deciders {
public:
  // The first `count` records are the tokens, and the last of them is the end of input.
  Deciders(const Tables& tables, const Arena& tokens, std::uint32_t count)
      : tables_(tables), machine_(tables.deciders), tokens_(tokens), last_(count - 1) {}

  // Each call of `pop` gives a state of the stack, from the top down, and at last nothing.
  template <class Pop>
  Action decide(std::uint32_t index, std::uint32_t position, Pop pop) {
    const DeciderTables::Decision& decision = machine_.decisions[index];
    Below<Pop> stack{pop};
    std::uint32_t state = decision.start;
    std::uint32_t option = nothing;
    const std::size_t first_memo = memos_.size();
    while (option == nothing) {
      const std::uint32_t token = tokens_[position].symbol;
      const std::uint32_t beyond = machine_.edges.find(state, tables_.token_count + token, nothing);
      std::uint32_t target =
          beyond != nothing ? beyond : machine_.edges.find(state, token, nothing);
      if (target != nothing && has(target, DeciderTables::State::asks_context)) {
        state = target;
        target = after_context(state, machine_.openers[token], stack);
      }
      if (target == nothing) break;
      state = target;
      if (has(state, DeciderTables::State::is_final)) break;
      position = beyond != nothing ? group_end(position) : std::min(position + 1, last_);
      if (has(state, DeciderTables::State::is_memoised)) option = recall(state, position);
    }
    if (option == nothing) option = machine_.states[state].option;
    for (std::size_t i = first_memo; i < memos_.size(); ++i) memos_[i].option = option;
    return {machine_.options[decision.first_option + option]};
  }

private:
  struct Memo {
    std::uint32_t state;
    std::uint32_t option;
    std::uint32_t next;
  };
  template <class Pop>
  struct Below {
    Pop pop;
    std::uint32_t top = pop();
  };

  [[nodiscard]] bool has(std::uint32_t state, DeciderTables::State::Trait trait) const {
    return (machine_.states[state].traits & trait) != 0;
  }

  // Nothing if no scan has been here. This one then leaves a memo, to fill in when it ends.
  std::uint32_t recall(std::uint32_t state, std::uint32_t position) {
    if (first_memos_.empty()) first_memos_.assign(last_ + 1, nothing);
    for (std::uint32_t i = first_memos_[position]; i != nothing; i = memos_[i].next) {
      if (memos_[i].state == state) return memos_[i].option;
    }
    memos_.push_back({state, nothing, first_memos_[position]});
    first_memos_[position] = narrow(memos_.size() - 1);
    return nothing;
  }

  // Any closer closes the innermost opener, and the end of input closes everything.
  std::uint32_t group_end(std::uint32_t opener) {
    if (!group_ends_.empty()) return group_ends_[opener];
    group_ends_.assign(last_, last_);
    std::vector<std::uint32_t> open;
    for (std::uint32_t position = 0; position < last_; ++position) {
      const std::uint32_t token = tokens_[position].symbol;
      if (machine_.openers[token] == token) {
        open.push_back(position);
      } else if (machine_.openers[token] != 0 && !open.empty()) {
        group_ends_[open.back()] = position + 1;
        open.pop_back();
      }
    }
    return group_ends_[opener];
  }

  // Reads the state in which the parser shifted the opener of a closer that the scan has met.
  template <class Pop>
  std::uint32_t after_context(std::uint32_t state, std::uint32_t opener, Below<Pop>& stack) const {
    for (std::size_t depth = 0; stack.top != nothing;) {
      const Tables::State& popped = tables_.states[stack.top];
      stack.top = stack.pop();
      if (popped.closes == opener) ++depth;
      if (popped.opens == opener && depth-- == 0) {
        return machine_.edges.find(state, tables_.states[stack.top].context, nothing);
      }
    }
    return nothing;
  }

  const Tables& tables_;
  const DeciderTables& machine_;
  const Arena& tokens_;
  std::uint32_t last_;
  std::vector<std::uint32_t> group_ends_;
  std::vector<std::uint32_t> first_memos_;
  std::vector<Memo> memos_;
};

}  // namespace takin::runtime::detail
