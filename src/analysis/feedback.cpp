#include "analysis/feedback.h"

#include <fmt/core.h>

#include "base/text.h"
#include "grammar/c_code.h"
#include "grammar/words.h"

namespace takin::analysis {
namespace {

// Whether some statement starts with anything but a reference.
bool has_side_effect(const ActionCode& action) {
  std::string code;
  for (const auto& part : action.parts) {
    code += std::holds_alternative<std::string>(part) ? std::get<std::string>(part) : "$";
  }
  bool starts_statement = true;
  for (std::size_t at = 0; at < code.size();) {
    const front::CodePiece piece = front::code_piece_at(code, at);
    const char c = code[std::exchange(at, piece.end)];
    if (piece.kind == front::CodePiece::Kind::comment || is_space(c)) continue;
    const bool ends_statement = c == ';' || c == '{' || c == '}';
    if (std::exchange(starts_statement, ends_statement) && !ends_statement && c != '$') return true;
  }
  return false;
}

}  // namespace

void warn_of_lexer_feedback(const Specification& specification,
                            const lookahead::DecidedTable& table, Diagnostics& diagnostics) {
  const Grammar& grammar = specification.grammar;
  const Semantics& semantics = specification.semantics;
  IdSet<RuleId> seen(grammar.rules().size());
  for (const auto& [key, decider] : table.deciders) {
    if (decider->is_constant()) continue;
    const lr::Cell cell = lr::cell_at(table.automaton, key.first, key.second);
    // The cell's own rules are the likeliest to matter.
    std::vector<RuleId> late = cell.rules;
    late.insert(late.end(), decider->delayed_rules.begin(), decider->delayed_rules.end());
    std::erase_if(late, [&](RuleId rule) {
      const std::optional<ActionCode>& action = semantics.rules[rule].action;
      return !seen.insert(rule) || !action || !has_side_effect(*action);
    });
    if (late.empty()) continue;
    const std::string others =
        late.size() == 1 ? "" : fmt::format(", as can {}", counted(late.size() - 1, "other"));
    diagnostics
        .warn(Warning::lexer_feedback, semantics.rules[late.front()].action->span,
              fmt::format("this action can run after the lexer has read past the next token{}",
                          others))
        .note(grammar[cell.rules.front()].span,
              fmt::format("the parser reads ahead to decide a conflict here, on {}",
                          display_name(grammar, cell.token)))
        .help("that is harmless unless the lexer depends on what the action does");
  }
}

}  // namespace takin::analysis
