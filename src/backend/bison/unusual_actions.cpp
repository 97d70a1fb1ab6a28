#include "backend/bison/unusual_actions.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "backend/code/c_text.h"
#include "backend/code/code_texts.h"
#include "base/text.h"
#include "grammar/c_words.h"

namespace takin::backend {
namespace {

class UnusualActions {
public:
  UnusualActions(const Job& job, Diagnostics& diagnostics) : job_(job), diagnostics_(diagnostics) {}

  void run() {
    std::map<std::uint32_t, std::size_t> copies;
    for (const RuleSemantics& rule : job_.semantics.rules) {
      if (!rule.action) continue;
      ++copies[rule.action->span.begin];
      if (rule.action->is_predicate) predicates_.insert(rule.action->span.begin);
    }
    for (const CodeText& code : code_texts(job_.semantics)) {
      const bool is_rules = code.kind == CodeText::Kind::rule_action;
      if (is_rules && copies[code.span.begin] > 1)
        check_copies(words_of(code), copies[code.span.begin]);
      if (job_.features.is_glr || job_.features.has_predicates) check_for_glr(code);
    }
    for (const std::string_view word : apart_) {
      if (macros_of_rules_.contains(word)) warn_of_macro(word);
    }
    for (const std::string_view word : in_rules_) {
      if (macros_apart_.contains(word)) warn_of_macro(word);
    }
  }

private:
  using Words = std::vector<std::string_view>;
  using Names = std::set<std::string_view>;

  [[nodiscard]] Words words_of(const CodeText& code) const {
    return front::code_words(job_.source.text(code.span));
  }

  // Bison runs such a parser's actions in a function of their own, which comes before the
  // destructors and the initial action. And takin's forks test a copy of each predicate.
  void check_for_glr(const CodeText& code) {
    using enum CodeText::Kind;
    if (code.kind != rule_action && code.kind != initial_action && code.kind != symbol_action)
      return;
    const Words words = words_of(code);
    if (code.kind != rule_action || predicates_.contains(code.span.begin)) {
      apart_.insert(words.begin(), words.end());
      note_macros(words, macros_apart_);
      return;
    }
    in_rules_.insert(words.begin(), words.end());
    note_macros(words, macros_of_rules_);
    check_return(words);
    if (job_.settings().skeleton.value == Settings::Skeleton::glr2_cc) return;
    for (const Code& parameter : job_.semantics.parse_parameters) {
      if (parameter.text.find('&') == std::string::npos)
        check_assignment(words, declared_name(parameter.text));
    }
  }

  void check_copies(const Words& words, std::size_t count) {
    const std::string cause = fmt::format("this action is written for {} rules, so ", count);
    for (const std::string_view word : front::static_variables_in(words)) {
      warn(word, cause + "each copy has a variable of its own", "declare it in the prologue");
    }
    for (const std::string_view label : front::labels_in(words)) {
      warn(label, cause + "its label will not compile",
           "move the code that needs it into a function");
    }
  }

  void check_return(const Words& words) {
    const auto opens_function = [](std::string_view word, std::string_view next) {
      return (word == "]" && (next == "(" || next == "{")) || next == "operator";
    };
    const auto found = std::ranges::find(words, "return");
    if (found == words.end() || std::adjacent_find(words.begin(), found, opens_function) != found)
      return;
    warn(*found, "`return` ends the parse with this status, unlike in Bison's GLR parsers",
         "write `break` to end the action, or YYACCEPT or YYABORT to end the parse");
  }

  void check_assignment(const Words& words, std::string_view parameter) {
    const auto word = [&](std::size_t at) { return at < words.size() ? words[at] : ""; };
    const auto is_sign = [](std::string_view one) { return one == "+" || one == "-"; };
    for (std::size_t at = 2; at < words.size() + 1; ++at) {
      if (word(at - 1) != parameter) continue;
      // Otherwise it is a member, what it points to, or a variable that is being declared.
      const std::string_view before = words[at - 2];
      if (before == "." || before == ">" || before == "*" ||
          (is_c_identifier(before) && before != "else"))
        continue;
      const bool is_set = word(at) == "=" && word(at + 1) != "=";
      const bool is_stepped =
          is_sign(word(at)) && (word(at + 1) == word(at) || word(at + 1) == "=");
      const bool is_stepped_first = at > 2 && is_sign(before) && words[at - 3] == before &&
                                    word(at) != "-" && word(at) != "." && word(at) != "[";
      if (!is_set && !is_stepped && !is_stepped_first) continue;
      return warn(words[at - 1],
                  "this change to a parameter outlasts the action, unlike in Bison's GLR parsers",
                  "change a copy of it, or what it points to");
    }
  }

  static void note_macros(const Words& words, Names& macros) {
    for (std::size_t at = 2; at < words.size(); ++at) {
      if (words[at - 2] == "#" && (words[at - 1] == "define" || words[at - 1] == "undef"))
        macros.insert(words[at]);
    }
  }

  void warn_of_macro(std::string_view word) {
    warn(word,
         "other code defines this macro, and in a GLR parser, takin and Bison write the two in "
         "different orders",
         "define it in the prologue");
  }

  void warn(std::string_view word, std::string message, std::string help) {
    diagnostics_.warn(Warning::other, span_of(word, job_.source), std::move(message))
        .help(std::move(help));
  }

  const Job& job_;
  Diagnostics& diagnostics_;
  std::set<std::uint32_t> predicates_;  // Where they begin.
  // The first use of each word, and the macros that are defined or undefined, in the actions of
  // rules and in the code apart from them.
  Names in_rules_;
  Names macros_of_rules_;
  Names apart_;
  Names macros_apart_;
};

}  // namespace

void warn_of_unusual_actions(const Job& job, Diagnostics& diagnostics) {
  UnusualActions(job, diagnostics).run();
}

}  // namespace takin::backend
