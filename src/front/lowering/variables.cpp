#include "front/lowering/variables.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/text.h"

namespace takin::front {
namespace {

using Quoting = Definition::Quoting;

// A keyword that an option takes, and the value that it stands for.
struct Keyword {
  template <class Value>
  constexpr Keyword(std::string_view spelling, Value value)
      : word(spelling), meaning(static_cast<int>(value)) {}

  std::string_view word;
  int meaning;
};

using Keywords = std::span<const Keyword>;
using S = Settings;

constexpr auto booleans = std::to_array<Keyword>({{"", true}, {"true", true}, {"false", false}});
constexpr auto purities = std::to_array<Keyword>({{"", S::Purity::pure},
                                                  {"true", S::Purity::pure},
                                                  {"false", S::Purity::impure},
                                                  {"full", S::Purity::full}});
constexpr auto directions = std::to_array<Keyword>(
    {{"pull", S::PushPull::pull}, {"push", S::PushPull::push}, {"both", S::PushPull::both}});
constexpr auto value_types =
    std::to_array<Keyword>({{"union-directive", S::ValueType::union_directive},
                            {"union", S::ValueType::union_of_tags},
                            {"variant", S::ValueType::variant},
                            {"yystype", S::ValueType::yystype},
                            {"none", S::ValueType::none}});
constexpr auto default_reductions =
    std::to_array<Keyword>({{"most", S::DefaultReduction::most},
                            {"consistent", S::DefaultReduction::consistent},
                            {"accepting", S::DefaultReduction::accepting}});
constexpr auto lr_types = std::to_array<Keyword>({{"lalr", S::LrType::lalr},
                                                  {"ielr", S::LrType::ielr},
                                                  {"canonical-lr", S::LrType::canonical_lr},
                                                  {"auto", S::LrType::automatic},
                                                  {"slr", S::LrType::slr},
                                                  {"lr0", S::LrType::lr0},
                                                  {"lr(0)", S::LrType::lr0}});
constexpr auto backends = std::to_array<Keyword>({{"auto", S::Backend::automatic},
                                                  {"direct", S::Backend::direct},
                                                  {"tables", S::Backend::tables},
                                                  {"plain", S::Backend::plain}});
constexpr auto error_styles = std::to_array<Keyword>({{"simple", S::Errors::simple},
                                                      {"verbose", S::Errors::verbose},
                                                      {"detailed", S::Errors::detailed},
                                                      {"custom", S::Errors::custom}});
constexpr auto lac_kinds = std::to_array<Keyword>({{"none", false}, {"full", true}});
constexpr auto memory_traces = std::to_array<Keyword>({{"failures", false}, {"full", true}});
constexpr auto ambiguities = std::to_array<Keyword>({{"first", S::Ambiguity::first}});
constexpr auto partition_uses = std::to_array<Keyword>(
    {{"complete", S::PartitionUse::complete}, {"hint", S::PartitionUse::hint}});
constexpr auto scans =
    std::to_array<Keyword>({{"forward", S::Scan::forward}, {"reverse", S::Scan::reverse}});
constexpr auto languages = std::to_array<Keyword>({{"c", S::Language::c},
                                                   {"c++", S::Language::cxx},
                                                   {"d", S::Language::d},
                                                   {"java", S::Language::java}});
constexpr auto skeletons = std::to_array<Keyword>({{"yacc.c", S::Skeleton::yacc_c},
                                                   {"lalr1.cc", S::Skeleton::lalr1_cc},
                                                   {"glr.c", S::Skeleton::glr_c},
                                                   {"glr.cc", S::Skeleton::glr_cc},
                                                   {"glr2.cc", S::Skeleton::glr2_cc},
                                                   {"lalr1.d", S::Skeleton::lalr1_d},
                                                   {"lalr1.java", S::Skeleton::lalr1_java}});

template <class Value>
Value meaning_or(Keywords keywords, std::string_view word, Value otherwise) {
  const auto found = std::ranges::find(keywords, word, &Keyword::word);
  return found == keywords.end() ? otherwise : static_cast<Value>(found->meaning);
}

// Each reads a definition, which has passed check_value, into the type of its setting.
template <class Value>
void read_value(const Definition& given, Keywords keywords, Value& value) {
  value = meaning_or(keywords, given.value, value);
}
void read_value(const Definition& given, Keywords, std::string& text) {
  text = given.value;
}
void read_value(const Definition& given, Keywords, std::uint64_t& count) {
  count = std::stoull(given.value);
}
void read_value(const Definition& given, Keywords keywords, S::ValueType& type) {
  type = given.quoting == Quoting::braces ? S::ValueType::written
                                          : meaning_or(keywords, given.value, type);
}
// Only generating a parser objects to an unknown language or skeleton.
void read_value(const Definition& given, Keywords keywords, S::Language& language) {
  language = meaning_or(keywords, to_lower(given.value), S::Language::unknown);
}
void read_value(const Definition& given, Keywords keywords, S::Skeleton& skeleton) {
  skeleton = meaning_or(keywords, given.value, S::Skeleton::unknown);
}
void read_value(const Definition& given, Keywords, std::vector<S::PathPrefix>& prefixes) {
  const std::size_t equals = given.value.find('=');
  prefixes.push_back({given.value.substr(0, equals), given.value.substr(equals + 1)});
}

// Where in Settings an option goes.
struct Field {
  SettingOrigin& (*origin)(Settings&, const std::string& name);
  void (*read)(Settings&, const Definition&, Keywords);
};

template <auto member>
constexpr Field field{
    [](Settings& settings, const std::string&) -> SettingOrigin& { return settings.*member; },
    [](Settings& settings, const Definition& given, Keywords keywords) {
      read_value(given, keywords, (settings.*member).value);
    }};

constexpr Field java_or_d{[](Settings& settings, const std::string& name) -> SettingOrigin& {
                            return settings.for_other_languages[name];
                          },
                          [](Settings& settings, const Definition& given, Keywords) {
                            settings.for_other_languages[given.name].value = given.value;
                          }};

struct Option {
  enum class Also : std::uint8_t { nothing, type_in_braces, positive_number };

  std::string_view name;
  Field field;
  Keywords keywords = {};     // With none, and nothing else, it takes any text.
  Also also = Also::nothing;  // What it takes other than its keywords.

  [[nodiscard]] bool is_variable() const { return !name.starts_with('%'); }

  void record(Definition definition, Settings& settings) const {
    field.read(settings, definition, keywords);
    SettingOrigin& origin = field.origin(settings, definition.name);
    origin.definition = std::move(definition);
  }
};

constexpr auto options = std::to_array<Option>({
    {"%?{...}", field<&S::predicates>, booleans},
    {"%code imports", java_or_d},
    {"%code init", java_or_d},
    {"%code lexer", java_or_d},
    {"%code post-printer", field<&S::after_printers>},
    {"%code pre-printer", field<&S::before_printers>},
    {"%file-prefix", field<&S::file_prefix>},
    {"%file-prefix-map", field<&S::path_prefixes>},
    {"%glr-parser", field<&S::glr>, booleans},
    {"%header", field<&S::header>},
    {"%language", field<&S::language>, languages},
    {"%name-prefix", field<&S::name_prefix>},
    {"%no-lines", field<&S::no_lines>, booleans},
    {"%nondeterministic-parser", field<&S::nondeterministic>, booleans},
    {"%output", field<&S::output>},
    {"%skeleton", field<&S::skeleton>, skeletons},
    {"%start", field<&S::start>},
    {"%token-table", field<&S::token_table>, booleans},
    {"%verbose", field<&S::verbose>, booleans},
    {"%yacc", field<&S::yacc>, booleans},
    {"api.filename.type", field<&S::filename_type>},
    {"api.header.include", field<&S::header_include>},
    {"api.location.file", field<&S::location_file>},
    {"api.location.include", field<&S::location_include>},
    {"api.location.type", field<&S::location_type>},
    {"api.namespace", field<&S::name_space>},
    {"api.package", java_or_d},
    {"api.parser.abstract", java_or_d, booleans},
    {"api.parser.annotations", java_or_d},
    {"api.parser.class", field<&S::parser_class>},
    {"api.parser.extends", java_or_d},
    {"api.parser.final", java_or_d, booleans},
    {"api.parser.implements", java_or_d},
    {"api.parser.public", java_or_d, booleans},
    {"api.parser.strictfp", java_or_d, booleans},
    {"api.position.type", java_or_d},
    {"api.prefix", field<&S::api_prefix>},
    {"api.pure", field<&S::purity>, purities},
    {"api.push-pull", field<&S::push_pull>, directions},
    {"api.symbol.prefix", field<&S::symbol_prefix>},
    {"api.token.constructor", field<&S::token_constructor>, booleans},
    {"api.token.prefix", field<&S::token_prefix>},
    {"api.token.raw", field<&S::raw_tokens>, booleans},
    {"api.tree", field<&S::tree>, booleans},
    {"api.value.automove", field<&S::automove>, booleans},
    {"api.value.type", field<&S::value_type>, value_types, Option::Also::type_in_braces},
    {"api.value.union.name", field<&S::union_name>},
    {"init_throws", java_or_d},
    {"lex.case-insensitive", field<&S::case_insensitive>, booleans},
    {"lex.contextual", field<&S::contextual>, booleans},
    {"lex.external", field<&S::external_lexer>, booleans},
    {"lex_throws", java_or_d},
    {"locations", field<&S::locations>, booleans},
    {"lr.default-reduction", field<&S::default_reduction>, default_reductions},
    {"lr.keep-dead-ends", field<&S::keep_dead_ends>, booleans},
    {"lr.keep-unreachable-state", field<&S::keep_unreachable_states>, booleans},
    {"lr.partition", field<&S::partition_use>, partition_uses},
    {"lr.type", field<&S::lr_type>, lr_types},
    {"parse.ambiguity", field<&S::ambiguity>, ambiguities},
    {"parse.assert", field<&S::asserts>, booleans},
    {"parse.backend", field<&S::backend>, backends},
    {"parse.error", field<&S::errors>, error_styles},
    {"parse.lac", field<&S::lac>, lac_kinds},
    {"parse.lac.es-capacity-initial", field<&S::lac_capacity>},
    {"parse.lac.memory-trace", field<&S::lac_memory_trace>, memory_traces},
    {"parse.max-steps", field<&S::max_steps>, {}, Option::Also::positive_number},
    {"parse.scan", field<&S::scan>, scans},
    {"parse.trace", field<&S::trace>, booleans},
    {"throws", java_or_d},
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

void modernise(Definition& given, Diagnostics& diagnostics) {
  const auto* renamed = std::ranges::find(renamed_variables, std::string_view(given.name),
                                          [](const auto& pair) { return pair.first; });
  if (renamed == renamed_variables.end()) return;
  diagnostics.warn(
      Warning::deprecated, given.span,
      fmt::format("deprecated directive: %define {}, use %define {}", given.name, renamed->second));
  if (given.name == "variant") given.value = given.value == "false" ? "yystype" : "variant";
  if (given.name == "stype") given.quoting = Quoting::braces;
  given.name = renamed->second;
}

bool is_count(std::string_view text) {
  constexpr std::size_t most_digits = 18;
  return !text.empty() && text.size() <= most_digits && text[0] != '0' &&
         std::ranges::all_of(text, is_digit);
}

bool check_value(const Option& variable, const Definition& given, Diagnostics& diagnostics) {
  if (variable.also == Option::Also::positive_number && !is_count(given.value)) {
    diagnostics.error(given.span, given.name + " takes a positive number");
    return false;
  }
  const bool takes_type = variable.also == Option::Also::type_in_braces;
  if (variable.keywords.empty() || (takes_type && given.quoting == Quoting::braces)) return true;
  if (std::ranges::count(variable.keywords, given.value, &Keyword::word) > 0) {
    if (given.quoting != Quoting::keyword) {
      diagnostics.warn(Warning::deprecated, given.span,
                       fmt::format("%define variable {} requires keyword values", given.name));
    }
    return true;
  }
  std::vector<std::string> accepted;
  for (const Keyword& keyword : variable.keywords) {
    if (!keyword.word.empty()) accepted.emplace_back(keyword.word);
  }
  if (takes_type) accepted.emplace_back("{a type}");
  diagnostics
      .error(given.span, fmt::format("invalid value for %define variable {}: '{}'", given.name,
                                     printable(given.value)))
      .help(fmt::format("it takes {}", listed(accepted, "or")));
  return false;
}

void report_unknown_variable(const Definition& given, Diagnostics& diagnostics) {
  std::vector<std::string_view> names;
  for (const Option& option : options) {
    if (option.is_variable()) names.push_back(option.name);
  }
  diagnostics.error(given.span, fmt::format("unknown %define variable: {}", printable(given.name)))
      .suggest(given.name, names);
}

}  // namespace

void define_variable(Definition definition, Settings& settings, Diagnostics& diagnostics) {
  modernise(definition, diagnostics);
  const auto* variable = std::ranges::find(options, definition.name, &Option::name);
  if (variable == options.end() || !variable->is_variable()) {
    return report_unknown_variable(definition, diagnostics);
  }
  if (!check_value(*variable, definition, diagnostics)) return;

  const auto& old = variable->field.origin(settings, definition.name).definition;
  if (old && definition.span.known()) {
    if (old->forced) return;
    diagnostics
        .add({old->value == definition.value ? Severity::warning : Severity::error, definition.span,
              fmt::format("%define variable {} redefined", definition.name)})
        .note(old->span, old->span.known() ? "previous definition" : "the command line sets it");
  }
  variable->record(std::move(definition), settings);
}

void set_option(Definition definition, Settings& settings) {
  const auto* option = std::ranges::find(options, definition.name, &Option::name);
  if (option == options.end()) throw std::logic_error("no option is called " + definition.name);
  if (definition.value.empty() && option->field.origin(settings, definition.name).is_given())
    return;
  option->record(std::move(definition), settings);
}

void apply_flag(const Definition& flag, Settings& settings, Diagnostics& diagnostics) {
  const auto* option = std::ranges::find(options, flag.name, &Option::name);
  if (option != options.end() && !option->is_variable()) return set_option(flag, settings);
  define_variable(flag, settings, diagnostics);
}

}  // namespace takin::front
