#include "apps/cli/skeletons.h"

#include <fmt/core.h>

#include <array>

#include "analysis/findings.h"
#include "apps/cli/watcher.h"
#include "base/text.h"
#include "render/findings/findings.h"

namespace takin::cli {
namespace {

constexpr std::string_view no_java = "takin has no generator for Java";
constexpr std::string_view no_d = "takin has no generator for D";
constexpr std::string_view no_glr_class =
    "takin has neither GLR parsing nor Bison's C++ GLR classes";

// What is missing for each, or nothing.
using Lack = std::pair<std::string_view, std::string_view>;
constexpr auto languages =
    std::to_array<Lack>({{"c", ""}, {"c++", ""}, {"d", no_d}, {"java", no_java}});
constexpr auto skeletons = std::to_array<Lack>({
    {"yacc.c", ""},
    {"lalr1.cc", ""},
    {"glr.c", ""},
    {"glr.cc", no_glr_class},
    {"glr2.cc", no_glr_class},
    {"lalr1.d", no_d},
    {"lalr1.java", no_java},
});

void check_language(const Setting& language, Diagnostics& diagnostics) {
  const auto* known = std::ranges::find(languages, to_lower(language.value), &Lack::first);
  if (known == languages.end()) {
    diagnostics.error(language.span, "invalid language: " + printable(language.value))
        .help("takin writes C and C++");
  } else if (!known->second.empty()) {
    diagnostics.error(language.span, fmt::format("%language {} is not supported yet: {}",
                                                 language.value, known->second));
  }
}

}  // namespace

void check_skeleton(const Settings& settings, Diagnostics& diagnostics) {
  if (const Setting* language = settings.find("%language")) check_language(*language, diagnostics);
  if (const Setting* skeleton = settings.find("%skeleton")) {
    const auto* known = std::ranges::find(skeletons, skeleton->value, &Lack::first);
    const std::string_view lack =
        known == skeletons.end() ? "takin cannot run skeletons written in m4" : known->second;
    if (lack.empty()) return;
    diagnostics.error(skeleton->span, fmt::format("%skeleton {} is not supported yet: {}",
                                                  printable(skeleton->value), lack));
  } else if (asks_for_glr(settings) && to_lower(settings.value_or("%language", "")) == "c++") {
    diagnostics
        .error(settings.find("%glr-parser")->span,
               fmt::format("%glr-parser in C++ (glr.cc) is not supported yet: {}", no_glr_class))
        .help("if `takin check` decides every conflict, write `%define lr.type auto` instead");
  }
}

analysis::ParserTable table_in_place_of_glr(const GrammarFile& file, int effort,
                                            Diagnostics& diagnostics) {
  const Span directive = file.settings().find("%glr-parser")->span;
  Specification with_lookahead = file.specification;
  with_lookahead.semantics.settings.set("lr.type", {.value = "auto"});
  analysis::ParserTable parser =
      analysis::choose_table(with_lookahead, Watcher(effort, false).options());
  if (parser.open_conflicts.empty()) {
    diagnostics.add(
        {Severity::note, directive,
         "writing a deterministic parser: lookahead leaves no conflict that needs GLR"});
    return parser;
  }
  diagnostics
      .error(directive,
             fmt::format("true GLR parsing is not supported yet, and lookahead leaves {}",
                         render::describe(lr::count_conflicts(parser.open_conflicts))))
      .help("`takin check` explains each conflict, and says how to fix it");
  return file.grammar().is_context_free() ? bisons_table(file) : parser;
}

}  // namespace takin::cli
