#include "tools/fixes/trial.h"

#include <fmt/core.h>

#include "analysis/ambiguity/all_parses.h"
#include "analysis/ambiguity/phrases.h"
#include "base/hash.h"
#include "grammar/as_written.h"

namespace takin::fixes {
namespace {

Signature signature_of(const lr::Cell& cell) {
  return {cell.token, cell.shifts, cell.rules};
}

lr::Table build(const Grammar& grammar, lr::Construction construction) {
  return lr::resolve(grammar, lr::construct(grammar, construction));
}

// Where the colon or bar of the rule's alternative ended before the edits, and the name of its left
// side.
std::pair<std::uint32_t, std::string> alternative_key(const Specification& specification, RuleId id,
                                                      std::span<const Edit> edits) {
  const Grammar& grammar = specification.grammar;
  const Symbol& lhs = grammar[grammar.original(written_symbol(grammar, grammar[id].lhs))];
  const Origin origin = specification.semantics.rules[id].origin;
  if (origin.rule == none<syntax::NodeId>) return {Span::nowhere, lhs.name};
  return {offset_before(edits, specification.semantics.tree[origin.body].span().begin + 1),
          lhs.name};
}

bool makes_other_rules(const Fix& fix) {
  using enum Fix::Kind;
  return fix.kind == inline_operators || fix.kind == order_operators || fix.restricts();
}

}  // namespace

Baseline::Baseline(const Subject& of_subject)
    : subject(of_subject),
      grammar(subject.specification.grammar),
      construction(subject.findings.construction.value_or(lr::Construction::minimal_lr1)),
      table(build(grammar, construction)),
      lalr(build(grammar, lr::Construction::lalr)) {
  for (const analysis::ConflictFinding& conflict : subject.findings.conflicts) {
    if (conflict.outcome != analysis::Verdict::deterministic) continue;
    decided.insert(signature_of(conflict.cell));
  }
  for (const RuleId rule : grammar.rules()) {
    first_siblings.add(
        by_alternative.try_emplace(alternative_key(subject.specification, rule, {}), rule)
            .first->second);
  }
}

std::optional<Trial> Trial::of(const Baseline& old, const Fix& fix) try {
  const std::optional<std::string> text = apply_edits(old.subject.source.text(), fix.edits);
  if (!text || fix.edits.empty()) return std::nullopt;
  Source source(old.subject.source.name(), *text);
  Diagnostics diagnostics;
  auto read = front::read_grammar(source, old.subject.notation, old.subject.overrides, diagnostics);
  if (!read) return std::nullopt;
  const bool has_as_many =
      read->grammar.rules().size() + fix.removed_rules.size() == old.grammar.rules().size();
  if (!has_as_many && !makes_other_rules(fix)) return std::nullopt;
  const bool has_same_rules =
      !makes_other_rules(fix) ||
      (has_as_many && fix.kind == Fix::Kind::order_operators &&
       read->grammar.nonterminals().size() == old.grammar.nonterminals().size());
  return Trial(old, *read, fix, has_same_rules);
} catch (const LimitExceeded&) {
  return std::nullopt;
}

Trial::Trial(const Baseline& old, const Specification& edited, const Fix& fix, bool has_same_rules)
    : old_(&old),
      has_same_rules_(has_same_rules),
      grammar_(edited.grammar),
      table_(build(grammar_, fix.restricts() ? lr::Construction::lalr : old.construction)),
      old_symbols_(grammar_.symbols().size(), none<SymbolId>) {
  // Copies have their original's name, and come in the same order.
  std::multimap<std::string_view, SymbolId> by_name;
  for (const SymbolId symbol : grammar_.symbols()) by_name.emplace(grammar_[symbol].name, symbol);
  for (const SymbolId symbol : old.grammar.symbols()) {
    const auto [found, end] = by_name.equal_range(old.grammar[symbol].name);
    new_symbols_.add(found == end ? undefined_token : found->second);
    if (found == end) continue;
    old_symbols_[found->second] = symbol;
    by_name.erase(found);
  }
  for (const RuleId rule : has_same_rules ? old.grammar.rules() : grammar_.rules()) {
    if (!has_same_rules) {
      const auto found = old.by_alternative.find(alternative_key(edited, rule, fix.edits));
      old_rules_.add(found == old.by_alternative.end() ? accept_rule : found->second);
    } else if (std::ranges::count(fix.removed_rules, rule) == 0) {
      old_rules_.add(rule);
    }
  }
}

const lr::Table& Trial::lalr() {
  if (!lalr_) lalr_ = build(grammar_, lr::Construction::lalr);
  return *lalr_;
}

Signature Trial::comparable(lr::Cell old_cell) const {
  for (RuleId& rule : old_cell.rules) {
    if (!has_same_rules_) rule = old_->first_siblings[rule];
  }
  std::ranges::sort(old_cell.rules);
  return signature_of(old_cell);
}

bool Trial::ends(std::span<const lr::Cell> cells) const {
  std::set<Signature> left;
  for (const lr::Cell& cell : table_.conflicts) left.insert(comparable(in_old_terms(cell)));
  if (std::ranges::any_of(cells,
                          [&](const lr::Cell& cell) { return left.contains(comparable(cell)); })) {
    return false;
  }
  if (has_same_rules_) return table_.conflicts.size() < old_->table.conflicts.size();
  // Copies of a rule multiply its conflicts, so the number says nothing. And in an LALR(1) table,
  // one of those to end may lie within a larger one.
  for (const lr::Cell& cell : cells) {
    const auto [token, shifts, rules] = comparable(cell);
    for (const auto& [own_token, own_shifts, own_rules] : left) {
      if (own_token == token && (own_shifts || !shifts) &&
          std::ranges::includes(own_rules, rules)) {
        return false;
      }
    }
  }
  for (const lr::Table* table : {&old_->table, &old_->lalr}) {
    for (const lr::Cell& cell : table->conflicts) left.erase(comparable(cell));
  }
  return left.empty();
}

std::optional<bool> Trial::keeps_behaviour() {
  if (!has_same_rules_) return std::nullopt;
  // A parser that forks has had both readings.
  return !old_->subject.findings.parser.forks &&
         acts_alike(old_->table.automaton, table_.automaton) &&
         acts_alike(old_->lalr.automaton, lalr().automaton);
}

std::optional<Edit> Trial::expect_edit() {
  const ExpectedConflicts& expected = old_->subject.specification.semantics.expected;
  if (expected.reduce_reduce ||
      expected.shift_reduce != lr::count_conflicts(old_->lalr.conflicts).shift_reduce) {
    return std::nullopt;
  }
  const std::size_t count = lr::count_conflicts(lalr().conflicts).shift_reduce;
  if (expected.shift_reduce == count) return std::nullopt;
  return Edit{expected.span, fmt::format("%expect {}", count)};
}

std::vector<ambiguity::Steps> Trial::parses_of(const Sentence& sentence, std::size_t most) const {
  Sentence renumbered;
  for (const SymbolId token : sentence) renumbered.push_back(new_symbols_[token]);
  return ambiguity::all_parses(grammar_, table_.automaton, renumbered, most).parses;
}

std::optional<Sentence> Trial::find_lost_sentence(std::vector<Sentence> candidates) const {
  std::ranges::stable_sort(candidates, {}, &Sentence::size);
  for (const Sentence& sentence : candidates) {
    if (parses_of(sentence, 1).empty() &&
        !ambiguity::all_parses(old_->grammar, old_->table.automaton, sentence, 1).parses.empty()) {
      return sentence;
    }
  }
  return std::nullopt;
}

std::optional<Fix::Effect> Trial::effect_on(std::size_t conflict) const {
  constexpr std::size_t most_parses = 16;
  const ambiguity::Witness& witness = *old_->subject.findings.conflicts[conflict].attempts.witness;
  const std::vector<ambiguity::Steps> parses = parses_of(witness.sentence(), most_parses);
  if (parses.empty()) return Fix::Effect{conflict, std::nullopt};

  // The phrases of an inlined rule are gone, so only the rules that both grammars have count.
  const auto as_new = [&](RuleId rule) {
    return has_same_rules_ ? rule : old_->first_siblings[rule];
  };
  IdSet<RuleId> shared(old_->grammar.rules().size());
  for (const RuleId rule : old_rules_) shared.insert(rule);
  const auto outline = [&](const Grammar& grammar, const ambiguity::Steps& parse, auto old_rule) {
    ambiguity::Phrases phrases = phrases_of(grammar, parse);
    for (ambiguity::Phrase& phrase : phrases) phrase.rule = old_rule(phrase.rule);
    std::erase_if(phrases, [&](const ambiguity::Phrase& phrase) {
      return !has_same_rules_ && (phrase.rule == accept_rule || !shared.contains(phrase.rule));
    });
    return phrases;
  };
  std::vector<std::size_t> left;
  for (std::size_t side = 0; side < 2; ++side) {
    const ambiguity::Phrases before = outline(old_->grammar, witness.readings[side].parse, as_new);
    if (std::ranges::any_of(parses, [&](const ambiguity::Steps& parse) {
          return outline(grammar_, parse, [&](RuleId rule) { return old_rules_[rule]; }) == before;
        })) {
      left.push_back(side);
    }
  }
  if (left.size() != 1) return std::nullopt;
  return Fix::Effect{conflict, left.front()};
}

lr::Cell Trial::in_old_terms(lr::Cell cell) const {
  cell.token = old_symbols_[cell.token];
  for (RuleId& rule : cell.rules) rule = old_rules_[rule];
  return cell;
}

bool Trial::same_action(const lr::Automaton& old, lr::StateId old_state, const lr::Automaton& now,
                        lr::StateId state, SymbolId token) const {
  const lr::Cell before = lr::cell_at(old, old_state, token);
  const lr::Cell after = in_old_terms(lr::cell_at(now, state, new_symbols_[token]));
  if (std::ranges::binary_search(old[old_state].errors, token) !=
      std::ranges::binary_search(now[state].errors, new_symbols_[token])) {
    return false;
  }
  if (signature_of(before) == signature_of(after)) return true;
  if (before.action_count() == 0 || after.action_count() == 0) {
    // Where states merge differently, a reduction can come and go before a token that is an error
    // anyway.
    return !before.shifts && !after.shifts && before.rules.size() < 2 && old.size() != now.size();
  }
  return before.rule_at(0) == after.rule_at(0) && !old_->decided.contains(signature_of(before));
}

// Whether the states have just the same actions, which is quick to see.
bool Trial::is_unchanged(const lr::State& before, const lr::State& after) const {
  const auto same_reduction = [&](const lr::Reduction& one, const lr::Reduction& other) {
    return one.rule == old_rules_[other.rule] && one.lookahead.size() == other.lookahead.size() &&
           std::all_of(one.lookahead.begin(), one.lookahead.end(), [&](SymbolId token) {
             return other.lookahead.contains(new_symbols_[token]);
           });
  };
  return before.errors.empty() && after.errors.empty() &&
         before.shifts.size() == after.shifts.size() &&
         std::ranges::equal(before.reductions, after.reductions, same_reduction) &&
         std::ranges::all_of(before.shifts, [&](const lr::Transition& shift) {
           return after.transition(new_symbols_[shift.symbol]) != nullptr;
         });
}

// Walks both automata at once, along the moves that yacc's defaults take.
bool Trial::acts_alike(const lr::Automaton& old, const lr::Automaton& now) const {
  PairMap<bool> seen;
  for (std::vector pending{std::pair(lr::start_state, lr::start_state)}; !pending.empty();) {
    const auto pair = pending.back();
    pending.pop_back();
    const lr::State& before = old[pair.first];
    const lr::State& after = now[pair.second];
    // Most states only reduce, by one rule.
    const bool is_same = before.shifts.empty() && after.shifts.empty() && before.errors.empty() &&
                         after.errors.empty() && before.reductions.size() == 1 &&
                         after.reductions.size() == 1 &&
                         before.reductions[0].rule == old_rules_[after.reductions[0].rule];
    const auto agrees = [&](SymbolId token) {
      return same_action(old, pair.first, now, pair.second, token);
    };
    if (!is_same && !is_unchanged(before, after) &&
        !std::ranges::all_of(old_->grammar.tokens(), agrees))
      return false;
    before.for_each_transition([&](const lr::Transition& transition) {
      const std::pair next(transition.target, after.target(new_symbols_[transition.symbol]));
      if (next.second != none<lr::StateId> &&
          seen.try_emplace(pair_key(raw(next.first), raw(next.second))).second) {
        pending.push_back(next);
      }
    });
  }
  return true;
}

}  // namespace takin::fixes
