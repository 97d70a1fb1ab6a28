// What prediction makes of a table, against that table's own parser, on seeded random grammars.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "analysis/lr/construction.h"
#include "grammar/first_follow.h"
#include "kit/grammars.h"
#include "kit/runs.h"
#include "library/top_down.h"
#include "reference/classes.h"
#include "reference/sentences.h"
#include "tables/make_plan.h"
#include "tools/covers/climbing.h"
#include "tools/covers/merged_choices.h"
#include "tools/covers/table_cover.h"

namespace takin {
namespace {

using covers::Step;

// Operators of all kinds, which few grammars have by chance.
std::string random_operators(Random& random) {
  std::string text;
  std::string operators = "abcd";
  std::swap(operators[random.below(4)], operators[random.below(4)]);
  for (const char token : operators) {
    if (text.empty() || !random.one_in(4))
      text += random.pick(std::array{"\n%left", "\n%right", "\n%nonassoc"});
    text += fmt::format(" '{}'", token);
  }
  text += random.one_in(2) ? "\n%%\ne: 'n'" : "\n%%\ns: | s e 'd' | s error 'd';\ne: 'n'";
  for (std::size_t count = 2 + random.below(4); count > 0; --count) {
    std::string rule = random.pick(std::array{"e # e", "e # e", "e # e", "# e", "e #", "e # e # e",
                                              "# e #", "e e", "# error", "e # error"});
    for (std::size_t at = 0; (at = rule.find('#')) != std::string::npos;)
      rule.replace(at, 1, fmt::format("'{}'", random.pick(operators)));
    text +=
        " | " + rule + (random.one_in(4) ? fmt::format(" %prec '{}'", random.pick(operators)) : "");
  }
  return text + ";\n";
}

struct Tabled {
  explicit Tabled(const std::string& text)
      : grammar(kit::grammar_from(text)),
        table(lr::resolve(grammar, lr::construct(grammar, lr::Construction::lalr))),
        plan(tables::make_plan(grammar, {table.automaton}, tables::DefaultReductions::most)) {}

  covers::Choices choices(covers::ErrorRules error_rules) {
    return merge_choices(predict_by_table(grammar, table.automaton, plan, error_rules, meter),
                         grammar.tokens().size(), meter);
  }

  // A state that rejects without reading can make recovery spin.
  [[nodiscard]] bool can_spin() const {
    return std::ranges::any_of(plan.states.ids(), [&](tables::StateId state) {
      return !plan.reads_token(state) &&
             plan.states[state].default_action == tables::Action::error();
    });
  }

  Grammar grammar;
  lr::Table table;
  tables::ParserPlan plan;
  Meter meter{Budget(100'000'000), ""};
};

// Runs procedures as procedures.h describes them, and logs each reduction and error with the number
// of tokens read.
class ProcedureRun {
public:
  ProcedureRun(const Grammar& grammar, const covers::Procedures& procedures, const Sentence& input)
      : grammar_(grammar), procedures_(procedures), input_(input) {}

  std::string log() && {
    const bool accepts = call(covers::ProcedureId{0}, 0);
    return log_ + (accepts ? "accepted" : "rejected");
  }

private:
  SymbolId peek() {
    read_ = std::max(read_, at_ + 1);
    return at_ < input_.size() ? input_[at_] : end_token;
  }

  bool reject() {
    const SymbolId token = peek();
    log_ += fmt::format("e@{} ", read_);
    if (std::exchange(quiet_, 3) == 3) {
      if (token == end_token) return false;
      ++at_;
    }
    while (!marks_.empty() && marks_.back() == 0) marks_.pop_back();
    if (marks_.empty()) return false;
    catcher_ = marks_.back();
    marks_.push_back(0);
    return false;
  }

  bool take(Step step, std::uint32_t level) {
    if (step.is_call())
      return call(covers::ProcedureId{step.id}, step.level == Step::own_level ? level : step.level);
    if (step.kind == Step::Kind::reduce) {
      log_ += fmt::format("r{}@{} ", step.id, read_);
      marks_.resize(marks_.size() - grammar_[RuleId{step.id}].rhs.size());
    } else if (step.kind == Step::Kind::reject || peek() != SymbolId{step.id}) {
      return reject();
    } else {
      ++at_;
      quiet_ = std::max(quiet_ - 1, 0);
    }
    marks_.push_back(0);
    return true;
  }

  const covers::Steps& choose(const covers::Procedure& procedure, std::uint32_t level) {
    for (const auto& [lookaheads, steps, highest] : procedure.cases) {
      if (level <= highest && std::ranges::count(lookaheads, Sentence{peek()}) > 0) return steps;
    }
    return procedure.otherwise;
  }

  bool call(covers::ProcedureId id, std::uint32_t level) {
    const covers::Procedure& procedure = procedures_[id];
    const int own = ++calls_;
    if (procedure.recovery) marks_.back() = own;
    for (const covers::Steps* steps = &choose(procedure, level);; steps = &*procedure.recovery) {
      if (std::ranges::all_of(*steps, [&](Step step) { return take(step, level); })) return true;
      if (catcher_ != own) return false;
      catcher_ = 0;
    }
  }

  const Grammar& grammar_;
  const covers::Procedures& procedures_;
  const Sentence& input_;
  std::size_t at_ = 0;
  std::size_t read_ = 0;
  int quiet_ = 0;
  int calls_ = 0;
  int catcher_ = 0;
  std::vector<int> marks_{0};  // For each slot of the stack, the call that recovers there, or 0.
  std::string log_;
};

std::string log_of(const kit::Run& run) {
  std::string text;
  for (const auto& [kind, rule, read] : run.moves) {
    if (kind == kit::Move::Kind::reduce) text += fmt::format("r{}@{} ", raw(rule), read);
    if (kind == kit::Move::Kind::reject) text += fmt::format("e@{} ", read);
  }
  return text + (run.outcome == kit::Outcome::accepted ? "accepted" : "rejected");
}

std::string grammar_for_prediction(Random& random, bool has_error_rules) {
  while (random.one_in(2)) {
    std::string text = random_operators(random);
    if (has_error_rules || text.find("error") == std::string::npos) return text;
  }
  return kit::random_grammar(random, {.tokens = 3 + random.below(2),
                                      .nonterminals = 2 + random.below(4),
                                      .has_precedence = random.one_in(2),
                                      .has_error_rules = has_error_rules});
}

// All that are short, and long ones that the parser mostly gets far into.
std::vector<Sentence> inputs_for_prediction(const Grammar& grammar,
                                            const tables::RuntimeTables& tables, Random& random) {
  std::vector<Sentence> inputs = reference::all_strings(grammar, 3);
  for (int count = 0; count < 12 && grammar.terminals().size() > 0; ++count) {
    Sentence input;
    for (int tries = 0; tries < 24; ++tries) {
      input.push_back(
          id_at<SymbolId>(built_in_token_count + random.below(grammar.terminals().size())));
      const kit::Run run = kit::run(tables, input);
      if (run.is_sentence()) inputs.push_back(input);
      if (!run.errors.empty() && run.errors.back().position + 1 == input.size() &&
          !random.one_in(8))
        input.pop_back();
    }
    inputs.push_back(input);
  }
  return inputs;
}

TEST(TablePrediction, ProceduresReadReduceAndRecoverAsTheTableDoes) {
  Random random(1);
  std::size_t climbing = 0;
  std::size_t recovering = 0;
  for (std::size_t trial = 0; trial < kit::trials(1500); ++trial) {
    const std::string text = grammar_for_prediction(random, true);
    SCOPED_TRACE(text);
    Tabled tabled(text);
    if (tabled.can_spin()) continue;
    covers::Procedures procedures;
    try {
      procedures = to_procedures(tabled.grammar, tabled.choices(covers::ErrorRules::recover));
    } catch (const covers::Impossible& reason) {
      EXPECT_FALSE(reason.rules.empty());
      if (tabled.table.conflicts.empty() && tabled.table.precedence_use.empty()) {
        EXPECT_FALSE(reference::classes_of(tabled.grammar, 1).plr);
      }
      continue;
    }
    climbing +=
        std::ranges::any_of(procedures, [](const auto& one) { return one.levels > 2; }) ? 1U : 0U;
    recovering +=
        std::ranges::any_of(procedures, [](const auto& one) { return one.recovery.has_value(); })
            ? 1U
            : 0U;
    const tables::RuntimeTables tables(tabled.grammar, tabled.plan);
    for (const Sentence& input : inputs_for_prediction(tabled.grammar, tables, random)) {
      const kit::Run run = kit::run(tables, input);
      if (run.outcome == kit::Outcome::looping) continue;
      ASSERT_EQ(ProcedureRun(tabled.grammar, procedures, input).log(), log_of(run));
    }
  }
  EXPECT_GE(climbing, kit::quota(100));
  EXPECT_GE(recovering, kit::quota(200));
}

// The markers that a greedy LL(1) parser passes, from the cover's rules alone.
class GreedyRun {
public:
  explicit GreedyRun(const covers::Cover& cover) : cover_(cover), first_(cover.grammar) {}

  std::optional<std::vector<RuleId>> parse(const Sentence& input) {
    rest_ = input;
    markers_.clear();
    return take(cover_.grammar.start()) && rest_.empty() ? std::optional(markers_) : std::nullopt;
  }

private:
  bool take(SymbolId symbol) {
    const Grammar& grammar = cover_.grammar;
    const SymbolId token = rest_.empty() ? end_token : rest_[0];
    if (grammar.is_token(symbol)) {
      if (token == symbol) rest_ = rest_.subspan(1);
      return token == symbol;
    }
    std::vector<RuleId> beginning;
    std::vector<RuleId> empty;
    for (const RuleId rule : grammar.rules_of(symbol)) {
      TokenSet tokens = grammar.no_tokens();
      if (first_.add_to(tokens, grammar[rule].rhs)) empty.push_back(rule);
      if (tokens.contains(token)) beginning.push_back(rule);
    }
    EXPECT_LE(std::max(beginning.size(), empty.size()), 1);
    if (beginning.empty() && empty.empty()) return false;
    const RuleId rule = beginning.empty() ? empty[0] : beginning[0];
    for (std::size_t at = 0;; ++at) {
      for (const auto& [position, original] : cover_.markers[rule]) {
        if (position == at) markers_.push_back(original);
      }
      if (at == grammar[rule].rhs.size()) return true;
      if (!take(grammar[rule].rhs[at])) return false;
    }
  }

  const covers::Cover& cover_;
  FirstSets first_;
  std::span<const SymbolId> rest_;
  std::vector<RuleId> markers_;
};

TEST(TablePrediction, CoversHaveTheParsesOfTheTable) {
  Random random(2);
  std::size_t greedy = 0;
  std::size_t strict = 0;
  for (std::size_t trial = 0; trial < kit::trials(1500); ++trial) {
    const std::string text = grammar_for_prediction(random, false);
    SCOPED_TRACE(text);
    Tabled tabled(text);
    std::optional<covers::GreedyCover> ll;
    try {
      ll = to_greedy_cover(tabled.grammar, tabled.choices(covers::ErrorRules::are_plain),
                           tabled.meter);
    } catch (const covers::Impossible& reason) {
      EXPECT_FALSE(reason.rules.empty());
      continue;
    }
    EXPECT_EQ(reference::classes_of(ll->cover.grammar, 1).ll, ll->greedy.empty());
    if (!tabled.table.precedence_use.empty()) ++(ll->greedy.empty() ? strict : greedy);
    const tables::RuntimeTables tables(tabled.grammar, tabled.plan);
    GreedyRun parser(ll->cover);
    for (const Sentence& input : inputs_for_prediction(tabled.grammar, tables, random)) {
      const kit::Run run = kit::run(tables, input);
      ASSERT_EQ(parser.parse(input),
                run.is_sentence() ? std::optional(run.reductions()) : std::nullopt);
    }
  }
  EXPECT_GE(greedy, kit::quota(50));
  EXPECT_GE(strict, kit::quota(50));
}

TEST(TablePrediction, ALimitWithMoreTokensIsNoRefusal) {
  // It needs two tokens, and has many pairs.
  std::string text =
      "%% s: a 'x' 'p' rest | b 'x' 'q' rest; a: 'c'; b: 'c'; rest: | rest word; word: 'w'";
  for (int i = 0; i < 100; ++i) text += fmt::format(" | \"w{}\"", i);
  Source source("g.y", text + ';');
  Diagnostics diagnostics;
  const library::GrammarFile file = library::read_grammar_file(source, {}, diagnostics).value();
  EXPECT_FALSE(library::top_down_procedures(file, {}, {.effort = {.divisor = 200}}, diagnostics));
  ASSERT_TRUE(diagnostics.has_errors());
  EXPECT_THAT(diagnostics.all().back().message,
              testing::AllOf(testing::StartsWith("no top-down parser was found: it is not LR(1)"),
                             testing::HasSubstr("the LL(2) cover outgrows its budget")));
}

}  // namespace
}  // namespace takin
