#include "backend/bison/descent/descent.h"

#include <fmt/format.h>

#include <map>

#include "backend/bison/shared/reductions.h"
#include "backend/bison/shared/symbols.h"
#include "backend/code/c_text.h"
#include "base/digraph.h"
#include "base/text.h"
#include "grammar/words.h"

namespace takin::backend {
namespace {

std::string indented(std::string_view text, std::size_t columns) {
  std::string result;
  while (!text.empty()) {
    const std::size_t end = text.find('\n') + 1;
    result.append(columns, ' ').append(text.substr(0, end));
    text.remove_prefix(end);
  }
  return result;
}

class DescentWriter {
public:
  DescentWriter(const Job& job, const covers::LlCover& ll)
      : job_(job),
        ll_(ll),
        grammar_(ll.cover.grammar),
        silent_(silent_unit_rules(job)),
        loops_(grammar_.symbols().size()),
        is_called_(grammar_.symbols().size()) {
    name_functions();
    find_loops();
  }

  void fill(Holes& holes) && {
    for (const SymbolId symbol : grammar_.nonterminals()) {
      if (symbol != grammar_[accept_rule].lhs && loops_[symbol].front() == symbol)
        write_functions(loops_[symbol]);
    }
    std::vector<Holes> actions;
    for (const RuleId rule : rules_in_file_order(job_)) {
      if (rule == accept_rule || !has_function(rule)) continue;
      actions.push_back(
          Holes()
              .number("rule", raw(rule))
              .number("length", job_.grammar[rule].rhs.size())
              .set("comment", rule_comment(job_, rule))
              .set("statements", has_statements(job_, rule) ? statements(job_, rule, "  ") : ""));
    }
    if (choices_.empty()) add_choice({});
    lists_.fill(holes);
    fill_array(holes, "choice_lists", choices_);
    holes.set("engine", "descent/state.c")
        .flag("simulates", false)
        .list("actions", std::move(actions))
        .set("prototypes", std::move(prototypes_))
        .set("functions", std::move(text_))
        .set("start_function", names_[grammar_.start()])
        .set("state_type",
             c_type_for(std::max<std::size_t>(job_.grammar.symbols().size(), UINT16_MAX)))
        .number("choice_words", (choices_.size() + 31) / 32)
        .number("lookahead_size", ll_.k)
        .flag("looks_further", looks_further_);
  }

private:
  // A lookahead, and the index of the alternative that it selects.
  using Selector = std::pair<Sentence, std::size_t>;

  void name_functions() {
    std::set<std::string> taken{"all"};
    for (const SymbolId symbol : grammar_.symbols()) {
      std::string name = grammar_.is_token(symbol) ? "" : grammar_[symbol].name;
      std::ranges::replace_if(
          name, [](char c) { return !is_word_character(c); }, '_');
      while (!name.empty() && !taken.insert(name).second) name += '_';
      names_.add(std::move(name));
    }
  }

  // The nonterminal that ends the rule, if no action comes after it.
  [[nodiscard]] SymbolId tail_of(RuleId rule) const {
    const std::vector<SymbolId>& rhs = grammar_[rule].rhs;
    const auto& markers = ll_.cover.markers[rule];
    const bool acts_last = !markers.empty() && markers.back().position == rhs.size();
    return rhs.empty() || acts_last || grammar_.is_token(rhs.back()) ? none<SymbolId> : rhs.back();
  }

  // Nonterminals that end one another's rules must share a loop, or a flat list would nest.
  void find_loops() {
    std::vector<std::pair<SymbolId, SymbolId>> tails;
    for (const RuleId rule : grammar_.rules()) {
      if (tail_of(rule) != none<SymbolId>) tails.emplace_back(grammar_[rule].lhs, tail_of(rule));
    }
    for_each_component(Rows<SymbolId, SymbolId>::grouped(loops_.size(), tails),
                       [&](std::span<const SymbolId> members) {
                         std::vector<SymbolId> sorted(members.begin(), members.end());
                         std::ranges::sort(sorted);
                         for (const SymbolId member : members) loops_[member] = sorted;
                       });
    for (const RuleId rule : grammar_.rules()) {
      const std::span<const SymbolId> rhs = grammar_[rule].rhs;
      for (const SymbolId symbol : rhs.first(rhs.size() - (repeats(rule) ? 1 : 0)))
        is_called_.insert(symbol);
    }
  }

  [[nodiscard]] bool repeats(RuleId rule) const {
    return std::ranges::binary_search(loops_[grammar_[rule].lhs], tail_of(rule));
  }

  [[nodiscard]] bool has_function(RuleId original) const {
    return job_.features.has_locations || has_statements(job_, original);
  }

  [[nodiscard]] std::string token_constant(SymbolId token) const {
    const std::string& name = grammar_[token].name;
    const bool is_character = name[0] == '\'' && name.size() == (name[1] == '\\' ? 4 : 3);
    if (is_character && job_.code_of(token) <= INT8_MAX && !job_.settings().raw_tokens.value)
      return name;
    const std::string constant = token_name(job_, token);
    if (constant.empty()) return fmt::format("{} {}", job_.code_of(token), c_comment(name));
    return std::string(job_.dialect.token_scope) + constant;
  }

  [[nodiscard]] std::string case_labels(std::span<const SymbolId> tokens) const {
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

  std::size_t add_choice(std::vector<SymbolId> tokens) {
    sort_unique(tokens);
    choices_.push_back(lists_.add(tokens));
    return choices_.size() - 1;
  }

  // With `is_seen`, the rule's first token is known to be the lookahead.
  [[nodiscard]] std::string body(RuleId rule, bool is_seen) const {
    const std::vector<SymbolId>& rhs = grammar_[rule].rhs;
    const auto& markers = ll_.cover.markers[rule];
    std::string text;
    auto marker = markers.begin();
    for (std::size_t at = 0; at <= rhs.size(); ++at) {
      for (; marker != markers.end() && marker->position == at; ++marker) {
        const RuleId original = marker->rule;
        // An action can change the lookahead token.
        is_seen = is_seen && !has_function(original);
        if (silent_.contains(original)) continue;
        text += fmt::format("{}({}, {}); {}\n", has_function(original) ? "YYACT" : "YYREDUCE",
                            raw(original), job_.grammar[original].rhs.size(),
                            rule_comment(job_, original));
      }
      if (at == rhs.size()) break;
      if (grammar_.is_token(rhs[at])) {
        text += is_seen && at == 0 ? "YYSHIFT();\n"
                                   : fmt::format("YYEXPECT({});\n", token_constant(rhs[at]));
      } else if (at + 1 < rhs.size() || tail_of(rule) == none<SymbolId>) {
        text += fmt::format("YYPARSE({});\n", names_[rhs[at]]);
      } else if (!repeats(rule)) {
        return text + fmt::format("YYFINISH_WITH({});\n", names_[rhs[at]]);
      } else {
        return text + (loops_[rhs[at]].size() == 1
                           ? "continue;\n"
                           : fmt::format("goto yyat_{};\n", names_[rhs[at]]));
      }
    }
    return text + "return yyvsp;\n";
  }

  // The rule that derives nothing is taken on every token that no other rule begins with. Its
  // followers here are fewer than anywhere, and those who come next know them exactly.
  [[nodiscard]] std::optional<std::size_t> fallback_of(SymbolId symbol) const {
    const auto rules = grammar_.rules_of(symbol);
    const auto found = std::ranges::find_if(rules, [&](RuleId rule) {
      return std::ranges::all_of(grammar_[rule].rhs,
                                 [&](SymbolId one) { return grammar_.is_nullable(one); });
    });
    return found == rules.end() ? std::nullopt
                                : std::optional(static_cast<std::size_t>(found - rules.begin()));
  }

  // The switch on the token at `depth`, among selectors that agree before it.
  std::string choosing(std::span<const Selector> selectors, std::size_t depth,
                       std::optional<std::size_t> fallback) {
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
               indented(choosing(group, depth + 1, may_fall_back ? fallback : std::nullopt), 2);
    }
    for (const auto& [alternative, tokens] : settled)
      cases += case_labels(tokens) + fmt::format("  return {};\n", alternative);
    if (fallback && depth == 0) cases += case_labels({&error_token, 1}) + "  return -1;\n";
    const std::size_t choice = add_choice(expected);
    cases += !fallback ? fmt::format("default:\n  return YYNO_RULE_FITS({}, {});\n", depth, choice)
             : depth > 0
                 ? fmt::format("default:\n  return {};\n", *fallback)
                 : fmt::format("default:\n  YYNOTE_CHOICE({});\n  return {};\n", choice, *fallback);
    return fmt::format("switch ({}) {{\n{}}}\n",
                       depth == 0 ? "yychar" : fmt::format("YYLOOK({})", depth),
                       indented(cases, 2));
  }

  std::string switch_on_several_tokens(SymbolId symbol, std::span<const Selector> selectors) {
    looks_further_ = true;
    text_ += fmt::format("YYSTATIC int yychoose_{}(YYCONTEXT)\n{{\n{}}}\n\n", names_[symbol],
                         indented(choosing(selectors, 0, fallback_of(symbol)), 2));
    std::string cases;
    std::size_t index = 0;
    for (const RuleId rule : grammar_.rules_of(symbol))
      cases += fmt::format("case {}:\n{}", index++, indented(body(rule, false), 2));
    return fmt::format("YYPEEK();\nswitch (YYCHOOSE({})) {{\n{}}}\n", names_[symbol],
                       indented(cases + "default:\n  YYREJECT();\n", 2));
  }

  std::string choice_among_rules(SymbolId symbol) {
    const auto rules = grammar_.rules_of(symbol);
    if (rules.size() == 1) return body(rules[0], false);
    std::vector<Selector> selectors;
    std::map<SymbolId, std::set<std::size_t>> by_first_token;
    for (std::size_t i = 0; i < rules.size(); ++i) {
      for (const Sentence& lookahead : ll_.lookaheads[rules[i]]) {
        selectors.emplace_back(lookahead, i);
        by_first_token[lookahead[0]].insert(i);
      }
    }
    std::vector<std::vector<SymbolId>> tokens(rules.size());
    for (const auto& [token, alternatives] : by_first_token) {
      if (alternatives.size() > 1) return switch_on_several_tokens(symbol, selectors);
      tokens[*alternatives.begin()].push_back(token);
    }
    const std::optional<std::size_t> fallback = fallback_of(symbol);
    std::string cases;
    std::vector<SymbolId> expected;
    for (std::size_t i = 0; i < rules.size(); ++i) {
      if (i == fallback) continue;
      cases += case_labels(tokens[i]) + indented(body(rules[i], true), 2);
      expected.insert(expected.end(), tokens[i].begin(), tokens[i].end());
    }
    // No action runs once the lexer has reported an error.
    if (fallback) cases += case_labels({&error_token, 1}) + "  YYREJECT();\n";
    cases += fmt::format("default:\n  YYNOTE_CHOICE({});\n{}", add_choice(expected),
                         indented(fallback ? body(rules[*fallback], false) : "YYREJECT();\n", 2));
    return fmt::format("YYPEEK();\nswitch (yychar) {{\n{}}}\n", indented(cases, 2));
  }

  [[nodiscard]] std::string comment_on(SymbolId symbol) const {
    std::string text;
    for (const RuleId rule : grammar_.rules_of(symbol))
      text += c_comment(show_rule(grammar_, rule)) + '\n';
    return text;
  }

  void define(const std::string& comment, const std::string& name, std::string_view more_parameters,
              const std::string& code) {
    const std::string head = fmt::format("YYFUNCTION {}(YYCONTEXT{})", name, more_parameters);
    prototypes_ += head + ";\n";
    text_ += fmt::format("{}{}\n{{\n{}}}\n\n", comment, head, code);
  }

  void write_functions(const std::vector<SymbolId>& loop) {
    const SymbolId first = loop.front();
    if (loop.size() == 1) {
      std::string code = choice_among_rules(first);
      if (std::ranges::any_of(grammar_.rules_of(first),
                              [&](RuleId rule) { return repeats(rule); })) {
        code = "for (;;) {\n" + indented(code, 2) + "}\n";
      }
      return define(comment_on(first), "yyparse_" + names_[first], "",
                    indented("YYDESCEND();\n" + code, 2));
    }
    std::string comments;
    std::string entries;
    std::string code;
    for (const SymbolId member : loop) {
      comments += comment_on(member);
      code += fmt::format("yyat_{}:\n{}", names_[member], indented(choice_among_rules(member), 2));
      if (!is_called_.contains(member)) continue;
      if (member != first)
        entries += fmt::format("  if (yyentry == {}) goto yyat_{};\n", raw(member), names_[member]);
      define("", "yyparse_" + names_[member], "",
             fmt::format("  return YYLOOP({}, {});\n", names_[first], raw(member)));
    }
    define(comments, "yyloop_" + names_[first], ", int yyentry",
           "  YYDESCEND();\n" + (entries.empty() ? "  (void) yyentry;\n" : entries) + code);
  }

  const Job& job_;
  const covers::LlCover& ll_;
  const Grammar& grammar_;  // The cover's.
  IdSet<RuleId> silent_;
  IdVector<SymbolId, std::string> names_;
  IdVector<SymbolId, std::vector<SymbolId>> loops_;
  IdSet<SymbolId> is_called_;
  TokenLists lists_;
  std::vector<std::uint32_t> choices_;
  bool looks_further_ = false;
  std::string prototypes_;
  std::string text_;
};

}  // namespace

void fill_descent(const Job& job, const covers::LlCover& ll, Holes& holes) {
  DescentWriter(job, ll).fill(holes);
}

}  // namespace takin::backend
