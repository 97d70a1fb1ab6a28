#include <fmt/format.h>

#include "backend/bison/interface.h"
#include "backend/bison/shared/symbols.h"
#include "backend/code/c_text.h"
#include "backend/code/code_texts.h"
#include "base/text.h"
#include "grammar/c_words.h"

namespace takin::backend {
namespace {

void fill_namespace(const Settings& settings, Holes& holes) {
  const std::string whole = settings.name_space.value_or(settings.external_prefix());
  std::vector<std::string> opening;
  for (std::size_t at = 0; at < whole.size();) {
    const std::size_t end = std::min(whole.find("::", at), whole.size());
    const std::string_view part = trim(std::string_view(whole).substr(at, end - at));
    if (!part.empty()) opening.push_back(fmt::format("namespace {} {{", part));
    at = end + 2;
  }
  holes.set("open_namespace", fmt::format("{}", fmt::join(opening, " ")))
      .set("close_namespace", std::string(opening.size(), '}'))
      .set("namespace", whole);
}

// A %parse-param is a member, and an argument of the constructor.
void fill_members(const Semantics& semantics, Holes& holes) {
  std::vector<Holes> members;
  std::vector<std::string> parameters;
  std::vector<std::string> initializers;
  for (const Code& code : semantics.parse_parameters) {
    const std::string_view declaration = trim(code.text);
    const std::string_view name = declared_name(declaration);
    members.push_back(
        Holes().set("declaration", std::string(declaration)).set("name", std::string(name)));
    parameters.emplace_back(declaration)
        .insert(static_cast<std::size_t>(name.end() - declaration.begin()), "_yyarg");
    initializers.push_back(fmt::format("{0}({0}_yyarg)", name));
  }
  holes.list("members", std::move(members))
      .set("constructor_parameters", fmt::format("{}", fmt::join(parameters, ", ")))
      .set("initializers",
           initializers.empty() ? "" : fmt::format(" : {}", fmt::join(initializers, ", ")));
}

// The make_NAME functions, which only variants have.
std::vector<Holes> token_constructors(const Job& job) {
  std::vector<Holes> constructors;
  const std::size_t prefix = job.settings().token_prefix.value.size();
  for (const SymbolId token : job.grammar.tokens()) {
    const std::string name = token_name(job, token);
    if (name.empty()) continue;
    constructors.push_back(Holes()
                               .set("name", name.substr(prefix))
                               .set("code", std::to_string(job.code_of(token)))
                               .flag("typed", !job.type_of(token).empty())
                               .set("type", job.type_of(token)));
  }
  return constructors;
}

// As in Bison, a symbol_type with a variant runs its token's %destructor. There, that code cannot
// use the parser. Here it may, and then only the parser runs it.
bool destroys_tokens(const Job& job) {
  if (!job.features.has_variants || job.features.has_lexer) return false;
  std::set<std::string_view> members{"this",         "error",    "debug_level",
                                     "debug_stream", "yyparser", "YYCDEBUG"};
  for (const Code& code : job.semantics.parse_parameters) members.insert(declared_name(code.text));
  const auto is_member = [&](std::string_view word) { return members.contains(word); };
  bool has_destructor = false;
  for (const SymbolId token : job.grammar.tokens()) {
    if (!job.has_destructor(token)) continue;
    const std::string text = plain_text(*job.semantics.symbols[token].destructor);
    if (std::ranges::any_of(front::code_words(text), is_member)) return false;
    has_destructor = true;
  }
  return has_destructor;
}

}  // namespace

void fill_class(const Job& job, Holes& holes) {
  const Settings& settings = job.settings();
  fill_namespace(settings, holes);
  fill_members(job.semantics, holes);
  const Features& features = job.features;
  if (features.has_variants) fill_variant_types(job, holes);
  holes.list("constructors", features.has_variants ? token_constructors(job) : std::vector<Holes>())
      .flag("variants", features.has_variants)
      .set("values", features.has_variants ? "cxx/variants.cc" : "cxx/plain_values.cc")
      .set("report", "cxx/report.cc")
      .set("parse", features.engine == Engine::top_down ? "cxx/descent_parse.cc" : "cxx/parse.cc")
      .set("source_parameters",
           features.has_lexer ? "const char *yysource, std::size_t yysource_size" : "")
      .set("class", settings.parser_class.value)
      .set("location_type", settings.location_type.value_or("location"))
      .set("filename_type", settings.filename_type.value)
      .set("name_type", features.errors == ErrorStyle::verbose ? "std::string" : "const char *")
      .flag("reads_symbols", !features.has_lexer && settings.token_constructor.value)
      .flag("reads_codes", !features.has_lexer && !settings.token_constructor.value)
      .flag("is_glr_cc", features.is_glr && settings.skeleton.value != Settings::Skeleton::glr2_cc)
      .flag("shares_values",
            settings.glr.value && (features.has_mergers || features.has_predicates))
      .flag("destroys_tokens", destroys_tokens(job))
      .set("token_destructors", token_destructors(job))
      .flag("is_top_down", features.engine == Engine::top_down)
      .flag("asserts", settings.asserts.value);
}

}  // namespace takin::backend
