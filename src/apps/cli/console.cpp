#include "apps/cli/console.h"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <iostream>

#include "apps/cli/word_lists.h"
#include "base/text.h"
#include "library/warnings.h"
#include "render/text/diagnostics.h"

namespace takin::cli {
namespace {

// In the order of Warning.
constexpr auto category_names = std::to_array<std::string_view>(
    {"other", "conflicts-sr", "conflicts-rr", "counterexamples", "dangling-alias", "deprecated",
     "empty-rule", "lexer-feedback", "midrule-values", "precedence", "yacc"});

bool remove_prefix(std::string_view& text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  if (found) text.remove_prefix(prefix.size());
  return found;
}

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

Console::Console() {
  show(library::usual_warnings);
}

void Console::show(std::span<const Warning> categories) {
  for (const Warning category : categories) enabled_.set(static_cast<std::size_t>(category));
}

Console::Categories Console::categories_named(std::string_view word, bool& on) {
  std::vector<std::string_view> names(category_names.begin(), category_names.end());
  names.insert(names.end(), {"all", "cex", "everything", "none"});
  std::string_view name = complete_word(word, names, "warning category");
  if (name == "cex") name = "counterexamples";
  if (name == "none") on = !on;
  Categories categories;
  for (std::size_t i = 0; i < category_names.size(); ++i) categories[i] = name == category_names[i];
  if (categories.none()) categories.set();
  if (name == "all") {
    for (const Warning rare : {Warning::counterexamples, Warning::dangling_alias, Warning::yacc}) {
      categories.reset(static_cast<std::size_t>(rare));
    }
  }
  return categories;
}

void Console::set_warning(std::string_view word, bool on) {
  if (word == "error") {
    all_are_fatal_ = on;
    return;
  }
  const bool sets_fatal = remove_prefix(word, "error=");
  const Categories named = categories_named(word, on);
  if (sets_fatal) {
    (on ? fatal_ : never_fatal_) |= named;
    (on ? never_fatal_ : fatal_) &= ~named;
  }
  if (on) enabled_ |= named;
  if (on || sets_fatal) return;
  enabled_ &= ~named;
  implied_ &= ~named;
}

void Console::set_warnings(std::string_view categories) {
  for (const auto& [word, is_on] : split_word_list(categories)) set_warning(word, is_on);
}

render::Style Console::style(int stream) const {
  return render::Style(colour_.value_or(::isatty(stream) == 1 && environment("NO_COLOR").empty() &&
                                        environment("TERM") != "dumb"));
}

bool Console::print(const Diagnostics& diagnostics, const Source& source) const {
  std::vector<Diagnostic> ordered = diagnostics.in_source_order();
  std::erase_if(ordered, [&](const Diagnostic& one) {
    return one.severity == Severity::warning && !shows(one.category) &&
           !(one.is_implied && implied_[static_cast<std::size_t>(one.category)]);
  });

  // Finding a column takes time in proportion to its line, and nobody reads this many.
  constexpr std::size_t warning_limit = 1000;
  const render::Style colours = style(STDERR_FILENO);
  std::size_t errors = 0;
  std::size_t warnings = 0;
  for (Diagnostic& diagnostic : ordered) {
    std::string flag;
    if (diagnostic.severity == Severity::warning) {
      const auto category = static_cast<std::size_t>(diagnostic.category);
      const bool is_fatal = fatal_[category] || (all_are_fatal_ && !never_fatal_[category]);
      if (is_fatal) diagnostic.severity = Severity::error;
      flag = fmt::format("-W{}{}", is_fatal ? "error=" : "", category_names[category]);
    }
    if (diagnostic.severity != Severity::error && ++warnings > warning_limit) continue;
    if (diagnostic.severity == Severity::error && ++errors > Diagnostics::error_limit) {
      print_error("too many errors");
      break;
    }
    std::cerr << render::render(diagnostic, source, colours, flag, quotes_source_);
  }
  if (warnings > warning_limit) {
    std::cerr << fmt::format("takin: {} not shown\n",
                             counted(warnings - warning_limit, "more warning"));
  }
  return errors > 0;
}

void Console::print_error(std::string_view message) const {
  const render::Style colours = style(STDERR_FILENO);
  std::cerr << fmt::format("{} {} {}\n", colours.bold("takin:"), colours.red("error:"), message);
}

}  // namespace takin::cli
