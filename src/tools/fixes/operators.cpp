#include "tools/fixes/operators.h"

#include <map>
#include <set>

#include "base/text.h"
#include "grammar/words.h"
#include "tools/fixes/editor.h"

namespace takin::fixes {
namespace {

// Loosest first.
enum class Rank : std::uint8_t {
  open_ended,    // `"if" e "then" e`, which takes all that it can.
  continuation,  // The "else" that may follow it.
  sequence,
  assignment,
  conditional,
  implication,
  coalescing,
  disjunction,
  exclusion,
  conjunction,
  negation,  // The word `not`, which unlike `!` takes a whole comparison.
  bitwise_or,
  bitwise_xor,
  bitwise_and,
  equality,
  comparison,
  shift,
  concatenation,
  sum,
  product,
  unconventional,
  prefix,
  power,
  postfix,
};

constexpr auto infix_spellings = std::to_array<std::pair<Rank, std::string_view>>({
    {Rank::sequence, ", ; COMMA"},
    {Rank::assignment, "= := <- += -= *= /= %= &= |= ^= <<= >>= **= ASSIGN"},
    {Rank::conditional, "? QUESTION IF"},
    {Rank::implication, "-> => IMPLIES ARROW"},
    {Rank::coalescing, "??"},
    {Rank::disjunction, "|| OR OROR LOR"},
    {Rank::exclusion, "XOR"},
    {Rank::conjunction, "&& AND ANDAND LAND"},
    {Rank::bitwise_or, "| BITOR PIPE"},
    {Rank::bitwise_xor, "BITXOR"},
    {Rank::bitwise_and, "& BITAND AMP"},
    {Rank::equality, "== != ~= <> === !== EQ EQEQ EQUAL EQUALS NE NEQ"},
    {Rank::comparison, "< > <= >= <=> LT GT LE GE LEQ GEQ LESS GREATER IN IS INSTANCEOF"},
    {Rank::shift, "<< >> >>> SHL SHR LSHIFT RSHIFT"},
    {Rank::concatenation, ".. CONCAT"},
    {Rank::sum, "+ - PLUS MINUS ADD SUB"},
    {Rank::product, "* / % // TIMES STAR MUL MULT MULTIPLY SLASH DIV DIVIDE MOD REM PERCENT"},
    {Rank::power, "^ ** POW POWER CARET"},
    {Rank::postfix, ". DOT"},
});

const char* directive_for(Rank rank) {
  switch (rank) {
    case Rank::assignment:
    case Rank::conditional:
    case Rank::implication:
    case Rank::power: return "%right";
    case Rank::open_ended:
    case Rank::continuation:
    case Rank::negation:
    case Rank::prefix: return "%precedence";
    default: return "%left";
  }
}

class OperatorOrder {
public:
  OperatorOrder(const Subject& subject, std::span<const lr::Cell> cells)
      : grammar_(subject.specification.grammar), editor_(subject, cells.front().rules.front()) {
    for (const lr::Cell& cell : cells) {
      tokens_.insert(cell.token);
      rules_.insert(cell.rules.begin(), cell.rules.end());
    }
    for (const SymbolId token : grammar_.terminals()) spellings_.insert(spelling_of(token));
  }

  std::optional<Fix> run() && {
    const auto ends_in_operand = [&](RuleId rule) {
      return grammar_[rule].rhs.size() > 1 && is_operand(grammar_[rule].rhs.back());
    };
    if (!std::ranges::all_of(rules_, ends_in_operand) ||
        std::ranges::all_of(tokens_, [&](SymbolId token) { return !rank_after_operand(token); })) {
      return std::nullopt;
    }
    for (const SymbolId token : tokens_) {
      give_level(token, {rank_after_operand(token).value_or(Rank::continuation), order_of(token)});
    }
    for (const RuleId rule : rules_) give_level(rule);

    Fix fix{levels_.empty() ? Fix::Kind::inline_operators : Fix::Kind::order_operators, {}};
    for (const auto& [level, names] : levels_) fix.edits.push_back(declare(level.rank, names));
    for (const SymbolId symbol : inlined_) {
      fix.edits.push_back(editor_.declare_last("%inline " + grammar_[symbol].name));
    }
    for (const auto& [end, edit] : marks_) fix.edits.push_back(edit);
    return fix;
  }

private:
  struct Level {
    Rank rank;
    RuleId order = accept_rule;  // Among the unconventional.

    auto operator<=>(const Level&) const = default;
  };

  // In capitals, and without the prefix or suffix that a name may have.
  [[nodiscard]] std::string spelling_of(SymbolId token) const {
    std::string word = to_upper(unquoted_word(display_name(grammar_, token)));
    if (word.ends_with("_OP")) word.resize(word.size() - 3);
    for (const std::string_view prefix : {"T_", "TK_", "TOK_", "TOKEN_", "KW_", "OP_"}) {
      if (word.starts_with(prefix)) word.erase(0, prefix.size());
    }
    return word;
  }

  [[nodiscard]] std::optional<Rank> conventional_rank(SymbolId token) const {
    const std::string spelling = spelling_of(token);
    const auto has = [&](const char* other) { return spellings_.contains(other); };
    if (spelling == "^" && (has("**") || (has("&") && has("|")))) return Rank::bitwise_xor;
    if (spelling == "=" && !has("==") && (has(":=") || has("<"))) return Rank::equality;
    for (const auto& [rank, spellings] : infix_spellings) {
      if ((' ' + std::string(spellings) + ' ').find(' ' + spelling + ' ') != std::string::npos) {
        return rank;
      }
    }
    return std::nullopt;
  }

  // Whether it derives only single tokens, and so can stand for operators.
  [[nodiscard]] bool is_operator(SymbolId symbol, int depth = 0) const {
    constexpr int deepest = 3;
    if (grammar_.is_token(symbol)) return true;
    return depth < deepest && std::ranges::all_of(grammar_.rules_of(symbol), [&](RuleId rule) {
             return grammar_[rule].rhs.size() == 1 && is_operator(grammar_[rule].rhs[0], depth + 1);
           });
  }
  [[nodiscard]] bool is_operand(SymbolId symbol) const { return !is_operator(symbol); }

  // The first rule that has the operator right after an operand, itself or behind a rule.
  [[nodiscard]] RuleId use_after_operand(SymbolId symbol) const {
    RuleId first = none<RuleId>;
    for (const RuleId rule : grammar_.uses_of(symbol)) {
      const std::vector<SymbolId>& rhs = grammar_[rule].rhs;
      RuleId use = none<RuleId>;
      if (rhs.size() == 1 && is_operator(grammar_[rule].lhs)) {
        use = use_after_operand(grammar_[rule].lhs);
      } else if (rhs.size() > 1 && rhs[1] == symbol && is_operand(rhs[0])) {
        use = rule;
      }
      // The same token may also stand between the parts of a statement.
      if (rules_.contains(use)) return use;
      first = std::min(first, use);
    }
    return first;
  }

  [[nodiscard]] std::optional<Rank> rank_after_operand(SymbolId token) const {
    const RuleId rule = use_after_operand(token);
    if (rule == none<RuleId> || rule == accept_rule) return std::nullopt;
    const std::vector<SymbolId>& rhs = grammar_[rule].rhs;
    if (!is_operand(rhs.back())) return Rank::postfix;
    return conventional_rank(token).value_or(rhs.size() > 3 ? Rank::conditional
                                                            : Rank::unconventional);
  }

  [[nodiscard]] RuleId order_of(SymbolId token) const {
    return rank_after_operand(token) == Rank::unconventional ? grammar_.uses_of(token).front()
                                                             : accept_rule;
  }

  void give_level(SymbolId token, Level level) {
    if (grammar_[token].precedence.level == 0 && given_.insert(token).second) {
      levels_[level] += ' ' + editor_.name_of(token);
    }
  }

  void inline_operators(SymbolId symbol) {
    if (grammar_.is_token(symbol)) {
      return give_level(symbol, {rank_after_operand(symbol).value(), order_of(symbol)});
    }
    inlined_.insert(symbol);
    for (const RuleId rule : grammar_.rules_of(symbol)) inline_operators(grammar_[rule].rhs[0]);
  }

  void give_level(RuleId id) {
    const Rule& rule = grammar_[id];
    if (grammar_.precedence_of(id).level > 0) return;
    Level level{Rank::open_ended};
    if (is_operand(rule.rhs[0]) && is_operator(rule.rhs[1])) {
      if (rule.rhs.size() == 3) return inline_operators(rule.rhs[1]);
      if (grammar_.is_token(rule.rhs[1])) level = {rank_after_operand(rule.rhs[1]).value()};
    } else if (rule.rhs.size() == 2 && is_operator(rule.rhs[0])) {
      level = {spelling_of(rule.rhs[0]) == "NOT" ? Rank::negation : Rank::prefix};
    } else if (is_operand(rule.rhs[0])) {
      level = {Rank::unconventional, id};  // An application, `e e`.
    }
    const SymbolId token = rule.precedence_token;
    if (token != none<SymbolId> && !tokens_.contains(token) && !given_.contains(token)) {
      return give_level(token, level);
    }
    // The token has another role too, or there is none.
    const auto [marker, is_new] = markers_.try_emplace(level);
    if (is_new) {
      const std::string own =
          level.rank == Rank::open_ended ? "LOWEST" : "LEVEL_" + std::to_string(raw(id));
      marker->second = editor_.new_name(level.rank == Rank::prefix ? "UNARY" : own);
      levels_[level] += ' ' + marker->second;
    }
    marks_.try_emplace(rule.span.end, editor_.append(id, "%prec " + marker->second));
  }

  [[nodiscard]] std::optional<Rank> rank_of(syntax::Node declaration) const {
    const Span span = declaration.span();
    for (const SymbolId token : grammar_.terminals()) {
      const Span own = grammar_[token].precedence.declaration;
      if (!own.known() || own.begin < span.begin || own.begin >= span.end) continue;
      if (grammar_.uses_of(token).empty() && spelling_of(token).starts_with('U')) {
        return Rank::prefix;  // UMINUS or UNARY.
      }
      if (const std::optional<Rank> rank = rank_after_operand(token)) return rank;
    }
    return std::nullopt;
  }

  // Among the levels that the file has.
  [[nodiscard]] Edit declare(Rank rank, const std::string& names) const {
    for (const syntax::Node declaration : editor_.precedence_declarations()) {
      const std::optional<Rank> other = rank_of(declaration);
      const auto [begin, end] = declaration.span();
      if (other == rank && rank != Rank::unconventional) return {{end, end}, names};
      if (other > rank) return editor_.declare_before(begin, directive_for(rank) + names);
    }
    return editor_.declare_last(directive_for(rank) + names);
  }

  const Grammar& grammar_;
  Editor editor_;
  std::set<SymbolId> tokens_;  // Of the cells.
  std::set<RuleId> rules_;
  std::set<std::string> spellings_;

  std::map<Level, std::string> levels_;  // The names to declare, each after a space.
  std::set<SymbolId> given_;
  std::set<SymbolId> inlined_;
  std::map<Level, std::string> markers_;
  std::map<std::uint32_t, Edit> marks_;  // By offset: with EBNF, several rules are in one place.
};

}  // namespace

std::optional<Fix> order_operators(const Subject& subject, std::span<const lr::Cell> cells) {
  return OperatorOrder(subject, cells).run();
}

}  // namespace takin::fixes
