#include "emit/c_interface.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "emit/c_text.h"
#include "grammar/words.h"
#include "support/text.h"

namespace takin::emit {
namespace {

bool has_block(const Semantics& semantics, CodeBlock::Place place) {
  return std::ranges::count(semantics.blocks, place, &CodeBlock::place) > 0;
}

// The name that a C declaration declares: its last identifier outside trailing brackets.
std::string_view declared_name(std::string_view declaration) {
  declaration = trim(declaration);
  // In a pointer to a function, the name comes before the parameters.
  if (const std::size_t pointer = declaration.find("(*"); pointer != std::string_view::npos) {
    declaration = declaration.substr(0, declaration.find(')', pointer));
  }
  declaration = declaration.substr(0, std::min(declaration.find('['), declaration.rfind("/*")));
  while (!declaration.empty() && !is_word_character(declaration.back())) {
    declaration.remove_suffix(1);
  }
  std::size_t begin = declaration.size();
  while (begin > 0 && is_word_character(declaration[begin - 1])) --begin;
  return declaration.substr(begin);
}

void append_listed(std::string& list, std::string_view item) {
  if (!list.empty()) list += ", ";
  list += item;
}

void fill_signatures(const Semantics& semantics, Holes& holes) {
  const Settings& settings = semantics.settings;
  const bool is_pure = settings.is_on("api.pure");
  const bool has_locations = settings.is_on("locations");
  const auto lexer_call = [&](std::string_view value, std::string_view location) {
    std::string arguments;
    if (is_pure) append_listed(arguments, value);
    if (is_pure && has_locations) append_listed(arguments, location);
    for (const Code& parameter : semantics.lex_parameters) {
      append_listed(arguments, declared_name(parameter.text));
    }
    return arguments;
  };
  const std::string lex_arguments = lexer_call("&yylval", "&yylloc");
  // For compatibility, plain api.pure passes yyerror a location only along with parameters.
  const bool locates_errors =
      is_pure && has_locations &&
      (settings.value_or("api.pure", "") == "full" || !semantics.parse_parameters.empty());
  std::string error_arguments = locates_errors ? "&yylloc, " : "";
  std::string parameters;
  std::vector<Holes> names;
  for (const Code& parameter : semantics.parse_parameters) {
    append_listed(parameters, trim(parameter.text));
    error_arguments += fmt::format("{}, ", declared_name(parameter.text));
    names.push_back(Holes()
                        .set("name", std::string(declared_name(parameter.text)))
                        .set("declaration", std::string(trim(parameter.text))));
  }
  // With any code of the user's, these could be declared there, in any way.
  const bool is_bare =
      !is_pure && parameters.empty() && lex_arguments.empty() &&
      std::ranges::all_of(semantics.blocks, [](const CodeBlock& block) {
        return block.place == CodeBlock::Place::union_members || trim(block.code.text).empty();
      });
  holes.flag("pure", is_pure)
      .flag("locations", has_locations)
      .flag("declares_callbacks", is_bare)
      .set("parse_parameters", parameters.empty() ? "void" : parameters)
      .list("parse_parameter_names", std::move(names))
      .set("lex_arguments", lex_arguments)
      .set("lex_ahead_arguments", lexer_call("yyvaluep", "yylocationp"))
      .set("error_arguments", error_arguments);
}

void fill_tokens(const Job& job, const std::string& upper_prefix, Holes& holes) {
  const std::string token_prefix = job.semantics.settings.value_or("api.token.prefix", "");
  const auto name_of = [&](SymbolId token) -> std::string {
    const std::string& name = job.grammar[token].name;
    if (token == error_token) return token_prefix + upper_prefix + "error";
    if (token == undefined_token) return token_prefix + upper_prefix + "UNDEF";
    // Bison applies only one of the prefixes to this name.
    if (name == "$end") return (token_prefix.empty() ? upper_prefix : token_prefix + "YY") + "EOF";
    return is_c_identifier(name) ? token_prefix + name : "";
  };
  const std::string empty_name = token_prefix + upper_prefix + "EMPTY";
  std::string enumerators = fmt::format("  {} = -2", empty_name);
  std::string macros = fmt::format("#define {} -2\n", empty_name);
  std::string unnamed;
  for (const SymbolId token : job.grammar.tokens()) {
    const int code = job.semantics.symbols[token].code;
    const Symbol& symbol = job.grammar[token];
    if (const std::string name = name_of(token); !name.empty()) {
      enumerators += fmt::format(",\n  {} = {}", name, code);
      if (!symbol.alias.empty()) enumerators += ' ' + c_comment(symbol.alias);
      macros += fmt::format("#define {} {}\n", name, code);
    } else if (code > UINT8_MAX) {
      unnamed += c_comment(fmt::format("{} is {}.", symbol.name, code)) + '\n';
    }
  }
  holes.set("token_enumerators", std::move(enumerators))
      .set("unnamed_tokens", std::move(unnamed))
      .set("token_macros", job.semantics.settings.has("%yacc") ? std::move(macros) : "")
      .set("error_code", std::to_string(job.semantics.symbols[error_token].code))
      .set("undefined_code", std::to_string(job.semantics.symbols[undefined_token].code));
}

void fill_value_type(const Job& job, const std::string& upper_prefix, Holes& holes) {
  const Settings& settings = job.semantics.settings;
  const Setting* type = settings.find("api.value.type");
  const bool is_users = type != nullptr && type->quoting == Setting::Quoting::braces;
  std::string members = job.user_code.blocks(CodeBlock::Place::union_members);
  if (!is_users && settings.value_or("api.value.type", "") == "union") {
    for (const SymbolId symbol : job.grammar.symbols()) {
      const std::string& member_type = job.semantics.symbols[symbol].type;
      if (member_type.empty()) continue;
      members += fmt::format("  {} {};\n", member_type, job.user_code.union_member(symbol));
    }
  }
  // Tags with no %union are members of a YYSTYPE that the user's code defines.
  const bool is_tagged = std::ranges::any_of(
      job.semantics.symbols, [](const SymbolSemantics& symbol) { return !symbol.type.empty(); });
  holes.flag("has_union", !members.empty())
      .flag("has_plain_value_type", members.empty() && (is_users || !is_tagged))
      .set("union_members", std::move(members))
      .set("union_name", settings.value_or("api.value.union.name", upper_prefix + "STYPE"))
      .set("value_type", is_users ? type->value : "int")
      .flag("has_location_type", settings.has("api.location.type"))
      .set("location_type", settings.value_or("api.location.type", ""));
}

bool is_supported(std::string_view name, const Setting& setting) {
  static constexpr auto always = std::to_array<std::string_view>({"%file-prefix",
                                                                  "%file-prefix-map",
                                                                  "%glr-parser",
                                                                  "%header",
                                                                  "%name-prefix",
                                                                  "%no-lines",
                                                                  "%output",
                                                                  "%verbose",
                                                                  "%yacc",
                                                                  "api.header.include",
                                                                  "api.location.type",
                                                                  "api.prefix",
                                                                  "api.pure",
                                                                  "api.token.prefix",
                                                                  "api.value.union.name",
                                                                  "locations",
                                                                  "lr.default-reduction",
                                                                  "lr.keep-unreachable-state",
                                                                  "lr.type",
                                                                  "parse.backend",
                                                                  "parse.scan"});
  static constexpr auto with_value = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"%language", "c"},
      {"%skeleton", "glr.c"},
      {"%skeleton", "yacc.c"},
      {"api.push-pull", "pull"},
      {"api.token.raw", "false"},
      {"parse.error", "simple"},
      {"parse.lac", "none"},
      {"parse.trace", "false"},
  });
  if (name == "api.value.type") {
    return setting.quoting == Setting::Quoting::braces || setting.value != "variant";
  }
  const std::string value = to_lower(setting.value);
  return std::ranges::count(always, name) > 0 ||
         std::ranges::count(with_value, std::pair(name, std::string_view(value))) > 0;
}

}  // namespace

void check_c_settings(const Specification& specification, Diagnostics& diagnostics) {
  const Semantics& semantics = specification.semantics;
  const Settings& settings = semantics.settings;
  for (const auto& [name, setting] : settings.all()) {
    if (is_supported(name, setting)) continue;
    const bool shows_value = !setting.value.empty() && !name.starts_with("%code");
    diagnostics.error(
        setting.span,
        fmt::format("{}{}{}{} is not supported yet in generated parsers",
                    name.starts_with('%') ? "" : "%define ", name, shows_value ? " " : "",
                    shows_value ? printable(setting.value) : ""));
  }
  const auto with_destructor = std::ranges::find_if(
      semantics.symbols,
      [](const SymbolSemantics& symbol) { return symbol.destructor.has_value(); });
  if (with_destructor != semantics.symbols.end()) {
    diagnostics.error(with_destructor->destructor->span,
                      "%destructor is not supported yet in generated parsers");
  }

  for (const auto* parameters : {&semantics.parse_parameters, &semantics.lex_parameters}) {
    for (const Code& parameter : *parameters) {
      if (declared_name(parameter.text).empty()) {
        diagnostics.error(parameter.span, "missing identifier in parameter declaration");
      }
    }
  }
  for (const char* name :
       {"api.prefix", "%name-prefix", "api.token.prefix", "api.value.union.name"}) {
    const Setting* setting = settings.find(name);
    if (setting != nullptr && !is_c_identifier(setting->value + '_')) {
      diagnostics.error(setting->span, fmt::format("{} must be a C identifier, not '{}'", name,
                                                   printable(setting->value)));
    }
  }
  if (const Setting* prefix = settings.find("api.prefix");
      prefix != nullptr && settings.has("%name-prefix")) {
    diagnostics.error(prefix->span, "%name-prefix and %define api.prefix cannot be used together");
  }
  if (const Setting* type = settings.find("api.value.type");
      type != nullptr && type->value != "union-directive" &&
      has_block(semantics, CodeBlock::Place::union_members)) {
    diagnostics.error(type->span, "%union and %define api.value.type cannot be used together");
  }
}

void fill_c_interface(const Job& job, Holes& holes) {
  const Settings& settings = job.semantics.settings;
  const std::string api_prefix = settings.value_or("api.prefix", "yy");
  const std::string prefix = settings.value_or("%name-prefix", api_prefix);
  holes.set("api_prefix", api_prefix)
      .set("PREFIX", to_upper(api_prefix))
      .set("prefix", prefix)
      .flag("renames_types", to_upper(api_prefix) != "YY")
      .flag("renames_symbols", prefix != "yy");
  fill_signatures(job.semantics, holes);
  fill_tokens(job, to_upper(api_prefix), holes);
  fill_value_type(job, to_upper(api_prefix), holes);
}

}  // namespace takin::emit
