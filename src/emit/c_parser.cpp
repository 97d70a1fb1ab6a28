#include "emit/c_parser.h"

#include <fmt/core.h>

#include "emit/c_interface.h"
#include "support/text.h"

namespace takin::emit {
namespace {

bool prefers_direct_code(const Job& job) {
  // Past these, tables run as fast, and an optimising compiler needs seconds for the direct code.
  constexpr std::size_t most_states = 300;
  constexpr std::size_t most_entries = 8'000;
  const std::string choice = job.semantics.settings.value_or("parse.backend", "auto");
  if (choice != "auto") return choice == "direct";
  std::size_t entries = 0;
  for (const plan::StateId state : job.plan.states.ids()) entries += job.plan.row(state).size();
  return job.plan.states.size() <= most_states && entries <= most_entries;
}

std::string include_guard(std::string_view prefix, std::string_view file_name) {
  std::string guard;
  for (const char c : to_upper(fmt::format("YY_{}_{}_INCLUDED", prefix, file_name))) {
    const bool is_kept = is_word_character(c) && c != '_';
    if (is_kept || !guard.ends_with('_')) guard += is_kept ? c : '_';
  }
  return guard;
}

}  // namespace

std::vector<GeneratedFile> generate_c(const Specification& specification, const Source& source,
                                      const plan::ParserPlan& plan, const FileNames& names) {
  using Place = CodeBlock::Place;
  const Semantics& semantics = specification.semantics;
  const Settings& settings = semantics.settings;
  const UserCode user_code(specification, source);
  const Job job{specification.grammar, semantics, plan, user_code};

  Holes holes;
  fill_c_interface(job, holes);
  holes.set("code_requires", user_code.blocks(Place::requirement))
      .set("code_provides", user_code.blocks(Place::provision))
      .flag("has_header", !names.header.empty())
      .set("guard",
           include_guard(settings.value_or("%name-prefix", settings.value_or("api.prefix", "yy")),
                         names.header));
  std::vector<GeneratedFile> files;
  if (!names.header.empty()) {
    files.push_back({names.header, number_lines(fill_skeleton("header.h", holes), names.header)});
  }

  std::string initial_action;
  for (const ActionCode& action : semantics.initial_actions) {
    initial_action += user_code.action(action, "yylval", "yylloc");
  }
  const Setting* include = names.header.empty() ? nullptr : settings.find("api.header.include");
  holes.flag("includes_header", include != nullptr && !include->value.empty())
      .set("header_include", include == nullptr ? "" : include->value)
      .set("code_top", user_code.blocks(Place::top))
      .set("code_before_union", user_code.blocks(Place::before_union))
      .set("code_after_union", user_code.blocks(Place::after_union))
      .set("code_plain", user_code.blocks(Place::plain))
      .set("epilogue", user_code.blocks(Place::epilogue))
      .set("initial_action", std::move(initial_action));
  if (prefers_direct_code(job)) {
    fill_direct_code(job, holes);
  } else {
    fill_tables(job, holes);
  }
  files.push_back(
      {names.implementation, number_lines(fill_skeleton("parser.c", holes), names.implementation)});
  return files;
}

}  // namespace takin::emit
