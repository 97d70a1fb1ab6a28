// The switches on tokens, and the lists of tokens that they leave behind for error messages.
#pragma once

#include <map>

#include "backend/bison/shared/symbols.h"
#include "tools/covers/procedures.h"

namespace takin::backend {

[[nodiscard]] std::string indented(std::string_view text);

class ChoiceWriter {
public:
  explicit ChoiceWriter(const Job& job) : job_(&job) {}

  [[nodiscard]] std::string token_constant(SymbolId token) const;
  [[nodiscard]] std::string case_labels(std::span<const SymbolId> tokens) const;
  // The statement that says that these tokens could have come next.
  [[nodiscard]] std::string note(std::vector<SymbolId> tokens);
  // The same with a list for each value of `yylevel`.
  [[nodiscard]] std::string note_by_level(std::span<const std::vector<SymbolId>> lists);
  // The body of a function that returns the index of a case, their count for `otherwise`, or -1.
  [[nodiscard]] std::string switch_on_several_tokens(const covers::Procedure& procedure);

  void fill(Holes& holes);

private:
  // A lookahead, and the index of the case that it selects.
  using Selector = std::pair<Sentence, std::size_t>;

  std::size_t number_of(std::vector<SymbolId> tokens);
  std::string choosing(std::span<const Selector> selectors, std::size_t depth,
                       std::optional<std::size_t> fallback);

  const Job* job_;
  TokenLists lists_;
  std::map<std::uint32_t, std::size_t> numbers_;
  std::vector<std::uint32_t> starts_;
  std::size_t lookahead_size_ = 1;
};

}  // namespace takin::backend
