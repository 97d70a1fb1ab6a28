#include "front/lowering/ebnf.h"

#include <fmt/core.h>

#include "front/lowering/written_rule.h"
#include "front/syntax/limits.h"

namespace takin::front {
namespace {

std::uint32_t count_places(const Element& element);

std::uint32_t count_places(std::span<const Element> elements) {
  std::uint32_t count = 0;
  for (const Element& element : elements) count += count_places(element);
  return count;
}

std::uint32_t count_places(const Element& element) {
  if (element.is_mark) return 0;
  if (element.inlined_labels) return static_cast<std::uint32_t>(element.inlined_labels->size());
  std::uint32_t count = element.symbol ? 1 : count_places(element.separator);
  for (const Branch& branch : element.branches) count += count_places(branch.elements);
  return count;
}

// A group's name goes to the symbols in it that have none, but not to separators.
void list_labels(std::span<const Element> elements, const std::string& inherited,
                 std::vector<std::string>& labels) {
  for (const Element& element : elements) {
    const std::string& label = element.label.empty() ? inherited : element.label;
    if (element.inlined_labels) {
      for (const std::string& own : *element.inlined_labels)
        labels.push_back(own.empty() ? label : own);
    } else if (element.symbol && !element.is_mark) {
      labels.push_back(label);
    }
    for (const Branch& branch : element.branches) list_labels(branch.elements, label, labels);
    list_labels(element.separator, "", labels);
  }
}

bool has_midrule_action(const Element& element) {
  if (element.symbol) return element.symbol->midrule != nullptr;
  const auto has_one = [](const Branch& branch) {
    return std::ranges::any_of(branch.elements, has_midrule_action);
  };
  return std::ranges::any_of(element.branches, has_one) ||
         std::ranges::any_of(element.separator, has_midrule_action);
}

bool has_action(const Element& element) {
  if (element.symbol) return element.symbol->midrule != nullptr;
  const auto has_one = [](const Branch& branch) {
    return branch.action || std::ranges::any_of(branch.elements, has_action);
  };
  return std::ranges::any_of(element.branches, has_one) ||
         std::ranges::any_of(element.separator, has_midrule_action);
}

std::string spell_body(const Element& group, const SymbolTable& symbols) {
  std::string text;
  for (const Branch& branch : group.branches) {
    if (&branch != group.branches.data()) text += " | ";
    for (const Element& element : branch.elements) {
      text += (&element == branch.elements.data() ? "" : " ") + spell(element, symbols);
    }
    if (branch.action) text += " {...}";
  }
  if (group.branches.empty()) return "∅";
  const Branch& first = group.branches.front();
  const bool is_one_name = group.branches.size() == 1 && !first.action &&
                           first.elements.size() == 1 &&
                           (first.elements[0].symbol || !first.elements[0].spelling.empty());
  return is_one_name ? text : '(' + text + ')';
}

std::string spell_repetition(const Element& element, const SymbolTable& symbols, char mark = '+') {
  if (element.separator.empty()) return spell_body(element, symbols) + mark;
  return fmt::format("({0} {1}{1} {2})", spell_body(element, symbols), mark,
                     spell(element.separator[0], symbols));
}

// How many symbols something can be.
struct Lengths {
  bool none = false;
  bool one = false;
  bool several = false;

  [[nodiscard]] bool some() const { return one || several; }
  [[nodiscard]] Lengths or_else(Lengths other) const {
    return {none || other.none, one || other.one, several || other.several};
  }
  [[nodiscard]] Lengths followed_by(Lengths other) const {
    return {none && other.none, (one && other.none) || (none && other.one),
            several || other.several || (one && other.one)};
  }
};

// Builds one WrittenRule, from left to right.
class RuleWriter {
public:
  RuleWriter(Draft& draft, Diagnostics& diagnostics) : draft_(draft), diagnostics_(diagnostics) {}

  // The elements that `$n` counts, and those in front of them.
  Lengths add_body(std::span<const Element> elements, std::uint32_t place) {
    return add_sequence(elements, place, 0);
  }
  void add_separator(std::span<const Element> separator, std::uint32_t place) {
    add_sequence(separator, place, new_sequence());
  }

  [[nodiscard]] StepId next_step() const { return rule_.end(); }
  [[nodiscard]] std::shared_ptr<const WrittenRule> finish() && {
    return std::make_shared<WrittenRule>(std::move(rule_));
  }

private:
  [[nodiscard]] LeafId next_leaf() const { return id_at<LeafId>(rule_.leaves.size()); }
  std::size_t new_sequence() {
    rule_.sequences.emplace_back();
    return rule_.sequences.size() - 1;
  }

  // For actions, the `label` of a group goes only to a symbol that is all of it.
  Lengths add_sequence(std::span<const Element> elements, std::uint32_t place, std::size_t sequence,
                       const std::string& label = {}) {
    Lengths lengths{.none = true};
    const bool inherits =
        !label.empty() && std::ranges::count(elements, false, &Element::is_mark) == 1;
    for (const Element& element : elements) {
      if (element.is_mark) {
        add_leaf(element, *element.symbol, place, sequence);
        continue;
      }
      const LeafId begin = next_leaf();
      const std::string& name = element.label.empty() ? element.name : element.label;
      const Lengths own = add_element(element, place, sequence, inherits ? label : name);
      const WrittenRule::Part part{begin, next_leaf(), own.several, name};
      rule_.sequences[sequence].push_back(part);
      if (own.one && own.several && !part.label.empty()) rule_.uneven_groups.push_back(part);
      lengths = lengths.followed_by(own);
      place += count_places(element);
    }
    return lengths;
  }

  void add_leaf(const Element& element, Occurrence use, std::uint32_t place, std::size_t sequence) {
    const NameId letter = draft_.symbols.resolve(use.symbol);
    rule_.steps.add({rule_.leaves.add(
        {std::move(use), letter, place, next_step(), sequence, element.is_mark})});
  }

  Lengths add_element(const Element& element, std::uint32_t place, std::size_t sequence,
                      const std::string& label) {
    const auto add_symbol = [&](Occurrence use) {
      if (!label.empty()) use.label = label;
      add_leaf(element, std::move(use), place, sequence);
    };
    if (element.symbol) {
      add_symbol(*element.symbol);
      return {.one = true};
    }
    const StepId choice = rule_.steps.add({});
    Lengths lengths{.none = element.is_optional};
    bool may_skip = element.is_optional;
    if (element.repeats && !element.branches.empty()) {
      const Occurrence whole = mention_repetition(element);
      may_skip = may_skip || draft_.symbols[whole.symbol].may_be_empty;
      lengths = {.none = may_skip, .one = true};
      rule_.steps[choice].next.push_back(next_step());
      add_symbol(whole);
    } else {
      std::vector<StepId> exits;
      for (const Branch& branch : element.branches) {
        rule_.steps[choice].next.push_back(next_step());
        lengths = lengths.or_else(add_sequence(branch.elements, place, new_sequence(), label));
        exits.push_back(rule_.steps.add({}));
        place += count_places(branch.elements);
      }
      for (const StepId exit : exits) rule_.steps[exit].next.push_back(next_step());
    }
    if (may_skip) rule_.steps[choice].next.push_back(next_step());
    return lengths;
  }

  Occurrence mention_repetition(const Element& element) {
    std::string name = spell_repetition(element, draft_.symbols);
    // One with actions is not shared.
    while (has_action(element) && draft_.symbols.find(name) != none<NameId>) name += "′";
    const bool is_new = draft_.symbols.find(name) == none<NameId>;
    Occurrence whole{draft_.symbols.mention(name, element.span), element.span};
    if (is_new) define_repetition(element, whole);
    return whole;
  }

  // Without a separator, a round that matches nothing could repeat any number of times. It makes
  // the whole optional instead.
  void define_repetition(const Element& element, const Occurrence& whole) {
    const bool has_value = std::ranges::any_of(
        element.branches, [](const Branch& branch) { return branch.action.has_value(); });
    const bool has_separator = !element.separator.empty();
    SymbolTable& symbols = draft_.symbols;
    symbols.define(whole.symbol, whole.span);
    symbols[whole.symbol].is_hidden = true;
    symbols[whole.symbol].has_value = has_value;
    RuleWriter separator(draft_, diagnostics_);
    separator.add_separator(element.separator,
                            count_places(element) - count_places(element.separator));
    std::uint32_t place = 0;
    bool has_rules = has_separator;
    for (const Branch& branch : element.branches) {
      RuleWriter writer = separator;
      const Lengths lengths = writer.add_body(branch.elements, place);
      place += count_places(branch.elements);
      if (lengths.none && !has_separator) symbols[whole.symbol].may_be_empty = true;
      has_rules = has_rules || lengths.some();
      set_type(symbols[whole.symbol], branch);

      DraftRule round{.lhs = whole,
                      .action = branch.action,
                      .span = element.span,
                      .origin = {.body = element.node},
                      .expansion = {.is_ebnf = true},
                      .ebnf = {std::move(writer).finish(), separator.next_step(), has_separator}};
      if (has_value) round.expansion.round = Expansion::Round::first;
      draft_.hidden_rules.push_back(round);
      if (has_value) round.expansion.round = Expansion::Round::later;
      round.ebnf.entry = StepId{0};
      round.append(whole, none<LeafId>, 0);
      draft_.hidden_rules.push_back(std::move(round));
    }
    if (!has_rules) diagnostics_.error(element.span, "this repeats nothing");
  }

  void set_type(SymbolEntry& repetition, const Branch& branch) {
    if (!repetition.type) {
      repetition.type = branch.type;
    } else if (branch.type && branch.type->value != repetition.type->value) {
      diagnostics_.error(branch.type->span, "the actions of one repetition share one type");
    }
  }

  Draft& draft_;
  Diagnostics& diagnostics_;
  WrittenRule rule_;
};

}  // namespace

std::vector<std::string> labels_of(std::span<const Element> elements) {
  std::vector<std::string> labels;
  list_labels(elements, "", labels);
  return labels;
}

std::string spell(const Element& element, const SymbolTable& symbols) {
  if (!element.spelling.empty()) return element.spelling;
  if (element.symbol) {
    if (element.symbol->midrule) return "{...}";
    const SymbolEntry& entry = symbols[element.symbol->symbol];
    return entry.alias.empty() ? entry.name : entry.alias;
  }
  if (element.repeats) return spell_repetition(element, symbols, element.is_optional ? '*' : '+');
  return spell_body(element, symbols) + (element.is_optional ? "?" : "");
}

void lower_alternative(DraftRule rule, std::vector<Element> elements, Draft& draft,
                       Diagnostics& diagnostics) {
  rule_limit.check(draft.rules.size());
  rule.expansion.is_ebnf = std::ranges::any_of(
      elements, [](const Element& element) { return !element.symbol || element.is_mark; });
  const auto has_label = [](const Element& element) { return !element.label.empty(); };
  if (rule.expansion.is_ebnf || std::ranges::any_of(elements, has_label)) {
    rule.expansion.labels = labels_of(elements);
  }
  if (rule.expansion.is_ebnf) {
    const std::size_t first_round = draft.hidden_rules.size();
    RuleWriter writer(draft, diagnostics);
    writer.add_body(elements, 0);
    for (DraftRule& round : std::span(draft.hidden_rules).subspan(first_round))
      round.expansion.has_substitutes = rule.expansion.has_substitutes;
    rule.ebnf.written = std::move(writer).finish();
  } else {
    rule.rhs.reserve(elements.size());
    for (Element& element : elements) rule.rhs.push_back(std::move(*element.symbol));
  }
  (draft.symbols[rule.lhs.symbol].is_hidden ? draft.hidden_rules : draft.rules)
      .push_back(std::move(rule));
}

}  // namespace takin::front
