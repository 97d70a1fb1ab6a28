// How the fast path asks the runtime: for a decider, for a fork, and whether a token can come next.
//
// Its frames hold the runtime's own states. So it keeps no notes as it goes, and a question costs
// something only where it is asked.
#pragma once

#include "runtime/fast_scan.h"
#include "runtime/fast_trial.h"
#include "runtime/forks.h"
#include "runtime/viable_prefix.h"

namespace takin::runtime::detail {

class FastContext final : public ParserContext, private TokenSource {
public:
  using Ask = Answer (*)(const Frame* top, std::uint32_t token, std::uint32_t then,
                         std::size_t& work);

  // `ask` is that of a Trial, or null if the lexer has no questions.
  FastContext(const Tables& tables, Ask ask, const Workspace& space, TokenSource& lexer,
              std::size_t size)
      : tables_(tables),
        ask_(ask),
        space_(space),
        lexer_(lexer),
        work_left_(work_per_byte * (size + 1024)) {}

  const Frame* top = nullptr;  // The parser sets it before any question.
  // The text has an error, or would take more than linear time. Its tokens then come to an end.
  bool has_given_up = false;

  // For work beyond one pass over the text.
  void charge(std::size_t work) {
    has_given_up = has_given_up || work > work_left_;
    work_left_ -= std::min<std::uint64_t>(work, work_left_);
  }

  // The index of the option to take on this lookahead, or nothing.
  TAKIN_NOINLINE std::uint32_t decide(std::uint32_t decision, Lexeme lookahead) {
    if (!is_ahead_) start_queue(lookahead);
    if (position_ >= next_forgetting_) forget_tokens();
    is_stack_current_ = false;
    const auto pop = [frame = top, bottom = space_.bottom()]() mutable {
      return frame != bottom ? (--frame)->state : nothing;
    };
    Sink ignored;
    const Action action = tables_.is_fork(decision) || (forks_ && forks_->has_action())
                              ? fork()
                              : deciders_.decide(decision, position_, pop, ignored);
    const Array<Action> options = tables_.options_of(decision);
    for (std::uint32_t i = 0; i < options.size && !has_given_up; ++i) {
      if (options[i].bits == action.bits) return i;
    }
    return nothing;
  }

  // After a shift: whether a decision has read the next token already.
  TAKIN_INLINE bool has_queued_token() {
    return is_ahead_ && (is_ahead_ = ++position_ < tokens_.end());
  }
  TAKIN_INLINE Lexeme queued_token() { return Lexeme::of(tokens_.at(position_)); }
  [[nodiscard]] bool is_ahead() const { return is_ahead_; }

  bool takes(std::uint32_t token, std::uint32_t then) override {
    if (has_given_up) return false;
    if (!is_ahead_) {
      std::size_t work = 0;
      const Answer answer = ask_ != nullptr ? ask_(top, token, then, work) : Answer::unknown;
      charge(work);
      if (answer != Answer::unknown) return answer == Answer::yes;
    }
    return graph_takes(token, then);
  }

  bool takes_as_last_resort(std::uint32_t /*token*/) override { return !has_given_up; }

private:
  static constexpr std::uint64_t work_per_byte = 64;

  Token next(ParserContext& parser) override {
    return lookahead_ ? std::exchange(lookahead_, std::nullopt)->token() : lexer_.next(parser);
  }

  TAKIN_NOINLINE bool graph_takes(std::uint32_t token, std::uint32_t then) {
    if (!is_ahead_) {
      position_ = tokens_.end();
      prefix_.forget();
      is_stack_current_ = false;
    }
    copy_stack();
    return prefix_.takes(token, then);
  }

  void start_queue(Lexeme lookahead) {
    position_ = tokens_.end();
    forget_tokens();
    lookahead_ = lookahead;
    tokens_.at(position_);
    is_ahead_ = true;
  }

  // No scan so far has read the tokens that are left at the next call, so none is read thrice.
  void forget_tokens() {
    constexpr std::uint32_t spacing = 1024;
    tokens_.forget_before(position_);
    deciders_.forget_tokens();
    prefix_.forget();
    next_forgetting_ = std::max(tokens_.end(), position_ + spacing);
  }

  // An ambiguity is for the runtime to report, and so the notes need no spans.
  Action fork() {
    if (!forks_) forks_ = std::make_unique<Forks>(tables_, tokens_, deciders_);
    if (!forks_->has_action()) {
      copy_stack();
      forks_->notes.checkpoint.note_height(std::exchange(same_for_forks_, stack_.size()));
      for (; noted_ < stack_.size(); ++noted_) forks_->notes.push({nothing, nothing});
    }
    const Action action = forks_->decide(stack_, position_);
    return forks_->ambiguities.empty() ? action : Action();
  }

  void copy_stack() {
    if (std::exchange(is_stack_current_, true)) return;
    const Frame* const frames = space_.bottom();
    const auto depth = static_cast<std::size_t>(top - frames);
    std::size_t same = 0;
    while (same < std::min(depth, stack_.size()) && stack_[same] == frames[same].state) ++same;
    stack_.resize(depth);
    for (std::size_t i = same; i < depth; ++i) stack_[i] = frames[i].state;
    prefix_.checkpoint.note_height(same);
    same_for_forks_ = std::min(same_for_forks_, same);
    charge(depth);
  }

  const Tables& tables_;
  Ask ask_;
  const Workspace& space_;
  TokenSource& lexer_;
  std::uint64_t work_left_;

  // Only the tokens that decisions read pass through the queue.
  TokenQueue tokens_{*this, *this};
  std::optional<Lexeme> lookahead_;  // On its way there.
  bool is_ahead_ = false;            // The parser's lookahead is there, at `position_`.
  std::uint32_t position_ = 0;
  std::uint32_t next_forgetting_ = 0;
  Deciders deciders_{tables_, tokens_};

  std::vector<std::uint32_t> stack_{tables_.start_state};  // A copy of the parser's.
  bool is_stack_current_ = false;
  ViablePrefix prefix_{tables_, tokens_, stack_, position_};
  std::unique_ptr<Forks> forks_;
  std::size_t same_for_forks_ = 1;  // How much of the copy is as it was at the last fork.
  std::size_t noted_ = 0;
};

}  // namespace takin::runtime::detail
