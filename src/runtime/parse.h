// From a text to its tree and its errors.
#pragma once

#include "runtime/builder.h"
#include "runtime/lexer.h"
#include "runtime/recovery.h"

namespace takin::runtime {

// There is always a tree. After errors, it is that of the repaired text.
struct Result {
  Tree tree;
  std::vector<Diagnostic> diagnostics;  // In the order of the text.

  explicit operator bool() const { return diagnostics.empty(); }
};

namespace detail {

class Explainer {
public:
  Explainer(const Tables& tables, const Text& text, const Arena& tokens)
      : tables_(tables), text_(text), tokens_(tokens) {}

  [[nodiscard]] Diagnostic explain(const SyntaxError& error,
                                   const std::optional<Span>& open_mode) const {
    const Record& found = tokens_[error.position];
    std::string message = std::string("syntax error: unexpected ") + tables_.names[found.symbol];
    if (!error.expected.empty()) message += ", expected " + listed(error.expected);
    Diagnostic diagnostic{remark(text_, {found.begin, found.end}, std::move(message)),
                          error.expected,
                          {},
                          describe(error)};
    std::optional<Span> unclosed = found.symbol == end_of_input ? open_mode : std::nullopt;
    if (error.unclosed && (!unclosed || unclosed->begin < error.unclosed->begin)) {
      unclosed = Span{error.unclosed->begin, error.unclosed->end};
    }
    if (unclosed) diagnostic.unclosed = remark(text_, *unclosed, "this is not closed");
    return diagnostic;
  }

private:
  [[nodiscard]] std::string listed(const std::vector<Kind>& tokens) const {
    constexpr std::size_t most = 40;
    std::string text;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      if (i == most && i + 1 < tokens.size())
        return text + " or " + std::to_string(tokens.size() - i) + " others";
      if (i > 0) text += i + 1 < tokens.size() ? ", " : " or ";
      text += tables_.names[static_cast<std::size_t>(tokens[i])];
    }
    return text;
  }

  // "insert ';'", or "at 3:14, delete NAME".
  [[nodiscard]] std::string describe(const SyntaxError& error) const {
    constexpr std::size_t most_edits = 8;
    if (error.repair.edits.empty() || error.repair.edits.size() > most_edits) return "";
    std::string text;
    std::uint32_t position = error.repair.position;
    if (position != error.position) {
      const Position place = text_.position(tokens_[position].begin);
      text = "at " + std::to_string(place.line) + ':' + std::to_string(place.column);
    }
    for (const Edit edit : error.repair.edits) {
      if (!text.empty()) text += ", ";
      text += edit.verb == Edit::insert   ? "insert "
              : edit.verb == Edit::remove ? "delete "
                                          : "keep ";
      text += tables_.names[edit.verb == Edit::insert ? edit.token : tokens_[position++].symbol];
    }
    return text;
  }

  const Tables& tables_;
  const Text& text_;
  const Arena& tokens_;
};

// A syntax error just after a lexical one is its consequence.
inline bool follows_damage(const Lexer& lexer, const Arena& tokens, std::uint32_t position) {
  const std::uint32_t begin = position > 0 ? tokens[position - 1].begin : 0;
  const auto damage =
      std::partition_point(lexer.errors.begin(), lexer.errors.end(),
                           [&](const LexicalError& error) { return error.span.begin < begin; });
  return damage != lexer.errors.end() &&
         (damage->span.begin < tokens[position].end || position + 1 == tokens.size());
}

// On a line that a stray quote has spoilt, only the first lexical error is worth reading.
inline void drop_consequences(const Lexer& lexer, const Text& text,
                              std::vector<Diagnostic>& diagnostics) {
  std::unordered_set<std::uint32_t> spoilt;
  for (const LexicalError& error : lexer.errors) {
    if (error.spoils_line) spoilt.insert(text.position(error.span.begin).line);
  }
  std::unordered_set<std::uint32_t> reported;
  std::vector<Diagnostic> kept;
  for (Diagnostic& one : diagnostics) {
    const std::uint32_t line = one.position.line;
    // NOLINTNEXTLINE(readability-container-contains): C++17 has none.
    if (spoilt.count(line) == 0 || reported.insert(line).second) kept.push_back(std::move(one));
  }
  diagnostics = std::move(kept);
}

// With `/` for a token, a `/*` that is never closed is read as code. That is right if it parses.
inline void blame_open_comment(const Lexer& lexer, const Text& text,
                               std::vector<Diagnostic>& diagnostics) {
  if (!lexer.runaway) return;
  const auto inside =
      std::remove_if(diagnostics.begin(), diagnostics.end(),
                     [&](const Diagnostic& one) { return one.span.begin >= lexer.runaway->begin; });
  if (inside == diagnostics.end()) return;
  diagnostics.erase(inside, diagnostics.end());
  diagnostics.push_back({remark(text, *lexer.runaway, "unterminated comment"), {}, {}, {}});
}

// `budget_divisor` cuts the search for repairs, for callers that parse many bad texts.
inline Result parse(const Tables& tables, std::string_view text, std::uint64_t budget_divisor = 1) {
  const auto check_size = [](std::string_view bytes) {
    if (bytes.size() > std::size_t{1} << 31) throw std::length_error("the text is over 2 GiB");
  };
  check_size(text);
  auto storage = std::make_unique<Storage>(Storage{Text(as_utf8(text)), {}});
  check_size(storage->text.bytes());
  Arena& nodes = storage->nodes;
  const Lexer lexer(tables, storage->text.bytes(), nodes);
  std::vector<Diagnostic> diagnostics;
  diagnostics.reserve(lexer.errors.size());
  for (const LexicalError& error : lexer.errors) {
    diagnostics.push_back({remark(storage->text, error.span, error.message), {}, {}, {}});
  }
  bool is_cut_short = lexer.errors.size() == most_diagnostics;
  // Most texts have no error, and pay nothing for recovery.
  if (!Builder(tables, nodes).build()) {
    Recovery recovery(tables, storage->text.bytes(), nodes, budget_divisor);
    const Explainer explainer(tables, storage->text, nodes);
    for (const SyntaxError& error : recovery.errors) {
      if (follows_damage(lexer, nodes, error.position)) continue;
      diagnostics.push_back(explainer.explain(error, lexer.unclosed));
    }
    is_cut_short = is_cut_short || recovery.errors.size() == most_diagnostics;
    nodes = std::move(recovery.sentence);
    Builder builder(tables, nodes);
    if (!builder.build()) builder.build_flat();
    if (diagnostics.empty()) {
      const char* reason = "the grammar's conflicts are resolved so that this text has no parse";
      diagnostics.push_back(
          {remark(storage->text, {nodes[0].begin, nodes[0].end}, reason), {}, {}, {}});
    }
  }
  blame_open_comment(lexer, storage->text, diagnostics);
  drop_consequences(lexer, storage->text, diagnostics);
  std::stable_sort(diagnostics.begin(), diagnostics.end(), [](const auto& one, const auto& other) {
    return one.span.begin < other.span.begin;
  });
  if (is_cut_short) diagnostics.back().message += " (any later errors are left out)";
  return {Tree(std::move(storage)), std::move(diagnostics)};
}

}  // namespace detail
}  // namespace takin::runtime
