// The sources of tokens that takin itself gives the runtime.
#pragma once

#include <functional>

#include "base/diagnostic.h"
#include "grammar/grammar.h"
#include "runtime/sink.h"

namespace takin::parsing {

using runtime::detail::ParserContext;
using runtime::detail::Token;
using runtime::detail::TokenSource;

// A file's content, which can be read any number of times.
struct Input {
  enum class Form : std::uint8_t { text, token_names, symbol_names };

  const Grammar& grammar;
  const runtime::detail::Tables& tables;
  std::string_view content;
  Form form;

  // Lets `consume` pull as many tokens as it likes. Fails, with errors, if any part of the input is
  // no token, even one that it did not come to, unless only the parser could tell.
  bool read(const std::function<void(TokenSource&)>& consume, Diagnostics& diagnostics) const;
  // With the end of input.
  [[nodiscard]] std::optional<std::vector<Token>> tokens(Diagnostics& diagnostics) const;
};

// A token's span is its position in the sentence.
class SentenceReader final : public TokenSource {
public:
  explicit SentenceReader(std::span<const SymbolId> sentence) : sentence_(sentence) {}

  Token next(ParserContext& parser) override;

private:
  std::span<const SymbolId> sentence_;
  std::uint32_t position_ = 0;
};

struct RuleList : runtime::detail::Sink {
  void reduce(std::uint32_t rule, std::uint32_t /*state*/) { rules.push_back(RuleId{rule}); }

  std::vector<RuleId> rules;
};

// These two do not recover by `error` rules. Nothing is for a sentence that is rejected.
[[nodiscard]] std::optional<std::vector<RuleId>> reductions(const runtime::detail::Tables& tables,
                                                            std::span<const SymbolId> sentence);
[[nodiscard]] bool accepts(const runtime::detail::Tables& tables,
                           std::span<const SymbolId> sentence);

}  // namespace takin::parsing
