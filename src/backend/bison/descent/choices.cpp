#include "backend/bison/descent/choices.h"

#include <fmt/format.h>

#include "backend/code/c_text.h"

namespace takin::backend {

std::string indented(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t end = text.find('\n') + 1;
    result.append("  ").append(text.substr(0, end));
    text.remove_prefix(end);
  }
  return result;
}

std::string ChoiceWriter::token_constant(SymbolId token) const {
  const std::string& name = job_->grammar[token].name;
  const bool is_character = name[0] == '\'' && name.size() == (name[1] == '\\' ? 4 : 3);
  if (is_character && job_->code_of(token) <= INT8_MAX && !job_->settings().raw_tokens.value)
    return name;
  const std::string constant = token_name(*job_, token);
  if (constant.empty()) return fmt::format("{} {}", job_->code_of(token), c_comment(name));
  return std::string(job_->dialect.token_scope) + constant;
}

std::string ChoiceWriter::case_labels(std::span<const SymbolId> tokens) const {
  constexpr std::size_t line_width = 80;
  std::string text;
  std::size_t line_start = 0;
  for (const SymbolId token : tokens) {
    if (text.size() - line_start > line_width) {
      text.back() = '\n';
      line_start = text.size();
    }
    text += fmt::format("case {}: ", token_constant(token));
  }
  text.back() = '\n';
  return text;
}

std::size_t ChoiceWriter::number_of(std::vector<SymbolId> tokens) {
  sort_unique(tokens);
  const auto [found, is_new] = numbers_.try_emplace(lists_.add(tokens), starts_.size());
  if (is_new) starts_.push_back(found->first);
  return found->second;
}

std::string ChoiceWriter::note(std::vector<SymbolId> tokens) {
  if (job_->features.errors == ErrorStyle::simple) return {};
  return fmt::format("YYNOTE_CHOICE({});\n", number_of(std::move(tokens)));
}

std::string ChoiceWriter::note_by_level(std::span<const std::vector<SymbolId>> lists) {
  if (job_->features.errors == ErrorStyle::simple) return {};
  for (const std::vector<SymbolId>& tokens : lists) starts_.push_back(lists_.add(tokens));
  return fmt::format("YYNOTE_CHOICE({} + yylevel);\n", starts_.size() - lists.size());
}

// The switch on the token at `depth`, among selectors that agree before it.
std::string ChoiceWriter::choosing(std::span<const Selector> selectors, std::size_t depth,
                                   std::optional<std::size_t> fallback) {
  lookahead_size_ = std::max(lookahead_size_, depth + 1);
  std::map<SymbolId, std::vector<Selector>> by_token;
  for (const Selector& selector : selectors) by_token[selector.first[depth]].push_back(selector);
  std::map<std::size_t, std::vector<SymbolId>> settled;
  std::vector<SymbolId> expected;
  std::string cases;
  for (const auto& [token, group] : by_token) {
    const std::size_t alternative = group.front().second;
    const bool is_settled =
        std::ranges::count(group, alternative, &Selector::second) == std::ssize(group);
    if (is_settled && alternative == fallback) continue;
    expected.push_back(token);
    if (is_settled) {
      settled[alternative].push_back(token);
      continue;
    }
    const bool may_fall_back = std::ranges::count(group, fallback, &Selector::second) > 0;
    cases += case_labels({&token, 1}) +
             indented(choosing(group, depth + 1, may_fall_back ? fallback : std::nullopt));
  }
  for (const auto& [alternative, tokens] : settled)
    cases += case_labels(tokens) + fmt::format("  return {};\n", alternative);
  if (fallback && depth == 0) cases += case_labels({&error_token, 1}) + "  return -1;\n";
  cases += "default:\n";
  cases += indented(
      !fallback ? fmt::format("return YYNO_RULE_FITS({}, {});\n", depth, number_of(expected))
                : fmt::format("{}return {};\n", depth == 0 ? note(expected) : "", *fallback));
  return fmt::format("switch ({}) {{\n{}}}\n",
                     depth == 0 ? "yychar" : fmt::format("YYLOOK({})", depth), cases);
}

std::string ChoiceWriter::switch_on_several_tokens(const covers::Procedure& procedure) {
  const std::size_t count = procedure.cases.size();
  std::vector<Selector> selectors;
  for (std::size_t i = 0; i <= count; ++i) {
    for (const Sentence& lookahead :
         i < count ? procedure.cases[i].lookaheads : procedure.other_lookaheads)
      selectors.emplace_back(lookahead, i);
  }
  return choosing(selectors, 0,
                  procedure.other_lookaheads.empty() ? std::nullopt : std::optional(count));
}

void ChoiceWriter::fill(Holes& holes) {
  if (starts_.empty()) number_of({});
  lists_.fill(holes);
  fill_array(holes, "choice_lists", starts_);
  holes.number("choice_count", starts_.size())
      .number("lookahead_size", lookahead_size_)
      .flag("looks_further", lookahead_size_ > 1);
}

}  // namespace takin::backend
