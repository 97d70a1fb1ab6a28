// A generated C parser and its lexer, from both back ends, against the runtime.
#include <fmt/core.h>

#include "fuzz/target.h"
#include "fuzz/traced.h"
#include "kit/runs.h"
#include "kit/texts.h"

struct Value {};

struct Trace {
  int status = 0;
  std::size_t live_values = 0;
  std::vector<std::string> tokens;      // Those that have values, each with its position.
  std::vector<std::size_t> rule_lines;  // Of the actions that ran.
  std::vector<std::string> errors;

  bool operator==(const Trace&) const = default;
};

namespace takin::fuzz {
namespace {

template <class Number>
std::string placed(std::string_view text, Number line, Number column) {
  return fmt::format("{}:{}: {}", line, column, text);
}

Trace traced(decltype(direct_parse) parse, std::string_view text) {
  Trace trace;
  trace.status = parse(text.data(), text.size(), &trace);
  require(trace.live_values == 0, "each value is destroyed");
  return trace;
}

struct TracedGrammar {
  Source source{"traced.y", read_source_file("tests/fuzz/traced.y")};
  kit::TextParser parser{std::string(source.text())};
};

void check_against_runtime(const Trace& trace, std::string_view text) {
  static const TracedGrammar grammar;
  const Specification& specification = grammar.parser.specification;
  Diagnostics ignored;
  const auto input = kit::lex(specification, grammar.parser.tables, text, ignored);
  if (!input) return require(!trace.errors.empty(), "text that is no token is an error");
  const kit::Run run = kit::run(grammar.parser.tables, input->tokens);
  require(trace.status == (run.outcome == kit::Outcome::accepted ? 0 : 1), "the same status");
  require(trace.errors.size() == run.errors.size(), "as many errors");

  std::vector<std::size_t> lines;
  for (const RuleId rule : run.reductions()) {
    const std::optional<ActionCode>& action = specification.semantics.rules[rule].action;
    if (action) lines.push_back(grammar.source.position(action->span.begin).line);
  }
  require(trace.rule_lines == lines, "the same actions, in the same order");

  const runtime::detail::Text places(text);
  std::vector<std::string> tokens;
  const std::size_t read =
      std::min<std::size_t>(run.moves.back().tokens_read, input->tokens.size());
  for (std::size_t i = 0; i < read; ++i) {
    if (specification.semantics.symbols[input->tokens[i]].type.empty()) continue;
    const Span span = input->spans[i];
    const runtime::Position at = places.position(span.begin);
    tokens.push_back(placed(places.bytes({span.begin, span.end}), at.line, at.column));
  }
  require(trace.tokens == tokens, "the same tokens, at the same places");
}

void check_c_parser(std::string_view input) {
  const Trace trace = traced(direct_parse, input);
  require(trace == traced(tables_parse, input), "the back ends agree");
  check_against_runtime(trace, input);
}

Inputs c_parser_seeds() {
  const std::string sample = read_source_file("tests/fuzz/sample.txt");
  Inputs seeds = lines_of(sample);
  seeds.push_back(sample);
  return seeds;
}

}  // namespace

Target c_parser_target() {
  return {"c_parser", check_c_parser, c_parser_seeds, 600};
}

}  // namespace takin::fuzz

Value* trace_token(Trace* trace, const char* text, int line, int column) {
  trace->tokens.push_back(takin::fuzz::placed(text, line, column));
  ++trace->live_values;
  return new Value;
}

Value* trace_reduction(Trace* trace, int line) {
  trace->rule_lines.push_back(static_cast<std::size_t>(line));
  ++trace->live_values;
  return new Value;
}

// ASan catches a value that is dropped twice.
void trace_drop(Trace* trace, Value* value) {
  --trace->live_values;
  delete value;
}

void trace_error(Trace* trace, const char* message, int line, int column) {
  trace->errors.push_back(takin::fuzz::placed(message, line, column));
}
