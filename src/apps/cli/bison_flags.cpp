#include "apps/cli/bison_flags.h"

#include <fmt/core.h>
#include <getopt.h>

#include <array>

#include "apps/cli/status.h"
#include "apps/cli/word_lists.h"
#include "base/text.h"

namespace takin::cli {
namespace {

constexpr std::string_view help = R"(Write a parser as Bison would, from Bison's command line.
Usage: takin bison [OPTION]... GRAMMAR

Output:
  -o, --output=FILE                write the parser to FILE
  -d                               also write a header
  -H, --header[=FILE]              the same, to FILE
  -b, --file-prefix=PREFIX         write PREFIX.tab.c
  -y, --yacc                       write y.tab.c, #define the tokens, and add -Wyacc
  -l, --no-lines                   write no #line directives
  -M, --file-prefix-map=OLD=NEW    in the paths that outputs mention, replace OLD with NEW

Parser:
  -D, --define=NAME[=VALUE]        as %define NAME VALUE
  -F, --force-define=NAME[=VALUE]  the same, overriding the grammar
  -L, --language=LANGUAGE          as %language: c or c++
  -S, --skeleton=NAME              as %skeleton: yacc.c or lalr1.cc
  -p, --name-prefix=PREFIX         use PREFIX for yy in external names
  -t, --debug                      as %define parse.trace
  -k, --token-table                as %token-table
      --locations                  as %locations

Reports:
  -v, --verbose                    describe the states in PREFIX.output
  -r, --report=THINGS              the same, with any of: states, itemsets, lookaheads, solved,
                                   counterexamples, all, none
      --report-file=FILE           write that report to FILE
  -g, --graph[=FILE]               draw the states for Graphviz, in PREFIX.gv or FILE
  -x, --xml[=FILE]                 describe them in XML, in PREFIX.xml or FILE

Messages:
  -W, --warnings[=CATEGORY]        show a category of warnings: all, none, no-CATEGORY,
                                   error[=CATEGORY], conflicts-sr, conflicts-rr, counterexamples,
                                   dangling-alias, deprecated, empty-rule, midrule-values,
                                   precedence, yacc, other
  -f, --feature=FEATURES           no-caret quotes no source, and syntax-only writes no file
      --color[=WHEN]               always, never or auto
  -h, --help                       show this text
  -V, --version                    show the version of Bison that takin stands in for

Example:
  takin bison -d -o parser.c examples/calculator.y
)";

// Build systems match the first line as a whole, and some take any number below it for the version.
constexpr std::string_view version = R"(bison (GNU Bison) 3.8.2
This is takin, a separate program that stands in for that release.
Run `takin --version` for its own version.
)";

enum LongOnly : int {
  locations = 256,
  colour,
  data_folder,
  fixed_output_files,
  html,
  locale_folder,
  report_file,
  style_sheet,
};

constexpr auto long_options = std::to_array<option>({
    {"color", optional_argument, nullptr, colour},
    {"debug", no_argument, nullptr, 't'},
    {"define", required_argument, nullptr, 'D'},
    {"defines", optional_argument, nullptr, 'H'},
    {"feature", optional_argument, nullptr, 'f'},
    {"file-prefix", required_argument, nullptr, 'b'},
    {"file-prefix-map", required_argument, nullptr, 'M'},
    {"fixed-output-files", no_argument, nullptr, fixed_output_files},
    {"force-define", required_argument, nullptr, 'F'},
    {"graph", optional_argument, nullptr, 'g'},
    {"header", optional_argument, nullptr, 'H'},
    {"help", no_argument, nullptr, 'h'},
    {"html", optional_argument, nullptr, html},
    {"language", required_argument, nullptr, 'L'},
    {"locations", no_argument, nullptr, locations},
    {"name-prefix", required_argument, nullptr, 'p'},
    {"no-lines", no_argument, nullptr, 'l'},
    {"output", required_argument, nullptr, 'o'},
    {"output-file", required_argument, nullptr, 'o'},
    {"print-datadir", no_argument, nullptr, data_folder},
    {"print-localedir", no_argument, nullptr, locale_folder},
    {"report", required_argument, nullptr, 'r'},
    {"report-file", required_argument, nullptr, report_file},
    {"skeleton", required_argument, nullptr, 'S'},
    {"style", required_argument, nullptr, style_sheet},
    {"token-table", no_argument, nullptr, 'k'},
    {"trace", optional_argument, nullptr, 'T'},
    {"update", no_argument, nullptr, 'u'},
    {"verbose", no_argument, nullptr, 'v'},
    {"version", no_argument, nullptr, 'V'},
    {"warnings", optional_argument, nullptr, 'W'},
    {"xml", optional_argument, nullptr, 'x'},
    {"yacc", no_argument, nullptr, 'y'},
    {nullptr, 0, nullptr, 0},
});
constexpr const char* short_options = ":D:F:H::L:M:S:T::VW::b:df::g::hklo:p:r:tuvx::y";

// The flags that stand for a directive.
constexpr auto directive_flags = std::to_array<std::pair<int, const char*>>({
    {'H', "%header"},
    {'L', "%language"},
    {'S', "%skeleton"},
    {'b', "%file-prefix"},
    {'d', "%header"},
    {'k', "%token-table"},
    {'l', "%no-lines"},
    {'o', "%output"},
    {'p', "%name-prefix"},
    {'t', "parse.trace"},
    {'y', "%yacc"},
    {locations, "locations"},
});

// The flags that cannot be honoured, and why.
constexpr auto refused_flags = std::to_array<std::pair<int, const char*>>({
    {'T', "--trace is not supported: it shows the insides of Bison itself"},
    {'u', "--update is not supported: each warning says what to write instead"},
    {data_folder, "--print-datadir is not supported: takin has no data files"},
    {html, "--html is not supported: use `takin report`, --xml, or --report=all"},
    {locale_folder, "--print-localedir is not supported: takin has no translations"},
    {style_sheet, "--style is not supported: takin's colours are fixed"},
});

void set_colour(std::string_view when, Console& console) {
  if (when == "auto" || when == "tty") return console.force_colour(std::nullopt);
  if (when == "never" || when == "no") return console.force_colour(false);
  if (when.empty() || when == "always" || when == "yes") return console.force_colour(true);
  throw Trouble("--color takes always, never or auto");
}

void set_features(std::string_view list, BisonFlags& flags) {
  static constexpr auto names =
      std::to_array<std::string_view>({"all", "caret", "diagnostics-parseable-fixits",
                                       "diagnostics-show-caret", "fixit", "none", "syntax-only"});
  for (const auto& [word, is_on] : split_word_list(list)) {
    const std::string_view name = complete_word(word, names, "feature");
    const bool is_every = name == "all" || name == "none";
    const bool on = is_on != (name == "none");
    if (on && (is_every || name.find("fixit") != std::string_view::npos)) {
      throw Trouble(
          fmt::format("--feature={} is not supported: takin prints no fix-its; "
                      "`takin check --json` has fixes for conflicts",
                      name));
    }
    if (is_every || name.ends_with("caret")) flags.common.console.quote_source(on);
    if (is_every || name == "syntax-only") flags.writes_files = !on;
  }
}

void set_reports(std::string_view list, library::ReportRequest& request) {
  static constexpr auto names = std::to_array<std::string_view>(
      {"all", "cex", "counterexamples", "itemsets", "lookaheads", "none", "solved", "states"});
  render::TableDetail& detail = request.detail;
  for (const auto& [word, is_on] : split_word_list(list)) {
    const std::string_view name = complete_word(word, names, "report");
    const bool is_every = name == "all" || name == "none";
    const bool on = is_on != (name == "none");
    if (is_every || name == "itemsets") detail.itemsets = on;
    if (is_every || name == "lookaheads") detail.lookaheads = on;
    if (is_every || name == "solved") detail.solved = on;
    if (is_every || name == "cex" || name == "counterexamples") request.lists_counterexamples = on;
    request.states = on || detail.itemsets || detail.lookaheads || detail.solved ||
                     request.lists_counterexamples;
  }
}

void add_prefix_map(const std::string& pair, front::Overrides& overrides) {
  if (pair.find('=') == std::string::npos || pair.find('\n') != std::string::npos) {
    throw Trouble(fmt::format("--file-prefix-map takes OLD=NEW, not '{}'", printable(pair)));
  }
  overrides.push_back({.name = "%file-prefix-map", .value = pair, .forced = true});
}

void apply_flag(int flag, const std::string& value, BisonFlags& flags) {
  const auto flag_of = [](auto pair) { return pair.first; };
  front::Overrides& overrides = flags.common.overrides;
  Console& console = flags.common.console;
  if (const auto* refused = std::ranges::find(refused_flags, flag, flag_of);
      refused != refused_flags.end()) {
    throw Trouble(refused->second);
  }
  if (const auto* directive = std::ranges::find(directive_flags, flag, flag_of);
      directive != directive_flags.end()) {
    // A bare -d must not undo an earlier --header=FILE.
    overrides.insert(value.empty() ? overrides.begin() : overrides.end(),
                     {.name = directive->second, .value = value, .forced = true});
  }
  switch (flag) {
    case 'D':
    case 'F': overrides.push_back(library::parse_definition(value, flag == 'F')); break;
    case 'M': add_prefix_map(value, overrides); break;
    case 'V': flags.reply = version; break;
    case 'W': console.set_warnings(value.empty() ? "all" : value); break;
    case 'f': set_features(value.empty() ? "all" : value, flags); break;
    case 'g': flags.reports.graph = value; break;
    case 'h': flags.reply = help; break;
    case 'r': set_reports(value, flags.reports); break;
    case 'v': flags.reports.states = true; break;
    case 'x': flags.reports.xml = value; break;
    case 'y': console.set_warnings("yacc"); break;
    case colour: set_colour(value, console); break;
    case fixed_output_files:
      overrides.push_back({.name = "%output", .value = "y.tab.c", .forced = true});
      flags.diagnostics.warn(Warning::deprecated, {},
                             "deprecated option: --fixed-output-files, use -o y.tab.c");
      break;
    case report_file: flags.reports.file = value; break;
    default: break;
  }
}

}  // namespace

void parse_bison_flags(std::span<char*> arguments, bool as_yacc, BisonFlags& flags) {
  flags.common.console.show_implied_warnings();
  if (as_yacc) apply_flag('y', "", flags);
  while (flags.reply.empty()) {
    const int flag = getopt_long(static_cast<int>(arguments.size()), arguments.data(),
                                 short_options, long_options.data(), nullptr);
    if (flag == -1) break;
    const std::string word = printable(arguments[static_cast<std::size_t>(optind - 1)]);
    if (flag == ':') throw Trouble(fmt::format("{} needs an argument", word));
    if (flag == '?') {
      throw Trouble(
          fmt::format("unknown option {}; see `takin bison --help`",
                      word.starts_with("--") ? word : printable(fmt::format("-{:c}", optopt))));
    }
    apply_flag(flag, optarg == nullptr ? "" : optarg, flags);
  }
  if (!flags.reply.empty()) return;
  const auto operands = arguments.subspan(static_cast<std::size_t>(optind));
  if (operands.empty()) throw Trouble("no grammar given; see `takin bison --help`");
  if (operands.size() > 1) throw Trouble(fmt::format("extra operand {}", printable(operands[1])));
  flags.common.grammar = operands[0];
}

}  // namespace takin::cli
