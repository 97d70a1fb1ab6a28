#include "library/check.h"

#include <fmt/core.h>

#include "analysis/feedback.h"
#include "base/text.h"
#include "grammar/useless.h"
#include "grammar/words.h"
#include "library/planning.h"
#include "render/findings/explanations.h"

namespace takin::library {
namespace {

// A lexer can need tokens that no rule does, so they get one warning in all.
void warn_of_unused_tokens(const GrammarFile& file, Diagnostics& diagnostics) {
  const Grammar& grammar = file.grammar();
  std::vector<SymbolId> unused = unused_tokens(grammar);
  std::erase_if(unused,
                [&](SymbolId token) { return file.source.is_imported(grammar[token].span); });
  if (unused.empty()) return;
  diagnostics.warn(
      Warning::other, grammar[unused.front()].span,
      counted(unused.size(), "token") + " unused in grammar: " + show_symbols(grammar, unused));
}

void warn_of_forgone_lookahead(const GrammarFile& file, const analysis::Findings& findings,
                               Diagnostics& diagnostics) {
  if (!findings.forgone) return;
  const auto& [lost, left] = *findings.forgone;
  std::string promise = fmt::format("%expect {}", left.shift_reduce);
  if (left.reduce_reduce > 0) promise += fmt::format(" %expect-rr {}", left.reduce_reduce);
  diagnostics
      .warn(Warning::other, analysis::promise_of_conflicts(file.specification.semantics),
            fmt::format("%expect turns lookahead off, so the parser rejects this sentence{}: {}",
                        show_start(file.grammar(), lost), show_words(file.grammar(), lost)))
      .help(left.any() ? "promise only the conflicts that lookahead leaves: " + promise
                       : "without %expect, lookahead decides every conflict");
}

}  // namespace

Check::Check(const GrammarFile& file, const analysis::SearchOptions& search, Diagnostics& warnings,
             const EarlyReader& reader)
    : file_(file) {
  if (!file.settings().start.is_given()) warn_of_unused_tokens(file, warnings);
  if (file.grammar().is_context_free()) {
    context_free_.emplace(file, search, reader);
    analysis::warn_of_lexer_feedback(file.specification, parser().table, warnings);
    warn_of_forgone_lookahead(file, context_free_->findings, warnings);
  } else {
    unrestricted_ = analysis::analyse_unrestricted(file.specification, search.effort);
    if (!unrestricted_->conflicts.empty()) return;
  }
  plan_ = plan_parser(file, parser(), warnings);
}

template <class Use>
decltype(auto) Check::with_checked(Use use) const {
  if (!context_free_) return use(unrestricted());
  render::Checked checked = context_free_->checked();
  checked.validation = validation_;
  if (overlaps_) checked.overlaps = &*overlaps_;
  return use(checked);
}

analysis::Verdict Check::verdict() const {
  return with_checked([](const auto& checked) { return checked.findings.verdict; });
}

const std::string& Check::method() const {
  return with_checked([](const auto& checked) -> auto& { return checked.findings.method; });
}

const analysis::ParserTable& Check::parser() const {
  return with_checked([](const auto& checked) -> auto& { return checked.findings.parser; });
}

bool Check::passes() const {
  const bool prefers_first = file_.settings().ambiguity.value == Settings::Ambiguity::first;
  return !parser().has_surprises() ||
         (context_free_ && (prefers_first || context_free_->findings.forks_are_expected));
}

bool Check::was_interrupted() const {
  return context_free_ && context_free_->effort.is_interrupted();
}

std::vector<Diagnostic> Check::explanations() const {
  return with_checked([](const auto& checked) { return render::explain_all(checked); });
}

bool Check::validate() {
  const bool resolves = !parser().open_conflicts.empty() || !parser().precedence_use.empty();
  validation_ = tables::validate(file_.grammar(), plan(), resolves);
  return validation_->fault.empty();
}

void Check::find_overlaps() {
  if (!context_free_ || file_.specification.semantics.lexicon.empty() || was_interrupted()) return;
  overlaps_ = overlaps::find_overlaps(file_.specification, parser(), context_free_->effort);
}

render::CheckedUnrestricted Check::unrestricted() const {
  return {file_.source, file_.grammar(), unrestricted_.value()};
}

std::string Check::text(const render::Style& style) const {
  return with_checked([&](const auto& checked) { return render::findings_text(checked, style); });
}

std::string Check::json() const {
  return with_checked([](const auto& checked) { return render::findings_json(checked); });
}

}  // namespace takin::library
