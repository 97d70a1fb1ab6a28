#include "tables/runtime_tables.h"

#include <map>

#include "base/bytes.h"
#include "base/diagnostic.h"
#include "base/interner.h"
#include "base/text.h"
#include "grammar/words.h"
#include "runtime/fields.h"
#include "tables/displacement.h"
#include "tables/kept_arrays.h"
#include "tables/layout_roles.h"
#include "tables/lexer_arrays.h"
#include "tables/mirror_scan.h"
#include "tables/shapes.h"

namespace takin::tables {
namespace {

namespace rt = runtime::detail;
using rt::narrow;
using rt::nothing;
using Numbers = std::vector<std::uint32_t>;

rt::Action encode(Action action) {
  switch (action.kind()) {
    case Action::Kind::accept: return rt::Action::of(rt::Action::accept, 0);
    case Action::Kind::shift: return rt::Action::of(rt::Action::shift, raw(action.target()));
    case Action::Kind::reduce: return rt::Action::of(rt::Action::reduce, raw(action.rule()));
    case Action::Kind::decide: return rt::Action::of(rt::Action::decide, raw(action.decision()));
    case Action::Kind::error: break;
  }
  return rt::Action::of(rt::Action::reject, 0);
}

struct SparseRows {
  void put(std::uint32_t column, std::uint32_t value) { row.push_back({column, value}); }
  void end_row() { row_of.push_back(rows.intern(std::exchange(row, {})).id); }

  std::vector<Slot> row;
  Interner<SparseRowId, Slot> rows;
  std::vector<SparseRowId> row_of;
};

// Brackets by their looks, which also pairs "${" with '}', and then those by the grammar's shape.
Numbers find_partners(const Grammar& grammar) {
  constexpr std::string_view opening = "([{";
  constexpr std::string_view closing = ")]}";
  Numbers partners(grammar.tokens().size(), 0);
  TokenSet paired = grammar.no_tokens();
  const auto pair = [&](SymbolId opener, SymbolId closer) {
    partners[raw(opener)] = raw(closer);
    paired.insert(opener);
    paired.insert(closer);
  };
  for (const SymbolId opener : grammar.terminals()) {
    const std::size_t shape = opening.find(unquoted_word(display_name(grammar, opener)).back());
    if (shape == std::string_view::npos || grammar.uses_of(opener).empty()) continue;
    const std::vector<SymbolId>& rhs = grammar[grammar.uses_of(opener).front()].rhs;
    const auto closer = std::find_if(std::ranges::find(rhs, opener), rhs.end(), [&](SymbolId one) {
      return grammar.is_token(one) &&
             unquoted_word(display_name(grammar, one))[0] == closing[shape];
    });
    if (closer != rhs.end() && *closer != opener) pair(opener, *closer);
  }
  for (const auto& [opener, closer] : lookahead::find_bracket_pairs(grammar)) {
    if (!paired.contains(opener) && !paired.contains(closer)) pair(opener, closer);
  }
  return partners;
}

class TableFiller {
public:
  TableFiller(const Grammar& grammar, rt::Tables& tables,
              std::vector<std::shared_ptr<const void>>& arrays)
      : grammar_(grammar), tables_(tables), arrays_(arrays) {}

  void add_symbols(const Lexicon* lexicon) {
    tables_.names = keep_strings(symbol_names(grammar_, lexicon));
    tables_.terminal_end = narrow(built_in_token_count + grammar_.terminals().size());
    tables_.token_count = narrow(grammar_.tokens().size());
    tables_.is_unrestricted = !grammar_.is_context_free();
    Numbers soft_as;
    for (const SymbolId token : grammar_.terminals()) {
      if (grammar_[token].soft_as == none<SymbolId>) continue;
      soft_as.resize(grammar_.tokens().size(), 0);
      soft_as[raw(token)] = raw(grammar_[token].soft_as);
    }
    tables_.soft_as = keep(std::move(soft_as));
  }

  void add_lexer(const Lexicon& lexicon) {
    tables_.lexer = lexer_arrays(lexicon, arrays_);
    tables_.is_contextual = lexicon.is_contextual;
    if (!lexicon.layout.empty()) add_layout(lexicon);
  }

  void add_trees(const Semantics& semantics) {
    Shapes shapes = find_shapes(grammar_, semantics);
    SparseRows chains;
    for (std::vector<Slot>& row : shapes.chains) {
      chains.row = std::move(row);
      chains.end_row();
    }
    tables_.shapes = {
        keep(std::move(shapes.rules)),  keep(std::move(shapes.parts)),
        keep(std::move(shapes.labels)), keep_sparse(std::move(chains), grammar_.symbols().size()),
        keep(std::move(shapes.kinds)),  raw(semantics.lexicon.layout.same_line)};
    tables_.labels = keep_strings(shapes.label_names);
    tables_.partners = keep(find_partners(grammar_));
  }

  void add_states(const ParserPlan& plan) {
    SparseRows actions;
    SparseRows gotos;
    std::vector<rt::Tables::State> states;
    // Only a parser of sentential forms has actions on nonterminals.
    const bool reads_nonterminals = std::ranges::any_of(plan.rows.ids(), [&](RowId row) {
      return !plan.rows[row].empty() && !grammar_.is_token(plan.rows[row].back().token);
    });
    for (const StateId id : plan.states.ids()) {
      for (const Entry& entry : plan.row(id))
        actions.put(raw(entry.token), encode(entry.action).bits);
      actions.end_row();
      for (const Goto& go : plan.states[id].gotos) gotos.put(raw(go.nonterminal), raw(go.target));
      gotos.end_row();
      states.push_back(
          {encode(plan.states[id].default_action).bits, plan.reads_token(id) ? 1U : 0U});
    }
    tables_.actions = keep_sparse(
        std::move(actions), (reads_nonterminals ? grammar_.symbols() : grammar_.tokens()).size());
    tables_.gotos = keep_sparse(std::move(gotos), grammar_.symbols().size());
    tables_.states = keep(std::move(states));
    std::vector<rt::Tables::Start> starts;
    for (const auto& [symbol, state] : plan.starts) starts.push_back({raw(symbol), raw(state)});
    tables_.starts = keep(std::move(starts));
    if (!plan.starts.empty()) tables_ = tables_.starting_from(0);
  }

  void add_rules(const Semantics* semantics) {
    const Expansion as_written;
    std::vector<rt::Tables::Rule> rules;
    Numbers numbers;
    for (const RuleId id : grammar_.rules()) {
      const Rule& rule = grammar_[id];
      const Expansion& expansion =
          semantics != nullptr ? semantics->rules[id].expansion : as_written;
      rules.push_back({raw(rule.lhs), narrow(rule.rhs.size()), narrow(numbers.size()), nothing});
      for (std::uint32_t i = 0; i < rule.rhs.size(); ++i) {
        numbers.push_back(expansion.is_ebnf ? expansion.places[i] : i);
      }
      if (rule.lhs_rest.empty()) continue;
      rules.back().pushes = narrow(numbers.size());
      for (std::size_t i = rule.lhs_rest.size(); i-- > 0;) numbers.push_back(raw(rule.lhs_rest[i]));
      numbers.push_back(nothing);
    }
    tables_.rules = keep(std::move(rules));
    tables_.numbers = keep(std::move(numbers));
  }

  void add_decisions(const ParserPlan& plan) {
    std::vector<rt::Tables::Decision> decisions;
    std::vector<rt::Action> options;
    for (const Decision& decision : plan.deciders.decisions) {
      decisions.push_back(
          {raw(decision.start), narrow(options.size()), narrow(decision.options.size())});
      std::ranges::transform(decision.options, std::back_inserter(options), encode);
    }
    tables_.decisions = keep(std::move(decisions));
    tables_.options = keep(std::move(options));
    if (plan.deciders.mirror) {
      add_mirror_scan(*plan.deciders.mirror);
    } else if (plan.deciders.prescan) {
      add_reverse_scan(*plan.deciders.prescan);
    } else if (!plan.deciders.machine.empty()) {
      add_forward_scan(plan);
    }
  }

  void add_forks(const Semantics* semantics, const ParserPlan& plan) {
    std::vector<rt::Tables::Preference> preferences;
    std::map<std::string, std::uint32_t> mergers{{"", 0}};
    std::map<std::pair<SymbolId, std::uint32_t>, std::uint32_t> alternatives;
    for (const RuleId id : grammar_.rules()) {
      const Rule& rule = grammar_[id];
      const Preference given =
          semantics != nullptr ? semantics->rules[id].preference : Preference();
      const bool is_hidden = grammar_[rule.lhs].is_hidden;
      const bool is_ebnf = semantics != nullptr && semantics->rules[id].expansion.is_ebnf;
      const SymbolId lhs = grammar_.original(rule.lhs);
      const std::pair written(lhs, is_hidden ? 0 : rule.span.begin);
      const bool is_one_of_several = is_ebnf || (!is_hidden && !grammar_[lhs].stem.empty());
      preferences.push_back(
          {given.level, mergers.emplace(given.merger, mergers.size()).first->second,
           is_one_of_several ? alternatives.emplace(written, raw(id)).first->second : raw(id),
           raw(lhs),
           is_hidden && !grammar_.is_token(lhs) && !rule.rhs.empty() &&
                   grammar_[rule.rhs[0]].is_hidden && grammar_.original(rule.rhs[0]) == lhs &&
                   !grammar_[lhs].is_inlined
               ? 1U
               : 0U});
    }
    Numbers symbols;
    for (const State& state : plan.states) {
      symbols.push_back(
          raw(state.symbol == none<SymbolId> ? state.symbol : grammar_.original(state.symbol)));
    }
    tables_.preferences = keep(std::move(preferences));
    tables_.state_symbols = keep(std::move(symbols));
    tables_.prefers_first =
        semantics != nullptr && semantics->settings.ambiguity.value == Settings::Ambiguity::first;
  }

private:
  void add_layout(const Lexicon& lexicon) {
    const Layout& layout = lexicon.layout;
    std::vector<std::uint8_t> joins_lines;
    for (const Pattern& one : lexicon.patterns) joins_lines.push_back(one.joins_lines ? 1 : 0);
    tables_.layout = {keep(layout_roles(grammar_, layout)),
                      keep(std::move(joins_lines)),
                      raw(layout.indent),
                      raw(layout.dedent),
                      raw(layout.newline),
                      raw(layout.inserted),
                      raw(layout.same_line),
                      layout.inserted_after.empty()};
  }

  static rt::DeciderTables::Bracket bracket_of(lookahead::Effect effect) {
    return {static_cast<std::uint32_t>(std::max(effect, 0)),
            static_cast<std::uint32_t>(std::max(-effect, 0))};
  }

  void add_mirror_scan(const MirrorScan& scan) {
    MirrorTable table = make_mirror_table(scan);
    std::vector<rt::Sparse::Slot> slots;
    for (const auto& [column, value] : table.moves.slots) slots.push_back({column, value});
    std::vector<std::uint8_t> is_scripted;
    for (const RuleId rule : grammar_.rules())
      is_scripted.push_back(scan.scripted.contains(rule) ? 1 : 0);
    const auto& bases = table.moves.bases;
    tables_.mirror = {{keep(std::move(slots)), keep(Numbers(bases.begin(), bases.end()))},
                      keep(std::move(table.defaults)),
                      keep(std::move(is_scripted))};
  }

  void add_forward_scan(const ParserPlan& plan) {
    using Traits = rt::DeciderTables::State;
    const Deciders& deciders = plan.deciders;
    const lookahead::Letters letters(grammar_);
    SparseRows edges;
    std::vector<Traits> states;
    for (const regular::StateId id : deciders.machine.ids()) {
      const regular::State& state = deciders.machine[id];
      for (const regular::Edge& edge : state.edges) edges.put(edge.letter, raw(edge.target));
      edges.end_row();
      std::uint32_t traits = 0;
      if (state.edges.empty()) traits |= Traits::is_final;
      if (letters.asks_context(state)) traits |= Traits::asks_context;
      if (deciders.memoised.contains(id)) traits |= Traits::is_memoised;
      states.push_back({state.output, traits});
    }
    std::vector<rt::DeciderTables::Context> contexts;
    std::uint32_t last_letter = 0;
    for (const State& state : plan.states) {
      last_letter = std::max(last_letter, letters.context(state.core));
      if (!deciders.asks_context) continue;
      const auto [opens, closes] = bracket_of(state.bracket);
      contexts.push_back({opens, closes, letters.context(state.core)});
    }
    const auto effects = as_brackets(grammar_, deciders.brackets).value().effects;
    std::vector<rt::DeciderTables::Bracket> brackets;
    for (const SymbolId token : grammar_.tokens()) brackets.push_back(bracket_of(effects[token]));
    Numbers counters(deciders.counters.empty() ? 0 : grammar_.tokens().size(), nothing);
    std::vector<std::uint8_t> roles;
    for (const lookahead::Counter& counter : deciders.counters) {
      for (const SymbolId opener : counter.tokens_that(lookahead::Counter::Role::opens)) {
        counters[raw(opener)] = narrow(roles.size());
      }
      for (const auto role : counter.roles) roles.push_back(static_cast<std::uint8_t>(role));
    }
    tables_.deciders = {keep_sparse(std::move(edges), last_letter + 1),
                        keep(std::move(states)),
                        keep(std::move(contexts)),
                        keep(std::move(brackets)),
                        keep(std::move(counters)),
                        keep(std::move(roles)),
                        {},
                        {}};
  }

  void add_reverse_scan(const regular::Labeller& labeller) {
    Numbers moves;
    Numbers answers;
    for (const regular::StateId state : labeller.dfa.ids()) {
      for (const SymbolId token : grammar_.tokens()) {
        moves.push_back(raw(labeller.dfa[state].after(raw(std::max(token, undefined_token)))));
      }
      std::ranges::copy(labeller.answers[state], std::back_inserter(answers));
    }
    tables_.deciders.reverse_moves = keep(std::move(moves));
    tables_.deciders.reverse_answers = keep(std::move(answers));
  }

  template <class T>
  rt::Array<T> keep(std::vector<T> items) {
    return keep_array(std::move(items), arrays_);
  }

  rt::Sparse keep_sparse(SparseRows sparse, std::size_t column_count) {
    const DisplacedTable table = displace(std::move(sparse.rows).take_rows(), narrow(column_count));
    std::vector<rt::Sparse::Slot> slots;
    slots.reserve(table.slots.size());
    for (const auto& [column, value] : table.slots) slots.push_back({column, value});
    Numbers bases;
    for (const SparseRowId row : sparse.row_of) bases.push_back(table.bases[row]);
    return {keep(std::move(slots)), keep(std::move(bases))};
  }

  rt::Strings keep_strings(std::span<const std::string> strings) {
    std::vector<std::uint8_t> bytes;
    Numbers starts{0};
    for (const std::string& text : strings) {
      bytes.insert(bytes.end(), text.begin(), text.end());
      bytes.push_back(0);
      starts.push_back(narrow(bytes.size()));
    }
    return {keep(std::move(bytes)), keep(std::move(starts))};
  }

  const Grammar& grammar_;
  rt::Tables& tables_;
  std::vector<std::shared_ptr<const void>>& arrays_;
};

}  // namespace

std::vector<std::string> symbol_names(const Grammar& grammar, const Lexicon* lexicon) {
  IdSet<SymbolId> literals(grammar.symbols().size());
  for (const Pattern& pattern :
       lexicon != nullptr ? std::span(lexicon->patterns) : std::span<const Pattern>()) {
    if (pattern.is_literal) literals.insert(pattern.token);
  }
  std::vector<std::string> names;
  for (const SymbolId symbol : grammar.symbols()) {
    const std::string& alias = grammar[symbol].alias;
    if (grammar.stands_for_token(symbol)) {
      names.push_back(names[raw(grammar.original(symbol))]);
    } else if (!grammar[symbol].stem.empty()) {
      names.push_back(grammar[symbol].stem);
    } else if (lexicon != nullptr && !alias.empty() && !literals.contains(symbol)) {
      names.push_back(alias.substr(1, alias.size() - 2));
    } else {
      names.push_back(symbol == end_token ? "end of input" : display_name(grammar, symbol));
    }
  }
  return names;
}

RuntimeTables::RuntimeTables(const Specification& specification, const ParserPlan& plan)
    : RuntimeTables(specification.grammar, &specification.semantics, plan,
                    specification.semantics.settings.max_steps.value) {}

RuntimeTables::RuntimeTables(const Grammar& grammar, const ParserPlan& plan,
                             std::uint64_t most_steps)
    : RuntimeTables(grammar, nullptr, plan, most_steps) {}

RuntimeTables::RuntimeTables(const Grammar& grammar, const Semantics* semantics,
                             const ParserPlan& plan, std::uint64_t most_steps) {
  const bool has_lexer = semantics != nullptr && !semantics->lexicon.empty();
  TableFiller filler(grammar, tables_, arrays_);
  filler.add_symbols(has_lexer ? &semantics->lexicon : nullptr);
  if (has_lexer) filler.add_lexer(semantics->lexicon);
  if (has_lexer || (semantics != nullptr && semantics->settings.tree.value))
    filler.add_trees(*semantics);
  filler.add_states(plan);
  filler.add_rules(semantics);
  filler.add_decisions(plan);
  if (plan.deciders.has_forks()) filler.add_forks(semantics, plan);
  if (tables_.is_unrestricted) tables_.most_steps = most_steps;
  tables_.character_width = character_width;
}

RuntimeTables RuntimeTables::starting_from(std::size_t index) const {
  RuntimeTables other = *this;
  other.tables_ = tables_.starting_from(index);
  return other;
}

std::string RuntimeTables::save() const {
  ByteWriter writer;
  for_each_field(tables_, [&]<class Field>(const char* /*name*/, const Field& field) {
    if constexpr (std::is_scalar_v<Field>) {
      writer.put(field);
    } else {
      writer.put_text(
          {reinterpret_cast<const char*>(field.items), field.size * sizeof(typename Field::Item)});
    }
  });
  return std::move(writer.bytes);
}

RuntimeTables RuntimeTables::restore(std::string_view saved) {
  RuntimeTables restored;
  ByteReader reader{saved};
  for_each_field(restored.tables_, [&]<class Field>(const char* /*name*/, Field& field) {
    if constexpr (std::is_scalar_v<Field>) {
      field = reader.take<Field>();
    } else {
      const std::string_view bytes = reader.take_text();
      std::vector<typename Field::Item> items(bytes.size() / sizeof(typename Field::Item));
      std::ranges::copy(bytes, reinterpret_cast<char*>(items.data()));
      field = keep_array(std::move(items), restored.arrays_);
    }
  });
  restored.tables_.character_width = character_width;
  return restored;
}

}  // namespace takin::tables
