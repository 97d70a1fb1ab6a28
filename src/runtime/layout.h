// The tokens that have no text: those of lines and indentation, an inserted terminator, and
// %same-line. They come from the skipped text between two other tokens.
#pragma once

#include "runtime/cursor.h"

namespace takin::runtime::detail {

inline constexpr const char* misaligned_message =
    "inconsistent indentation: no enclosing block starts in this column";
inline constexpr const char* mixed_tabs_message =
    "inconsistent indentation: tabs and spaces are mixed differently than above";

class Layout {
public:
  Layout(const LayoutTables& tables, std::string_view text) : tables_(tables), text_(text) {}

  // Call for the text of each %skip, with its pattern's index.
  void skip(Cursor& cursor, Span span, std::uint32_t pattern) const {
    if (tables_.joins_lines[pattern] != 0) return;
    const std::size_t found = text_.substr(span.begin, span.end - span.begin).rfind('\n');
    if (found != std::string_view::npos) cursor.line_start = span.begin + narrow(found) + 1;
  }

  // Call for each token that has text.
  void pass(Cursor& cursor, std::uint32_t token) const { pass(tables_, cursor, token); }
  TAKIN_INLINE static void pass(const LayoutTables& tables, Cursor& cursor, std::uint32_t token) {
    cursor.last_token = token;
    cursor.line_start = nothing;
    if (tables.newline == nothing) return;
    const std::uint32_t traits = tables.roles[token].traits;
    cursor.open_brackets += (traits & Role::opens) != 0 ? 1 : 0;
    cursor.open_brackets -= (traits & Role::closes) != 0 && cursor.open_brackets > 0 ? 1 : 0;
  }

  // Whether the token with text at the cursor can come next, perhaps after %same-line.
  bool fits(const Cursor& cursor, std::uint32_t token, ParserContext& parser) const {
    return parser.takes(token, nothing) || needs_same_line(cursor, token, parser);
  }

  TAKIN_INLINE static bool may_need_same_line(const LayoutTables& tables, const Cursor& cursor,
                                              std::uint32_t next) {
    return tables.same_line != nothing && cursor.line_start == nothing &&
           (tables.roles[cursor.last_token].same_line_after &
            tables.roles[next].same_line_before) != 0;
  }

  // False for most tokens that have text. `token_before` would then give nothing.
  TAKIN_INLINE static bool may_give_token(const LayoutTables& tables, const Cursor& cursor,
                                          std::uint32_t next) {
    const Role& last = tables.roles[cursor.last_token];
    const Role& role = tables.roles[next];
    // One branch on all of this is guessed wrong less often than several.
    std::uint32_t reasons = cursor.line_start + 1;
    if (tables.inserted != nothing) {
      reasons |= role.traits & Role::inserts_before;
      reasons *= (last.traits & Role::ignores_line_end) == 0 ? 1 : 0;
    }
    if (tables.same_line != nothing) reasons |= last.same_line_after & role.same_line_before;
    return reasons != 0;
  }

  // The token that is due before `next`, which starts at the cursor. Nothing if there is none.
  std::uint32_t token_before(Cursor& cursor, std::uint32_t next, ParserContext& parser) {
    const bool ends_line = cursor.line_start != nothing || next == end_of_input;
    const bool counts_line = ends_line && tables_.newline != nothing && cursor.open_brackets == 0;
    std::uint32_t token = nothing;
    if (counts_line && is_line_empty(cursor)) {
      token = change_of_level(cursor, next);
    } else if (inserts(cursor, counts_line ? tables_.newline : next, ends_line, parser)) {
      token = tables_.inserted;
    } else if (counts_line) {
      token = tables_.newline;
    } else if (needs_same_line(cursor, next, parser)) {
      token = tables_.same_line;
    }
    if (token != nothing) cursor.last_token = token;
    return token;
  }

  // All but those that belong to the next token stand at the end of the last.
  [[nodiscard]] std::uint32_t offset_of(std::uint32_t token, const Cursor& cursor) const {
    return token == tables_.indent || token == tables_.same_line ? cursor.offset : cursor.last_end;
  }

  // For a token that a repair makes up. Blocks must still end as often as they begin.
  void make_up(Cursor& cursor, std::uint32_t token) {
    const Level block = levels[cursor.level];
    if (token == tables_.indent && block.most != nothing)
      cursor.level = levels.push(cursor.level, {block.most + 1, nothing, 0});
    if (token == tables_.dedent) {
      cursor.level = levels.pop(cursor.level);
      widen(cursor, block.least);
    }
    pass(cursor, token);
  }

  // Undoes what a token did to the cursor, as a repair deletes it.
  void take_back(Cursor& cursor, std::uint32_t token, const Cursor& before) {
    if (token == tables_.indent) {
      // Its lines then count as part of the block around them.
      const std::uint32_t width = levels[cursor.level].least;
      cursor.level = before.level;
      widen(cursor, width);
    } else if (token == tables_.newline && cursor.offset < text_.size()) {
      cursor.last_token = before.last_token;
      cursor.line_start = nothing;
    } else if (cursor.last_end != before.last_end) {
      cursor.last_token = before.last_token;
      cursor.open_brackets = before.open_brackets;
    }
  }

  // The indentation of a block. After a fault, any width in a range counts as that.
  struct Level {
    std::uint32_t least;
    std::uint32_t most;  // Nothing until a block that was made up has a line.
    std::uint32_t characters;
  };
  SharedStacks<Level> levels{{0, 0, 0}};
  const char* fault = nullptr;  // In the indentation of the cursor's line. The caller clears it.

private:
  using Role = LayoutTables::Role;

  [[nodiscard]] bool has(std::uint32_t token, Role::Trait trait) const {
    return (tables_.roles[token].traits & trait) != 0;
  }

  [[nodiscard]] bool is_line_empty(const Cursor& cursor) const {
    const std::uint32_t last = cursor.last_token;
    return last == end_of_input || last == tables_.newline || last == tables_.indent ||
           last == tables_.dedent;
  }

  bool needs_same_line(const Cursor& cursor, std::uint32_t next, ParserContext& parser) const {
    return may_need_same_line(tables_, cursor, next) && parser.takes(tables_.same_line, next);
  }

  bool inserts(const Cursor& cursor, std::uint32_t next, bool ends_line,
               ParserContext& parser) const {
    if (tables_.inserted == nothing || cursor.last_token == tables_.inserted) return false;
    if (has(cursor.last_token, Role::ignores_line_end)) return false;
    if (ends_line && has(cursor.last_token, Role::inserts_after)) return true;
    return (has(next, Role::inserts_before) || (ends_line && tables_.inserts_at_any_line_end)) &&
           !fits(cursor, next, parser) && parser.takes_as_last_resort(tables_.inserted);
  }

  // As in Python, a tab goes to the next multiple of 8, and a form feed starts afresh.
  [[nodiscard]] Level indentation_at(std::uint32_t at) const {
    constexpr std::uint32_t tab = 8;
    std::uint32_t width = 0;
    std::uint32_t start = at;
    for (; at < text_.size(); ++at) {
      if (text_[at] == '\f') {
        width = 0;
        start = at + 1;
      } else if (text_[at] == ' ' || text_[at] == '\t') {
        width += text_[at] == ' ' ? 1 : tab - width % tab;
      } else {
        break;
      }
    }
    return {width, width, at - start};
  }

  std::uint32_t change_of_level(Cursor& cursor, std::uint32_t next) {
    if (tables_.indent == nothing) return nothing;
    const Level line = next == end_of_input ? Level{0, 0, 0} : indentation_at(cursor.line_start);
    const Level block = levels[cursor.level];
    if (line.least < block.least) return leave_block(cursor, line.least);
    if (block.most == nothing) {
      cursor.level = levels.push(levels.pop(cursor.level), line);
      return nothing;
    }
    const bool is_deeper = line.least > block.most;
    // The order of two lines must not depend on how wide a tab is.
    if (block.least == block.most && cursor.last_token != tables_.indent &&
        (is_deeper ? line.characters <= block.characters : line.characters != block.characters)) {
      fault = mixed_tabs_message;
    }
    if (!is_deeper) return nothing;
    cursor.level = levels.push(cursor.level, line);
    return tables_.indent;
  }

  // A line between two levels goes with the nearer.
  std::uint32_t leave_block(Cursor& cursor, std::uint32_t width) {
    const Level inner = levels[cursor.level];
    const Level outer = levels[levels.below(cursor.level)];
    const bool is_between = width > outer.most;
    const bool stays = is_between && inner.least - width < width - outer.most;
    if (!stays) cursor.level = levels.pop(cursor.level);
    if (is_between) {
      fault = misaligned_message;
      widen(cursor, width);
    }
    return stays ? nothing : tables_.dedent;
  }

  void widen(Cursor& cursor, std::uint32_t width) {
    Level level = levels[cursor.level];
    level.least = std::min(level.least, width);
    level.most = std::max(level.most, width);
    cursor.level = levels.push(levels.pop(cursor.level), level);
  }

  const LayoutTables& tables_;
  std::string_view text_;
};

}  // namespace takin::runtime::detail
