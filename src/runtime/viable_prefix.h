// Which tokens can come next, exactly, after those that have been read.
//
// A state's row is too wide an answer, since LALR(1) merges lookaheads and defaults hide them. So
// the token is tried on a copy of the parser's stack. Where a decider or a fork has read ahead of
// the parser, the copy first takes those tokens, with every action of each cell. The answer is thus
// the same whoever asks for the token. Nothing is done until the lexer asks.
#pragma once

#include "runtime/checkpoint.h"

namespace takin::runtime::detail {

class ViablePrefix final : public ParserContext {
public:
  // The parser has this stack, and its next token is at this position of the queue.
  ViablePrefix(const Tables& tables, TokenQueue& tokens, const std::vector<std::uint32_t>& stack,
               const std::uint32_t& position)
      : checkpoint(tables.start_state),
        tables_(tables),
        tokens_(tokens),
        stack_(stack),
        parser_position_(position) {}

  bool takes(std::uint32_t token, std::uint32_t then) override {
    if (then == nothing && parser_position_ == tokens_.end()) {
      const Action::Verb verb = tables_.action(stack_.back(), token).verb();
      if (verb == Action::shift || verb == Action::reject) return verb == Action::shift;
    }
    return is_viable() && graph_.can_shift(stacks_, token, then);
  }

  bool is_viable() override {
    if (position_ == nothing || (position_ <= parser_position_ && position_ < tokens_.end())) {
      checkpoint.take(stack_, parser_position_);
      stacks_.assign(1, checkpoint.load(graph_));
      position_ = parser_position_;
    }
    for (Follower all; position_ < tokens_.end(); ++position_) {
      if (!stacks_.empty() && !graph_.shift(stacks_, tokens_.at(position_).symbol, all))
        stacks_.clear();
    }
    return !stacks_.empty();
  }

  // Call when recovery has changed the stack, or dropped a token.
  void forget() { position_ = nothing; }

  Checkpoint checkpoint;  // The parser notes its heights.

private:
  const Tables& tables_;
  TokenQueue& tokens_;
  const std::vector<std::uint32_t>& stack_;
  const std::uint32_t& parser_position_;
  StackGraph graph_{tables_};
  StackGraph::Stacks stacks_;
  std::uint32_t position_ = nothing;  // Of the token that they wait for.
};

// Tokens for a reader that is not a driver.
class TokenReader {
public:
  TokenReader(const Tables& tables, TokenSource& source)
      : stack_{tables.start_state},
        prefix_(tables, tokens_, stack_, position_),
        tokens_(source, prefix_) {}

  TokenQueue& tokens() { return tokens_; }

  // Up to the end of input, which is the last of the result.
  std::vector<Token> read_all() {
    std::vector<Token> all;
    do {
      all.push_back(tokens_.at(narrow(all.size())));
    } while (all.back().symbol != end_of_input);
    return all;
  }

private:
  std::vector<std::uint32_t> stack_;
  std::uint32_t position_ = 0;
  ViablePrefix prefix_;
  TokenQueue tokens_;
};

}  // namespace takin::runtime::detail
