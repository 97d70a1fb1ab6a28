// The flags of every command but `bison`. Only this file includes CLI11, which is slow to compile.
#include <CLI/CLI.hpp>

#include "apps/cli/commands.h"
#include "apps/cli/guard.h"
#include "base/budget.h"
#include "grammar/strings.h"
#include "library/grammar_file.h"
#include "library/warnings.h"

namespace takin::cli {
namespace {

class CommandLine {
public:
  CommandLine() {
    app_.set_version_flag("-V,--version", "takin " TAKIN_VERSION);
    app_.footer(
        "Exit status: 0 for yes; 1 for no (conflicts remain, or the input is rejected); 2 for bad\n"
        "usage or a file that cannot be read, understood or written.\n\n"
        "Example:\n  takin check examples/calculator.y");
    app_.require_subcommand(0, 1);
    add_check();
    add_parse();
    add_generate();
    app_.add_subcommand("bison", "Write a parser as Bison would, from Bison's command line");
    add_transform();
    add_classify();
    add_sample();
    add_report();
  }

  Status run(std::span<char*> arguments) {
    return guarded(common_.console, common_.grammar, [&] {
      if (arguments.size() > 1) check_command_name(arguments[1]);
      try {
        app_.parse(static_cast<int>(arguments.size()), arguments.data());
      } catch (const CLI::Success& reply) {
        app_.exit(reply);
        return Status::yes;
      } catch (const CLI::ParseError& error) {
        throw Trouble(printable(error.what()) + "; see --help");
      }
      if (command_) return command_();
      std::cerr << app_.help();
      return Status::trouble;
    });
  }

private:
  void check_command_name(std::string_view word) const {
    std::vector<std::string_view> names;
    for (const CLI::App* command : app_.get_subcommands({})) {
      names.emplace_back(command->get_name());
    }
    if (word.starts_with('-') || std::ranges::count(names, word) > 0) return;
    const auto nearest = nearest_name(word, names);
    throw Trouble(
        fmt::format("unknown command {}; {}", printable(word),
                    nearest ? fmt::format("did you mean {}?", *nearest) : "see `takin --help`"));
  }

  CLI::App& add_command(const char* name, const char* purpose, const std::string& example,
                        std::function<Status()> command) {
    CLI::App& app = *app_.add_subcommand(name, purpose);
    app.footer("Example:\n  " + example);
    app.callback([this, command = std::move(command)] { command_ = command; });
    app.add_option("grammar", common_.grammar, "A .y or .bnf file, or - for standard input")
        ->required();
    add_setting(app, "--lr-type", "lr.type", "The automaton; auto unless the grammar sets lr.type")
        .check(CLI::IsMember({"lr0", "slr", "lalr", "ielr", "canonical-lr", "auto"}));
    add_setting(app, "--start", "%start",
                "The rule to start from, in place of the grammar's %start")
        .type_name("RULE");
    app.add_option("--effort", common_.effort,
                   "0 only lists conflicts; each step above 1 allows ten times the work")
        ->check(CLI::Range(0, Effort::highest_level))
        ->capture_default_str();
    add_repeated(app, "-D,--define", "NAME[=VALUE]", "As %define, overriding the grammar",
                 [this](const std::string& text) {
                   common_.overrides.push_back(library::parse_definition(text, true));
                 });
    add_repeated(app, "-W,--warnings", "CATEGORY", "Warnings to show, as in `takin bison --help`",
                 [this](const std::string& text) { common_.console.set_warnings(text); });
    return app;
  }

  static void add_repeated(CLI::App& app, const char* flags, const char* type, const char* purpose,
                           const std::function<void(const std::string&)>& apply) {
    app.add_option_function<std::string>(flags, apply, purpose)
        ->type_name(type)
        ->trigger_on_parse();
  }

  // A flag that overrides a setting of the grammar.
  CLI::Option& add_setting(CLI::App& app, const char* flags, const char* setting,
                           const char* purpose) {
    const auto apply = [this, setting](const std::string& value) {
      common_.overrides.push_back({.name = setting, .value = value, .forced = true});
    };
    return *app.add_option_function<std::string>(flags, apply, purpose);
  }

  void add_scan(CLI::App& app) {
    add_setting(app, "--scan", "parse.scan",
                "Read ahead at each conflict, or label the whole input from its end")
        .check(CLI::IsMember({"forward", "reverse"}));
  }

  template <class Target>
  static CLI::Option& add_lookahead(CLI::App& app, Target& k, const char* purpose) {
    return *app.add_option_function<std::size_t>(
                   "-k", [&k](std::size_t value) { k = value; }, purpose)
                ->check(CLI::Range(std::size_t{1}, most_lookahead));
  }

  void add_step_limit(CLI::App& app) {
    add_setting(app, "--max-steps", "parse.max-steps",
                "For an unrestricted grammar, the most reductions between two tokens")
        .type_name("N");
  }

  void add_check() {
    CLI::App& app =
        add_command("check", "Give the verdict on a grammar, and explain every conflict",
                    "takin check examples/calculator.y", [this] { return check(common_, check_); });
    app.preparse_callback(
        [this](std::size_t) { common_.console.show(library::warnings_of_check); });
    app.add_flag("--json", check_.json, "Print the findings as JSON");
    app.add_flag("--fix", check_.fixes, "Apply the fixes that keep the parser's behaviour")
        ->excludes("--start");
    app.add_flag("--validate", check_.validates,
                 "Check the finished tables against the grammar, independently");
    app.add_option("--show", check_.shown, "For an unrestricted grammar, also print these")
        ->delimiter(',')
        ->allow_extra_args(false)
        ->check(CLI::IsMember(
            {"items", "lookahead-grammar", "lookahead-strings", "lookaheads", "table"}))
        ->excludes("--json");
  }

  void add_parse() {
    CLI::App& app =
        add_command("parse", "Parse input at once, with no compile step",
                    "echo 'NUMBER + NUMBER * NUMBER \\n' | takin parse examples/calculator.y",
                    [this] { return parse(common_, parse_); });
    app.add_option("input", parse_.inputs, "The input files; standard input by default");
    app.add_flag("--tokens", parse_.tokens,
                 "The input is names of tokens, as it is when they have no patterns");
    add_scan(app);
    add_step_limit(app);
    CLI::Option* all =
        app.add_flag("--all", parse_.all, "Print every parse that precedence allows");
    app.add_flag("--sentential-form", parse_.is_sentential_form,
                 "The input is names of tokens and of nonterminals")
        ->excludes(all);
    app.add_option("--limit", parse_.most_parses, "The most parses that --all prints")
        ->check(CLI::Range(1, 1'000'000))
        ->needs(all)
        ->capture_default_str();
    app.add_option("--format", parse_.format, "What to print")
        ->check(CLI::IsMember({"tree", "json", "rules", "trace", "dot", "none"}))
        ->capture_default_str();
  }

  void add_generate() {
    CLI::App& app = add_command("generate", "Write a parser",
                                "takin generate examples/calculator.y -o calculator.c",
                                [this] { return generate(common_, generate_); });
    add_setting(app, "-o,--output", "%output", "The file to write, or -; NAME.tab.c by default")
        .type_name("FILE");
    app.add_flag_callback(
        "-d", [this] { common_.overrides.push_back({.name = "%header", .forced = true}); },
        "Also write a header beside it");
    add_setting(app, "--header", "%header", "Also write a header to this file").type_name("FILE");
    app.add_option("--depfile", generate_.depfile,
                   "Also write a rule for Make or Ninja that names the imported files")
        ->type_name("FILE");
    add_scan(app);
    add_setting(app, "--lang", "%language", "The language of the parser")
        .check(CLI::IsMember({"c", "c++"}));
    add_step_limit(app);
    CLI::Option* top_down =
        app.add_flag("--top-down", generate_.top_down, "Write a recursive-descent parser");
    add_lookahead(app, generate_.k, "Its tokens of lookahead; by default the fewest, up to 3")
        .needs(top_down);
  }

  void add_transform() {
    CLI::App& app = add_command("transform", "Rewrite a grammar",
                                "takin transform examples/sets.y --to partition",
                                [this] { return transform(common_, transform_); });
    app.add_option(
           "--to", transform_.target,
           "slr, lalr, ll: a cover in that class; colored: a copy of each nonterminal for "
           "each LR state; unrestricted: one token of lookahead in place of k; lr0: an LR(0) "
           "grammar over labelled tokens; partition: the lookahead as %partition lines; d-graph: "
           "Lee and Choe's graph of what derives what")
        ->check(CLI::IsMember(
            {"slr", "lalr", "ll", "colored", "unrestricted", "lr0", "partition", "d-graph"}))
        ->required();
    add_lookahead(app, transform_.k, "The tokens of lookahead; 1 by default");
    app.add_flag("--keep-conflicts", transform_.keeps_conflicts,
                 "Mend what copying can, and leave the other conflicts as they were");
    app.add_option("-o,--output", transform_.output,
                   "The file to write; standard output by default");
    app.add_option("--format", transform_.format,
                   "By default, that of the output's name or of the grammar")
        ->check(CLI::IsMember({"y", "bnf", "json", "dot"}));
    app.add_flag("--unsimplified", transform_.unsimplified,
                 "Write an LL cover before it is merged and inlined");
  }

  void add_classify() {
    CLI::App& app = add_command("classify", "Tell which classes a grammar belongs to",
                                "takin classify examples/calculator.y -k 1",
                                [this] { return classify(common_, classify_); });
    add_lookahead(app, classify_.k, "The most tokens of lookahead; 2 by default");
    app.add_flag("--json", classify_.json, "Print the classes as JSON");
  }

  void add_sample() {
    CLI::App& app = add_command("sample", "Print random sentences, one a line",
                                "takin sample examples/calculator.y -n 3 --seed 7",
                                [this] { return sample(common_, sample_); });
    app.add_option("-n", sample_.count, "How many")
        ->check(CLI::Range(0, INT32_MAX))
        ->capture_default_str();
    app.add_option("--seed", sample_.seed, "The same seed gives the same sentences")
        ->capture_default_str();
    app.add_option("--size", sample_.size, "How many tokens longer than the shortest they may be")
        ->check(CLI::Range(0, 1'000'000))
        ->capture_default_str();
  }

  void add_report() {
    CLI::App& app = add_command("report", "Write one HTML page to explore a grammar",
                                "takin report examples/arrows.y -o arrows.html",
                                [this] { return write_report(common_, report_); });
    app.add_option("-o,--output", report_.output, "The file to write, or -; NAME.html by default")
        ->type_name("FILE");
    add_lookahead(app, report_.k, "The most tokens of lookahead in the classes; 2 by default");
    add_scan(app);
    app.add_flag("--no-graphviz", report_.shuns_graphviz, "Show tables in place of graphs");
  }

  CLI::App app_{"takin, a parser generator that reads Bison's grammars", "takin"};
  std::function<Status()> command_;
  CommonOptions common_;
  CheckOptions check_;
  ClassifyOptions classify_;
  GenerateOptions generate_;
  ParseOptions parse_;
  ReportOptions report_;
  SampleOptions sample_;
  TransformOptions transform_;
};

}  // namespace

Status run_command(std::span<char*> arguments) {
  return CommandLine().run(arguments);
}

}  // namespace takin::cli
