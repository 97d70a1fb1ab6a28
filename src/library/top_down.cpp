#include "library/top_down.h"

#include <fmt/core.h>

#include "analysis/classes/membership.h"
#include "grammar/words.h"
#include "library/planning.h"
#include "library/refusals.h"
#include "render/findings/findings.h"
#include "tools/covers/climbing.h"
#include "tools/covers/list_names.h"
#include "tools/covers/merged_choices.h"

namespace takin::library {
namespace {

using covers::Impossible;

constexpr std::string_view advice_on_conflicts =
    "`takin check` explains each conflict; settle it by precedence, or take yacc's default with "
    "%expect";

class TopDownSearch {
public:
  TopDownSearch(const GrammarFile& file, const analysis::SearchOptions& search)
      : file_(file),
        grammar_(covers::with_named_lists(file.grammar())),
        search_(search),
        meter_(search.effort.budget(2'000'000'000), "the top-down form of the table") {}

  std::optional<covers::Procedures> procedures(std::optional<std::size_t> k,
                                               Diagnostics& diagnostics) {
    const auto by_table = [&] {
      return to_procedures(grammar_, choices(covers::ErrorRules::recover));
    };
    if (!grammar_.uses_of(error_token).empty() || needs_precedence()) return by_table();
    if (!has_lookahead() && parser().open_conflicts.empty() && parser().precedence_use.empty()) {
      try {
        return with_exact_lists(choices(covers::ErrorRules::recover));
      } catch (const Impossible& reason) {
        reason_ = reason;
      } catch (const LimitExceeded&) {
        // The rules have a budget of their own.
        reason_.reset();
      }
    }
    // Their parser keeps the sentences that yacc's defaults would lose.
    if (const std::optional<covers::LlCover> cover = by_rules(k)) return to_procedures(*cover);
    if (takes_defaults()) return by_table();
    if (!limit_) throw Impossible(*reason_);
    if (!reason_) throw LimitExceeded(*limit_);
    refuse_cover(file_, "no top-down parser was found",
                 Impossible(fmt::format("{}; and {}", reason_->what(), limit_->what()),
                            reason_->rules, reason_->help),
                 diagnostics);
    return std::nullopt;
  }

  covers::GreedyCover cover(std::size_t k) {
    if (!needs_precedence()) {
      try {
        return {
            to_ll_cover_within(grammar_, k, covers::Selection::by_context, search_.effort).cover,
            {}};
      } catch (const covers::Conflicting& conflict) {
        if (!takes_defaults())
          throw Impossible(conflict.what(), conflict.rules, advice_for(conflict));
      }
    }
    return to_greedy_cover(grammar_, choices(covers::ErrorRules::are_plain), meter_);
  }

private:
  const analysis::ParserTable& parser() {
    if (!parser_) parser_ = analysis::choose_table(file_.specification, search_);
    return *parser_;
  }

  const tables::ParserPlan& plan() {
    Diagnostics ignored;
    if (!plan_) plan_ = plan_parser(file_, parser(), ignored);
    return *plan_;
  }

  bool needs_precedence() {
    return classes::Membership(grammar_, meter_).needed_precedence().has_value();
  }
  bool has_lookahead() { return !plan().deciders.decisions.empty(); }
  bool takes_defaults() {
    return !parser().open_conflicts.empty() && !parser().has_surprises() && !has_lookahead();
  }
  std::string advice_for(const covers::Conflicting& conflict) {
    return parser().has_surprises() ? std::string(advice_on_conflicts) : conflict.help;
  }

  void require_one_action_per_token() {
    const auto rules_of = [&](const lr::Cell& cell) {
      std::vector<RuleId> rules = cell.rules;
      for (const ItemId item : parser().table.automaton[cell.state].kernel) {
        if (cell.shifts && grammar_.after_dot(item) == cell.token)
          rules.push_back(grammar_.rule_of(item));
      }
      return rules;
    };
    if (const std::vector<lr::Cell>& open = parser().open_conflicts; !open.empty()) {
      const std::string count = render::describe(lr::count_conflicts(open));
      if (parser().forks) throw Impossible("its parser forks, for " + count, rules_of(open[0]));
      if (parser().has_surprises()) {
        throw Impossible(
            fmt::format("it has {}, as on {}", count, display_name(grammar_, open[0].token)),
            rules_of(open[0]), std::string(advice_on_conflicts));
      }
    }
    for (const auto& [key, decider] : parser().table.deciders) {
      const auto [state, token] = key;
      if (!plan().action(tables::StateId{raw(state)}, token).is(tables::Action::Kind::decide))
        continue;
      throw Impossible(fmt::format("the move on {} depends on later tokens, and with precedence or "
                                   "`error` rules one token must do",
                                   display_name(grammar_, token)),
                       rules_of(lr::cell_at(parser().table.automaton, state, token)),
                       "`takin check` explains the conflict; %expect takes yacc's default instead");
    }
  }

  covers::Choices choices(covers::ErrorRules error_rules) {
    require_one_action_per_token();
    return merge_choices(
        predict_by_table(grammar_, parser().table.automaton, plan(), error_rules, meter_),
        grammar_.tokens().size(), meter_);
  }

  // The table's lookaheads can have tokens of another context. The rules' have none.
  covers::Procedures with_exact_lists(const covers::Choices& by_table) {
    const auto& errors = file_.specification.semantics.settings.errors;
    const bool lists_tokens = !errors.is_given() || errors.value != Settings::Errors::simple;
    const auto may_list_more = [](const covers::Choice& one) { return one.acceptable.has_value(); };
    if (lists_tokens && std::ranges::any_of(by_table, may_list_more)) {
      if (const std::optional<covers::LlCover> cover = by_rules(1)) return to_procedures(*cover);
    }
    return to_procedures(grammar_, by_table);
  }

  // With the fewest tokens that work. Otherwise it leaves the clearest reason, the limit or both.
  std::optional<covers::LlCover> by_rules(std::optional<std::size_t> k) {
    constexpr std::size_t most_tried = 3;
    bool is_conflict = true;
    for (std::size_t tokens = k.value_or(1); tokens <= k.value_or(most_tried); ++tokens) {
      try {
        return (k ? covers::to_ll_cover_within : covers::to_ll_cover)(
            grammar_, tokens, covers::Selection::by_lookahead, search_.effort);
      } catch (const covers::Conflicting& conflict) {
        if (is_conflict)
          reason_ = Impossible(conflict.what(), conflict.rules, advice_for(conflict));
      } catch (const Impossible& reason) {
        if (std::exchange(is_conflict, false)) reason_ = reason;
      } catch (const LimitExceeded& limit) {
        limit_ = limit;
        break;
      }
    }
    return std::nullopt;
  }

  const GrammarFile& file_;
  Grammar grammar_;
  const analysis::SearchOptions& search_;
  Meter meter_;
  std::optional<analysis::ParserTable> parser_;
  std::optional<tables::ParserPlan> plan_;
  std::optional<Impossible> reason_;
  std::optional<LimitExceeded> limit_;
};

}  // namespace

std::optional<covers::Procedures> top_down_procedures(const GrammarFile& file,
                                                      std::optional<std::size_t> k,
                                                      const analysis::SearchOptions& search,
                                                      Diagnostics& diagnostics) {
  return TopDownSearch(file, search).procedures(k, diagnostics);
}

covers::GreedyCover top_down_cover(const GrammarFile& file, std::size_t k,
                                   const analysis::SearchOptions& search) {
  return TopDownSearch(file, search).cover(k);
}

}  // namespace takin::library
