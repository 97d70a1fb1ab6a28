#include "front/lowering/ebnf.h"

#include <fmt/core.h>

#include <functional>
#include <set>

#include "front/lowering/limits.h"

namespace takin::front {
namespace {

struct TooManyRules {};

// A symbol of an expanded right side.
struct Piece {
  Occurrence use;
  std::uint32_t place;      // As in Expansion::places.
  std::size_t element = 0;  // Which of the outermost elements it comes from.
};
using Form = std::vector<Piece>;

std::uint32_t count_places(const Element& element);

std::uint32_t count_places(std::span<const Element> elements) {
  std::uint32_t count = 0;
  for (const Element& element : elements) count += count_places(element);
  return count;
}

std::uint32_t count_places(const Element& element) {
  std::uint32_t count = element.symbol ? 1 : count_places(element.separator);
  for (const Branch& branch : element.branches) count += count_places(branch.elements);
  return count;
}

// A group's name goes to the symbols in it that have none, but not to separators.
void list_labels(std::span<const Element> elements, const std::string& inherited,
                 std::vector<std::string>& labels) {
  for (const Element& element : elements) {
    const std::string& label = element.label.empty() ? inherited : element.label;
    if (element.symbol) labels.push_back(label);
    for (const Branch& branch : element.branches) list_labels(branch.elements, label, labels);
    list_labels(element.separator, "", labels);
  }
}

bool has_action(const Element& element) {
  return std::ranges::any_of(element.branches, [](const Branch& branch) {
    return branch.action || std::ranges::any_of(branch.elements, has_action);
  });
}

class Lowering {
public:
  Lowering(Draft& draft, Diagnostics& diagnostics) : draft_(draft), diagnostics_(diagnostics) {}

  void lower(DraftRule pattern, std::span<const Element> elements) {
    list_labels(elements, "", pattern.expansion.labels);
    const std::vector<Form> forms = expand(elements, 0);
    add_rules(pattern, forms, forms, elements.size(), draft_.rules);
  }

private:
  // Repeated forms are left out, so `x? x?` gives a lone x to the first.
  std::vector<Form> distinct(std::vector<Form> forms) const {
    std::set<std::vector<NameId>> seen;
    std::erase_if(forms, [&](const Form& form) {
      std::vector<NameId> symbols(form.size());
      for (std::size_t i = 0; i < form.size(); ++i) {
        symbols[i] = draft_.symbols.resolve(form[i].use.symbol);
      }
      return !seen.insert(std::move(symbols)).second;
    });
    return forms;
  }

  std::vector<Form> product(std::span<const Form> heads, std::span<const Form> tails) {
    constexpr std::size_t most_forms = 5'000;
    constexpr std::size_t most_symbols = 2'000'000;
    if (heads.size() * tails.size() > most_forms) throw TooManyRules{};
    std::vector<Form> forms;
    for (const Form& head : heads) {
      for (const Form& tail : tails) {
        Form& form = forms.emplace_back(head);
        form.insert(form.end(), tail.begin(), tail.end());
        draft_.expanded_symbols += form.size();
        if (draft_.expanded_symbols > most_symbols) throw TooManyRules{};
      }
    }
    return distinct(std::move(forms));
  }

  std::vector<Form> expand(std::span<const Element> elements, std::uint32_t place) {
    std::vector<Form> forms(1);
    for (std::size_t i = 0; i < elements.size(); ++i) {
      std::vector<Form> tails = expand(elements[i], place);
      for (Form& tail : tails) {
        for (Piece& piece : tail) piece.element = i;
      }
      forms = product(forms, tails);
      place += count_places(elements[i]);
    }
    return forms;
  }

  std::vector<Form> expand(const Element& element, std::uint32_t place) {
    if (element.symbol) return {{{*element.symbol, place}}};
    std::vector<Form> forms =
        element.repeats ? expand_repetition(element, place) : expand_group(element, place);
    for (Form& form : forms) {
      if (form.size() == 1 && !element.label.empty()) form[0].use.label = element.label;
    }
    if (element.is_optional) forms.emplace_back();
    return distinct(std::move(forms));
  }

  std::vector<Form> expand_group(const Element& group, std::uint32_t place) {
    std::vector<Form> forms;
    for (const Branch& branch : group.branches) {
      if (branch.action) {
        diagnostics_.error(branch.action->span, "only a repeated group can end in an action")
            .help("give this group a nonterminal of its own");
      }
      std::ranges::move(expand(branch.elements, place), std::back_inserter(forms));
      place += count_places(branch.elements);
    }
    return forms;
  }

  std::vector<Form> expand_repetition(const Element& element, std::uint32_t place) {
    std::string name = spell_repetition(element);
    // One with actions is not shared.
    while (has_action(element) && draft_.symbols.find(name) != none<NameId>) name += "′";
    const bool is_new = draft_.symbols.find(name) == none<NameId>;
    const Occurrence whole{draft_.symbols.mention(name, element.span), element.span};
    if (is_new) define_repetition(element, whole);
    std::vector<Form> forms{{{whole, place}}};
    if (draft_.symbols[whole.symbol].may_be_empty) forms.emplace_back();
    return forms;
  }

  // Without a separator, a round that matches nothing could repeat any number of times. It makes
  // the whole optional instead.
  void define_repetition(const Element& element, const Occurrence& whole) {
    const bool has_value = std::ranges::any_of(
        element.branches, [](const Branch& branch) { return branch.action.has_value(); });
    draft_.symbols.define(whole.symbol, whole.span);
    draft_.symbols[whole.symbol].is_repetition = true;
    draft_.symbols[whole.symbol].has_value = has_value;
    std::vector<Form> before =
        product(std::vector<Form>{{{whole, 0}}},
                expand(element.separator, count_places(element) - count_places(element.separator)));
    for (Form& form : before) {
      for (Piece& piece : form) piece.element = SIZE_MAX;
    }
    std::uint32_t place = 0;
    bool has_rules = false;
    for (const Branch& branch : element.branches) {
      std::vector<Form> first = expand(branch.elements, place);
      place += count_places(branch.elements);
      if (element.separator.empty() && std::erase_if(first, std::mem_fn(&Form::empty)) > 0) {
        draft_.symbols[whole.symbol].may_be_empty = true;
      }
      has_rules = has_rules || !first.empty();
      if (branch.type && !draft_.symbols[whole.symbol].type) {
        draft_.symbols[whole.symbol].type = branch.type;
      } else if (branch.type && branch.type->value != draft_.symbols[whole.symbol].type->value) {
        diagnostics_.error(branch.type->span, "the actions of one repetition share one type");
      }
      const std::vector<Form> later = product(before, first);
      DraftRule pattern{.lhs = whole, .action = branch.action, .span = element.span};
      for (const auto round : {Expansion::Round::first, Expansion::Round::later}) {
        if (has_value) pattern.expansion.round = round;
        add_rules(pattern, round == Expansion::Round::first ? first : later, later,
                  branch.elements.size(), draft_.repetition_rules);
      }
    }
    if (!has_rules) diagnostics_.error(element.span, "this repeats nothing");
  }

  // `family` has the forms that share the action, whose symbols it may name.
  static void add_rules(const DraftRule& pattern, std::span<const Form> forms,
                        std::span<const Form> family, std::size_t element_count,
                        std::vector<DraftRule>& rules) {
    auto written = std::make_shared<WrittenRule>();
    written->elements.resize(element_count);
    std::set<std::uint32_t> places;
    for (const Form& form : family) {
      for (std::size_t i = 0; i < form.size(); ++i) {
        const Piece& piece = form[i];
        if (piece.use.symbol == pattern.lhs.symbol && piece.element == SIZE_MAX) continue;
        if (places.insert(piece.place).second) written->symbols.push_back(piece.use);
        if (piece.element == SIZE_MAX) continue;
        WrittenRule::Element& element = written->elements[piece.element];
        if (element.sample == none<NameId>) element.sample = piece.use.symbol;
        if (i > 0 && form[i - 1].element == piece.element) element.is_compound = true;
      }
    }
    for (const Form& form : forms) {
      DraftRule& rule = rules.emplace_back(pattern);
      rule.expansion.is_ebnf = true;
      rule.written = written;
      rule.element_positions.resize(element_count);
      for (const Piece& piece : form) {
        rule.rhs.push_back(piece.use);
        rule.expansion.places.push_back(piece.place);
        if (piece.element != SIZE_MAX) rule.element_positions[piece.element] = rule.rhs.size();
      }
    }
  }

  [[nodiscard]] std::string spell_body(const Element& group) const {
    std::string text;
    for (const Branch& branch : group.branches) {
      if (&branch != group.branches.data()) text += " | ";
      for (const Element& element : branch.elements) {
        text += (&element == branch.elements.data() ? "" : " ") + spell(element);
      }
      if (branch.action) text += " {...}";
    }
    const Branch& first = group.branches.front();
    const bool is_one_symbol = group.branches.size() == 1 && !first.action &&
                               first.elements.size() == 1 && first.elements[0].symbol;
    return is_one_symbol ? text : '(' + text + ')';
  }

  [[nodiscard]] std::string spell_repetition(const Element& element, char mark = '+') const {
    if (element.separator.empty()) return spell_body(element) + mark;
    return fmt::format("({0} {1}{1} {2})", spell_body(element), mark, spell(element.separator[0]));
  }

  [[nodiscard]] std::string spell(const Element& element) const {
    if (element.symbol) {
      const SymbolEntry& entry = draft_.symbols[element.symbol->symbol];
      return entry.alias.empty() ? entry.name : entry.alias;
    }
    if (element.repeats) return spell_repetition(element, element.is_optional ? '*' : '+');
    return spell_body(element) + (element.is_optional ? "?" : "");
  }

  Draft& draft_;
  Diagnostics& diagnostics_;
};

}  // namespace

void lower_alternative(const DraftRule& pattern, std::vector<Element> elements, Draft& draft,
                       Diagnostics& diagnostics) {
  rule_limit.check(draft.rules.size());
  const auto is_group = [](const Element& element) { return !element.symbol; };
  if (std::ranges::none_of(elements, is_group)) {
    DraftRule& rule = draft.rules.emplace_back(pattern);
    if (std::ranges::any_of(elements, [](const Element& one) { return !one.label.empty(); })) {
      list_labels(elements, "", rule.expansion.labels);
    }
    for (Element& element : elements) rule.rhs.push_back(std::move(*element.symbol));
    return;
  }
  for (const Element& element : elements) {
    if (!element.symbol || !element.symbol->midrule_action) continue;
    diagnostics.error(element.span, "a rule with EBNF cannot have a mid-rule action")
        .help("give the action an empty rule of its own, and use that");
    return;
  }
  try {
    Lowering(draft, diagnostics).lower(pattern, elements);
  } catch (const TooManyRules&) {
    diagnostics.error(pattern.span, "this alternative stands for too many rules")
        .help("each option doubles them: move some of the options into a nonterminal");
  }
}

}  // namespace takin::front
