#include "tools/parsing/token_input.h"

#include <fmt/core.h>
#include <tsl/robin_map.h>

#include <deque>

#include "base/text.h"
#include "grammar/words.h"
#include "runtime/encodings.h"

namespace takin::parsing {
namespace {

// Why a word that looks right may be no token. Empty if there is no such reason.
std::string hidden_fault(std::string_view word) {
  for (std::size_t at = 0; at < word.size();) {
    const std::string_view character = character_at(word, at);
    if (character == "\u00a0") return "this holds a no-break space; type a plain one";
    if (character.size() == 1 && !is_ascii(character[0]))
      return "this is not UTF-8; save the file as UTF-8";
    at += character.size();
  }
  return {};
}

}  // namespace

std::optional<TokenInput> read_tokens(const Grammar& grammar, const Source& source,
                                      Diagnostics& diagnostics) {
  const IdRange<SymbolId> writable = grammar.terminals();
  tsl::robin_map<std::string_view, SymbolId> tokens;
  std::vector<std::string_view> words;
  for (const SymbolId token : writable) {
    tokens.emplace(words.emplace_back(grammar[token].word), token);
  }
  std::deque<std::string> unquoted_aliases;
  for (const SymbolId token : writable) {
    const Symbol& symbol = grammar[token];
    tokens.emplace(symbol.name, token);
    tokens.emplace(symbol.alias, token);
    tokens.emplace(unquoted_aliases.emplace_back(unquoted_word(symbol.alias)), token);
  }

  TokenInput input;
  const std::string_view text = source.text();
  if (const char* fault = runtime::detail::encoding_fault(text)) {
    diagnostics.error(Span::between(0, 1), fault);
    return std::nullopt;
  }
  std::size_t end = 0;
  for (std::size_t at = 0; at < text.size() && !diagnostics.overflowing(); ++at) {
    if (is_space(text[at])) continue;
    const std::size_t begin = at;
    while (at < text.size() && !is_space(text[at])) ++at;
    end = at;
    const Span span = Span::between(begin, end);
    if (const auto found = tokens.find(source.text(span)); found != tokens.end()) {
      input.tokens.push_back(found->second);
      input.spans.push_back(span);
      continue;
    }
    constexpr std::size_t longest_shown = 60;
    Diagnostic& error =
        diagnostics.error(span, fmt::format("not a token of the grammar: {}",
                                            printable(source.text(span).substr(0, longest_shown))));
    if (std::string fault = hidden_fault(source.text(span)); !fault.empty()) {
      error.help(std::move(fault));
    } else if (error.suggest(source.text(span), words).notes.empty()) {
      error.help("the input is names of tokens, with white space between them");
    }
  }
  input.spans.push_back(Span::between(end, end));
  return diagnostics.has_errors() ? std::nullopt : std::optional(std::move(input));
}

}  // namespace takin::parsing
