#include "backend/bison/shared/symbols.h"

#include <fmt/core.h>

#include <charconv>
#include <map>

#include "backend/code/c_text.h"
#include "base/text.h"
#include "front/syntax/literals.h"
#include "grammar/words.h"

namespace takin::backend {
namespace {

std::string written_name(const Job& job, SymbolId symbol) {
  const std::string& name = display_name(job.grammar, symbol);
  const std::string& written = job.semantics.symbols[symbol].written_string;
  if (name.starts_with('"') && !written.empty()) return written;
  if (name == "$end") return "\"end of file\"";
  return name == "$undefined" ? "\"invalid token\"" : name;
}

// What C makes of a string: there, \u00e9 is a character in UTF-8, and in a grammar it is a byte.
std::string value_in_c(std::string_view string) {
  std::string in_bytes;
  for (std::size_t at = 0; at < string.size(); ++at) {
    const std::string_view escape = string.substr(at, string[at] == '\\' ? 2 : 1);
    if (escape != "\\u" && escape != "\\U") {
      in_bytes += escape;
      at += escape.size() - 1;
      continue;
    }
    const std::string_view digits = string.substr(at + 2, escape == "\\u" ? 4 : 8);
    unsigned code = 0;
    const char* end = std::from_chars(digits.data(), digits.data() + digits.size(), code, 16).ptr;
    at = static_cast<std::size_t>(end - string.data()) - 1;
    in_bytes += code < 0x80
                    ? fmt::format("\\{:03o}", code)
                    : fmt::format("\\{:03o}\\{:03o}", 0xc0 | code >> 6, 0x80 | (code & 0x3f));
  }
  Diagnostics ignored;
  return front::read_literal(in_bytes, 0, ignored).value;
}

// With `is_cautious`, a string keeps its quotes if it holds what could mislead without them.
std::string unquoted_name(const std::string& name, bool is_cautious) {
  if (!name.starts_with('"')) return name;
  for (std::size_t at = 0; is_cautious && at < name.size(); ++at) {
    if (name[at] == '\'' || name[at] == ',' || (name[at] == '\\' && name[++at] != '\\'))
      return name;
  }
  return value_in_c(name);
}

void fill_names(const Job& job, Holes& holes) {
  const Features& features = job.features;
  const bool is_verbose = features.errors == ErrorStyle::verbose;
  const bool shows_written =
      features.errors == ErrorStyle::simple || (is_verbose && !features.is_class);
  const bool has_written = shows_written || job.settings().token_table.value ||
                           features.mentions("yytname") || features.mentions("yytname_");
  const bool translates =
      std::ranges::any_of(job.semantics.symbols, &SymbolSemantics::is_translatable);
  std::string written;
  std::string shown;
  std::vector<Holes> translated;
  for (const SymbolId symbol : job.grammar.symbols()) {
    const std::string name = written_name(job, symbol);
    if (has_written) written += "  " + c_string(name) + ",\n";
    if (shows_written) continue;
    const std::string text = c_string(unquoted_name(name, is_verbose));
    shown += "    " + text + ",\n";
    if (job.semantics.symbols[symbol].is_translatable ||
        (translates && raw(symbol) < built_in_token_count)) {
      translated.push_back(Holes().number("symbol", raw(symbol)).set("name", text));
    }
  }
  holes.flag("shows_written_names", shows_written)
      .flag("has_written_names", has_written)
      .set("written_names", std::move(written))
      .set("shown_names", std::move(shown))
      .list("translated_names", is_verbose ? std::vector<Holes>() : std::move(translated));
}

// The number, and the name with one `_` for each run of what C does not allow: '\n' is 5_n_.
std::string numbered_name(SymbolId symbol, std::string_view name) {
  std::string result = fmt::format("{}_", raw(symbol));
  bool is_in_run = true;
  for (const char c : name) {
    if (is_word_character(c) || !is_in_run) result += is_word_character(c) ? c : '_';
    is_in_run = !is_word_character(c);
  }
  return result;
}

void fill_kinds(const Job& job, Holes& holes) {
  static constexpr std::array built_in{"YYEOF", "YYerror", "YYUNDEF"};
  const std::string prefix =
      job.settings().symbol_prefix.value_or(job.features.is_class ? "S_" : "YYSYMBOL_");
  std::string enumerators = fmt::format("  {}YYEMPTY = -2", prefix);
  for (const SymbolId symbol : job.grammar.symbols()) {
    std::string name = job.grammar[symbol].name;
    if (raw(symbol) < built_in.size()) name = built_in[raw(symbol)];
    if (name == "$accept") name = "YYACCEPT";
    if (!is_c_identifier(name) || job.grammar.original(symbol) != symbol)
      name = (prefix.empty() ? "YY" : "") + numbered_name(symbol, name);
    fmt::format_to(std::back_inserter(enumerators), ",\n  {}{} = {}", prefix, name, raw(symbol));
  }

  // Codes past the array, which only a grammar's explicit numbers can reach, are compared one by
  // one.
  const std::size_t densest = 1024 + 4 * job.grammar.tokens().size();
  std::vector<std::uint32_t> symbols;
  std::vector<std::uint32_t> codes;
  std::vector<Holes> far;
  for (const SymbolId token : job.grammar.tokens()) {
    const auto code = codes.emplace_back(job.code_of(token));
    if (code >= densest) {
      far.push_back(Holes().number("code", code).number("symbol", raw(token)));
      continue;
    }
    symbols.resize(std::max<std::size_t>(symbols.size(), code + 1), raw(undefined_token));
    symbols[code] = raw(token);
  }
  fill_array(holes, "code_symbols", symbols);
  fill_array(holes, "token_codes", codes);
  holes.set("symbol_enumerators", std::move(enumerators))
      .list("far_symbols", std::move(far))
      .number("highest_code", std::ranges::max(codes))
      .number("token_count", job.grammar.tokens().size())
      .number("terminal_end", built_in_token_count + job.grammar.terminals().size())
      .number("nonterminal_count", job.grammar.nonterminals().size());
}

void fill_rules(const Job& job, Holes& holes) {
  std::vector<std::uint32_t> left_sides{0};
  std::vector<std::uint32_t> lengths{0};
  std::vector<std::uint32_t> lines;
  for (const RuleId id : job.grammar.rules()) {
    const Rule& rule = job.grammar[id];
    left_sides.push_back(raw(rule.lhs));
    lengths.push_back(static_cast<std::uint32_t>(rule.rhs.size()));
    lines.push_back(rule.span.known()
                        ? static_cast<std::uint32_t>(job.source.position(rule.span.begin).line)
                        : 0);
  }
  fill_array(holes, "left_sides", left_sides);
  fill_array(holes, "lengths", lengths);
  fill_array(holes, "rule_lines", lines);
  holes.number("rule_count", job.grammar.rules().size())
      .number("longest_rule", std::ranges::max(lengths));
}

void fill_soft_keywords(const Grammar& grammar, Holes& holes) {
  std::vector<Holes> soft;
  for (const SymbolId token : grammar.terminals()) {
    if (grammar[token].soft_as == none<SymbolId>) continue;
    soft.push_back(
        Holes().number("keyword", raw(token)).number("name", raw(grammar[token].soft_as)));
  }
  holes.list("soft_keywords", std::move(soft));
}

// In the order of the symbols. Those with the same code and type share a case, unless it can tell.
std::string cases_for(const Job& job, std::optional<ActionCode> SymbolSemantics::*member,
                      IdRange<SymbolId> among) {
  const bool is_shared = std::ranges::none_of(job.semantics.symbols, [&](const auto& symbol) {
    return symbol.*member && can_tell_copies(*(symbol.*member));
  });
  std::map<std::pair<std::uint32_t, std::string>, std::size_t> places;
  std::vector<std::vector<SymbolId>> groups;
  for (const SymbolId symbol : among) {
    const SymbolSemantics& declared = job.semantics.symbols[symbol];
    if (!(declared.*member)) continue;
    const auto [place, is_new] =
        places.try_emplace({(declared.*member)->span.begin, declared.type}, groups.size());
    (is_new || !is_shared ? groups.emplace_back() : groups[place->second]).push_back(symbol);
  }
  std::string text;
  for (const std::vector<SymbolId>& symbols : groups) {
    for (const SymbolId symbol : symbols) {
      text += fmt::format("    case {}: {}\n", raw(symbol), c_comment(job.grammar[symbol].name));
    }
    text += job.user_code.action(*(job.semantics.symbols[symbols[0]].*member), "(*yyvaluep)",
                                 "(*yylocationp)");
    text += "      break;\n";
  }
  return text;
}

void fill_formats(ErrorStyle style, Holes& holes) {
  // The others are Bison's words, which its message catalogues and its users' tests know.
  const bool lists = style == ErrorStyle::listing;
  const std::size_t most = lists ? 12 : 4;
  const std::string unexpected =
      lists ? "syntax error: unexpected %s" : "syntax error, unexpected %s";
  std::vector<Holes> formats{Holes().number("count", 0).set("format", c_string("syntax error")),
                             Holes().number("count", 1).set("format", c_string(unexpected))};
  std::string head = unexpected + (lists ? ", expected %s" : ", expecting %s");
  for (std::size_t expected = 1; expected <= most; ++expected) {
    formats.push_back(Holes()
                          .number("count", 1 + expected)
                          .set("format", c_string(head + (expected > 1 ? " or %s" : ""))));
    if (expected > 1) head += lists ? ", %s" : " or %s";
  }
  holes.list("formats", std::move(formats))
      .set("overflow_format", c_string(lists ? head + " or others" : unexpected))
      .number("most_expected", most);
}

}  // namespace

std::string token_name(const Job& job, SymbolId token) {
  const std::string token_prefix = job.settings().token_prefix.value;
  const std::string upper_prefix = to_upper(job.settings().api_prefix.value);
  const std::string& name = job.grammar[token].name;
  if (token == error_token) return token_prefix + upper_prefix + "error";
  if (token == undefined_token) return token_prefix + upper_prefix + "UNDEF";
  // Bison applies only one of the prefixes to this name.
  if (name == "$end") return (token_prefix.empty() ? upper_prefix : token_prefix + "YY") + "EOF";
  return is_c_identifier(name) && job.grammar.is_terminal(token) ? token_prefix + name : "";
}

std::string token_destructors(const Job& job) {
  return cases_for(job, &SymbolSemantics::destructor, job.grammar.tokens());
}

void fill_symbols(const Job& job, Holes& holes) {
  const Features& features = job.features;
  const bool is_simple = features.errors == ErrorStyle::simple;
  const bool shows_internals = features.observable.rule_and_token;
  const bool is_named = features.mentions_any({"YYTRANSLATE", "yytname", "yysymbol_name"});
  fill_names(job, holes);
  fill_kinds(job, holes);
  fill_rules(job, holes);
  fill_soft_keywords(job.grammar, holes);
  fill_formats(features.errors, holes);
  std::size_t slot_count = 0;
  for (const RuleSemantics& rule : job.semantics.rules) {
    slot_count = std::max(slot_count, rule.expansion.slots.size());
  }
  holes.flag("has_slots", slot_count > 0).number("slot_count", slot_count);
  holes.flag("simple_errors", is_simple)
      .flag("custom_errors", features.errors == ErrorStyle::custom)
      .flag("composes_errors", !is_simple && features.errors != ErrorStyle::custom)
      .flag("lists_expected", !is_simple || features.pushes)
      .flag("shows_internals", shows_internals)
      .flag("shows_every_move", features.observable.every_move)
      .flag("shows_state", features.observable.state)
      .flag("shows_stacks", features.observable.stacks)
      .flag("names_symbols", !is_simple || features.has_locations || features.checks_lookahead ||
                                 features.pushes || features.is_class || features.has_destructors ||
                                 shows_internals || is_named || features.asks_parser ||
                                 !job.semantics.lexicon.layout.empty() ||
                                 job.settings().token_table.value)
      .flag("lists_codes", features.is_class)
      .flag("lists_rules", features.has_locations || features.checks_lookahead ||
                               features.has_destructors || shows_internals ||
                               features.mentions("yyr1") || features.mentions("yyr2") ||
                               !job.grammar.is_context_free())
      .flag("has_destructors", features.has_destructors)
      .flag("has_destructors_first", features.is_class && !features.is_glr)
      .set("destructors", cases_for(job, &SymbolSemantics::destructor, job.grammar.symbols()))
      .set("printers", cases_for(job, &SymbolSemantics::printer, job.grammar.symbols()))
      .set("before_printers", job.settings().before_printers.value)
      .set("after_printers", job.settings().after_printers.value);
}

std::uint32_t TokenLists::add(std::span<const SymbolId> tokens) {
  const auto [id, is_new] = lists_.intern(tokens);
  if (is_new) {
    starts_.add(static_cast<std::uint32_t>(words_.size()));
    words_.push_back(static_cast<std::uint32_t>(tokens.size()));
    for (const SymbolId token : tokens) words_.push_back(raw(token));
  }
  return starts_[id];
}

void TokenLists::fill(Holes& holes) const {
  fill_array(holes, "token_lists", words_);
}

}  // namespace takin::backend
