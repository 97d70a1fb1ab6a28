#include "backend/bison/internal_names.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "backend/code/code_texts.h"
#include "grammar/c_words.h"

namespace takin::backend {
namespace {

enum class Parsers : std::uint8_t { all, functions, classes, top_down };

struct MissingNames {
  Parsers in;
  std::string_view names;  // Each has a space before and after it.
  std::string_view what;
  std::string_view help;
};

constexpr auto missing_names = std::to_array<MissingNames>({
    {Parsers::functions,
     " YYLAST YYPACT_NINF YYTABLE_NINF yycheck yydefact yydefgoto yypact yypact_value_is_default"
     " yypgoto yytable yytable_value_is_error ",
     "belongs to Bison's tables",
     "for the tokens that can come next, use `%define parse.error custom` and "
     "yypcontext_expected_tokens"},
    {Parsers::classes,
     " yycheck_ yydefact_ yydefgoto_ yylast_ yypact_ yypact_ninf_ yypact_value_is_default_"
     " yypgoto_ yytable_ yytable_ninf_ yytable_value_is_error_ ",
     "belongs to Bison's tables",
     "for the tokens that can come next, use `%define parse.error custom` and "
     "context::expected_tokens"},
    {Parsers::all, " YY_ACCESSING_SYMBOL yystos yystos_ yyrline yyrline_ ",
     "belongs to Bison's tables",
     "`%define parse.trace` shows the stack's symbols and the rules' lines"},
    {Parsers::functions, " yytranslate yytoknum ", "belongs to Bison's tables",
     "YYTRANSLATE(code) gives the symbol of a token"},
    {Parsers::functions, " yyssa yyvsa yylsa YYSTACK_RELOCATE YYSTACK_BYTES ",
     "belongs to Bison's stacks", "the stacks start at yyss, yyvs and yyls"},
    {Parsers::functions, " yyGLRStack yyGLRStackItem yyGLRState yystackp ",
     "belongs to Bison's GLR stacks", "refer to earlier values as $0, $-1 and so on"},
    {Parsers::functions, " yymsg yymsgbuf yysyntax_error ", "belongs to Bison's error messages",
     "write your own with `%define parse.error custom`"},
    {Parsers::classes, " yysyntax_error_ yytnamerr_ ", "belongs to Bison's error messages",
     "write your own with `%define parse.error custom`"},
    {Parsers::classes, " by_state stack_symbol_type yypop_ yypush_ yystack_ ",
     "belongs to Bison's stack",
     "refer to values as $1, or as $0 and below, and to locations as @1"},
    {Parsers::top_down, " YYFINAL YYNSTATES yyerrlab yyerrlab1 yyls yyss yystacksize yystate yyvs ",
     "belongs to a bottom-up parser", "leave out --top-down"},
});

// After `goto`.
constexpr std::string_view missing_labels = " yybackup yydefault yynewstate yyreduce yysetstate ";

// The variables of the bottom-up engine that are Bison's too, and mean the same.
constexpr std::string_view bisons_variables =
    " yy_state_t yyerror_range yyerrstatus yylen yyls yylsp yyn yyresult yyss yyssp yystacksize"
    " yystate yysymbol_kind_t yytoken yyvs yyvsp ";

bool is_one_of(std::string_view list, std::string_view name) {
  return list.find(fmt::format(" {} ", name)) != std::string_view::npos;
}

class InternalNames {
public:
  InternalNames(const Job& job, bool renumbers_states, Diagnostics& diagnostics)
      : job_(job),
        is_bottom_up_(job.features.engine == Engine::bottom_up),
        renumbers_states_(renumbers_states),
        diagnostics_(diagnostics) {
    for (const std::string_view word : front::code_words(skeleton_text("lr/locals.c"))) {
      if (word.starts_with("yy") && !is_one_of(bisons_variables, word)) own_variables_.insert(word);
    }
  }

  void check(const CodeText& code) {
    if (code.text.find("yy") == std::string::npos && code.text.find("YY") == std::string::npos &&
        !job_.features.is_class) {
      return;
    }
    const std::vector<std::string_view> words = front::code_words(job_.source.text(code.span));
    for (std::size_t at = 0; at < words.size(); ++at) {
      const std::string_view before = at == 0 ? "" : words[at - 1];
      // A member, or the name of a symbol in a reference.
      if (before == "." || before == "$" || before == "@" ||
          (before == ">" && at > 1 && words[at - 2] == "-")) {
        continue;
      }
      if (may_be_internal(words[at]) && !told_.contains(words[at])) check_word(code, words, at);
    }
  }

private:
  static bool may_be_internal(std::string_view word) {
    return word.starts_with("yy") || word.starts_with("YY") || word == "by_state" ||
           word == "stack_symbol_type";
  }

  void check_word(const CodeText& code, std::span<const std::string_view> words, std::size_t at) {
    const std::string_view word = words[at];
    if (job_.features.mentions('#' + std::string(word))) return;
    if (at > 0 && words[at - 1] == "goto") {
      if (is_one_of(missing_labels, word)) {
        return warn(word, "is a place in Bison's loop, which takin's parsers do not have",
                    "end the action with `break`, YYERROR, YYBACKUP or `goto yyerrlab`");
      }
    }
    for (const MissingNames& missing : missing_names) {
      if (!applies(missing.in) || !is_one_of(missing.names, word)) continue;
      return warn(word, fmt::format("{}, and this parser has no such name", missing.what),
                  missing.help);
    }
    if (renumbers_states_ && job_.features.observable.stacked_states &&
        reads_stacked_state(words, at)) {
      return warn(word, "points to states that this parser's tables number otherwise than Bison's",
                  "yystate has Bison's number, and `yyssp - yyss` is the height of the stack");
    }
    const bool is_in_parser =
        code.kind == CodeText::Kind::rule_action || code.kind == CodeText::Kind::initial_action;
    if (is_bottom_up_ && is_in_parser && own_variables_.contains(word)) {
      warn(word, "may be a variable of the parser's own here, which would hide yours",
           "names that start with yy are the parser's; give yours another");
    }
  }

  [[nodiscard]] bool applies(Parsers parsers) const {
    switch (parsers) {
      case Parsers::functions: return !job_.features.is_class;
      case Parsers::classes: return job_.features.is_class;
      case Parsers::top_down: return !is_bottom_up_;
      case Parsers::all: break;
    }
    return true;
  }

  // Once for each name.
  void warn(std::string_view word, std::string_view fault, std::string_view help) {
    told_.insert(word);
    diagnostics_.warn(Warning::other, span_of(word, job_.source), fmt::format("{} {}", word, fault))
        .help(std::string(help));
  }

  const Job& job_;
  bool is_bottom_up_;
  bool renumbers_states_;
  Diagnostics& diagnostics_;
  std::set<std::string_view> own_variables_{"yystack", "yywaiting"};
  std::set<std::string_view> told_;
};

}  // namespace

void check_internal_names(const Job& job, bool renumbers_states, Diagnostics& diagnostics) {
  InternalNames names(job, renumbers_states, diagnostics);
  for (const CodeText& code : code_texts(job.semantics)) names.check(code);
}

}  // namespace takin::backend
