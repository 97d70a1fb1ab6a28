#include "grammar/lexer/pattern.h"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <numeric>
#include <variant>

#include "base/text.h"
#include "grammar/lexer/characters.h"

namespace takin::lexer {
namespace {

using regular::Regex;
using regular::Term;
using regular::TermId;

bool is_utf8(std::string_view character) {
  return is_ascii(character[0]) || character.size() > 1;
}

Characters just(char32_t character) {
  return {{character, character}};
}

// A line end is one thing, whichever way a file spells it.
TermId add_character(Regex& regex, char32_t character, Case letters) {
  if (character != '\n') {
    return (letters == Case::either ? just(character).in_either_case() : just(character))
        .add_to(regex);
  }
  const TermId carriage_return = regex.add({Term::Kind::optional, just('\r').add_to(regex)});
  return regex.add({Term::Kind::sequence, carriage_return, just('\n').add_to(regex)});
}

Characters all_but(const Characters& excluded) {
  return (excluded.contains('\n') ? excluded.joined(just('\r')) : excluded).complement();
}

// Every function leaves the term that it read as the last one.
class PatternReader {
public:
  struct Fault {
    Span span;
    std::string message;
    std::string help;
  };

  PatternReader(const Source& source, Span span, Case letters, Encoding encoding)
      : text_(source.text().substr(0, span.end)),
        at_(span.begin),
        letters_(letters),
        encoding_(encoding) {}

  Regex run() && {
    read_choice(0);
    if (at_ < text_.size()) fail(at_++, "unmatched ) in a pattern", "the character is \\)");
    return std::move(regex_);
  }

private:
  using Member = std::variant<char32_t, Characters>;
  static constexpr std::size_t unbounded = SIZE_MAX;

  [[noreturn]] void fail(std::size_t begin, std::string message, std::string help = {}) const {
    throw Fault{Span::between(begin, std::max(at_, begin + 1)), std::move(message),
                std::move(help)};
  }
  [[nodiscard]] bool at_any(std::string_view characters) const {
    return at_ < text_.size() && characters.find(text_[at_]) != std::string_view::npos;
  }
  bool skip(std::string_view prefix) {
    const bool found = text_.substr(at_).starts_with(prefix);
    if (found) at_ += prefix.size();
    return found;
  }
  [[nodiscard]] TermId last() const { return id_at<TermId>(regex_.size() - 1); }
  std::span<Term> terms_from(std::size_t first_term) {
    return std::span(regex_.begin(), regex_.end()).subspan(first_term);
  }
  void join(Term::Kind kind, TermId left) {
    if (left != none<TermId>) regex_.add({kind, left, last()});
  }
  void check_size(std::size_t begin) const {
    constexpr std::size_t most_terms = 200'000;
    if (regex_.size() > most_terms) fail(begin, "this pattern is too large");
  }

  void read_choice(int depth) {
    TermId left = none<TermId>;
    do {
      read_sequence(depth);
      join(Term::Kind::choice, left);
      left = last();
    } while (skip("|"));
  }

  void read_sequence(int depth) {
    TermId left = none<TermId>;
    while (at_ < text_.size() && !at_any("|)")) {
      const std::size_t begin = at_;
      const std::size_t first_term = regex_.size();
      read_atom(depth);
      read_repeat(first_term);
      check_size(begin);
      join(Term::Kind::sequence, left);
      left = last();
    }
    if (left == none<TermId>) regex_.add({});
  }

  void read_atom(int depth) {
    const std::size_t begin = at_;
    if (skip("(")) return read_group(begin, depth + 1);
    if (at_any("*+?{")) {
      fail(begin, fmt::format("nothing to repeat before {}", text_[begin]),
           fmt::format("the character is \\{}", text_[begin]));
    }
    if (at_any("^$")) {
      fail(begin, "patterns have no anchors",
           text_[begin] == '^' ? R"(the character is \^)"
                               : R"(the character is \$, and the end of a line is (?!.))");
    }
    Member member = skip(".") ? all_but(just('\n')) : skip("[") ? read_class(begin) : read_member();
    if (const auto* character = std::get_if<char32_t>(&member)) {
      add_character(regex_, *character, letters_);
    } else {
      add_class(std::get<Characters>(member));
    }
  }

  void add_class(const Characters& members) {
    const TermId characters = members.add_to(regex_);
    if (encoding_ == Encoding::utf8 || !members.holds_all_beyond_ascii()) return;
    std::vector<regular::Letter> bytes(0x80);
    std::iota(bytes.begin(), bytes.end(), 0x80);
    regex_.add({.kind = Term::Kind::letters, .letters = std::move(bytes)});
    join(Term::Kind::choice, characters);
  }

  void read_group(std::size_t begin, int depth) {
    constexpr int deepest = 200;
    if (depth > deepest) fail(begin, "this pattern is nested too deeply");
    if (skip("?<=") || skip("?<!")) {
      fail(begin, "patterns cannot look behind",
           "with %define lex.contextual, the tokens before decide which can come next");
    }
    const bool is_negated = skip("?!");
    const bool looks_ahead = is_negated || skip("?=");
    const bool is_numbered = !looks_ahead && !skip("?:");
    if (is_numbered && skip("?")) fail(begin, "patterns have no inline flags and no named groups");
    const std::uint16_t bit = is_numbered ? group_bit(++group_count_) : 0;
    const std::size_t first_term = regex_.size();
    read_choice(depth);
    if (!skip(")")) fail(begin, "missing ) in a pattern");
    for (Term& term : terms_from(first_term)) {
      term.groups |= bit;
      term.is_in_lookahead = term.is_in_lookahead || looks_ahead;
    }
    if (looks_ahead) {
      regex_.add({is_negated ? Term::Kind::not_followed_by : Term::Kind::followed_by, last()});
    }
  }

  void read_repeat(std::size_t first_term) {
    const std::size_t begin = at_;
    if (skip("{")) return read_count(first_term, begin);
    if (!at_any("*+?")) return;
    const char mark = text_[at_++];
    if (mark != '?') check_loop(first_term, begin);
    const Term::Kind loop = mark == '*' ? Term::Kind::star : Term::Kind::plus;
    add_repetition(mark == '?' ? Term::Kind::optional : loop, skip("?"));
  }

  void read_count(std::size_t first_term, std::size_t begin) {
    const std::size_t least = read_number(10, begin);
    const std::size_t most = !skip(",") ? least : at_any("}") ? unbounded : read_number(10, begin);
    if (!skip("}") || most < least) fail(begin, "expected {n}, {n,} or {n,m} with n <= m");
    if (most == unbounded) check_loop(first_term, begin);
    repeat(first_term, least, most, skip("?"), begin);
  }

  void add_repetition(Term::Kind kind, bool is_lazy) {
    regex_.add({.kind = kind, .left = last(), .is_lazy = is_lazy});
  }

  // In (a*?)*b, the lazy loop would stop for its own next round, and so never start.
  void check_loop(std::size_t first_term, std::size_t begin) {
    const std::span<const Term> operand = terms_from(first_term);
    if (std::ranges::none_of(operand, &Term::is_lazy)) return;
    std::vector<bool> is_nullable;
    const auto nullable = [&](TermId id) -> bool { return is_nullable[raw(id) - first_term]; };
    for (const Term& term : operand) {
      switch (term.kind) {
        case Term::Kind::letters: is_nullable.push_back(false); break;
        case Term::Kind::plus: is_nullable.push_back(nullable(term.left)); break;
        case Term::Kind::sequence:
          is_nullable.push_back(nullable(term.left) && nullable(term.right));
          break;
        case Term::Kind::choice:
          is_nullable.push_back(nullable(term.left) || nullable(term.right));
          break;
        default: is_nullable.push_back(true);
      }
    }
    if (!is_nullable.back()) return;
    fail(begin, "this repeats a group that has a lazy repetition and can be empty",
         "make each round take a character at least");
  }

  // The optional copies nest, as in (x(x)?)?, so that one state of the NFA is live at a time.
  void repeat(std::size_t first_term, std::size_t least, std::size_t most, bool is_lazy,
              std::size_t begin) {
    const std::vector<Term> operand(terms_from(first_term).begin(), terms_from(first_term).end());
    regex_.resize(first_term);
    TermId right = none<TermId>;
    for (std::size_t copy = most == unbounded ? least + 1 : most; copy-- > 0;) {
      const std::size_t shift = regex_.size() - first_term;
      for (Term term : operand) {
        for (TermId* id : {&term.left, &term.right}) {
          if (*id != none<TermId>) *id = id_at<TermId>(raw(*id) + shift);
        }
        regex_.add(std::move(term));
      }
      if (right != none<TermId>) regex_.add({Term::Kind::sequence, last(), right});
      if (copy >= least) {
        add_repetition(most == unbounded ? Term::Kind::star : Term::Kind::optional, is_lazy);
      }
      right = last();
      check_size(begin);
    }
    if (right == none<TermId>) regex_.add({});
  }

  Characters read_class(std::size_t begin) {
    const bool is_negated = skip("^");
    if (at_any("]")) fail(begin, "empty class in a pattern", "the character is \\]");
    Characters members;
    while (!skip("]")) {
      if (at_ == text_.size()) fail(begin, "missing ] in a pattern");
      members = members.joined(read_range());
    }
    if (letters_ == Case::either) members = members.in_either_case();
    return is_negated ? all_but(members) : members;
  }

  Characters read_range() {
    const std::size_t begin = at_;
    if (text_.substr(at_).starts_with("[:") &&
        text_.find(":]", at_ + 2) != std::string_view::npos) {
      fail(begin, "patterns have no POSIX classes", R"(write \d, \s, \w or \p{NAME})");
    }
    const Member first = read_member();
    if (const auto* set = std::get_if<Characters>(&first)) return *set;
    const char32_t low = std::get<char32_t>(first);
    if (at_ + 1 >= text_.size() || text_[at_ + 1] == ']' || !skip("-")) return just(low);
    const Member second = read_member();
    const auto* high = std::get_if<char32_t>(&second);
    if (high == nullptr || *high < low) fail(begin, "invalid range in a pattern");
    return {{low, *high}};
  }

  Member read_member() {
    const std::size_t begin = at_;
    if (skip("\\") && at_ < text_.size() && is_word_character(text_[at_])) {
      return read_escape(begin);
    }
    if (at_ == text_.size()) fail(begin, "a pattern cannot end in a backslash");
    const std::string_view character = character_at(text_, at_);
    at_ += character.size();
    if (!is_utf8(character)) fail(begin, "invalid UTF-8 in a pattern", "save the file as UTF-8");
    return code_point(character);
  }

  Member read_escape(std::size_t begin) {
    constexpr std::string_view names = "0tnvfr_";
    constexpr std::array<char32_t, names.size()> controls{0, '\t', '\n', '\v', '\f', '\r', '_'};
    const char letter = text_[at_++];
    if (const std::size_t i = names.find(letter); i != std::string_view::npos) return controls[i];
    if (letter == 'x' || letter == 'u') return read_code(begin, letter == 'x' ? 2 : 4);
    if (is_digit(letter)) {
      fail(begin, "a pattern cannot refer back to a group",
           R"(give the closing text apart, as in /\[(=*)\[/ %until "]\1]")");
    }
    const bool is_negated = letter >= 'A' && letter <= 'Z';
    Characters set;
    switch (to_lower({&letter, 1})[0]) {
      case 'd': set = {{'0', '9'}}; break;
      case 's': set = {{'\t', '\r'}, {' ', ' '}}; break;
      case 'w': set = {{'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}}; break;
      case 'p': set = read_property(begin); break;
      default: fail(begin, fmt::format("unknown escape in a pattern: \\{}", letter));
    }
    return is_negated ? set.complement() : set;
  }

  Characters read_property(std::size_t begin) {
    const std::size_t end = text_.find('}', at_);
    if (!skip("{") || end == std::string_view::npos) fail(begin, "expected \\p{NAME}");
    const std::string name(text_.substr(at_, end - at_));
    at_ = end + 1;
    const std::optional<Characters> set = Characters::named(name);
    if (!set) {
      fail(begin, "unknown Unicode class: " + printable(name),
           "it takes a category, a property or a script, such as Lu, XID_Start or Greek");
    }
    return letters_ == Case::either ? set->in_either_case() : *set;
  }

  char32_t read_code(std::size_t begin, std::size_t digits) {
    const bool is_braced = skip("{");
    const std::size_t first = at_;
    const std::size_t code = read_number(16, begin, is_braced ? unbounded : digits);
    if ((is_braced ? !skip("}") : at_ - first != digits) || code > last_character) {
      fail(begin, R"(expected \xHH, \uHHHH or \u{H...} up to 10FFFF)");
    }
    return static_cast<char32_t>(code);
  }

  std::size_t read_number(int base, std::size_t begin, std::size_t most_digits = unbounded) {
    const std::string_view digits = text_.substr(at_, most_digits);
    std::uint32_t number = 0;
    const auto [end, status] =
        std::from_chars(digits.data(), digits.data() + digits.size(), number, base);
    at_ += static_cast<std::size_t>(end - digits.data());
    if (status != std::errc()) fail(begin, "invalid number in a pattern");
    return number;
  }

  std::string_view text_;
  std::size_t at_;
  Case letters_;
  Encoding encoding_;
  Regex regex_;
  std::size_t group_count_ = 0;
};

}  // namespace

std::optional<Regex> read_pattern(const Source& source, Span span, Case letters, Encoding encoding,
                                  Diagnostics& diagnostics) {
  try {
    return PatternReader(source, span, letters, encoding).run();
  } catch (const PatternReader::Fault& fault) {
    Diagnostic& error = diagnostics.error(fault.span, fault.message);
    if (!fault.help.empty()) error.help(fault.help);
    return std::nullopt;
  }
}

bool can_match_space(const Regex& regex) {
  return std::ranges::any_of(regex, [](const Term& term) {
    return !term.is_in_lookahead && std::ranges::binary_search(term.letters, regular::Letter{' '});
  });
}

bool looks_ahead(const Regex& regex) {
  return std::ranges::any_of(regex,
                             [](const Term& term) { return term.is_in_lookahead || term.is_lazy; });
}

std::optional<Regex> literal_pattern(std::string_view text, Case letters) {
  Regex regex;
  TermId whole = regex.add({});
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view character = character_at(text, at);
    if (!is_utf8(character)) return std::nullopt;
    whole = regex.add(
        {Term::Kind::sequence, whole, add_character(regex, code_point(character), letters)});
    at += character.size();
  }
  return regex;
}

}  // namespace takin::lexer
