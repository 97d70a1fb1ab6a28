#include "front/lowering/variables.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/text.h"

namespace takin::front {
namespace {

using Quoting = Setting::Quoting;

struct Variable {
  std::string_view name;
  std::string_view keywords = {};  // The accepted bare values, each followed by a space.
  bool takes_code = keywords.empty();
};

constexpr std::string_view boolean = " true false ";  // No value at all means true.

constexpr auto variables = std::to_array<Variable>({
    {"api.filename.type"},
    {"api.header.include"},
    {"api.location.file"},
    {"api.location.include"},
    {"api.location.type"},
    {"api.namespace"},
    {"api.package"},
    {"api.parser.abstract", boolean},
    {"api.parser.annotations"},
    {"api.parser.class"},
    {"api.parser.extends"},
    {"api.parser.final", boolean},
    {"api.parser.implements"},
    {"api.parser.public", boolean},
    {"api.parser.strictfp", boolean},
    {"api.position.type"},
    {"api.prefix"},
    {"api.pure", " true false full "},
    {"api.push-pull", "pull push both "},
    {"api.symbol.prefix"},
    {"api.token.constructor", boolean},
    {"api.token.prefix"},
    {"api.token.raw", boolean},
    {"api.value.automove", boolean},
    {"api.value.type", "union-directive union variant yystype none ", true},
    {"api.value.union.name"},
    {"init_throws"},
    {"lex.case-insensitive", boolean},
    {"lex.external", boolean},
    {"lex_throws"},
    {"locations", boolean},
    {"lr.default-reduction", "most consistent accepting "},
    {"lr.keep-dead-ends", boolean},
    {"lr.keep-unreachable-state", boolean},
    {"lr.type", "lalr ielr canonical-lr auto slr lr0 lr(0) "},
    {"parse.assert", boolean},
    {"parse.backend", "auto direct tables plain "},
    {"parse.error", "simple verbose detailed custom "},
    {"parse.lac", "none full "},
    {"parse.lac.es-capacity-initial"},
    {"parse.lac.memory-trace", "failures full "},
    {"parse.max-steps"},
    {"parse.scan", "forward reverse "},
    {"parse.trace", boolean},
    {"throws"},
});

constexpr auto renamed_variables = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"abstract", "api.parser.abstract"},
    {"annotations", "api.parser.annotations"},
    {"api.push_pull", "api.push-pull"},
    {"api.tokens.prefix", "api.token.prefix"},
    {"extends", "api.parser.extends"},
    {"filename_type", "api.filename.type"},
    {"final", "api.parser.final"},
    {"implements", "api.parser.implements"},
    {"lex_symbol", "api.token.constructor"},
    {"location_type", "api.location.type"},
    {"lr.default-reductions", "lr.default-reduction"},
    {"lr.keep-unreachable-states", "lr.keep-unreachable-state"},
    {"lr.keep_unreachable_states", "lr.keep-unreachable-state"},
    {"namespace", "api.namespace"},
    {"package", "api.package"},
    {"parser_class_name", "api.parser.class"},
    {"public", "api.parser.public"},
    {"strictfp", "api.parser.strictfp"},
    {"stype", "api.value.type"},
    {"variant", "api.value.type"},
});

void modernise(std::string& name, Setting& setting, Diagnostics& diagnostics) {
  const auto* renamed = std::ranges::find(renamed_variables, std::string_view(name),
                                          [](const auto& pair) { return pair.first; });
  if (renamed == renamed_variables.end()) return;
  diagnostics.warn(
      Warning::deprecated, setting.span,
      fmt::format("deprecated directive: %define {}, use %define {}", name, renamed->second));
  if (name == "variant") setting.value = setting.value == "false" ? "yystype" : "variant";
  if (name == "stype") setting.quoting = Quoting::braces;
  name = renamed->second;
}

std::vector<std::string> split_keywords(std::string_view keywords) {
  std::vector<std::string> words;
  for (std::size_t at = 0; at < keywords.size(); at += words.back().size() + 1) {
    words.emplace_back(keywords.substr(at, keywords.find(' ', at) - at));
  }
  return words;
}

bool is_count(std::string_view text) {
  constexpr std::size_t most_digits = 18;
  return !text.empty() && text.size() <= most_digits && text[0] != '0' &&
         std::ranges::all_of(text, is_digit);
}

bool check_value(const Variable& variable, const Setting& setting, Diagnostics& diagnostics) {
  if (variable.name == "parse.max-steps" && !is_count(setting.value)) {
    diagnostics.error(setting.span, "parse.max-steps takes a positive number");
    return false;
  }
  if (variable.takes_code && (variable.keywords.empty() || setting.quoting == Quoting::braces)) {
    return true;
  }
  std::vector<std::string> accepted = split_keywords(variable.keywords);
  if (std::ranges::count(accepted, setting.value) > 0) {
    if (setting.quoting != Quoting::keyword) {
      diagnostics.warn(Warning::deprecated, setting.span,
                       fmt::format("%define variable {} requires keyword values", variable.name));
    }
    return true;
  }
  std::erase(accepted, "");
  if (variable.takes_code) accepted.emplace_back("{a type}");
  diagnostics
      .error(setting.span, fmt::format("invalid value for %define variable {}: '{}'", variable.name,
                                       printable(setting.value)))
      .help(fmt::format("it takes {}", listed(accepted, "or")));
  return false;
}

}  // namespace

void define_variable(std::string name, Setting setting, Settings& settings,
                     Diagnostics& diagnostics) {
  modernise(name, setting, diagnostics);
  const auto* variable = std::ranges::find(variables, name, &Variable::name);
  if (variable == variables.end()) {
    std::vector<std::string_view> names(variables.size());
    std::ranges::transform(variables, names.begin(), &Variable::name);
    diagnostics.error(setting.span, fmt::format("unknown %define variable: {}", printable(name)))
        .suggest(name, names);
    return;
  }
  if (!check_value(*variable, setting, diagnostics)) return;

  if (const Setting* old = settings.find(name); old != nullptr && setting.span.known()) {
    if (old->forced) return;
    diagnostics
        .add({old->value == setting.value ? Severity::warning : Severity::error, setting.span,
              fmt::format("%define variable {} redefined", name)})
        .note(old->span, old->span.known() ? "previous definition" : "the command line sets it");
  }
  settings.set(std::move(name), std::move(setting));
}

}  // namespace takin::front
