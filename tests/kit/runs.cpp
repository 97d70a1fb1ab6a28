#include "kit/runs.h"

#include "tools/parsing/input.h"

namespace takin::kit {
namespace {

class MoveRecorder : public runtime::detail::Sink {
public:
  explicit MoveRecorder(const runtime::detail::Tables& tables) : tables_(tables) {}

  void read() { tokens_read_ = std::max(tokens_read_, ++tokens_taken_); }
  void decide(std::uint32_t /*decision*/, runtime::detail::Action /*action*/,
              std::uint32_t horizon) {
    tokens_read_ = std::max(tokens_read_, horizon);
  }
  void shift(const parsing::Token& /*token*/, std::uint32_t /*state*/) { push(Move::Kind::shift); }
  void shift_pushed(std::uint32_t /*symbol*/, std::uint32_t /*state*/) { push(Move::Kind::shift); }
  void shift_error(std::uint32_t /*state*/) { push(Move::Kind::shift_error); }
  void reduce(std::uint32_t rule, std::uint32_t /*state*/) {
    height_ -= tables_.rules[rule].length;
    run.steps.push_back({height_, RuleId{rule}});
    push(Move::Kind::reduce, RuleId{rule});
  }
  void pop(std::uint32_t /*state*/) {
    --height_;
    record(Move::Kind::pop);
  }
  void discard() { record(Move::Kind::discard); }
  void reject() { record(Move::Kind::reject); }
  void accept() { record(Move::Kind::accept); }

  Run run;

private:
  void record(Move::Kind kind, RuleId rule = none<RuleId>) {
    run.moves.push_back({kind, rule, tokens_read_});
  }
  void push(Move::Kind kind, RuleId rule = none<RuleId>) {
    ++height_;
    record(kind, rule);
  }

  const runtime::detail::Tables& tables_;
  std::uint32_t tokens_taken_ = 0;
  std::uint32_t tokens_read_ = 0;
  std::uint32_t height_ = 0;
};

}  // namespace

std::vector<RuleId> Run::reductions() const {
  std::vector<RuleId> rules(steps.size());
  std::ranges::transform(steps, rules.begin(), &unrestricted::Step::rule);
  return rules;
}

Run run(const tables::RuntimeTables& tables, std::span<const SymbolId> input) {
  parsing::SentenceReader reader(input);
  MoveRecorder recorder(*tables);
  const runtime::detail::Ending ending = parse_and_recover(*tables, reader, recorder, SIZE_MAX);
  recorder.run.outcome = ending.outcome;
  recorder.run.ambiguities = ending.ambiguities.size();
  for (const runtime::detail::BadToken& bad : ending.errors) {
    SyntaxError& error = recorder.run.errors.emplace_back(SyntaxError{bad.token.span.begin, {}});
    for (const std::uint32_t token : bad.expected) error.expected.push_back(SymbolId{token});
  }
  return std::move(recorder.run);
}

std::optional<Lexed> lex(const Specification& specification, const tables::RuntimeTables& tables,
                         std::string_view text, Diagnostics& diagnostics) {
  auto tokens =
      parsing::Input{specification.grammar, *tables, text, parsing::Input::Form::text}.tokens(
          diagnostics);
  if (!tokens) return std::nullopt;
  tokens->pop_back();
  Lexed lexed;
  for (const parsing::Token& token : *tokens) {
    lexed.tokens.push_back(SymbolId{token.symbol});
    lexed.spans.push_back({token.span.begin, token.span.end});
  }
  return lexed;
}

}  // namespace takin::kit
