// Values of `%define api.value.type variant`. Each is constructed with its symbol's type, and the
// parser destroys it when it leaves the stack.
#include <map>

#include "backend/bison/interface.h"
#include "base/text.h"
#include "grammar/lexer/tables.h"

namespace takin::backend {
namespace {

// Whether $$ = $1 can be left undone.
bool keeps_first(const Job& job, RuleId id) {
  const Rule& rule = job.grammar[id];
  return !has_action(job, id) && !uses_slots(job, id) &&
         job.round_of(id) != Expansion::Round::first && rule.lhs_rest.empty() &&
         !rule.rhs.empty() && job.type_of(rule.lhs) == job.type_of(rule.rhs[0]) &&
         !job.has_destructor(rule.rhs[0]);
}

// As in Bison, a variant's %destructor runs whenever it leaves the stack.
void destroy_right_side(Reduction& reduction, std::size_t first) {
  for (std::size_t position = reduction.rule.rhs.size(); position >= first; --position) {
    const SymbolId symbol = reduction.rule.rhs[position - 1];
    const std::string& type = reduction.job.type_of(symbol);
    if (reduction.is_handed_on(position) || reduction.is_held(position)) continue;
    if (reduction.job.has_destructor(symbol)) reduction.run_destructor(position);
    if (!type.empty()) reduction.line("{}.destroy<{}>();", reduction.slot(position), type);
  }
}

class Variants final : public Values {
public:
  // An empty action leaves $$ default-constructed.
  [[nodiscard]] bool runs_blank_actions() const override { return true; }

  [[nodiscard]] bool has_work(const Job& job, RuleId id) const override {
    const Rule& rule = job.grammar[id];
    const bool keeps = keeps_first(job, id);
    return (!keeps && !job.type_of(rule.lhs).empty()) ||
           std::ranges::any_of(std::span(rule.rhs).subspan(keeps ? 1 : 0), [&](SymbolId symbol) {
             return !job.type_of(symbol).empty() || job.has_destructor(symbol);
           });
  }

  bool write_shortcut(Reduction& reduction) const override {
    if (!keeps_first(reduction.job, reduction.id)) return false;
    destroy_right_side(reduction, 2);
    return true;
  }

  void prepare(Reduction& reduction, std::size_t index) const override {
    const std::string& type = reduction.job.type_of(reduction.left[index]);
    if (type.empty()) return;
    if (reduction.round() == Expansion::Round::later) {
      reduction.line("yyval.emplace<{0}>(std::move({1}.as<{0}>()));", type, reduction.slot(1));
    } else {
      reduction.line("{}.emplace<{}>();", Reduction::left_value(index), type);
    }
  }

  void prepare_absent(Reduction& reduction, SlotId slot, const std::string& type) const override {
    if (type.empty()) return;
    reduction.line("if (!YYIS_FILLED({0})) YYSLOT_VALUE({0}).emplace<{1}>();", raw(slot), type);
  }

  void write_default_action(Reduction& reduction) const override {
    const Job& job = reduction.job;
    const Rule& rule = reduction.rule;
    const std::string& type = job.type_of(rule.lhs);
    std::string_view otherwise;
    for (const SlotId id : reduction.expansion.slots.ids()) {
      const Slot& slot = reduction.expansion.slots[id];
      if (!slot.may_be_first) continue;
      const std::string move =
          fmt::format("yyval.as<{0}>() = std::move(YYSLOT_VALUE({1}).as<{0}>());", type, raw(id));
      reduction.line("{}if (YYIS_FILLED({})) {{ {} }}", std::exchange(otherwise, "else "), raw(id),
                     slot.type == type ? move : "");
    }
    if (!type.empty() && !reduction.is_carried(0) && reduction.round() == Expansion::Round::none &&
        !rule.rhs.empty() && type == job.type_of(rule.rhs[0]) && !reduction.stands_on_left(1)) {
      reduction.line("yyval.as<{}>() = {};", type,
                     job.user_code.value_at(reduction.offset(1), type));
    }
  }

  void finish(Reduction& reduction) const override {
    destroy_right_side(reduction, 1);
    const std::string& type = reduction.job.type_of(reduction.rule.lhs);
    if (!type.empty()) reduction.line("{}.move<{}>(yyval);", reduction.slot(1), type);
  }

  [[nodiscard]] std::string shift(const Job& job, SymbolId token) const override {
    return fmt::format("YYSHIFT_AS({});", job.type_of(token).empty() ? "char" : job.type_of(token));
  }

  [[nodiscard]] std::string prepare_token(const Job& job, const Pattern& pattern) const override {
    const std::string& type = job.type_of(pattern.token);
    return type.empty() ? "" : fmt::format("yyvaluep->emplace<{}>();", type);
  }

  [[nodiscard]] std::string wrap_token_action(const Job& job, const Pattern& pattern,
                                              std::string action) const override {
    if (!lexer::action_mentions(pattern, "return")) return action;
    const bool is_typed = pattern.token != none<SymbolId> && !job.type_of(pattern.token).empty();
    Holes holes;
    fill_variant_types(job, holes);
    holes.set("action", std::move(action))
        .set("own_type", is_typed ? job.type_of(pattern.token) : "void");
    std::string text;
    for (const std::string_view piece : fill_skeleton("cxx/token_action.cc", holes)) text += piece;
    return text;
  }
};

}  // namespace

void fill_variant_types(const Job& job, Holes& holes) {
  std::map<std::string, std::vector<SymbolId>> by_type;
  for (const SymbolId symbol : job.grammar.symbols()) {
    std::string type = job.type_of(symbol);
    std::erase_if(type, is_space);
    if (!type.empty()) by_type[type].push_back(symbol);
  }
  std::vector<Holes> types;
  std::vector<Holes> token_types;
  for (const auto& [key, symbols] : by_type) {
    const std::string& type = job.type_of(symbols[0]);
    types.push_back(Holes().set("type", type).number("number", types.size()));
    std::string cases;
    for (const SymbolId symbol : symbols) {
      if (job.grammar.is_terminal(symbol)) cases += fmt::format("case {}: ", job.code_of(symbol));
    }
    if (!cases.empty())
      token_types.push_back(Holes().set("type", type).set("cases", std::move(cases)));
  }
  holes.list("types", std::move(types)).list("token_types", std::move(token_types));
}

const Values& variants() {
  static const Variants values;
  return values;
}

}  // namespace takin::backend
