#include "backend/bison/rejected_settings.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/text.h"
#include "grammar/c_words.h"

namespace takin::backend {
namespace {

class RejectedSettings {
public:
  RejectedSettings(const Job& job, bool has_header, Diagnostics& diagnostics)
      : job_(job),
        settings_(job.settings()),
        features_(job.features),
        has_header_(has_header),
        diagnostics_(diagnostics) {}

  void run() {
    if (features_.is_class) {
      check_class();
      check_location_class();
    } else {
      check_functions();
    }
    if (!features_.checks_lookahead) {
      ignored(settings_.lac_capacity, "without parse.lac");
      ignored(settings_.lac_memory_trace, "without parse.lac");
    }
    if (!has_header_) ignored(settings_.header_include, "without a header");
    check_mergers();
    // With its own lexer, the grammar is not for Bison anyway.
    if (features_.has_lexer) return;
    check_quoting();
    if (features_.is_glr) check_glr();
    if (features_.is_class && !features_.is_glr && has_header_)
      rejected(settings_.header_include, "in C++");
    if (features_.is_class && features_.checks_lookahead)
      rejected(settings_.lac_capacity, "in C++");
  }

private:
  void warn(const SettingOrigin& setting, std::string_view fault,
            Warning category = Warning::other) {
    // One grammar may serve both languages, if the command line chooses.
    if (!setting.is_given() || (category == Warning::other && settings_.language.is_forced()))
      return;
    diagnostics_.warn(category, setting.span(),
                      fmt::format("%define variable {} {}", setting.definition->name, fault));
  }
  void ignored(const SettingOrigin& setting, std::string_view when) {
    warn(setting, fmt::format("has no effect {}, and Bison rejects it", when));
  }
  void rejected(const SettingOrigin& setting, std::string_view when) {
    warn(setting, fmt::format("works {}, but Bison rejects it", when));
  }

  void check_functions() {
    ignored(settings_.token_constructor, "in C");
    warn(settings_.automove, "has no effect in C");
    const bool has_union =
        settings_.value_type.value == Settings::ValueType::union_of_tags ||
        std::ranges::count(job_.semantics.blocks, CodeBlock::Place::union_members,
                           &CodeBlock::place) > 0;
    if (!has_union) ignored(settings_.union_name, "without a %union");
  }

  void check_class() {
    ignored(settings_.purity, "in C++");
    ignored(settings_.push_pull, "in C++");
    if (features_.checks_lookahead) ignored(settings_.lac_memory_trace, "in C++");
    if (settings_.union_name.is_given()) {
      diagnostics_
          .warn(Warning::other, settings_.union_name.span(),
                "the name of a %union has no effect in C++, and Bison rejects it")
          .help("the type is the parser's value_type");
    }
    const std::vector<std::string_view> words = front::code_words(settings_.name_space.value);
    const auto is_gap = [](std::string_view one, std::string_view next) {
      return one == "::" && next == "::";
    };
    if (std::ranges::adjacent_find(words, is_gap) != words.end())
      warn(settings_.name_space, "has consecutive \"::\", which Bison rejects");
  }

  void check_location_class() {
    if (!features_.has_locations || settings_.location_type.is_given()) {
      for (const auto* setting :
           {&settings_.filename_type, &settings_.location_file, &settings_.location_include}) {
        ignored(*setting, "without the parser's own class of locations");
      }
      return;
    }
    const Settings::Text& file = settings_.location_file;
    if (file.value_or(has_header_ ? "" : "none") == "none")
      ignored(settings_.location_include, "without a file of locations");
    if (file.is_given() && file.definition->quoting != Definition::Quoting::string &&
        file.value != "none") {
      warn(file, "requires none or a \"string\" in Bison");
    }
  }

  void check_glr() {
    if (!features_.is_class) rejected(settings_.push_pull, "in a GLR parser that does not fork");
    rejected(settings_.lac, "in a GLR parser");
    if (features_.is_pure && settings_.purity.value == Settings::Purity::full)
      rejected(settings_.purity, "as `full` in a GLR parser");
  }

  void check_quoting() {
    using enum Definition::Quoting;
    for (const auto* setting :
         {&settings_.api_prefix, &settings_.token_prefix, &settings_.name_space,
          &settings_.parser_class, &settings_.location_type}) {
      if (setting->is_given() && setting->definition->quoting != braces)
        warn(*setting, "requires '{...}' values", Warning::deprecated);
    }
    if (const Settings::Text& name = settings_.union_name;
        name.is_given() && name.definition->quoting != keyword) {
      warn(name, "requires a bare name in Bison");
    }
    // A flag can give one.
    if (const Settings::Text& number = settings_.lac_capacity;
        number.span().known() && number.definition->quoting == keyword) {
      warn(number,
           fmt::format("has a bare integer, which Bison rejects: write {{{}}}", number.value));
    }
  }

  // The function returns one member of the union, whichever rule calls it.
  void check_mergers() {
    std::map<std::string, RuleId> first_users;
    for (const RuleId rule : job_.grammar.rules()) {
      const std::string& merger = job_.semantics.rules[rule].preference.merger;
      if (merger.empty()) continue;
      const Rule& first = job_.grammar[first_users.try_emplace(merger, rule).first->second];
      const std::string& type = job_.type_of(job_.grammar[rule].lhs);
      if (type == job_.type_of(first.lhs)) continue;
      diagnostics_
          .warn(Warning::other, job_.grammar[rule].span,
                fmt::format("result type clash on merge function {}: <{}> != <{}>", merger, type,
                            job_.type_of(first.lhs)))
          .note(first.span, "its first use")
          .help("Bison rejects this; give each type a function of its own");
    }
  }

  const Job& job_;
  const Settings& settings_;
  const Features& features_;
  bool has_header_;
  Diagnostics& diagnostics_;
};

}  // namespace

void warn_of_rejected_settings(const Job& job, bool has_header, Diagnostics& diagnostics) {
  RejectedSettings(job, has_header, diagnostics).run();
}

}  // namespace takin::backend
