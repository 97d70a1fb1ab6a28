// The commands, a file each. They throw Trouble, and let LimitExceeded pass.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "apps/cli/console.h"
#include "apps/cli/status.h"
#include "front/readers.h"

namespace takin::cli {

// What every command but `bison` takes.
struct CommonOptions {
  std::string grammar;
  front::Overrides overrides;
  int effort = 1;
  Console console;
};

struct CheckOptions {
  bool json = false;
  bool fixes = false;
  bool validates = false;
  std::vector<std::string> shown;
};
Status check(const CommonOptions& common, const CheckOptions& options);

struct ParseOptions {
  std::vector<std::string> inputs{"-"};
  std::string format = "tree";
  bool tokens = false;
  bool is_sentential_form = false;
  bool all = false;
  std::size_t most_parses = 100;
};
Status parse(const CommonOptions& common, const ParseOptions& options);

struct SampleOptions {
  std::size_t count = 10;
  std::uint64_t seed = 1;
  std::size_t size = 30;
};
Status sample(const CommonOptions& common, const SampleOptions& options);

struct GenerateOptions {
  bool top_down = false;
  std::string depfile;
  std::optional<std::size_t> k;
};
Status generate(const CommonOptions& common, const GenerateOptions& options);

struct ClassifyOptions {
  bool json = false;
  std::size_t k = 2;
};
Status classify(const CommonOptions& common, const ClassifyOptions& options);

struct TransformOptions {
  std::string target;
  std::string output = "-";
  std::string format;
  std::optional<std::size_t> k;
  bool keeps_conflicts = false;
  bool unsimplified = false;
};
Status transform(const CommonOptions& common, const TransformOptions& options);

struct ReportOptions {
  std::string output;
  std::size_t k = 2;
  bool shuns_graphviz = false;
};
Status write_report(const CommonOptions& common, const ReportOptions& options);

// Takes Bison's command line, whose first word is ignored, and returns Bison's exit status.
int bison(std::span<char*> arguments, bool as_yacc);

// Takes the whole command line of any other command.
Status run_command(std::span<char*> arguments);

}  // namespace takin::cli
