#include "front/lowering/actions.h"

#include <fmt/core.h>

#include <charconv>
#include <map>
#include <set>

#include "base/text.h"
#include "front/lowering/variables.h"
#include "front/lowering/written_rule.h"
#include "grammar/c_code.h"
#include "grammar/carried.h"

namespace takin::front {
namespace {

// A reference as written. With neither a number nor a name it is $$ or @$.
struct WrittenReference {
  Reference::Kind kind;
  std::string_view text = {};
  std::string_view tag = {};
  std::optional<int> number = {};
  std::string_view name = {};
  Span span = {};
  std::optional<int> left_number = {};  // Of $$2.
  std::string_view dotted_name = {};  // The name with what follows it, were `.` and `-` part of it.
};

std::size_t tag_length(std::string_view text) {
  if (!text.starts_with('<')) return 0;
  std::size_t depth = 0;
  for (std::size_t at = 0; at < text.size() && text[at] != '\n'; ++at) {
    if (text[at] == '<') ++depth;
    if (text[at] == '>' && text[at - 1] != '-' && --depth == 0) return at > 1 ? at + 1 : 0;
  }
  return 0;
}

// `text` starts with `$` or `@`.
std::optional<WrittenReference> read_reference(std::string_view text, bool has_left_numbers) {
  WrittenReference found{text[0] == '$' ? Reference::Kind::value : Reference::Kind::location};
  std::size_t at = 1;
  if (const std::size_t length = text[0] == '$' ? tag_length(text.substr(1)) : 0; length > 0) {
    found.tag = text.substr(2, length - 2);
    at += length;
  }
  const std::string_view rest = text.substr(at);
  int number = INT32_MAX;  // What an overflow leaves, and out of range for any rule.
  const char* number_end = std::from_chars(rest.data(), rest.data() + rest.size(), number).ptr;
  if (number_end != rest.data()) {
    found.number = number;
    at += static_cast<std::size_t>(number_end - rest.data());
  } else if (rest.starts_with('$')) {
    ++at;
    if (has_left_numbers && rest.size() > 1 && is_digit(rest[1])) {
      at += static_cast<std::size_t>(
          std::from_chars(&rest[1], rest.data() + rest.size(), number).ptr - &rest[1]);
      found.left_number = number;
    }
  } else if (!rest.empty() && is_letter(rest[0])) {
    found.name = {rest.begin(), std::ranges::find_if_not(rest, is_word_character)};
    const auto is_in_name = [](char c) { return is_word_character(c) || c == '.' || c == '-'; };
    found.dotted_name = {rest.begin(), std::ranges::find_if_not(rest, is_in_name)};
    at += found.name.size();
  } else if (const std::size_t close = rest.starts_with('[') ? rest.find_first_of("] \n") : 0;
             close > 1 && close < rest.size() && rest[close] == ']' && !is_digit(rest[1]) &&
             rest[1] != '-') {
    found.name = rest.substr(1, close - 1);
    at += close + 1;
  } else {
    return std::nullopt;
  }
  found.text = text.substr(0, at);
  return found;
}

// `resolve` maps a WrittenReference to a part of the code, or to nothing if it is to stay as text.
template <class Resolve>
ActionCode split_code(const Code& code, bool has_left_numbers, Diagnostics& diagnostics,
                      Resolve resolve) {
  const std::string_view text = code.text;
  ActionCode action{
      {}, Span::between(code.span.begin - 1, code.span.end + 1), true, code.is_predicate};
  std::string plain = "{";
  for (std::size_t at = 0; at < text.size();) {
    const CodePiece piece = code_piece_at(text, at);
    if (piece.kind != CodePiece::Kind::comment && !is_space(text[at])) action.is_blank = false;
    if (text[at] == '$' || text[at] == '@') {
      const std::size_t offset = code.span.begin + at;
      std::optional<WrittenReference> written = read_reference(text.substr(at), has_left_numbers);
      if (written) written->span = Span::between(offset, offset + written->text.size());
      if (std::optional<ActionCode::Part> reference = written ? resolve(*written) : std::nullopt) {
        action.parts.emplace_back(std::exchange(plain, {}));
        action.parts.emplace_back(std::move(*reference));
        at += written->text.size();
        continue;
      }
      Diagnostic& stray = diagnostics.warn(Warning::other, Span::between(offset, offset + 1),
                                           fmt::format("stray '{}'", text[at]));
      if (text.substr(at + 1).starts_with('.'))
        stray.help(fmt::format(
            "Bison rejects this in a rule; for a member of the result, write {}$.", text[at]));
    }
    plain += text.substr(at, piece.end - at);
    at = piece.end;
  }
  action.parts.emplace_back(plain + '}');
  return action;
}

// Nothing for a number that stands for no single symbol.
std::optional<std::vector<LeafId>> leaves_of(const WrittenReference& written,
                                             const WrittenRule& rule, LeafId action) {
  if (written.number) return rule.numbered(*written.number, action);
  return written.name.empty() ? std::vector<LeafId>() : rule.named(written.name, action);
}

// Positions count as `$n` does. An action's own position is that of the value it sets: 0 for the
// final action, and its place in the right side for a mid-rule action. The rest of an unrestricted
// left side comes after the right side.
//
// A chained alternative comes as one rule that has all its leaves, even those that exclude each
// other. `firsts` then has the positions that can be first, and 0 if it can be empty.
class ActionResolver {
public:
  ActionResolver(const DraftRule& rule, Draft& draft, std::vector<std::size_t> firsts = {})
      : rule_(rule),
        draft_(draft),
        is_chained_(!firsts.empty()),
        firsts_(is_chained_ ? std::move(firsts)
                            : std::vector{std::min<std::size_t>(rule.rhs.size(), 1)}),
        is_set_(rule.rhs.size() + 1 + rule.lhs_rest.size()),
        is_read_(is_set_) {}

  RuleActions run(Diagnostics& diagnostics) && {
    RuleActions actions;
    actions.midrule.reserve(rule_.rhs.size());
    for (std::size_t position = 1; position <= rule_.rhs.size(); ++position) {
      actions.midrule.emplace_back();
      if (at(position).midrule)
        actions.midrule.back() = resolve(at(position).midrule->code, position);
    }
    if (rule_.action) actions.final = resolve(*rule_.action, 0);
    if (!rule_.lhs_rest.empty()) carry_values(actions.final);
    if (rule_.expansion.round != Expansion::Round::none) is_set_[0] = true;
    if (rule_.expansion.round == Expansion::Round::later) is_read_[1] = true;
    // The parser destroys the values of a round that has no action.
    if (!rule_.action && entry_at(0).is_from_ebnf()) is_read_.assign(is_read_.size(), true);
    if (!rule_.action && !is_set_[0]) check_default_action();
    for (std::size_t position = 0; position < is_set_.size(); ++position) check_value(position);
    sort_unique(named_);
    actions.named = std::move(named_);
    for (const Diagnostic& fault : diagnostics_.all()) {
      if (draft_.reported.emplace(fault.where.begin, fault.message).second) diagnostics.add(fault);
    }
    return actions;
  }

private:
  [[nodiscard]] const Occurrence& at(std::size_t position) const {
    if (position > rule_.rhs.size()) return rule_.lhs_rest[position - rule_.rhs.size() - 1];
    return position == 0 ? rule_.lhs : rule_.rhs[position - 1];
  }
  [[nodiscard]] SymbolEntry& entry_at(std::size_t position) const {
    return draft_.symbols[at(position).symbol];
  }
  [[nodiscard]] std::string type_at(std::size_t position) const {
    return entry_at(position).type ? entry_at(position).type->value : "";
  }
  // How many symbols of the rule are on the stack when the action runs.
  [[nodiscard]] int depth() const {
    return static_cast<int>(own_ == 0 ? rule_.rhs.size() : own_ - 1);
  }

  ActionCode resolve(const Code& code, std::size_t own) {
    own_ = own;
    moved_.clear();
    return split_code(code, own == 0 && !rule_.lhs_rest.empty(), diagnostics_,
                      [&](const WrittenReference& written) {
                        return std::optional<ActionCode::Part>(rule_.ebnf.written
                                                                   ? resolve_in_ebnf(written)
                                                                   : resolve_present(written));
                      });
  }

  [[nodiscard]] std::size_t position_of(LeafId leaf) const {
    // A repetition's own symbol, which is no leaf, comes first.
    const auto& leaves = rule_.ebnf.leaves;
    const auto found = std::ranges::lower_bound(leaves, next(leaf), {}, next<LeafId>);
    return found != leaves.end() && *found == leaf
               ? static_cast<std::size_t>(found - leaves.begin()) + 1
               : 0;
  }
  Reference resolve_at(WrittenReference written, std::size_t position) {
    written.number = static_cast<int>(position);
    return resolve_present(written);
  }

  // A number counts the elements as written, and a symbol may be absent.
  ActionCode::Part resolve_in_ebnf(const WrittenReference& written) {
    const WrittenRule& whole = *rule_.ebnf.written;
    const auto leaves =
        leaves_of(written, whole, own_ == 0 ? none<LeafId> : rule_.ebnf.leaves[own_ - 1]);
    const auto uneven =
        std::ranges::find(whole.uneven_groups, written.name, &WrittenRule::Part::label);
    const bool is_uneven = uneven != whole.uneven_groups.end();
    if (!leaves || (is_uneven && (is_chained_ || own_ != 0))) {
      diagnostics_
          .error(written.span, fmt::format("{} is no single symbol {}", written.text,
                                           own_ == 0 ? "of this rule" : "before this action"))
          .help("with EBNF, a group counts as one; refer to the symbols in it by name");
      return Reference{written.kind, std::nullopt};
    }
    if (!written.number && leaves->empty() && !is_uneven) return resolve_present(written);
    if (is_chained_ && !leaves->empty()) return resolve_held(written, *leaves);
    for (const LeafId leaf : *leaves) {
      const std::size_t position = position_of(leaf);
      if (position > 0)
        return written.number ? resolve_at(written, position) : resolve_present(written);
    }
    if (const std::size_t position = is_uneven ? find_lone_member(written.name) : 0) {
      return resolve_at(written, position);
    }
    const LeafId sample = !leaves->empty() ? leaves->front()
                          : is_uneven      ? uneven->begin
                                           : none<LeafId>;
    return resolve_absent(written,
                          sample == none<LeafId> ? none<NameId> : whole.leaves[sample].use.symbol);
  }

  // The position of the symbol that is all of a group with this name, or 0.
  [[nodiscard]] std::size_t find_lone_member(std::string_view name) const {
    for (const WrittenRule::Part& group : rule_.ebnf.written->uneven_groups) {
      const auto is_member = [&](LeafId leaf) { return group.contains(leaf); };
      if (group.label == name && std::ranges::count_if(rule_.ebnf.leaves, is_member) == 1) {
        return position_of(*std::ranges::find_if(rule_.ebnf.leaves, is_member));
      }
    }
    return 0;
  }

  ActionCode::Part resolve_held(const WrittenReference& written, std::span<const LeafId> leaves) {
    const bool is_own_name = !written.number && at(own_).label == written.name;
    // This reports the ambiguity.
    if (is_own_name || !rule_.ebnf.written->are_exclusive(leaves)) return resolve_present(written);
    HeldReference held{written.kind};
    for (const LeafId leaf : leaves) {
      const std::string type = resolve_at(written, position_of(leaf)).type;
      if (held.slots.empty()) held.type = type;
      held.slots.push_back(SlotId{raw(leaf)});
      if (type == held.type) continue;
      diagnostics_
          .error(written.span,
                 fmt::format("{} can be a <{}> or a <{}>", written.text, held.type, type))
          .help(
              "with so many options, a reference has one type; give each symbol a name of its own");
      break;
    }
    return held;
  }

  Reference resolve_absent(const WrittenReference& written, NameId symbol) {
    Reference reference{written.kind, std::nullopt, std::string(written.tag), 0, true};
    if (reference.type.empty() && symbol != none<NameId> && draft_.symbols[symbol].type) {
      reference.type = draft_.symbols[symbol].type->value;
    }
    return reference;
  }

  Reference resolve_present(const WrittenReference& written) {
    Reference reference{written.kind, std::nullopt, std::string(written.tag)};
    std::optional<std::size_t> position = own_;
    if (written.number) {
      if (*written.number > depth() || *written.number < depth() - INT16_MAX) {
        diagnostics_.error(written.span, fmt::format("integer out of range: {}", written.text))
            .note({}, fmt::format("this action follows {}",
                                  counted(static_cast<std::size_t>(depth()), "symbol")));
        return reference;
      }
      position = *written.number > 0 ? std::optional<std::size_t>(*written.number) : std::nullopt;
      reference.offset = *written.number - depth();
    } else if (!written.name.empty()) {
      position = find_label(written);
      if (!position) return reference;
      named_.push_back(static_cast<std::uint32_t>(*position));
      if (*position > rule_.rhs.size()) {
        reference.left_index = *position - rule_.rhs.size();
      } else if (*position != own_) {
        reference.offset = static_cast<int>(*position) - depth();
      }
    } else if (written.left_number) {
      reference.left_index = static_cast<std::size_t>(*written.left_number) - 1;
      if (reference.left_index > rule_.lhs_rest.size()) {
        diagnostics_.error(written.span, fmt::format("integer out of range: {}", written.text))
            .note({}, fmt::format("the left side has {} symbols", rule_.lhs_rest.size() + 1));
        return reference;
      }
      if (reference.left_index > 0) position = rule_.rhs.size() + reference.left_index;
    }
    if (written.kind == Reference::Kind::location) {
      set_option({.name = "locations", .span = written.span}, draft_.semantics.settings);
      return reference;
    }
    if (reference.offset) check_move(written, *reference.offset);
    if (position) {
      (reference.offset ? is_read_ : is_set_)[*position] = true;
      if (reference.type.empty()) reference.type = type_at(*position);
    }
    if (position && !entry_at(*position).has_value) {
      diagnostics_
          .error(written.span, fmt::format("{} is a repetition with no value", written.text))
          .help("end its group with an action, as in (item { $$ = $$ + $item; })*");
    } else if (reference.type.empty() && draft_.has_types) {
      report_untyped(written, position);
    }
    return reference;
  }

  void check_move(const WrittenReference& written, int offset) {
    if (!draft_.semantics.settings.automove.value || moved_.insert(offset).second) return;
    diagnostics_
        .warn(Warning::other, written.span,
              fmt::format("multiple occurrences of {} with api.value.automove", written.text))
        .help("each use moves from it; move it into a variable first");
  }

  void report_untyped(const WrittenReference& written, std::optional<std::size_t> position) {
    Diagnostic& error = diagnostics_.error(
        written.span, fmt::format("{} of {} has no declared type", written.text, entry_at(0).name));
    if (position && entry_at(*position).is_from_ebnf()) {
      error.help("give it before the repetition's action: <TYPE>{ ... }");
    } else if (position && !at(*position).midrule) {
      error.help(fmt::format("declare one: %type <TYPE> {}", entry_at(*position).name));
    } else {
      error.help(fmt::format("name it in the reference: $<TYPE>{}", written.text.substr(1)));
    }
  }

  [[nodiscard]] bool is_visible(std::size_t position) const {
    return own_ == 0 || (position > 0 && position <= own_);
  }

  // The positions of the symbols that go by this name, or would without a [name] of their own.
  [[nodiscard]] std::span<const std::size_t> positions_of(std::string_view name) {
    if (positions_.empty()) {
      for (std::size_t position = 0; position < is_set_.size(); ++position) {
        const std::string& label = at(position).label;
        positions_[label].push_back(position);
        if (entry_at(position).name != label)
          positions_[entry_at(position).name].push_back(position);
      }
    }
    const auto found = positions_.find(name);
    return found == positions_.end() ? std::span<const std::size_t>() : found->second;
  }

  // `$a.b` is the member of `a`, even where a symbol is called `a.b`.
  void check_dotted_name(const WrittenReference& written) {
    const std::string_view whole = written.dotted_name;
    for (std::size_t end = written.name.size() + 1; end <= whole.size(); ++end) {
      if (end < whole.size() && is_word_character(whole[end])) continue;
      const std::span<const std::size_t> others = positions_of(whole.substr(0, end));
      if (others.empty()) continue;
      diagnostics_
          .warn(Warning::other, written.span,
                fmt::format("misleading reference: {}{}", written.text[0], whole))
          .note(at(others.front()).span, "it does not refer to this symbol")
          .help(fmt::format("write {0}[{1}] or {0}[{2}]", written.text[0], written.name,
                            whole.substr(0, end)));
      return;
    }
  }

  std::optional<std::size_t> find_label(const WrittenReference& written) {
    if (diagnostics_.overflowing()) return std::nullopt;
    std::vector<std::size_t> matches;
    for (const std::size_t position : positions_of(written.name)) {
      if (is_visible(position) && at(position).label == written.name) matches.push_back(position);
    }
    if (matches.size() == 1) {
      check_dotted_name(written);
      return matches.front();
    }
    if (matches.empty()) {
      std::vector<std::string_view> visible;
      for (std::size_t position = 0; position < is_set_.size(); ++position) {
        if (is_visible(position)) visible.emplace_back(at(position).label);
      }
      report_unknown_label(written).suggest(written.name, visible);
      return std::nullopt;
    }
    Diagnostic& error =
        diagnostics_.error(written.span, fmt::format("ambiguous reference: {}", written.text));
    for (const std::size_t position : matches) error.note(at(position).span, "it could be this");
    error.help(fmt::format("give one of them a name, as in {}[left]", written.name));
    return std::nullopt;
  }

  Diagnostic& report_unknown_label(const WrittenReference& written) {
    Diagnostic& error =
        diagnostics_.error(written.span, fmt::format("invalid reference: {}", written.text));
    for (std::size_t position = 0; position <= rule_.rhs.size(); ++position) {
      const Occurrence& use = at(position);
      const std::string_view stem =
          std::string_view(use.label).substr(0, use.label.find_first_of(".-"));
      if (use.label == written.name) {
        error.note(use.span, "a mid-rule action cannot reach this symbol");
      } else if (entry_at(position).name == written.name) {
        error.note(use.span, fmt::format("this symbol goes by the name {} here", use.label));
      } else if (stem == written.name) {
        error.help(fmt::format("this name needs brackets: {}[{}]", written.text[0], use.label));
      }
    }
    return error;
  }

  // A symbol of the left side that the action does not set keeps its value from the right side.
  void carry_values(const std::optional<ActionCode>& action) {
    const auto symbols_of = [&](const std::vector<Occurrence>& uses, std::vector<NameId> ids) {
      for (const Occurrence& use : uses) ids.push_back(draft_.symbols.resolve(use.symbol));
      return ids;
    };
    const std::vector<std::size_t> sources =
        carried_positions(symbols_of(rule_.lhs_rest, {draft_.symbols.resolve(rule_.lhs.symbol)}),
                          symbols_of(rule_.rhs, {}), action);
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const std::size_t position = i == 0 ? 0 : rule_.rhs.size() + i;
      if (sources[i] > 0 && !is_set_[position]) is_set_[position] = is_read_[sources[i]] = true;
    }
  }

  // A rule without an action does $$ = $1.
  void check_default_action() {
    const std::string type = type_at(0);
    is_set_[0] = true;
    for (const std::size_t first : firsts_) {
      if (first > 0 && !entry_at(0).is_from_ebnf() && (!type.empty() || !at(first).midrule)) {
        is_read_[first] = true;
      }
      if (type.empty()) continue;
      if (first == 0) {
        diagnostics_.warn(Warning::other, rule_.span,
                          "empty rule for typed nonterminal, and no action");
      } else if (type != type_at(first)) {
        diagnostics_.warn(
            Warning::other, rule_.span,
            fmt::format("type clash on default action: <{}> != <{}>", type, type_at(first)));
      }
    }
  }

  // A value with a destructor leaks if it is dropped, and is garbage if it is never set.
  void check_value(std::size_t position) {
    SymbolEntry& entry = entry_at(position);
    const Span span = position == 0 ? rule_.span : at(position).span;
    const bool is_midrule = at(position).midrule != nullptr;
    const bool has_value = is_midrule && (is_set_[position] || is_read_[position]);
    if (has_value && entry.name.starts_with('$')) entry.name.erase(0, 1);
    const bool is_owned = code_for(entry, entry.destructor, draft_.destructors) != nullptr;
    if (!is_owned && !has_value) return;
    const Warning category = is_owned ? Warning::other : Warning::midrule_values;
    if (position > rule_.rhs.size()) {
      if (is_set_[position]) return;
      diagnostics_.warn(category, rule_.span,
                        fmt::format("unset value: $${}", position - rule_.rhs.size() + 1));
      return;
    }
    if ((position == 0 || is_midrule) && !is_set_[position]) {
      diagnostics_.warn(category, span, "unset value: $$");
    }
    if (position > 0 && !is_read_[position]) {
      diagnostics_.warn(category, span, fmt::format("unused value: ${}", position));
    }
  }

  const DraftRule& rule_;
  Draft& draft_;
  Diagnostics diagnostics_;
  bool is_chained_;
  std::vector<std::size_t> firsts_;
  std::vector<bool> is_set_;
  std::vector<bool> is_read_;
  std::vector<std::uint32_t> named_;
  std::map<std::string, std::vector<std::size_t>, std::less<>>
      positions_;  // Filled when first asked.
  std::size_t own_ = 0;
  std::set<int> moved_;  // The offsets of the values that the action has used.
};

}  // namespace

RuleActions resolve_actions(const DraftRule& rule, Draft& draft, Diagnostics& diagnostics) {
  return ActionResolver(rule, draft).run(diagnostics);
}

ChainedActions resolve_chained_actions(const DraftRule& rule, Draft& draft,
                                       Diagnostics& diagnostics) {
  const WrittenRule& written = *rule.ebnf.written;
  DraftRule longest = rule;
  for (const LeafId leaf : written.leaves.ids()) longest.append(written.leaves[leaf].use, leaf, 0);
  const std::vector<LeafId> firsts = written.first_symbols(rule.ebnf.entry);
  std::vector<std::size_t> positions;
  positions.reserve(firsts.size());
  for (const LeafId leaf : firsts) {
    positions.push_back(leaf == none<LeafId> ? 0 : rule.rhs.size() + raw(leaf) + 1);
  }
  RuleActions resolved = ActionResolver(longest, draft, positions).run(diagnostics);

  ChainedActions actions{{}, std::move(resolved.final), {}, {}};
  actions.slot_of.resize(written.leaves.size(), none<SlotId>);
  const auto hold = [&](LeafId leaf) {
    SlotId& slot = actions.slot_of[leaf];
    if (slot != none<SlotId>) return slot;
    const auto& type = draft.symbols[written.leaves[leaf].use.symbol].type;
    return slot = actions.slots.add({type ? type->value : ""});
  };
  const SymbolEntry& lhs = draft.symbols[rule.lhs.symbol];
  for (const LeafId leaf : written.leaves.ids()) {
    actions.midrule.add(std::move(resolved.midrule[rule.rhs.size() + raw(leaf)]));
    // A round without an action destroys its values at once.
    if (!rule.action && lhs.is_from_ebnf()) continue;
    const SymbolEntry& symbol = draft.symbols[written.leaves[leaf].use.symbol];
    if (!rule.action && lhs.type && std::ranges::count(firsts, leaf) > 0) {
      const SlotId slot = hold(leaf);
      actions.slots[slot].may_be_first = true;
    }
    // Should a syntax error come before the action, the parser has to destroy these.
    if (code_for(symbol, symbol.destructor, draft.destructors) != nullptr) hold(leaf);
  }
  if (!actions.final) return actions;
  for (ActionCode::Part& part : actions.final->parts) {
    auto* held = std::get_if<HeldReference>(&part);
    if (held == nullptr) continue;
    const LeafId last{raw(held->slots.back())};
    for (SlotId& slot : held->slots) slot = hold(LeafId{raw(slot)});
    if (held->kind == Reference::Kind::value && written.may_skip(last, rule.ebnf.entry)) {
      actions.slots[held->slots.back()].is_read_when_empty = true;
    }
  }
  return actions;
}

std::vector<LeafId> leaves_referred_to(const WrittenRule& rule, LeafId action) {
  std::vector<LeafId> all;
  Diagnostics ignored;
  split_code(rule.leaves[action].use.midrule->code, false, ignored,
             [&](const WrittenReference& written) {
               if (const auto some = leaves_of(written, rule, action)) {
                 all.insert(all.end(), some->begin(), some->end());
               }
               return std::optional<ActionCode::Part>(std::string());
             });
  sort_unique(all);
  return all;
}

void Mentions::add(const Code& code) {
  Diagnostics ignored;
  split_code(code, false, ignored, [&](const WrittenReference& written) {
    if (written.number) numbers.insert(*written.number);
    if (!written.name.empty()) names.emplace(written.name);
    return std::optional<ActionCode::Part>(std::string());
  });
}

ActionCode resolve_symbol_code(const Code& code, const std::string& type, Settings& settings,
                               Diagnostics& diagnostics) {
  return split_code(code, false, diagnostics, [&](const WrittenReference& written) {
    if (written.number || !written.name.empty()) return std::optional<ActionCode::Part>();
    if (written.kind == Reference::Kind::location)
      set_option({.name = "locations", .span = written.span}, settings);
    return std::optional<ActionCode::Part>(Reference{
        written.kind, std::nullopt, written.tag.empty() ? type : std::string(written.tag)});
  });
}

const Code* code_for(const SymbolEntry& symbol, const std::optional<Declared<Code>>& own,
                     const CodeByTag& by_tag) {
  if (own) return &own->value;
  auto found = symbol.type ? by_tag.find(symbol.type->value) : by_tag.end();
  const bool is_users = !symbol.name.starts_with('$') && symbol.name != "error" && symbol.has_value;
  if (found == by_tag.end() && is_users) found = by_tag.find(symbol.type ? "*" : "");
  return found == by_tag.end() ? nullptr : &found->second;
}

}  // namespace takin::front
