#include "backend/bison/interface.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "backend/bison/shared/symbols.h"
#include "backend/code/c_text.h"
#include "backend/code/cxx_names.h"
#include "base/text.h"
#include "grammar/words.h"

namespace takin::backend {
namespace {

void append_listed(std::string& list, std::string_view item) {
  if (!list.empty()) list += ", ";
  list += item;
}

void fill_lexer_call(const Job& job, Holes& holes) {
  const Features& features = job.features;
  const bool passes_token =
      features.is_class ? !job.settings().token_constructor.value : features.is_pure;
  const std::string types = to_upper(job.settings().api_prefix.value);
  std::string arguments;
  std::string parameters;
  if (passes_token) {
    arguments = features.is_class ? "&yyla.value" : "&yylval";
    parameters = types + "STYPE *";
  }
  if (passes_token && features.has_locations) {
    arguments += features.is_class ? ", &yyla.location" : ", &yylloc";
    parameters += ", " + types + "LTYPE *";
  }
  for (const Code& parameter : job.semantics.lex_parameters) {
    append_listed(arguments, declared_name(parameter.text));
    append_listed(parameters, trim(parameter.text));
  }
  holes.set("lex_arguments", arguments)
      .set("lex_parameters", parameters.empty() ? "void" : parameters);
}

void fill_signatures(const Job& job, Holes& holes) {
  const Features& features = job.features;
  const Semantics& semantics = job.semantics;
  std::string parameters;
  std::string arguments;
  std::string uses;
  // In a class they are members.
  for (const Code& parameter :
       features.is_class ? std::span<const Code>() : semantics.parse_parameters) {
    append_listed(parameters, trim(parameter.text));
    append_listed(arguments, declared_name(parameter.text));
    uses += fmt::format(" (void) {};", declared_name(parameter.text));
  }
  const auto joined = [](std::string_view before, const std::string& list, std::string_view after) {
    return list.empty() ? list : fmt::format("{}{}{}", before, list, after);
  };
  // For compatibility, yacc.c's plain api.pure passes yyerror a location only along with
  // parameters.
  const bool locates_errors = features.is_pure && features.has_locations &&
                              (job.settings().purity.value == Settings::Purity::full ||
                               features.is_glr || !parameters.empty());
  const std::string location = "const " + to_upper(job.settings().api_prefix.value) + "LTYPE *, ";
  // With any code of the user's, yylex and yyerror could be declared there, in any way.
  const bool has_no_code =
      !features.is_pure && !features.has_variants && semantics.parse_parameters.empty() &&
      semantics.lex_parameters.empty() &&
      std::ranges::all_of(semantics.blocks, [](const CodeBlock& block) {
        return block.place == CodeBlock::Place::union_members || trim(block.code.text).empty();
      });
  holes.flag("declares_callbacks", has_no_code)
      .flag("is_posix", job.settings().posix)
      .set("parse_parameters", features.has_lexer ? "const char *yysource, size_t yysource_size" +
                                                        joined(", ", parameters, "")
                               : parameters.empty() ? "void"
                                                    : parameters)
      .set("parse_arguments", arguments)
      .set("parameters", joined(", ", parameters, ""))
      .set("arguments", joined(", ", arguments, ""))
      .set("use_parameters", std::move(uses))
      .set("error_parameters", (locates_errors ? location : "") + joined("", parameters, ", "))
      .flag("locates_errors", locates_errors)
      .set("error_arguments", joined("", arguments, ", "));
}

void fill_tokens(const Job& job, const std::string& upper_prefix, Holes& holes) {
  const std::string token_prefix = job.semantics.settings.token_prefix.value;
  const std::string empty_name = token_prefix + upper_prefix + "EMPTY";
  std::string enumerators = fmt::format("  {} = -2", empty_name);
  std::string macros = fmt::format("#define {} -2\n", empty_name);
  std::string unnamed;
  for (const SymbolId token : job.grammar.tokens()) {
    if (!job.grammar.is_terminal(token)) break;
    const int code = job.semantics.symbols[token].code;
    const Symbol& symbol = job.grammar[token];
    if (const std::string name = token_name(job, token); !name.empty()) {
      enumerators += fmt::format(",\n  {} = {}", name, code);
      if (!symbol.alias.empty()) enumerators += ' ' + c_comment(symbol.alias);
      macros += fmt::format("#define {} {}\n", name, code);
    } else if (code > UINT8_MAX) {
      unnamed += c_comment(fmt::format("{} is {}.", symbol.name, code)) + '\n';
    }
  }
  holes.set("token_enumerators", std::move(enumerators))
      .set("empty_name", empty_name)
      .set("unnamed_tokens", std::move(unnamed))
      .set("token_macros", job.semantics.settings.yacc.value ? std::move(macros) : "")
      .set("error_code", std::to_string(job.semantics.symbols[error_token].code))
      .set("undefined_code", std::to_string(job.semantics.symbols[undefined_token].code));
}

void fill_value_type(const Job& job, const std::string& upper_prefix, Holes& holes) {
  const Settings& settings = job.semantics.settings;
  const bool is_users = settings.value_type.value == Settings::ValueType::written;
  std::string members = job.user_code.blocks(CodeBlock::Place::union_members);
  if (settings.value_type.value == Settings::ValueType::union_of_tags) {
    for (const SymbolId symbol : job.grammar.symbols()) {
      const std::string& member_type = job.semantics.symbols[symbol].type;
      if (member_type.empty()) continue;
      members += fmt::format("  {} {};\n", member_type, job.user_code.union_member(symbol));
    }
  }
  // Tags with no %union are members of a YYSTYPE that the user's code defines.
  const bool is_tagged = std::ranges::any_of(
      job.semantics.symbols, [](const SymbolSemantics& symbol) { return !symbol.type.empty(); });
  const std::string union_name = settings.union_name.value_or(upper_prefix + "STYPE");
  holes.flag("has_union", !members.empty())
      .flag("has_plain_value_type", members.empty() && (is_users || !is_tagged))
      .set("union_members", std::move(members))
      .set("union_head",
           job.user_code.placed("union " + union_name + " {", settings.union_name.span()))
      .set("union_typedef",
           job.user_code.placed(fmt::format("typedef union {} {}STYPE;", union_name, upper_prefix),
                                settings.union_name.span()))
      .set("value_typedef",
           job.user_code.placed(
               fmt::format("typedef {} {};", is_users ? settings.value_type.written() : "int",
                           job.features.is_class ? "value_type" : upper_prefix + "STYPE"),
               is_users ? settings.value_type.span() : Span()))
      .flag("has_location_type", settings.location_type.is_given())
      .set("location_type", settings.location_type.value);
}

// A function for each of several start symbols, which returns its value.
void fill_starts(const Job& job, Holes& holes) {
  const Settings& settings = job.settings();
  const bool is_class = job.features.is_class;
  // C cannot name the type of a union's member, so otherwise the value is the whole union.
  const bool tags_are_types =
      job.features.has_variants || settings.value_type.value == Settings::ValueType::union_of_tags;
  const std::string whole = is_class ? "value_type" : to_upper(settings.api_prefix.value) + "STYPE";
  const std::vector<std::string> functions =
      functions_for_starts(job.grammar, (is_class ? "" : settings.external_prefix()) + "parse_");
  std::vector<Holes> starts;
  for (const RuleId rule : job.grammar.entry_rules()) {
    const SymbolId symbol = job.grammar[rule].rhs.back();
    const std::string type = tags_are_types ? job.type_of(symbol) : "";
    starts.push_back(Holes()
                         .set("name", job.grammar[symbol].name)
                         .set("function", functions[starts.size()])
                         .number("index", starts.size())
                         .flag("has_value", !tags_are_types || !type.empty())
                         .set("type", tags_are_types ? type : whole)
                         .set("value", job.user_code.typed("yyoutcome.yyvalue", type)));
  }
  holes.flag("several_starts", job.grammar.has_several_starts())
      .list("start_functions", std::move(starts));
}

}  // namespace

Dialect dialect_for(const Features& features) {
  return {.values = features.has_variants ? variants() : plain_values(),
          .token_scope = features.is_class ? "token::" : "",
          .has_exceptions = features.is_class};
}

void fill_functions(const Job& job, Holes& holes) {
  const Features& features = job.features;
  const bool is_top_down = features.engine == Engine::top_down;
  const bool has_absent_values =
      std::ranges::any_of(job.semantics.rules,
                          [](const RuleSemantics& rule) { return rule.expansion.is_ebnf; }) ||
      std::ranges::any_of(job.semantics.symbols, &SymbolSemantics::has_borrowed_value);
  holes.set("report", "c/report.c")
      .set("parse", is_top_down       ? "c/descent_parse.c"
                    : features.pushes ? "c/push_parse.c"
                                      : "c/pull_parse.c")
      .set("error_count", features.is_pure && is_top_down ? "yyp->yyerror_count" : "yynerrs")
      .flag("has_string_helpers", features.mentions("yystpcpy") || features.mentions("yystrlen"))
      .flag("names_integer_types",
            features.mentions_any({"yytype_int8", "yytype_uint8", "yytype_int16", "yytype_uint16",
                                   "yy_state_fast_t"}))
      .flag("needs_zero", features.is_glr || features.has_lexer || features.has_predicates ||
                              !job.grammar.is_context_free() || has_absent_values)
      .flag("has_local_stacks",
            !is_top_down && !features.pushes && features.mentions("#YYINITDEPTH"))
      .flag("backs_up", features.observable.every_move)
      .flag("pure", features.is_pure)
      .flag("push", features.pushes)
      .flag("pull", features.pulls);
}

void fill_interface(const Job& job, Holes& holes) {
  const Settings& settings = job.settings();
  const Features& features = job.features;
  const std::string api_prefix = settings.api_prefix.value;
  const std::string prefix = settings.external_prefix();
  holes.set("api_prefix", api_prefix)
      .set("PREFIX", to_upper(api_prefix))
      .set("prefix", prefix)
      .flag("renames_types", to_upper(api_prefix) != "YY")
      .flag("renames_symbols", prefix != "yy")
      .flag("lexer", features.has_lexer)
      .flag("asks_parser", features.asks_parser)
      .set("own_lexer", features.engine == Engine::top_down ? "yyp->yylexer" : "yylexer")
      .flag("locations", features.has_locations)
      .flag("is_glr", features.is_glr)
      .flag("traces", settings.trace.value);
  fill_lexer_call(job, holes);
  fill_signatures(job, holes);
  fill_starts(job, holes);
  fill_tokens(job, to_upper(api_prefix), holes);
  fill_value_type(job, to_upper(api_prefix), holes);
}

}  // namespace takin::backend
