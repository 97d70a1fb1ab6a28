// Building a tree from the moves of a parser.
//
// The records that have no parent yet wait on a stack. A symbol of the parser's stack has one of
// them, or if it is hidden, any number. A reduction moves them to the tree, and pushes their
// parent.
#pragma once

#include "runtime/sink.h"
#include "runtime/tree.h"

namespace takin::runtime::detail {

// A symbol on the parser's stack.
struct Frame {
  Record* first;  // Its records end where those of the next frame begin.
  std::uint32_t state;
};

// The steps of building. It is a few pointers, so that a parser can keep it in registers, and it
// checks no bounds: see Workspace.
struct Assembler {
  Record* top;  // The end of the stack.
  Record* out;  // The end of the tree.
  Records* records;

  TAKIN_INLINE void leaf(std::uint32_t symbol, std::uint32_t begin, std::uint32_t length) {
    if (!TAKIN_LIKELY(length <= Record::longest_token))
      return odd_leaf(symbol, {begin, begin + length}, false);
    top->start = begin;
    top->bits = (length << Record::symbol_bits | symbol) << Record::trait_bits | Record::token;
    ++top;
  }

  TAKIN_INLINE void odd_leaf(std::uint32_t symbol, Span span, bool is_missing) {
    top->start = add_odd_token(*records, span, is_missing);
    top->bits = symbol << Record::trait_bits | Record::token | Record::odd;
    ++top;
  }

  // A visible rule adopts each of its symbols, and then makes their parent.
  TAKIN_INLINE void adopt(const Record& child, std::uint32_t role) {
    *out++ = {child.start, child.bits, role};
  }

  // The labels in a list were until now their places in its hidden rule.
  TAKIN_INLINE void adopt(const ShapeTables& tables, const ShapeTables::Part& part, bool is_list,
                          const Frame* frame) {
    if (!is_list) return adopt(*frame->first, Record::role_of(part.symbol, part.label));
    out = copy_list(frame->first, frame[1].first, tables.labels_from(part.label), out);
  }

  // `children` is where `out` was before them.
  TAKIN_INLINE void make_parent(Record* first, const Record* children, std::uint32_t rule) {
    first->start = static_cast<std::uint32_t>(children - records->buffer.data());
    first->bits = rule << Record::trait_bits;
    if (out == children) {
      first->bits |= Record::odd;
    } else {
      out[-1].bits |= Record::last;
    }
    top = first + 1;
  }

  // A hidden rule leaves its records on the stack, and gives each its place.
  TAKIN_INLINE static void place(const ShapeTables::Part& part, bool is_list, const Frame* frame) {
    if (!is_list) {
      frame->first->role = Record::role_of(part.symbol, part.label);
    } else if (part.label > 0) {
      place_list(frame->first, frame[1].first, part.label);
    }
  }

  TAKIN_INLINE void rename_leaf(std::uint32_t symbol) const {
    top[-1].bits ^= (top[-1].symbol() ^ symbol) << Record::trait_bits;
  }

  // `frames` are those of the right side, with room for one more.
  TAKIN_INLINE void reduce(const ShapeTables& tables, std::uint32_t rule, Frame* frames) {
    const ShapeTables::Rule& shape = tables.rules[rule];
    if (shape.sort == ShapeTables::Rule::implied) return;
    if (shape.sort == ShapeTables::Rule::soft) return rename_leaf(shape.symbol);
    const ShapeTables::Part* const parts = tables.parts_of(rule);
    const std::uint32_t length = shape.length;
    frames[length].first = top;
    if (shape.sort == ShapeTables::Rule::hidden) {
      for (std::uint32_t i = 0; i < length; ++i) place(parts[i], parts[i].is_list(), frames + i);
      return;
    }
    const Record* const children = out;
    for (std::uint32_t i = 0; i < length; ++i)
      adopt(tables, parts[i], parts[i].is_list(), frames + i);
    make_parent(frames[0].first, children, rule);
  }

  // The one record on the stack is the root.
  TAKIN_INLINE void finish(std::uint32_t symbol) {
    adopt(*--top, symbol);
    out[-1].bits |= Record::last;
    records->size = static_cast<std::uint32_t>(out - records->buffer.data());
  }

  // With a copy of these loops for each shape of rule, clang takes minutes to compile a parser.
  TAKIN_NOINLINE static Record* copy_list(const Record* child, const Record* end,
                                          const std::uint32_t* labels, Record* to) {
    for (; child != end; ++child) {
      const std::uint32_t label = labels == nullptr ? 0 : labels[child->label()];
      *to++ = {child->start, child->bits, Record::role_of(child->stands_as(), label)};
    }
    return to;
  }

  TAKIN_NOINLINE static void place_list(Record* child, const Record* end, std::uint32_t place) {
    for (; child != end; ++child) child->role += Record::role_of(0, place);
  }

  TAKIN_NOINLINE static std::uint32_t add_odd_token(Records& records, Span span, bool is_missing) {
    records.odd_tokens.push_back({span, is_missing});
    return narrow(records.odd_tokens.size() - 1);
  }
};

// The memory of a parser's two stacks. A move adds at most one frame and one record, so there is a
// single bound to check: the number of moves since room was made.
class Workspace {
public:
  static constexpr int moves = 256;

  // Without `records`, it has only frames.
  Workspace(Records* records, std::uint32_t start_state) : assembler{nullptr, nullptr, records} {
    make_room();
    *top++ = {assembler.top, start_state};
  }

  // For so many `moves`.
  void make_room() {
    const std::size_t depth = count(frames_, top);
    frames_.reserve(depth + moves + 2);
    top = frames_.data() + depth;
    if (assembler.records == nullptr) return;

    const std::size_t waiting = count(*waiting_, assembler.top);
    if (waiting + moves >= waiting_room_) move_waiting_records(waiting);
    Buffer<Record>& tree = assembler.records->buffer;
    const std::size_t done = assembler.out == nullptr ? 0 : count(tree, assembler.out);
    if (done + waiting + moves >= nothing) run_out<std::length_error>("too many nodes");
    tree.reserve(done + waiting + moves + 1);
    assembler.out = tree.data() + done;
  }

  [[nodiscard]] Frame* bottom() const { return frames_.data(); }

  Assembler assembler;
  Frame* top = nullptr;  // The end of the frames.

private:
  template <class T>
  static std::size_t count(const Buffer<T>& buffer, const T* end) {
    return static_cast<std::size_t>(end - buffer.data());
  }

  void move_waiting_records(std::size_t waiting) {
    waiting_room_ = 2 * (waiting + moves);
    auto larger = std::make_unique<Buffer<Record>>();
    larger->reserve(waiting_room_);
    assembler.top = std::copy_n(waiting_->data(), waiting, larger->data());
    for (Frame* frame = bottom(); frame != top; ++frame)
      frame->first = larger->data() + count(*waiting_, frame->first);
    waiting_ = std::move(larger);
  }

  Buffer<Frame> frames_;
  std::unique_ptr<Buffer<Record>> waiting_ = std::make_unique<Buffer<Record>>();
  std::size_t waiting_room_ = 0;
};

class TreeBuilder : public Sink {
public:
  // A tree without tokens stands at `origin`.
  TreeBuilder(Storage& storage, std::uint32_t origin)
      : shapes_(storage.shapes), space_(&storage.records, nothing), offset_(origin) {
    storage.records.origin = origin;
    storage.records.odd_tokens.clear();
    storage.records.pushed.clear();
  }

  void shift(const Token& token, std::uint32_t /*state*/) {
    count_move();
    Assembler& tree = space_.assembler;
    (space_.top++)->first = tree.top;
    if (!shapes_.has_leaf(token.symbol)) return;
    if (token.is_missing) {
      tree.odd_leaf(token.symbol, token.span, true);
    } else {
      tree.leaf(token.symbol, token.span.begin, token.span.end - token.span.begin);
    }
    offset_ = token.span.end;
  }

  void reduce(std::uint32_t rule, std::uint32_t /*state*/) {
    const ShapeTables::Rule& shape = shapes_.rules[rule];
    symbol_ = shape.symbol;
    if (shape.sort == ShapeTables::Rule::implied) return;
    count_move();
    Frame* const frames = space_.top - shape.length;
    space_.assembler.reduce(shapes_, rule, frames);
    space_.top = frames + 1;
  }

  void push_back(std::uint32_t count) {
    Record& joint = space_.assembler.top[-1];
    if (!joint.has_children()) joint.start = nothing - ++childless_joints_;
    for (; count > 0; --count) pushed_.push_back({joint.start, count});
  }
  void discard_pushed() { pushed_.pop_back(); }

  void shift_pushed(std::uint32_t symbol, std::uint32_t /*state*/) {
    count_move();
    Assembler& tree = space_.assembler;
    (space_.top++)->first = tree.top;
    *tree.top++ = {narrow(tree.records->pushed.size()),
                   shapes_.rule_for_pushed(symbol) << Record::trait_bits | Record::odd, 0};
    tree.records->pushed.push_back(pushed_.back());
    pushed_.pop_back();
    symbol_ = symbol;
  }

  void accept() { space_.assembler.finish(symbol_); }

  void pop(std::uint32_t /*state*/) { space_.assembler.top = (--space_.top)->first; }
  void shift_error(std::uint32_t state) {
    shift({error_terminal, false, {offset_, offset_}}, state);
  }

  // For tokens that are no sentence: all that were shifted become the children of a root.
  void gather() {
    count_move();
    Assembler& tree = space_.assembler;
    Record* const first = space_.bottom()->first;
    const Record* const children = tree.out;
    for (const Record* leaf = first; leaf != tree.top; ++leaf) tree.adopt(*leaf, leaf->symbol());
    tree.make_parent(first, children, 0);
    tree.finish(shapes_.rules[0].symbol);
  }

private:
  void count_move() {
    if (--moves_left_ >= 0) return;
    space_.make_room();
    moves_left_ = Workspace::moves - 1;
  }

  const ShapeTables& shapes_;
  Workspace space_;
  int moves_left_ = Workspace::moves;
  std::uint32_t offset_;      // After the last token.
  std::uint32_t symbol_ = 0;  // The last on the stack, unless that is a token of the text.
  std::vector<Records::Pushed> pushed_;  // Those that wait in the input.
  std::uint32_t childless_joints_ = 0;
};

}  // namespace takin::runtime::detail
