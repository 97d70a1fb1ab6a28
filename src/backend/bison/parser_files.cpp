#include "backend/bison/parser_files.h"

#include <fmt/core.h>

#include <filesystem>

#include "backend/bison/descent/descent.h"
#include "backend/bison/interface.h"
#include "backend/bison/internal_names.h"
#include "backend/bison/lexer/lexer.h"
#include "backend/bison/lr/engine.h"
#include "backend/bison/rejected_settings.h"
#include "backend/bison/shared/action_switch.h"
#include "backend/bison/shared/symbols.h"
#include "backend/bison/standard_library.h"
#include "backend/bison/unusual_actions.h"
#include "backend/code/c_text.h"
#include "base/text.h"

namespace takin::backend {
namespace {

std::string include_guard(std::string_view prefix, std::string_view file_name) {
  std::string guard;
  for (const char c : to_upper(fmt::format("YY_{}_{}_INCLUDED", prefix, file_name))) {
    const bool is_kept = is_word_character(c) && c != '_';
    if (is_kept || !guard.ends_with('_')) guard += is_kept ? c : '_';
  }
  return guard;
}

class FileWriter {
public:
  FileWriter(const Specification& specification, const Source& source, Engine engine,
             const FileNames& names)
      : settings_(specification.semantics.settings),
        names_(names),
        features_(specification, engine),
        user_code_(specification, features_, source),
        job{source,     specification.grammar,  specification.semantics, features_,
            user_code_, dialect_for(features_), action_switch_} {}

  void warn(bool renumbers_states, Diagnostics& diagnostics) const {
    warn_of_rejected_settings(job, !names_.header.empty(), diagnostics);
    check_internal_names(job, renumbers_states, diagnostics);
    warn_of_unusual_actions(job, diagnostics);
  }

  // Call before filling the engine's holes, which the header has no use for.
  void write_headers() {
    using Place = CodeBlock::Place;
    fill_interface(job, holes);
    (features_.is_class ? fill_class : fill_functions)(job, holes);
    fill_symbols(job, holes);
    fill_standard_library(job, holes);
    holes.set("code_requires", user_code_.blocks(Place::requirement))
        .set("code_provides", user_code_.blocks(Place::provision))
        .flag("has_header", !names_.header.empty())
        .set("guard", guard_for(names_.header));
    if (features_.is_class) write_location_files();
    if (!names_.header.empty())
      write(names_.header, features_.is_class ? "cxx/header.hh" : "c/header.h");
  }

  std::vector<GeneratedFile> finish() && {
    using Place = CodeBlock::Place;
    if (features_.has_lexer) fill_lexer(job, holes);
    std::string initial_action;
    for (const ActionCode& action : job.semantics.initial_actions) {
      initial_action += features_.is_class
                            ? user_code_.action(action, "yyla.value", "yyla.location")
                            : user_code_.action(action, "yylval", "yylloc");
    }
    std::string include = names_.header.empty() ? "" : settings_.header_include.value;
    if (features_.is_class && !names_.header.empty() && !settings_.header_include.is_given()) {
      include = c_header_name(std::filesystem::path(names_.header).filename().string());
    }
    holes.flag("includes_header", !include.empty())
        .flag("has_initial_action", !job.semantics.initial_actions.empty())
        .set("header_include", include)
        .set("code_top", user_code_.blocks(Place::top))
        .set("code_before_union", user_code_.blocks(Place::before_union))
        .set("code_after_union", user_code_.blocks(Place::after_union))
        .set("code_plain", user_code_.blocks(Place::plain))
        .set("epilogue", user_code_.blocks(Place::epilogue))
        .set("initial_action", std::move(initial_action));
    write(names_.implementation, features_.is_class ? "cxx/parser.cc" : "c/parser.c");
    return std::move(files_);
  }

private:
  [[nodiscard]] std::string guard_for(const std::string& file) const {
    return include_guard(settings_.external_prefix(), user_code_.mapped_path(file));
  }

  void write(const std::string& name, std::string_view skeleton) {
    std::string text = number_lines(fill_skeleton(skeleton, holes), user_code_.mapped_path(name));
    while (text.ends_with("\n\n")) text.pop_back();
    files_.push_back({name, std::move(text)});
  }

  void write_location_files() {
    const std::filesystem::path folder = std::filesystem::path(names_.implementation).parent_path();
    const bool has_own_locations = features_.has_locations && !settings_.location_type.is_given();
    const std::string name =
        settings_.location_file.value_or(names_.header.empty() ? "none" : "location.hh");
    const bool has_file = has_own_locations && name != "none";
    const Settings::Text& include = settings_.location_include;
    const bool has_stubs = !names_.header.empty() && !settings_.requires_3_2;
    holes.flag("includes_location", false);
    if (has_stubs && !features_.is_glr) write((folder / "stack.hh").string(), "cxx/stub.hh");
    holes.flag("defines_location", has_own_locations && !has_file)
        .flag("includes_location", has_file)
        .set("location_include", include.value_or(c_header_name(name)))
        .set("location_guard", guard_for(include.value_or((folder / name).string())));
    if (has_file) write((folder / name).string(), "cxx/location_file.hh");
    if (has_file && has_stubs) write((folder / "position.hh").string(), "cxx/stub.hh");
  }

  const Settings& settings_;
  const FileNames& names_;
  Features features_;
  UserCode user_code_;
  ActionSwitch action_switch_;
  std::vector<GeneratedFile> files_;

public:
  const Job job;
  Holes holes;
};

}  // namespace

std::vector<GeneratedFile> generate(const Specification& specification, const Source& source,
                                    const tables::ParserPlan& plan, const FileNames& names,
                                    Diagnostics& diagnostics) {
  FileWriter writer(specification, source, Engine::bottom_up, names);
  writer.warn(!stacks_bisons_states(writer.job, plan), diagnostics);
  writer.write_headers();
  fill_bottom_up(writer.job, plan, writer.holes);
  return std::move(writer).finish();
}

std::vector<GeneratedFile> generate(const Specification& specification, const Source& source,
                                    const covers::Procedures& procedures, const FileNames& names,
                                    Diagnostics& diagnostics) {
  FileWriter writer(specification, source, Engine::top_down, names);
  writer.warn(false, diagnostics);
  writer.write_headers();
  fill_descent(writer.job, procedures, writer.holes);
  return std::move(writer).finish();
}

}  // namespace takin::backend
