#include "front/yacc/declarations.h"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "base/text.h"
#include "front/lowering/variables.h"
#include "grammar/c_words.h"
#include "grammar/lexer/closing.h"
#include "grammar/lexer/pattern.h"

namespace takin::front::yacc {

using syntax::Kind;

void DeclarationLowering::lower(Node declaration, const Directive& directive, bool is_among_rules) {
  const Span span = declaration.first().span();
  const std::string_view written = context_.source.text(span);
  if (is_among_rules && (directive.traits & Directive::fits_among_rules) == 0) {
    context_.diagnostics.error(span,
                               fmt::format("{} must come before the first %%", directive.name));
  }
  if ((directive.traits & Directive::posix) == 0) context_.warn_not_posix(span, directive.name);
  if (!directive.replacement.empty() || written != directive.name) {
    context_.diagnostics.warn(
        Warning::deprecated, span,
        fmt::format("deprecated directive: {}, use {}", written,
                    directive.replacement.empty() ? directive.name : directive.replacement));
  }
  lower_arguments(declaration, directive);
}

void DeclarationLowering::lower_prologue(Node prologue) {
  using Place = CodeBlock::Place;
  semantics_.blocks.push_back(
      {union_seen_ ? Place::after_union : Place::before_union, context_.code(prologue)});
}

template <class Declare>
void DeclarationLowering::lower_entries(Node declaration, Declare declare) {
  std::optional<std::string> type;
  for (const Node child : declaration.children()) {
    if (child.is(Kind::tag)) type = context_.value(child);
    if (!child.is(Kind::entry)) continue;
    const Occurrence symbol = context_.mention(child.first());
    if (type) {
      draft_.has_types = true;
      draft_.symbols.set_once(symbol.symbol, &SymbolEntry::type, {*type, symbol.span}, "%type");
    }
    declare(child, symbol);
  }
}

void DeclarationLowering::lower_arguments(Node declaration, const Directive& directive) {
  using Form = Directive::Form;
  const std::string_view name = directive.name;
  const Node::Children arguments = declaration.children_after(declaration.first());
  switch (directive.form) {
    case Form::token: return lower_symbols(declaration, SymbolKind::token);
    case Form::nonterminal: return lower_symbols(declaration, SymbolKind::nonterminal);
    case Form::type:
      return lower_entries(declaration, [&](Node, const Occurrence& symbol) {
        if (draft_.symbols[symbol.symbol].kind != SymbolKind::token) return;
        context_.warn_not_posix(symbol.span, "%type on a token");
      });
    case Form::precedence: return lower_precedence(declaration, name);
    case Form::start:
      for (const Node symbol : arguments) lower_start(symbol);
      break;
    case Form::union_members: return lower_union(declaration);
    case Form::symbol_code: return lower_symbol_code(declaration, name);
    case Form::code: return lower_code(declaration);
    case Form::default_precedence: draft_.default_precedence = name == "%default-prec"; break;
    case Form::partition: return draft_.partition.push_back(inside_of(*arguments, context_.source));
    case Form::skip:
      for (const Node entry : arguments) lower_pattern(entry, none<NameId>, {});
      break;
    case Form::mode: return lower_modes(declaration);
    case Form::inlined: break;  // templates.h reads it ahead of the rules.
    case Form::soft:
      draft_.soft.emplace_back();
      for (const Node token : arguments) {
        draft_.soft.back().push_back(context_.mention(token));
        draft_.symbols.set_kind(draft_.soft.back().back().symbol, SymbolKind::token, token.span());
      }
      break;
    case Form::layout: return lower_layout(declaration, name);
    case Form::define: return lower_define(declaration);
    case Form::expect: return context_.read_expectation(declaration, semantics_.expected);
    case Form::parameters:
      for (const Node parameter : arguments) {
        Code code = context_.code(parameter);
        code.text = without_comments(code.text);
        if (name != "%lex-param") semantics_.parse_parameters.push_back(code);
        if (name != "%parse-param") semantics_.lex_parameters.push_back(code);
      }
      break;
    case Form::initial_action: return draft_.initial_actions.push_back(context_.code(*arguments));
    case Form::import: break;  // front/imports.h has put the file in its place.
    case Form::require: return lower_require(*arguments);
    case Form::header:
    case Form::string_option:
    case Form::flag: return lower_option(declaration, directive);
  }
}

void DeclarationLowering::lower_token_code(Node entry, const Occurrence& symbol) {
  const std::optional<Node> code = entry.child(Kind::integer);
  if (!code) return;
  if (draft_.symbols[symbol.symbol].kind == SymbolKind::token) {
    draft_.symbols.set_code(symbol.symbol, {context_.number(*code), code->span()});
  } else {
    context_.diagnostics.error(code->span(), "nonterminals cannot be given a token code");
  }
}

void DeclarationLowering::lower_symbols(Node declaration, SymbolKind kind) {
  SymbolTable& symbols = draft_.symbols;
  lower_entries(declaration, [&](Node entry, const Occurrence& symbol) {
    const Node::Children rest = entry.children_after(entry.first());
    // A token may have several patterns, and be in several modes.
    const bool is_lexical = draft_.has_patterns || draft_.modes.size() > 1 ||
                            (!rest.empty() && (*rest).is(Kind::pattern));
    if (is_lexical && symbols[symbol.symbol].declaration.known()) {
      symbols.set_kind(symbol.symbol, kind, symbol.span);
    } else {
      symbols.declare(symbol.symbol, kind, symbol.span);
    }
    lower_token_code(entry, symbol);
    for (const Node alias : rest) {
      if (!alias.is(Kind::string) && !alias.is(Kind::translatable_string)) continue;
      if (symbols[symbol.symbol].kind == SymbolKind::token) {
        symbols.set_alias(symbol.symbol, context_.mention(alias).symbol, alias.span());
        symbols[symbol.symbol].is_translatable = alias.is(Kind::translatable_string);
      } else {
        context_.diagnostics.error(alias.span(), "nonterminals cannot be given a string alias");
      }
    }
    if (kind == SymbolKind::token) lower_pattern(entry, symbol.symbol, symbol.span);
  });
}

void DeclarationLowering::lower_precedence(Node declaration, std::string_view name) {
  Associativity associativity = Associativity::nonassoc;
  if (name == "%left") associativity = Associativity::left;
  if (name == "%right") associativity = Associativity::right;
  if (name == "%precedence") associativity = Associativity::unspecified;
  ++precedence_level_;
  lower_entries(declaration, [&](Node entry, const Occurrence& symbol) {
    draft_.symbols.set_kind(symbol.symbol, SymbolKind::token, symbol.span);
    draft_.symbols.set_once(symbol.symbol, &SymbolEntry::precedence,
                            {{precedence_level_, associativity, symbol.span}, symbol.span}, name);
    lower_token_code(entry, symbol);
  });
}

void DeclarationLowering::lower_start(Node symbol) {
  const Occurrence start = context_.mention(symbol);
  const auto same = std::ranges::find(draft_.starts, start.symbol, &Occurrence::symbol);
  if (same == draft_.starts.end()) return draft_.starts.push_back(start);
  context_.diagnostics.warn(Warning::other, start.span, "duplicate directive: %start")
      .note(same->span, "previous declaration");
}

void DeclarationLowering::lower_symbol_code(Node declaration, std::string_view name) {
  const bool is_printer = name == "%printer";
  const Node braces = *declaration.children_after(declaration.first());
  const Code code = context_.code(braces);
  for (const Node target : declaration.children_after(braces)) {
    if (!target.is(Kind::tag)) {
      draft_.symbols.set_once(context_.mention(target).symbol,
                              is_printer ? &SymbolEntry::printer : &SymbolEntry::destructor,
                              {code, target.span()}, name);
      continue;
    }
    CodeByTag& by_tag = is_printer ? draft_.printers : draft_.destructors;
    if (const auto [old, is_new] = by_tag.emplace(context_.value(target), code); !is_new) {
      draft_.symbols.report_redeclaration(name, context_.text(target), target.span(),
                                          old->second.span);
    }
  }
}

void DeclarationLowering::lower_union(Node declaration) {
  if (const std::optional<Node> name = declaration.child(Kind::name)) {
    define_variable(
        {.name = "api.value.union.name", .value = context_.value(*name), .span = name->span()},
        semantics_.settings, context_.diagnostics);
  }
  semantics_.blocks.push_back({CodeBlock::Place::union_members, context_.code(declaration.last())});
  union_seen_ = draft_.has_types = true;
}

void DeclarationLowering::lower_code(Node declaration) {
  using Place = CodeBlock::Place;
  const Code code = context_.code(declaration.last());
  const std::optional<Node> qualifier = declaration.child(Kind::name);
  if (!qualifier) return semantics_.blocks.push_back({Place::plain, code});
  const std::string word = context_.value(*qualifier);
  static constexpr auto places = std::to_array<std::pair<std::string_view, Place>>(
      {{"top", Place::top}, {"requires", Place::requirement}, {"provides", Place::provision}});
  for (const auto& [known, place] : places) {
    if (word == known) return semantics_.blocks.push_back({place, code});
  }
  // These belong to other skeletons. The code generator refuses them; analysis has no need to.
  if (word == "pre-printer" || word == "post-printer" || word == "imports" || word == "init" ||
      word == "lexer") {
    return set_option({.name = "%code " + word, .value = code.text, .span = declaration.span()},
                      semantics_.settings);
  }
  context_.diagnostics.error(qualifier->span(), fmt::format("unknown %code qualifier: {}", word))
      .help("it takes top, requires or provides");
}

void DeclarationLowering::lower_define(Node declaration) {
  const Node variable = *declaration.children_after(declaration.first());
  Definition definition{.name = context_.value(variable), .span = declaration.span()};
  for (const Node value : declaration.children_after(variable)) {
    if (value.is(Kind::string)) definition.quoting = Definition::Quoting::string;
    if (value.is(Kind::code)) definition.quoting = Definition::Quoting::braces;
    // The value may end up in a macro, or in the middle of a line.
    definition.value = value.is(Kind::code) ? without_comments(context_.value(value))
                                            : std::string(trim(context_.value(value)));
  }
  define_variable(std::move(definition), semantics_.settings, context_.diagnostics);
}

void DeclarationLowering::lower_option(Node declaration, const Directive& directive) {
  const bool is_deprecated = !directive.replacement.empty();
  if (const std::optional<Node> equals = declaration.child(Kind::equals);
      equals && !is_deprecated) {
    context_.diagnostics.warn(Warning::deprecated, equals->span(),
                              fmt::format("deprecated directive: {0}=, use {0}", directive.name));
  }
  const std::optional<Node> string = declaration.child(Kind::string);
  Definition definition{.name = std::string(directive.setting),
                        .value = string ? context_.value(*string) : std::string(directive.value),
                        .span = declaration.span()};
  if (is_deprecated && !directive.setting.starts_with('%')) {
    define_variable(std::move(definition), semantics_.settings, context_.diagnostics);
  } else {
    set_option(std::move(definition), semantics_.settings);
  }
}

void DeclarationLowering::lower_require(Node version) {
  constexpr std::array supported{3, 8, 2, 0};
  const std::string text = context_.value(version);
  std::array<int, 4> wanted{};
  const char* at = text.data();
  const char* const end = at + text.size();
  for (int& part : wanted) {
    at = std::from_chars(at, end, part).ptr;
    if (at != end && *at == '.') ++at;
  }
  if (wanted >= std::array{3, 2, 0, 0}) semantics_.settings.requires_3_2 = true;
  if (text.empty() || !is_digit(text[0])) {
    context_.diagnostics.error(version.span(), "invalid version requirement");
  } else if (wanted > supported) {
    Diagnostic& error = context_.diagnostics.error(
        version.span(),
        fmt::format("require bison {}, but takin stands in for 3.8.2", printable(text)));
    error.is_unmet_require = true;
  }
}

ModeId DeclarationLowering::mention_mode(Node name) {
  for (const ModeId mode : draft_.modes.ids()) {
    if (draft_.modes[mode].value == context_.text(name)) return mode;
  }
  return draft_.modes.add({context_.value(name), name.span()});
}

void DeclarationLowering::lower_modes(Node declaration) {
  constexpr std::size_t most_modes = 255;
  draft_.current_modes.clear();
  for (const Node name : declaration.children_after(declaration.first())) {
    draft_.current_modes.push_back(mention_mode(name));
    if (draft_.modes.size() <= most_modes) continue;
    context_.diagnostics.error(name.span(), "a lexer has at most 255 modes");
    draft_.is_whole = false;
    return;
  }
}

void DeclarationLowering::lower_pattern(Node entry, NameId token, Span span) {
  DraftPattern lowered{token, {none<SymbolId>, {}, span, draft_.current_modes}};
  Pattern& pattern = lowered.pattern;
  const std::optional<Node> regex = entry.child(Kind::pattern);
  pattern.is_literal = !regex;
  if (regex) {
    pattern.span = regex->span();
    context_.warn_not_posix(pattern.span, "patterns");
    draft_.has_patterns = true;
    const Span inside = inside_of(*regex, context_.source);
    auto parsed = lexer::read_pattern(
        context_.source, inside,
        inside.end + 1 < pattern.span.end ? lexer::Case::either : lexer::Case::exact,
        token == none<NameId> ? lexer::Encoding::bytes : lexer::Encoding::utf8,
        context_.diagnostics);
    if (!parsed) {
      draft_.is_whole = false;
      return;
    }
    pattern.regex = std::move(*parsed);
  }
  for (const Node child : entry.children()) {
    if (child.is(Kind::code)) lowered.action = context_.code(child);
    if (!child.is(Kind::annotation)) continue;
    const std::string_view name = context_.text(child.first());
    if (name == "%push") pattern.pushes = mention_mode(child.last());
    if (name == "%pop") pattern.pops = true;
    if (name == "%until") {
      pattern.until = lexer::read_closing(context_.source, inside_of(child.last(), context_.source),
                                          pattern.regex, context_.diagnostics);
    }
    if (name == "%join") pattern.joins_lines = true;
    if (name == "%join" && token != none<NameId>) {
      context_.diagnostics.error(child.span(), "%join applies only to %skip")
          .help("a line end inside a token never counts");
    }
  }
  draft_.patterns.push_back(std::move(lowered));
}

void DeclarationLowering::lower_layout(Node declaration, std::string_view name) {
  const auto mention_tokens = [&](Node list, std::vector<Occurrence>& tokens) {
    for (const Node child : list.children_after(list.first())) {
      if (child.is(Kind::annotation)) continue;
      tokens.push_back(context_.mention(child));
      draft_.symbols.set_kind(tokens.back().symbol, SymbolKind::token, child.span());
    }
  };
  LayoutDeclaration& lowered =
      draft_.layout.emplace_back(LayoutDeclaration{name, declaration.span()});
  mention_tokens(declaration, lowered.tokens);
  for (const Node child : declaration.children()) {
    if (!child.is(Kind::annotation)) continue;
    mention_tokens(child,
                   context_.text(child.first()) == "%after" ? lowered.after : lowered.before);
  }
}

}  // namespace takin::front::yacc
