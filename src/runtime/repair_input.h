// The tokens of a text that is being repaired.
//
// Mostly they are a list. But where the lexer asks the parser, or counts brackets, an edit changes
// the tokens after it. Each try then lexes them anew, from its own cursor and for its own stacks.
#pragma once

#include "runtime/lexer.h"
#include "runtime/recogniser.h"

namespace takin::runtime::detail {

struct Edit {
  enum Verb : std::uint8_t { keep, remove, insert };

  Verb verb;
  std::uint32_t token = 0;  // To insert. Once a repair is made, also the one kept or removed.
};

// How far a parse has come.
struct Progress {
  Recogniser::Stacks stacks;
  Cursor cursor;  // In a list, its offset counts tokens.
};

class RepairInput {
public:
  // With a lexer, the list is only a guess, which tells what the text is like.
  RepairInput(const Tables& tables, const std::vector<Token>& list, Lexer* lexer)
      : guessed(list), tables_(tables), lexer_(lexer) {}

  [[nodiscard]] Progress start() const {
    return {{Recogniser::bottom}, lexer_ != nullptr ? lexer_->start_trials() : Cursor()};
  }

  // About how far a cursor's offset moves in so many tokens.
  [[nodiscard]] std::uint32_t length_of(std::uint32_t tokens) const {
    constexpr std::uint32_t usual_bytes = 5;
    return lexer_ != nullptr ? usual_bytes * tokens : tokens;
  }

  // It grows with each damaged token that is lexed anew.
  [[nodiscard]] std::size_t fault_count() const {
    return lexer_ != nullptr ? lexer_->fault_count : 0;
  }

  Token peek(const Progress& at) {
    Cursor cursor = at.cursor;
    return read(cursor, at.stacks);
  }

  // The token that the edit is about. Nothing, and no move, if the edit cannot be made.
  std::optional<Token> make(Edit edit, Progress& at) {
    if (edit.verb == Edit::insert) return insert(edit.token, at);
    if (edit.verb == Edit::remove) return remove(at);
    return keep(at, [&](std::uint32_t position) { return recogniser_.keep(at.stacks, position); });
  }

  // The same, following all the options of each decision whatever that costs.
  std::optional<Token> keep_exactly(Progress& at) {
    return keep(at, [&](std::uint32_t position) {
      return recogniser_.insert(at.stacks, guessed[position].symbol);
    });
  }

  // Keeps a token in search of the next error.
  std::optional<Token> advance(Progress& at) {
    return keep(at,
                [&](std::uint32_t position) { return recogniser_.advance(at.stacks, position); });
  }

  // Runs `moves` in earnest, and not on trial: the lexer reports its faults from the cursor on.
  template <class Moves>
  auto commit(Moves moves) {
    if (lexer_ != nullptr) lexer_->is_on_trial = false;
    auto result = moves();
    if (lexer_ != nullptr) lexer_->is_on_trial = true;
    return result;
  }

  // Call before text that was read in earnest is read so again.
  void rewind_to(const Cursor& cursor) {
    if (lexer_ != nullptr) lexer_->forget_faults_from(cursor.offset);
  }

  Recogniser& recogniser() { return recogniser_; }

  const std::vector<Token>& guessed;

private:
  struct StacksContext final : ParserContext {
    StacksContext(StackGraph& owner, const StackGraph::Stacks& current)
        : graph(owner), stacks(current) {}

    bool takes(std::uint32_t token, std::uint32_t then) override {
      return graph.can_shift(stacks, token, then);
    }

    StackGraph& graph;
    const StackGraph::Stacks& stacks;
  };

  Token read(Cursor& cursor, const Recogniser::Stacks& stacks) {
    if (lexer_ != nullptr) {
      StacksContext context(recogniser_, stacks);
      return lexer_->next(cursor, context);
    }
    const Token token = guessed[std::min<std::size_t>(cursor.offset++, guessed.size() - 1)];
    cursor.last_token = token.symbol;
    cursor.last_end = token.span.end;
    return token;
  }

  template <class ShiftListed>
  std::optional<Token> keep(Progress& at, ShiftListed shift_listed) {
    Cursor after = at.cursor;
    const Token token = read(after, at.stacks);
    if (!(lexer_ != nullptr ? recogniser_.insert(at.stacks, token.symbol)
                            : shift_listed(at.cursor.offset))) {
      return std::nullopt;
    }
    at.cursor = after;
    return token;
  }

  std::optional<Token> insert(std::uint32_t token, Progress& at) {
    if (!recogniser_.make_up(at.stacks, token)) return std::nullopt;
    if (lexer_ != nullptr) lexer_->insert(at.cursor, token);
    return Token{token, true, {}};
  }

  std::optional<Token> remove(Progress& at) {
    Cursor after = at.cursor;
    StacksContext context(recogniser_, at.stacks);
    const Token token = lexer_ != nullptr ? lexer_->remove(after, context) : read(after, at.stacks);
    if (token.symbol == end_of_input) return std::nullopt;
    at.cursor = after;
    return token;
  }

  const Tables& tables_;
  Lexer* lexer_;
  TokenList list_{guessed};
  ParserContext no_parser_;
  TokenQueue queue_{list_, no_parser_};
  Recogniser recogniser_{tables_, queue_};
};

}  // namespace takin::runtime::detail
