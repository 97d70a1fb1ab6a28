// Hopcroft's refinement. A class that splits queues only its smaller half, so each edge is looked
// at a logarithmic number of times.
#include "base/regular/dfa.h"

namespace takin::regular {
namespace {

// The states in an order that keeps each class together.
class Refinement {
public:
  explicit Refinement(std::size_t size) : order_(size), places_(size), class_of_(size, 0) {
    for (const StateId state : places_.ids()) order_[places_[state] = raw(state)] = state;
    classes_.push_back({0, size});
  }

  [[nodiscard]] std::size_t count() const { return classes_.size(); }
  [[nodiscard]] std::size_t class_of(StateId state) const { return class_of_[state]; }
  [[nodiscard]] std::span<const StateId> members(std::size_t index) const {
    return std::span(order_).subspan(classes_[index].begin, classes_[index].size);
  }

  // At most once for each state between splits.
  void mark(StateId state) {
    Class& own = classes_[class_of_[state]];
    if (own.marked == 0) touched_.push_back(class_of_[state]);
    const StateId other = order_[own.begin + own.marked++];
    std::swap(order_[places_[state]], order_[places_[other]]);
    std::swap(places_[state], places_[other]);
  }

  // Parts the marked states from the others. The smaller half becomes a new class.
  void split() {
    for (const std::size_t index : std::exchange(touched_, {})) {
      const auto [begin, size, marked] = classes_[index];
      Class small{begin, marked};
      Class large{begin + marked, size - marked};
      if (small.size > large.size) std::swap(small, large);
      classes_[index] = large;
      if (small.size == 0) continue;
      classes_.push_back(small);
      for (const StateId state : members(count() - 1)) class_of_[state] = count() - 1;
    }
  }

private:
  struct Class {
    std::size_t begin;
    std::size_t size;
    std::size_t marked = 0;  // These come first.
  };

  std::vector<StateId> order_;
  IdVector<StateId, std::size_t> places_;
  IdVector<StateId, std::size_t> class_of_;
  std::vector<Class> classes_;
  std::vector<std::size_t> touched_;
};

// Splits once for each letter, by the states that go with it.
void split_by(std::vector<Edge>& marks, Refinement& refinement) {
  std::ranges::sort(marks, {}, &Edge::letter);
  for (std::size_t i = 0; i < marks.size(); ++i) {
    refinement.mark(marks[i].target);
    if (i + 1 == marks.size() || marks[i + 1].letter != marks[i].letter) refinement.split();
  }
}

}  // namespace

Quotient minimise(const Dfa& dfa) {
  std::vector<std::pair<StateId, Edge>> reversed;
  std::vector<Edge> marks;
  for (const StateId id : dfa.ids()) {
    marks.push_back({dfa[id].output, id});
    for (const Edge& edge : dfa[id].edges) reversed.push_back({edge.target, {edge.letter, id}});
  }
  const auto sources = Rows<StateId, Edge>::grouped(dfa.size(), reversed);
  Refinement refinement(dfa.size());
  split_by(marks, refinement);
  for (std::size_t splitter = 0; splitter < refinement.count(); ++splitter) {
    marks.clear();
    for (const StateId state : refinement.members(splitter)) {
      marks.insert(marks.end(), sources[state].begin(), sources[state].end());
    }
    split_by(marks, refinement);
  }

  Quotient merged;
  std::vector<StateId> numbers(refinement.count(), none<StateId>);
  for (const StateId id : dfa.ids()) {
    StateId& number = numbers[refinement.class_of(id)];
    if (number == none<StateId>) number = merged.dfa.add(dfa[id]);
    merged.images.add(number);
  }
  for (State& state : merged.dfa) {
    for (Edge& edge : state.edges) edge.target = merged.images[edge.target];
  }
  return merged;
}

}  // namespace takin::regular
