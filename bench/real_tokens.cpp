#include "real_tokens.h"

#include <fmt/core.h>

#include <set>

#include "base/text.h"
#include "kit/grammars.h"
#include "kit/process.h"
#include "runtime/lexed_text.h"
#include "tables/runtime_tables.h"
#include "text_languages.h"
#include "tools/parsing/input.h"

namespace takin::bench {
namespace {

using Words = std::vector<std::string>;

Words words_of(const std::string& patterns, const std::string& text) {
  const Specification lexer = kit::read_specification(patterns + "\n%%\nwords: WORD* ;");
  const tables::RuntimeTables tables(lexer, kit::lalr_plan(lexer.grammar));
  Words words;
  for (const auto& token : runtime::detail::lex_all(*tables, text).tokens)
    words.push_back(text.substr(token.span.begin, token.span.end - token.span.begin));
  words.pop_back();
  return words;
}

// Gathers the parts of sentences that the grammar accepts.
class Gatherer {
public:
  Gatherer(const Grammar& grammar, Spelling (*spell)(const Symbol&))
      : tables_(grammar, kit::lalr_plan(grammar)) {
    for (const SymbolId token : grammar.tokens()) {
      tokens_.emplace(grammar[token].name, token);
      if (raw(token) >= built_in_token_count)
        literals_.emplace(spell(grammar[token]).literal, token);
    }
  }

  void add(const std::string& name) {
    const auto found = tokens_.find(name);
    part_.push_back(found != tokens_.end() ? found->second : undefined_token);
  }

  bool add_literal(const std::string& word) {
    const auto found = literals_.find(word);
    if (found != literals_.end()) part_.push_back(found->second);
    return found != literals_.end();
  }

  void end_part() {
    if (parsing::accepts(*tables_, part_)) {
      input_.insert(input_.end(), part_.begin(), part_.end());
    } else {
      rejected_ += part_.size();
    }
    part_.clear();
  }

  void end_sentence() {
    part_.clear();
    if (!input_.empty() && input_.back() != end_token) input_.push_back(end_token);
  }

  Sentence finish() && {
    if (10 * rejected_ >= input_.size())
      throw std::runtime_error(fmt::format("{} real tokens are rejected", rejected_));
    return std::move(input_);
  }

private:
  tables::RuntimeTables tables_;
  std::map<std::string, SymbolId> tokens_;
  std::map<std::string, SymbolId> literals_;
  Sentence part_;
  Sentence input_;
  std::size_t rejected_ = 0;
};

void gather_json(Gatherer& tokens) {
  for (const char* name : {"canada.json", "citm_catalog.json", "twitter.json"}) {
    for (const std::string& word :
         words_of(R"(%token WORD /"([^"\\]|\\.)*"|[\w.+-]+|\S/ %skip /\s+/)",
                  kit::read_file(json_samples() / name))) {
      if (!tokens.add_literal(word)) tokens.add(word[0] == '"' ? "STRING" : "NUMBER");
    }
    tokens.end_part();
    tokens.end_sentence();
  }
}

// Sean Barrett's libraries, as one translation unit without GNU's extensions.
std::string preprocessed_c() {
  std::string text =
      "#define __attribute__(x)\n#define __asm__(x)\n#define __extension__\n#define __restrict\n"
      "#define __inline\n#define __builtin_va_list int\n#define STBI_NO_SIMD\n#define NDEBUG\n";
  for (const char* name : {"image", "image_write", "image_resize", "rect_pack", "truetype", "dxt",
                           "sprintf", "hexwave", "perlin", "vorbis"}) {
    text += fmt::format("#define STB_{}_IMPLEMENTATION\n#include <stb/stb_{}.h>\n", to_upper(name),
                        name);
  }
  return kit::Scratch().must_run({"cc", "-std=c99", "-E", "-P", "-"}, text).out;
}

const char* c_constant(const std::string& word) {
  if (word[0] == '"') return "STRING";
  if (word[0] == '\'') return "CHARACTER";
  return word.find('.') != std::string::npos ? "REAL" : "INTEGER";
}

void gather_c(Gatherer& tokens) {
  const std::set<std::string> before_plain_names{"struct", "union", "enum", ".", "->"};
  std::set<std::string> type_names;
  int depth = 0;
  int typedef_depth = -1;  // While it has yet to come to its name.
  bool is_function = false;
  std::string last;
  for (const std::string& word : words_of(
           R"(%token WORD /"([^"\\]|\\.)*"|'([^'\\]|\\.)*'|\.?\d([\w.]|[eE][+-])*|\w+/
              %token WORD /\.\.\.|->|\+\+|--|&&|\|\||(<<|>>|[-+*\/%&|^<>=!])=?|\S/
              %skip /\s+/ /#.*/)",
           preprocessed_c())) {
    const bool may_be_type = !before_plain_names.contains(last);
    if (word == "{" && depth++ == 0) is_function = last == ")";
    if (word == "}") --depth;
    if (word == "typedef") typedef_depth = depth;
    last = word;
    if (tokens.add_literal(word)) {
      if (depth == 0 && (word == ";" || (word == "}" && is_function))) tokens.end_part();
    } else if (!is_letter(word[0])) {
      tokens.add(c_constant(word));
    } else if (may_be_type && type_names.contains(word)) {
      tokens.add("TYPE_NAME");
    } else {
      tokens.add("NAME");
      if (!may_be_type || typedef_depth != depth) continue;
      type_names.insert(word);
      typedef_depth = -1;
    }
  }
  tokens.end_sentence();
}

Spelling spell_sql(const Symbol& token) {
  const std::string word = to_lower(token.word);
  if (word == "op" || word == "ident" || word == "param") return {};
  return {word.ends_with("_p") ? word.substr(0, word.size() - 2) : word};
}

// PostgreSQL's lexer gives these keywords other names before some words.
bool looks_ahead(const std::string& word, const std::string& next) {
  static const std::set<std::string> pairs{
      "format json", "not between", "not in",    "not like",        "not ilike",   "not similar",
      "nulls first", "nulls last",  "with time", "with ordinality", "without time"};
  return pairs.contains(word + ' ' + next);
}

std::string sql_token(const std::string& word) {
  static const std::map<std::string, std::string> operators{
      {"::", "TYPECAST"},   {":=", "COLON_EQUALS"}, {"=>", "EQUALS_GREATER"},
      {"<>", "NOT_EQUALS"}, {"<=", "LESS_EQUALS"},  {">=", "GREATER_EQUALS"},
      {"!=", "NOT_EQUALS"}};
  if (const auto found = operators.find(word); found != operators.end()) return found->second;
  if (word.back() == '\'' || (word[0] == '$' && word.back() == '$')) return "SCONST";
  if (word[0] == '$') return "PARAM";
  if (is_digit(word[0])) return word.find('.') == std::string::npos ? "ICONST" : "FCONST";
  return is_word_character(word[0]) || word[0] == '"' ? "IDENT" : "Op";
}

// The scripts that set up PostgreSQL's catalogue and its extensions.
void gather_sql(Gatherer& tokens) {
  std::set<std::filesystem::path> files;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(fetched_inputs() / "postgresql")) {
    if (entry.path().extension() == ".sql") files.insert(entry.path());
  }
  for (const std::filesystem::path& file : files) {
    const Words words = words_of(
        R"(%token WORD /e?'([^']|'')*'|"[^"]*"|\d*\.\d+|\$?\w+|::|:=|[-+*\/<>=~!@#%^&|?]+|\S/
           %token WORD /\$(\w*)\$/ %until "$\1$"
           %skip /\s+/ /--.*/ /\\.*/ /\/\*(.|\n)*?\*\//)",
        to_lower(kit::read_file(file)));
    for (std::size_t i = 0; i < words.size(); ++i) {
      if (i + 1 < words.size() && looks_ahead(words[i], words[i + 1])) {
        tokens.add(to_upper(words[i]) + "_LA");
      } else if (!tokens.add_literal(words[i])) {
        tokens.add(sql_token(words[i]));
      }
      if (words[i] == ";") tokens.end_part();
    }
    tokens.end_sentence();
  }
}

}  // namespace

std::filesystem::path fetched_inputs() {
  const char* const inputs = std::getenv("TAKIN_BENCH_INPUTS");
  if (inputs == nullptr) throw std::runtime_error("this section needs what scripts/bench fetches");
  return inputs;
}

std::filesystem::path json_samples() {
  return "/usr/share/gocode/src/github.com/valyala/fastjson/testdata";
}

Sentence real_input(const Grammar& grammar, const std::string& stem) {
  const std::vector<TextLanguage> languages = text_languages();
  const auto language =
      std::ranges::find_if(languages, [&](const auto& one) { return one.grammar.stem() == stem; });
  Gatherer tokens(grammar, language != languages.end() ? language->spell : spell_sql);
  (stem == "json" ? gather_json : stem == "clike" ? gather_c : gather_sql)(tokens);
  return std::move(tokens).finish();
}

}  // namespace takin::bench
