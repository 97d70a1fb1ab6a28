#include "render/grammars/grammar_text.h"

#include <fmt/format.h>

#include <set>

#include "base/source.h"
#include "base/text.h"
#include "front/syntax/literals.h"
#include "grammar/c_words.h"
#include "grammar/words.h"
#include "render/text/quoting.h"

namespace takin::render {
namespace {

using Pieces = std::vector<std::string>;

template <class Spell, class Mark>
Pieces right_side(const covers::Cover& cover, RuleId rule, Spell spell, Mark mark) {
  Pieces pieces;
  const std::vector<SymbolId>& rhs = cover.grammar[rule].rhs;
  auto marker = cover.markers[rule].begin();
  for (std::size_t at = 0; at <= rhs.size(); ++at) {
    for (; marker != cover.markers[rule].end() && marker->position == at; ++marker) {
      pieces.push_back(mark(raw(marker->rule)));
    }
    if (at < rhs.size()) pieces.push_back(spell(rhs[at]));
  }
  return pieces;
}

std::string cover_json(const covers::Cover& cover, std::string_view more) {
  static constexpr std::array associativities{"precedence", "left", "right", "nonassoc"};
  const Grammar& grammar = cover.grammar;
  const auto word = [&](SymbolId symbol) { return json_string(grammar[symbol].word); };
  Pieces terminals;
  for (const SymbolId token : {end_token, error_token, undefined_token}) {
    if (grammar.is_written(token)) terminals.push_back(word(token));
  }
  Pieces levels;
  for (const SymbolId token : grammar.terminals()) {
    terminals.push_back(word(token));
    const Precedence& precedence = grammar[token].precedence;
    if (precedence.level == 0) continue;
    levels.push_back(fmt::format(
        R"({{"token": {}, "level": {}, "associativity": "{}"}})", word(token), precedence.level,
        associativities[static_cast<std::size_t>(precedence.associativity)]));
  }
  Pieces rules;
  for (const RuleId rule : IdRange<RuleId>(1, grammar.rules().size())) {
    Pieces lhs;
    for (const SymbolId symbol : grammar[rule].left_side()) lhs.push_back(word(symbol));
    const Pieces rhs =
        right_side(cover, rule, word, [](std::uint32_t n) { return std::to_string(n); });
    rules.push_back(fmt::format(R"({{"lhs": [{}], "rhs": [{}]{}}})", fmt::join(lhs, ", "),
                                fmt::join(rhs, ", "),
                                grammar.precedence_of(rule).level == 0
                                    ? ""
                                    : ", \"prec\": " + word(grammar[rule].precedence_token)));
  }
  return fmt::format(
      "{{\"start\": {},\n \"terminals\": [{}],\n{} \"rules\": [\n  {}]{}}}\n",
      word(grammar.start()), fmt::join(terminals, ", "),
      levels.empty() ? "" : fmt::format(" \"precedence\": [\n  {}],\n", fmt::join(levels, ",\n  ")),
      fmt::join(rules, ",\n  "), more);
}

// The length of the prime that `text` starts with, or 0.
std::size_t prime_length(std::string_view text) {
  constexpr std::string_view prime = "′";
  return text.starts_with(prime) ? prime.size() : text.starts_with('\'') ? 1 : 0;
}

// .bnf allows primes only at the end of a name, and the copy of A' is A'_2.
std::string with_primes_last(std::string_view name) {
  std::string stem;
  std::string primes;
  while (!name.empty()) {
    const std::size_t length = prime_length(name);
    if (length > 0) {
      primes += name.substr(0, length);
    } else {
      stem += is_word_character(name[0]) || !is_ascii(name[0]) ? name[0] : '_';
    }
    name.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return stem + primes;
}

// A letter without its accent, the name of a Greek letter, or else the code point.
std::string in_ascii(std::string_view character) {
  // From U+00C0 and U+03B1 on.
  static constexpr std::string_view latin =
      "AAAAAAACEEEEIIIIDNOOOOO_OUUUUYTsaaaaaaaceeeeiiiidnooooo_ouuuuyty"
      "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIiIiJjKkkLlLlLlLlLlNnNnNnnNn"
      "OoOoOoOoRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs";
  static constexpr std::array<std::string_view, 25> greek{
      "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
      "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
      "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};
  std::size_t code = static_cast<unsigned char>(character[0]) & (0x7FU >> character.size());
  for (const char byte : character.substr(1))
    code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  if (code - 0xC0 < latin.size()) return {latin[code - 0xC0]};
  if (code - 0x3B1 < greek.size()) return std::string(greek[code - 0x3B1]);
  if (code - 0x391 < greek.size()) return to_upper(greek[code - 0x391]);
  if (code - 0x2080 < 10) return std::to_string(code - 0x2080);  // Subscripts.
  return fmt::format("u{:04X}", code);
}

std::string as_yacc_name(std::string_view name) {
  std::string result;
  while (!name.empty()) {
    const std::string_view character = character_at(name, 0);
    if (prime_length(character) > 0) {
      result += "_prime";
    } else if (!is_ascii(name[0])) {
      result += in_ascii(character);
    } else {
      result += is_word_character(name[0]) ? name[0] : '_';
    }
    name.remove_prefix(character.size());
  }
  return is_digit(result[0]) ? 'n' + result : result;
}

class CoverWriter {
public:
  CoverWriter(const covers::Cover& cover, GrammarFormat format)
      : cover_(cover), grammar_(cover.grammar), is_bison_(format == GrammarFormat::bison) {
    for (const SymbolId symbol : grammar_.symbols()) {
      if (is_name(grammar_[symbol].name)) taken_.insert(grammar_[symbol].name);
    }
    for (const char* name : {"YYEOF", "error", "YYUNDEF"}) names_.add(name);
    for (const SymbolId symbol : IdRange<SymbolId>(names_.size(), grammar_.symbols().size())) {
      names_.add(grammar_.is_terminal(symbol) ? spell_token(symbol) : spell_nonterminal(symbol));
    }
  }

  [[nodiscard]] std::string text(std::span<const std::string> headings = {}) const {
    if (!is_bison_ && (grammar_.is_written(end_token) || grammar_.is_written(undefined_token))) {
      throw covers::Impossible("its rules name a built-in token, which .bnf cannot", {},
                               "use --format y");
    }
    std::string text = declarations();
    for (RuleId rule{1}; raw(rule) < grammar_.rules().size();) {
      const std::size_t index = raw(grammar_[rule].lhs) - grammar_.tokens().size() - 1;
      if (!headings.empty())
        text += fmt::format("{} {}\n", is_bison_ ? "//" : "#", headings[index]);
      text += group_from(rule);
    }
    return text;
  }

private:
  [[nodiscard]] bool is_name(std::string_view name) const {
    if (is_bison_) {
      return is_letter(name[0]) &&
             std::ranges::all_of(name, [](char c) { return is_word_character(c) || c == '.'; });
    }
    return prime_length(name) == 0 && with_primes_last(name) == name;
  }

  std::string spell_token(SymbolId token) {
    const std::string& name = grammar_[token].name;
    const bool is_literal = name[0] == '\'' || name[0] == '"';
    if (!is_bison_) {
      // There 'a', "a" and a are one token.
      const bool is_first = token_words_.insert(unquoted_word(name)).second;
      return is_first && (is_literal || is_name(name)) ? name : front::quote_literal(name, '\'');
    }
    Diagnostics ignored;
    const std::string value = is_literal ? front::read_literal(name, 0, ignored).value : name;
    if (is_literal && value.size() == 1) return name;
    // A token's name becomes a name in C. So does a string, in byacc.
    if (is_c_identifier(value) && front::is_taken_in_c(value)) return unused("TOKEN_" + value);
    return !is_literal && is_name(name) ? name : front::quote_literal(value, '"');
  }

  std::string unused(const std::string& wanted) {
    std::string name = wanted;
    for (std::size_t number = 2; !taken_.insert(name).second; ++number) {
      name = with_primes_last(fmt::format("{}_{}", wanted, number));
    }
    return name;
  }

  std::string spell_nonterminal(SymbolId symbol) {
    std::string name = grammar_[symbol].name;
    if (is_name(name)) return name;
    if (const std::size_t at = name.find('@'); at != std::string::npos)
      name.replace(0, at + 1, "action_");
    return unused(is_bison_ ? as_yacc_name(name) : with_primes_last(name));
  }

  [[nodiscard]] std::string declarations() const {
    constexpr std::size_t line_width = 90;
    std::string text;
    std::string line = is_bison_ && grammar_.is_written(end_token) ? " YYEOF 0" : "";
    for (const SymbolId token : grammar_.terminals()) {
      if (is_bison_ ? !is_letter(names_[token][0]) : grammar_.is_context_free()) continue;
      if (line.size() > line_width) text += "%token" + std::exchange(line, {}) + '\n';
      line += ' ' + names_[token];
    }
    if (!line.empty()) text += "%token" + line + '\n';
    if (grammar_[RuleId{1}].lhs != grammar_.start())
      text += "%start " + names_[grammar_.start()] + '\n';
    return is_bison_ ? text + "%%\n" : text;
  }

  [[nodiscard]] std::string spelled(std::span<const SymbolId> symbols) const {
    Pieces pieces;
    for (const SymbolId symbol : symbols) pieces.push_back(names_[symbol]);
    return fmt::format("{}", fmt::join(pieces, " "));
  }

  // The text of the rule, and its comment.
  [[nodiscard]] std::pair<std::string, std::string> alternative(RuleId rule) const {
    const std::vector<SymbolId>& rhs = grammar_[rule].rhs;
    const auto& markers = cover_.markers[rule];
    const auto spell = [&](SymbolId symbol) { return names_[symbol]; };
    if (is_bison_) {
      const Pieces pieces = right_side(
          cover_, rule, spell, [](std::uint32_t n) { return fmt::format("/* {{{}}} */", n); });
      return {pieces.empty() ? "/* empty */" : fmt::format("{}", fmt::join(pieces, " ")), ""};
    }
    const std::string body = rhs.empty() ? "ε" : spelled(rhs);
    if (markers.empty()) return {body, ""};
    if (markers.size() == 1 && markers[0].position == rhs.size()) {
      return {body, fmt::format("# {{{}}}", raw(markers[0].rule))};
    }
    const Pieces pieces =
        right_side(cover_, rule, spell, [](std::uint32_t n) { return fmt::format("{{{}}}", n); });
    return {body, fmt::format("# {}", fmt::join(pieces, " "))};
  }

  // The rules from this one on that have its left side. Moves `rule` past them.
  [[nodiscard]] std::string group_from(RuleId& rule) const {
    constexpr std::size_t comment_column = 44;
    const std::vector<SymbolId> left = grammar_[rule].left_side();
    const std::string head =
        is_bison_ && left.size() > 1 ? '(' + spelled(left) + ')' : spelled(left);
    std::string text;
    for (; raw(rule) < grammar_.rules().size() && grammar_[rule].left_side() == left;
         rule = next(rule)) {
      const auto [body, comment] = alternative(rule);
      std::string line = text.empty()
                             ? head + (is_bison_ ? "\n  : " : " -> ")
                             : std::string(is_bison_ ? 2 : display_width(head) + 2, ' ') + "| ";
      line += body;
      if (!comment.empty()) {
        line.append(2 + comment_column - std::min(comment_column, display_width(line)), ' ') +=
            comment;
      }
      text += line + '\n';
    }
    return is_bison_ ? text + "  ;\n" : text;
  }

  const covers::Cover& cover_;
  const Grammar& grammar_;
  bool is_bison_;
  IdVector<SymbolId, std::string> names_;
  std::set<std::string> taken_;
  std::set<std::string> token_words_;
};

}  // namespace

std::string write_cover(const covers::Cover& cover, GrammarFormat format,
                        std::string_view more_json) {
  return format == GrammarFormat::json ? cover_json(cover, more_json)
                                       : CoverWriter(cover, format).text();
}

std::string write_cover(const covers::Cover& cover, GrammarFormat format,
                        std::span<const std::string> headings) {
  return CoverWriter(cover, format).text(headings);
}

}  // namespace takin::render
