// The parser of the fast path, as direct code or as tables. Both leave out implied rules by
// tables/collapse.h, and keep the plain plan's states on their stack, since the runtime reads that.
#include "backend/tree/fast_path.h"

#include <fmt/format.h>

#include <set>

#include "backend/code/c_text.h"
#include "backend/code/jumps.h"
#include "base/digraph.h"
#include "base/interner.h"
#include "runtime/fast_path.h"
#include "tables/acceptable.h"
#include "tables/collapse.h"
#include "tables/displacement.h"

namespace takin::backend {
namespace {

using runtime::detail::FastMove;
using runtime::detail::ShapeTables;
using tables::Action;
using tables::CollapsedPlan;
using tables::StateId;

// Whether a parser could reduce for ever, which only the runtime watches for. That takes a symbol
// that derives itself alone, or itself after symbols that derive nothing.
bool may_loop(const Grammar& grammar) {
  using Edges = std::vector<std::pair<SymbolId, SymbolId>>;
  Edges starts;
  Edges after_empty;
  Edges alone;
  const auto is_nullable = [&](SymbolId symbol) { return grammar.is_nullable(symbol); };
  for (const RuleId id : grammar.rules()) {
    const Rule& rule = grammar[id];
    for (auto symbol = rule.rhs.begin(); symbol != rule.rhs.end(); ++symbol) {
      starts.emplace_back(rule.lhs, *symbol);
      if (symbol != rule.rhs.begin()) after_empty.push_back(starts.back());
      if (std::all_of(symbol + 1, rule.rhs.end(), is_nullable)) alone.push_back(starts.back());
      if (!is_nullable(*symbol)) break;
    }
  }
  const auto has_cycle = [&](const Edges& graph, const Edges& through) {
    IdVector<SymbolId, SymbolId> components(grammar.symbols().size());
    for_each_component(Rows<SymbolId, SymbolId>::grouped(components.size(), graph),
                       [&](std::span<const SymbolId> members) {
                         for (const SymbolId member : members) components[member] = members[0];
                       });
    return std::ranges::any_of(through, [&](const auto& edge) {
      return components[edge.first] == components[edge.second];
    });
  };
  return has_cycle(starts, after_empty) || has_cycle(alone, alone);
}

bool can_have_fast_path(const Specification& specification, const tables::ParserPlan& plan,
                        const runtime::detail::Tables& tables) {
  const Grammar& grammar = specification.grammar;
  return !specification.semantics.lexicon.empty() && grammar.is_context_free() &&
         specification.semantics.settings.backend.value != Settings::Backend::plain &&
         plan.states.size() <= UINT16_MAX && !tables.prefers_first &&
         !grammar.is_written(end_token) && !may_loop(grammar);
}

// Those that change no record: implied rules, and that by which a name stays a name.
IdSet<RuleId> silent_rules(const Grammar& grammar, const ShapeTables& shapes) {
  IdSet<RuleId> silent(grammar.rules().size());
  for (const RuleId rule : grammar.rules()) {
    const ShapeTables::Rule& shape = shapes.rules[raw(rule)];
    if (shape.sort == ShapeTables::Rule::implied ||
        (shape.sort == ShapeTables::Rule::soft && raw(grammar[rule].rhs[0]) == shape.symbol)) {
      silent.insert(rule);
    }
  }
  return silent;
}

// As records have them.
std::vector<std::uint32_t> symbols_of_states(const Grammar& grammar,
                                             const tables::ParserPlan& plan) {
  std::vector<std::uint32_t> symbols;
  for (const tables::State& state : plan.states) {
    const SymbolId symbol = state.symbol == none<SymbolId> ? end_token : state.symbol;
    symbols.push_back(raw(grammar.stands_for_token(symbol) ? grammar.original(symbol) : symbol));
  }
  return symbols;
}

void fill_answers(const Grammar& grammar, const tables::ParserPlan& plan, Holes& holes) {
  using runtime::detail::Answer;
  Interner<tables::RowId, std::uint32_t> rows;
  std::vector<std::uint32_t> answers;
  std::vector<std::uint32_t> starts;
  for (const auto& [may_be_shifted, may_be_rejected] : acceptable_tokens(grammar, plan)) {
    std::vector<std::uint32_t> row;
    for (const SymbolId token : grammar.tokens()) {
      row.push_back(static_cast<std::uint32_t>(!may_be_shifted.contains(token)   ? Answer::no
                                               : may_be_rejected.contains(token) ? Answer::unknown
                                                                                 : Answer::yes));
    }
    const auto [id, is_new] = rows.intern(row);
    if (is_new) answers.insert(answers.end(), row.begin(), row.end());
    starts.push_back(raw(id) * static_cast<std::uint32_t>(row.size()));
  }
  fill_array(holes, "answers", answers);
  fill_array(holes, "answer_rows", starts);
}

// The function of FastParser that reduces by this rule.
std::string reduction_for(const ShapeTables& shapes, RuleId rule, std::uint32_t longest_unrolled) {
  static constexpr std::array sorts{"node", "implied", "hidden", "soft"};
  const ShapeTables::Rule& shape = shapes.rules[raw(rule)];
  if (shape.length > longest_unrolled) return "reduce";
  std::uint32_t lists = 0;
  for (std::uint32_t i = 0; i < shape.length; ++i) {
    if (shapes.parts_of(raw(rule))[i].is_list()) lists |= 1U << i;
  }
  return fmt::format("template reduce<Sort::{}, {}, {:#b}>", sorts[shape.sort], shape.length,
                     lists);
}

bool accepts(const tables::ParserPlan& plan, Action action) {
  return action.is(Action::Kind::shift) &&
         plan.states[action.target()].default_action.is(Action::Kind::accept);
}

class FastCodeWriter {
public:
  FastCodeWriter(const Grammar& grammar, const ShapeTables& shapes, const CollapsedPlan& collapsed)
      : grammar_(grammar),
        shapes_(shapes),
        collapsed_(collapsed),
        plan_(collapsed.plan),
        origins_(grammar.symbols().size()) {
    for (const StateId state : plan_.states.ids()) {
      for (const tables::Goto& go : plan_.states[state].gotos)
        origins_[go.nonterminal].push_back(state);
    }
  }

  // Returns the number of places that read a token.
  std::size_t fill(Holes& holes) && {
    for (const tables::Start& start : plan_.starts) act_in(start.state);
    blocks_.write_all([&](const std::string& label, Kind kind, std::uint32_t id) {
      text_ += label + ":\n";
      write(kind, id);
    });
    holes.set("resume", switch_on("parser.state()", resumptions_, commonest(resumptions_)))
        .set("parser_blocks", std::move(text_))
        .flag("accepts", accepts_)
        .flag("rejects", rejects_)
        .flag("moves", moves_);
    return readers_;
  }

private:
  enum class Kind : std::uint8_t { shift, push, act, decide, reduce, go };

  [[nodiscard]] int number(StateId state) const {
    return static_cast<int>(raw(collapsed_.members[state].front()));
  }

  std::string jump_to(Action action) {
    if (accepts(plan_, action)) return accepts_ = true, "accept";
    if (action.is(Action::Kind::shift)) return blocks_.label_of(Kind::shift, action.target());
    if (action.is(Action::Kind::reduce)) return blocks_.label_of(Kind::reduce, action.rule());
    if (action.is(Action::Kind::decide)) return blocks_.label_of(Kind::decide, action.decision());
    rejects_ = true;
    return "reject";
  }

  // States that act alike share the code of the first.
  std::string act_in(StateId state) {
    const tables::State& own = plan_.states[state];
    const StateId actor = actors_.try_emplace({own.row, own.default_action}, state).first->second;
    std::string target = blocks_.label_of(Kind::act, actor);
    if (resumable_.insert(state).second) resumptions_[target].push_back(number(state));
    return target;
  }

  void write(Kind kind, std::uint32_t id) {
    constexpr std::uint32_t longest_unrolled = 16;
    switch (kind) {
      case Kind::shift:
      case Kind::push:
        text_ += fmt::format(
            "  parser.{}({});\n  if (parser.needs_room()) goto full;\n  goto {};\n",
            kind == Kind::shift ? "shift" : "push", number(StateId{id}), act_in(StateId{id}));
        moves_ = true;
        if (kind == Kind::shift) ++readers_;
        break;
      case Kind::act: write_choice(StateId{id}); break;
      case Kind::decide: write_decision(tables::DecisionId{id}); break;
      case Kind::reduce:
        text_ += fmt::format("  parser.{}({});\n  goto {};\n",
                             reduction_for(shapes_, RuleId{id}, longest_unrolled), id,
                             blocks_.label_of(Kind::go, grammar_[RuleId{id}].lhs));
        break;
      case Kind::go: write_goto(SymbolId{id}); break;
    }
  }

  void write_choice(StateId state) {
    Arms arms;
    for (const tables::Entry& entry : plan_.row(state)) {
      if (entry.token != error_token)
        arms[jump_to(entry.action)].push_back(static_cast<int>(raw(entry.token)));
    }
    text_ += switch_on("parser.token()", arms, jump_to(plan_.states[state].default_action));
  }

  void write_decision(tables::DecisionId decision) {
    Arms arms;
    int index = 0;
    for (const Action option : plan_.deciders.decisions[decision].options)
      arms[jump_to(option)].push_back(index++);
    text_ +=
        switch_on(fmt::format("parser.decide({})", raw(decision)), arms, jump_to(Action::error()));
  }

  void write_goto(SymbolId nonterminal) {
    Arms arms;
    for (const StateId origin : origins_[nonterminal])
      arms[blocks_.label_of(Kind::push, plan_.go(origin, nonterminal))].push_back(number(origin));
    text_ += fmt::format("  {}\n{}", c_comment(grammar_[nonterminal].name),
                         switch_on("parser.state()", arms,
                                   arms.empty() ? jump_to(Action::error()) : commonest(arms)));
  }

  const Grammar& grammar_;
  const ShapeTables& shapes_;
  const CollapsedPlan& collapsed_;
  const tables::ParserPlan& plan_;
  IdVector<SymbolId, std::vector<StateId>> origins_;  // The states with a goto on each symbol.
  std::map<std::pair<tables::RowId, Action>, StateId> actors_;
  WantedBlocks<Kind> blocks_{{"shift", "push", "act", "decide", "reduce", "go"}};
  std::set<StateId> resumable_;
  Arms resumptions_;
  bool accepts_ = false;
  bool rejects_ = false;
  bool moves_ = false;
  std::size_t readers_ = 0;
  std::string text_;
};

class FastTableWriter {
public:
  FastTableWriter(const Grammar& grammar, const ShapeTables& shapes,
                  const tables::ParserPlan& whole, const CollapsedPlan& collapsed)
      : grammar_(grammar),
        shapes_(shapes),
        whole_(whole),
        collapsed_(collapsed),
        plan_(collapsed.plan) {}

  // Returns false if the tables are too large for their entries.
  bool fill(Holes& holes) && {
    constexpr std::size_t most_operands = 1U << (32 - FastMove::verb_bits);
    const auto columns = static_cast<std::uint32_t>(grammar_.tokens().size());
    tables::DisplacedTable table = displace(rows(), columns);
    if (std::max(table.slots.size(), grammar_.rules().size()) >= most_operands) return false;
    bases_ = std::move(table.bases);
    std::vector<std::uint32_t> moves;
    for (const tables::Slot& slot : table.slots) {
      const auto& [actor, action] = cells_[slot.value];
      moves.insert(moves.end(), {slot.column, raw(actor), encode(action)});
    }
    std::vector<std::uint32_t> options;
    for (const tables::Decision& decision : plan_.deciders.decisions) {
      for (const Action option : decision.options) options.push_back(encode(option));
    }
    std::vector<Holes> starts;
    for (const tables::Start& start : plan_.starts) {
      starts.push_back(Holes()
                           .number("state", raw(collapsed_.members[start.state].front()))
                           .number("row", row_of(start.state)));
    }
    std::vector<Holes> reductions;
    for (const auto& [function, verb] : verbs_)
      reductions.push_back(Holes().number("verb", verb).set("function", function));
    holes.set("moves", c_initializer(moves, 3))
        .set("options", c_initializer(options))
        .list("start_rows", std::move(starts))
        .list("reductions", std::move(reductions));
    fill_gotos(holes);
    return true;
  }

private:
  using Cell = std::pair<StateId, Action>;  // With the state that acts.

  [[nodiscard]] std::uint32_t row_of(StateId state) const {
    return bases_[tables::SparseRowId{raw(state)}];
  }

  // The values are indices in `cells_`.
  Rows<tables::SparseRowId, tables::Slot> rows() {
    Rows<tables::SparseRowId, tables::Slot> rows;
    std::vector<tables::Slot> row;
    const auto put = [&](std::uint32_t column, StateId actor, Action action) {
      row.push_back({column, static_cast<std::uint32_t>(cells_.size())});
      cells_.emplace_back(actor, action);
    };
    for (const StateId state : plan_.states.ids()) {
      const std::span<const StateId> members = collapsed_.members[state];
      row.clear();
      put(FastMove::default_column, members.back(), plan_.states[state].default_action);
      put(FastMove::entry_column, members.front(), Action::error());
      for (const tables::Entry& entry : plan_.row(state)) {
        const auto has_entry = [&](StateId member) {
          return std::ranges::binary_search(whole_.row(member), entry.token, {},
                                            &tables::Entry::token);
        };
        if (entry.token != error_token && entry.token != undefined_token)
          put(raw(entry.token), *std::ranges::find_if(members, has_entry), entry.action);
      }
      std::ranges::sort(row, {}, &tables::Slot::column);
      rows.add(row);
    }
    return rows;
  }

  std::uint32_t encode(Action action) {
    const auto with = [](std::uint32_t verb, std::uint32_t operand) {
      return operand << FastMove::verb_bits | verb;
    };
    if (accepts(plan_, action)) return FastMove::accept;
    if (action.is(Action::Kind::shift)) return with(FastMove::shift, row_of(action.target()));
    if (action.is(Action::Kind::decide)) return with(FastMove::decide, raw(action.decision()));
    if (!action.is(Action::Kind::reduce)) return FastMove::reject;
    // Rules of up to five symbols have fewer than 2^verb_bits shapes.
    const auto verb = static_cast<std::uint32_t>(FastMove::reduce + verbs_.size());
    return with(verbs_.try_emplace(reduction_for(shapes_, action.rule(), 5), verb).first->second,
                raw(action.rule()));
  }

  // By the plain state beneath. A goto that is looked up is always there, so none has a column.
  void fill_gotos(Holes& holes) const {
    Interner<tables::SparseRowId, tables::Slot> rows;
    IdVector<StateId, tables::SparseRowId> ids(whole_.states.size(), rows.intern({}).id);
    std::vector<tables::Slot> row;
    for (const StateId state : plan_.states.ids()) {
      for (const StateId member : collapsed_.members[state]) {
        row.clear();
        for (const tables::Goto& go : whole_.states[member].gotos)
          row.push_back({raw(go.nonterminal), row_of(plan_.go(state, go.nonterminal))});
        ids[member] = rows.intern(row).id;
      }
    }
    const tables::DisplacedTable table = displace(
        std::move(rows).take_rows(), static_cast<std::uint32_t>(grammar_.symbols().size()));
    std::vector<std::uint32_t> gotos;
    for (const tables::Slot& slot : table.slots) gotos.push_back(slot.value);
    std::vector<std::uint32_t> bases;
    for (const tables::SparseRowId id : ids) bases.push_back(table.bases[id]);
    fill_array(holes, "gotos", gotos);
    fill_array(holes, "goto_bases", bases);
  }

  const Grammar& grammar_;
  const ShapeTables& shapes_;
  const tables::ParserPlan& whole_;
  const CollapsedPlan& collapsed_;
  const tables::ParserPlan& plan_;
  std::vector<Cell> cells_{{tables::start_state, Action::error()}};  // The first is for gaps.
  IdVector<tables::SparseRowId, std::uint32_t> bases_;
  std::map<std::string, std::uint32_t> verbs_;
};

// The time to compile direct code grows faster than its size, and its lead over tables shrinks.
bool suits_direct_code(const Settings& settings, const tables::ParserPlan& plan) {
  constexpr std::size_t most_states = 120;
  constexpr std::size_t most_entries = 8000;
  if (settings.backend.value != Settings::Backend::automatic)
    return settings.backend.value == Settings::Backend::direct;
  return plan.states.size() <= most_states && plan.rows.value_count() <= most_entries;
}

}  // namespace

void fill_fast_path(const Specification& specification, const tables::ParserPlan& plan,
                    const runtime::detail::Tables& tables, Holes& holes) {
  const Grammar& grammar = specification.grammar;
  holes.flag("has_fast_path", false);
  if (!can_have_fast_path(specification, plan, tables)) return;
  const bool is_direct = suits_direct_code(specification.semantics.settings, plan);
  const CollapsedPlan collapsed = collapse_with_members(
      grammar, plan, silent_rules(grammar, tables.shapes),
      is_direct ? tables::Collapse::defaulted_states : tables::Collapse::all_chains);
  std::size_t readers = 1;
  if (is_direct) {
    readers = FastCodeWriter(grammar, tables.shapes, collapsed).fill(holes);
  } else if (!FastTableWriter(grammar, tables.shapes, plan, collapsed).fill(holes)) {
    return;
  }
  fill_array(holes, "symbols", symbols_of_states(grammar, plan));
  if (tables.lexer_asks_parser()) fill_answers(grammar, plan, holes);
  fill_scanner(tables, readers, holes);
  holes.flag("has_fast_path", true)
      .flag("is_direct", is_direct)
      .flag("has_modes", tables.lexer.starts.size > 1)
      .flag("has_layout", !tables.layout.roles.empty())
      .flag("asks_parser", tables.lexer_asks_parser())
      .flag("decides", !tables.decisions.empty());
}

}  // namespace takin::backend
