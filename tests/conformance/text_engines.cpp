#include "conformance/text_engines.h"

#include <fmt/core.h>

#include "kit/grammars.h"
#include "runtime/lexer.h"

namespace takin::conformance {
namespace {

// These two are formats, for the parser's name and the rest of its grammar. The traces say which
// tokens are shifted. They are turned on only for the compiler, so that no rule stops being
// skipped.
constexpr std::string_view c_text_grammar = R"(%define api.prefix {{{0}_}}
%locations
%code {{ static void yyerror(const char *message) {{ (void) message; }} }}
%printer {{ fprintf(yyo, "@ %d %d %d %d %d", (int) yykind, @$.first_line, @$.first_column,
                   @$.last_line, @$.last_column); }} <>
{1}
%%
int {0}_run(const char *text, size_t size) {{
  yydebug = 1;
  return yyparse(text, size) != 0 || yynerrs != 0 ? yynerrs = 0, 1 : 0;
}}
)";

constexpr std::string_view cxx_text_grammar = R"(%skeleton "lalr1.cc"
%define api.namespace {{{0}}}
%locations
%printer {{ yyo << "@ " << yykind << ' ' << @$.begin.line << ' ' << @$.begin.column << ' '
               << @$.end.line << ' ' << @$.end.column; }} <>
{1}
%%
static int error_count;
void {0}::parser::error(const location &, const std::string &) {{ ++error_count; }}
extern "C" int {0}_run(const char *text, size_t size) {{
  {0}::parser parser;
  parser.set_debug_level(1);
  error_count = 0;
  return parser.parse(text, size) != 0 || error_count != 0;
}}
)";

void note_token(const TextJob& job, SymbolId token, runtime::Position begin, runtime::Position end,
                TextAnswer& answer) {
  if (token == end_token || token == job.specification.semantics.lexicon.layout.same_line) return;
  answer.tokens.push_back(fmt::format("{} {}.{}-{}.{}", job.specification.grammar[token].name,
                                      begin.line, begin.column, end.line, end.column));
}

struct TokenNoter : runtime::detail::Sink {
  void shift(const runtime::detail::Token& token, std::uint32_t /*state*/) {
    note_token(job, SymbolId{token.symbol}, text.position(token.span.begin),
               text.position(token.span.end), answer);
  }

  const TextJob& job;
  runtime::detail::Text text;
  TextAnswer answer = {};
};

// What text_harness.c reads.
std::string as_sized_texts(std::span<const TextJob> jobs) {
  std::string input;
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    for (const std::string& text : jobs[i].texts)
      input += fmt::format("{} {}\n{}", i, text.size(), text);
  }
  return input;
}

TextAnswer read_trace(const TextJob& job, std::istream& trace) {
  TextAnswer answer;
  std::string line;
  while (std::getline(trace, line) && !line.starts_with("Status ")) {
    const std::size_t mark = line.rfind("@ ");
    if (!line.starts_with("Shifting token") || mark == std::string::npos) continue;
    std::istringstream numbers(line.substr(mark + 2));
    std::uint32_t token = 0;
    runtime::Position begin;
    runtime::Position end;
    numbers >> token >> begin.line >> begin.column >> end.line >> end.column;
    note_token(job, SymbolId{token}, begin, end, answer);
  }
  answer.is_sentence = line == "Status 0";
  return answer;
}

}  // namespace

TextJob::TextJob(std::string grammar_text)
    : grammar(std::move(grammar_text)),
      specification(kit::read_specification(grammar)),
      tables(specification, kit::decided_plan(specification).value()) {}

TextAnswers lex_natively(std::span<const TextJob> jobs) {
  TextAnswers answers;
  for (const TextJob& job : jobs) {
    answers.emplace_back();
    for (const std::string& text : job.texts) {
      runtime::detail::Lexer lexer(*job.tables, text);
      TokenNoter noter{{}, job, runtime::detail::Text(text)};
      const runtime::detail::Ending ending = parse_and_recover(*job.tables, lexer, noter, 1);
      TextAnswer& answer = answers.back().emplace_back(std::move(noter.answer));
      answer.has_lexical_error = !lexer.faults.errors.empty();
      answer.is_ambiguous = !ending.ambiguities.empty();
      answer.is_sentence = ending.outcome == kit::Outcome::accepted && ending.errors.empty() &&
                           !answer.has_lexical_error;
    }
  }
  return answers;
}

TextAnswers lex_in_pages(std::span<const TextJob> jobs) {
  const kit::Scratch scratch;
  Json request = Json::array();
  for (const TextJob& job : jobs) {
    const std::string page = fmt::format("p{}.html", request.size());
    scratch.write("g.y", job.grammar);
    scratch.must_run({kit::takin_path(), "report", "g.y", "-o", page, "-k1", "--no-graphviz"});
    request.push_back({{"page", page}, {"texts", job.texts}});
  }
  const std::string script = kit::source_path("tests/conformance/text_harness.mjs");
  const Json replies = Json::parse(scratch.must_run({"node", script}, request.dump()).out);
  TextAnswers answers(jobs.size());
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    for (const Json& reply : replies[job]) {
      const runtime::detail::Text text(jobs[job].texts[answers[job].size()]);
      TextAnswer& answer = answers[job].emplace_back(TextAnswer{!reply.is_null()});
      for (const Json& token : reply)
        note_token(jobs[job], token[0], text.position(token[1]), text.position(token[2]), answer);
    }
  }
  return answers;
}

TextAnswers lex_in_generated(std::span<const TextJob> jobs, Language language,
                             const std::string& back_end) {
  const bool is_c = language == Language::c;
  const std::filesystem::path folder = kit::source_path("tests/conformance");
  const kit::Scratch scratch;
  kit::Command sources;
  const kit::Command flags{"-Wall", "-Wextra", "-Werror", "-I", folder};
  std::string parsers = "#define PARSERS(X)";
  for (const TextJob& job : jobs) {
    const std::string name = fmt::format("p{}", sources.size());
    const std::string debug = is_c ? fmt::format("P{}_DEBUG", sources.size()) : "YYDEBUG";
    sources.push_back(name + (is_c ? ".c" : ".cc"));
    parsers += fmt::format(" X({}_run)", name);
    scratch.write("g.y", fmt::format(fmt::runtime(is_c ? c_text_grammar : cxx_text_grammar), name,
                                     job.grammar));
    scratch.must_run({kit::takin_path(), "generate", "g.y", "-o", sources.back(),
                      "-Dparse.backend=" + back_end});
    scratch.write(sources.back(), "#define " + debug + " 1\n" + scratch.read(sources.back()));
  }
  scratch.write("parsers.h", parsers + '\n');
  kit::Command compiler = kit::Command{"cc", "-std=c99"} + sources;
  if (!is_c) {
    scratch.write("all.cc", as_one_unit(scratch, sources));
    compiler = {"clang++", "-std=c++11", "-fno-exceptions", "all.cc"};
  }
  scratch.must_run({"cc", "-c", "-I.", folder / "text_harness.c"});
  scratch.must_run(compiler + flags + kit::Command{"text_harness.o", "-o", "parsers"});
  std::istringstream trace(
      scratch.must_run({"timeout", "60", "./parsers"}, as_sized_texts(jobs)).err);
  TextAnswers answers(jobs.size());
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    while (answers[job].size() < jobs[job].texts.size())
      answers[job].push_back(read_trace(jobs[job], trace));
  }
  return answers;
}

}  // namespace takin::conformance
