// Values that are copied, as a union is. $$ starts as $1, and an action is in charge of all that it
// sees.
#include "backend/bison/interface.h"

namespace takin::backend {
namespace {

// A round of a repetition that has no action drops its values, and no other action can see them.
bool drops_owned_value(const Job& job, RuleId id, SymbolId symbol) {
  const SymbolId lhs = job.grammar[id].lhs;
  return job.grammar[lhs].is_hidden && !job.grammar[lhs].is_inlined &&
         !job.grammar.stands_for_token(lhs) && !uses_slots(job, id) &&
         !job.semantics.rules[id].action &&
         job.grammar.original(symbol) != job.grammar.original(lhs) && job.has_destructor(symbol) &&
         !job.semantics.symbols[symbol].has_borrowed_value;
}

// That of a soft keyword which is read as a keyword. It goes before the action, which may not end.
bool drops_borrowed_value(const Job& job, RuleId id, SymbolId symbol) {
  return job.semantics.symbols[symbol].has_borrowed_value && job.has_destructor(symbol) &&
         !job.grammar.stands_for_token(job.grammar[id].lhs);
}

bool is_written_empty(const Job& job, RuleId id) {
  return job.grammar[id].rhs.empty() && !job.grammar[job.grammar[id].lhs].is_hidden;
}

class PlainValues final : public Values {
public:
  [[nodiscard]] bool runs_blank_actions() const override { return false; }

  [[nodiscard]] bool has_work(const Job& job, RuleId rule) const override {
    // In yacc.c, the slot that an empty rule pushes keeps what was last there.
    if (is_written_empty(job, rule)) return job.features.is_class || job.features.is_glr;
    return std::ranges::any_of(job.grammar[rule].rhs, [&](SymbolId symbol) {
      return drops_owned_value(job, rule, symbol) || drops_borrowed_value(job, rule, symbol);
    });
  }

  bool write_shortcut(Reduction&) const override { return false; }

  void prepare(Reduction& reduction, std::size_t index) const override {
    const std::vector<SymbolId>& rhs = reduction.rule.rhs;
    for (std::size_t position = 1; position <= rhs.size(); ++position) {
      if (!drops_borrowed_value(reduction.job, reduction.id, rhs[position - 1])) continue;
      reduction.run_destructor(position);
      // A slot may still hold it, for its location.
      reduction.line("{} = YYNO_VALUE;", reduction.slot(position));
    }
    // $$ = $1 would give a value that is handed on two owners.
    if (index > 0 || reduction.round() == Expansion::Round::first || reduction.is_handed_on(1) ||
        (rhs.empty() && reduction.job.features.is_glr)) {
      reduction.line("{} = YYNO_VALUE;", Reduction::left_value(index));
    }
  }

  void prepare_absent(Reduction& reduction, SlotId slot, const std::string&) const override {
    reduction.line("if (!YYIS_FILLED({0})) YYSLOT_VALUE({0}) = YYNO_VALUE;", raw(slot));
  }

  void write_default_action(Reduction&) const override {}

  void finish(Reduction& reduction) const override {
    const std::vector<SymbolId>& rhs = reduction.rule.rhs;
    for (std::size_t position = 1; position <= rhs.size(); ++position) {
      if (drops_owned_value(reduction.job, reduction.id, rhs[position - 1])) {
        reduction.run_destructor(position);
      }
    }
    reduction.line("YYHAND_OVER({}, yyval);", reduction.slot(1));
  }

  [[nodiscard]] std::string shift(const Job&, SymbolId) const override { return "YYSHIFT();"; }

  // A value that no action sets must still be one that a destructor can take.
  [[nodiscard]] std::string prepare_token(const Job& job, const Pattern& pattern) const override {
    const bool has_value = !job.type_of(pattern.token).empty() || job.has_destructor(pattern.token);
    return has_value && !pattern.action ? "*yyvaluep = YYNO_VALUE;" : "";
  }

  [[nodiscard]] std::string wrap_token_action(const Job&, const Pattern&,
                                              std::string action) const override {
    return action;
  }
};

}  // namespace

const Values& plain_values() {
  static const PlainValues values;
  return values;
}

}  // namespace takin::backend
