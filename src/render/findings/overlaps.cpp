#include "render/findings/overlaps.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/text.h"
#include "grammar/words.h"

namespace takin::render {
namespace {

using overlaps::Overlap;

// One pattern can overlap with dozens of literals, and two of those tell the tale.
std::vector<const Overlap*> overlaps_to_show(const overlaps::Overlaps& overlaps) {
  constexpr std::size_t most = 12;
  constexpr std::ptrdiff_t most_alike = 2;
  std::vector<const Overlap*> shown;
  for (const Overlap& overlap : overlaps.found) {
    const auto is_alike = [&](const Overlap* other) {
      return other->kind == overlap.kind &&
             (other->where == overlap.where || other->lost[0] == overlap.lost[0]);
    };
    if (shown.size() < most && std::ranges::count_if(shown, is_alike) < most_alike)
      shown.push_back(&overlap);
  }
  return shown;
}

std::string place_of(const Grammar& grammar, const Overlap& overlap) {
  const std::span<const SymbolId> before = grammar.unmarked(overlap.before);
  const SymbolId start = grammar.marked_start(overlap.before);
  return (start == none<SymbolId> ? "" : "in " + grammar[start].name + ", ") +
         (before.empty() ? "at the start" : "after " + show_symbols(grammar, before));
}

Diagnostic explain_overlap(const Grammar& grammar, const Overlap& overlap) {
  const std::string& winner = display_name(grammar, overlap.winner);
  const std::string& loser = display_name(grammar, overlap.lost[0]);
  Diagnostic note{Severity::note, overlap.where, {}};
  const auto add_line = [&](const std::string& line) {
    note.notes.push_back({{}, "  " + line, Note::Kind::continuation});
  };
  if (overlap.kind == Overlap::Kind::same_line) {
    note.message = fmt::format("{} can come next both with %same-line and without", loser);
    add_line(place_of(grammar, overlap) + ", this rule wins unless a line ends there");
    return note;
  }
  note.message =
      overlap.kind == Overlap::Kind::both_fit
          ? fmt::format("{} wins over {} where both can come next", winner, loser)
          : fmt::format("{} wins over {} where only {} can come next", winner, loser, loser);
  const bool takes_all = overlap.taken == overlap.text.size() || overlap.lost.size() == 1;
  add_line(fmt::format("{}, the text `{}` {} {}, and is not {}", place_of(grammar, overlap),
                       printable(overlap.text), takes_all ? "is" : "starts with", winner,
                       show_symbols(grammar, overlap.lost)));
  return note;
}

}  // namespace

std::vector<Diagnostic> explain_overlaps(const Grammar& grammar,
                                         const overlaps::Overlaps& overlaps) {
  std::vector<Diagnostic> notes;
  bool has_help = false;
  for (const Overlap* overlap : overlaps_to_show(overlaps)) {
    notes.push_back(explain_overlap(grammar, *overlap));
    if (overlap->is_cured_by_context && !std::exchange(has_help, true))
      notes.back().help("with %define lex.contextual, only tokens that can come next compete");
  }
  return notes;
}

std::string summarise_overlaps(const overlaps::Overlaps& overlaps) {
  const std::size_t count = overlaps.found.size();
  std::string text;
  if (count > 0) {
    text = fmt::format("  the lexer settles {} of tokens{}\n", counted(count, "overlap"),
                       count > overlaps_to_show(overlaps).size() ? "; --json lists them all" : "");
  }
  return text +
         (overlaps.is_complete ? "" : "  a higher --effort may find more overlaps of tokens\n");
}

void add_overlaps(nlohmann::ordered_json& json, const Grammar& grammar,
                  const overlaps::Overlaps& overlaps) {
  constexpr std::array kinds{"both_fit", "only_loser_fits", "same_line"};
  const auto words = [&](std::span<const SymbolId> tokens) {
    std::vector<std::string> list;
    for (const SymbolId token : tokens) list.push_back(grammar[token].word);
    return list;
  };
  nlohmann::ordered_json& list = json["overlaps"] = nlohmann::ordered_json::array();
  for (const Overlap& overlap : overlaps.found) {
    nlohmann::ordered_json one{{"kind", kinds[static_cast<std::size_t>(overlap.kind)]},
                               {"winner", grammar[overlap.winner].word},
                               {"loser", grammar[overlap.lost[0]].word},
                               {"before", words(grammar.unmarked(overlap.before))}};
    if (const SymbolId start = grammar.marked_start(overlap.before); start != none<SymbolId>)
      one["start"] = grammar[start].word;
    if (overlap.kind != Overlap::Kind::same_line) {
      one["text"] = overlap.text;
      one["lost"] = words(overlap.lost);
    }
    list.push_back(std::move(one));
  }
  if (!overlaps.is_complete) json["overlaps_untried"] = true;
}

}  // namespace takin::render
