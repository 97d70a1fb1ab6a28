// Parsers of one grammar from several generators, built alike and timed in one process.
#pragma once

#include <deque>
#include <string>

#include "grammar/specification.h"
#include "kit/process.h"

namespace takin::bench {

class Race {
public:
  struct Contestant {
    std::string name;
    bool numbers_tokens_itself = false;
    double compile_seconds = 0;
    double object_kilobytes = 0;
    // Of the last run.
    double nanoseconds_per_token = 0;
    std::size_t largest_allocation = 0;
  };

  // Each rule whose right side is not a single symbol adds its number to a checksum, inline or,
  // for a grammar where that would take the C compiler minutes, through a call.
  Race(const Specification& specification, bool calls_checksum);

  // `generator` takes yacc's -p and -o. The `declarations` go at the head of the grammar.
  const Contestant& add_yacc(const std::string& name, const kit::Command& generator,
                             const std::string& declarations = "");
  // By `takin generate` with these flags.
  const Contestant& add_generated(const std::string& name, const kit::Command& flags);
  // The C++ class, with variants and token constructors. Nonterminals are numbers, and every
  // fourth token is a short std::string.
  const Contestant& add_class(const std::string& name, const kit::Command& generator,
                              bool has_locations);
  const Contestant& add_lemon();

  // Throws if a parser fails, or if the checksums differ.
  void run(const Sentence& input);

private:
  [[nodiscard]] std::string action_of(RuleId rule) const;
  [[nodiscard]] std::string lemon_grammar() const;
  void write_grammar(const std::string& name, const std::string& declarations) const;
  const Contestant& compile(Contestant contestant, const std::string& extension = ".c");

  const Specification* specification_;
  bool calls_checksum_;
  kit::Scratch scratch_;
  std::deque<Contestant> contestants_;
};

}  // namespace takin::bench
