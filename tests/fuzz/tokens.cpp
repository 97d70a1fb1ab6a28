// The runtime on tokens: with deciders, with error rules, and with unrestricted rules.
//
// Random tokens would fail at once. So the input's first bytes choose a grammar and a sample of it,
// and each further pair of bytes is an edit of that sample.
#include <array>

#include "analysis/ambiguity/all_parses.h"
#include "analysis/unrestricted_findings.h"
#include "fuzz/target.h"
#include "kit/grammars.h"
#include "kit/runs.h"
#include "reference/rewriting.h"
#include "tables/make_plan.h"
#include "tools/parsing/derivation_graph.h"
#include "tools/parsing/input.h"
#include "tools/sampling/sampler.h"

namespace takin::fuzz {
namespace {

constexpr std::array token_grammars{
    "tests/cases/field/array_type_or_index.bnf",
    "tests/cases/field/arrow_defaults.bnf",
    "tests/cases/lr-regular/intro-given.bnf",
    "tests/cases/lr-regular/ex5_1_repaired.bnf",
    "tests/cases/lr-regular/rescan.bnf",
    "tests/cases/lr-regular/destructure_defaults.bnf",
    "tests/cases/unrestricted/g1.bnf",
    "tests/cases/unrestricted/g3.bnf",
    "tests/cases/unrestricted/g10_growing.bnf",
    "examples/table.y",
    "examples/calc.y",
};

tables::ParserPlan plan_of(const Specification& specification) {
  if (specification.grammar.is_context_free()) return kit::decided_plan(specification).value();
  return tables::make_plan(specification.grammar,
                           analysis::choose_unrestricted_table(specification, {}).table,
                           tables::DefaultReductions::accepting);
}

class TokenParser {
public:
  explicit TokenParser(const char* path)
      : specification_(kit::read_specification(read_source_file(path))),
        grammar_(specification_.grammar),
        plan_(plan_of(specification_)),
        forward_(grammar_, plan_, 2000),
        reverse_(forward_) {
    if (!grammar_.is_context_free()) {
      keep_samples(unrestricted::Sampler(grammar_, 1, {.divisor = 100}));
      return;
    }
    keep_samples(Sampler(grammar_, 1));
    automaton_ =
        lr::resolve(grammar_, lr::construct(grammar_, lr::Construction::minimal_lr1)).automaton;
    if (plan_.deciders.is_finite()) add_prescan(grammar_, plan_.deciders);
    reverse_ = {grammar_, plan_};
  }

  void check(std::string_view input) const {
    const Source words("input", std::string(input));
    Diagnostics diagnostics;
    const parsing::Input names{grammar_, *forward_, input, parsing::Input::Form::token_names};
    require(names.tokens(diagnostics).has_value() != diagnostics.has_errors(),
            "there are tokens or else an error");
    check_diagnostics(diagnostics, words);
    const Sentence sentence = edited_sample(input);
    grammar_.is_context_free() ? check_parsing(sentence) : check_rewriting(sentence);
  }

  static constexpr std::size_t sample_count = 16;

private:
  template <class AnySampler>
  void keep_samples(AnySampler sampler) {
    for (std::size_t i = 0; i < sample_count; ++i) samples_[i] = sampler.sample(2 * i);
  }

  [[nodiscard]] Sentence edited_sample(std::string_view input) const {
    Sentence sentence = samples_[take_byte(input) % sample_count];
    const std::size_t tokens = grammar_.terminals().size();
    while (input.size() >= 2) {
      const auto place =
          sentence.begin() + static_cast<std::ptrdiff_t>(take_byte(input) % (sentence.size() + 1));
      const std::size_t edit = take_byte(input);
      if (edit < 128) {
        sentence.insert(place, id_at<SymbolId>(built_in_token_count + edit % tokens));
      } else if (edit < 128 + sample_count) {
        sentence.insert(place, samples_[edit - 128].begin(), samples_[edit - 128].end());
      } else if (place != sentence.end()) {
        sentence.erase(place);
      }
    }
    return sentence;
  }

  void check_parsing(const Sentence& sentence) const {
    const ambiguity::AllParses all = ambiguity::all_parses(grammar_, automaton_, sentence, 2);
    require(all.parses.size() < 2, "a decided grammar is unambiguous");
    for (const tables::RuntimeTables* tables : {&forward_, &reverse_}) {
      const kit::Run run = kit::run(*tables, sentence);
      require(run.outcome != kit::Outcome::looping, "the parser ends");
      require(run.is_sentence() != all.parses.empty(), "the parser accepts just the sentences");
      require(run.is_sentence() ? run.reductions() == reduced_rules(all.parses[0])
                                : run.errors.at(0).position == all.position,
              "it finds the parse, or the first bad token");
      if (run.is_sentence()) check_graph(sentence);
    }
  }

  void check_rewriting(const Sentence& sentence) const {
    const kit::Run run = kit::run(forward_, sentence);
    if (run.outcome != kit::Outcome::accepted) {
      return require(run.errors.empty() || run.errors[0].position <= sentence.size(),
                     "the parser stops in the input");
    }
    std::vector<std::pair<std::size_t, RuleId>> steps;
    steps.reserve(run.steps.size());
    for (const unrestricted::Step step : run.steps) steps.emplace_back(step.position, step.rule);
    require(reference::reduces_canonically(grammar_, sentence, steps),
            "what is accepted has a derivation");
    check_graph(sentence);
  }

  void check_graph(const Sentence& sentence) const {
    parsing::SentenceReader reader(sentence);
    parsing::GraphBuilder builder(grammar_);
    runtime::detail::Driver(*forward_, reader, builder).run();
    const parsing::DerivationGraph& graph = builder.graph;
    require(graph.nodes[graph.root].symbol == grammar_.start(), "the root is the start symbol");
  }

  Specification specification_;
  const Grammar& grammar_;
  tables::ParserPlan plan_;
  tables::RuntimeTables forward_;
  tables::RuntimeTables reverse_;  // The two-scan parser, where there is one.
  lr::Automaton automaton_;
  std::array<Sentence, sample_count> samples_;
};

void check_tokens(std::string_view input) {
  static std::array<std::optional<TokenParser>, token_grammars.size()> parsers;
  const std::size_t index = take_byte(input) % parsers.size();
  if (!parsers[index]) parsers[index].emplace(token_grammars[index]);
  parsers[index]->check(input);
}

// Each sample of each grammar, with no edit.
Inputs token_seeds() {
  Inputs seeds;
  for (std::size_t i = 0; i < token_grammars.size() * TokenParser::sample_count; ++i) {
    seeds.push_back({static_cast<char>(i / TokenParser::sample_count),
                     static_cast<char>(i % TokenParser::sample_count)});
  }
  return seeds;
}

}  // namespace

Target tokens_target() {
  return {"tokens", check_tokens, token_seeds, 40};
}

}  // namespace takin::fuzz
