#include "front/lowering/marks.h"

#include <fmt/core.h>

namespace takin::front {
namespace {

using Sequences = std::vector<std::vector<Occurrence>>;

struct BadRestriction {
  Span span;
  std::string message;
};

// Each of `heads`, followed by each sequence that the element stands for.
Sequences extend_by(Sequences heads, const Element& element) {
  constexpr std::size_t most_tokens = 100'000;
  if (element.repeats || element.is_mark || element.inlined_labels ||
      (element.symbol && element.symbol->midrule)) {
    throw BadRestriction{element.span, "a restriction holds only tokens, groups and options"};
  }
  Sequences all;
  std::size_t size = 0;
  const auto add = [&](Sequences& more) {
    for (std::vector<Occurrence>& sequence : more)
      size += all.emplace_back(std::move(sequence)).size() + 1;
    if (size > most_tokens)
      throw BadRestriction{element.span, "this restriction forbids too many sequences"};
  };
  for (const Branch& branch : element.branches) {
    Sequences some = heads;
    for (const Element& inner : branch.elements) some = extend_by(std::move(some), inner);
    add(some);
  }
  if (element.symbol) {
    for (std::vector<Occurrence>& head : heads) head.push_back(*element.symbol);
  }
  if (element.symbol || element.is_optional) add(heads);
  return all;
}

Element mark_named(const std::string& name, Span span, Draft& draft) {
  const NameId id = draft.symbols.mention(name, span);
  draft.symbols[id].kind = SymbolKind::mark;
  draft.symbols[id].has_value = false;
  return {.symbol = Occurrence{id, span}, .span = span, .is_mark = true};
}

void follow_last_tokens(std::span<const Element> elements, const Draft& draft,
                        std::set<NameId>& last) {
  for (const Element& element : elements) {
    if (element.symbol) {
      const SymbolEntry& entry = draft.symbols[element.symbol->symbol];
      if (entry.precedence_token != none<NameId>) last = {entry.precedence_token};
      if (entry.kind == SymbolKind::token && draft.default_precedence)
        last = {element.symbol->symbol};
    } else if (!element.repeats) {
      const std::set<NameId> before = last;
      if (!element.is_optional) last.clear();
      for (const Branch& branch : element.branches) {
        std::set<NameId> after = before;
        follow_last_tokens(branch.elements, draft, after);
        last.merge(after);
      }
    }
  }
}

template <class T>
void erase_at(std::vector<T>& items, std::size_t index) {
  if (index < items.size()) items.erase(items.begin() + static_cast<std::ptrdiff_t>(index));
}

std::set<NameId> readable_tokens(const Draft& draft) {
  std::set<NameId> tokens{NameId{raw(end_token)}};
  for (const DraftRule& rule : draft.rules) {
    for (const Occurrence& use : rule.rhs) tokens.insert(draft.symbols.resolve(use.symbol));
  }
  for (const std::vector<Occurrence>& keywords : draft.soft) {
    for (const Occurrence& use : keywords) tokens.insert(draft.symbols.resolve(use.symbol));
  }
  return tokens;
}

}  // namespace

Element restriction_mark(const Element& operand, Span span, Draft& draft,
                         Diagnostics& diagnostics) {
  Sequences sequences;
  try {
    sequences = extend_by(Sequences(1), operand);
    if (std::ranges::any_of(sequences, [](const auto& sequence) { return sequence.empty(); })) {
      throw BadRestriction{span,
                           "every input starts with the empty sequence, so none can pass this"};
    }
  } catch (const BadRestriction& fault) {
    diagnostics.error(fault.span, fault.message);
    return {std::nullopt, span, {Branch()}};
  }
  Element mark = mark_named('!' + spell(operand, draft.symbols), span, draft);
  RestrictionId& id = draft.symbols[mark.symbol->symbol].restriction;
  if (id == none<RestrictionId>) id = draft.restrictions.add({std::move(sequences), span});
  return mark;
}

Element precedence_mark(NameId token, Span span, Draft& draft) {
  Element mark = mark_named("%prec " + draft.symbols[token].name, span, draft);
  draft.symbols[mark.symbol->symbol].precedence_token = token;
  return mark;
}

std::set<NameId> last_tokens(std::span<const Element> elements, const Draft& draft) {
  std::set<NameId> last{none<NameId>};
  follow_last_tokens(elements, draft, last);
  return last;
}

void take_out_marks(DraftRule& rule, const Draft& draft) {
  NameId precedence_token = none<NameId>;
  for (std::size_t i = 0; i < rule.rhs.size();) {
    const SymbolEntry& entry = draft.symbols[rule.rhs[i].symbol];
    if (entry.kind == SymbolKind::token && draft.default_precedence)
      precedence_token = none<NameId>;
    if (entry.kind != SymbolKind::mark) {
      ++i;
      continue;
    }
    if (entry.restriction == none<RestrictionId>) {
      precedence_token = entry.precedence_token;
    } else {
      rule.expansion.restrictions.emplace_back(i, entry.restriction);
    }
    erase_at(rule.rhs, i);
    erase_at(rule.ebnf.leaves, i);
    erase_at(rule.expansion.places, i);
    erase_at(rule.expansion.held_in, i);
    if (rule.resolved) erase_at(rule.resolved->midrule, i);
  }
  if (rule.precedence_token == none<NameId>) rule.precedence_token = precedence_token;
}

IdVector<RestrictionId, Restriction> finish_restrictions(
    Draft& draft, const std::function<SymbolId(NameId)>& number_of, Diagnostics& diagnostics) {
  IdVector<RestrictionId, Restriction> restrictions;
  if (draft.restrictions.empty() || diagnostics.has_errors()) return restrictions;
  const std::set<NameId> readable = readable_tokens(draft);
  const auto check = [&](const Occurrence& use) {
    const SymbolEntry& entry = draft.symbols[use.symbol];
    if (!draft.reported.emplace(use.span.begin, entry.name).second) return;
    if (entry.kind != SymbolKind::token) {
      diagnostics
          .error(use.span,
                 fmt::format("{} is no token, so it cannot be in a restriction", entry.name))
          .help("list the tokens that it starts with, or give them a name with %inline");
    } else if (!readable.contains(draft.symbols.resolve(use.symbol))) {
      diagnostics.warn(Warning::other, use.span,
                       fmt::format("no rule has {}, so there is no need to forbid it", entry.name));
    }
  };
  for (const DraftRestriction& written : draft.restrictions) {
    Restriction& restriction = restrictions[restrictions.add({{}, written.span})];
    for (const std::vector<Occurrence>& sequence : written.sequences) {
      Sentence& tokens = restriction.sequences.emplace_back();
      for (const Occurrence& use : sequence) {
        check(use);
        tokens.push_back(number_of(use.symbol));
      }
    }
  }
  if (std::ranges::any_of(draft.rules,
                          [](const DraftRule& rule) { return !rule.lhs_rest.empty(); })) {
    diagnostics.error(restrictions[RestrictionId{0}].span,
                      "restrictions apply only to context-free grammars");
  }
  return restrictions;
}

}  // namespace takin::front
