#include "render/findings/readings.h"

#include <fmt/core.h>

#include "analysis/ambiguity/phrases.h"
#include "base/text.h"
#include "grammar/as_written.h"
#include "grammar/words.h"

namespace takin::render {
namespace {

using ambiguity::Phrase;
using ambiguity::Phrases;

// What to write after the leaf before each gap, and before the leaf after it.
struct Marks {
  std::vector<std::string> closing;
  std::vector<std::string> opening;
  bool operator==(const Marks&) const = default;
};

// `chosen` is the rule that this side reduces by at the conflict, which comes after `position`
// leaves.
Marks mark_differences(const Grammar& grammar, const Phrases& own, const Phrases& others,
                       std::size_t leaves, RuleId chosen, std::size_t position, bool shows_all) {
  Marks marks{std::vector<std::string>(leaves + 1), std::vector<std::string>(leaves + 1)};
  const auto lhs_of = [&](const Phrase& phrase) {
    return written_symbol(grammar, grammar[phrase.rule].lhs);
  };
  const Phrase* last = nullptr;
  for (const Phrase& phrase : own) {
    // Of a chain of unit rules, the innermost says the most.
    if (std::ranges::count(others, phrase) > 0 ||
        (last != nullptr && last->covers_same(phrase) && phrase.begin < phrase.end)) {
      continue;
    }
    const bool is_minor =
        &phrase == &own.back() ||
        (phrase.end - phrase.begin < 2 && (phrase.rule != chosen || phrase.end != position));
    if (is_minor && !shows_all) continue;
    last = &phrase;
    const auto twin = std::ranges::find_if(others, [&](const Phrase& other) {
      return other.covers_same(phrase) && std::ranges::count(own, other) == 0;
    });
    std::string label =
        twin != others.end() || phrase.end - phrase.begin < 2 ? grammar[lhs_of(phrase)].name : "";
    if (twin != others.end() && lhs_of(*twin) == lhs_of(phrase)) {
      label += fmt::format(" (rule {})", raw(phrase.rule));
    }
    if (phrase.begin == phrase.end) {
      marks.closing[phrase.end] +=
          fmt::format("{}[{}: ε]", phrase.end > 0 || !marks.closing[0].empty() ? " " : "", label);
    } else {
      marks.opening[phrase.begin].insert(0, label.empty() ? "[" : '[' + label + ": ");
      marks.closing[phrase.end] += ']';
    }
  }
  return marks;
}

RuleId rule_continued(const Phrases& phrases, std::size_t position) {
  const auto found = std::ranges::find_if(phrases, [&](const Phrase& phrase) {
    return phrase.begin < position && position < phrase.end;
  });
  if (found != phrases.end()) return found->rule;
  return phrases.empty() ? accept_rule : phrases.back().rule;
}

}  // namespace

Readings line_up(const Grammar& grammar, const lr::Cell& cell, const ambiguity::Witness& witness) {
  const ambiguity::Witness::Reading& one = witness.readings[0];
  const ambiguity::Witness::Reading& other = witness.readings[1];
  const Sentence leaves = shifted_symbols(one.form);
  const std::array phrases{phrases_of(grammar, one.form), phrases_of(grammar, other.form)};
  const auto parting = std::ranges::mismatch(one.form, other.form).in1;
  const std::size_t position = ambiguity::shifted_symbols({one.form.begin(), parting}).size();
  const auto mark = [&](bool shows_all) {
    return std::array{mark_differences(grammar, phrases[0], phrases[1], leaves.size(),
                                       cell.rule_at(one.action), position, shows_all),
                      mark_differences(grammar, phrases[1], phrases[0], leaves.size(),
                                       cell.rule_at(other.action), position, shows_all)};
  };
  std::array marks = mark(false);
  if (marks[0] == marks[1] || leaves.empty()) marks = mark(true);

  Readings readings{{}, grammar[reduced_rules(other.form).back()].lhs, {}};
  for (std::size_t gap = 0; gap <= leaves.size(); ++gap) {
    const auto width = [&](const Marks& side) {
      const bool is_between = gap < leaves.size() && (gap > 0 || !side.closing[gap].empty());
      return display_width(side.closing[gap]) + (is_between ? 1 : 0) +
             display_width(side.opening[gap]);
    };
    const std::size_t widest = std::max(width(marks[0]), width(marks[1]));
    for (std::size_t side = 0; side < 2; ++side) {
      const std::string& closing = marks[side].closing[gap];
      const std::string& opening = marks[side].opening[gap];
      readings.lines[side] +=
          closing + std::string(widest - display_width(closing) - display_width(opening), ' ') +
          opening;
      if (gap < leaves.size()) readings.lines[side] += display_name(grammar, leaves[gap]);
    }
  }
  for (std::size_t side = 0; side < 2; ++side) {
    const RuleId rule = cell.rule_at(witness.readings[side].action);
    readings.rules[side] = rule == none<RuleId> ? rule_continued(phrases[side], position) : rule;
  }
  return readings;
}

std::string show_reading(const Grammar& grammar, const lr::Cell& cell, ambiguity::Witness witness,
                         std::size_t side) {
  constexpr std::size_t most_tokens = 16;
  if (const Sentence sentence = witness.sentence();
      !sentence.empty() && sentence.size() <= most_tokens &&
      grammar.marked_start(sentence) == none<SymbolId>) {
    for (auto& reading : witness.readings) reading.form = reading.parse;
  }
  const Readings readings = line_up(grammar, cell, witness);
  std::string text;
  for (const char c : trim(readings.lines[side])) {
    if (c != ' ' || !text.ends_with(' ')) text += c;
  }
  return text;
}

}  // namespace takin::render
