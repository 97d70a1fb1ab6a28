#include "tools/classification/classification.h"

#include <fmt/core.h>

#include "analysis/classes/membership.h"
#include "analysis/classes/transformable.h"
#include "analysis/findings.h"
#include "grammar/words.h"
#include "tools/covers/ll_cover.h"

namespace takin::covers {
namespace {

using classes::Class;

// The verdict on the grammar itself, whatever table or partition the file asks for.
analysis::Findings analyse_plainly(Specification specification,
                                   const analysis::SearchOptions& options,
                                   const analysis::Findings* known) {
  if (known != nullptr && !known->construction && specification.partition.empty()) return *known;
  specification.semantics.settings.lr_type = {};
  specification.partition.clear();
  return analysis::analyse(specification, options);
}

class Classifier {
public:
  Classifier(const Specification& specification, const analysis::SearchOptions& options,
             const analysis::Findings* known)
      : grammar_(specification.grammar),
        effort_(options.effort),
        findings_(analyse_plainly(specification, options, known)),
        uses_precedence_(!findings_.parser.precedence_use.empty()) {
    for (const analysis::ConflictFinding& conflict : findings_.conflicts) {
      reach_ = reach_.join(conflict.reach);
      if (conflict.outcome != analysis::Verdict::ambiguous) continue;
      const Sentence sentence = conflict.attempts.witness->sentence();
      if (!witness_ || sentence.size() < witness_->size()) witness_ = sentence;
    }
  }

  std::vector<Classified> run(std::size_t most_k) && {
    add_lr0();
    for (std::size_t k = 1; k <= most_k; ++k) {
      // Each class lies within those after it, and within itself for a larger k.
      const bool is_ll = add_bounded(Class::ll, k, false);
      add_extended_plr(k, add_bounded(Class::plr, k, is_ll));
      add_transformable(k, is_ll);
      bool holds_weaker = false;
      for (const Class kind : {Class::slr, Class::lalr, Class::lr}) {
        holds_weaker = add_bounded(kind, k, holds_weaker);
      }
    }
    const bool is_lr = all_.back().holds == true;
    const bool is_decided = is_lr || findings_.verdict == analysis::Verdict::deterministic;
    add_unbounded("LR-regular",
                  is_lr || (is_decided && reach_.kind <= lookahead::Reach::Kind::regular));
    add_unbounded("LR-nested",
                  is_lr || (is_decided && reach_.kind <= lookahead::Reach::Kind::nested));
    add_unbounded("LR(PDT)", is_decided);
    add_unbounded("unambiguous", is_decided);
    return std::move(all_);
  }

private:
  [[nodiscard]] bool is_known_to_hold(const std::string& name) const {
    const auto found = std::ranges::find(all_, name, &Classified::name);
    return found != all_.end() && found->holds == true;
  }

  [[nodiscard]] std::string ambiguity() const {
    constexpr std::size_t most_shown = 16;
    if (witness_->size() > most_shown) return "ambiguous; `takin check` shows a sentence";
    return fmt::format("ambiguous: {} has two parses", show_symbols(grammar_, *witness_));
  }

  void add_lr0() {
    if (findings_.weakest == lr::Construction::lr0) return all_.push_back({"LR(0)", true});
    const lr::Automaton lr0 = lr::construct(grammar_, lr::Construction::lr0);
    const std::vector<lr::Cell> conflicts = lr::find_conflicts(lr0);
    all_.push_back({"LR(0)", false,
                    fmt::format("it needs lookahead to reduce by {}",
                                show_rule(grammar_, conflicts.front().rules.front()))});
  }

  // Runs `refute`, which returns a reason or nothing, unless the answer is known without it.
  template <class Refute>
  Classified& decide(const std::string& family, std::size_t k, bool holds_weaker, Refute refute) {
    Classified found{fmt::format("{}({})", family, k), true};
    if (!holds_weaker && !is_known_to_hold(fmt::format("{}({})", family, k - 1))) {
      try {
        const std::optional<std::string> reason = witness_ ? ambiguity() : refute();
        found = {found.name, !reason, reason.value_or("")};
      } catch (const LimitExceeded& limit) {
        found = {found.name, std::nullopt, limit.what()};
      }
    }
    return all_.emplace_back(std::move(found));
  }

  bool add_bounded(Class kind, std::size_t k, bool holds_weaker) {
    constexpr std::int64_t steps = 300'000'000;
    const std::string name = name_of(kind, k);
    Classified& found = decide(name.substr(0, name.find('(')), k, holds_weaker, [&] {
      Meter meter(effort_.budget(steps), "the test");
      const auto refutation = classes::Membership(grammar_, meter).refute(kind, k);
      return refutation ? std::optional(refutation->reason) : std::nullopt;
    });
    const bool follows_precedence = kind != Class::ll && kind != Class::plr;
    if (found.holds == false && !witness_ && uses_precedence_ && follows_precedence && k > 1) {
      found = after_precedence(name, kind, k);
    }
    return found.holds == true;
  }

  // Only the search for deciders follows precedence beyond the first token.
  [[nodiscard]] Classified after_precedence(const std::string& name, Class kind,
                                            std::size_t k) const {
    const bool is_enough = findings_.verdict == analysis::Verdict::deterministic &&
                           reach_.kind == lookahead::Reach::Kind::bounded && reach_.tokens <= k;
    if (is_enough &&
        (kind == Class::lr || (kind == Class::lalr && !findings_.reach.splits_states))) {
      return {name, true};
    }
    return {name, std::nullopt, "it depends on how precedence limits the later tokens"};
  }

  void add_extended_plr(std::size_t k, bool is_plr) {
    decide("extended PLR", k, is_plr, [&]() -> std::optional<std::string> {
      try {
        std::ignore = to_ll_cover(grammar_, k, Selection::by_context, effort_);
        return std::nullopt;
      } catch (const NotExtendedPlr& refutation) {
        return refutation.reason;
      } catch (const Impossible& reason) {
        return reason.what();
      }
    });
  }

  // It lies within extended PLR(k), which comes just before.
  void add_transformable(std::size_t k, bool is_ll) {
    constexpr std::int64_t steps = 300'000'000;
    const Classified wider = all_.back();
    Classified& found = all_.emplace_back(Classified{fmt::format("{}-transformable", k), true});
    if (is_ll || is_known_to_hold(fmt::format("{}-transformable", k - 1))) return;
    if (wider.holds != true) {
      found = {found.name, wider.holds, wider.holds ? "it is not " + wider.name : wider.reason};
      return;
    }
    try {
      Meter meter(effort_.budget(steps), "the test");
      if (const auto refutation = classes::refute_transformable(grammar_, k, meter))
        found = {found.name, false, refutation->reason};
    } catch (const LimitExceeded& limit) {
      found = {found.name, std::nullopt, limit.what()};
    }
  }

  // Failing to find lookahead proves nothing.
  void add_unbounded(std::string name, bool is_proved) {
    if (is_proved) return all_.push_back({std::move(name), true});
    if (witness_) return all_.push_back({std::move(name), false, ambiguity()});
    all_.push_back(
        {std::move(name), std::nullopt, "no such lookahead was found, and no ambiguity"});
  }

  const Grammar& grammar_;
  Effort effort_;
  analysis::Findings findings_;
  bool uses_precedence_;
  lookahead::Reach reach_;
  std::optional<Sentence> witness_;
  std::vector<Classified> all_;
};

}  // namespace

std::vector<Classified> classify(const Specification& specification, std::size_t most_k,
                                 const analysis::SearchOptions& options,
                                 const analysis::Findings* known) {
  return Classifier(specification, options, known).run(most_k);
}

}  // namespace takin::covers
