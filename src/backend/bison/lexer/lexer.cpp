#include "backend/bison/lexer/lexer.h"

#include <fmt/core.h>

#include "backend/bison/lexer/state_code.h"
#include "backend/bison/shared/values.h"
#include "backend/code/c_text.h"
#include "grammar/lexer/tables.h"
#include "grammar/words.h"
#include "runtime/lexer.h"
#include "tables/layout_roles.h"
#include "tables/lexer_arrays.h"
#include "tables/runtime_tables.h"

namespace takin::backend {
namespace {

using LexerArrays = runtime::detail::LexerTables;
using tables::as_words;

bool uses_yytext(const Pattern& pattern) {
  return lexer::action_mentions(pattern, "yytext");
}

// It writes out the arrays of the runtime's lexer, so the two cannot differ in them.
class LexerFiller {
public:
  LexerFiller(const Job& job, Holes& holes) : job_(job), holes_(holes) {}

  void run() && {
    fill_array(holes_, "byte_classes", as_words(arrays_.classes));
    fill_array(holes_, "lexer_moves", as_words(arrays_.moves));
    holes_.set("lexer_moves_type", c_type_for(arrays_.matches.size))
        .number("class_count", arrays_.class_count)
        .number("lexer_state_count", arrays_.matches.size)
        .number("lexer_start", arrays_.starts[raw(default_mode)])
        .flag("is_contextual", lexicon_.is_contextual);
    fill_matcher();
    fill_keywords();
    fill_closings();
    fill_layout();
    fill_patterns();
  }

private:
  // 0 for none.
  [[nodiscard]] std::uint32_t code_of(SymbolId token) const {
    return token == none<SymbolId> ? 0 : static_cast<std::uint32_t>(job_.code_of(token));
  }
  // The runtime's `nothing` becomes 0, so that the numbers fit a narrow type.
  static std::uint32_t encode_word(std::uint32_t word) { return word + 1; }

  void fill_matcher() {
    const bool has_conditions = std::ranges::any_of(arrays_.endings, [](const auto& ending) {
      return ending.condition != LexerArrays::Ending::always;
    });
    // A layout has the lexer match one token again and again, which only this matcher remembers.
    const bool lists = has_conditions || lexicon_.depends_on_prefix();
    holes_.set("matcher", lists ? "lexer/candidates.c" : "lexer/longest_match.c")
        .flag("lists_candidates", lists)
        .flag("has_conditions", has_conditions);
    if (!lists) return fill_array(holes_, "lexer_matches", as_words(arrays_.matches));

    std::vector<std::uint32_t> endings;
    std::set<std::uint32_t> in_dfa;
    for (const auto& [pattern, condition, word] : arrays_.endings) {
      endings.insert(endings.end(), {pattern, condition, encode_word(word)});
      in_dfa.insert(pattern);
    }
    std::vector<std::uint32_t> traits(4);
    for (std::size_t i = 0; i < lexicon_.patterns.size(); ++i) {
      const Pattern& pattern = lexicon_.patterns[i];
      traits.insert(traits.end(), {arrays_.patterns[i].rank, code_of(pattern.token),
                                   pattern.is_literal ? 1U : 0U, arrays_.patterns[i].is_contested});
    }
    fill_array(holes_, "endings", endings, 3);
    fill_array(holes_, "first_endings", as_words(arrays_.first_endings));
    fill_array(holes_, "traits", traits, 4);
    fill_array(holes_, "condition_moves", as_words(arrays_.conditions.moves));
    fill_array(holes_, "condition_outputs", as_words(arrays_.conditions.outputs));
    // Each match can be the text of a keyword too.
    holes_.number("most_candidates", 2 * in_dfa.size());
  }

  void fill_keywords() {
    holes_.flag("has_keywords", !arrays_.keywords.empty());
    std::vector<std::uint32_t> fields;
    for (const auto& [spelling, length, start, pattern, word] : arrays_.keywords)
      fields.insert(fields.end(), {spelling, length, start, pattern, encode_word(word)});
    fill_array(holes_, "keywords", fields, 5);
    fill_array(holes_, "keyword_slots", as_words(arrays_.keyword_slots));
    fill_array(holes_, "keyword_lengths", as_words(arrays_.keyword_lengths));
    fill_array(holes_, "spellings", as_words(arrays_.spellings));
    holes_.number("keyword_slot_count", arrays_.keyword_slots.size)
        .number("longest_keyword", arrays_.longest_keyword)
        .flag("folds_case", arrays_.folds_case);
  }

  void fill_closings() {
    fill_array(holes_, "group_moves", as_words(arrays_.groups.moves));
    fill_array(holes_, "group_outputs", as_words(arrays_.groups.outputs));
    fill_array(holes_, "closings", as_words(arrays_.closings));
    holes_.flag("has_closings", !arrays_.closings.empty())
        .number("group_base", LexerArrays::group_base)
        .flag("matches_nul", arrays_.matches_nul);
  }

  void fill_layout() {
    using Role = runtime::detail::LayoutTables::Role;
    const Layout& layout = lexicon_.layout;
    holes_.flag("has_layout", !layout.empty());
    if (layout.empty()) return;
    std::vector<std::uint32_t> roles;
    for (const Role& role : tables::layout_roles(job_.grammar, layout))
      roles.insert(roles.end(), {role.traits, role.same_line_after, role.same_line_before});
    fill_array(holes_, "roles", roles, 3);
    std::vector<Holes> values;
    for (const auto& [name, token] : {std::pair("indent_code", layout.indent),
                                      {"dedent_code", layout.dedent},
                                      {"newline_code", layout.newline},
                                      {"inserted_code", layout.inserted},
                                      {"same_line_code", layout.same_line}}) {
      holes_.number(name, code_of(token));
      if (token == none<SymbolId>) continue;
      const std::string preparation = job_.dialect.values.prepare_token(job_, {token, {}, {}});
      if (!preparation.empty())
        values.push_back(Holes().number("code", code_of(token)).set("preparation", preparation));
    }
    holes_.list("made_values", std::move(values))
        .number("opens", Role::opens)
        .number("closes", Role::closes)
        .number("inserts_after", Role::inserts_after)
        .number("inserts_before", Role::inserts_before)
        .flag("inserts_at_any_line_end", layout.inserted_after.empty())
        .set("misaligned_message", message(runtime::detail::misaligned_message))
        .set("mixed_message", message(runtime::detail::mixed_tabs_message));
  }

  void fill_patterns() {
    const std::vector<bool> is_coded = fill_state_code(lexicon_.tables, holes_);
    std::vector<Holes> patterns;
    patterns.reserve(lexicon_.patterns.size());
    for (std::size_t i = 0; i < lexicon_.patterns.size(); ++i)
      patterns.push_back(describe(i).flag("is_coded", is_coded[i + 1]));
    const auto allocates = [](const Pattern& pattern) {
      return pattern.pushes != none<ModeId> || pattern.until || uses_yytext(pattern);
    };
    holes_.list("patterns", std::move(patterns))
        .flag("allocates", std::ranges::any_of(lexicon_.patterns, allocates))
        .number("longest_message", longest_message_);
  }

  Holes describe(std::size_t index) {
    const Pattern& pattern = lexicon_.patterns[index];
    const LexerArrays::Pattern& traits = arrays_.patterns[index];
    const bool skips = pattern.token == none<SymbolId>;
    const bool pushes = pattern.pushes != none<ModeId>;
    const bool has_layout = !lexicon_.layout.empty();
    const Values& values = job_.dialect.values;
    const std::string preparation = skips ? "" : values.prepare_token(job_, pattern);
    const std::string action =
        pattern.action ? job_.user_code.action(*pattern.action, "(*yyvaluep)", "*yylocationp") : "";
    Holes holes;
    if (pattern.until) {
      holes.number("closing", traits.closing)
          .number("opening", traits.opening)
          .flag("is_token", !skips)
          .set("unterminated_message", message(unterminated(pattern)));
    }
    holes.number("number", index + 1)
        .set("remark", c_comment(skips ? "%skip" : display_name(job_.grammar, pattern.token)))
        .number("symbol", raw(pattern.token))
        .flag("is_word", traits.has_keywords != 0)
        .flag("is_contested", traits.is_contested != 0 && lexicon_.is_contextual && !skips)
        .flag("follows_layout", has_layout && !skips)
        .flag("ends_lines", has_layout && skips && !pattern.joins_lines)
        .flag("has_closing", pattern.until.has_value())
        .flag("pops", pattern.pops)
        .flag("pushes", pushes)
        .number("start", pushes ? arrays_.starts[raw(pattern.pushes)] : 0)
        .set("opener", skips ? "yyfirst" : "0")
        .flag("locates", job_.features.has_locations && (!skips || pattern.action))
        .flag("has_preparation", !preparation.empty())
        .set("preparation", preparation)
        .flag("has_action", pattern.action.has_value())
        .flag("copies", uses_yytext(pattern))
        .set("action", values.wrap_token_action(job_, pattern, action))
        .set("exit", skips ? "goto yyagain;" : fmt::format("return {};", code_of(pattern.token)));
    return holes;
  }

  [[nodiscard]] std::string unterminated(const Pattern& pattern) const {
    if (pattern.token == none<SymbolId>) return "unterminated comment";
    return "unterminated " + tables::symbol_names(job_.grammar, &lexicon_)[raw(pattern.token)];
  }

  std::string message(std::string_view text) {
    longest_message_ = std::max(longest_message_, text.size());
    return c_string(text);
  }

  const Job& job_;
  Holes& holes_;
  const Lexicon& lexicon_ = job_.semantics.lexicon;
  tables::KeptArrays kept_;
  const LexerArrays arrays_ = tables::lexer_arrays(lexicon_, kept_);
  std::size_t longest_message_ = 64;  // Those in the skeletons are shorter.
};

}  // namespace

void fill_lexer(const Job& job, Holes& holes) {
  LexerFiller(job, holes).run();
}

}  // namespace takin::backend
