// Holding takin to what a case's record says. Each function reads the keys that it knows.
#pragma once

#include "conformance/case.h"

namespace takin::conformance {

class Claims : public commands::CommandTest, public testing::WithParamInterface<std::string> {
protected:
  // parse_claims.cpp
  void expect_parses(const std::string& grammar, const kit::Command& flags) const;
  void expect_first_bad_tokens() const;
  void expect_ambiguity() const;
  void expect_no_short_ambiguity() const;
  void expect_true_witnesses() const;
  void expect_conflict_counts() const;

  // lookahead_claims.cpp
  void expect_partition() const;
  void expect_lookahead_to_decide() const;
  void expect_no_regular_lookahead() const;
  void expect_deciders() const;
  void expect_written_lookahead() const;
  void expect_lr0_grammar() const;

  // cover_claims.cpp
  void expect_covers() const;
  void expect_cover(const std::string& target, const std::string& family,
                    const Json& most_rules) const;
  void expect_markers(const Json& rules) const;
  [[nodiscard]] Json is_in(const std::string& grammar, const std::string& family,
                           const Json& k) const;

  // unrestricted_claims.cpp
  void expect_unrestricted_sets() const;
  void expect_unrestricted_runs() const;
  [[nodiscard]] std::size_t state_after(const std::string& path_words) const;

  const Case subject{GetParam()};
  const std::string& path = subject.path;
  const Record& expected = subject.record;
  const Json found = check(
      path, subject.grammar().is_context_free() ? kit::Command{"--validate"} : kit::Command{});
};

}  // namespace takin::conformance
