#include "render/findings/remedies.h"

#include <fmt/core.h>

#include "base/text.h"
#include "grammar/words.h"
#include "render/findings/readings.h"

namespace takin::render {
namespace {

const char* purpose_of(fixes::Fix::Kind kind) {
  using enum fixes::Fix::Kind;
  switch (kind) {
    case remove_duplicate: return "remove the duplicate rule";
    case remove_empty: return "remove the second way to derive nothing";
    case inline_operators: return "inline the operators, so that their precedence applies";
    case order_operators: return "give each operator its level";
    case prefer_shift: return "choose the shift";
    case prefer_reduce: return "choose the reduction";
    case forbid_follower: return "say what must not follow";
    case forbid_start: return "say what it must not start with";
    case rank_rules: return "fork, and of two parses take the one with the higher %dprec";
    case prefer_first: return "fork, and of several parses take the first";
    case fork: break;
  }
  return "fork, so that the parser follows each action";
}

}  // namespace

std::string describe(const fixes::Fix& fix) {
  if (!fix.keeps_behaviour) return purpose_of(fix.kind);
  return fmt::format("{}, which {} the parser's behaviour", purpose_of(fix.kind),
                     *fix.keeps_behaviour ? "keeps" : "changes");
}

std::vector<std::string> spell_out(const Source& source, const fixes::Fix& fix) {
  std::vector<fixes::Edit> edits = fix.edits;
  if (fix.expect_edit) edits.push_back(*fix.expect_edit);
  std::vector<std::string> lines;
  for (const auto& [span, text] : edits) {
    const Position at = source.position(span.begin);
    const std::string line =
        fmt::format("line {}{}", at.line, source.is_joined() ? " of " + printable(at.file) : "");
    const std::string_view old = trim(source.text(span));
    if (text.empty()) {
      lines.push_back(fmt::format("on {}, delete:  {}", line,
                                  printable(old.substr(0, old.find_first_of("\r\n")))));
    } else if (text.ends_with('\n')) {
      lines.push_back(fmt::format("before {}, add:  {}", line, trim(text)));
    } else if (old.empty()) {
      lines.push_back(fmt::format("on {}, at column {}, add:  {}", line, at.column, trim(text)));
    } else {
      lines.push_back(fmt::format("on {}, {}write:  {}", line,
                                  old.starts_with('%') ? "" : "for " + printable(old) + ", ",
                                  trim(text)));
    }
  }
  return lines;
}

std::vector<std::string> describe_effects(const Grammar& grammar,
                                          const analysis::Findings& findings,
                                          const fixes::Fix& fix) {
  std::vector<std::string> lines;
  for (const auto& [conflict, reading] : fix.effects) {
    const analysis::Attempts& attempts = findings.conflicts[conflict].attempts;
    lines.push_back(reading ? "the parser then reads:  " +
                                  show_reading(grammar, attempts.cell, *attempts.witness, *reading)
                            : "the parser then rejects:  " +
                                  show_words(grammar, attempts.witness->sentence()));
  }
  if (fix.lost_sentence) {
    lines.push_back(fmt::format(
        "the language{} loses sentences{}, such as: {}", show_start(grammar, *fix.lost_sentence),
        fix.keeps_behaviour == true ? " that the parser already rejects" : "",
        show_words(grammar, *fix.lost_sentence)));
  } else {
    lines.emplace_back(fix.removed_rules.empty() && !fix.forks()
                           ? "no sentence that was tried is lost"
                           : "the language stays the same");
  }
  return lines;
}

}  // namespace takin::render
