#include "front/lowering/actions.h"

#include <fmt/core.h>

#include <charconv>
#include <set>

#include "base/text.h"
#include "front/lowering/variables.h"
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
    at += found.name.size();
  } else if (const std::size_t close = rest.starts_with('[') ? rest.find_first_of("] \n") : 0;
             close > 1 && close < rest.size() && rest[close] == ']') {
    found.name = rest.substr(1, close - 1);
    at += close + 1;
  } else {
    return std::nullopt;
  }
  found.text = text.substr(0, at);
  return found;
}

// `resolve` maps a WrittenReference to a Reference, or to nothing if it is to stay as text.
template <class Resolve>
ActionCode split_code(const Code& code, bool has_left_numbers, Diagnostics& diagnostics,
                      Resolve resolve) {
  const std::string_view text = code.text;
  ActionCode action{{}, Span::between(code.span.begin - 1, code.span.end + 1), true};
  std::string plain = "{";
  for (std::size_t at = 0; at < text.size();) {
    const CodePiece piece = code_piece_at(text, at);
    if (piece.kind != CodePiece::Kind::comment && !is_space(text[at])) action.is_blank = false;
    if (text[at] == '$' || text[at] == '@') {
      const std::size_t offset = code.span.begin + at;
      std::optional<WrittenReference> written = read_reference(text.substr(at), has_left_numbers);
      if (written) written->span = Span::between(offset, offset + written->text.size());
      if (std::optional<Reference> reference = written ? resolve(*written) : std::nullopt) {
        action.parts.emplace_back(std::exchange(plain, {}));
        action.parts.emplace_back(std::move(*reference));
        at += written->text.size();
        continue;
      }
      diagnostics.warn(Warning::other, Span::between(offset, offset + 1),
                       fmt::format("stray '{}'", text[at]));
    }
    plain += text.substr(at, piece.end - at);
    at = piece.end;
  }
  action.parts.emplace_back(plain + '}');
  return action;
}

// Positions count as `$n` does. An action's own position is that of the value it sets: 0 for the
// final action, and its place in the right side for a mid-rule action. The rest of an unrestricted
// left side comes after the right side.
class ActionResolver {
public:
  ActionResolver(const DraftRule& rule, Draft& draft, Diagnostics& diagnostics)
      : rule_(rule),
        draft_(draft),
        diagnostics_(diagnostics),
        is_set_(rule.rhs.size() + 1 + rule.lhs_rest.size()),
        is_read_(is_set_),
        is_named_(is_set_) {}

  RuleActions run() && {
    RuleActions actions;
    for (std::size_t position = 1; position <= rule_.rhs.size(); ++position) {
      actions.midrule.push_back(resolve(at(position).midrule_action, position));
    }
    actions.final = resolve(rule_.action, 0);
    if (!rule_.lhs_rest.empty()) carry_values(actions.final);
    if (rule_.expansion.round != Expansion::Round::none) is_set_[0] = true;
    if (rule_.expansion.round == Expansion::Round::later) is_read_[1] = true;
    // The parser destroys the values of a round that has no action.
    if (!rule_.action && entry_at(0).is_repetition) is_read_.assign(is_read_.size(), true);
    if (!rule_.action && !is_set_[0]) check_default_action();
    for (std::size_t position = 0; position < is_set_.size(); ++position) check_value(position);
    actions.is_named = std::move(is_named_);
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

  std::optional<ActionCode> resolve(const std::optional<Code>& code, std::size_t own) {
    if (!code) return std::nullopt;
    own_ = own;
    moved_.clear();
    return split_code(
        *code, own == 0 && !rule_.lhs_rest.empty(), diagnostics_,
        [&](const WrittenReference& written) { return std::optional(resolve(written)); });
  }

  // With EBNF, a number counts the elements as written, and a symbol may be absent.
  Reference resolve(WrittenReference written) {
    if (!rule_.written) return resolve_present(written);
    const auto& [elements, symbols] = *rule_.written;
    if (written.number) {
      const auto index = static_cast<std::size_t>(*written.number) - 1;
      if (index >= elements.size() || elements[index].is_compound) {
        diagnostics_
            .error(written.span, fmt::format("{} is no single symbol of this rule", written.text))
            .help("with EBNF, a group counts as one; refer to the symbols in it by name");
        return {written.kind, std::nullopt};
      }
      written.number = static_cast<int>(rule_.element_positions[index]);
      if (written.number == 0) return resolve_absent(written, elements[index].sample);
    }
    const auto is_named = [&](const Occurrence& use) { return use.label == written.name; };
    const auto named = std::ranges::find_if(symbols, is_named);
    if (!written.name.empty() && named != symbols.end() &&
        std::ranges::none_of(rule_.rhs, is_named)) {
      return resolve_absent(written, named->symbol);
    }
    return resolve_present(written);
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
      is_named_[*position] = true;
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
    if (position && entry_at(*position).is_repetition) {
      error.help("give it before the repetition's action: <TYPE>{ ... }");
    } else if (position && !at(*position).midrule_action) {
      error.help(fmt::format("declare one: %type <TYPE> {}", entry_at(*position).name));
    } else {
      error.help(fmt::format("name it in the reference: $<TYPE>{}", written.text.substr(1)));
    }
  }

  std::optional<std::size_t> find_label(const WrittenReference& written) {
    std::vector<std::size_t> matches;
    std::vector<std::string_view> visible;
    for (std::size_t position = own_ == 0 ? 0 : 1; position < is_set_.size(); ++position) {
      if (own_ != 0 && position > own_) break;
      visible.emplace_back(at(position).label);
      if (at(position).label == written.name) matches.push_back(position);
    }
    if (matches.size() == 1) return matches.front();
    if (matches.empty()) {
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
    if (!rule_.rhs.empty() && !entry_at(0).is_repetition &&
        (!type.empty() || !at(1).midrule_action)) {
      is_read_[1] = true;
    }
    is_set_[0] = true;
    if (type.empty()) return;
    if (rule_.rhs.empty()) {
      diagnostics_.warn(Warning::other, rule_.span,
                        "empty rule for typed nonterminal, and no action");
      return;
    }
    if (type != type_at(1)) {
      diagnostics_.warn(
          Warning::other, rule_.span,
          fmt::format("type clash on default action: <{}> != <{}>", type, type_at(1)));
    }
  }

  // A value with a destructor leaks if it is dropped, and is garbage if it is never set.
  void check_value(std::size_t position) {
    SymbolEntry& entry = entry_at(position);
    const Span span = position == 0 ? rule_.span : at(position).span;
    const bool is_midrule = at(position).midrule_action.has_value();
    const bool has_value = is_midrule && (is_set_[position] || is_read_[position]);
    if (has_value) entry.name.erase(0, 1);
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
  Diagnostics& diagnostics_;
  std::vector<bool> is_set_;
  std::vector<bool> is_read_;
  std::vector<bool> is_named_;
  std::size_t own_ = 0;
  std::set<int> moved_;  // The offsets of the values that the action has used.
};

}  // namespace

RuleActions resolve_actions(const DraftRule& rule, Draft& draft, Diagnostics& diagnostics) {
  return ActionResolver(rule, draft, diagnostics).run();
}

ActionCode resolve_symbol_code(const Code& code, const std::string& type,
                               Diagnostics& diagnostics) {
  return split_code(code, false, diagnostics, [&](const WrittenReference& written) {
    if (written.number || !written.name.empty()) return std::optional<Reference>();
    return std::optional(Reference{written.kind, std::nullopt,
                                   written.tag.empty() ? type : std::string(written.tag)});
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
