#include "kit/texts.h"

#include <fmt/core.h>

#include <array>

#include "kit/grammars.h"

namespace takin::kit {
namespace {

class JsonWriter {
public:
  explicit JsonWriter(Random& random) : random_(random) {}

  std::string run(std::size_t size) && {
    text_ = "[";
    do {
      if (text_.size() > 1) text_ += ",\n";
      is_indented_ = random_.one_in(2);
      write_value(0);
    } while (text_.size() < size);
    return std::move(text_) + "]\n";
  }

private:
  void write_string(std::size_t most_words) {
    static constexpr std::array words{"id",      "name",  "type", "value",       "created_at",
                                      "url",     "items", "the",  "description", "user",
                                      "count",   "a",     "tags", "state",       "https://x/y",
                                      "2024-06", "of",    "title"};
    static constexpr std::array rare{R"(\n)",           R"(\")", R"(\\)", R"(\u00e9)",
                                     R"(\ud83d\ude00)", "ü",     "羚牛",  "🐂"};
    text_ += '"';
    for (std::size_t count = 1 + random_.below(most_words); count > 0; --count) {
      text_ += random_.one_in(25) ? random_.pick(rare) : random_.pick(words);
      if (count > 1) text_ += ' ';
    }
    text_ += '"';
  }

  void write_number() {
    text_ += fmt::format("{}{}", random_.one_in(8) ? "-" : "",
                         random_.below(std::size_t{2} << random_.below(30)));
    if (random_.one_in(3)) text_ += fmt::format(".{}", random_.below(100'000));
    if (random_.one_in(20))
      text_ += fmt::format("e{}{}", random_.one_in(2) ? "-" : "", random_.below(30));
  }

  void write_container(std::size_t depth, bool is_object) {
    const auto break_line = [&](std::size_t level) {
      if (is_indented_) text_ += '\n' + std::string(2 * level, ' ');
    };
    text_ += is_object ? '{' : '[';
    for (std::size_t count = random_.below(9); count > 0; --count) {
      break_line(depth + 1);
      if (is_object) {
        write_string(1);
        text_ += is_indented_ ? ": " : ":";
      }
      write_value(depth + 1);
      if (count > 1) text_ += ',';
    }
    break_line(depth);
    text_ += is_object ? '}' : ']';
  }

  void write_value(std::size_t depth) {
    static constexpr std::array keywords{"true", "false", "null"};
    if (random_.one_in(1 + 2 * depth)) return write_container(depth, !random_.one_in(3));
    const std::size_t sort = random_.below(10);
    if (sort < 5) return write_string(random_.one_in(5) ? 12 : 2);
    if (sort < 9) return write_number();
    text_ += random_.pick(keywords);
  }

  Random& random_;
  std::string text_;
  bool is_indented_ = false;
};

// Repeats only what cannot be empty, on which std::regex can take exponential time.
std::string random_term(Random& random, int depth) {
  static constexpr std::array atoms{"a", "b", "c", "[ab]", "[^a]", "[b-c]", ".", R"(\x61)"};
  static constexpr std::array repeats{"*", "*", "+", "?", "{2}", "{0,2}", "{1,}", "{0}"};
  if (depth == 0) return random.pick(atoms);
  const std::string left = random_term(random, depth - 1);
  const std::string right =
      random_term(random, static_cast<int>(random.below(static_cast<std::size_t>(depth))));
  if (random.one_in(2)) return fmt::format("({}){}{}", left, random.pick(repeats), right);
  return fmt::format("({}{}{})", left, random.one_in(2) ? "|" : "", right);
}

}  // namespace

TextParser::TextParser(std::string grammar_text)
    : specification(read_specification(std::move(grammar_text))),
      tables(specification, decided_plan(specification).value()) {}

std::string TextParser::outline(runtime::Node node) const {
  const std::string label(tables->labels[static_cast<std::size_t>(node.label())]);
  const Symbol& symbol =
      specification.grammar[id_at<SymbolId>(static_cast<std::size_t>(node.kind()))];
  std::string text = label.empty() ? "" : label + ':';
  if (node.is_missing()) return text + symbol.word + '?';
  if (node.is_token() && symbol.word == node.text()) return text + symbol.word;
  if (node.is_token()) return fmt::format("{}{}'{}'", text, symbol.word, node.text());
  text += '(' + symbol.word;
  for (const runtime::Node child : node.children()) text += ' ' + outline(child);
  return text + ')';
}

std::vector<std::string> TextParser::errors(std::string_view text) const {
  std::vector<std::string> lines;
  for (const runtime::Diagnostic& error : parse(text).diagnostics) {
    lines.push_back(
        fmt::format("{}:{}: {}", error.position.line, error.position.column, error.message));
  }
  return lines;
}

std::string random_pattern(Random& random) {
  return random_term(random, 3);
}

std::string random_lexer_grammar(Random& random) {
  std::string text;
  for (int i = 0; i < 4; ++i) {
    text += fmt::format("%token P{} /({})+{:c}/\n", i, random_term(random, 1 + i / 3),
                        'a' + random.below(3));
  }
  return text + "%%\ns: (P0 | P1 | P2 | P3 | 'a' | 'b' | 'c')* ;\n";
}

std::string random_letters(Random& random) {
  static constexpr std::array motifs{"a", "b", "c", "ab", "bc", "aab", "acc"};
  std::string text;
  for (std::size_t run = 1 + random.below(4); run > 0; --run) {
    const char* motif = random.pick(motifs);
    for (std::size_t count = random.below(60); count > 0; --count) text += motif;
  }
  return text;
}

std::string random_json(Random& random, std::size_t size) {
  return JsonWriter(random).run(size);
}

std::string mutate_token(const TextParser& parser, const std::string& text, Random& random) {
  Diagnostics none_expected;
  const std::vector<Span> spans =
      lex(parser.specification, parser.tables, text, none_expected).value().spans;
  const auto text_of = [&](Span span) { return text.substr(span.begin, span.end - span.begin); };
  const Span victim = random.pick(spans);
  const std::string other = text_of(random.pick(spans));
  const std::array replacements{std::string(), text_of(victim) + ' ' + text_of(victim), other,
                                other + ' ' + text_of(victim)};
  return text.substr(0, victim.begin) + ' ' + random.pick(replacements) + ' ' +
         text.substr(victim.end);
}

}  // namespace takin::kit
