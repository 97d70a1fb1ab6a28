// The direct-code back end. direct.c.mustache shows the shape of what this writes.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "backend/bison/lr/back_end.h"
#include "backend/bison/lr/skipped_rules.h"
#include "backend/bison/shared/values.h"
#include "backend/code/c_text.h"
#include "backend/code/jumps.h"

namespace takin::backend {
namespace {

using tables::Action;
using tables::StateId;

class DirectWriter {
public:
  DirectWriter(const Job& job, const tables::ParserPlan& plan)
      : job_(job),
        grammar_(job.grammar),
        plan_(plan),
        forks_(plan.deciders.has_forks()),
        origins_(grammar_.symbols().size()) {
    for (const StateId state : plan_.states.ids()) {
      for (const tables::Goto& go : plan_.states[state].gotos) {
        origins_[go.nonterminal].push_back(state);
      }
      actors_.try_emplace({plan_.states[state].row, plan_.states[state].default_action}, state);
    }
  }

  // Returns the numbers that the states have on the stack.
  IdVector<StateId, std::uint32_t> fill(const tables::ParserPlan& whole, Holes& holes) && {
    if (has_graph(job_, whole)) {
      numbers_ = fill_graph_tables(job_, plan_, holes);
    } else {
      for (const StateId state : plan_.states.ids()) numbers_.add(raw(state));
    }
    std::string start;
    for (const tables::Start& one : plan_.starts) start = resume_at(one.state);
    if (forks_) holes.set("deferred_reduction", open_to_scripts());
    blocks_.write_all([&](const std::string& label, Kind kind, std::uint32_t id) {
      text_ += label + ':';
      write(kind, id);
    });

    fill_states(job_, whole, plan_, numbers_, holes);
    holes.set("resume", switch_on("*yyssp", resumptions_, start)).set("blocks", std::move(text_));
    return std::move(numbers_);
  }

private:
  enum class Kind : std::uint8_t { shift, push, replace, act, decide, reduce, go };

  std::string jump_to(Action action) {
    switch (action.kind()) {
      case Action::Kind::accept: return "yyaccept";
      case Action::Kind::shift: return blocks_.label_of(Kind::shift, action.target());
      case Action::Kind::reduce: return blocks_.label_of(Kind::reduce, action.rule());
      case Action::Kind::decide:
        if (plan_.deciders.decisions[action.decision()].is_fork()) return "yyfork";
        return blocks_.label_of(Kind::decide, action.decision());
      case Action::Kind::error: break;
    }
    return "yyreject";
  }

  // States that act alike share the code of the first.
  std::string act_in(StateId state) {
    return blocks_.label_of(
        Kind::act, actors_.at({plan_.states[state].row, plan_.states[state].default_action}));
  }

  // For a state that can be on top after the stack has grown, or after recovery.
  std::string resume_at(StateId state) {
    std::string target = act_in(state);
    if (resumable_.insert(state).second) {
      resumptions_[target].push_back(static_cast<int>(numbers_[state]));
    }
    return target;
  }

  // A script can end in any state, and reduce by any rule. Returns the jump to that rule.
  std::string open_to_scripts() {
    for (const StateId state : plan_.states.ids()) resume_at(state);
    Arms arms;
    for (const RuleId rule : grammar_.rules()) {
      if (rule == accept_rule || grammar_.is_entry_rule(rule)) continue;
      arms[blocks_.label_of(Kind::reduce, rule)] = {static_cast<int>(raw(rule))};
    }
    return switch_on("yydeferred", arms, arms.begin()->first);
  }

  void write(Kind kind, std::uint32_t id) {
    switch (kind) {
      case Kind::shift:
        text_ += ' ' + job_.dialect.values.shift(job_, plan_.states[StateId{id}].symbol);
        [[fallthrough]];
      case Kind::push:
        text_ +=
            fmt::format(" YYENTER({}); goto {};\n", numbers_[StateId{id}], resume_at(StateId{id}));
        break;
      case Kind::replace:
        // A push parser can stop in any state, and YYBACKUP can uncover any.
        text_ += fmt::format(" YYREPLACE({}); goto {};\n", numbers_[StateId{id}],
                             job_.features.pushes || job_.features.observable.every_move
                                 ? resume_at(StateId{id})
                                 : act_in(StateId{id}));
        break;
      case Kind::act: write_choice(StateId{id}); break;
      case Kind::decide: write_decision(tables::DecisionId{id}); break;
      case Kind::reduce: write_reduction(RuleId{id}); break;
      case Kind::go: write_goto(SymbolId{id}); break;
    }
  }

  void write_choice(StateId state) {
    Arms arms;
    for (const tables::Entry& entry : plan_.row(state)) {
      if (entry.token != error_token) {
        arms[jump_to(entry.action)].push_back(job_.semantics.symbols[entry.token].code);
      } else if (entry.action.is(Action::Kind::shift)) {
        resume_at(entry.action.target());
      }
    }
    if (plan_.reads_token(state)) {
      text_ += "\n  YYPEEK();\n";
      arms["yylexer_error"].push_back(job_.semantics.symbols[error_token].code);
    }
    text_ += switch_on("yychar", arms, jump_to(plan_.states[state].default_action));
  }

  void write_decision(tables::DecisionId decision) {
    Arms arms;
    int index = 0;
    for (const Action option : plan_.deciders.decisions[decision].options) {
      arms[jump_to(option)].push_back(index++);
    }
    text_ += fmt::format("\n  YYDECIDE({});\n{}", raw(decision),
                         switch_on("yyoption", arms, arms.begin()->first));
  }

  void write_reduction(RuleId rule) {
    const std::size_t length = grammar_[rule].rhs.size();
    text_ +=
        fmt::format(" {}\n  YYBEGIN_RULE({}, {});\n", rule_comment(job_, rule), raw(rule), length);
    if (job_.features.has_locations) text_ += fmt::format("  YYLOCATE_RULE({});\n", length);
    if (has_statements(job_, rule)) text_ += statements(job_, rule, "  ");
    text_ += fmt::format("  YYREDUCE({});\n  goto {};\n", length,
                         blocks_.label_of(Kind::go, grammar_[rule].lhs));
  }

  void write_goto(SymbolId nonterminal) {
    // A script gets the parser back by the test for a full stack.
    const bool can_grow =
        forks_ || std::ranges::any_of(grammar_.rules_of(nonterminal),
                                      [&](RuleId rule) { return grammar_[rule].rhs.empty(); });
    Arms arms;
    for (const StateId origin : origins_[nonterminal]) {
      arms[blocks_.label_of(can_grow ? Kind::push : Kind::replace, plan_.go(origin, nonterminal))]
          .push_back(static_cast<int>(numbers_[origin]));
    }
    text_ += fmt::format(" {}\n{}", c_comment(grammar_[nonterminal].name),
                         switch_on("yyssp[-1]", arms, arms.empty() ? "yyabort" : commonest(arms)));
  }

  const Job& job_;
  const Grammar& grammar_;
  const tables::ParserPlan& plan_;
  bool forks_;
  IdVector<StateId, std::uint32_t> numbers_;          // On the stack.
  IdVector<SymbolId, std::vector<StateId>> origins_;  // The states with a goto on each symbol.
  std::map<std::pair<tables::RowId, Action>, StateId> actors_;
  WantedBlocks<Kind> blocks_{
      {"yyshift", "yypush", "yyreplace", "yyact", "yydecide", "yyreduce", "yygoto"}};
  std::set<StateId> resumable_;
  Arms resumptions_;
  std::string text_;
};

}  // namespace

void fill_direct_code(const Job& job, const tables::ParserPlan& whole, Holes& holes) {
  // Merged states would multiply the code, and cost more in the caches than they save.
  const IdSet<RuleId> skipped = skippable_rules(job, whole);
  const tables::CollapsedPlan collapsed =
      collapse_unit_rules(job.grammar, whole, skipped, tables::Collapse::defaulted_states);
  const auto numbers = DirectWriter(job, collapsed.plan).fill(whole, holes);
  fill_skipped_rules(job, skipped, whole, collapsed, numbers, holes);
}

}  // namespace takin::backend
