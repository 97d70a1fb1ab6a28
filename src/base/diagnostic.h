// What a stage has to tell the user, as data. render/ prints it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "base/source.h"

namespace takin {

enum class Severity : std::uint8_t { note, warning, error };

// The categories of the -W flag. All but lexer_feedback are Bison's.
enum class Warning : std::uint8_t {
  other,
  conflicts_sr,
  conflicts_rr,
  counterexamples,
  dangling_alias,
  deprecated,
  empty_rule,
  lexer_feedback,
  midrule_values,
  precedence,
  yacc,
};

struct Note {
  enum class Kind : std::uint8_t { note, help, continuation };

  Span where;
  std::string message;
  Kind kind = Kind::note;
};

struct Diagnostic {
  Severity severity = Severity::error;
  Span where;
  std::string message;
  Warning category = Warning::other;
  std::vector<Note> notes = {};
  bool is_unmet_require = false;  // Bison has an exit status for this error alone.
  bool is_implied =
      false;  // The grammar turns this warning on for Bison, unless a flag turns it off.

  Diagnostic& note(Span at, std::string text) {
    notes.push_back({at, std::move(text)});
    return *this;
  }
  Diagnostic& help(std::string text) {
    notes.push_back({{}, std::move(text), Note::Kind::help});
    return *this;
  }
  // Adds "did you mean ...?" if a candidate is close to `word`.
  Diagnostic& suggest(std::string_view word, std::span<const std::string_view> candidates);
};

// A returned reference is good for adding notes until the next diagnostic.
class Diagnostics {
public:
  // Past this many errors a reader gives up: the file is probably no grammar at all.
  static constexpr std::size_t error_limit = 20;

  Diagnostic& add(Diagnostic diagnostic) {
    if (diagnostic.severity == Severity::error) ++error_count_;
    return all_.emplace_back(std::move(diagnostic));
  }
  Diagnostic& error(Span where, std::string message) {
    return add({Severity::error, where, std::move(message)});
  }
  Diagnostic& warn(Warning category, Span where, std::string message) {
    return add({Severity::warning, where, std::move(message), category});
  }

  [[nodiscard]] bool has_errors() const { return error_count_ > 0; }
  [[nodiscard]] bool overflowing() const { return error_count_ > error_limit; }
  [[nodiscard]] std::span<const Diagnostic> all() const { return all_; }
  // Those without a place come last.
  [[nodiscard]] std::vector<Diagnostic> in_source_order() const;

private:
  std::vector<Diagnostic> all_;
  std::size_t error_count_ = 0;
};

// Thrown when a construction would outgrow one of the limits that docs/limits.md states.
class LimitExceeded : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

}  // namespace takin
