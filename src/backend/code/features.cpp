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
  using enum Settings::Skeleton;
  if (!settings.skeleton.is_given()) return settings.language.value == Settings::Language::cxx;
  const Settings::Skeleton skeleton = settings.skeleton.value;
  return skeleton == lalr1_cc || skeleton == glr_cc || skeleton == glr2_cc;
}

bool wants_glr_interface(const Settings& settings) {
  using enum Settings::Skeleton;
  if (!settings.skeleton.is_given()) return settings.glr.value;
  const Settings::Skeleton skeleton = settings.skeleton.value;
  return skeleton == glr_c || skeleton == glr_cc || skeleton == glr2_cc;
}

ErrorStyle error_style(const Settings& settings, Engine engine) {
  switch (settings.errors.value) {
    case Settings::Errors::verbose: return ErrorStyle::verbose;
    case Settings::Errors::detailed: return ErrorStyle::detailed;
    case Settings::Errors::custom: return ErrorStyle::custom;
    case Settings::Errors::simple: break;
  }
  const bool lists = engine == Engine::top_down && !settings.errors.is_given();
  return lists ? ErrorStyle::listing : ErrorStyle::simple;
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
    if (settings_.api_prefix.is_given() && settings_.name_prefix.is_given()) {
      refuse(settings_.api_prefix, "cannot be used together with %name-prefix");
    }
    if (features_.errors == ErrorStyle::detailed || features_.errors == ErrorStyle::custom) {
      refuse(settings_.token_table, "cannot be used together with detailed or custom errors");
    }
    if (settings_.value_type.value != Settings::ValueType::union_directive &&
        std::ranges::count(semantics_.blocks, CodeBlock::Place::union_members, &CodeBlock::place) >
            0) {
      refuse(settings_.value_type, "cannot be used together with %union");
    }
    if (settings_.yacc.value && settings_.value_type.value == Settings::ValueType::union_of_tags) {
      refuse(settings_.value_type, "cannot be used together with %yacc or -y");
    }
    if (!features_.has_locations) refuse(settings_.location_type, "needs %locations");
  }

  void run_for_forks() {
    refuse(settings_.ambiguity,
           "is only for a parser that builds trees: one with no actions, in C++");
    if (features_.pushes) refuse(settings_.push_pull, "cannot be used in a parser that forks");
    for (const std::string name : {"YYBACKUP", "YYPOPSTACK"}) {
      refuse_macro(name, "cannot be used in a parser that forks",
                   "a deferred action comes too late to change the parse");
    }
    for (const RuleId id : grammar_.rules()) {
      const RuleSemantics& rule = semantics_.rules[id];
      if (rule.expansion.slots.empty()) continue;
      if (!features_.has_mergers && !(rule.action && rule.action->is_predicate)) continue;
      diagnostics_
          .error(grammar_[id].span,
                 features_.has_mergers
                     ? "an alternative with this much EBNF cannot be used together with %merge"
                     : "an alternative with this much EBNF cannot end in a predicate")
          .help("move some of its optional parts into rules of their own");
      return;
    }
  }

private:
  void refuse(const SettingOrigin& setting, std::string_view reason) {
    if (!setting.definition || setting.definition->value == "false") return;
    const auto& [name, value, quoting, span, forced] = *setting.definition;
    const bool shows_value = !value.empty() && !name.starts_with("%code");
    diagnostics_.error(
        span, fmt::format("{}{}{}{} {}", name.starts_with('%') ? "" : "%define ", name,
                          shows_value ? " " : "", shows_value ? printable(value) : "", reason));
  }

  void check_languages() {
    for (const auto& [name, setting] : settings_.for_other_languages) {
      refuse(setting, "applies only to Java and D parsers");
    }
    if (features_.is_class) {
      if (features_.pushes) refuse(settings_.push_pull, "applies only to C parsers");
      // One grammar may serve both languages, if the command line chooses.
      if (!settings_.language.is_forced()) {
        refuse(settings_.purity, "applies only to C parsers");
      }
      if (features_.has_variants) return;
      for (const auto* setting : {&settings_.token_constructor, &settings_.automove}) {
        refuse(*setting, "needs %define api.value.type variant");
      }
      return;
    }
    for (const SettingOrigin* setting : std::initializer_list<const SettingOrigin*>{
             &settings_.filename_type, &settings_.location_file, &settings_.location_include,
             &settings_.name_space, &settings_.parser_class, &settings_.token_constructor,
             &settings_.automove}) {
      refuse(*setting, "applies only to C++ parsers");
    }
    if (features_.has_variants) refuse(settings_.value_type, "applies only to C++ parsers");
  }

  void check_engines() {
    const bool is_top_down = features_.engine == Engine::top_down;
    if (features_.checks_lookahead && (is_top_down || !grammar_.is_context_free())) {
      refuse(settings_.lac, "applies only to bottom-up parsers of context-free grammars");
    }
    if (features_.checks_lookahead && settings_.backend.value == Settings::Backend::direct) {
      refuse(settings_.backend, "cannot be used together with parse.lac, which needs the tables");
    }
    if (features_.pushes && grammar_.has_several_starts())
      refuse(settings_.push_pull, "cannot be used together with several start symbols");
    if (!is_top_down) return;
    if (features_.asks_parser) {
      refuse_lexer_feature("needs a bottom-up parser, which can tell the lexer what can come next",
                           "leave out --top-down");
    }
    if (features_.pushes) refuse(settings_.push_pull, "applies only to bottom-up parsers");
    refuse(settings_.verbose, "lists the states of a bottom-up parser, and this one has none");
    for (const std::string name : {"YYBACKUP", "YYPOPSTACK"}) {
      refuse_macro(name, "applies only to bottom-up parsers",
                   "a top-down parser has no stack of states to go back in; leave out --top-down");
    }
  }

  // C would take it for a function, and fail only when linking.
  void refuse_macro(const std::string& name, std::string_view reason, const std::string& help) {
    if (!features_.mentions(name) || features_.mentions('#' + name)) return;
    for_each_text(semantics_, [&](std::string_view text, Span span) {
      if (std::ranges::count(front::code_words(text), name) == 0) return;
      diagnostics_.error(span, fmt::format("{} {}", name, reason)).help(help);
    });
  }

  void refuse_lexer_feature(std::string_view reason, const std::string& help) {
    const Lexicon& lexicon = semantics_.lexicon;
    const Span span = lexicon.is_contextual ? settings_.contextual.span() : lexicon.layout.span;
    const char* feature = lexicon.is_contextual ? "lex.contextual" : "this grammar's layout";
    diagnostics_.error(span, fmt::format("{} {}", feature, reason)).help(help);
  }

  void check_lexer() {
    if (!features_.has_lexer) {
      if (semantics_.lexicon.is_contextual || !semantics_.lexicon.layout.empty()) {
        refuse_lexer_feature(
            "needs the built-in lexer, and this parser calls yylex",
            "for the built-in lexer, set no lex.external, and name yylex nowhere in the code");
      }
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
      refuse(settings_.push_pull, "needs a lexer of your own: %define lex.external");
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
    for (const auto* name :
         {&settings_.api_prefix, &settings_.name_prefix, &settings_.token_prefix,
          &settings_.symbol_prefix, &settings_.union_name, &settings_.parser_class}) {
      if (!is_c_identifier(name->value + '_')) refuse(*name, "must be a C identifier");
    }
    if (const std::string space = settings_.name_space.value_or("yy");
        space.empty() || space.ends_with(':')) {
      refuse(settings_.name_space, "must end in a name");
    }
    if (!std::ranges::all_of(settings_.lac_capacity.value, is_digit)) {
      refuse(settings_.lac_capacity, "must be a number");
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

  is_class = wants_class(settings);
  is_glr = wants_glr_interface(settings);
  has_lexer = !specification.semantics.lexicon.empty() && !settings.external_lexer.value &&
              !mentions("yylex");
  asks_parser = has_lexer && specification.semantics.lexicon.asks_parser();
  has_variants = settings.value_type.value == Settings::ValueType::variant;
  has_locations = settings.locations.value;
  is_pure = !is_class && settings.purity.value != Settings::Purity::impure;
  pushes = settings.push_pull.value != Settings::PushPull::pull;
  pulls = settings.push_pull.value != Settings::PushPull::push;
  checks_lookahead = settings.lac.value;
  has_destructors = std::ranges::any_of(
      specification.semantics.symbols,
      [](const SymbolSemantics& symbol) { return symbol.destructor.has_value(); });
  has_mergers = std::ranges::any_of(specification.semantics.rules, [](const RuleSemantics& rule) {
    return !rule.preference.merger.empty();
  });
  has_predicates = settings.predicates.value;
  errors = error_style(settings, kind);
  is_plain = settings.backend.value == Settings::Backend::plain || settings.trace.value ||
             mentions("#YYDEBUG") || mentions("YYBACKUP");
}

void check_settings(const Specification& specification, Engine engine, Diagnostics& diagnostics) {
  SettingsCheck(specification, engine, diagnostics).run();
}

void check_forking(const Specification& specification, Diagnostics& diagnostics) {
  SettingsCheck(specification, Engine::bottom_up, diagnostics).run_for_forks();
}

}  // namespace takin::backend
