#include "front/lowering/lexicon.h"

#include <fmt/core.h>

#include <set>

#include "front/lowering/actions.h"
#include "front/lowering/layout.h"
#include "grammar/lexer/pattern.h"

namespace takin::front {
namespace {

// It only declares the token, as it would in Bison.
bool is_only_declared(const DraftPattern& read) {
  return read.pattern.is_literal && !read.action && !read.pattern.pops &&
         read.pattern.pushes == none<ModeId> && !read.pattern.until;
}

// The alias of a token with a /regex/, or of one that has no text, is only its name in messages.
void settle_literals(Draft& draft) {
  const SymbolTable& symbols = draft.symbols;
  std::set<NameId> declared;
  std::set<NameId> with_regex;
  for (const DraftPattern& read : draft.patterns) {
    if (read.token == none<NameId>) continue;
    declared.insert(symbols.resolve(read.token));
    if (!read.pattern.is_literal) with_regex.insert(symbols.resolve(read.token));
  }
  for (const NameId token : line_tokens(draft)) with_regex.insert(token);
  for (const DraftRule& rule : draft.rules) {
    for (const Occurrence& use : rule.rhs) {
      if (!declared.insert(symbols.resolve(use.symbol)).second) continue;
      draft.patterns.push_back({use.symbol, {none<SymbolId>, {}, use.span}});
      draft.patterns.back().pattern.is_literal = true;
    }
  }
  std::erase_if(draft.patterns, [&](const DraftPattern& read) {
    if (!is_only_declared(read)) return false;
    const NameId token = symbols.resolve(read.token);
    return symbols[token].text.empty() || with_regex.contains(token) ||
           raw(token) < built_in_token_count;
  });
  std::ranges::stable_sort(draft.patterns, {},
                           [](const DraftPattern& read) { return !read.pattern.is_literal; });
}

void spell_literal(const SymbolEntry& token, lexer::Case letters, Pattern& pattern,
                   Diagnostics& diagnostics) {
  if (token.text.empty()) {
    diagnostics.error(pattern.span, fmt::format("{} needs a /regex/ or a \"string\"", token.name));
  } else if (auto regex = lexer::literal_pattern(token.text, letters)) {
    pattern.regex = std::move(*regex);
    pattern.text = token.text;
  } else {
    diagnostics.error(pattern.span, "the built-in lexer reads UTF-8, and this literal is not");
  }
}

void check_modes(const Draft& draft, Diagnostics& diagnostics) {
  IdSet<ModeId> filled(draft.modes.size());
  IdSet<ModeId> entered(draft.modes.size());
  for (const DraftPattern& read : draft.patterns) {
    for (const ModeId mode : read.pattern.modes) filled.insert(mode);
    if (read.pattern.pushes != none<ModeId>) entered.insert(read.pattern.pushes);
  }
  std::vector<std::string_view> names;
  for (const ModeId mode : filled) names.emplace_back(draft.modes[mode].value);
  for (const ModeId mode : draft.modes.ids()) {
    const auto& [name, span] = draft.modes[mode];
    if (!filled.contains(mode)) {
      diagnostics.error(span, fmt::format("mode {} has no patterns", name)).suggest(name, names);
    } else if (mode != default_mode && !entered.contains(mode)) {
      diagnostics.warn(Warning::other, span, fmt::format("no %push enters mode {}", name));
    }
  }
}

// Something in the file that makes sense only with patterns.
std::optional<Span> use_of_lexer(const Draft& draft, const Layout& layout) {
  const Settings& settings = draft.semantics.settings;
  if (draft.modes.size() > 1) return draft.modes[next(default_mode)].span;
  const auto used = std::ranges::find_if_not(draft.patterns, is_only_declared);
  if (used != draft.patterns.end()) return used->pattern.span;
  if (settings.case_insensitive.value) return settings.case_insensitive.span();
  if (settings.contextual.value) return settings.contextual.span();
  return layout.empty() ? std::nullopt : std::optional(layout.span);
}

}  // namespace

Lexicon finish_lexicon(Draft& draft, const std::function<SymbolId(NameId)>& number_of,
                       Diagnostics& diagnostics) {
  const Settings& settings = draft.semantics.settings;
  Layout layout = finish_layout(draft, number_of, diagnostics);
  if (!draft.has_patterns) {
    if (const std::optional<Span> span = use_of_lexer(draft, layout)) {
      diagnostics.error(*span, "this applies to the built-in lexer, and the grammar has none")
          .help("give a token a /regex/, or add a %skip");
    }
    return {};
  }
  settle_literals(draft);
  check_modes(draft, diagnostics);
  const auto letters = settings.case_insensitive.value ? lexer::Case::either : lexer::Case::exact;
  Lexicon lexicon;
  lexicon.is_case_insensitive = settings.case_insensitive.value;
  lexicon.is_contextual = settings.contextual.value;
  lexicon.layout = std::move(layout);
  const auto is_unrestricted = [](const DraftRule& rule) { return !rule.lhs_rest.empty(); };
  if (lexicon.asks_parser() && std::ranges::any_of(draft.rules, is_unrestricted)) {
    diagnostics.error(lexicon.is_contextual ? settings.contextual.span() : lexicon.layout.span,
                      "with unrestricted rules, the lexer cannot know which tokens can come next");
  }
  for (const auto& mode : draft.modes) lexicon.modes.add(mode.value);
  for (DraftPattern& read : draft.patterns) {
    Pattern& pattern = lexicon.patterns.emplace_back(std::move(read.pattern));
    std::string type;
    if (read.token != none<NameId>) {
      const SymbolEntry& token = draft.symbols[read.token];
      pattern.token = number_of(read.token);
      if (token.type) type = token.type->value;
      if (pattern.is_literal) spell_literal(token, letters, pattern, diagnostics);
      if (raw(pattern.token) < built_in_token_count) {
        diagnostics.error(pattern.span, fmt::format("{} cannot have a pattern", token.name));
      }
    }
    if (read.action)
      pattern.action =
          resolve_symbol_code(*read.action, type, draft.semantics.settings, diagnostics);
  }
  return lexicon;
}

}  // namespace takin::front
