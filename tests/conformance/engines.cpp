#include "conformance/engines.h"

#include <fmt/format.h>

#include "kit/grammars.h"
#include "tables/make_plan.h"

namespace takin::conformance {
namespace {

// A token's location is its position in the input.
constexpr std::string_view shared_declarations = R"(
%locations
%define api.location.type {int}
%define api.value.type {int}
%define parse.error custom
%define lr.type auto
%code {
#include "harness.h"
#define YYLLOC_DEFAULT(made, parts, count) ((made) = YYRHSLOC(parts, (count) ? 1 : 0))
static int yylex(int *value, int *position) { *value = 0; return next_code(position); }
}
)";

// These two are formats, for the parser's name and the rest of its grammar.
constexpr std::string_view c_grammar = R"(
%define api.prefix {{{0}_}}
%define api.pure full
%code {{ static void yyerror(const int *position, const char *message) {{ note_failure(message); }} }}
{1}
%%
static int yyreport_syntax_error(const yypcontext_t *context) {{
  yysymbol_kind_t kinds[YYNTOKENS];
  int count = yypcontext_expected_tokens(context, kinds, YYNTOKENS);
  note_bad_token(*yypcontext_location(context));
  while (count-- > 0) note_expected(kinds[count]);
  return 0;
}}
)";

constexpr std::string_view cxx_grammar = R"(
%language "c++"
%define api.namespace {{{0}}}
{1}
%%
void {0}::parser::error(const int &, const std::string &message) {{ note_failure(message.c_str()); }}
void {0}::parser::report_syntax_error(const context &where) const {{
  symbol_kind_type kinds[YYNTOKENS];
  int count = where.expected_tokens(kinds, YYNTOKENS);
  note_bad_token(where.location());
  while (count-- > 0) note_expected(kinds[count]);
}}
extern "C" int {0}_parse() {{ return {0}::parser().parse(); }}
)";

std::string partition_lines(const Case& subject) {
  const auto show_tokens = [&](std::span<const regular::Letter> letters) {
    std::string text = "[";
    for (const regular::Letter letter : letters) {
      text += ' ' + kit::plain_name(subject.grammar(), SymbolId{letter});
    }
    return text + " ]";
  };
  std::string lines;
  for (const PartitionBlock& block : subject.specification.partition) {
    lines += fmt::format("%partition {{ {} }}\n", regular::show(block.regex, show_tokens));
  }
  return lines;
}

std::string grammar_with_actions(const Case& subject, Language language, const std::string& name) {
  std::string rules = kit::write_yacc(subject.specification, [](RuleId rule) {
    return fmt::format("{{ note_reduction({}); }}", raw(rule));
  });
  rules.insert(rules.find("%%"), partition_lines(subject));
  return fmt::format(fmt::runtime(language == Language::c ? c_grammar : cxx_grammar), name,
                     std::string(shared_declarations) + rules);
}

kit::Command settings_of(const Job& job) {
  if (!job.subject->grammar().is_context_free()) {
    return {fmt::format("-Dparse.max-steps={}", most_reductions)};
  }
  return {job.scans_in_reverse ? "-Dparse.scan=reverse" : "-Dparse.scan=forward"};
}

// Each line is an answer: [reductions, outcome, first bad token, expected tokens].
Answers read_answers(std::span<const Job> jobs, const std::string& output) {
  std::istringstream lines(output);
  Answers answers;
  for (const Job& job : jobs) {
    answers.emplace_back();
    for (std::string line; answers.back().size() < job.inputs.size();) {
      std::getline(lines, line);
      const Json parts = Json::parse(line);
      answers.back().push_back(
          {parts.at(1).get<kit::Outcome>(), parts.at(0).get<std::vector<RuleId>>(),
           parts.at(2).get<std::size_t>(), parts.at(3).get<std::set<SymbolId>>()});
    }
  }
  return answers;
}

// What harness.c reads.
std::string as_code_lines(std::span<const Job> jobs) {
  constexpr int undefined_code = 100'000;
  std::string lines;
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    const Semantics& semantics = jobs[i].subject->specification.semantics;
    for (const Sentence& input : jobs[i].inputs) {
      lines +=
          fmt::format("{} {:d} {}", i, jobs[i].subject->grammar().is_context_free(), input.size());
      for (const SymbolId token : input) {
        lines += fmt::format(
            " {}", token == undefined_token ? undefined_code : semantics.symbols[token].code);
      }
      lines += '\n';
    }
  }
  return lines;
}

Answers run_harness(const kit::Scratch& scratch, std::span<const Job> jobs) {
  return read_answers(jobs,
                      scratch.must_run({"timeout", "60", "./parsers"}, as_code_lines(jobs)).out);
}

// Direct code has no parse.lac, so without deciders its lists are as rough as Bison's. This finds
// the tokens that it does take, by putting each in the bad one's place.
void try_each_token(const kit::Scratch& scratch, std::span<const Job> jobs, Answers& answers) {
  std::vector<Job> trials;
  std::vector<std::pair<Answer*, SymbolId>> questions;
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    const Case& subject = *jobs[job].subject;
    trials.push_back({&subject, false, {}});
    for (std::size_t i = 0; i < answers[job].size() && needs_lac(subject); ++i) {
      Answer& answer = answers[job][i];
      if (answer.outcome != kit::Outcome::rejected) continue;
      answer.expected.clear();
      for (const SymbolId token : subject.grammar().tokens()) {
        if (token == error_token) continue;
        Sentence& input = trials.back().inputs.emplace_back(jobs[job].inputs[i]);
        input.resize(answer.first_bad_token);
        if (token != end_token) input.push_back(token);
        questions.emplace_back(&answer, token);
      }
    }
  }
  auto question = questions.begin();
  for (const std::vector<Answer>& results : run_harness(scratch, trials)) {
    for (const Answer& result : results) {
      const auto [answer, token] = *question++;
      if (result.outcome == kit::Outcome::accepted ||
          result.first_bad_token > answer->first_bad_token) {
        answer->expected.insert(token);
      }
    }
  }
}

}  // namespace

std::string as_one_unit(const kit::Scratch& scratch, const kit::Command& sources) {
  std::string includes = "#include \"harness.h\"\n";
  std::string parsers;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    parsers += fmt::format("namespace unit{} {{\n#include \"{}\"\n}}\n", i, sources[i]);
    std::istringstream lines(scratch.read(sources[i]));
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with("#include <")) includes += line + '\n';
      if (!line.starts_with('#')) continue;
      const std::vector<std::string> words = words_in(line.substr(1, line.find('(') - 1));
      if (words.size() > 1 && words[0] == "define") parsers += "#undef " + words[1] + '\n';
    }
  }
  return includes + parsers;
}

Answers run_native(std::span<const Job> jobs) {
  Answers answers;
  for (const Job& job : jobs) {
    tables::ParserPlan plan = job.subject->plan;
    if (job.scans_in_reverse) add_prescan(job.subject->grammar(), plan.deciders);
    const tables::RuntimeTables tables(job.subject->grammar(), plan, most_reductions);
    answers.emplace_back();
    for (const Sentence& input : job.inputs) {
      const kit::Run run = kit::run(tables, input);
      Answer& answer = answers.back().emplace_back(Answer{run.outcome, run.reductions()});
      if (run.errors.empty()) continue;
      answer.first_bad_token = run.errors.front().position;
      answer.expected = {run.errors.front().expected.begin(), run.errors.front().expected.end()};
    }
  }
  return answers;
}

Answers run_pages(std::span<const Job> jobs) {
  const kit::Scratch scratch;
  Json request = Json::array();
  for (const Job& job : jobs) {
    const std::string page = fmt::format("p{}.html", request.size());
    scratch.must_run(kit::Command{kit::takin_path(), "report", job.subject->path, "-o", page, "-k1",
                                  "--no-graphviz"} +
                     settings_of(job));
    request.push_back({{"page", page}, {"patience", most_reductions}, {"inputs", job.inputs}});
  }
  const std::string script = kit::source_path("tests/conformance/harness.mjs");
  return read_answers(jobs, scratch.must_run({"node", script}, request.dump()).out);
}

bool needs_lac(const Case& subject) {
  return subject.grammar().is_context_free() && subject.plan.deciders.decisions.empty();
}

Answers run_generated(std::span<const Job> jobs, Language language, const std::string& back_end) {
  const std::filesystem::path folder = kit::source_path("tests/conformance");
  const kit::Scratch scratch;
  kit::Command sources;
  std::string parsers = "#define PARSERS(X)";
  for (const Job& job : jobs) {
    const std::string name = fmt::format("p{}", sources.size());
    sources.push_back(name + (language == Language::c ? ".c" : ".cc"));
    parsers += fmt::format(" X({}_parse)", name);
    scratch.write("g.y", grammar_with_actions(*job.subject, language, name));
    kit::Command command{
        kit::takin_path(), "bison", "g.y", "-o", sources.back(), "-Dparse.backend=" + back_end};
    if (back_end == "tables" && needs_lac(*job.subject)) command.emplace_back("-Dparse.lac=full");
    scratch.must_run(command + settings_of(job));
  }
  scratch.write("parsers.h", parsers + '\n');
  kit::Command compiler = kit::Command{"cc", "-std=c99"} + sources;
  if (language == Language::cxx) {
    scratch.write("all.cc", as_one_unit(scratch, sources));
    compiler = {"clang++", "-std=c++11", "-fno-exceptions", "all.cc"};
  }
  scratch.must_run({"cc", "-c", "-I.", folder / "harness.c"});
  scratch.must_run(compiler + kit::Command{"-I", folder, "harness.o", "-o", "parsers"});
  Answers answers = run_harness(scratch, jobs);
  if (back_end == "direct") try_each_token(scratch, jobs, answers);
  return answers;
}

}  // namespace takin::conformance
