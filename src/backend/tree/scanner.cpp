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

// In one loop over vectors. A name has between few and many bytes to choose from.
constexpr std::size_t most_ranges = 6;
constexpr std::size_t few_bytes = 32;
constexpr std::size_t many_bytes = 80;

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
      : tables_(tables),
        lexer_(tables.lexer),
        layout_(tables.layout),
        has_code_(lexer_.matches.size) {}

  void fill(std::size_t readers, Holes& holes) && {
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
    holes.set("choose_mode", switch_on("run.mode()", modes, commonest(modes)))
        .set("scanner_blocks", std::move(text_))
        .flag("skips", skips_)
        .set("pass_blanks", passing_blanks())
        .flag("uses_table", uses_table_)
        .set("leave_table", switch_on("state", exits_from_table(), "by_table"))
        .flag("has_short_keywords", fill_short_keywords(lexer_, holes));
    fill_first_bytes(readers, holes);
  }

private:
  [[nodiscard]] std::uint32_t after(std::uint32_t state, std::size_t byte) const {
    return lexer_.after(state, static_cast<char>(byte));
  }
  [[nodiscard]] std::span<const std::uint16_t> row_of(std::uint32_t state) const {
    return {&lexer_.moves[std::size_t{state} * lexer_.class_count], lexer_.class_count};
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

  static bool only_skips(const ScannerTables::Pattern& pattern) {
    return pattern.token == runtime::detail::nothing && pattern.pops == 0 &&
           pattern.pushes == runtime::detail::nothing && pattern.has_keywords == 0;
  }

  [[nodiscard]] bool is_plain_skip(std::uint32_t number) const {
    const ScannerTables::Pattern& pattern = lexer_.patterns[number - 1];
    return only_skips(pattern) && pattern.closing == runtime::detail::nothing;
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

  // For pass_over. Empty if the state has no loop that vectors pay for.
  [[nodiscard]] std::string loop_arguments(std::uint32_t state) const {
    const ByteSet loop = loop_of(state);
    const bool are_in = loop.count() <= many_bytes;
    const std::vector<std::string> ranges = ranges_of(are_in ? loop : ~loop);
    if (ranges.empty() || ranges.size() > most_ranges) return "";
    return fmt::format("{}, {}", are_in, fmt::join(ranges, ", "));
  }

  // Whether every match that goes on from `state` is also the match that starts afresh there.
  [[nodiscard]] bool can_start_afresh(std::uint32_t state) const {
    using Pair = std::pair<std::uint32_t, std::uint32_t>;
    std::set<Pair> seen;
    for (std::vector<Pair> pending{{state, lexer_.starts[0]}}; !pending.empty();) {
      const auto [old_run, new_run] = pending.back();
      pending.pop_back();
      for (std::size_t i = 0; i < lexer_.class_count; ++i) {
        const Pair next(row_of(old_run)[i], row_of(new_run)[i]);
        if (next.first == 0 || (next.first == state && next.second == state)) continue;
        if (lexer_.first_endings[next.first] != 0) return false;
        if (seen.insert(next).second) pending.push_back(next);
      }
    }
    return true;
  }

  // A skip such as /\s+/ can be cut anywhere.
  [[nodiscard]] std::string passing_blanks() const {
    const std::uint32_t blank = after(lexer_.starts[0], ' ');
    const std::uint32_t pattern = sure_match(blank);
    if (lexer_.starts.size > 1 || pattern == 0 || !is_plain_skip(pattern) ||
        !can_start_afresh(blank))
      return "at";
    const ByteSet loop = loop_of(blank);
    const std::vector<std::string> ranges = ranges_of(loop);
    if (!loop[' '] || ranges.empty() || ranges.size() > most_ranges) return "at";
    if (counts_lines() && after(blank, '\n') == blank && layout_.joins_lines[pattern - 1] == 0)
      return fmt::format("pass_over_lines<{}>(text, at, cursor.line_start)",
                         fmt::join(ranges, ", "));
    return fmt::format("pass_over_blanks<{}>(text, at)", fmt::join(ranges, ", "));
  }

  // The token that a match is as soon as it has come to this state, or 0.
  [[nodiscard]] std::uint32_t final_token(std::uint32_t state) const {
    return std::ranges::max(row_of(state)) == 0 ? token_ending_in(state) : 0;
  }

  // The same, if the next byte stops the match.
  [[nodiscard]] std::uint32_t token_ending_in(std::uint32_t state) const {
    if (sure_match(state) == 0) return 0;
    const ScannerTables::Pattern& pattern = lexer_.patterns[sure_match(state) - 1];
    return pattern.has_keywords == 0 && lexeme_symbol(pattern) < Lexeme::contested ? pattern.token
                                                                                   : 0;
  }

  // For a token that is in this state from its first byte on, but for a closing quote.
  [[nodiscard]] std::optional<Holes> common_token(std::uint32_t state) const {
    const std::string loop = loop_arguments(state);
    if (state == 0 || loop.empty() || loop_of(state).count() < few_bytes) return std::nullopt;
    Holes holes;
    holes.set("loop", loop);
    if (const std::uint32_t pattern = sure_match(state); pattern != 0) {
      if (lexeme_symbol(lexer_.patterns[pattern - 1]) == Lexeme::unusual) return std::nullopt;
      return holes.set("test", fmt::format("tables.lexer.after({}, text[at]) == 0", state))
          .set("symbol", symbol_of(pattern, "0"))
          .set("end", "at");
    }
    for (std::size_t byte = 0; byte < 128; ++byte) {
      if (const std::uint32_t token = final_token(after(state, byte)); token != 0) {
        return holes.set("test", fmt::format("text[at] == {}", byte))
            .number("symbol", token)
            .set("end", "at + 1");
      }
    }
    return std::nullopt;
  }

  void fill_first_bytes(std::size_t readers, Holes& holes) const {
    constexpr std::size_t most_copies = 32;
    std::vector<std::uint32_t> states(256);
    for (std::size_t byte = 0; byte < states.size() && lexer_.starts.size == 1; ++byte)
      states[byte] = after(lexer_.starts[0], byte);
    std::uint32_t best = 0;
    for (const std::uint32_t state : std::set(states.begin(), states.end())) {
      if (readers <= most_copies && common_token(state) &&
          (best == 0 || std::ranges::count(states, state) > std::ranges::count(states, best))) {
        best = state;
      }
    }
    std::vector<Holes> common;
    if (best != 0) common.push_back(common_token(best).value());
    const std::set<std::uint32_t> short_ones = fill_second_bytes(states, holes);
    for (std::uint32_t& state : states) {
      state = best != 0 && state == best   ? 1
              : short_ones.contains(state) ? token_ending_in(state)
                                           : final_token(state);
    }
    fill_array(holes.list("common", std::move(common)), "first_bytes", states);
  }

  // For tokens such as '.' and '=', which few bytes make longer. Returns their states.
  std::set<std::uint32_t> fill_second_bytes(const std::vector<std::uint32_t>& states,
                                            Holes& holes) const {
    constexpr std::size_t most_states = 32;
    std::set<std::uint32_t> chosen;
    std::vector<std::uint32_t> as_first(states.size());
    std::vector<std::uint32_t> as_second(states.size());
    for (const std::uint32_t state : std::set(states.begin(), states.end())) {
      ByteSet longer;
      for (std::size_t byte = 0; byte < longer.size(); ++byte)
        longer[byte] = after(state, byte) != 0;
      if (token_ending_in(state) == 0 || !tables_.is_literal(token_ending_in(state)) ||
          longer.none() || longer.count() > few_bytes || chosen.size() == most_states)
        continue;
      const std::uint32_t bit = 1U << chosen.size();
      chosen.insert(state);
      for (std::size_t byte = 0; byte < longer.size(); ++byte) {
        if (states[byte] == state) as_first[byte] |= bit;
        if (longer[byte]) as_second[byte] |= bit;
      }
    }
    fill_array(holes.flag("looks_at_second_byte", !chosen.empty()), "as_first", as_first);
    fill_array(holes, "as_second", as_second);
    return chosen;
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

  // In JavaScript, any '}' could start the rest of a template, which runs on until it fails. So
  // after a literal, the scanner asks first whether the few tokens that it could still find can
  // come next.
  [[nodiscard]] std::set<std::uint32_t> doubtful_tokens_after(std::uint32_t state) const {
    constexpr std::size_t most_tokens = 4;
    const auto token_of = [&](std::uint32_t number) {
      const ScannerTables::Pattern& pattern = lexer_.patterns[number - 1];
      return pattern.has_keywords == 0 && lexeme_symbol(pattern) != Lexeme::unusual ? pattern.token
                                                                                    : 0;
    };
    const std::uint32_t literal = sure_match(state) == 0 ? 0 : token_of(sure_match(state));
    if (!tables_.is_contextual || literal == 0 || !tables_.is_literal(literal)) return {};
    std::set<std::uint32_t> tokens;
    bool runs_on = false;
    for (const std::uint32_t later : states_after(state)) {
      runs_on = runs_on || loop_of(later).count() > many_bytes;
      for (const auto* ending = &lexer_.endings[lexer_.first_endings[later]]; ending->pattern != 0;
           ++ending) {
        const std::uint32_t token = token_of(ending->pattern);
        if (token == 0 || tables_.is_literal(token) || ending->word != runtime::detail::nothing)
          return {};
        tokens.insert(token);
      }
    }
    if (!runs_on || tokens.size() > most_tokens) tokens.clear();
    return tokens;
  }

  [[nodiscard]] std::set<std::uint32_t> states_after(std::uint32_t state) const {
    std::set<std::uint32_t> found;
    for (std::vector<std::uint32_t> pending{state}; !pending.empty();) {
      const std::span<const std::uint16_t> targets = row_of(pending.back());
      pending.pop_back();
      for (const std::uint32_t target : targets) {
        if (target != 0 && found.insert(target).second) pending.push_back(target);
      }
    }
    return found;
  }

  // A jump to a state comes before the byte that leads there is taken.
  void write_state(std::uint32_t state) {
    text_ += fmt::format("state{}:\n  ++at;\n", state);
    const std::uint32_t ending = lexer_.first_endings[state];
    if (ending != 0) endings_.insert(ending);
    if (const std::set<std::uint32_t> tokens = doubtful_tokens_after(state); !tokens.empty()) {
      text_ += fmt::format("  if (!run.fits({})) goto end{};\n",
                           fmt::join(tokens, ") && !run.fits("), ending);
    }
    write_choice(state, write_loop(state), ending == 0 ? "unusual" : fmt::format("end{}", ending));
  }

  // Returns the bytes that it passes over. A string comes back to its loop after each character
  // beyond ASCII, and those come in runs, so only a name's is seldom empty.
  ByteSet write_loop(std::uint32_t state) {
    const std::string arguments = loop_arguments(state);
    if (arguments.empty()) return {};
    const ByteSet loop = loop_of(state);
    const bool is_name = loop.count() >= few_bytes && loop.count() <= many_bytes;
    text_ += fmt::format("  at = pass_over{}<{}>(text, at);\n", is_name ? "" : "_any", arguments);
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

  // Of a skip with %until, if it is short, always the same and has no line end. Otherwise empty.
  [[nodiscard]] std::string fixed_closing(std::uint32_t number) const {
    const ScannerTables::Pattern& pattern = lexer_.patterns[number - 1];
    if (!only_skips(pattern) || pattern.closing == runtime::detail::nothing) return "";
    std::string closing;
    for (const std::uint16_t* item = &lexer_.closings[pattern.closing]; *item != 0; ++item) {
      if (*item >= ScannerTables::group_base || *item == '\n' || closing.size() == few_bytes)
        return "";
      closing += static_cast<char>(*item);
    }
    return closing;
  }

  // The statements for a match of this pattern.
  std::string taking(std::uint32_t number) {
    const bool ends_lines = counts_lines() && layout_.joins_lines[number - 1] == 0;
    if (is_plain_skip(number)) {
      skips_ = true;
      return std::string(ends_lines ? "if (line != 0) run.cursor().line_start = narrow(line);\n  "
                                    : "") +
             "goto next;";
    }
    if (const std::string closing = fixed_closing(number); !closing.empty()) {
      skips_ = true;
      return fmt::format(
          "if (!pass_until<Bytes<{}>{}>(text, at, {})) goto unusual;\n  {}goto next;",
          static_cast<unsigned char>(closing.back()), lexer_.matches_nul ? "" : ", Bytes<0>",
          c_string(closing),
          ends_lines ? fmt::format("run.skip({{narrow(begin), narrow(at)}}, {});\n  ", number - 1)
                     : "");
    }
    if (lexeme_symbol(lexer_.patterns[number - 1]) == Lexeme::unusual) return "goto unusual;";
    return fmt::format("return {{{}, narrow(begin), at}};", symbol_of(number, "run.mode()"));
  }

  // An expression for the symbol of its Lexeme.
  [[nodiscard]] std::string symbol_of(std::uint32_t number, std::string_view mode) const {
    const ScannerTables::Pattern& pattern = lexer_.patterns[number - 1];
    if (pattern.has_keywords == 0) return std::to_string(lexeme_symbol(pattern));
    return fmt::format("word(text, begin, at, {}, {})", mode, lexeme_symbol(pattern));
  }

  const runtime::detail::Tables& tables_;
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

void fill_scanner(const runtime::detail::Tables& tables, std::size_t readers, Holes& holes) {
  ScannerWriter(tables).fill(readers, holes);
}

}  // namespace takin::backend
