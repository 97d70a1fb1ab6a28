// What takin can prove of a grammar: its verdict, and the fate of each LALR(1) conflict.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/ambiguity/witness.h"
#include "analysis/lookahead/partition.h"
#include "analysis/settle.h"
#include "analysis/table_choice.h"

namespace takin::analysis {

enum class Verdict : std::uint8_t { deterministic, ambiguous, unknown };

// How one copy of a conflict's state decides it.
struct Resolution {
  lr::Cell cell;
  std::vector<SymbolId> stack;                        // A short one that reaches the copy.
  std::shared_ptr<const lookahead::Decider> decider;  // Null if the copy has one action left.
  // If its lookahead has no bound: for each action, the rest of a sentence in which that is right.
  // One is empty if none was found.
  std::vector<Sentence> continuations = {};
};

struct ConflictFinding {
  lr::Cell cell;                // Of the LALR(1) table.
  std::vector<SymbolId> stack;  // A short one that reaches it.
  Verdict outcome = Verdict::unknown;

  // If it is decided.
  lookahead::Reach reach = {};
  std::vector<Resolution> resolutions = {};

  // If it is not. Actions are indices into `attempts.cell`, a copy that may have fewer.
  Attempts attempts = {};
  std::vector<std::optional<ambiguity::Contexts::Example>> examples = {};  // If unknown.
};

struct Findings {
  std::size_t lalr_states = 0;
  lr::ConflictCounts lalr_counts = {};
  std::optional<lr::Construction> construction = {};  // As asked for; nothing for `auto`.

  Verdict verdict = Verdict::unknown;
  std::string method = {};  // The weakest that works, if the verdict is deterministic.
  std::optional<lr::Construction> weakest = {};  // That method, if LALR(1) has no conflict.
  lookahead::Reach reach = {};                   // Otherwise, the lookahead that it needs.
  std::vector<ConflictFinding> conflicts = {};
  std::optional<std::vector<lookahead::PartitionFault>> partition_faults =
      {};  // If it has a partition.

  std::vector<lookahead::BracketPair> brackets = {};  // Those that the resolutions skip.

  ParserTable parser;
  bool forks_are_expected = false;  // The parser forks, and %expect has the right counts.

  // Where a matching %expect has kept yacc's defaults, and with them lost sentences.
  struct ForgoneLookahead {
    Sentence lost;
    lr::ConflictCounts left;  // What lookahead would leave.
  };
  std::optional<ForgoneLookahead> forgone = {};
};

// Hears, now and then in a long analysis, the conflicts that are settled so far. The others are
// unknown, and there is no verdict yet. When it hears what does not depend on the clock or the
// threads.
using Listener = std::function<void(const Findings&)>;

// Explains every conflict of a context-free grammar.
[[nodiscard]] Findings analyse(const Specification& specification, const SearchOptions& options,
                               const Listener& listener = {});

// The same parser, without the explanations.
[[nodiscard]] ParserTable choose_table(const Specification& specification,
                                       const SearchOptions& options);

}  // namespace takin::analysis
