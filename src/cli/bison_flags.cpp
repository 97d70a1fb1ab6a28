#include "cli/bison_flags.h"

#include <fmt/core.h>
#include <getopt.h>

#include <array>

#include "cli/grammar_file.h"
#include "cli/status.h"
#include "support/text.h"

namespace takin::cli {
namespace {

constexpr std::string_view help = R"(Write a parser as Bison would, from Bison's command line.
Usage: takin bison [OPTION]... GRAMMAR

Output:
  -o, --output=FILE                write the parser to FILE
  -d                               also write a header
  -H, --header[=FILE]              the same, to FILE
  -b, --file-prefix=PREFIX         write PREFIX.tab.c
  -y, --yacc                       write y.tab.c, and #define the tokens
  -l, --no-lines                   write no #line directives

Parser:
  -D, --define=NAME[=VALUE]        as %define NAME VALUE
  -F, --force-define=NAME[=VALUE]  the same, overriding the grammar
  -p, --name-prefix=PREFIX         use PREFIX for yy in external names
      --locations                  as %locations

Messages:
  -W, --warnings[=CATEGORY]        show a category of warnings: all, none, no-CATEGORY,
                                   error[=CATEGORY], conflicts-sr, conflicts-rr, dangling-alias,
                                   deprecated, empty-rule, midrule-values, precedence, yacc, other
      --color[=WHEN]               always, never or auto
  -h, --help                       show this text
  -V, --version                    show the version

Example:
  takin bison -d -o parser.c examples/calculator.y
)";

enum LongOnly : int { locations = 256, colour, unbuilt };

constexpr auto long_options = std::to_array<option>({
    {"color", optional_argument, nullptr, colour},
    {"debug", no_argument, nullptr, 't'},
    {"define", required_argument, nullptr, 'D'},
    {"defines", optional_argument, nullptr, 'H'},
    {"feature", optional_argument, nullptr, unbuilt},
    {"file-prefix", required_argument, nullptr, 'b'},
    {"file-prefix-map", required_argument, nullptr, unbuilt},
    {"fixed-output-files", no_argument, nullptr, unbuilt},
    {"force-define", required_argument, nullptr, 'F'},
    {"graph", optional_argument, nullptr, unbuilt},
    {"header", optional_argument, nullptr, 'H'},
    {"help", no_argument, nullptr, 'h'},
    {"html", optional_argument, nullptr, unbuilt},
    {"language", required_argument, nullptr, 'L'},
    {"locations", no_argument, nullptr, locations},
    {"name-prefix", required_argument, nullptr, 'p'},
    {"no-lines", no_argument, nullptr, 'l'},
    {"output", required_argument, nullptr, 'o'},
    {"output-file", required_argument, nullptr, 'o'},
    {"print-datadir", no_argument, nullptr, unbuilt},
    {"print-localedir", no_argument, nullptr, unbuilt},
    {"report", required_argument, nullptr, unbuilt},
    {"report-file", required_argument, nullptr, unbuilt},
    {"skeleton", required_argument, nullptr, 'S'},
    {"style", required_argument, nullptr, unbuilt},
    {"token-table", no_argument, nullptr, 'k'},
    {"update", no_argument, nullptr, unbuilt},
    {"verbose", no_argument, nullptr, 'v'},
    {"version", no_argument, nullptr, 'V'},
    {"warnings", optional_argument, nullptr, 'W'},
    {"xml", optional_argument, nullptr, unbuilt},
    {"yacc", no_argument, nullptr, 'y'},
    {nullptr, 0, nullptr, 0},
});
constexpr const char* short_options = ":D:F:H::L:M:S:VW::b:df::g::hklo:p:r:tuvx::y";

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
    {'v', "%verbose"},
    {'y', "%yacc"},
    {locations, "locations"},
});

void set_colour(std::string_view when, Console& console) {
  if (when.empty() || when == "always" || when == "yes") return console.force_colour(true);
  if (when == "never" || when == "no") return console.force_colour(false);
  if (when != "auto" && when != "tty") throw Trouble("--color takes always, never or auto");
}

// Returns false for a flag that has no effect built.
bool apply_flag(int flag, const std::string& value, BisonFlags& flags, Console& console) {
  const auto* directive =
      std::ranges::find(directive_flags, flag, [](auto pair) { return pair.first; });
  if (directive != directive_flags.end()) {
    // A bare -d must not undo an earlier --header=FILE.
    flags.overrides.insert(value.empty() ? flags.overrides.begin() : flags.overrides.end(),
                           {directive->second, {.value = value, .forced = true}});
    return true;
  }
  switch (flag) {
    case 'D':
    case 'F': flags.overrides.push_back(parse_definition(value, flag == 'F')); break;
    case 'W': console.set_warnings(value.empty() ? "all" : value); break;
    case colour: set_colour(value, console); break;
    case 'h': flags.reply = help; break;
    case 'V': flags.reply = "takin " TAKIN_VERSION ", standing in for GNU Bison 3.8.2\n"; break;
    default: return false;
  }
  return true;
}

}  // namespace

BisonFlags parse_bison_flags(std::span<char*> arguments, bool as_yacc, Console& console) {
  BisonFlags flags;
  if (as_yacc) apply_flag('y', "", flags, console);
  while (flags.reply.empty()) {
    int index = -1;
    const int flag = getopt_long(static_cast<int>(arguments.size()), arguments.data(),
                                 short_options, long_options.data(), &index);
    if (flag == -1) break;
    const std::string word = printable(arguments[static_cast<std::size_t>(optind - 1)]);
    if (flag == ':') throw Trouble(fmt::format("{} needs an argument", word));
    if (flag == '?') {
      throw Trouble(
          fmt::format("unknown option {}; see `takin bison --help`",
                      word.starts_with("--") ? word : printable(fmt::format("-{:c}", optopt))));
    }
    if (!apply_flag(flag, optarg == nullptr ? "" : optarg, flags, console)) {
      throw Trouble(
          (index < 0 ? fmt::format("-{:c}", flag)
                     : fmt::format("--{}", long_options[static_cast<std::size_t>(index)].name)) +
          " is not supported yet");
    }
  }
  if (!flags.reply.empty()) return flags;
  const auto operands = arguments.subspan(static_cast<std::size_t>(optind));
  if (operands.empty()) throw Trouble("no grammar given; see `takin bison --help`");
  if (operands.size() > 1) throw Trouble(fmt::format("extra operand {}", printable(operands[1])));
  flags.grammar = operands[0];
  return flags;
}

}  // namespace takin::cli
