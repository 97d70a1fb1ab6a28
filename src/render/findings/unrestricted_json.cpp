#include <nlohmann/json.hpp>

#include "grammar/words.h"
#include "render/findings/unrestricted.h"

namespace takin::render {

std::string findings_json(const CheckedUnrestricted& checked) {
  using Object = nlohmann::ordered_json;
  const Grammar& grammar = checked.grammar;
  const analysis::UnrestrictedFindings& findings = checked.findings;
  const unrestricted::Collection& collection = findings.bounds.collection;
  const unrestricted::ItemSets& sets = findings.bounds.upper;
  const auto words = [&](const auto& symbols) {
    Object list = Object::array();
    for (const SymbolId symbol : symbols) list.push_back(table_word(grammar, symbol));
    return list;
  };
  const auto answer = [](std::optional<bool> holds) { return holds ? Object(*holds) : Object(); };

  Object lookaheads = Object::array();
  std::size_t live_states = 1;  // The one after the end of input counts here, as it does for Bison.
  for (const lr::StateId state : collection.states()) {
    bool is_live = false;
    for (const ItemId item : collection.items(state)) {
      if (!sets.live.contains(collection.placed(state, item))) continue;
      is_live = true;
      if (grammar.after_dot(item) != none<SymbolId>) continue;
      lookaheads.push_back({{"state", raw(state)},
                            {"path", show_words(grammar, collection.path_to(state))},
                            {"rule", raw(grammar.rule_of(item))},
                            {"on", words(sets.first[collection.placed(state, item)])}});
    }
    live_states += is_live ? 1 : 0;
  }
  Object follow = Object::object();
  for (const auto& [left, tokens] : follow_sets(grammar, collection, sets)) {
    follow[show_words(grammar, left)] = words(tokens);
  }
  Object conflicts = Object::array();
  for (const auto& [cell, is_certain, witness] : findings.conflicts) {
    Object one{{"state", raw(cell.state)},
               {"token", grammar[cell.token].word},
               {"rules", cell.rules},
               {"outcome", witness ? "ambiguous" : "unknown"},
               {"certain", is_certain}};
    for (std::size_t i = 0; witness && i < witness->derivations.size(); ++i) {
      one["sentence"] = words(witness->sentence);
      for (const auto& [position, rule] : witness->derivations[i]) {
        one["parses"][i].push_back(raw(rule));
        one["derivations"][i].push_back({position, raw(rule)});
      }
    }
    conflicts.push_back(std::move(one));
  }
  const bool is_deterministic = findings.verdict == analysis::Verdict::deterministic;
  const lr::ConflictCounts left = lr::count_conflicts(findings.parser.open_conflicts);
  const Object whole{
      {"verdict", is_deterministic                                   ? "deterministic"
                  : findings.verdict == analysis::Verdict::ambiguous ? "ambiguous"
                                                                     : "unknown"},
      {"method", is_deterministic ? Object(findings.method) : Object()},
      {"rules", grammar.rules().size() - 1},
      {"lalr",
       {{"states", live_states},
        {"shift_reduce", findings.lalr_counts.shift_reduce},
        {"reduce_reduce", findings.lalr_counts.reduce_reduce}}},
      {"states", collection.states().size()},
      {"remaining", {{"shift_reduce", left.shift_reduce}, {"reduce_reduce", left.reduce_reduce}}},
      {"slr1", answer(findings.is_slr)},
      {"lalr1", answer(findings.is_lalr)},
      {"exact", findings.is_exact},
      {"live_items", sets.live.size()},
      {"follow", std::move(follow)},
      {"lookaheads", std::move(lookaheads)},
      {"conflicts", std::move(conflicts)},
      {"problems", Object::array()}};
  return whole.dump(-1, ' ', false, Object::error_handler_t::replace) + '\n';
}

}  // namespace takin::render
