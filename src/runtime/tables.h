// A grammar's lexer and parser, as arrays. The runtime knows a grammar by these alone.
#pragma once

#include "runtime/hints.h"
#include "runtime/text.h"

namespace takin::runtime::detail {

inline constexpr std::uint32_t end_of_input = 0;
inline constexpr std::uint32_t error_terminal = 1;
inline constexpr std::uint32_t first_terminal = 3;

// An item is a number, or a struct of 32-bit numbers.
template <class T>
struct Array {
  using Item = T;

  const T* items = nullptr;
  std::uint32_t size = 0;

  TAKIN_INLINE const T& operator[](std::size_t index) const { return items[index]; }
  [[nodiscard]] const T* begin() const { return items; }
  [[nodiscard]] const T* end() const { return items + size; }
  [[nodiscard]] bool empty() const { return size == 0; }
};

struct Strings {
  Array<std::uint8_t> bytes;    // Each string ends in a NUL.
  Array<std::uint32_t> starts;  // And one more, after the last.

  std::string_view operator[](std::size_t index) const {
    return {reinterpret_cast<const char*>(&bytes[starts[index]]),
            starts[index + 1] - starts[index] - 1};
  }
  [[nodiscard]] std::uint32_t size() const { return starts.size - 1; }
};

// Sparse rows, laid over one another in one array.
struct Sparse {
  struct Slot {
    std::uint32_t column;
    std::uint32_t value;
  };

  Array<Slot> slots;
  Array<std::uint32_t> bases;

  [[nodiscard]] std::uint32_t find(std::uint32_t row, std::uint32_t column,
                                   std::uint32_t otherwise) const {
    const Slot& slot = slots[bases[row] + column];
    return slot.column == column ? slot.value : otherwise;
  }
};

struct Action {
  enum Verb : std::uint8_t { reject, accept, shift, reduce, decide };
  static constexpr int verb_bits = 3;

  constexpr Action(std::uint32_t encoded = reject) : bits(encoded) {}

  static constexpr Action of(Verb verb, std::uint32_t operand) {
    return operand << verb_bits | verb;
  }

  std::uint32_t bits;

  [[nodiscard]] Verb verb() const { return static_cast<Verb>(bits % (1U << verb_bits)); }
  // The state, the rule or the decision.
  [[nodiscard]] std::uint32_t operand() const { return bits >> verb_bits; }
};

// Patterns go by their numbers here: one more than the index, so that 0 is none.
struct LexerTables {
  static constexpr std::uint16_t group_base = 256;

  struct Pattern {
    std::uint32_t token;   // Nothing for %skip.
    std::uint32_t pushes;  // A mode, or nothing.
    std::uint32_t pops;
    std::uint32_t rank;          // Among matches of one length, the lowest is the best.
    std::uint32_t has_keywords;  // It matches the text of one of `keywords`.
    std::uint32_t is_contested;  // In a contextual lexer, some text that it wins has a rival.
    std::uint32_t closing;       // With %until, its place in `closings`. Otherwise nothing.
    std::uint32_t opening;       // With %until, its start state in `groups`.
  };
  // A pattern that matches in a state, if the text that follows meets the condition.
  struct Ending {
    static constexpr std::uint32_t always = 1;

    std::uint32_t pattern;
    std::uint32_t condition;  // A state of `conditions`.
    std::uint32_t word;       // For a keyword, its word pattern or 0. Otherwise nothing.
  };
  // One that is not in the DFA.
  struct Keyword {
    std::uint32_t spelling;  // Its place in `spellings`.
    std::uint32_t length;
    std::uint32_t start;  // Of its mode.
    std::uint32_t pattern;
    std::uint32_t word;
  };
  struct Machine {
    Array<std::uint16_t> moves;
    Array<std::uint16_t> outputs;
  };

  // One DFA for all modes. State 0 is dead.
  Array<std::uint8_t> classes;
  std::uint32_t class_count = 0;
  Array<std::uint16_t> moves;
  Array<std::uint16_t> matches;  // By state: the best pattern that needs no condition.
  Array<std::uint16_t>
      nearest;  // By state: the best pattern of the nearest state that has endings.
  Array<std::uint16_t> starts;
  Array<std::uint32_t> first_endings;  // By state. 0 if it has none.
  Array<Ending> endings;               // Lists that have the best first, and end in pattern 0.
  Array<Pattern> patterns;
  bool matches_nul = false;

  Machine conditions;  // Fails in state 0 and holds in 1. The output says if it holds at the end.
  Machine groups;      // The output has a bit for each group that took the last byte.
  Array<std::uint16_t> closings;  // Lists that end in 0, of bytes, and of group_base plus a group.

  Array<Keyword> keywords;
  Array<std::uint32_t> keyword_slots;    // A hash table: 0, or one more than a keyword's index.
  Array<std::uint32_t> keyword_lengths;  // By first byte, a bit for each length.
  Array<std::uint8_t> spellings;
  std::uint32_t longest_keyword = 0;
  bool folds_case = false;  // Then the spellings are in lower case.

  [[nodiscard]] std::uint32_t after(std::uint32_t state, char byte) const {
    return moves[state * class_count + classes[static_cast<unsigned char>(byte)]];
  }
  [[nodiscard]] std::uint32_t after(const Machine& machine, std::uint32_t state, char byte) const {
    return machine.moves[state * class_count + classes[static_cast<unsigned char>(byte)]];
  }
};

// The tokens that stand for how a text is laid out in lines. Each is nothing unless it is declared.
struct LayoutTables {
  struct Role {
    enum Trait : std::uint8_t {
      opens = 1,
      closes = 2,
      inserts_after = 4,
      inserts_before = 8,
      ignores_line_end = 16,  // Neither NEWLINE nor an inserted token can come after it.
    };
    std::uint32_t traits;
    // %same-line can stand between two tokens only if these two sets of bits meet.
    std::uint32_t same_line_after;
    std::uint32_t same_line_before;
  };

  Array<Role> roles;                // By token. Empty if the grammar has no layout.
  Array<std::uint8_t> joins_lines;  // By pattern.
  std::uint32_t indent = nothing;
  std::uint32_t dedent = nothing;
  std::uint32_t newline = nothing;
  std::uint32_t inserted = nothing;
  std::uint32_t same_line = nothing;
  bool inserts_at_any_line_end = false;  // Otherwise, only after some tokens.
};

// One DFA over the unread input for all decisions. Its letters are the tokens, then the groups that
// each token opens, then the contexts in which an opener was shifted.
struct DeciderTables {
  struct State {
    enum Trait : std::uint8_t { is_final = 1, asks_context = 2, is_memoised = 4 };
    std::uint32_t option;
    std::uint32_t traits;
  };
  // What a symbol leaves unmatched: a number for each kind of bracket, or 0.
  struct Bracket {
    std::uint32_t opens;
    std::uint32_t closes;
  };
  // What a state on the parser's stack tells a decider that asks for a context.
  struct Context {
    std::uint32_t opens;  // These two are the Bracket of the symbol that leads here.
    std::uint32_t closes;
    std::uint32_t letter;
  };
  // What a token does to the count of tokens that are brackets in some readings only.
  enum Role : std::uint8_t { stops, passes, skips, opens, closes };

  Sparse edges;
  Array<State> states;
  Array<Context> contexts;
  Array<Bracket> brackets;  // By token.
  // By token, the start in `roles` of the counter that it opens, or nothing. Empty if none does.
  Array<std::uint32_t> counters;
  Array<std::uint8_t> roles;  // By counter, then by token.

  // If there is a reverse scan, it answers in that DFA's place. It starts at the end, in state 0.
  Array<std::uint32_t> reverse_moves;    // By state, then by token.
  Array<std::uint32_t> reverse_answers;  // By state, then by decision.
};

// The parser of the mirror image, if it makes the decisions. Its first rows are its states.
struct MirrorTables {
  // A move is an operand times `verb_count`, plus one of these. To `peek` is to look up the token
  // before this one, in the operand's row. A goto is a shift, and reducing by rule 0 accepts.
  enum Verb : std::uint8_t { reject, shift, reduce, peek, verb_count };

  Sparse moves;
  Array<std::uint32_t> defaults;
  Array<std::uint8_t> is_scripted;  // By rule: whether each reduction by it is a decision.
};

// What each rule makes in a tree. Empty unless the parser builds trees.
struct ShapeTables {
  struct Rule {
    // An implied rule makes a node but no record: it is part of a chain.
    // A soft one reads a token as a name, and gives the token's leaf that symbol.
    // A joint one is unrestricted. The last of `rules` are none: there is one for each token, to
    // make the node that it has when such a rule has pushed it back.
    enum Sort : std::uint8_t { node, implied, hidden, soft, joint, pushed };
    std::uint32_t sort;
    std::uint32_t symbol;
    std::uint32_t length;
    std::uint32_t first_part;
  };
  // A symbol of a right side.
  struct Part {
    std::uint32_t symbol;  // Nothing if it stands for a list of nodes, which may be empty.
    // In a hidden rule, its place. Otherwise, a list has its index in `labels`, or nothing.
    std::uint32_t label;

    [[nodiscard]] bool is_list() const { return symbol == nothing; }
  };

  Array<Rule> rules;
  Array<Part> parts;
  Array<std::uint32_t> labels;
  Sparse chains;  // By the symbols at the top and the bottom of a chain, its first rule.
  Array<std::uint32_t> kinds;  // By symbol, for copies and instances. Empty if there are none.
  std::uint32_t leafless_token = nothing;

  [[nodiscard]] std::uint32_t kind_of(std::uint32_t symbol) const {
    return kinds.empty() ? symbol : kinds[symbol];
  }
  [[nodiscard]] bool has_leaf(std::uint32_t token) const {
    return token != end_of_input && token != leafless_token;
  }
  [[nodiscard]] TAKIN_INLINE const Part* parts_of(std::uint32_t rule) const {
    return parts.items + rules[rule].first_part;
  }
  [[nodiscard]] std::uint32_t rule_for_pushed(std::uint32_t token) const {
    return rules.size - 1 - token;
  }
  [[nodiscard]] const Part& only_part(std::uint32_t rule) const { return *parts_of(rule); }
  [[nodiscard]] const std::uint32_t* labels_from(std::uint32_t index) const {
    return index == nothing ? nullptr : labels.begin() + index;
  }
};

struct Tables {
  struct State {
    std::uint32_t default_action;
    std::uint32_t reads_token;  // Otherwise it takes the default, and leaves the lexer alone.
  };
  struct Rule {
    std::uint32_t lhs;
    std::uint32_t length;
    // The rest are in `numbers`.
    std::uint32_t places;  // For each symbol, its place in the rule as written.
    // What an unrestricted rule pushes back, from the right, and then nothing. Or nothing at once.
    std::uint32_t pushes;
  };
  struct Start {
    std::uint32_t symbol;
    std::uint32_t state;
  };
  // A cell with several actions.
  struct Decision {
    std::uint32_t start;  // Of its decider, or nothing for a fork.
    std::uint32_t first_option;
    std::uint32_t option_count;
  };

  // How a rule fares against another parse of the same stretch.
  struct Preference {
    std::uint32_t level;        // Of %dprec, or 0.
    std::uint32_t merger;       // A number for the function of %merge, or 0.
    std::uint32_t alternative;  // The same for all rules that one alternative with EBNF stands for.
    std::uint32_t nonterminal;  // The same for all copies of one.
    std::uint32_t continues_list;  // It adds a round to a repetition.
  };

  LexerTables lexer;
  LayoutTables layout;
  DeciderTables deciders;
  MirrorTables mirror;
  ShapeTables shapes;
  Sparse actions;  // By state and token.
  Sparse gotos;    // By state and left side.
  Array<State> states;
  Array<Start> starts;
  Array<Rule> rules;
  Array<Decision> decisions;
  Array<Action> options;
  Array<std::uint32_t> numbers;
  Array<std::uint32_t> partners;  // By token, for messages: an opener's closer, or 0.
  // By token: what a soft keyword may also be, or else 0. Empty if there are no such keywords.
  Array<std::uint32_t> soft_as;
  // These two are empty unless the parser forks.
  Array<Preference> preferences;
  Array<std::uint32_t> state_symbols;  // As Preference::nonterminal has them.
  Strings names;                       // By symbol. Those of literals are in quotes.
  Strings labels;
  std::uint32_t terminal_end = 0;
  std::uint32_t token_count = 0;  // With the nonterminals that unrestricted rules push back.
  // Of the one of `starts` that is in use.
  std::uint32_t start_symbol = 0;
  std::uint32_t start_state = 0;
  bool is_contextual = false;
  bool prefers_first = false;
  bool is_unrestricted = false;
  std::uint64_t most_steps = INT64_MAX;  // Reductions between two tokens.

  CharacterWidth character_width = nullptr;

  [[nodiscard]] constexpr Tables starting_from(std::size_t index) const {
    Tables other = *this;
    other.start_symbol = starts.items[index].symbol;
    other.start_state = starts.items[index].state;
    return other;
  }

  [[nodiscard]] Action action(std::uint32_t state, std::uint32_t token) const {
    return {actions.find(state, token, states[state].default_action)};
  }
  [[nodiscard]] std::uint32_t go(std::uint32_t state, std::uint32_t lhs) const {
    return gotos.find(state, lhs, 0);
  }
  template <class Visit>
  void for_each_pushed(const Rule& rule, Visit visit) const {
    if (rule.pushes == nothing) return;
    for (std::uint32_t i = rule.pushes; numbers[i] != nothing; ++i) visit(numbers[i]);
  }
  [[nodiscard]] bool is_literal(std::uint32_t token) const {
    return names[token][0] == '\'' || names[token][0] == '"';
  }
  // Whether a text's tokens can depend on what the parser makes of those before them.
  [[nodiscard]] bool lexer_asks_parser() const {
    return is_contextual || layout.inserted != nothing || layout.same_line != nothing;
  }
  [[nodiscard]] bool has_mirror() const { return !mirror.defaults.empty(); }
  [[nodiscard]] bool is_fork(std::uint32_t decision) const {
    return decisions[decision].start == nothing;
  }
  [[nodiscard]] Array<Action> options_of(std::uint32_t decision) const {
    return {&options[decisions[decision].first_option], decisions[decision].option_count};
  }

  // The tokens of the input for which `fits` holds, in the order that messages give them. A soft
  // keyword is left out where any name will do.
  template <class Fits>
  [[nodiscard]] std::vector<std::uint32_t> terminals_where(Fits fits) const {
    std::vector<std::uint32_t> tokens;
    for (std::uint32_t token = first_terminal; token < terminal_end; ++token) {
      const bool is_soft = !soft_as.empty() && soft_as[token] != 0;
      if (fits(token) && !(is_soft && fits(soft_as[token]))) tokens.push_back(token);
    }
    if (fits(end_of_input)) tokens.push_back(end_of_input);
    return tokens;
  }
};

}  // namespace takin::runtime::detail
