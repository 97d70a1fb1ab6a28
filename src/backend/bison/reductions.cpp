#include "backend/bison/reductions.h"

#include <fmt/core.h>

#include "backend/code/c_text.h"
#include "grammar/carried.h"
#include "grammar/words.h"

namespace takin::backend {
namespace {

bool has_action(const Job& job, RuleId rule) {
  const std::optional<ActionCode>& action = job.semantics.rules[rule].action;
  // An empty action leaves a variant default-constructed, and any other value as $1.
  return action && (!action->is_blank || job.features.has_variants);
}

bool has_destructor(const Job& job, SymbolId symbol) {
  return job.semantics.symbols[symbol].destructor.has_value();
}

Expansion::Round round_of(const Job& job, RuleId rule) {
  return job.semantics.rules[rule].expansion.round;
}

// A round of a repetition that has no action drops its values, and no other action can see them.
bool drops_owned_value(const Job& job, RuleId id, SymbolId symbol) {
  const SymbolId lhs = job.grammar[id].lhs;
  return job.grammar[lhs].is_repetition && !job.semantics.rules[id].action && symbol != lhs &&
         has_destructor(job, symbol);
}

// Whether $$ = $1 can be left undone.
bool keeps_first_variant(const Job& job, RuleId id) {
  const Rule& rule = job.grammar[id];
  return !has_action(job, id) && round_of(job, id) != Expansion::Round::first &&
         rule.lhs_rest.empty() && !rule.rhs.empty() &&
         job.type_of(rule.lhs) == job.type_of(rule.rhs[0]) && !has_destructor(job, rule.rhs[0]);
}

class StatementWriter {
public:
  StatementWriter(const Job& job, RuleId rule, std::string_view indent)
      : job_(job),
        id_(rule),
        rule_(job.grammar[rule]),
        left_(rule_.left_side()),
        sources_(left_.size(), 0),
        is_named_(left_.size(), false),
        indent_(indent) {
    if (rule_.lhs_rest.empty()) return;
    const std::optional<ActionCode>& action = job.semantics.rules[rule].action;
    sources_ = carried_positions(left_, rule_.rhs, action);
    is_named_ = MentionedValues(left_.size(), rule_.rhs.size(), action).left;
  }

  std::string run() && {
    const bool has_variants = job_.features.has_variants;
    if (has_variants && keeps_first_variant(job_, id_)) {
      destroy_right_side(2);
      return std::move(text_);
    }
    if (!rule_.lhs_rest.empty()) line("YYMAKE_ROOM({});", rule_.lhs_rest.size());
    line("YYBEFORE_ACTION({});", rule_.rhs.size());
    for (std::size_t i = 0; i < left_.size(); ++i) prepare(i);
    if (job_.features.has_locations && !rule_.lhs_rest.empty()) prepare_locations();
    write_action();
    for (std::size_t i = 0; i < left_.size(); ++i) {
      if (is_carried(i)) line("YYHAND_OVER({}, {});", value(i), slot(sources_[i]));
    }
    if (has_variants) destroy_right_side(1);
    if (!has_variants) {
      for (std::size_t position = 1; position <= rule_.rhs.size(); ++position) {
        if (drops_owned_value(job_, id_, rule_.rhs[position - 1])) run_destructor(position);
      }
      line("YYAFTER_ACTION({});", rule_.rhs.size());
    } else if (!job_.type_of(rule_.lhs).empty()) {
      line("{}.move<{}>(yyval);", slot(1), job_.type_of(rule_.lhs));
    }
    for (std::size_t i = left_.size(); i-- > 1;) {
      line("YYUNREAD({}, {}); {}", job_.code_of(left_[i]), i - 1,
           c_comment(job_.grammar[left_[i]].name));
    }
    return std::move(text_);
  }

private:
  template <class... Arguments>
  void line(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    text_ += indent_;
    fmt::format_to(std::back_inserter(text_), format, std::forward<Arguments>(arguments)...);
    text_ += '\n';
  }

  [[nodiscard]] std::ptrdiff_t offset(std::size_t position) const {
    return static_cast<std::ptrdiff_t>(position) - std::ssize(rule_.rhs);
  }
  [[nodiscard]] std::string slot(std::size_t position) const {
    return fmt::format("yyvsp[{}]", offset(position));
  }
  static std::string value(std::size_t index) {
    return index == 0 ? "yyval" : fmt::format("yyleft[{}]", index - 1);
  }
  [[nodiscard]] bool is_carried(std::size_t index) const {
    return sources_[index] > 0 && !is_named_[index];
  }

  [[nodiscard]] bool is_handed_on(std::size_t position) const {
    const auto carrier = std::ranges::find(sources_, position);
    return carrier != sources_.end() &&
           is_carried(static_cast<std::size_t>(carrier - sources_.begin()));
  }

  // Gives a symbol of the left side the value that it has when the action starts.
  void prepare(std::size_t index) {
    if (is_carried(index)) return;
    const std::string& type = job_.type_of(left_[index]);
    const Expansion::Round round = round_of(job_, id_);
    if (job_.features.has_variants) {
      if (!type.empty() && round == Expansion::Round::later) {
        line("yyval.emplace<{0}>(std::move({1}.as<{0}>()));", type, slot(1));
      } else if (!type.empty()) {
        line("{}.emplace<{}>();", value(index), type);
      }
    } else if (index > 0 || round == Expansion::Round::first || is_handed_on(1)) {
      // $$ = $1 would give a value that is handed on two owners.
      line("{} = YYNO_VALUE;", value(index));
    }
  }

  void prepare_locations() {
    const std::size_t length = rule_.rhs.size();
    std::vector<std::size_t> sources = sources_;
    // The context that the rule only looks at is no part of it.
    std::size_t after = 0;
    while (after < std::min(length, rule_.lhs_rest.size()) &&
           sources[sources.size() - 1 - after] == length - after) {
      ++after;
    }
    // `(list x): list item x` is the rule `list: list item`, so its list spans both.
    if (after == rule_.lhs_rest.size() && !job_.grammar.is_terminal(rule_.lhs)) sources[0] = 0;
    std::size_t before = 0;
    while (before + after < sources.size() && sources[before] == before + 1) ++before;
    if (before + after > 0 && std::ranges::count(sources, 0) > 0) {
      line("YYLLOC_DEFAULT(yyloc, (yylsp - {}), {});", length - before, length - before - after);
    }
    // The first goes last, since the others start from yyloc.
    for (std::size_t i = sources.size(); i-- > 0;) {
      const std::string location = i == 0 ? "yyloc" : fmt::format("yyleft_at[{}]", i - 1);
      if (sources[i] > 0) {
        line("{} = {};", location, job_.user_code.location_at(offset(sources[i])));
      } else if (i > 0) {
        line("{} = yyloc;", location);
      }
    }
  }

  void write_action() {
    const bool catches = job_.features.is_class && job_.features.engine == Engine::bottom_up;
    const std::string& type = job_.type_of(rule_.lhs);
    if (has_action(job_, id_)) {
      if (catches) line("yyrule = {};", raw(id_));
      line("do");
      text_ += job_.user_code.action(*job_.semantics.rules[id_].action);
      line("while (0);");
      if (catches) line("yyrule = 0;");
    } else if (job_.features.has_variants && !type.empty() && !is_carried(0) &&
               round_of(job_, id_) == Expansion::Round::none && !rule_.rhs.empty() &&
               type == job_.type_of(rule_.rhs[0]) && std::ranges::count(sources_, 1) == 0) {
      line("yyval.as<{}>() = {};", type, job_.user_code.value_at(offset(1), type));
    }
  }

  void run_destructor(std::size_t position) {
    line("YYDESTRUCT((yysymbol_kind_t) {}, YYOF_SLOT({}));", raw(rule_.rhs[position - 1]),
         offset(position));
  }

  // As in Bison, a variant's %destructor runs whenever it leaves the stack.
  void destroy_right_side(std::size_t first) {
    for (std::size_t position = rule_.rhs.size(); position >= first; --position) {
      const SymbolId symbol = rule_.rhs[position - 1];
      if (is_handed_on(position)) continue;
      if (has_destructor(job_, symbol)) run_destructor(position);
      if (!job_.type_of(symbol).empty())
        line("{}.destroy<{}>();", slot(position), job_.type_of(symbol));
    }
  }

  const Job& job_;
  RuleId id_;
  const Rule& rule_;
  std::vector<SymbolId> left_;
  std::vector<std::size_t> sources_;
  std::vector<bool> is_named_;
  std::string_view indent_;
  std::string text_;
};

}  // namespace

std::string rule_comment(const Job& job, RuleId rule) {
  return c_comment(show_rule(job.grammar, rule));
}

bool has_statements(const Job& job, RuleId id) {
  const Rule& rule = job.grammar[id];
  if (has_action(job, id) || !rule.lhs_rest.empty() ||
      round_of(job, id) == Expansion::Round::first) {
    return true;
  }
  if (!job.features.has_variants) {
    return std::ranges::any_of(rule.rhs,
                               [&](SymbolId symbol) { return drops_owned_value(job, id, symbol); });
  }
  const bool keeps_first = keeps_first_variant(job, id);
  return (!keeps_first && !job.type_of(rule.lhs).empty()) ||
         std::ranges::any_of(std::span(rule.rhs).subspan(keeps_first ? 1 : 0),
                             [&](SymbolId symbol) {
                               return !job.type_of(symbol).empty() || has_destructor(job, symbol);
                             });
}

std::string statements(const Job& job, RuleId rule, std::string_view indent) {
  return StatementWriter(job, rule, indent).run();
}

IdSet<RuleId> silent_unit_rules(const Job& job) {
  const Grammar& grammar = job.grammar;
  IdSet<RuleId> silent(grammar.rules().size());
  // Every reduction runs YYLLOC_DEFAULT, which the user may have redefined. In an unrestricted
  // parser, every reduction counts as a step.
  if (job.features.has_locations || job.features.is_plain || !grammar.is_context_free())
    return silent;
  const auto destructor_of = [&](SymbolId symbol) {
    const SymbolSemantics& declared = job.semantics.symbols[symbol];
    return declared.destructor ? std::pair(declared.destructor->span.begin, declared.type)
                               : std::pair(Span::nowhere, std::string());
  };
  for (const RuleId rule : grammar.rules()) {
    if (grammar[rule].rhs.size() == 1 && !has_statements(job, rule) &&
        destructor_of(grammar[rule].lhs) == destructor_of(grammar[rule].rhs[0])) {
      silent.insert(rule);
    }
  }
  return silent;
}

}  // namespace takin::backend
