#include "backend/bison/unusual_actions.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "backend/code/code_texts.h"
#include "grammar/c_words.h"

namespace takin::backend {
namespace {

class UnusualActions {
public:
  UnusualActions(const Job& job, Diagnostics& diagnostics) : job_(job), diagnostics_(diagnostics) {}

  void run() {
    std::map<std::uint32_t, std::pair<const ActionCode*, std::size_t>> copies;
    for (const RuleSemantics& rule : job_.semantics.rules) {
      if (!rule.action) continue;
      ++copies.try_emplace(rule.action->span.begin, &*rule.action, 0).first->second.second;
    }
    const bool reads_all = job_.features.is_glr || job_.features.has_predicates;
    for (const auto& [begin, entry] : copies) {
      const auto [action, count] = entry;
      if (count == 1 && !reads_all) continue;
      const std::vector<std::string_view> words = front::code_words(job_.source.text(action->span));
      if (count > 1) check_copies(words, count);
      if (job_.features.is_glr) check_return(words);
      if (action->is_predicate) check_predicate(words);
      note_macros(words);
    }
  }

private:
  void check_copies(const std::vector<std::string_view>& words, std::size_t count) {
    const std::string cause = fmt::format("this action is written for {} rules, so ", count);
    for (const std::string_view word : front::static_variables_in(words)) {
      warn(word, cause + "each copy has a variable of its own", "declare it in the prologue");
    }
    for (const std::string_view label : front::labels_in(words)) {
      warn(label, cause + "its label will not compile",
           "move the code that needs it into a function");
    }
  }

  // Bison runs such a parser's actions in a function of their own.
  void check_return(const std::vector<std::string_view>& words) {
    const auto opens_function = [](std::string_view word, std::string_view next) {
      return (word == "]" && (next == "(" || next == "{")) || next == "operator";
    };
    const auto found = std::ranges::find(words, "return");
    if (found == words.end() || std::adjacent_find(words.begin(), found, opens_function) != found)
      return;
    warn(*found, "`return` ends the parse with this status, unlike in Bison's GLR parsers",
         "write `break` to end the action, or YYACCEPT or YYABORT to end the parse");
  }

  // A fork tests a copy of it, which stands before all actions.
  void check_predicate(const std::vector<std::string_view>& words) {
    for (const std::string_view word : words) {
      if (!macros_.contains(word)) continue;
      warn(word, "in a fork, this predicate does not see what an action has done to this macro",
           "define it in the prologue");
    }
  }

  void note_macros(const std::vector<std::string_view>& words) {
    for (std::size_t at = 2; at < words.size(); ++at) {
      if (words[at - 2] == "#" && (words[at - 1] == "define" || words[at - 1] == "undef"))
        macros_.insert(words[at]);
    }
  }

  void warn(std::string_view word, std::string message, std::string help) {
    diagnostics_.warn(Warning::other, span_of(word, job_.source), std::move(message))
        .help(std::move(help));
  }

  const Job& job_;
  Diagnostics& diagnostics_;
  std::set<std::string_view> macros_;  // Those that the actions so far define or undefine.
};

}  // namespace

void warn_of_unusual_actions(const Job& job, Diagnostics& diagnostics) {
  UnusualActions(job, diagnostics).run();
}

}  // namespace takin::backend
