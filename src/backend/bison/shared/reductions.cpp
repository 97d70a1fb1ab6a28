#include "backend/bison/shared/reductions.h"

#include "backend/bison/shared/action_switch.h"
#include "backend/bison/shared/values.h"
#include "backend/code/c_text.h"
#include "grammar/carried.h"
#include "grammar/words.h"

namespace takin::backend {

bool has_action(const Job& job, RuleId rule) {
  const std::optional<ActionCode>& action = job.semantics.rules[rule].action;
  return action && (!action->is_blank || job.dialect.values.runs_blank_actions());
}

bool uses_slots(const Job& job, RuleId rule) {
  const Expansion& expansion = job.semantics.rules[rule].expansion;
  return !expansion.slots.empty() ||
         std::ranges::any_of(expansion.held_in, [](SlotId slot) { return slot != none<SlotId>; });
}

Reduction::Reduction(const Job& whole, RuleId number, std::string_view indent)
    : job(whole),
      id(number),
      rule(job.grammar[id]),
      expansion(job.semantics.rules[id].expansion),
      left(rule.left_side()),
      sources_(left.size(), 0),
      is_named_(left.size(), false),
      indent_(indent) {
  if (rule.lhs_rest.empty()) return;
  const std::optional<ActionCode>& action = job.semantics.rules[id].action;
  sources_ = carried_positions(left, rule.rhs, action);
  is_named_ = MentionedValues(left.size(), rule.rhs.size(), action).left;
}

std::string Reduction::write() && {
  const Values& values = job.dialect.values;
  if (values.write_shortcut(*this)) return std::move(text_);
  if (!rule.lhs_rest.empty()) line("YYMAKE_ROOM({});", rule.lhs_rest.size());
  line("YYBEFORE_ACTION({});", rule.rhs.size());
  for (std::size_t i = 0; i < left.size(); ++i) {
    if (!is_carried(i)) values.prepare(*this, i);
  }
  if (job.features.has_locations && !rule.lhs_rest.empty()) prepare_locations();
  take_slots();
  write_action();
  if (!expansion.slots.empty()) line("YYEMPTY_SLOTS({});", expansion.slots.size());
  for (std::size_t position = 1; position <= rule.rhs.size(); ++position) {
    if (!is_held(position)) continue;
    line("YYFILL_SLOT({}, {}, {});", raw(expansion.held_in[position - 1]),
         raw(rule.rhs[position - 1]), offset(position));
  }
  for (std::size_t i = 0; i < left.size(); ++i) {
    if (is_carried(i)) line("YYHAND_OVER({}, {});", left_value(i), slot(sources_[i]));
  }
  values.finish(*this);
  for (std::size_t i = left.size(); i-- > 1;) {
    line("YYUNREAD({}, {}); {}", job.code_of(left[i]), i - 1, c_comment(job.grammar[left[i]].name));
  }
  return std::move(text_);
}

void Reduction::run_destructor(std::size_t position) {
  line("YYDESTRUCT((yysymbol_kind_t) {}, YYOF_SLOT({}));", raw(rule.rhs[position - 1]),
       offset(position));
}

std::ptrdiff_t Reduction::offset(std::size_t position) const {
  return static_cast<std::ptrdiff_t>(position) - std::ssize(rule.rhs);
}

std::string Reduction::slot(std::size_t position) const {
  return fmt::format("yyvsp[{}]", offset(position));
}

std::string Reduction::left_value(std::size_t index) {
  return index == 0 ? "yyval" : fmt::format("yyleft[{}]", index - 1);
}

bool Reduction::is_carried(std::size_t index) const {
  return sources_[index] > 0 && !is_named_[index];
}

bool Reduction::is_handed_on(std::size_t position) const {
  const auto carrier = std::ranges::find(sources_, position);
  return carrier != sources_.end() &&
         is_carried(static_cast<std::size_t>(carrier - sources_.begin()));
}

bool Reduction::stands_on_left(std::size_t position) const {
  return std::ranges::count(sources_, position) > 0;
}

bool Reduction::is_held(std::size_t position) const {
  return !expansion.held_in.empty() && expansion.held_in[position - 1] != none<SlotId>;
}

void Reduction::take_slots() {
  if (expansion.slots.empty()) return;
  for (const SlotId slot : expansion.slots.ids()) {
    if (!expansion.slots[slot].is_read_when_empty) continue;
    job.dialect.values.prepare_absent(*this, slot, expansion.slots[slot].type);
  }
  line("YYTAKE_SLOTS();");
}

void Reduction::prepare_locations() {
  const std::size_t length = rule.rhs.size();
  std::vector<std::size_t> sources = sources_;
  // The context that the rule only looks at is no part of it.
  std::size_t after = 0;
  while (after < std::min(length, rule.lhs_rest.size()) &&
         sources[sources.size() - 1 - after] == length - after) {
    ++after;
  }
  // `(list x): list item x` is the rule `list: list item`, so its list spans both.
  if (after == rule.lhs_rest.size() && !job.grammar.is_terminal(rule.lhs)) sources[0] = 0;
  std::size_t before = 0;
  while (before + after < sources.size() && sources[before] == before + 1) ++before;
  if (before + after > 0 && std::ranges::count(sources, 0) > 0) {
    line("YYLLOC_DEFAULT(yyloc, (yylsp - {}), {});", length - before, length - before - after);
  }
  // The first goes last, since the others start from yyloc.
  for (std::size_t i = sources.size(); i-- > 0;) {
    const std::string location = i == 0 ? "yyloc" : fmt::format("yyleft_at[{}]", i - 1);
    if (sources[i] > 0) {
      line("{} = {};", location, job.user_code.location_at(offset(sources[i])));
    } else if (i > 0) {
      line("{} = yyloc;", location);
    }
  }
}

void Reduction::write_action() {
  if (!has_action(job, id)) return job.dialect.values.write_default_action(*this);
  const bool catches = job.dialect.has_exceptions;
  if (catches) line("yyrule = {};", raw(id));
  if (ActionSwitch::is_needed(job)) {
    line("{}", job.action_switch.call(id));
  } else {
    text_ += action_statement(job, id, indent_);
  }
  if (catches) line("yyrule = 0;");
}

std::string action_statement(const Job& job, RuleId rule, std::string_view indent) {
  const ActionCode& action = *job.semantics.rules[rule].action;
  return fmt::format(
      "{0}{1}\n{2}{0}{3}\n", indent, action.is_predicate ? "if (!YYIS_TESTED() && !" : "do",
      job.user_code.action(action), action.is_predicate ? ") YYERROR;" : "while (0);");
}

std::vector<RuleId> rules_in_file_order(const Job& job) {
  std::vector<RuleId> rules;
  for (const RuleId rule : job.grammar.rules()) rules.push_back(rule);
  // The rules that EBNF stands for are numbered last.
  std::ranges::stable_sort(rules, {}, [&](RuleId rule) {
    const std::optional<ActionCode>& action = job.semantics.rules[rule].action;
    return action ? action->span.begin : 0;
  });
  return rules;
}

std::string rule_comment(const Job& job, RuleId rule) {
  return c_comment(show_rule(job.grammar, rule));
}

bool has_statements(const Job& job, RuleId id) {
  return has_action(job, id) || !job.grammar[id].lhs_rest.empty() || uses_slots(job, id) ||
         job.round_of(id) == Expansion::Round::first || job.dialect.values.has_work(job, id);
}

std::string statements(const Job& job, RuleId rule, std::string_view indent) {
  return Reduction(job, rule, indent).write();
}

IdSet<RuleId> silent_unit_rules(const Job& job) {
  const Grammar& grammar = job.grammar;
  IdSet<RuleId> silent(grammar.rules().size());
  // In an unrestricted parser, every reduction counts as a step.
  if (job.features.observable.every_move || !grammar.is_context_free()) return silent;
  if (job.features.has_locations && job.features.engine == Engine::top_down) return silent;
  const auto share_destructor = [&](SymbolId one, SymbolId other) {
    const std::optional<ActionCode>& code = job.semantics.symbols[one].destructor;
    const std::optional<ActionCode>& others = job.semantics.symbols[other].destructor;
    if (!code || !others) return !code && !others;
    return code->span == others->span && job.type_of(one) == job.type_of(other) &&
           !can_tell_copies(*code);
  };
  for (const RuleId rule : grammar.rules()) {
    if (grammar[rule].rhs.size() == 1 && !has_statements(job, rule) &&
        share_destructor(grammar[rule].lhs, grammar[rule].rhs[0])) {
      silent.insert(rule);
    }
  }
  return silent;
}

}  // namespace takin::backend
