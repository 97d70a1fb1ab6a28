#include "tools/parsing/word_reader.h"

#include <fmt/core.h>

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

WordReader::WordReader(const Grammar& grammar, std::string_view text, Diagnostics& diagnostics,
                       bool takes_nonterminals)
    : text_(text), diagnostics_(diagnostics), takes_nonterminals_(takes_nonterminals) {
  for (const SymbolId token : grammar.terminals()) {
    tokens_.emplace(words_.emplace_back(grammar[token].word), token);
  }
  unquoted_aliases_.reserve(words_.size());
  for (const SymbolId token : grammar.terminals()) {
    const Symbol& symbol = grammar[token];
    tokens_.emplace(symbol.name, token);
    tokens_.emplace(symbol.alias, token);
    tokens_.emplace(unquoted_aliases_.emplace_back(unquoted_word(symbol.alias)), token);
  }
  for (const SymbolId symbol : grammar.symbols()) {
    const Symbol& own = grammar[symbol];
    if (grammar.is_terminal(symbol) || own.is_hidden || own.is_start_marker ||
        own.name.starts_with('$'))
      continue;
    nonterminals_.emplace(own.word, symbol);
    if (takes_nonterminals) tokens_.emplace(words_.emplace_back(own.word), symbol);
  }
  if (const char* fault = runtime::detail::encoding_fault(text)) {
    diagnostics.error(Span::between(0, 1), fault);
    text_ = {};
  }
}

runtime::detail::Token WordReader::next(runtime::detail::ParserContext& /*parser*/) {
  for (std::uint32_t at = end_; at < text_.size() && !diagnostics_.overflowing(); ++at) {
    if (is_space(text_[at])) continue;
    const std::uint32_t begin = at;
    while (at < text_.size() && !is_space(text_[at])) ++at;
    end_ = at;
    const auto found = tokens_.find(text_.substr(begin, end_ - begin));
    if (found != tokens_.end()) return {raw(found->second), false, {begin, end_}};
    report({begin, end_});
  }
  return {raw(end_token), false, {end_, end_}};
}

void WordReader::report(Span word) {
  constexpr std::size_t longest_shown = 60;
  const std::string_view text = text_.substr(word.begin, word.end - word.begin);
  Diagnostic& error = diagnostics_.error(
      word, fmt::format("not a {} of the grammar: {}", takes_nonterminals_ ? "symbol" : "token",
                        printable(text.substr(0, longest_shown))));
  if (std::string fault = hidden_fault(text); !fault.empty()) {
    error.help(std::move(fault));
  } else if (nonterminals_.contains(text)) {
    error.help("with --sentential-form, the input can hold nonterminals");
  } else if (error.suggest(text, words_).notes.empty()) {
    error.help("the input is names of tokens, with white space between them");
  }
}

}  // namespace takin::parsing
