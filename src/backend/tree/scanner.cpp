// The lexer's DFA as direct code. scanner.hpp.mustache shows the shape of what this writes.
//
// A state that loops passes over its bytes sixteen at a time. The scanner never backs up: where the
// longest match is not at the byte that stops it, it leaves the token to the runtime.
#include <fmt/format.h>

#include <bitset>
#include <set>

#include "backend/code/c_text.h"
#include "backend/code/jumps.h"
#include "backend/tree/fast_path.h"
#include "base/random.h"
#include "runtime/fast_scan.h"

namespace takin::backend {
namespace {

using runtime::detail::Lexeme;
using runtime::detail::ShortWord;
using ScannerTables = runtime::detail::LexerTables;
using ByteSet = std::bitset<256>;

constexpr std::size_t most_ranges = 6;  // In one loop over vectors.

// As runtime::detail::Bytes.
std::vector<std::string> ranges_of(const ByteSet& bytes) {
  std::vector<std::string> ranges;
  for (std::size_t first = 0; first < bytes.size(); ++first) {
    if (!bytes[first] || bytes[(first + 255) % 256]) continue;
    std::size_t last = first;
    while (bytes[(last + 1) % 256]) last = (last + 1) % 256;
    ranges.push_back(first == last ? fmt::format("Bytes<{}>", first)
                                   : fmt::format("Bytes<{}, {}>", first, last));
  }
  return ranges;
}

// A perfect hash of the keywords. Returns false if they need the runtime's table.
bool fill_short_keywords(const ScannerTables& lexer, Holes& holes) {
  if (lexer.keywords.empty() || lexer.keywords.size > UINT8_MAX || lexer.starts.size > 1 ||
      lexer.folds_case || lexer.matches_nul || lexer.longest_keyword >= ShortWord::most_bytes) {
    return false;
  }
  std::vector<ShortWord> words;
  std::vector<Holes> entries;
  for (const ScannerTables::Keyword& keyword : lexer.keywords) {
    std::string text(&lexer.spellings[keyword.spelling],
                     &lexer.spellings[keyword.spelling] + keyword.length);
    const std::string remark = c_comment(text);
    text.resize(ShortWord::most_bytes);
    words.push_back(ShortWord::at(text.data(), keyword.length));
    entries.push_back(
        Holes()
            .set("word", fmt::format("{:#x}U, {:#x}U", words.back().low, words.back().high))
            .number("symbol", lexeme_symbol(lexer.patterns[keyword.pattern - 1]))
            .set("remark", remark));
  }
  constexpr int most_bits = 12;
  constexpr int tries = 2000;
  Random random(1);
  for (int trial = 0; trial < tries * most_bits; ++trial) {
    const int bits = 1 + trial / tries;
    if (std::size_t{1} << bits < words.size()) continue;
    const std::uint64_t factor = 2 * random.below(INT64_MAX) + 1;
    std::vector<std::uint32_t> slots(std::size_t{1} << bits);
    std::uint32_t placed = 0;
    while (placed < words.size() && slots[words[placed].hash(factor, bits)] == 0) {
      slots[words[placed].hash(factor, bits)] = placed + 1;
      ++placed;
    }
    if (placed < words.size()) continue;
    holes.list("keywords", std::move(entries))
        .set("keyword_slots", c_initializer(slots))
        .set("keyword_hash", fmt::format("{:#x}U, {}", factor, bits));
    return true;
  }
  return false;
}

class ScannerWriter {
public:
  explicit ScannerWriter(const runtime::detail::Tables& tables)
      : lexer_(tables.lexer), layout_(tables.layout), has_code_(lexer_.matches.size) {}

  void fill(Holes& holes) && {
    choose_states();
    Arms modes;
    for (std::uint32_t mode = 0; mode < lexer_.starts.size; ++mode)
      modes[fmt::format("start{}", lexer_.starts[mode])].push_back(static_cast<int>(mode));
    for (const std::uint32_t start : std::set(lexer_.starts.begin(), lexer_.starts.end())) {
      text_ += fmt::format("start{}:\n", start);
      write_choice(start, {}, "unusual");
    }
    for (const std::uint32_t state : states_) write_state(state);
    for (const std::uint32_t ending : endings_) write_ending(ending);
    holes.set("choose_mode", switch_on("mode", modes, commonest(modes)))
        .set("scanner_blocks", std::move(text_))
        .flag("skips", skips_)
        .set("pass_blanks", passing_blanks())
        .flag("uses_table", uses_table_)
        .set("leave_table", switch_on("state", exits_from_table(), "by_table"))
        .flag("has_short_keywords", fill_short_keywords(lexer_, holes));
    fill_array(holes, "lone_tokens", lone_tokens());
  }

private:
  [[nodiscard]] std::uint32_t after(std::uint32_t state, std::size_t byte) const {
    return lexer_.after(state, static_cast<char>(byte));
  }
  [[nodiscard]] bool counts_lines() const { return !layout_.roles.empty(); }

  // All if they are few. A class of Unicode letters has hundreds, and then only ASCII gets code.
  void choose_states() {
    constexpr std::size_t most_states = 400;
    const std::size_t bytes = lexer_.matches.size <= most_states ? 256 : 128;
    const auto add_targets = [&](std::uint32_t state) {
      for (std::size_t byte = 0; byte < bytes && states_.size() < most_states; ++byte) {
        const std::uint32_t target = after(state, byte);
        if (target == 0 || has_code_[target]) continue;
        has_code_[target] = true;
        states_.push_back(target);
      }
    };
    std::ranges::for_each(lexer_.starts, add_targets);
    for (std::size_t i = 0; i < states_.size(); ++i) add_targets(states_[i]);
  }

  [[nodiscard]] bool is_plain_skip(std::uint32_t number) const {
    const ScannerTables::Pattern& pattern = lexer_.patterns[number - 1];
    return pattern.token == runtime::detail::nothing && pattern.pops == 0 &&
           pattern.pushes == runtime::detail::nothing &&
           pattern.closing == runtime::detail::nothing && pattern.has_keywords == 0;
  }

  // The pattern that a match in this state is of, whatever follows it, if it ends here. Otherwise
  // 0.
  [[nodiscard]] std::uint32_t sure_match(std::uint32_t state) const {
    const ScannerTables::Ending& ending = lexer_.endings[lexer_.first_endings[state]];
    return ending.condition == ScannerTables::Ending::always ? ending.pattern : 0;
  }

  [[nodiscard]] ByteSet loop_of(std::uint32_t state) const {
    ByteSet loop;
    for (std::size_t byte = 0; byte < loop.size(); ++byte) loop[byte] = after(state, byte) == state;
    if (counts_lines()) loop.reset('\n');
    return loop;
  }

  // A skip such as /\s+/ can be cut anywhere: what goes on from a space is what starts afresh.
  [[nodiscard]] std::string passing_blanks() const {
    const std::uint32_t start = lexer_.starts[0];
    const std::uint32_t blank = after(start, ' ');
    const std::uint32_t pattern = sure_match(blank);
    if (lexer_.starts.size > 1 || pattern == 0 || !is_plain_skip(pattern)) return "at";
    for (std::size_t byte = 0; byte < 256; ++byte) {
      const std::uint32_t target = after(blank, byte);
      if (target != 0 && (target != blank || after(start, byte) != blank)) return "at";
    }
    const ByteSet loop = loop_of(blank);
    const std::vector<std::string> ranges = ranges_of(loop);
    if (!loop[' '] || ranges.empty() || ranges.size() > most_ranges) return "at";
    return fmt::format("pass_over_blanks<{}>(text, at)", fmt::join(ranges, ", "));
  }

  [[nodiscard]] std::vector<std::uint32_t> lone_tokens() const {
    std::vector<std::uint32_t> tokens(256);
    for (std::size_t byte = 0; byte < tokens.size() && lexer_.starts.size == 1; ++byte) {
      const std::uint32_t state = after(lexer_.starts[0], byte);
      const auto* const row = &lexer_.moves[std::size_t{state} * lexer_.class_count];
      if (sure_match(state) == 0 || *std::max_element(row, row + lexer_.class_count) != 0) continue;
      const ScannerTables::Pattern& pattern = lexer_.patterns[sure_match(state) - 1];
      if (pattern.has_keywords == 0 && lexeme_symbol(pattern) < Lexeme::contested)
        tokens[byte] = pattern.token;
    }
    return tokens;
  }

  [[nodiscard]] Arms exits_from_table() const {
    std::set<std::uint32_t> exits;
    for (std::uint32_t state = 1; state < has_code_.size(); ++state) {
      for (std::size_t byte = 0; byte < 256 && !has_code_[state]; ++byte)
        exits.insert(after(state, byte));
    }
    Arms arms{{"unusual", {0}}};
    for (const std::uint32_t state : exits) {
      if (has_code_[state]) arms[fmt::format("state{}", state)] = {static_cast<int>(state)};
    }
    return arms;
  }

  // A jump to a state comes before the byte that leads there is taken.
  void write_state(std::uint32_t state) {
    text_ += fmt::format("state{}:\n  ++at;\n", state);
    const std::uint32_t ending = lexer_.first_endings[state];
    if (ending != 0) endings_.insert(ending);
    write_choice(state, write_loop(state), ending == 0 ? "unusual" : fmt::format("end{}", ending));
  }

  // Returns the bytes that it passes over.
  ByteSet write_loop(std::uint32_t state) {
    constexpr std::size_t few = 32;
    const ByteSet loop = loop_of(state);
    const bool names_stops = loop.count() > 2 * few;
    const std::vector<std::string> ranges = ranges_of(names_stops ? ~loop : loop);
    if (ranges.empty() || ranges.size() > most_ranges) return {};
    // A string comes back to its loop after each character beyond ASCII, and those come in runs.
    const bool is_often_empty = names_stops || loop.count() < few;
    text_ += fmt::format("  at = pass_over{}<{}, {}>(text, at);\n", is_often_empty ? "_any" : "",
                         !names_stops, fmt::join(ranges, ", "));
    return loop;
  }

  void write_choice(std::uint32_t state, const ByteSet& passed, const std::string& stop) {
    const std::string by_table = fmt::format("table{}_{}", state, ++choices_);
    const std::string line_end = fmt::format("line{}_{}", state, choices_);
    Arms arms;
    for (std::size_t byte = 0; byte < passed.size(); ++byte) {
      const std::uint32_t target = after(state, byte);
      if (passed[byte]) continue;
      arms[target == 0                      ? stop
           : !has_code_[target]             ? by_table
           : byte == '\n' && counts_lines() ? line_end
                                            : fmt::format("state{}", target)]
          .push_back(static_cast<int>(byte));
    }
    if (arms.size() > arms.count(stop))
      text_ += fmt::format("  if (at == text.size()) goto {};\n", stop);
    text_ += switch_on("static_cast<unsigned char>(text[at])", arms, commonest(arms));
    if (arms.contains(line_end))
      text_ +=
          fmt::format("{}:\n  line = at + 1;\n  goto state{};\n", line_end, after(state, '\n'));
    if (arms.contains(by_table)) {
      text_ += fmt::format("{}:\n  state = {};\n  goto enter_table;\n", by_table, state);
      uses_table_ = true;
    }
  }

  void write_ending(std::uint32_t first) {
    text_ += fmt::format("end{}:\n", first);
    const ScannerTables::Ending* ending = &lexer_.endings[first];
    for (; ending->pattern != 0 && ending->condition != ScannerTables::Ending::always; ++ending) {
      const bool has_keywords = lexer_.patterns[ending->pattern - 1].has_keywords != 0;
      text_ += fmt::format(
          "  state = test_soon(tables.lexer, {}, text, at);\n  if (state > 1) goto unusual;\n"
          "  if (state == 1) {{\n  {}\n  }}\n",
          ending->condition, has_keywords ? "goto unusual;" : taking(ending->pattern));
    }
    text_ +=
        fmt::format("  {}\n", ending->pattern == 0 ? "goto unusual;" : taking(ending->pattern));
  }

  // The statements for a match of this pattern.
  std::string taking(std::uint32_t number) {
    if (is_plain_skip(number)) {
      skips_ = true;
      const bool ends_lines = counts_lines() && layout_.joins_lines[number - 1] == 0;
      return std::string(ends_lines ? "if (line != 0) cursor.line_start = narrow(line);\n  " : "") +
             "goto next;";
    }
    const ScannerTables::Pattern& pattern = lexer_.patterns[number - 1];
    const std::uint32_t symbol = lexeme_symbol(pattern);
    if (symbol == Lexeme::unusual) return "goto unusual;";
    return fmt::format("return {{{}, narrow(begin), at}};",
                       pattern.has_keywords == 0
                           ? std::to_string(symbol)
                           : fmt::format("word(text, begin, at, mode, {})", symbol));
  }

  const ScannerTables& lexer_;
  const runtime::detail::LayoutTables& layout_;
  std::vector<bool> has_code_;
  std::vector<std::uint32_t> states_;  // Those that have code.
  std::set<std::uint32_t> endings_;
  std::size_t choices_ = 0;
  bool skips_ = false;
  bool uses_table_ = false;
  std::string text_;
};

}  // namespace

void fill_scanner(const runtime::detail::Tables& tables, Holes& holes) {
  ScannerWriter(tables).fill(holes);
}

}  // namespace takin::backend
