#include "backend/code/features.h"

#include <fmt/core.h>

#include "backend/code/c_text.h"
#include "base/text.h"
#include "grammar/c_words.h"

namespace takin::backend {
namespace {

template <class Visit>
void for_each_text(const Semantics& semantics, Visit visit) {
  const auto visit_action = [&](const ActionCode& action) {
    for (const auto& part : action.parts) {
      if (const auto* text = std::get_if<std::string>(&part)) visit(*text, action.span);
    }
  };
  for (const CodeBlock& block : semantics.blocks) visit(block.code.text, block.code.span);
  for (const ActionCode& action : semantics.initial_actions) visit_action(action);
  for (const RuleSemantics& rule : semantics.rules) {
    if (rule.action) visit_action(*rule.action);
  }
  for (const SymbolSemantics& symbol : semantics.symbols) {
    if (symbol.destructor) visit_action(*symbol.destructor);
  }
  for (const Pattern& pattern : semantics.lexicon.patterns) {
    if (pattern.action) visit_action(*pattern.action);
  }
}

// A name that a #define gives a meaning is listed a second time, after a '#'.
std::set<std::string, std::less<>> find_yy_names(const Semantics& semantics) {
  std::set<std::string, std::less<>> names;
  for_each_text(semantics, [&](std::string_view text, Span) {
    if (text.find("yy") == std::string_view::npos && text.find("YY") == std::string_view::npos)
      return;
    std::string_view before;
    for (const std::string_view word : front::code_words(text)) {
      if (word.starts_with("yy") || word.starts_with("YY")) {
        if (before == "define") names.insert('#' + std::string(word));
        names.emplace(word);
      }
      before = word;
    }
  });
  return names;
}

bool wants_class(const Settings& settings) {
  if (const Setting* skeleton = settings.find("%skeleton")) return skeleton->value == "lalr1.cc";
  return to_lower(settings.value_or("%language", "")) == "c++";
}

ErrorStyle error_style(const Settings& settings, Engine engine) {
  const std::string style = settings.value_or("parse.error", "");
  if (style == "verbose") return ErrorStyle::verbose;
  if (style == "detailed") return ErrorStyle::detailed;
  if (style == "custom") return ErrorStyle::custom;
  return style.empty() && engine == Engine::top_down ? ErrorStyle::listing : ErrorStyle::simple;
}

class SettingsCheck {
public:
  SettingsCheck(const Specification& specification, Engine engine, Diagnostics& diagnostics)
      : grammar_(specification.grammar),
        semantics_(specification.semantics),
        settings_(semantics_.settings),
        features_(specification, engine),
        diagnostics_(diagnostics) {}

  void run() {
    check_languages();
    check_engines();
    check_names();
    check_lexer();
    if (settings_.has("api.prefix") && settings_.has("%name-prefix")) {
      refuse("api.prefix", "cannot be used together with %name-prefix");
    }
    if (features_.errors == ErrorStyle::detailed || features_.errors == ErrorStyle::custom) {
      refuse("%token-table", "cannot be used together with detailed or custom errors");
    }
    if (settings_.value_or("api.value.type", "union-directive") != "union-directive" &&
        std::ranges::count(semantics_.blocks, CodeBlock::Place::union_members, &CodeBlock::place) >
            0) {
      refuse("api.value.type", "cannot be used together with %union");
    }
    if (settings_.has("%yacc") && settings_.value_or("api.value.type", "") == "union") {
      refuse("api.value.type", "cannot be used together with %yacc or -y");
    }
    if (!features_.has_locations) refuse("api.location.type", "needs %locations");
  }

private:
  void refuse(std::string_view name, std::string_view reason) {
    const Setting* setting = settings_.find(name);
    if (setting == nullptr || setting->value == "false") return;
    const bool shows_value = !setting->value.empty() && !name.starts_with("%code");
    diagnostics_.error(
        setting->span,
        fmt::format("{}{}{}{} {}", name.starts_with('%') ? "" : "%define ", name,
                    shows_value ? " " : "", shows_value ? printable(setting->value) : "", reason));
  }

  void check_languages() {
    for (const char* name :
         {"%code imports", "%code init", "%code lexer", "api.package", "api.parser.abstract",
          "api.parser.annotations", "api.parser.extends", "api.parser.final",
          "api.parser.implements", "api.parser.public", "api.parser.strictfp", "api.position.type",
          "init_throws", "lex_throws", "throws"}) {
      refuse(name, "applies only to Java and D parsers");
    }
    refuse("%?{...}", "needs true GLR parsing, which is not supported yet");
    if (features_.is_class) {
      if (features_.pushes) refuse("api.push-pull", "applies only to C parsers");
      // One grammar may serve both languages, if the command line chooses.
      if (const Setting* language = settings_.find("%language");
          language == nullptr || !language->forced) {
        refuse("api.pure", "applies only to C parsers");
      }
      if (features_.has_variants) return;
      for (const char* name : {"api.token.constructor", "api.value.automove"}) {
        refuse(name, "needs %define api.value.type variant");
      }
      return;
    }
    for (const char* name :
         {"api.filename.type", "api.location.file", "api.location.include", "api.namespace",
          "api.parser.class", "api.token.constructor", "api.value.automove"}) {
      refuse(name, "applies only to C++ parsers");
    }
    if (features_.has_variants) refuse("api.value.type", "applies only to C++ parsers");
  }

  void check_engines() {
    const bool is_top_down = features_.engine == Engine::top_down;
    if (features_.checks_lookahead && (is_top_down || !grammar_.is_context_free())) {
      refuse("parse.lac", "applies only to bottom-up parsers of context-free grammars");
    }
    if (features_.checks_lookahead && settings_.value_or("parse.backend", "") == "direct") {
      refuse("parse.backend", "cannot be used together with parse.lac, which needs the tables");
    }
    if (!is_top_down) return;
    if (features_.pushes) refuse("api.push-pull", "applies only to bottom-up parsers");
    refuse("%verbose", "lists the states of a bottom-up parser, and this one has none");
    refuse_bottom_up_macro("YYBACKUP");
    refuse_bottom_up_macro("YYPOPSTACK");
  }

  // C would take it for a function, and fail only when linking.
  void refuse_bottom_up_macro(const std::string& name) {
    if (!features_.mentions(name) || features_.mentions('#' + name)) return;
    for_each_text(semantics_, [&](std::string_view text, Span span) {
      if (std::ranges::count(front::code_words(text), name) == 0) return;
      diagnostics_.error(span, name + " applies only to bottom-up parsers")
          .help("a top-down parser has no stack of states to go back in; leave out --top-down");
    });
  }

  void check_lexer() {
    if (!features_.has_lexer) {
      for (const Pattern& pattern : semantics_.lexicon.patterns) {
        if (!pattern.action) continue;
        diagnostics_
            .warn(Warning::other, pattern.action->span,
                  "this action never runs: the parser calls yylex")
            .help(
                "for the built-in lexer, set no lex.external, and name yylex nowhere in the code");
        break;
      }
      return;
    }
    if (features_.pushes)
      refuse("api.push-pull", "needs a lexer of your own: %define lex.external");
    for (const Code& parameter : semantics_.lex_parameters) {
      const auto is_same = [&](const Code& other) { return other.span == parameter.span; };
      if (std::ranges::any_of(semantics_.parse_parameters, is_same)) continue;
      diagnostics_.error(parameter.span, "the built-in lexer takes no %lex-param")
          .help("the actions of tokens see every %parse-param");
    }
  }

  void check_names() {
    for (const auto* parameters : {&semantics_.parse_parameters, &semantics_.lex_parameters}) {
      for (const Code& parameter : *parameters) {
        if (!is_c_identifier(declared_name(parameter.text))) {
          diagnostics_.error(parameter.span, "missing identifier in parameter declaration");
        }
      }
    }
    for (const char* name : {"api.prefix", "%name-prefix", "api.token.prefix", "api.symbol.prefix",
                             "api.value.union.name", "api.parser.class"}) {
      if (!is_c_identifier(settings_.value_or(name, "") + '_'))
        refuse(name, "must be a C identifier");
    }
    if (const std::string space = settings_.value_or("api.namespace", "yy");
        space.empty() || space.ends_with(':')) {
      refuse("api.namespace", "must end in a name");
    }
    if (!std::ranges::all_of(settings_.value_or("parse.lac.es-capacity-initial", ""), is_digit)) {
      refuse("parse.lac.es-capacity-initial", "must be a number");
    }
  }

  const Grammar& grammar_;
  const Semantics& semantics_;
  const Settings& settings_;
  Features features_;
  Diagnostics& diagnostics_;
};

}  // namespace

Features::Features(const Specification& specification, Engine kind)
    : yy_names(find_yy_names(specification.semantics)), engine(kind) {
  const Settings& settings = specification.semantics.settings;
  const Setting* type = settings.find("api.value.type");
  is_class = wants_class(settings);
  has_lexer = !specification.semantics.lexicon.empty() && !settings.is_on("lex.external") &&
              !mentions("yylex");
  has_variants =
      type != nullptr && type->value == "variant" && type->quoting != Setting::Quoting::braces;
  has_locations = settings.is_on("locations");
  is_pure = !is_class && settings.is_on("api.pure");
  pushes = settings.value_or("api.push-pull", "pull") != "pull";
  pulls = settings.value_or("api.push-pull", "pull") != "push";
  checks_lookahead = settings.value_or("parse.lac", "none") != "none";
  has_destructors = std::ranges::any_of(
      specification.semantics.symbols,
      [](const SymbolSemantics& symbol) { return symbol.destructor.has_value(); });
  errors = error_style(settings, kind);
  is_plain = settings.value_or("parse.backend", "") == "plain" || settings.is_on("parse.trace") ||
             mentions("#YYDEBUG") || mentions("YYBACKUP");
}

void check_settings(const Specification& specification, Engine engine, Diagnostics& diagnostics) {
  SettingsCheck(specification, engine, diagnostics).run();
}

}  // namespace takin::backend
