// Making all decisions at once, by parsing the input from its end with the grammar's mirror image.
//
// The result is a script: where the parse reduces by the rules that decisions are about, from left
// to right. This is the pushdown pre-scan of Čulik and Cohen, "LR-Regular Grammars", section 7.
#pragma once

#include "runtime/tokens.h"

namespace takin::runtime::detail {

class MirrorScript {
public:
  MirrorScript(const Tables& tables, TokenQueue& tokens) : tables_(tables), tokens_(tokens) {}

  // The first call must be for the first token. A rejection if the input is no sentence.
  Action decide(std::uint32_t decision, std::uint32_t position) {
    if (!std::exchange(has_scanned_, true)) is_sentence_ = scan();
    if (!is_sentence_) return {};
    const Array<Action> options = tables_.options_of(decision);
    for (const Action option : options) {
      if (next_ == nothing || notes_[next_].position != position) break;
      if (option.bits != Action::of(Action::reduce, notes_[next_].rule).bits) continue;
      next_ = notes_[next_].next;
      return option;
    }
    return options[0].verb() == Action::shift ? options[0] : Action();
  }

private:
  struct Note {
    std::uint32_t rule;
    std::uint32_t position;  // Of the token after the phrase.
    std::uint32_t next;
  };
  // A phrase on the stack, with the notes of its parse as a list.
  struct Phrase {
    std::uint32_t state;
    std::uint32_t end;
    std::uint32_t first_note = nothing;
    std::uint32_t last_note = nothing;
  };

  // With the tokens before `position` unread.
  std::uint32_t move_at(std::uint32_t row, std::uint32_t position) {
    while (true) {
      const std::uint32_t token = position > 0 ? tokens_.at(--position).symbol : end_of_input;
      const std::uint32_t move =
          tables_.mirror.moves.find(row, token, tables_.mirror.defaults[row]);
      if (move % MirrorTables::verb_count != MirrorTables::peek) return move;
      row = move / MirrorTables::verb_count;
    }
  }

  void append(Phrase& phrase, std::uint32_t first, std::uint32_t last) {
    if (first == nothing) return;
    (phrase.first_note == nothing ? phrase.first_note : notes_[phrase.last_note].next) = first;
    phrase.last_note = last;
  }

  // The top of the stack is the leftmost phrase.
  void reduce(std::vector<Phrase>& stack, std::uint32_t rule, std::uint32_t position) {
    Phrase whole{0, position};
    for (std::uint32_t i = 0; i < tables_.rules[rule].length; ++i, stack.pop_back()) {
      append(whole, stack.back().first_note, stack.back().last_note);
      whole.end = stack.back().end;
    }
    if (tables_.mirror.is_scripted[rule] != 0) {
      notes_.push_back({rule, whole.end, nothing});
      append(whole, narrow(notes_.size() - 1), narrow(notes_.size() - 1));
    }
    whole.state = tables_.mirror.moves.find(stack.back().state, tables_.rules[rule].lhs, 0) /
                  MirrorTables::verb_count;
    stack.push_back(whole);
  }

  bool scan() {
    std::uint32_t position = 0;
    while (tokens_.at(position).symbol != end_of_input) ++position;
    for (std::vector<Phrase> stack{{0, position}};;) {
      const std::uint32_t move = move_at(stack.back().state, position);
      const std::uint32_t operand = move / MirrorTables::verb_count;
      if (move == MirrorTables::reject) return false;
      if (move % MirrorTables::verb_count == MirrorTables::shift) {
        stack.push_back({operand, position});
        if (position > 0) --position;
      } else if (operand != 0) {
        reduce(stack, operand, position);
      } else {
        next_ = stack[1].first_note;
        return true;
      }
    }
  }

  const Tables& tables_;
  TokenQueue& tokens_;
  bool has_scanned_ = false;
  bool is_sentence_ = false;
  std::vector<Note> notes_;
  std::uint32_t next_ = nothing;
};

}  // namespace takin::runtime::detail
