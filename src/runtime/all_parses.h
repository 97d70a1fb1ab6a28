// Every parse of an input, one after another, whatever the grammar prefers.
#pragma once

#include "runtime/driver.h"
#include "runtime/forest.h"

namespace takin::runtime::detail {

class AllParses {
public:
  // Gives up, with `too_many_readings`, at the first token after `most_work` moves.
  AllParses(const Tables& tables, TokenSource& source, std::uint64_t most_work)
      : reader_(tables, source) {
    Recogniser graph(tables, reader_.tokens());
    Recogniser::Stacks stacks{Recogniser::bottom};
    for (std::uint32_t position = 0; graph.work <= most_work; ++position) {
      const Token token = ending_.last = reader_.tokens().at(position);
      forest_.begin_step(token);
      if (!graph.shift(stacks, token.symbol, forest_)) {
        ending_.outcome = Outcome::rejected;
        ending_.errors.push_back({position, token, graph.expected(stacks)});
        return;
      }
      if (token.symbol != end_of_input) continue;
      // The state that accepts lies on the end of input, and that on the start symbol.
      root_ = forest_.part_of(graph.first_edge(graph.edge(graph.first_edge(stacks[0])).below));
      ending_.outcome = Outcome::accepted;
      return;
    }
  }

  [[nodiscard]] const Ending& ending() const { return ending_; }
  [[nodiscard]] bool has_next() const { return root_ != nothing; }

  // Tells the sink the moves of the next parse. A parse is a choice of way at each part that has
  // several, and they count up like an odometer. A cycle in the grammar makes them endless.
  template <class AnySink>
  void replay_next(AnySink& sink) {
    std::size_t used = 0;
    std::uint32_t position = 0;
    const auto choose = [&](std::uint32_t index) {
      const Forest::Part& part = forest_.parts[index];
      if (part.first_other == nothing) return part.way;
      if (used == choices_.size()) {
        std::vector<Forest::Way>& ways = choices_.emplace_back();
        for (std::uint32_t i = part.first_other; i != nothing; i = forest_.other_ways[i].next) {
          ways.push_back(forest_.other_ways[i].way);
        }
        ways.push_back(part.way);
      }
      return choices_[used++].back();
    };
    forest_.replay(
        root_, choose,
        [&](std::uint32_t state) { sink.shift(reader_.tokens().at(position++), state); },
        [&](std::uint32_t rule, std::uint32_t state) { sink.reduce(rule, state); });
    sink.accept();
    while (!choices_.empty() && choices_.back().size() == 1) choices_.pop_back();
    if (choices_.empty()) {
      root_ = nothing;
    } else {
      choices_.back().pop_back();
    }
  }

private:
  TokenReader reader_;
  Forest forest_;
  Ending ending_{Outcome::too_many_readings, {}, {}, {}};
  std::uint32_t root_ = nothing;
  std::vector<std::vector<Forest::Way>> choices_;  // The ways left, with the current one last.
};

}  // namespace takin::runtime::detail
