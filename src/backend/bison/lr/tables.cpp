// The table back end. tables.c.mustache explains the arrays that this fills.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <set>

#include "backend/bison/lr/back_end.h"
#include "backend/bison/lr/deciders.h"
#include "backend/bison/lr/skipped_rules.h"
#include "backend/bison/shared/reductions.h"
#include "backend/code/c_text.h"
#include "tables/packed.h"

namespace takin::backend {
namespace {

void fill_slots(Holes& holes, const std::string& name, const tables::DisplacedTable& table) {
  std::vector<std::uint32_t> values;
  values.reserve(2 * table.slots.size());
  for (const tables::Slot& slot : table.slots)
    values.insert(values.end(), {slot.column, slot.value});
  // C has no empty arrays.
  if (values.empty()) values.resize(2);
  fill_array(holes, name, values, 2);
}

// Codes past the array, which only a grammar's explicit numbers can reach, go through a switch.
void fill_columns(const Job& job, const tables::PackedPlan& packed, Holes& holes) {
  const bool has_groups = !packed.group_columns.empty();
  const std::size_t densest = 1024 + 4 * job.grammar.tokens().size();
  std::vector<SymbolId> tokens;
  std::vector<Holes> far_codes;
  for (const SymbolId token : job.grammar.tokens()) {
    const auto code = static_cast<std::size_t>(job.semantics.symbols[token].code);
    if (code >= densest) continue;
    tokens.resize(std::max(tokens.size(), code + 1), undefined_token);
    tokens[code] = token;
  }
  holes.number("code_count", tokens.size());
  tokens.push_back(undefined_token);
  for (const SymbolId token : job.grammar.tokens()) {
    const auto code = static_cast<std::size_t>(job.semantics.symbols[token].code);
    if (code < densest) continue;
    far_codes.push_back(Holes().number("code", code).number("index", tokens.size()));
    tokens.push_back(token);
  }
  std::vector<std::uint32_t> values;
  for (const SymbolId token : tokens) {
    values.push_back(packed.columns[token]);
    values.push_back(has_groups ? packed.group_columns[token] : 0);
  }
  fill_array(holes, "columns", values, 2);
  holes.flag("has_groups", has_groups).list("far_codes", std::move(far_codes));
}

void fill_simulation(const Job& job, const tables::PackedPlan& packed, Holes& holes) {
  std::vector<std::uint32_t> values;
  for (const RuleId rule : job.grammar.rules()) {
    const auto& [base, target] = packed.nonterminals[job.grammar[rule].lhs];
    values.insert(values.end(), {base ? *base + 1 : 0, target});
  }
  fill_array(holes, "rule_gotos", values, 2);
  const std::string capacity = job.settings().lac_capacity.value;
  holes.set("lac_capacity", capacity.find_first_not_of('0') == std::string::npos ? "1" : capacity);
}

void fill_options(const tables::ParserPlan& plan, const tables::PackedPlan& packed, Holes& holes) {
  std::vector<std::uint32_t> options;
  std::vector<std::uint32_t> fork_flags;
  for (const tables::Decision& decision : plan.deciders.decisions) {
    const std::size_t end = options.size() + most_options(plan.deciders);
    for (const tables::Action option : decision.options) options.push_back(packed.encode(option));
    options.resize(end, packed.error_action);
    fork_flags.push_back(decision.is_fork() ? 1 : 0);
  }
  // C has no empty arrays.
  if (options.empty()) options.push_back(packed.error_action);
  fill_array(holes, "fork_flags", fork_flags);
  fill_array(holes, "options", options, 1);
}

void fill_packed(const Job& job, const tables::ParserPlan& plan, const tables::PackedPlan& packed,
                 Holes& holes) {
  if (job.features.checks_lookahead || has_graph(job, plan)) fill_simulation(job, packed, holes);
  holes.number("error_action", packed.error_action)
      .number("first_shift", packed.first_shift)
      .number("first_defaulted_state", packed.first_defaulted_state)
      .number("first_implicit_state", packed.first_implicit_state);

  std::vector<std::uint32_t> bases;
  std::vector<std::uint32_t> defaults;
  for (const auto& state : packed.states) {
    bases.push_back(state.base);
    defaults.push_back(state.default_action);
  }
  fill_array(holes, "bases", bases, 1);
  fill_array(holes, "defaults", defaults, 1);
  fill_slots(holes, "actions", packed.actions);
  fill_slots(holes, "gotos", packed.gotos);
  fill_columns(job, packed, holes);
}

// The cases of the switch on a reduction's rule, and the tails that they jump to.
class CaseWriter {
public:
  CaseWriter(const Job& job, const tables::PackedPlan& packed)
      : job_(job), packed_(packed), state_bits_(std::bit_width(packed.state_count())) {}

  void fill(Holes& holes) && {
    for (const SymbolId lhs : job_.grammar.symbols()) {
      if (lhs != job_.grammar[accept_rule].lhs) write_cases(lhs);
    }
    for (const auto& [kind, lengths] : tails_) {
      std::vector<Holes> tails;
      for (const std::size_t length : lengths) tails.push_back(Holes().number("length", length));
      holes.list(fmt::format("{}_tails", kind), std::move(tails));
    }
    holes.set("cases", std::move(text_))
        .flag("locates_in_cases", locates_in_cases())
        .number("state_bits", state_bits_)
        .number("state_mask", (std::size_t{1} << state_bits_) - 1);
  }

private:
  // With a constant length, YYLLOC_DEFAULT needs neither a load nor a test. But thousands of copies
  // of it triple the C compiler's time.
  [[nodiscard]] bool locates_in_cases() const {
    constexpr std::size_t most_rules = 1'000;
    return job_.features.has_locations && job_.grammar.rules().size() <= most_rules;
  }

  void write_cases(SymbolId lhs) {
    std::map<std::size_t, std::vector<RuleId>> without_action;  // By length.
    for (const RuleId rule : job_.grammar.rules_of(lhs)) {
      if (job_.grammar.is_entry_rule(rule)) continue;
      const std::size_t length = job_.grammar[rule].rhs.size();
      if (!has_statements(job_, rule)) {
        without_action[length].push_back(rule);
        continue;
      }
      text_ += fmt::format("    case {}: {}\n", raw(rule), rule_comment(job_, rule));
      write_location(length);
      text_ += statements(job_, rule, "      ");
      write_jump(lhs, length);
    }
    for (const auto& [length, rules] : without_action) {
      for (const RuleId rule : rules) {
        text_ += fmt::format("    case {}: {}\n", raw(rule), rule_comment(job_, rule));
      }
      write_location(length);
      write_jump(lhs, length);
    }
  }

  void write_location(std::size_t length) {
    if (locates_in_cases()) text_ += fmt::format("      YYLOCATE_RULE({});\n", length);
  }

  void write_jump(SymbolId lhs, std::size_t length) {
    const auto& [base, target] = packed_.nonterminals[lhs];
    const bool is_defaulted = target >= packed_.first_defaulted_state;
    const std::string_view kind = base ? "goto" : is_defaulted ? "defaulted" : "read";
    const std::uint64_t high = base.value_or(is_defaulted ? packed_.default_action(target) : 0);
    tails_[kind].insert(length);
    text_ += fmt::format("      yynext = {:#x}u; goto yy{}{};\n", high << state_bits_ | target,
                         kind, length);
  }

  const Job& job_;
  const tables::PackedPlan& packed_;
  std::size_t state_bits_;
  std::string text_;
  std::map<std::string_view, std::set<std::size_t>> tails_{
      {"read", {}}, {"defaulted", {}}, {"goto", {}}};
};

// Fills the holes that need the collapsed plan, which is large, and is gone when this returns.
tables::PackedPlan collapse_and_pack(const Job& job, const tables::ParserPlan& whole,
                                     Holes& holes) {
  // A push parser is asked what it expects before a merged state has got to its last member.
  const IdSet<RuleId> skipped = skippable_rules(job, whole);
  const tables::CollapsedPlan collapsed = collapse_unit_rules(
      job.grammar, whole, skipped,
      job.features.pushes ? tables::Collapse::defaulted_states : tables::Collapse::all_chains);
  const tables::ParserPlan& plan = collapsed.plan;
  // Readings that merge would otherwise share more of their values.
  const bool keeps_states =
      job.features.observable.every_move || (job.features.has_mergers && plan.deciders.has_forks());
  tables::PackedPlan packed =
      pack(job.grammar, plan,
           keeps_states ? tables::ImplicitStates::keep : tables::ImplicitStates::merge);
  fill_states(job, whole, plan, packed.state_numbers, holes);
  fill_skipped_rules(job, skipped, whole, collapsed, packed.state_numbers, holes);
  fill_options(plan, packed, holes);
  return packed;
}

}  // namespace

IdVector<tables::StateId, std::uint32_t> fill_graph_tables(const Job& job,
                                                           const tables::ParserPlan& plan,
                                                           Holes& holes) {
  tables::PackedPlan packed = pack(job.grammar, plan, tables::ImplicitStates::keep);
  fill_options(plan, packed, holes);
  fill_packed(job, plan, packed, holes);
  return std::move(packed.state_numbers);
}

void fill_tables(const Job& job, const tables::ParserPlan& whole, Holes& holes) {
  const tables::PackedPlan packed = collapse_and_pack(job, whole, holes);
  fill_packed(job, whole, packed, holes);
  CaseWriter(job, packed).fill(holes);
  holes.set("deferred_reduction", "  yyaction = yydeferred;\n  goto yyreduce;\n");
}

}  // namespace takin::backend
