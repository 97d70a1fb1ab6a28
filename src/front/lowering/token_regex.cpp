#include "front/lowering/token_regex.h"

#include <fmt/core.h>

#include <map>

#include "base/text.h"
#include "front/syntax/typography.h"
#include "grammar/words.h"

namespace takin::front {
namespace {

using regular::Letter;
using regular::Term;
using regular::TermId;

std::vector<Letter> complement(const Grammar& grammar, std::span<const Letter> tokens) {
  std::vector<Letter> others;
  for (const Letter token : grammar.input_alphabet()) {
    if (!std::ranges::binary_search(tokens, token)) others.push_back(token);
  }
  return others;
}

class RegexReader {
public:
  RegexReader(const Grammar& grammar, const Source& source, Span span, Diagnostics& diagnostics)
      : grammar_(grammar),
        text_(source.text().substr(0, span.end)),
        at_(span.begin),
        diagnostics_(diagnostics) {
    const std::vector<Letter> alphabet = grammar.input_alphabet();
    for (const Letter token : alphabet) {
      tokens_.emplace(grammar[SymbolId{token}].name, token);
      tokens_.emplace(grammar[SymbolId{token}].alias, token);
    }
  }

  regular::Regex run() && {
    try {
      read_choice(0);
      if (has_more()) fail("unmatched ) in %partition");
    } catch (const Failed&) {
      return {};
    }
    return std::move(regex_);
  }

private:
  struct Failed {};

  [[noreturn]] void fail(std::string message) {
    diagnostics_.error(Span::between(at_, at_ + 1), std::move(message));
    throw Failed{};
  }
  bool has_more() {
    while (const std::size_t length = space_length(text_.substr(at_))) at_ += length;
    return at_ < text_.size();
  }
  bool skip(std::string_view prefix) {
    const bool found = has_more() && text_.substr(at_).starts_with(prefix);
    if (found) at_ += prefix.size();
    return found;
  }

  TermId read_choice(std::size_t depth) {
    constexpr std::size_t deepest = 1000;
    if (depth > deepest) fail("%partition nests more than 1000 deep");
    TermId whole = read_sequence(depth);
    while (skip("|")) whole = regex_.add({Term::Kind::choice, whole, read_sequence(depth)});
    return whole;
  }

  TermId read_sequence(std::size_t depth) {
    TermId whole = regex_.add({});
    while (has_more() && text_[at_] != '|' && text_[at_] != ')') {
      TermId item = read_atom(depth);
      while (has_more() && std::string_view("*+?").find(text_[at_]) != std::string_view::npos) {
        const char c = text_[at_++];
        item = regex_.add({c == '*'   ? Term::Kind::star
                           : c == '+' ? Term::Kind::plus
                                      : Term::Kind::optional,
                           item});
      }
      whole = regex_.add({Term::Kind::sequence, whole, item});
    }
    return whole;
  }

  TermId read_atom(std::size_t depth) {
    if (skip("(")) {
      const TermId inside = read_choice(depth + 1);
      if (!skip(")")) fail("missing ) in %partition");
      return inside;
    }
    if (skip("ε") || skip("%empty")) return regex_.add({});
    std::vector<Letter> letters;
    if (skip(".")) {
      letters = grammar_.input_alphabet();
    } else if (skip("[")) {
      const bool is_negated = skip("^");
      while (!skip("]")) letters.push_back(read_token());
      sort_unique(letters);
      if (is_negated) letters = complement(grammar_, letters);
    } else {
      letters.push_back(read_token());
    }
    return regex_.add({.kind = Term::Kind::letters, .letters = std::move(letters)});
  }

  // The names that the next word could stand for. Quotes are optional in a .bnf file.
  std::vector<std::string> read_spellings() {
    const char quote = text_[at_] == '"' ? '"' : '\'';
    if (const std::optional<Literal> literal = read_textbook_literal(text_, at_, diagnostics_)) {
      at_ = literal->span.end;
      return {quote_literal(literal->value, quote), quote_literal(literal->value, '\''),
              literal->value};
    }
    const std::size_t begin = at_;
    const TextbookName word = textbook_name(text_.substr(at_));
    at_ += word.length;
    if (word.is_angled || text_.substr(begin, word.length) != word.text) return {word.text};
    // A name in a .y file may go on.
    const auto continues = [&](char c) {
      return at_ > begin && (is_word_character(c) || c == '-' || c == '.');
    };
    while (at_ < text_.size() && continues(text_[at_])) ++at_;
    // In `a.*`, the dot is no part of the name.
    std::string name(text_.substr(begin, at_ - begin));
    if (!tokens_.contains(name)) name = name.substr(0, name.find('.'));
    at_ = begin + name.size();
    if (name.empty()) {
      fail(fmt::format("expected a token in %partition, found {}",
                       printable(character_at(text_, at_))));
    }
    return {name, quote_literal(name, '\'')};
  }

  Letter read_token() {
    if (!has_more()) fail("missing ] in %partition");
    const std::size_t begin = at_;
    const std::vector<std::string> spellings = read_spellings();
    for (const std::string& spelling : spellings) {
      if (const auto found = tokens_.find(spelling); found != tokens_.end() && !spelling.empty()) {
        return found->second;
      }
    }
    std::vector<std::string_view> names;
    for (const auto& token : tokens_) names.emplace_back(token.first);
    diagnostics_
        .error(Span::between(begin, at_),
               fmt::format("not a token of the grammar: {}", printable(spellings[0])))
        .suggest(spellings[0], names);
    throw Failed{};
  }

  const Grammar& grammar_;
  std::string_view text_;
  std::size_t at_;
  Diagnostics& diagnostics_;
  std::map<std::string, Letter> tokens_;
  regular::Regex regex_;
};

}  // namespace

regular::Regex read_token_regex(const Grammar& grammar, const Source& source, Span span,
                                Diagnostics& diagnostics) {
  return RegexReader(grammar, source, span, diagnostics).run();
}

std::string show_token_set(const Grammar& grammar, std::span<const Letter> tokens) {
  const auto names = [&](std::span<const Letter> letters) {
    std::vector<SymbolId> symbols;
    for (const Letter letter : letters) symbols.push_back(SymbolId{letter});
    return show_symbols(grammar, symbols);
  };
  if (tokens.size() == 1) return names(tokens);
  const std::vector<Letter> others = complement(grammar, tokens);
  if (others.empty()) return ".";
  return others.size() < tokens.size() ? "[^ " + names(others) + " ]" : "[ " + names(tokens) + " ]";
}

}  // namespace takin::front
