// Thompson's construction, then the subset construction, one state at a time.
//
// Lookahead makes the NFA an alternating automaton. Each thread carries a condition on the unread
// input: a formula whose variables say "the rest of a regex matches from this node". A thread that
// passes (?!ab) gets the condition "not ab", which an `a` turns into "not b", and a `b` then into
// "never". A match may leave a condition open, and the conditions form a DFA of their own.
//
// Laziness is lookahead too: x*?y is ((?!y)x)*y, where y is all the rest of the regex.
#pragma once

#include "base/hash.h"
#include "base/regular/dfa.h"
#include "base/regular/formulas.h"

namespace takin::regular {

// Once the budget is spent, the results mean nothing.
class Subsets {
public:
  struct Match {
    std::uint32_t regex;
    FormulaId condition;
  };

  explicit Subsets(Budget& budget) : budget_(budget), formulas_(budget) {}

  // Returns its number, from 0. The regex must outlive this. Where one that is `dominant` matches,
  // all that are not stop.
  std::uint32_t add(const Regex& regex, bool is_dominant = false);

  // States are numbered as they are first reached.
  StateId start(std::span<const std::uint32_t> regexes);
  StateId after(StateId state, Letter letter);
  // In the order of the regexes.
  [[nodiscard]] std::vector<Match> matches(StateId state) const;
  // The terms that can take the letter.
  std::vector<const Term*> readers(StateId state, Letter letter);

  // All states so far and all that they lead to, without outputs. Nothing if they are too many.
  std::optional<Dfa> explore(std::span<const Letter> alphabet, std::size_t most_states);
  // Those of all matches so far, after `never` and `always`.
  [[nodiscard]] std::vector<FormulaId> conditions() const;
  // The first states stand for the `conditions`, which must differ. The output is 1 if the
  // condition holds at the end of the input.
  std::optional<Dfa> explore_conditions(std::vector<FormulaId> conditions,
                                        std::span<const Letter> alphabet, std::size_t most_states);
  [[nodiscard]] bool holds_at_end(FormulaId condition) const {
    return formulas_.holds_if_all_are_false(condition);
  }

private:
  enum class NodeId : std::uint32_t {};
  enum class KernelId : std::uint32_t {};
  enum class Laziness : std::uint8_t { heeded, ignored };

  struct FreeMove {
    NodeId target;
    FormulaId guard = always;
    bool is_lazy = false;
  };
  struct Node {
    const Term* reads = nullptr;  // Then it is the entry of that term, and the next node the exit.
    std::vector<FreeMove> free_moves = {};
    std::uint32_t regex = 0;
    bool is_final = false;      // In the regex, or in a lookahead.
    FormulaId reached = never;  // Within one closure.
    FormulaId rest = none<FormulaId>;
  };
  struct Thread {
    NodeId node;
    FormulaId condition;
  };
  using Threads = std::vector<Thread>;

  void link(const Term& term, std::size_t first_node, TermId id);
  [[nodiscard]] bool reads(NodeId node, Letter letter) const;
  Threads move(StateId state, Letter letter);
  Threads close(Threads pending, Laziness laziness);
  StateId state_of(Threads kernel);
  FormulaId rest_from(NodeId node);
  FormulaId advance(FormulaId condition, Letter letter);

  Budget& budget_;
  Formulas formulas_;
  IdVector<NodeId, Node> nodes_;
  std::vector<NodeId> entries_;
  std::vector<bool> is_dominant_;
  Interner<StateId, Thread> states_;
  // Many moves lead to the same threads, whose closure is then known.
  Interner<KernelId, Thread> kernels_;
  IdVector<KernelId, StateId> closures_;
  PairMap<FormulaId> advanced_;
};

}  // namespace takin::regular
