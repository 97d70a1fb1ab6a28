#include "backend/bison/descent/descent.h"

#include <fmt/format.h>

#include "backend/bison/descent/choices.h"
#include "backend/bison/descent/functions.h"
#include "backend/bison/shared/action_switch.h"
#include "backend/bison/shared/reductions.h"
#include "base/text.h"

namespace takin::backend {
namespace {

using covers::Procedure;
using covers::ProcedureId;
using covers::Step;

// Statements, and whether control can reach their end.
struct Block {
  std::string text = {};
  bool goes_on = true;

  void add(const Block& next) {
    text += next.text;
    goes_on = next.goes_on;
  }
  [[nodiscard]] std::string as_case() const { return indented(goes_on ? text + "break;\n" : text); }
};

std::vector<SymbolId> first_tokens(std::span<const Sentence> lookaheads) {
  std::vector<SymbolId> tokens;
  for (const Sentence& lookahead : lookaheads) tokens.push_back(lookahead[0]);
  sort_unique(tokens);
  return tokens;
}

bool needs_several_tokens(const Procedure& procedure) {
  std::vector<SymbolId> all = first_tokens(procedure.other_lookaheads);
  for (const Procedure::Case& one : procedure.cases)
    std::ranges::copy(first_tokens(one.lookaheads), std::back_inserter(all));
  std::ranges::sort(all);
  return std::ranges::adjacent_find(all) != all.end();
}

class DescentWriter {
public:
  DescentWriter(const Job& job, const covers::Procedures& procedures)
      : job_(job),
        procedures_(procedures),
        functions_(procedures),
        choices_(job),
        recovers_(std::ranges::any_of(
            procedures, [](const Procedure& one) { return one.recovery.has_value(); })),
        // Each reduction must wipe the mark that recovery looks for.
        silent_(recovers_ ? IdSet<RuleId>(job.grammar.rules().size()) : silent_unit_rules(job)),
        names_(procedures.size()) {
    name_functions();
  }

  void fill(Holes& holes) && {
    for (const std::vector<ProcedureId>& heads : functions_.all()) write_function(heads);
    std::vector<Holes> actions;
    for (const RuleId rule : rules_in_file_order(job_)) {
      if (rule == accept_rule || !has_function(rule)) continue;
      actions.push_back(
          Holes()
              .number("rule", raw(rule))
              .number("length", job_.grammar[rule].rhs.size())
              .set("comment", rule_comment(job_, rule))
              .set("statements", has_statements(job_, rule) ? statements(job_, rule, "  ") : ""));
    }
    job_.action_switch.fill(job_, holes);
    choices_.fill(holes);
    holes.set("engine", "descent/state.c")
        .flag("simulates", false)
        .flag("recovers", recovers_)
        .list("actions", std::move(actions))
        .set("prototypes", std::move(prototypes_))
        .set("functions", std::move(text_))
        .set("state_type", recovers_ ? "struct { int yysymbol, yyhandler, yydepth; }"
                                     : "struct { int yysymbol; }");
  }

private:
  // Whole nonterminals have the first claim to their names.
  void name_functions() {
    std::set<std::string> taken;
    const auto name = [&](ProcedureId id) {
      std::string stem = procedures_[id].name;
      std::ranges::replace_if(
          stem, [](char c) { return !is_word_character(c); }, '_');
      names_[id] = stem;
      for (std::size_t number = 2; !taken.insert(names_[id]).second; ++number)
        names_[id] = fmt::format("{}_{}", stem, number);
    };
    name(ProcedureId{0});
    for (const bool wholes : {true, false}) {
      for (const std::vector<ProcedureId>& heads : functions_.all()) {
        for (const ProcedureId id : heads) {
          if (id != ProcedureId{0} && procedures_[id].is_whole == wholes) name(id);
        }
      }
    }
  }

  [[nodiscard]] bool has_function(RuleId rule) const {
    return job_.features.has_locations || has_statements(job_, rule);
  }

  [[nodiscard]] std::string reduction(RuleId rule) const {
    if (silent_.contains(rule)) return {};
    return fmt::format("{}({}, {}); {}\n", has_function(rule) ? "YYACT" : "YYREDUCE", raw(rule),
                       job_.grammar[rule].rhs.size(), rule_comment(job_, rule));
  }

  Block call(ProcedureId caller, Step step, bool is_last) {
    const ProcedureId callee{step.id};
    if (is_last && functions_.jumps(caller, callee)) {
      return {functions_.is_loop(callee) ? "continue;\n"
                                         : fmt::format("goto yyat_{};\n", names_[callee]),
              false};
    }
    if (functions_.is_inlined(callee)) return body(callee);
    if (procedures_[callee].levels == 1) return {fmt::format("YYPARSE({});\n", names_[callee])};
    return {fmt::format("YYPARSE_FROM_LEVEL({}, {});\n", names_[callee],
                        step.level == Step::own_level ? "yylevel" : std::to_string(step.level))};
  }

  // The lookahead is known to be the token `seen`, if any.
  Block path(ProcedureId id, const covers::Steps& steps, SymbolId seen = none<SymbolId>) {
    Block block;
    for (const Step& step : steps) {
      const bool is_seen = std::exchange(seen, none<SymbolId>) == SymbolId{step.id};
      switch (step.kind) {
        case Step::Kind::shift:
          block.text +=
              is_seen ? "YYSHIFT();\n"
                      : fmt::format("YYEXPECT({});\n", choices_.token_constant(SymbolId{step.id}));
          break;
        case Step::Kind::reduce: block.text += reduction(RuleId{step.id}); break;
        case Step::Kind::call: block.add(call(id, step, &step == &steps.back())); break;
        case Step::Kind::reject: block.add({"YYREJECT();\n", false}); break;
      }
      if (!block.goes_on) break;
    }
    return block;
  }

  Block switch_on_several_tokens(ProcedureId id) {
    const Procedure& procedure = procedures_[id];
    const std::size_t number = ++chooser_count_;
    text_ += fmt::format("YYSTATIC int yychoose_{}(YYCONTEXT)\n{{\n{}}}\n\n", number,
                         indented(choices_.switch_on_several_tokens(procedure)));
    std::string cases;
    std::size_t index = 0;
    for (const Procedure::Case& one : procedure.cases)
      cases += fmt::format("case {}:\n{}", index++, path(id, one.steps).as_case());
    if (!procedure.other_lookaheads.empty())
      cases += fmt::format("case {}:\n{}", index, path(id, procedure.otherwise).as_case());
    return {fmt::format("YYPEEK();\nswitch (YYCHOOSE({})) {{\n{}default:\n  YYREJECT();\n}}\n",
                        number, cases)};
  }

  Block switch_on_one_token(ProcedureId id) {
    const Procedure& procedure = procedures_[id];
    std::vector expected(highest_level(procedure) + 1, procedure.acceptable);  // By level.
    Block block{.goes_on = false};
    for (const Procedure::Case& one : procedure.cases) {
      const std::vector<SymbolId> tokens = first_tokens(one.lookaheads);
      if (tokens == std::vector{error_token}) continue;
      for (std::size_t level = 0; level <= one.level && one.steps != covers::rejection(); ++level)
        expected[level].insert(expected[level].end(), tokens.begin(), tokens.end());
      Block steps = path(id, one.steps, tokens.size() == 1 ? tokens[0] : none<SymbolId>);
      if (one.level < highest_level(procedure))
        steps.text.insert(0, fmt::format("if (yylevel > {}) break;\n", one.level));
      block.text += choices_.case_labels(tokens) + steps.as_case();
      block.goes_on = block.goes_on || steps.goes_on;
    }
    // The note goes wherever the token may be passed on unshifted.
    const std::string note =
        expected.size() > 1 ? choices_.note_by_level(expected) : choices_.note(expected[0]);
    const bool notes_first = !procedure.acceptable.empty();
    const bool notes_last = !notes_first && expected.size() > 1;
    Block otherwise{notes_first || notes_last ? "" : note};
    otherwise.add(path(id, procedure.otherwise));
    return {fmt::format("YYPEEK();\n{}switch (yychar) {{\n{}{}:\n{}}}\n{}", notes_first ? note : "",
                        block.text,
                        procedure.otherwise == covers::rejection() ? "default" : "YYOTHERWISE",
                        otherwise.as_case(), notes_last ? note : ""),
            block.goes_on || otherwise.goes_on};
  }

  Block choice(ProcedureId id) {
    const Procedure& procedure = procedures_[id];
    if (procedure.cases.empty()) {
      Block block{procedure.otherwise == covers::rejection() ? "YYPEEK();\n" : ""};
      block.add(path(id, procedure.otherwise));
      return block;
    }
    return needs_several_tokens(procedure) ? switch_on_several_tokens(id) : switch_on_one_token(id);
  }

  Block body(ProcedureId id) {
    const Procedure& procedure = procedures_[id];
    const std::size_t handler = procedure.recovery ? ++handler_count_ : 0;
    Block block = choice(id);
    if (procedure.recovery) {
      const Block recovery = path(id, *procedure.recovery);
      block = {fmt::format("YYTRY({0}) {{\n{1}}} YYCATCH({0}) {{\n{2}}}\n", handler,
                           indented(block.text), indented(recovery.text)),
               block.goes_on || recovery.goes_on};
    }
    if (!functions_.is_loop(id)) return block;
    // Above its operators, the loop must not even read a token.
    const bool has_empty_level = highest_level(procedure) + 1 < procedure.levels;
    return {
        fmt::format("{} {{\n{}}}\n",
                    has_empty_level ? fmt::format("while (yylevel <= {})", highest_level(procedure))
                                    : "for (;;)",
                    block.as_case()),
        block.goes_on};
  }

  static std::uint32_t highest_level(const Procedure& procedure) {
    return procedure.cases.empty() ? 0 : procedure.cases.back().level;
  }

  void define(const std::string& name, std::string_view more_parameters, const std::string& code) {
    const std::string head = fmt::format("YYFUNCTION {}(YYCONTEXT{})", name, more_parameters);
    prototypes_ += head + ";\n";
    text_ += fmt::format("{}\n{{\n{}}}\n\n", head, code);
  }

  // The code of procedures that jump to one another, and a function for each that is called.
  std::string shared_function(const std::vector<ProcedureId>& heads) {
    std::string entries = "  (void) yyentry;\n";
    std::string code;
    for (const ProcedureId head : heads) {
      const Block block = body(head);
      code += fmt::format("yyat_{}:\n{}{}", names_[head], indented(block.text),
                          block.goes_on ? "  return yyvsp;\n" : "");
      if (!functions_.is_called(head)) continue;
      if (head != heads.front())
        entries += fmt::format("  if (yyentry == {}) goto yyat_{};\n", raw(head), names_[head]);
      define("yyparse_" + names_[head], "",
             fmt::format("  return YYLOOP({}, {});\n", names_[heads.front()], raw(head)));
    }
    return entries + code;
  }

  void write_function(const std::vector<ProcedureId>& heads) {
    const ProcedureId first = heads.front();
    const std::size_t earlier_handlers = handler_count_;
    std::string code = "  YYDESCEND();\n";
    if (heads.size() > 1) {
      code += shared_function(heads);
    } else {
      const Block block = body(first);
      code += indented(block.goes_on ? block.text + "return yyvsp;\n" : block.text);
    }
    code += "yyfailed:\n";
    for (std::size_t handler = earlier_handlers + 1; handler <= handler_count_; ++handler)
      code += fmt::format("  YYRESUME({});\n", handler);
    define((heads.size() > 1 ? "yyloop_" : "yyparse_") + names_[first],
           heads.size() > 1                ? ", int yyentry"
           : procedures_[first].levels > 1 ? ", int yylevel"
                                           : "",
           code + "  return 0;\n");
  }

  const Job& job_;
  const covers::Procedures& procedures_;
  Functions functions_;
  ChoiceWriter choices_;
  bool recovers_;
  IdSet<RuleId> silent_;
  IdVector<ProcedureId, std::string> names_;
  std::size_t handler_count_ = 0;
  std::size_t chooser_count_ = 0;
  std::string prototypes_;
  std::string text_;
};

}  // namespace

void fill_descent(const Job& job, const covers::Procedures& procedures, Holes& holes) {
  DescentWriter(job, procedures).fill(holes);
}

}  // namespace takin::backend
