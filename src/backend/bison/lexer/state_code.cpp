#include "backend/bison/lexer/state_code.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "backend/code/c_text.h"

namespace takin::backend {
namespace {

constexpr std::size_t byte_count = 256;

class StateCoder {
public:
  explicit StateCoder(const LexerTables& tables)
      : tables_(tables), is_coded_(tables.matches.size()), is_reached_(tables.traits.size() + 1) {
    // The states within the characters of large Unicode classes would only cost compile time.
    constexpr std::size_t few_states = 400;
    constexpr std::size_t most_states = 1'500;
    const std::size_t bytes_followed = tables.matches.size() <= few_states ? byte_count : 0x80;
    const auto add = [&](std::uint16_t state) {
      if (state == 0 || is_coded_[state] || states_.size() == most_states) return;
      is_coded_[state] = true;
      states_.push_back(state);
    };
    std::ranges::for_each(tables.starts, add);
    for (std::size_t done = 0; done < states_.size();) {
      const std::uint16_t state = states_[done++];
      for (std::size_t byte = 0; byte < bytes_followed; ++byte) add(tables.after(state, byte));
    }
  }

  std::vector<bool> fill(Holes& holes) && {
    text_ = "  switch (yylexer->yystart) {\n";
    for (const std::uint16_t start : std::set(tables_.starts.begin(), tables_.starts.end())) {
      if (start != 0) text_ += fmt::format("    case {0}: goto yystate_{0};\n", start);
    }
    text_ += "    default: goto yyby_tables;\n  }\n";
    if (tables_.starts.size() == 1 && !states_.empty()) {
      text_ = fmt::format("  goto yystate_{};\n", states_[0]);
    }
    for (const std::uint16_t state : states_) write_state(state);
    holes.set("lexer_states", std::move(text_))
        .flag("has_byte_sets", !sets_.empty())
        .set("byte_sets", c_initializer(sets_));
    return std::move(is_reached_);
  }

private:
  // The pattern that has the best match whatever follows, or 0.
  [[nodiscard]] std::uint32_t best_in(std::uint16_t state) const {
    const std::span<const LexerTables::Ending> endings = tables_.endings_in(state);
    const bool is_sure = !endings.empty() && endings[0].condition == LexerTables::Ending::always;
    return is_sure ? endings[0].pattern : 0;
  }

  [[nodiscard]] std::string stop_in(std::uint16_t state) const {
    const std::uint32_t best = best_in(state);
    return best == 0 ? "goto yyby_tables;" : fmt::format("goto yybest_{};", best);
  }

  [[nodiscard]] std::string move_to(std::uint16_t target, std::uint16_t state) const {
    if (target == 0) return stop_in(state);
    return is_coded_[target] ? fmt::format("++yyat; goto yystate_{};", target)
                             : "goto yyby_tables;";
  }

  [[nodiscard]] bool loops(std::uint16_t state) const {
    for (std::size_t byte = 0; byte < byte_count; ++byte) {
      if (tables_.after(state, byte) == state) return true;
    }
    return false;
  }

  // A state that does as this one does on nearly all bytes, as that of names does for a prefix of a
  // keyword. Only the differences then need code. 0 if there is none.
  [[nodiscard]] std::uint16_t model_for(std::uint16_t state) const {
    constexpr std::size_t most_differences = 24;
    if (loops(state)) return 0;
    std::set<std::uint16_t> targets;
    for (std::size_t byte = 0; byte < byte_count; ++byte)
      targets.insert(tables_.after(state, byte));
    for (const std::uint16_t model : targets) {
      if (!is_coded_[model] || !loops(model)) continue;
      std::size_t differences = 0;
      for (std::size_t byte = 0; byte < byte_count; ++byte) {
        if (code_for(state, byte) != code_for(model, byte)) ++differences;
      }
      if (differences <= most_differences) return model;
    }
    return 0;
  }

  [[nodiscard]] std::string code_for(std::uint16_t state, std::size_t byte) const {
    return move_to(tables_.after(state, byte), state);
  }

  void write_loop(std::uint16_t state) {
    const std::size_t table = loop_count_ / 8 * byte_count;
    const std::uint32_t bit = 1U << loop_count_++ % 8;
    sets_.resize(table + byte_count);
    for (std::size_t byte = 0; byte < byte_count; ++byte) {
      if (tables_.after(state, byte) == state) sets_[table + byte] |= bit;
    }
    text_ +=
        fmt::format("  while (yyat != yyend && (yyloops[{} + *yyat] & {})) ++yyat;\n", table, bit);
  }

  void write_state(std::uint16_t state) {
    text_ += fmt::format("yystate_{}:\n", state);
    is_reached_[best_in(state)] = true;
    if (loops(state)) write_loop(state);
    const std::uint16_t model = model_for(state);
    std::map<std::string, std::vector<std::size_t>> cases;
    for (std::size_t byte = 0; byte < byte_count; ++byte) {
      if (tables_.after(state, byte) == state) continue;
      const std::string code = code_for(state, byte);
      const bool is_shared = model != 0 && code == code_for(model, byte);
      cases[is_shared ? fmt::format("goto yystate_{};", model) : code].push_back(byte);
    }
    if (cases.empty() || (cases.size() == 1 && cases.begin()->first == stop_in(state))) {
      text_ += "  " + stop_in(state) + '\n';
      return;
    }
    text_ +=
        fmt::format("  if (YYRARELY(yyat == yyend)) {}\n  switch (*yyat) {{\n", stop_in(state));
    const auto commonest =
        std::ranges::max_element(cases, {}, [](const auto& one) { return one.second.size(); });
    for (const auto& [code, bytes] : cases) {
      if (code == commonest->first) continue;
      for (std::size_t i = 0; i < bytes.size(); ++i) {
        text_ += fmt::format("{}case {}:",
                             i == 0        ? "    "
                             : i % 10 == 0 ? "\n    "
                                           : " ",
                             bytes[i]);
      }
      text_ += ' ' + code + '\n';
    }
    text_ += fmt::format("    default: {}\n  }}\n", commonest->first);
  }

  const LexerTables& tables_;
  std::vector<bool> is_coded_;
  std::vector<bool> is_reached_;
  std::vector<std::uint16_t> states_;
  std::string text_;
  std::vector<std::uint32_t> sets_;
  std::size_t loop_count_ = 0;
};

}  // namespace

std::vector<bool> fill_state_code(const LexerTables& tables, Holes& holes) {
  return StateCoder(tables).fill(holes);
}

}  // namespace takin::backend
