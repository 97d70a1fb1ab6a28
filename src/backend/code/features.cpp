#include "backend/code/features.h"

#include <fmt/core.h>

#include "backend/code/c_text.h"
#include "backend/code/code_texts.h"
#include "backend/code/reserved_names.h"
#include "base/text.h"
#include "grammar/c_words.h"

namespace takin::backend {
namespace {

bool has_substring(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

bool is_yy_name(std::string_view word) {
  return word.starts_with("yy") || word.starts_with("YY");
}

// A name that a #define gives a meaning is listed a second time, after a '#'.
std::set<std::string, std::less<>> find_yy_names(std::span<const CodeText> texts) {
  std::set<std::string, std::less<>> names;
  for (const CodeText& code : texts) {
    if (!has_substring(code.text, "yy") && !has_substring(code.text, "YY")) continue;
    std::string_view before;
    for (const std::string_view word : front::code_words(code.text)) {
      if (is_yy_name(word)) {
        if (before == "define") names.insert('#' + std::string(word));
        names.emplace(word);
      }
      before = word;
    }
  }
  return names;
}

// Other than to the parser's own labels.
bool has_goto(std::string_view text) {
  if (!has_substring(text, "goto")) return false;
  const std::vector<std::string_view> words = front::code_words(text);
  return std::ranges::adjacent_find(words, [](std::string_view word, std::string_view next) {
           return word == "goto" && !is_yy_name(next);
         }) != words.end();
}

// Whether the preprocessor reads the text after this one otherwise for having read it.
bool affects_later_text(std::string_view text) {
  int open_conditionals = 0;
  for (const std::string_view directive : front::directives_in(text)) {
    const std::vector<std::string_view> words = front::code_words(directive);
    if (words.empty() || words[0] == "error" || words[0] == "warning") continue;
    if (words[0].starts_with("if")) {
      ++open_conditionals;
      continue;
    }
    if (open_conditionals == 0 || (words[0] != "endif" && !words[0].starts_with("el"))) return true;
    if (words[0] == "endif") --open_conditionals;
  }
  return open_conditionals > 0 || has_substring(text, "__COUNTER__") ||
         has_substring(text, "_Pragma");
}

// A label counts even if its own action jumps to it, as a macro in another may do so too.
bool shows_action_layout(const CodeText& code) {
  if (code.kind == CodeText::Kind::block) {
    return std::ranges::any_of(front::directives_in(code.text), [](std::string_view macro) {
      return has_goto(macro) || has_substring(macro, "__COUNTER__");
    });
  }
  return code.kind == CodeText::Kind::rule_action &&
         (has_goto(code.text) || affects_later_text(code.text) ||
          (has_substring(code.text, ":") &&
           !front::labels_in(front::code_words(code.text)).empty()));
}

bool shows_stacked_states(const CodeText& code) {
  if (!has_substring(code.text, "yyss")) return false;
  const std::vector<std::string_view> words = front::code_words(code.text);
  for (std::size_t at = 0; at < words.size(); ++at) {
    if (reads_stacked_state(words, at)) return true;
  }
  return false;
}

Observable find_observable(const Features& features, const Settings& settings,
                           std::span<const CodeText> texts) {
  const bool is_plain = settings.backend.value == Settings::Backend::plain;
  const bool is_bottom_up = features.engine == Engine::bottom_up;
  // In a class, and in a top-down parser, these names mean nothing.
  const bool has_c_stacks = is_bottom_up && !features.is_class;
  Observable can{
      .action_layout = is_plain || std::ranges::any_of(texts, shows_action_layout),
      .rule_and_token = is_bottom_up && (is_plain || features.mentions_any({"yyn", "yytoken"})),
      .state = has_c_stacks && (is_plain || features.mentions("yystate")),
      .stacks = has_c_stacks &&
                (is_plain || features.mentions_any({"yyss", "yyvs", "yyls", "yystacksize"})),
      .stacked_states = has_c_stacks && std::ranges::any_of(texts, shows_stacked_states)};
  can.every_move = is_plain || settings.trace.value || can.state || can.stacked_states ||
                   features.mentions_any({"#YYDEBUG", "YYBACKUP", "YYPOPSTACK", "yyerrlab"});
  can.error_place = features.errors != ErrorStyle::simple || features.has_locations ||
                    features.pushes || features.has_lexer || can.every_move ||
                    features.mentions_any({"yychar", "yylval", "yyla", "YYerror"});
  return can;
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
      if (!features_.has_variants)
        refuse(settings_.token_constructor, "needs %define api.value.type variant");
      return;
    }
    for (const SettingOrigin* setting : std::initializer_list<const SettingOrigin*>{
             &settings_.filename_type, &settings_.location_file, &settings_.location_include,
             &settings_.name_space, &settings_.parser_class, &settings_.token_constructor}) {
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
    for (const CodeText& code : code_texts(semantics_)) {
      if (std::ranges::count(front::code_words(code.text), name) == 0) continue;
      diagnostics_.error(code.span, fmt::format("{} {}", name, reason)).help(help);
    }
  }

  void refuse_lexer_feature(std::string_view reason, const std::string& help) {
    const Lexicon& lexicon = semantics_.lexicon;
    const Span span = lexicon.is_contextual ? settings_.contextual.span() : lexicon.layout.span;
    const char* feature = lexicon.is_contextual ? "lex.contextual" : "this grammar's layout";
    diagnostics_.error(span, fmt::format("{} {}", feature, reason)).help(help);
  }

  void check_lexer() {
    if (!features_.has_lexer) {
      if (semantics_.lexicon.depends_on_prefix()) {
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

Features::Features(const Specification& specification, Engine kind) : engine(kind) {
  const Settings& settings = specification.semantics.settings;
  const std::vector<CodeText> texts = code_texts(specification.semantics);

  yy_names = find_yy_names(texts);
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
  observable = find_observable(*this, settings, texts);
}

bool Features::mentions_any(std::initializer_list<std::string_view> names) const {
  return std::ranges::any_of(names, [&](std::string_view name) { return mentions(name); });
}

bool can_tell_copies(const ActionCode& action) {
  const std::string text = plain_text(action);
  return affects_later_text(text) || !front::static_variables_in(front::code_words(text)).empty();
}

bool reads_stacked_state(std::span<const std::string_view> words, std::size_t at) {
  const auto is_height = [&](std::size_t first) {
    return first + 2 < words.size() && words[first] == "yyssp" && words[first + 1] == "-" &&
           words[first + 2] == "yyss";
  };
  return (words[at] == "yyssp" && !is_height(at)) ||
         (words[at] == "yyss" && (at < 2 || !is_height(at - 2)));
}

void check_settings(const Specification& specification, Engine engine, Diagnostics& diagnostics) {
  SettingsCheck(specification, engine, diagnostics).run();
}

void check_forking(const Specification& specification, Diagnostics& diagnostics) {
  SettingsCheck(specification, Engine::bottom_up, diagnostics).run_for_forks();
}

}  // namespace takin::backend
