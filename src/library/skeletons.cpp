#include "library/skeletons.h"

#include <fmt/core.h>

#include "base/text.h"
#include "render/findings/findings.h"

namespace takin::library {
namespace {

constexpr std::string_view no_java = "takin has no generator for Java";
constexpr std::string_view no_d = "takin has no generator for D";
constexpr std::string_view no_glr_class =
    "takin has neither GLR parsing nor Bison's C++ GLR classes";

// What takin lacks for it, or nothing.
std::string_view lack_for(Settings::Skeleton skeleton) {
  switch (skeleton) {
    case Settings::Skeleton::yacc_c:
    case Settings::Skeleton::lalr1_cc:
    case Settings::Skeleton::glr_c: return {};
    case Settings::Skeleton::glr_cc:
    case Settings::Skeleton::glr2_cc: return no_glr_class;
    case Settings::Skeleton::lalr1_d: return no_d;
    case Settings::Skeleton::lalr1_java: return no_java;
    case Settings::Skeleton::unknown: break;
  }
  return "takin cannot run skeletons written in m4";
}

void check_language(const Setting<Settings::Language>& language, Diagnostics& diagnostics) {
  using enum Settings::Language;
  if (language.value == unknown) {
    diagnostics.error(language.span(), "invalid language: " + printable(language.written()))
        .help("takin writes C and C++");
  } else if (language.value == d || language.value == java) {
    diagnostics.error(language.span(),
                      fmt::format("%language {} is not supported yet: {}", language.written(),
                                  language.value == d ? no_d : no_java));
  }
}

}  // namespace

void check_skeleton(const Settings& settings, Diagnostics& diagnostics) {
  check_language(settings.language, diagnostics);
  if (const auto& skeleton = settings.skeleton; skeleton.is_given()) {
    const std::string_view lack = lack_for(skeleton.value);
    if (lack.empty()) return;
    diagnostics.error(skeleton.span(), fmt::format("%skeleton {} is not supported yet: {}",
                                                   printable(skeleton.written()), lack));
  } else if (settings.glr.value && settings.language.value == Settings::Language::cxx) {
    diagnostics
        .error(settings.glr.span(),
               fmt::format("%glr-parser in C++ (glr.cc) is not supported yet: {}", no_glr_class))
        .help("if `takin check` decides every conflict, write `%define lr.type auto` instead");
  }
}

analysis::ParserTable table_in_place_of_glr(const GrammarFile& file,
                                            const analysis::SearchOptions& search,
                                            Diagnostics& diagnostics) {
  const Span directive = file.settings().glr.span();
  Specification with_lookahead = file.specification;
  with_lookahead.semantics.settings.lr_type = {};
  analysis::ParserTable parser = analysis::choose_table(with_lookahead, search);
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

}  // namespace takin::library
