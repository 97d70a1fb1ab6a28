// The fast path of a tree header: one pass of generated code over a text that is valid.
//
// The generated `Code` has a scanner and a parser, which are put together from the steps here. They
// do only what is common. The runtime's lexer reads any unusual token, and its deciders and forks
// answer where a cell has several actions. At any error the fast path gives up, and the runtime
// starts over, so there is one source of messages and repairs.
#pragma once

#include "runtime/events.h"
#include "runtime/fast_context.h"
#include "runtime/parse.h"

namespace takin::runtime::detail {

// For a grammar that has no fast path.
struct NoCode {};

// All of one parse that need not be in registers.
template <class Code>
class FastRun final : private TokenSource {
public:
  FastRun(const Tables& tables, std::string_view text, Records* records)
      : whole_text(text),
        space(records, tables.start_state),
        context(tables, questions(), space, *this, text.size()),
        lexer_(tables, text) {}

  // The token after one that ends at `offset`.
  TAKIN_INLINE Lexeme read(std::string_view text, std::size_t offset) {
    const std::size_t at =
        Code::pass_blanks(text, Code::has_layout ? cursor().offset : offset, cursor());
    Lexeme found{Code::first_symbol(text, at), narrow(at), at + 1};
    if (found.symbol < first_terminal) {
      if (found.symbol != 0) found = Code::scan_common(text, at);
      if (found.symbol == 0) found = Code::scan(text, at, *this);
      if (!TAKIN_LIKELY(found.symbol < Lexeme::contested) && !wins(found))
        return read_slowly(found);
    }
    if constexpr (Code::has_layout) {
      if (Layout::may_give_token(Code::tables.layout, cursor(), found.symbol)) {
        if (const Lexeme due = layout_token(found); due.symbol != nothing) return due;
      }
      Layout::pass(Code::tables.layout, cursor(), found.symbol);
      cursor().offset = cursor().last_end = narrow(found.end);
    }
    return found;
  }

  TAKIN_INLINE std::uint32_t decide(std::uint32_t decision, Lexeme lookahead) {
    if (!context.is_ahead()) read_to_ = offset_after(lookahead);
    return context.decide(decision, lookahead);
  }

  // For the scanner.
  Cursor& cursor() { return lexer_.cursor(); }
  [[nodiscard]] std::uint32_t mode() const { return Code::has_modes ? lexer_.mode() : 0; }
  void skip(Span span, std::uint32_t pattern) { lexer_.layout().skip(cursor(), span, pattern); }
  TAKIN_INLINE bool fits(std::uint32_t token) {
    if constexpr (Code::asks_parser) {
      const Answer answer = context.is_ahead()
                                ? Answer::unknown
                                : Trial<Code>::sure_answer(context.top[-1].state, token);
      if (answer == Answer::yes) return true;
      if (answer == Answer::no && !Layout::may_need_same_line(Code::tables.layout, cursor(), token))
        return false;
    }
    return lexer_.layout().fits(cursor(), token, context);
  }

  const std::string_view whole_text;
  Workspace space;
  FastContext context;

private:
  static FastContext::Ask questions() {
    if constexpr (Code::asks_parser) return Trial<Code>::ask;
    return nullptr;
  }

  [[nodiscard]] std::size_t offset_after(Lexeme token) const {
    return token.symbol == end_of_input ? whole_text.size() : token.end;
  }

  // For a decision that reads ahead.
  Token next(ParserContext& /*parser*/) override {
    const Lexeme found = read(whole_text, read_to_);
    read_to_ = offset_after(found);
    return found.token();
  }

  TAKIN_INLINE bool wins(Lexeme& found) {
    if (!Code::asks_parser || found.symbol == Lexeme::unusual) return false;
    found.symbol -= Lexeme::contested;
    return (Code::has_layout && found.symbol == after_same_line_ &&
            cursor().last_token == Code::tables.layout.same_line) ||
           fits(found.symbol);
  }

  // The symbol is nothing if none is due.
  TAKIN_NOINLINE Lexeme layout_token(Lexeme next) {
    Layout& layout = lexer_.layout();
    cursor().offset = next.begin;
    const std::uint32_t due = layout.token_before(cursor(), next.symbol, context);
    after_same_line_ = next.symbol;
    const std::uint32_t offset = layout.offset_of(due, cursor());
    return layout.fault == nullptr ? Lexeme{due, offset, offset} : give_up();
  }

  TAKIN_NOINLINE Lexeme read_slowly(Lexeme found) {
    context.charge(found.end - found.begin);
    if (context.has_given_up) return give_up();
    cursor().offset = found.begin;
    after_same_line_ = nothing;
    const Token token = lexer_.next(context);
    return lexer_.faults.errors.empty() ? Lexeme::of(token) : give_up();
  }

  Lexeme give_up() {
    context.has_given_up = true;
    cursor().offset = narrow(whole_text.size());
    return {end_of_input, 0, 0};
  }

  Lexer lexer_;
  std::size_t read_to_ = 0;                  // By the decisions.
  std::uint32_t after_same_line_ = nothing;  // While that is the last token: one that fits.
};

// Tells a sink of the moves that the runtime's driver would make. A generated parser leaves out
// implied rules, but the state that acts next shows how far the last symbol has climbed.
template <class AnySink>
class Relay {
public:
  Relay(const ShapeTables& shapes, AnySink& sink, const bool& has_given_up)
      : shapes_(shapes), sink_(sink), has_given_up_(has_given_up) {}

  TAKIN_INLINE void climb(std::uint32_t symbol) {
    if (symbol != symbol_ && symbol_ != nothing && !has_given_up_) climb_chain(symbol);
  }
  TAKIN_INLINE void shift(Lexeme token) {
    symbol_ = token.symbol;
    if (!has_given_up_) sink_.shift(token.token(), nothing);
  }
  TAKIN_INLINE void reduce(std::uint32_t rule) {
    symbol_ = shapes_.rules[rule].symbol;
    if (!has_given_up_) sink_.reduce(rule, nothing);
  }

private:
  void climb_chain(std::uint32_t symbol) {
    const std::uint32_t rule = shapes_.chains.find(symbol, symbol_, nothing);
    climb(shapes_.only_part(rule).symbol);
    reduce(rule);
  }

  const ShapeTables& shapes_;
  AnySink& sink_;
  const bool& has_given_up_;
  std::uint32_t symbol_ = nothing;
};

// The moves of a generated parser, in which this is a local variable. The lookahead is always read.
// It builds a tree if `AnyRelay` is void.
template <class Code, class AnyRelay>
class FastParser {
public:
  using Sort = ShapeTables::Rule::Sort;

  TAKIN_INLINE FastParser(FastRun<Code>& run, AnyRelay* relay)
      : run_(run), relay_(relay), tree_(run.space.assembler), top_(run.space.top) {
    read();
  }

  [[nodiscard]] TAKIN_INLINE std::uint32_t token() const { return token_.symbol; }
  [[nodiscard]] TAKIN_INLINE std::uint32_t& state() const { return top_[-1].state; }

  TAKIN_INLINE void shift(std::uint32_t target) {
    if constexpr (builds_tree) {
      top_->first = tree_.top;
      if (shapes().leafless_token == nothing || token_.symbol != shapes().leafless_token)
        tree_.leaf(token_.symbol, token_.begin, narrow(token_.end) - token_.begin);
    } else {
      relay_->climb(Code::symbols[state()]);
      relay_->shift(token_);
    }
    push(target);
    read();
  }

  // Pops the right side. `lists` has a bit for each part that is a list.
  template <Sort sort, std::uint32_t length, std::uint32_t lists>
  TAKIN_INLINE void reduce(std::uint32_t rule) {
    if constexpr (!builds_tree) {
      if constexpr (sort != Sort::implied) tell(rule);
    } else if constexpr (sort == Sort::soft) {
      tree_.rename_leaf(shapes().rules[rule].symbol);
    } else if constexpr (sort != Sort::implied) {
      build<sort, lists>(rule, std::make_index_sequence<length>());
    }
    top_ -= length;
  }

  // The same for any rule that is not implied.
  TAKIN_INLINE void reduce(std::uint32_t rule) {
    Frame* const frames = top_ - shapes().rules[rule].length;
    if constexpr (builds_tree) {
      tree_.reduce(shapes(), rule, frames);
    } else {
      tell(rule);
    }
    top_ = frames;
  }

  TAKIN_INLINE void push(std::uint32_t target) { (top_++)->state = target; }

  // The index of the option to take, or nothing.
  TAKIN_INLINE std::uint32_t decide(std::uint32_t decision) {
    run_.context.top = top_;
    return run_.decide(decision, token_);
  }

  // In place of shifting the end of input.
  TAKIN_INLINE bool accept() {
    if (run_.context.has_given_up) return false;
    if constexpr (builds_tree) {
      tree_.finish(Code::symbols[state()]);
    } else {
      relay_->climb(Code::symbols[state()]);
    }
    return true;
  }

  // Ask after each push.
  TAKIN_INLINE bool needs_room() { return !TAKIN_LIKELY(--moves_left_ != 0); }
  TAKIN_INLINE void make_room() {
    Workspace& space = run_.space;
    space.assembler = tree_;
    space.top = top_;
    space.make_room();
    tree_ = space.assembler;
    top_ = space.top;
    moves_left_ = Workspace::moves;
  }

private:
  static constexpr bool builds_tree = std::is_void_v<AnyRelay>;

  TAKIN_INLINE static const ShapeTables& shapes() { return Code::tables.shapes; }

  TAKIN_INLINE void read() {
    if (Code::decides && run_.context.has_queued_token()) {
      token_ = run_.context.queued_token();
      return;
    }
    if constexpr (Code::asks_parser) run_.context.top = top_;
    token_ = run_.read(text_, token_.end);
  }

  TAKIN_INLINE void tell(std::uint32_t rule) {
    relay_->climb(Code::symbols[state()]);
    relay_->reduce(rule);
  }

  // Assembler::reduce, unrolled.
  template <Sort sort, std::uint32_t lists, std::size_t... i>
  TAKIN_INLINE void build(std::uint32_t rule, std::index_sequence<i...> /*parts*/) {
    constexpr std::size_t length = sizeof...(i);
    Frame* const frames = top_ - length;
    if constexpr (length == 0 || lists >> (length + 31) % 32 != 0) top_->first = tree_.top;
    [[maybe_unused]] const ShapeTables::Part* const parts = shapes().parts_of(rule);
    if constexpr (sort == Sort::hidden) {
      (Assembler::place(parts[i], (lists >> i & 1) != 0, frames + i), ...);
    } else {
      const Record* const children = tree_.out;
      (tree_.adopt(shapes(), parts[i], (lists >> i & 1) != 0, frames + i), ...);
      tree_.make_parent(frames->first, children, rule);
    }
  }

  FastRun<Code>& run_;
  AnyRelay* relay_;
  Assembler tree_;
  Frame* top_;
  int moves_left_ = Workspace::moves;
  std::string_view text_ = run_.whole_text;
  Lexeme token_{end_of_input, 0, first_offset(text_)};
};

// An entry of the tables of a parser that is too large for direct code. A row stands for a chain of
// states that implied rules lead through, and `state` is the one that acts on the token.
struct FastMove {
  // The others are reductions, each of rules that have one shape.
  enum Verb : std::uint8_t { shift, decide, accept, reject, reduce };
  static constexpr int verb_bits = 8;
  // No lookahead has these columns. One has the default, and the other the first state.
  static constexpr std::uint32_t default_column = error_terminal;
  static constexpr std::uint32_t entry_column = error_terminal + 1;

  std::uint16_t column;
  std::uint16_t state;
  std::uint32_t action;  // A verb, and above that the row, the decision or the rule.

  // Both loads start at once, and no branch has to guess which counts.
  TAKIN_INLINE static FastMove find(const FastMove* row, std::uint32_t token) {
    std::uint64_t own = 0;
    std::uint64_t chosen = 0;
    std::memcpy(&own, row + token, sizeof own);
    std::memcpy(&chosen, row + default_column, sizeof chosen);
    chosen = row[token].column == token ? own : chosen;
    FastMove move{};
    std::memcpy(&move, &chosen, sizeof move);
    return move;
  }
};

// Returns false if it gives up.
template <class Code>
bool build_tree_quickly(const Tables& tables, Storage& storage) {
  constexpr std::size_t usual_bytes_per_record = 6;
  constexpr std::size_t most_guessed = 1U << 24;
  storage.records.origin = first_offset(storage.text);
  storage.records.buffer.reserve(
      std::min(storage.text.size() / usual_bytes_per_record, most_guessed));
  FastRun<Code> run(tables, storage.text, &storage.records);
  return Code::template parse<void>(run, nullptr);
}

template <class Code>
Result parse_quickly(const Tables& tables, std::string_view text, TextUse use, Tree spare) {
  std::unique_ptr<Storage> storage = prepare(tables, text, use, std::move(spare));
  if constexpr (!std::is_same_v<Code, NoCode>) {
    if (storage && build_tree_quickly<Code>(tables, *storage))
      return {Tree(std::move(storage)), {}};
  }
  return parse(tables, std::move(storage));
}

template <class Code, class OnToken, class OnNode>
std::vector<Diagnostic> parse_events(const Tables& tables, std::string_view text, OnToken& on_token,
                                     OnNode& on_node) {
  const std::unique_ptr<Storage> storage = prepare(tables, text, TextUse::borrow);
  if (!storage) return refuse_long_text().diagnostics;
  EventSink sink(tables, storage->text, on_token, on_node);
  if constexpr (!std::is_same_v<Code, NoCode>) {
    FastRun<Code> run(tables, storage->text, nullptr);
    Relay relay(tables.shapes, sink, run.context.has_given_up);
    if (Code::parse(run, &relay)) return {};
    sink.start_over();
  }
  return find_errors(tables, storage->text, std::move(sink));
}

}  // namespace takin::runtime::detail
