#include "tools/covers/context_rules.h"

#include <fmt/core.h>

#include <set>

#include "analysis/classes/membership.h"
#include "analysis/unrestricted/tables.h"
#include "grammar/words.h"
#include "tools/covers/lr_cover.h"

namespace takin::covers {
namespace {

using classes::Class;

bool has_lalr_conflicts(const classes::Membership& membership) {
  return !lr::resolve(membership.grammar(), membership.lr0()).conflicts.empty();
}

// For each rule, the least number of tokens that settles its reductions, or 1.
IdVector<RuleId, std::size_t> tokens_needed(const Grammar& grammar, classes::Membership& membership,
                                            std::size_t most_k) {
  IdVector<RuleId, std::size_t> needed(grammar.rules().size(), 1);
  if (!has_lalr_conflicts(membership)) return needed;
  if (auto refutation = membership.refute(Class::lalr, most_k)) {
    throw Conflicting(outside_class(membership, Class::lalr, most_k, *refutation),
                      refutation->rules, "if it is LR(k), `--to lalr -k K` makes it LALR(k) first");
  }
  for (std::size_t k = 1; k < most_k; ++k) {
    for (const classes::ItemConflict& conflict : membership.conflicts(Class::lalr, k, SIZE_MAX)) {
      for (const std::vector<ItemId>& side : conflict.sides) {
        if (grammar.after_dot(side[0]) == none<SymbolId>) needed[grammar.rule_of(side[0])] = k + 1;
      }
    }
  }
  return needed;
}

// FOLLOW of the rule's left side, each string cut after its first end of input.
std::set<Sentence> followers_of(const Grammar& grammar, classes::Membership& membership,
                                RuleId rule, std::size_t length, Meter& meter) {
  if (length == 0) return {Sentence()};
  classes::Narrower narrower(grammar, membership.lr0(), classes::Context::anywhere,
                             membership.matcher(), membership.strings(), meter);
  // An item competes with itself on all its lookaheads.
  const std::vector side{grammar.last_item(rule)};
  std::vector<classes::ItemConflict> all;
  narrower.narrow({none<lr::StateId>, empty_string, {side, side}}, length, SIZE_MAX, all);
  std::set<Sentence> followers;
  for (const classes::ItemConflict& one : all) {
    Sentence tokens = membership.strings()[one.lookahead];
    while (std::ranges::count(tokens, end_token) > 1) tokens.pop_back();
    std::ranges::replace(tokens, end_token, none<SymbolId>);
    followers.insert(std::move(tokens));
  }
  return followers;
}

std::string unused_name(const Grammar& grammar, std::string name) {
  while (std::ranges::any_of(grammar.symbols(),
                             [&](SymbolId id) { return grammar[id].word == name; })) {
    name += '_';
  }
  return name;
}

[[noreturn]] void refuse_precedence(const Grammar& grammar, SymbolId token, RuleId rule) {
  throw Impossible(fmt::format("the precedence of {} would not act alike on the longer rules",
                               display_name(grammar, token)),
                   {rule}, "write the rules so that they need no precedence there");
}

// A longer rule shifts its lookahead, so precedence no longer sees it compete with that token.
void require_no_precedence_on_longer_rules(const Grammar& grammar, const lr::Automaton& lalr,
                                           const IdVector<RuleId, std::size_t>& needed) {
  for (const lr::Cell& cell : lr::find_conflicts(lalr)) {
    lr::Cell left = cell;
    apply_precedence(grammar, left);
    for (const RuleId rule : cell.rules) {
      if (left != cell && needed[rule] > 1) refuse_precedence(grammar, cell.token, rule);
    }
  }
}

// Precedence may settle only the conflicts that the original has too. If it settled one that the
// conversion makes, the parser would lose sentences, and nothing would say so.
class PrecedenceCheck {
public:
  PrecedenceCheck(const Grammar& original, const lr::Automaton& lalr,
                  const IdVector<SymbolId, SymbolId>& moved, const Cover& cover,
                  const Effort& effort)
      : original_(original),
        lalr_(lalr),
        cover_(cover),
        grammar_(cover.grammar),
        bounds_(find_bounds(grammar_, unrestricted::DeadEnds::keep, effort)),
        origins_(grammar_.symbols().size(), none<SymbolId>) {
    for (const SymbolId symbol : moved.ids()) origins_[moved[symbol]] = symbol;
  }

  void run() const {
    const lr::Table table = make_table(without_precedence(), bounds_.collection, bounds_.upper,
                                       unrestricted::Method::lalr);
    for (const lr::Cell& cell : table.conflicts) {
      if (!cell.shifts || grammar_[cell.token].precedence.level == 0) continue;
      for (const RuleId rule : cell.rules) {
        if (!has_precedence(rule)) continue;
        const RuleId origin = cover_.markers[rule].front().rule;
        const lr::StateId state = original_state(cell.state);
        if (!grammar_[rule].lhs_rest.empty() || shifts_context(cell) ||
            state == none<lr::StateId> || !lalr_[state].reduces(origin, cell.token)) {
          refuse_precedence(original_, cell.token, origin);
        }
      }
    }
  }

private:
  [[nodiscard]] Grammar without_precedence() const {
    IdVector<SymbolId, Symbol> symbols;
    for (const SymbolId id : grammar_.symbols()) symbols[symbols.add(grammar_[id])].precedence = {};
    IdVector<RuleId, Rule> rules;
    for (const RuleId id : grammar_.rules()) rules.add(grammar_[id]);
    return {std::move(symbols), grammar_.tokens().size(), std::move(rules)};
  }

  // Written out, a longer rule takes the precedence of its context.
  [[nodiscard]] bool has_precedence(RuleId rule) const {
    return grammar_.precedence_of(rule).level != 0 ||
           std::ranges::any_of(grammar_[rule].lhs_rest, [&](SymbolId token) {
             return grammar_[token].precedence.level != 0;
           });
  }

  [[nodiscard]] bool shifts_context(const lr::Cell& cell) const {
    return std::ranges::any_of(bounds_.collection.items(cell.state), [&](ItemId item) {
      return grammar_.after_dot(item) == cell.token &&
             grammar_.rest_of(item).size() <= grammar_[grammar_.rule_of(item)].lhs_rest.size() &&
             bounds_.upper.live.contains(bounds_.collection.placed(cell.state, item));
    });
  }

  // None if only context leads there.
  [[nodiscard]] lr::StateId original_state(lr::StateId converted) const {
    lr::StateId state = lr::start_state;
    for (const SymbolId symbol : bounds_.collection.path_to(converted)) {
      if (origins_[symbol] == none<SymbolId>) return none<lr::StateId>;
      state = lalr_[state].target(origins_[symbol]);
      if (state == none<lr::StateId>) break;
    }
    return state;
  }

  const Grammar& original_;
  const lr::Automaton& lalr_;
  const Cover& cover_;
  const Grammar& grammar_;
  unrestricted::Bounds bounds_;
  IdVector<SymbolId, SymbolId> origins_;
};

Cover lengthen_rules(classes::Membership& membership, std::optional<std::size_t> k,
                     const Effort& effort, Meter& meter) {
  constexpr std::size_t default_most_k = 8;
  constexpr std::size_t most_rules = 200'000;
  const Grammar& grammar = membership.grammar();
  const IdVector<RuleId, std::size_t> needed =
      tokens_needed(grammar, membership, k.value_or(default_most_k));
  const bool converts = std::ranges::max(needed) > 1;
  require_no_precedence_on_longer_rules(grammar, membership.lr0(), needed);
  if (converts && (grammar.is_written(error_token) || grammar.is_written(end_token))) {
    throw Impossible(
        "its rules name `error` or the end of input, on which longer rules would act otherwise");
  }

  // The end marker is pushed back, so it goes after the terminals.
  IdVector<SymbolId, Symbol> symbols;
  IdVector<SymbolId, SymbolId> moved;
  for (const SymbolId token : grammar.tokens()) moved.add(symbols.add(grammar[token]));
  const SymbolId end =
      converts ? symbols.add({.name = unused_name(grammar, "Z"), .is_pushed_nonterminal = true})
               : none<SymbolId>;
  const std::size_t token_count = symbols.size();
  for (const SymbolId symbol : grammar.nonterminals()) moved.add(symbols.add(grammar[symbol]));

  IdVector<RuleId, Rule> rules;
  IdVector<RuleId, std::vector<Marker>> markers(converts ? 3 : 1);
  rules.add({moved[grammar[accept_rule].lhs], {moved[grammar.start()], end_token}});
  if (converts) {
    const SymbolId start = symbols.add({unused_name(grammar, grammar[grammar.start()].name + "0")});
    rules.add({start, {std::exchange(rules[accept_rule].rhs[0], start), end}});
    rules.add({end, {}});
  }
  for (const RuleId id : IdRange<RuleId>(1, grammar.rules().size())) {
    for (Sentence context : followers_of(grammar, membership, id, needed[id] - 1, meter)) {
      std::ranges::replace(context, none<SymbolId>, end);
      Rule rule = grammar[id];
      rule.lhs = moved[rule.lhs];
      for (SymbolId& symbol : rule.rhs) symbol = moved[symbol];
      rule.rhs.insert(rule.rhs.end(), context.begin(), context.end());
      rule.lhs_rest = std::move(context);
      markers.add({{rule.rhs.size(), id}});
      if (raw(rules.add(std::move(rule))) > most_rules) {
        throw LimitExceeded(fmt::format("the result would have more than {} rules", most_rules));
      }
    }
  }
  Cover cover{Grammar(std::move(symbols), token_count, std::move(rules)), std::move(markers)};
  const auto has_level = [&](SymbolId token) { return grammar[token].precedence.level != 0; };
  if (converts && std::ranges::any_of(grammar.tokens(), has_level)) {
    PrecedenceCheck(grammar, membership.lr0(), moved, cover, effort).run();
  }
  return cover;
}

}  // namespace

Cover to_unrestricted(const Grammar& grammar, std::optional<std::size_t> k, const Effort& effort) {
  Meter meter(effort.budget(300'000'000), "the conversion");
  classes::Membership membership(grammar, meter);
  if (!has_lalr_conflicts(membership) || membership.suspects().empty())
    return lengthen_rules(membership, k, effort, meter);
  // The parser of a grammar with conflicts splits the states that precedence would mislead.
  // Harris's cannot, so copies of nonterminals do that for it.
  const Cover split = to_lr_cover(grammar, Class::lalr, 1, effort, Conflicts::keep);
  const auto restore = [&](RuleId& rule) {
    if (rule != accept_rule) rule = split.markers[rule].front().rule;
  };
  try {
    classes::Membership of_split(split.grammar, meter);
    Cover cover = lengthen_rules(of_split, k, effort, meter);
    for (std::vector<Marker>& markers : cover.markers) {
      for (Marker& marker : markers) restore(marker.rule);
    }
    return cover;
  } catch (Impossible& reason) {
    std::ranges::for_each(reason.rules, restore);
    throw;
  }
}

}  // namespace takin::covers
