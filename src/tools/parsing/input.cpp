#include "tools/parsing/input.h"

#include "runtime/driver.h"
#include "runtime/lexed_text.h"
#include "tools/parsing/word_reader.h"

namespace takin::parsing {
namespace {

void read_to_end(TokenSource& source) {
  ParserContext no_parser;
  while (source.next(no_parser).symbol != raw(end_token)) continue;
}

}  // namespace

bool Input::read(const std::function<void(TokenSource&)>& consume, Diagnostics& diagnostics) const {
  if (form != Form::text) {
    WordReader reader(grammar, content, diagnostics, form == Form::symbol_names);
    consume(reader);
    read_to_end(reader);
    return !diagnostics.has_errors();
  }
  runtime::detail::Lexer lexer(tables, content);
  consume(lexer);
  if (!tables.lexer_asks_parser()) read_to_end(lexer);
  if (lexer.faults.errors.empty()) return true;
  const runtime::detail::LexedText lexed = lex_all(tables, content);
  for (const auto& error : (lexed.faults.errors.empty() ? lexer.faults : lexed.faults).errors) {
    diagnostics.error({error.span.begin, error.span.end}, error.message);
  }
  return false;
}

std::optional<std::vector<Token>> Input::tokens(Diagnostics& diagnostics) const {
  std::vector<Token> all;
  const auto collect = [&](TokenSource& source) {
    all = runtime::detail::TokenReader(tables, source).read_all();
  };
  if (!read(collect, diagnostics)) return std::nullopt;
  return all;
}

Token SentenceReader::next(ParserContext& /*parser*/) {
  if (position_ == sentence_.size()) return {raw(end_token), false, {position_, position_}};
  const std::uint32_t at = position_++;
  return {raw(sentence_[at]), false, {at, position_}};
}

std::optional<std::vector<RuleId>> reductions(const runtime::detail::Tables& tables,
                                              std::span<const SymbolId> sentence) {
  SentenceReader reader(sentence);
  RuleList list;
  if (runtime::detail::Driver(tables, reader, list).run() != runtime::detail::Outcome::accepted) {
    return std::nullopt;
  }
  return std::move(list.rules);
}

bool accepts(const runtime::detail::Tables& tables, std::span<const SymbolId> sentence) {
  return reductions(tables, sentence).has_value();
}

}  // namespace takin::parsing
