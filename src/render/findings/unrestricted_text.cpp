#include <fmt/format.h>

#include "base/text.h"
#include "grammar/words.h"
#include "render/findings/unrestricted.h"
#include "render/text/diagnostics.h"

namespace takin::render {
namespace {

using analysis::UnrestrictedConflict;

// S ⇒ a S B D ⇒ …, with each rule's number.
std::string spell_derivation(const Grammar& grammar, const unrestricted::Derivation& derivation) {
  std::vector<SymbolId> form{grammar.start()};
  std::string text = show_symbols(grammar, form);
  for (auto step = derivation.rbegin(); step != derivation.rend(); ++step) {
    const Rule& rule = grammar[step->rule];
    const auto first = form.begin() + step->position;
    form.insert(form.erase(first, first + 1 + std::ssize(rule.lhs_rest)), rule.rhs.begin(),
                rule.rhs.end());
    text += fmt::format(" ⇒({}) {}", raw(step->rule), show_symbols(grammar, form));
  }
  return text;
}

}  // namespace

Diagnostic explain(const CheckedUnrestricted& checked, const UnrestrictedConflict& conflict) {
  const Grammar& grammar = checked.grammar;
  const unrestricted::Collection& collection = checked.findings.bounds.collection;
  const lr::Cell& cell = conflict.cell;
  const std::vector<SymbolId> path = collection.path_to(cell.state);
  const std::string place = fmt::format(
      "{}, on {}", path.empty() ? "at the start" : "after " + show_symbols(grammar, path),
      display_name(grammar, cell.token));
  Diagnostic found{Severity::warning, grammar[cell.rules.front()].span,
                   conflict.witness ? fmt::format("ambiguous: {} has two derivations",
                                                  show_symbols(grammar, conflict.witness->sentence))
                                    : fmt::format("{}conflict {}",
                                                  conflict.is_certain ? "" : "possible ", place)};
  if (conflict.witness) found.note({}, "they part " + place);
  for (const ItemId item : collection.items(cell.state)) {
    const bool reduces =
        grammar.after_dot(item) == none<SymbolId> && cell.index_of(grammar.rule_of(item));
    const bool shifts =
        cell.shifts && grammar.after_dot(item) == cell.token &&
        checked.findings.bounds.upper.live.contains(collection.placed(cell.state, item));
    if (reduces || shifts)
      found.note({}, (reduces ? "reduce by " : "shift for ") + show_item(grammar, item));
  }
  if (conflict.witness) {
    for (const auto& derivation : conflict.witness->derivations) {
      found.notes.push_back(
          {{}, "  " + spell_derivation(grammar, derivation), Note::Kind::continuation});
    }
    return found.help("change the rules so that only one of these is left");
  }
  if (!conflict.is_certain) {
    found.note({}, "the lookahead sets here are only an upper bound");
    return checked.findings.parser.effort_may_help
               ? found.help("a higher --effort may sharpen them")
               : found;
  }
  return found
      .note({}, "sentential forms call for both, though no sentence with two derivations was found")
      .help(
          "put the next symbol on both sides of the rule, so that the parser sees further: A x -> "
          "α x");
}

std::vector<Diagnostic> explain_all(const CheckedUnrestricted& checked) {
  std::vector<Diagnostic> all;
  for (const UnrestrictedConflict& conflict : checked.findings.conflicts) {
    all.push_back(explain(checked, conflict));
  }
  return all;
}

std::string findings_text(const CheckedUnrestricted& checked, const Style& style) {
  const analysis::UnrestrictedFindings& findings = checked.findings;
  std::string text;
  for (const Diagnostic& explanation : explain_all(checked)) {
    text += render(explanation, checked.source, style) + '\n';
  }
  const std::string verdict =
      findings.verdict == analysis::Verdict::deterministic
          ? style.green("deterministic") + ", " + findings.method
          : style.red(findings.verdict == analysis::Verdict::ambiguous ? "ambiguous" : "unknown");
  text += fmt::format("{} {}\n  {}, {}\n", style.bold(printable(checked.source.name()) + ':'),
                      verdict, counted(checked.grammar.rules().size() - 1, "rule"),
                      counted(findings.bounds.collection.states().size(), "state"));
  const auto answer = [](std::optional<bool> holds) {
    return !holds ? "unknown" : *holds ? "a correct parser" : "provably no such table";
  };
  text += fmt::format("  SLR(1): {}\n  LALR(1): {}\n  the lookahead sets are {}\n",
                      answer(findings.is_slr), answer(findings.is_lalr),
                      findings.is_exact ? "exact" : "an upper bound");
  if (findings.parser.conflicts_are_expected)
    text += "  yacc's defaults settle the conflicts, as %expect promises\n";
  return text;
}

std::string table_word(const Grammar& grammar, SymbolId symbol) {
  return symbol == end_token ? "$" : grammar[symbol].word;
}

}  // namespace takin::render
