#include "tables/text_tables.h"

#include <map>

#include "base/diagnostic.h"
#include "base/interner.h"
#include "grammar/lexer/tables.h"
#include "grammar/words.h"
#include "tables/displacement.h"

namespace takin::parsing {
namespace {

using runtime::detail::narrow;
using runtime::detail::nothing;

std::uint32_t encode(tables::Action action) {
  using Kind = tables::Action::Kind;
  using Encoded = runtime::detail::Action;
  const auto with = [](Encoded::Verb verb, std::uint32_t operand) {
    return operand << Encoded::verb_bits | verb;
  };
  switch (action.kind()) {
    case Kind::accept: return Encoded::accept;
    case Kind::shift: return with(Encoded::shift, raw(action.target()));
    case Kind::reduce: return with(Encoded::reduce, raw(action.rule()));
    case Kind::decide: return with(Encoded::decide, raw(action.decision()));
    case Kind::error: break;
  }
  return Encoded::reject;
}

class SparseBuilder {
public:
  void put(std::uint32_t column, std::uint32_t value) { row_.push_back({column, value}); }
  void end_row() { row_of_.push_back(rows_.intern(std::exchange(row_, {})).id); }

  TextTables::Sparse finish(std::size_t column_count) && {
    const tables::DisplacedTable table =
        displace(std::move(rows_).take_rows(), narrow(column_count));
    TextTables::Sparse sparse;
    for (const auto& [column, value] : table.slots) sparse.slots.push_back({column, value});
    for (const tables::SparseRowId row : row_of_) sparse.bases.push_back(table.bases[row]);
    return sparse;
  }

private:
  std::vector<tables::Slot> row_;
  Interner<tables::SparseRowId, tables::Slot> rows_;
  std::vector<tables::SparseRowId> row_of_;
};

// Brackets by their looks, which also pairs "${" with '}', and then those by the grammar's shape.
TextTables::Numbers find_partners(const Grammar& grammar) {
  constexpr std::string_view opening = "([{";
  constexpr std::string_view closing = ")]}";
  TextTables::Numbers partners(grammar.tokens().size(), 0);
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

}  // namespace

TextTables::TextTables(const Specification& specification)
    : grammar(specification.grammar),
      lexer(specification.semantics.lexicon.tables),
      nearest(lexer::nearest_matches(lexer)) {
  if (grammar.symbols().size() > UINT16_MAX) {
    throw LimitExceeded("a grammar for text has at most 65,535 symbols");
  }
  IdSet<SymbolId> literals(grammar.symbols().size());
  for (const Pattern& pattern : specification.semantics.lexicon.patterns) {
    patterns.push_back({raw(pattern.token), raw(pattern.pushes), pattern.pops ? 1U : 0U});
    if (pattern.is_literal) literals.insert(pattern.token);
  }
  for (const SymbolId symbol : grammar.symbols()) {
    const std::string& alias = grammar[symbol].alias;
    if (!alias.empty() && !literals.contains(symbol)) {
      names.push_back(alias.substr(1, alias.size() - 2));
    } else {
      names.push_back(symbol == end_token ? "end of input" : display_name(grammar, symbol));
    }
  }
  for (const std::string& name : names) name_pointers_.push_back(name.c_str());
}

TextTables::TextTables(const Specification& specification, const tables::ParserPlan& plan)
    : TextTables(specification) {
  add_moves(plan);
  add_rules(specification.semantics);
  add_deciders(plan.deciders);
  partners = find_partners(grammar);
}

void TextTables::add_moves(const tables::ParserPlan& plan) {
  SparseBuilder table;
  for (const tables::StateId id : plan.states.ids()) {
    const tables::State& state = plan.states[id];
    for (const tables::Entry& entry : plan.row(id))
      table.put(raw(entry.token), encode(entry.action));
    for (const tables::Goto& go : state.gotos) table.put(raw(go.nonterminal), raw(go.target));
    table.end_row();
    states.push_back({encode(state.default_action),
                      static_cast<std::uint32_t>(std::max(state.bracket, 0)),
                      static_cast<std::uint32_t>(std::max(-state.bracket, 0)),
                      lookahead::Letters(grammar).context(state.core)});
  }
  moves = std::move(table).finish(grammar.symbols().size());
}

void TextTables::add_rules(const Semantics& semantics) {
  std::map<std::string, std::uint32_t> label_numbers{{"", 0}};
  for (const RuleId id : grammar.rules()) {
    const Rule& rule = grammar[id];
    const Expansion& expansion = semantics.rules[id].expansion;
    rules.push_back({raw(rule.lhs), narrow(rule.rhs.size()),
                     grammar[rule.lhs].is_repetition ? 1U : 0U, narrow(numbers.size()), nothing});
    for (std::uint32_t i = 0; i < rule.rhs.size(); ++i) {
      numbers.push_back(expansion.is_ebnf ? expansion.places[i] : i);
    }
    if (!expansion.labels.empty()) rules.back().labels = narrow(numbers.size());
    for (const std::string& label : expansion.labels) {
      const auto [known, is_new] = label_numbers.emplace(label, labels.size());
      if (is_new) labels.push_back(label);
      numbers.push_back(known->second);
    }
  }
  if (labels.size() > UINT16_MAX) throw LimitExceeded("a grammar has at most 65,535 [names]");
}

void TextTables::add_deciders(const tables::Deciders& deciders) {
  const lookahead::Letters letters(grammar);
  SparseBuilder table;
  for (const regular::StateId id : deciders.machine.ids()) {
    const regular::State& state = deciders.machine[id];
    for (const regular::Edge& edge : state.edges) table.put(edge.letter, raw(edge.target));
    table.end_row();
    std::uint32_t traits = 0;
    if (state.edges.empty()) traits |= Deciders::State::is_final;
    if (letters.asks_context(state)) traits |= Deciders::State::asks_context;
    if (deciders.memoised.contains(id)) traits |= Deciders::State::is_memoised;
    decider_states.push_back({state.output, traits});
  }
  const auto last = std::ranges::max_element(states, {}, &Tables::State::context);
  decider_edges = std::move(table).finish(deciders.machine.empty() ? 0 : last->context + 1);
  for (const tables::Decision& decision : deciders.decisions) {
    decisions.push_back(
        {raw(decision.start), narrow(options.size()), narrow(decision.options.size())});
    std::ranges::transform(decision.options, std::back_inserter(options), encode);
  }
  openers.resize(grammar.tokens().size());
  for (const auto& [opener, closer] : deciders.brackets) {
    openers[raw(opener)] = openers[raw(closer)] = raw(opener);
  }
}

TextTables::Tables TextTables::view() const {
  bool matches_nul = false;
  for (std::size_t state = 0; state < lexer.matches.size(); ++state) {
    matches_nul = matches_nul || lexer.after(state, 0) != 0;
  }
  return {{lexer.classes.data(), narrow(lexer.class_count), lexer.moves.data(),
           lexer.matches.data(), nearest.data(), lexer.starts.data(), patterns.data(), matches_nul},
          {{decider_edges.slots.data(), decider_edges.bases.data()},
           decider_states.data(),
           decisions.data(),
           options.data(),
           openers.data()},
          {moves.slots.data(), moves.bases.data()},
          states.data(),
          rules.data(),
          numbers.data(),
          partners.data(),
          name_pointers_.data(),
          narrow(grammar.tokens().size()),
          narrow(states.size()),
          raw(grammar.start())};
}

}  // namespace takin::parsing
