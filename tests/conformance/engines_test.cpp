// Every case through every engine. The native runtime is held to the case's record and to Earley's
// recogniser, and the others to the native runtime.
#include "conformance/engines.h"

#include <deque>

#include "kit/grammars.h"
#include "reference/earley.h"
#include "reference/rewriting.h"
#include "reference/sentences.h"
#include "tools/sampling/sampler.h"

namespace takin::conformance {
namespace {

// Those of the record, those of a sampler, and then each with some damage.
std::vector<Sentence> inputs_for(const Case& subject) {
  const Grammar& grammar = subject.grammar();
  const Record& record = subject.record;
  std::vector<Sentence> inputs;
  for (const Json& sentence : record["accept"]) inputs.push_back(subject.tokens(sentence["input"]));
  for (const char* key : {"reject", "loops", "witness"}) {
    for (const Json& input : record[key]) inputs.push_back(subject.tokens(input));
  }
  if (grammar.is_context_free()) {
    Sampler sampler(grammar, 1);
    for (std::size_t i = 0; i < 10; ++i) inputs.push_back(sampler.sample(3 * i));
    // Parsers forget what lies some hundreds of tokens back.
    if (!subject.has_conflicts) inputs.push_back(sampler.sample(800));
  }
  Random random(1);
  const std::size_t intact = inputs.size();
  for (std::size_t i = 0; i < intact * kit::trials(4); ++i) {
    Sentence input = inputs[i % intact];
    do {
      kit::damage(grammar, input, random);
    } while (random.one_in(4));
    inputs.push_back(std::move(input));
  }
  inputs.emplace_back();
  return inputs;
}

std::string describe(const Job& job, std::size_t input) {
  std::string text = job.subject->name + (job.scans_in_reverse ? ", in reverse, on:" : ", on:");
  for (const SymbolId token : job.inputs[input]) text += ' ' + job.subject->grammar()[token].word;
  return text;
}

void expect_exact(const Grammar& grammar, const Sentence& input, const Answer& answer) {
  const auto fitting = reference::continuations(grammar, input);
  if (fitting.size() > input.size() && fitting.back().contains(end_token)) {
    EXPECT_EQ(answer.outcome, kit::Outcome::accepted);
    EXPECT_TRUE(reference::derives(grammar, answer.reductions, input));
    return;
  }
  EXPECT_EQ(answer.outcome, kit::Outcome::rejected);
  EXPECT_EQ(answer.first_bad_token, fitting.size() - 1);
  EXPECT_EQ(answer.expected, fitting.back());
}

// Yacc's defaults lose sentences, but add none.
void expect_sound(const Grammar& grammar, const Sentence& input, const Answer& answer) {
  if (answer.outcome == kit::Outcome::accepted) {
    EXPECT_TRUE(reference::derives(grammar, answer.reductions, input));
    return;
  }
  const auto fitting = reference::continuations(grammar, input);
  ASSERT_LT(answer.first_bad_token, fitting.size());
  EXPECT_THAT(answer.expected, testing::IsSubsetOf(fitting[answer.first_bad_token]));
}

// No oracle knows the prefixes of an unrestricted grammar, but a derivation proves a sentence.
void expect_proved(const Case& subject, const Sentence& input, const Answer& answer) {
  if (answer.outcome != kit::Outcome::accepted) return;
  std::vector<std::pair<std::size_t, RuleId>> steps;
  for (const auto& [position, rule] : kit::run({subject.grammar(), subject.plan}, input).steps) {
    steps.emplace_back(position, rule);
  }
  EXPECT_TRUE(reference::reduces_canonically(subject.grammar(), input, steps));
}

void expect_true(const Job& job, const std::vector<Answer>& answers) {
  const Case& subject = *job.subject;
  const Json& accepted = subject.record["accept"];
  for (std::size_t i = 0; i < answers.size(); ++i) {
    SCOPED_TRACE(describe(job, i));
    if (i < accepted.size() && !subject.has_conflicts) {
      EXPECT_EQ(answers[i].outcome, kit::Outcome::accepted);
      EXPECT_EQ(Json(answers[i].reductions), accepted[i]["rules"]);
    }
    if (!subject.grammar().is_context_free()) {
      expect_proved(subject, job.inputs[i], answers[i]);
    } else if (subject.has_conflicts) {
      expect_sound(subject.grammar(), job.inputs[i], answers[i]);
    } else {
      expect_exact(subject.grammar(), job.inputs[i], answers[i]);
    }
  }
}

Json as_json(const Answer& answer) {
  return {{"outcome", answer.outcome},
          {"reductions", answer.reductions},
          {"first bad token", answer.first_bad_token},
          {"expected", answer.expected}};
}

// takin itself picks it only for a third as many states. For thousands, it takes a minute to
// compile.
bool suits_direct_code(const Job& job) {
  return job.subject->plan.states.size() <= 1000;
}

class Engines : public testing::TestWithParam<std::string> {
protected:
  Engines() {
    for (const std::string& name : cases_in({GetParam()})) {
      const Case& subject = subjects.emplace_back(name);
      jobs.push_back({&subject, false, inputs_for(subject)});
      const tables::Deciders& deciders = subject.plan.deciders;
      if (deciders.decisions.empty() || !deciders.is_finite()) continue;
      jobs.push_back({&subject, true, jobs.back().inputs});
    }
    std::stable_partition(jobs.begin(), jobs.end(), suits_direct_code);
    native = run_native(jobs);
  }

  // Reports the first difference of each job. Only a generated parser has a back end.
  void expect_native_answers(const Answers& answers, std::string_view back_end = {}) const {
    for (std::size_t job = 0; job < answers.size(); ++job) {
      for (std::size_t i = 0; i < jobs[job].inputs.size(); ++i) {
        Answer found = answers[job][i];
        Answer wanted = native[job][i];
        const std::size_t common = std::min(wanted.reductions.size(), found.reductions.size());
        if (!back_end.empty() && wanted.outcome == kit::Outcome::looping) {
          // The reductions have no end, and each engine sees that in its own time.
          found.reductions.resize(common);
          wanted.reductions.resize(common);
        } else if (back_end == "tables" && wanted.outcome == kit::Outcome::rejected &&
                   needs_lac(*jobs[job].subject)) {
          wanted.reductions.resize(common);
        }
        EXPECT_EQ(as_json(found), as_json(wanted)) << back_end << ' ' << describe(jobs[job], i);
        if (as_json(found) != as_json(wanted)) break;
      }
    }
  }

  std::deque<Case> subjects;
  std::vector<Job> jobs;
  Answers native;
};

TEST_P(Engines, GiveTheSameTrueAnswers) {
  for (std::size_t job = 0; job < jobs.size(); ++job) expect_true(jobs[job], native[job]);
  {
    SCOPED_TRACE("WebAssembly");
    expect_native_answers(run_pages(jobs));
  }
  const std::span small(jobs.begin(), std::ranges::partition_point(jobs, suits_direct_code));
  for (const Language language : {Language::c, Language::cxx}) {
    SCOPED_TRACE(language == Language::c ? "C" : "C++");
    // A run that is cut short still has each language and each back end.
    const bool tries_both = kit::trials(2) > 1;
    if (tries_both || language == Language::cxx)
      expect_native_answers(run_generated(jobs, language, "tables"), "tables");
    if (tries_both || language == Language::c)
      expect_native_answers(run_generated(small, language, "direct"), "direct");
  }
}

INSTANTIATE_TEST_SUITE_P(, Engines, testing::ValuesIn(case_folders()), name_of_test);

}  // namespace
}  // namespace takin::conformance
