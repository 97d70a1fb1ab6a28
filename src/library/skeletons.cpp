#include "library/skeletons.h"

#include <fmt/core.h>

#include "backend/code/features.h"
#include "base/text.h"
#include "library/refusals.h"

namespace takin::library {
namespace {

constexpr std::string_view no_java = "takin has no generator for Java";
constexpr std::string_view no_d = "takin has no generator for D";

// What takin lacks for it, or nothing.
std::string_view lack_for(Settings::Skeleton skeleton) {
  switch (skeleton) {
    case Settings::Skeleton::yacc_c:
    case Settings::Skeleton::lalr1_cc:
    case Settings::Skeleton::glr_c:
    case Settings::Skeleton::glr_cc:
    case Settings::Skeleton::glr2_cc: return {};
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

// A cell that forks is only slower than one with a decider, so many conflicts share the effort of
// a few.
analysis::SearchOptions before_forks(const GrammarFile& file, analysis::SearchOptions search) {
  constexpr std::int64_t few = 4;
  Diagnostics obstacles;
  backend::check_forking(file.specification, obstacles);
  if (obstacles.has_errors() || !file.grammar().is_context_free()) return search;
  search.effort.divisor *= 1 + std::ssize(bisons_table(file).open_conflicts) / few;
  return search;
}

analysis::ParserTable table_before_forks(const GrammarFile& file,
                                         const analysis::SearchOptions& search) {
  // Precedence can work otherwise in split states, so a table that is asked for is kept, unless it
  // has conflicts and LALR(1) has too. The search then splits states of its own accord.
  const Settings::LrType type = file.settings().lr_type.value;
  if (file.grammar().is_context_free() &&
      (type == Settings::LrType::ielr || type == Settings::LrType::canonical_lr)) {
    analysis::ParserTable asked = bisons_table(file);
    if (asked.open_conflicts.empty() ||
        analysis::build_table(file.specification, lr::Construction::lalr).open_conflicts.empty()) {
      return asked;
    }
  }
  Specification with_lookahead = file.specification;
  with_lookahead.semantics.settings.lr_type = {};
  return analysis::choose_table(with_lookahead, before_forks(file, search));
}

}  // namespace

void check_skeleton(const Settings& settings, Diagnostics& diagnostics) {
  check_language(settings.language, diagnostics);
  const auto& skeleton = settings.skeleton;
  if (const std::string_view lack = lack_for(skeleton.value);
      skeleton.is_given() && !lack.empty()) {
    diagnostics.error(skeleton.span(), fmt::format("%skeleton {} is not supported yet: {}",
                                                   printable(skeleton.written()), lack));
  }
}

analysis::ParserTable table_for_glr(const GrammarFile& file, const analysis::SearchOptions& search,
                                    Diagnostics& diagnostics) {
  // A decider would read ahead before a predicate has run, and skip those on the other stacks.
  if (file.settings().predicates.value && file.grammar().is_context_free())
    return bisons_table(file);
  const Span directive = file.settings().glr.span();
  analysis::ParserTable parser = table_before_forks(file, search);
  if (parser.open_conflicts.empty()) {
    diagnostics.add(
        {Severity::note, directive,
         "writing a deterministic parser: lookahead leaves no conflict that needs GLR"});
  } else if (!file.grammar().is_context_free()) {
    Diagnostic& error = diagnostics.error(
        directive, fmt::format("only context-free grammars can fork, and this one has {} left",
                               describe_conflicts(parser)));
    note_possible_conflicts(parser, error).help("`takin check` explains each conflict");
  }
  return parser;
}

}  // namespace takin::library
