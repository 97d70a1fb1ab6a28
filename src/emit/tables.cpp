// The table back end. skeletons/tables.c.mustache explains the arrays that this fills.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <set>

#include "emit/back_end.h"
#include "emit/c_text.h"

#include "emit/deciders.h"
#include "plan/collapse.h"
#include "plan/packed.h"

namespace takin::emit {
namespace {

void fill_slots(Holes& holes, const std::string& name, const plan::DisplacedTable& table) {
  std::vector<std::uint32_t> values;
  values.reserve(2 * table.slots.size());
  for (const plan::Slot& slot : table.slots) values.insert(values.end(), {slot.column, slot.value});
  fill_array(holes, name, values, 2);
}

// Codes past the array, which only a grammar's explicit numbers can reach, go through a switch.
void fill_columns(const Job& job, const plan::PackedPlan& packed, Holes& holes) {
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

// The cases of the switch on a reduction's rule, and the tails that they jump to.
class CaseWriter {
public:
  CaseWriter(const Job& job, const plan::PackedPlan& packed)
      : job_(job), packed_(packed), state_bits_(std::bit_width(packed.state_count())) {}

  void fill(Holes& holes) && {
    for (const SymbolId lhs : job_.grammar.nonterminals()) {
      if (lhs != job_.grammar[accept_rule].lhs) write_cases(lhs);
    }
    for (const auto& [kind, lengths] : tails_) {
      std::vector<Holes> tails;
      for (const std::size_t length : lengths) tails.push_back(Holes().number("length", length));
      holes.list(fmt::format("{}_tails", kind), std::move(tails));
    }
    holes.set("cases", std::move(text_))
        .flag("looks_up_gotos", tails_.contains("goto"))
        .flag("reads_after_reduction", tails_.contains("goto") || tails_.contains("read"))
        .number("state_bits", state_bits_)
        .number("state_mask", (std::size_t{1} << state_bits_) - 1);
  }

private:
  void write_cases(SymbolId lhs) {
    std::map<std::size_t, std::vector<RuleId>> without_action;  // By length.
    for (const RuleId rule : job_.grammar.rules_of(lhs)) {
      const std::size_t length = job_.grammar[rule].rhs.size();
      if (!job_.has_action(rule)) {
        without_action[length].push_back(rule);
        continue;
      }
      text_ += fmt::format("    case {}: {}\n", raw(rule), job_.rule_comment(rule));
      text_ += job_.action_statements(rule, "      ");
      write_jump(lhs, length);
    }
    for (const auto& [length, rules] : without_action) {
      for (const RuleId rule : rules) {
        text_ += fmt::format("    case {}: {}\n", raw(rule), job_.rule_comment(rule));
      }
      write_jump(lhs, length);
    }
  }

  void write_jump(SymbolId lhs, std::size_t length) {
    const auto& [base, target] = packed_.nonterminals[lhs];
    const bool is_blind = target >= packed_.first_blind_state;
    const std::string_view kind = base ? "goto" : is_blind ? "blind" : "read";
    const std::uint64_t high = base.value_or(is_blind ? packed_.default_action(target) : 0);
    tails_[kind].insert(length);
    text_ += fmt::format("      yynext = {:#x}u; goto yy{}{};\n", high << state_bits_ | target,
                         kind, length);
  }

  const Job& job_;
  const plan::PackedPlan& packed_;
  std::size_t state_bits_;
  std::string text_;
  std::map<std::string_view, std::set<std::size_t>> tails_;
};

}  // namespace

void fill_tables(const Job& job, Holes& holes) {
  const plan::ParserPlan plan = collapse_unit_rules(job.grammar, job.plan, job.silent_unit_rules(),
                                                    plan::Collapse::all_chains);
  const plan::PackedPlan packed = pack(job.grammar, plan);
  fill_state_numbers(job, plan, packed.state_numbers, holes);
  holes.flag("tables", true)
      .number("error_action", packed.error_action)
      .number("first_shift", packed.first_shift)
      .number("first_blind_state", packed.first_blind_state)
      .number("first_bare_state", packed.first_bare_state);

  std::vector<std::uint32_t> bases;
  std::vector<std::uint32_t> defaults;
  for (const auto& state : packed.states) {
    bases.push_back(state.base);
    defaults.push_back(state.default_action);
  }
  std::vector<std::uint32_t> lengths;
  for (const RuleId rule : job.grammar.rules()) {
    lengths.push_back(static_cast<std::uint32_t>(job.grammar[rule].rhs.size()));
  }
  fill_array(holes, "bases", bases, 1);
  fill_array(holes, "defaults", defaults, 1);
  fill_array(holes, "lengths", lengths, 1);
  std::vector<std::uint32_t> options;
  for (const plan::Decision& decision : plan.deciders.decisions) {
    const std::size_t end = options.size() + most_options(plan.deciders);
    for (const plan::Action option : decision.options) options.push_back(packed.encode(option));
    options.resize(end, packed.error_action);
  }
  fill_array(holes, "options", options, 1);
  fill_slots(holes, "actions", packed.actions);
  fill_slots(holes, "gotos", packed.gotos);
  fill_columns(job, packed, holes);
  CaseWriter(job, packed).fill(holes);
}

}  // namespace takin::emit
