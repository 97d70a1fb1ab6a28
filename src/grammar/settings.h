// The options that a grammar file or the command line sets, each with its type and its default.
//
// Their spellings are read once, in front/lowering/variables.cpp. Later stages see only values, and
// keep the definition for messages that blame it.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/source.h"

namespace takin {

// One option as it was written. A %define variable goes by its name ("api.prefix"), and any other
// directive by its current spelling ("%header"), whichever spelling or flag gave it.
struct Definition {
  enum class Quoting : std::uint8_t { keyword, string, braces };

  std::string name;
  std::string value = {};
  Quoting quoting = Quoting::keyword;
  Span span = {};       // Unknown for a flag.
  bool forced = false;  // By a flag that overrides the file.
};

// What every setting has, whatever its type.
struct SettingOrigin {
  std::optional<Definition> definition = {};

  [[nodiscard]] bool is_given() const { return definition.has_value(); }
  [[nodiscard]] bool is_forced() const { return definition && definition->forced; }
  [[nodiscard]] Span span() const { return definition ? definition->span : Span(); }
  [[nodiscard]] std::string written() const { return definition ? definition->value : ""; }
};

template <class T>
struct Setting : SettingOrigin {
  Setting() = default;
  explicit Setting(T by_default) : value(std::move(by_default)) {}

  // For a default that depends on other settings.
  [[nodiscard]] T value_or(const T& by_default) const { return is_given() ? value : by_default; }

  T value = {};
};

struct Settings {
  using Flag = Setting<bool>;
  using Text = Setting<std::string>;

  // The first of each is the default.
  enum class LrType : std::uint8_t { automatic, lr0, slr, lalr, ielr, canonical_lr };
  enum class DefaultReduction : std::uint8_t { most, consistent, accepting };
  enum class PartitionUse : std::uint8_t { complete, hint };
  enum class Scan : std::uint8_t { forward, reverse };
  enum class Ambiguity : std::uint8_t { error, first };
  enum class Backend : std::uint8_t { automatic, direct, tables, plain };
  enum class Errors : std::uint8_t { simple, verbose, detailed, custom };
  enum class Language : std::uint8_t { c, cxx, d, java, unknown };
  enum class Skeleton : std::uint8_t {
    yacc_c,
    lalr1_cc,
    glr_c,
    glr_cc,
    glr2_cc,
    lalr1_d,
    lalr1_java,
    unknown,
  };
  enum class Purity : std::uint8_t { impure, pure, full };
  enum class PushPull : std::uint8_t { pull, push, both };
  enum class ValueType : std::uint8_t {
    union_directive,
    union_of_tags,  // `union`: each <tag> is a type.
    variant,
    yystype,
    none,
    written,  // A type in braces.
  };
  struct PathPrefix {
    std::string old_prefix;
    std::string new_prefix;
  };

  // The table.
  Setting<LrType> lr_type;
  Setting<DefaultReduction> default_reduction;  // Canonical LR has `accepting` by default.
  Flag keep_unreachable_states;
  Setting<PartitionUse> partition_use;
  Flag keep_dead_ends{true};
  Flag glr;
  Flag nondeterministic;
  Flag predicates;  // Some rule has a %?{...}.

  // The rule that --start puts in the place of the declared start symbols.
  Text start;

  // The lexer.
  Flag case_insensitive;
  Flag contextual;
  Flag external_lexer;

  // Parsing.
  Setting<Scan> scan;
  Setting<Ambiguity> ambiguity;
  Setting<std::uint64_t> max_steps{20'000'000};  // Unrestricted reductions between two tokens.
  Setting<Backend> backend;
  Setting<Errors> errors;
  Flag lac;
  Text lac_capacity{"20"};  // Only generating a parser requires it to be a number.
  Flag lac_memory_trace;
  Flag trace;
  Flag asserts;

  // The generated interface.
  Setting<Language> language;
  Setting<Skeleton> skeleton;
  Flag tree;  // A header that builds trees, even for a grammar without a lexer.
  Setting<Purity> purity;
  Setting<PushPull> push_pull;
  Setting<ValueType> value_type;
  Flag automove;
  Flag locations;
  Text location_type;
  Text filename_type{"const std::string"};
  Flag token_constructor;
  Flag raw_tokens;
  Flag token_table;
  Text before_printers;
  Text after_printers;
  Flag yacc;
  bool posix = false;         // %yacc under POSIXLY_CORRECT.
  bool requires_3_2 = false;  // C++ parsers then do without the files that older Bisons wrote.

  // Its names.
  Text api_prefix{"yy"};
  Text name_prefix;
  Text token_prefix;
  Text symbol_prefix;
  Text union_name;
  Text name_space;
  Text parser_class{"parser"};

  // Its files.
  Text output;
  Text header;  // Given but empty for the usual name.
  Text file_prefix;
  Text header_include;
  Text location_file;
  Text location_include;
  Flag no_lines;
  Flag verbose;
  Setting<std::vector<PathPrefix>> path_prefixes;  // The first that fits applies.

  // Those that only Java and D parsers have, by name. They are kept to be refused.
  std::map<std::string, Text> for_other_languages;

  // Whether the parser tries every action of a conflict that is left.
  [[nodiscard]] bool forks() const { return glr.value || ambiguity.value == Ambiguity::first; }

  // What takes the place of yy in the names that the linker sees.
  [[nodiscard]] std::string external_prefix() const {
    return name_prefix.value_or(api_prefix.value);
  }
};

}  // namespace takin
