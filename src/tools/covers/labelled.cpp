#include "tools/covers/labelled.h"

#include <fmt/core.h>

#include <set>

#include "analysis/lr/lr0.h"
#include "base/interner.h"
#include "base/text.h"
#include "front/syntax/literals.h"
#include "tools/covers/labelled_machine.h"

namespace takin::covers {
namespace {

// A partition of the labels. A block goes by its first label.
class LabelBlocks {
public:
  explicit LabelBlocks(std::size_t label_count) : firsts_(label_count, LabelMachine::of_end) {}

  [[nodiscard]] Label operator[](Label label) const { return firsts_[label]; }

  // Parts the labels that differ in `key`. Returns whether any did.
  template <class Key>
  bool split(Key key) {
    const auto agrees = [&](Label label) { return key(label) == key(firsts_[label]); };
    if (std::ranges::all_of(firsts_.ids(), agrees)) return false;
    std::map<std::pair<Label, decltype(key(Label()))>, Label> blocks;
    IdVector<Label, Label> firsts;
    for (const Label label : firsts_.ids()) {
      firsts.add(blocks.try_emplace({firsts_[label], key(label)}, label).first->second);
    }
    firsts_ = std::move(firsts);
    return true;
  }
  bool refine(const LabelBlocks& other) {
    return split([&](Label label) { return other[label]; });
  }
  // The same where only `relevant` labels have to be parted.
  template <class Key>
  bool split_among(const LabelSet& relevant, Key key) {
    if (relevant.empty()) return false;
    const Label first = *relevant.begin();
    return split([&](Label label) { return key(relevant.contains(label) ? label : first); });
  }

private:
  IdVector<Label, Label> firsts_;
};

// The grammar with a nonterminal for each class of gotos that precedence treats alike.
struct PrecedenceContexts {
  PrecedenceContexts(const Grammar& grammar, const Walks& walks, const LabelMachine& machine,
                     Meter& meter) {
    for (const Walks::Goto& go : walks.gotos) of_goto.add(go.symbol);
    for (std::size_t count = 0, old_count = SIZE_MAX; count != old_count;) {
      old_count = std::exchange(count, refine(grammar, walks, machine));
      meter.spend(walks.steps.value_count() + walks.walks.size());
    }
    for (const SymbolId token : grammar.tokens()) originals.add(token);
    for (const GotoId id : walks.gotos.ids()) {
      if (raw(of_goto[id]) < originals.size()) continue;
      originals.add(walks.gotos[id].symbol);
      for (const WalkId walk : walks.gotos[id].walks) {
        const auto [origin, end] = walks.walks[walk];
        GuardedRule rule{of_goto[id], {}, origin, machine.after[walks.gotos[id].symbol]};
        for (const Walks::Step& step : walks.steps[walk]) rule.rhs.push_back(symbol_of(step));
        if (const auto lost = machine.overruled.find({end, origin});
            lost != machine.overruled.end()) {
          rule.ends.subtract(lost->second);
        }
        rules.push_back(std::move(rule));
      }
    }
  }

  [[nodiscard]] SymbolId symbol_of(const Walks::Step& step) const {
    return step.go == none<GotoId> ? step.symbol : of_goto[step.go];
  }

  IdVector<GotoId, SymbolId> of_goto;
  IdVector<SymbolId, SymbolId> originals;  // The tokens are their own.
  std::vector<GuardedRule> rules;

private:
  // Parts the gotos whose rules differ, and returns the number of classes.
  std::size_t refine(const Grammar& grammar, const Walks& walks, const LabelMachine& machine) {
    Interner<SymbolId, std::uint32_t> classes;
    IdVector<GotoId, SymbolId> finer;
    for (const GotoId id : walks.gotos.ids()) {
      std::vector key{raw(of_goto[id])};
      for (const WalkId walk : walks.gotos[id].walks) {
        const auto [rule, end] = walks.walks[walk];
        key.push_back(raw(rule));
        for (const Walks::Step& step : walks.steps[walk]) key.push_back(raw(symbol_of(step)));
        if (const auto lost = machine.overruled.find({end, rule});
            lost != machine.overruled.end()) {
          for (const Label label : lost->second) key.push_back(raw(label));
        }
        key.push_back(UINT32_MAX);
      }
      finer.add(id_at<SymbolId>(grammar.tokens().size() + raw(classes.intern(key).id)));
    }
    of_goto = std::move(finer);
    return classes.size();
  }
};

// Which labels each symbol's copies must tell apart, so that every state of the result holds only
// the items of one action.
class NeededLabels {
public:
  NeededLabels(const Grammar& grammar, const lr::Automaton& automaton, const Walks& walks,
               const LabelMachine& machine, const PrecedenceContexts& contexts,
               const Crossings& crossings, Meter& meter)
      : begin(machine.dfa.size()),
        ends(contexts.originals.size(), begin),
        starts(ends),
        walks_(walks),
        machine_(machine),
        contexts_(contexts),
        crossings_(crossings),
        meter_(meter),
        begins_empty_(ends.size()),
        can_be_empty_(ends.size()) {
    find_empty_phrases();
    const auto action_in = [&](lr::StateId state) {
      return [&actions = machine.actions[state]](Label label) { return actions[label]; };
    };
    begin.split(action_in(lr::start_state));
    std::set<std::pair<SymbolId, lr::StateId>> entries;
    for (const WalkId walk : walks.walks.ids()) {
      for (const Walks::Step& step : walks.steps[walk]) {
        entries.emplace(contexts.symbol_of(step), automaton[step.from].target(step.symbol));
      }
    }
    entries.emplace(contexts.of_goto[Walks::root],
                    automaton[lr::start_state].target(grammar.start()));
    for (const auto& [symbol, state] : entries)
      ends[symbol].split_among(after(symbol), action_in(state));
    const IdVector<GotoId, LabelSet> wrong = find_wrong_ends();
    for (const GotoId id : walks.gotos.ids()) {
      const SymbolId symbol = contexts.of_goto[id];
      ends[symbol].split_among(after(symbol),
                               [&](Label label) { return wrong[id].contains(label); });
      if (begins_empty_.contains(symbol)) starts[symbol].split(action_in(walks.gotos[id].from));
    }
    while (pass_on()) meter.spend(contexts.rules.size() * machine.dfa.size());
    begin.refine(starts[contexts.of_goto[Walks::root]]);
  }

  LabelBlocks begin;                       // Of the marker.
  IdVector<SymbolId, LabelBlocks> ends;    // Of the label after a symbol.
  IdVector<SymbolId, LabelBlocks> starts;  // Of the label before it.

private:
  [[nodiscard]] const LabelSet& after(SymbolId symbol) const {
    return machine_.after[contexts_.originals[symbol]];
  }

  void find_empty_phrases() {
    const auto can_be_empty = [&](SymbolId symbol) { return can_be_empty_.contains(symbol); };
    for (bool grew = true; std::exchange(grew, false);) {
      for (const GuardedRule& rule : contexts_.rules) {
        if (std::ranges::all_of(rule.rhs, can_be_empty) && can_be_empty_.insert(rule.lhs))
          grew = true;
        const bool begins_empty = rule.rhs.empty() || begins_empty_.contains(rule.rhs.front());
        if (begins_empty && begins_empty_.insert(rule.lhs)) grew = true;
      }
    }
  }

  [[nodiscard]] LabelSet labels_against(lr::StateId state, RuleId action) const {
    LabelSet labels(machine_.dfa.size());
    for (const Label label : machine_.dfa.ids()) {
      if (machine_.actions[state][label] != action) labels.insert(label);
    }
    return labels;
  }

  // For each goto, the labels after which some phrase needs a move that its state does not make.
  // They follow the nonterminal only elsewhere, and their copies must not be expected here.
  [[nodiscard]] IdVector<GotoId, LabelSet> find_wrong_ends() const {
    const LabelSet no_labels(machine_.dfa.size());
    IdVector<GotoId, LabelSet> wrong(walks_.gotos.size(), no_labels);
    std::set pending(walks_.gotos.ids().begin(), walks_.gotos.ids().end());
    while (!pending.empty()) {
      const GotoId id = pending.extract(std::prev(pending.end())).value();
      bool grew = false;
      for (const WalkId walk : walks_.gotos[id].walks) {
        LabelSet labels = no_labels;
        for (const Walks::Step& step : walks_.steps[walk]) {
          meter_.spend(machine_.dfa.size() / 2);
          if (step.go == none<GotoId>)
            labels.insert(labels_against(step.from, LabelMachine::shift));
          labels = crossings_.after(contexts_.symbol_of(step), labels);
          if (step.go != none<GotoId>) labels.insert(wrong[step.go]);
        }
        const auto [rule, end] = walks_.walks[walk];
        labels.insert(labels_against(end, rule));
        if (const auto lost = machine_.overruled.find({end, rule});
            lost != machine_.overruled.end()) {
          labels.subtract(lost->second);
        }
        if (wrong[id].insert(labels)) grew = true;
      }
      if (grew) pending.insert(walks_.gotos[id].users.begin(), walks_.gotos[id].users.end());
    }
    return wrong;
  }

  // A rule's last symbol must tell which copy to reduce to, and whatever stands before a symbol,
  // which copy to expect. Returns whether that has split any block.
  bool pass_on() {
    bool has_split = false;
    const auto note = [&](bool one_has) { has_split = has_split || one_has; };
    for (const GuardedRule& rule : contexts_.rules) {
      if (can_be_empty_.contains(rule.lhs)) note(starts[rule.lhs].refine(ends[rule.lhs]));
      if (rule.rhs.empty()) continue;
      note(ends[rule.rhs.back()].split_among(rule.ends,
                                             [&](Label label) { return ends[rule.lhs][label]; }));
      note(starts[rule.lhs].refine(starts[rule.rhs.front()]));
      for (std::size_t i = 1; i < rule.rhs.size(); ++i) {
        note(ends[rule.rhs[i - 1]].refine(starts[rule.rhs[i]]));
      }
    }
    return has_split;
  }

  const Walks& walks_;
  const LabelMachine& machine_;
  const PrecedenceContexts& contexts_;
  const Crossings& crossings_;
  Meter& meter_;
  IdSet<SymbolId> begins_empty_;
  IdSet<SymbolId> can_be_empty_;
};

class Labelling {
public:
  Labelling(const Grammar& grammar, const lr::Automaton& automaton, const tables::ParserPlan& plan,
            Meter& meter)
      : grammar_(grammar),
        meter_(meter),
        walks_(grammar, automaton, meter),
        machine_(find_label_machine(grammar, automaton, plan, walks_, meter)),
        contexts_(grammar, walks_, machine_, meter),
        crossings_(machine_.dfa, contexts_.originals.size(), contexts_.rules, true, meter),
        needed_(grammar, automaton, walks_, machine_, contexts_, crossings_, meter),
        no_labels_(machine_.dfa.size()) {}

  LabelledGrammar run() && {
    const SymbolId start = contexts_.of_goto[Walks::root];
    LabelSet end = no_labels_;
    end.insert(LabelMachine::of_end);
    wholes_ = crossings_.before(start, end);
    if (wholes_.empty()) throw Impossible("precedence and `error` leave it no sentence");
    for (const auto& [block, labels] : by_block(wholes_, needed_.begin)) {
      add_rule(root,
               {{marker, block, block},
                {start, needed_.starts[start][block], needed_.ends[start][LabelMachine::of_end]}},
               none<RuleId>);
    }
    IdVector<SymbolId, std::vector<const GuardedRule*>> rules_of(contexts_.originals.size());
    for (const GuardedRule& rule : contexts_.rules) rules_of[rule.lhs].push_back(&rule);
    for (std::size_t i = 0; i < order_.size(); ++i) {
      const Copy goal = order_[i];
      if (is_token(goal)) continue;
      for (const GuardedRule* rule : rules_of[goal.symbol]) add_copies(goal, *rule);
    }
    return assemble();
  }

private:
  // A symbol of the contexts, with the blocks of the labels before and after it.
  struct Copy {
    SymbolId symbol;
    Label start;
    Label end;
    auto operator<=>(const Copy&) const = default;
  };
  struct CopiedRule {
    Copy lhs;
    std::vector<Copy> rhs;
    RuleId origin;
  };
  static constexpr SymbolId marker = none<SymbolId>;
  static constexpr Copy root{previous(marker), none<Label>, none<Label>};

  [[nodiscard]] bool is_token(const Copy& copy) const {
    return copy.symbol == marker || grammar_.is_token(copy.symbol);
  }

  [[nodiscard]] std::map<Label, LabelSet> by_block(const LabelSet& labels,
                                                   const LabelBlocks& blocks) const {
    std::map<Label, LabelSet> parts;
    for (const Label label : labels)
      parts.try_emplace(blocks[label], no_labels_).first->second.insert(label);
    return parts;
  }

  void add_rule(const Copy& lhs, std::vector<Copy> rhs, RuleId origin) {
    constexpr std::size_t most_rules = 200'000;
    for (const Copy& copy : rhs) {
      if (numbers_.emplace(copy, none<SymbolId>).second) order_.push_back(copy);
    }
    rules_.push_back({lhs, std::move(rhs), origin});
    if (rules_.size() > most_rules) {
      throw LimitExceeded(
          fmt::format("the LR(0) grammar would have more than {} rules", most_rules));
    }
  }

  // Labels the right side from its end, in every way that arrives at the goal's first label.
  void add_copies(const Copy& goal, const GuardedRule& rule) {
    // For each number of symbols, the labels after them from which that can be done.
    std::vector<LabelSet> hopeful{no_labels_};
    for (const Label label : machine_.dfa.ids()) {
      if (needed_.starts[goal.symbol][label] == goal.start) hopeful[0].insert(label);
    }
    for (const SymbolId symbol : rule.rhs)
      hopeful.push_back(crossings_.after(symbol, hopeful.back()));
    meter_.spend(hopeful.size() * machine_.dfa.size());

    std::vector<std::pair<std::vector<Copy>, LabelSet>> tails;
    tails.emplace_back(std::vector<Copy>(), by_block(rule.ends, needed_.ends[goal.symbol])
                                                .try_emplace(goal.end, no_labels_)
                                                .first->second);
    while (!tails.empty()) {
      auto [tail, labels] = std::move(tails.back());
      tails.pop_back();
      const std::size_t left = rule.rhs.size() - tail.size();
      labels.intersect(hopeful[left]);
      if (labels.empty()) continue;
      if (left == 0) {
        add_rule(goal, std::move(tail), rule.origin);
        continue;
      }
      const SymbolId symbol = rule.rhs[left - 1];
      for (const auto& [end, after] : by_block(labels, needed_.ends[symbol])) {
        for (auto& [start, before] :
             by_block(crossings_.before(symbol, after), needed_.starts[symbol])) {
          tails.emplace_back(tail, std::move(before));
          tails.back().first.insert(tails.back().first.begin(), {symbol, start, end});
        }
      }
    }
  }

  [[nodiscard]] SymbolId original(const Copy& copy) const {
    return copy.symbol == marker ? marker : contexts_.originals[copy.symbol];
  }

  // A symbol that has one copy keeps its name. A token's copies have their first labels, and a
  // nonterminal's are counted.
  std::string name_of(const Copy& copy, std::size_t number) {
    std::string name = copy.symbol == marker ? "begin" : grammar_[original(copy)].word;
    if (!is_token(copy)) {
      std::ranges::replace_if(
          name, [](char c) { return is_ascii(c) && !is_word_character(c); }, '_');
      if (!is_c_identifier(name) && is_ascii(name.front())) name.insert(0, "_");
    }
    if (copy_counts_[original(copy)] > 1) name += fmt::format("_{}", number);
    while (!names_.insert(name).second) name += '_';
    return !is_token(copy) || is_c_identifier(name) ? name : front::quote_literal(name, '"');
  }

  [[nodiscard]] std::vector<Label> labels_of(const Copy& token) const {
    const bool is_marker = token.symbol == marker;
    const LabelSet labels = by_block(is_marker ? wholes_ : machine_.after[token.symbol],
                                     is_marker ? needed_.begin : needed_.ends[token.symbol])
                                .at(token.end);
    return {labels.begin(), labels.end()};
  }

  LabelledGrammar assemble() {
    for (const Copy& copy : order_) ++copy_counts_[original(copy)];
    IdVector<SymbolId, Symbol> symbols = built_in_tokens();
    IdVector<SymbolId, LabelledGrammar::Token> tokens(symbols.size());
    for (auto& [copy, number] : numbers_) {
      if (!is_token(copy)) continue;
      std::vector<Label> labels = labels_of(copy);
      number = symbols.add({name_of(copy, raw(labels.front()))});
      tokens.add({copy.symbol, std::move(labels)});
    }
    IdVector<RuleId, Rule> rules;
    const SymbolId accept = symbols.add({"$accept"});
    std::string input = "input";
    while (!names_.insert(input).second) input += '_';
    numbers_[root] = symbols.add({input});
    rules.add({accept, {numbers_[root], end_token}});
    std::map<SymbolId, std::size_t> named;
    for (const Copy& copy : order_) {
      if (!is_token(copy)) numbers_[copy] = symbols.add({name_of(copy, ++named[original(copy)])});
    }
    IdVector<RuleId, std::vector<Marker>> markers(1);
    for (const CopiedRule& copied : rules_) {
      Rule& rule = rules[rules.add({numbers_[copied.lhs], {}})];
      for (const Copy& copy : copied.rhs) rule.rhs.push_back(numbers_[copy]);
      markers.add(copied.origin == none<RuleId>
                      ? std::vector<Marker>()
                      : std::vector<Marker>{{copied.rhs.size(), copied.origin}});
    }
    Grammar labelled(std::move(symbols), tokens.size(), std::move(rules));
    return {{std::move(labelled), std::move(markers)}, machine_.dfa, std::move(tokens)};
  }

  const Grammar& grammar_;
  Meter& meter_;
  Walks walks_;
  LabelMachine machine_;
  PrecedenceContexts contexts_;
  Crossings crossings_;
  NeededLabels needed_;
  LabelSet no_labels_;
  LabelSet wholes_;  // The labels of sentences.

  std::map<Copy, SymbolId> numbers_;
  std::vector<Copy> order_;
  std::vector<CopiedRule> rules_;
  std::map<SymbolId, std::size_t> copy_counts_;
  std::set<std::string> names_{"error"};
};

}  // namespace

LabelledGrammar to_labelled_lr0(const Grammar& grammar, const lr::Automaton& automaton,
                                const tables::ParserPlan& plan, const Effort& effort) {
  if (grammar.is_written(end_token)) {
    throw Impossible("its rules name the end of input, which no scan can label",
                     {grammar.uses_of(end_token).back()});
  }
  Meter meter(effort.budget(2'000'000'000), "the labelling");
  LabelledGrammar result = Labelling(grammar, automaton, plan, meter).run();
  const auto needs_lookahead = [](const lr::State& state) {
    return state.reductions.size() > (state.shifts.empty() ? 1 : 0);
  };
  if (std::ranges::any_of(lr::build_lr0(result.cover.grammar), needs_lookahead)) {
    throw Impossible("the labelled grammar is not LR(0), which is a bug in takin");
  }
  return result;
}

}  // namespace takin::covers
