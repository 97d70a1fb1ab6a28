#include "workload.h"

#include "kit/grammars.h"
#include "real_tokens.h"
#include "tables/runtime_tables.h"
#include "tools/parsing/input.h"
#include "tools/sampling/sampler.h"

namespace takin::bench {
namespace {

constexpr std::size_t typical_length = 400;

class SkewedSampler {
public:
  explicit SkewedSampler(const Grammar& grammar) : grammar_(grammar), shortest_(grammar) {}

  // Goals nested too deep, or reached once the sentence is long enough, end as soon as they can.
  Sentence sample() {
    constexpr std::size_t deepest = 60;
    Sentence sentence;
    std::vector<std::pair<SymbolId, std::size_t>> goals{{grammar_.start(), 0}};
    while (!goals.empty()) {
      const auto [symbol, depth] = goals.back();
      goals.pop_back();
      if (grammar_.is_token(symbol)) {
        sentence.push_back(symbol);
        continue;
      }
      const bool must_end = depth > deepest || sentence.size() + goals.size() > typical_length;
      const auto& rhs = grammar_[must_end ? shortest_.rule(symbol) : pick(symbol)].rhs;
      for (auto child = rhs.rbegin(); child != rhs.rend(); ++child) {
        goals.emplace_back(*child, depth + 1);
      }
    }
    return sentence;
  }

private:
  RuleId pick(SymbolId nonterminal) {
    const auto rules = grammar_.rules_of(nonterminal);
    while (true) {
      const std::size_t rank = 1 + random_.below(rules.size());
      if (random_.one_in(rank * rank)) return rules[rank - 1];
    }
  }

  const Grammar& grammar_;
  ShortestYields shortest_;
  Random random_{1};
};

}  // namespace

Sentence random_input(const Grammar& grammar, Mix mix, std::size_t length) {
  constexpr std::size_t shortest_kept = 20;  // Shorter ones would time the call of yyparse.
  const tables::RuntimeTables tables(grammar, kit::lalr_plan(grammar));
  SkewedSampler skewed(grammar);
  Sampler uniform(grammar, 1);
  Sentence input;
  while (input.size() < length) {
    const Sentence sentence = mix == Mix::skewed ? skewed.sample() : uniform.sample(typical_length);
    if (sentence.size() < shortest_kept || !parsing::accepts(*tables, sentence)) {
      continue;
    }
    input.insert(input.end(), sentence.begin(), sentence.end());
    input.push_back(end_token);
  }
  return input;
}

std::vector<NamedInput> named_inputs(const Grammar& grammar, const std::string& stem) {
  constexpr std::size_t length = 3'000'000;
  return {{"real", real_input(grammar, stem)},
          {"skewed", random_input(grammar, Mix::skewed, length)},
          {"uniform", random_input(grammar, Mix::uniform, length)}};
}

}  // namespace takin::bench
