#include "backend/bison/standard_library.h"

#include <fmt/core.h>
#include <tsl/robin_set.h>

#include <algorithm>
#include <array>

#include "backend/bison/shared/symbols.h"
#include "backend/code/code_texts.h"
#include "backend/code/reserved_names.h"
#include "base/text.h"
#include "grammar/c_words.h"

namespace takin::backend {
namespace {

// Of <stdlib.h>. Those that programs like to define in their own way, such as `rand`, return an
// int, and so work without a declaration.
constexpr auto stdlib_functions = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"abort", "void abort(void)"},
    {"atof", "double atof(const char *)"},
    {"atoi", "int atoi(const char *)"},
    {"atol", "long atol(const char *)"},
    {"atoll", "long long atoll(const char *)"},
    {"bsearch",
     "void *bsearch(const void *, const void *, size_t, size_t, int (*)(const void *, const void "
     "*))"},
    {"calloc", "void *calloc(size_t, size_t)"},
    {"exit", "void exit(int)"},
    {"free", "void free(void *)"},
    {"getenv", "char *getenv(const char *)"},
    {"labs", "long labs(long)"},
    {"llabs", "long long llabs(long long)"},
    {"malloc", "void *malloc(size_t)"},
    {"qsort", "void qsort(void *, size_t, size_t, int (*)(const void *, const void *))"},
    {"realloc", "void *realloc(void *, size_t)"},
    {"strtod", "double strtod(const char *, char **)"},
    {"strtof", "float strtof(const char *, char **)"},
    {"strtol", "long strtol(const char *, char **, int)"},
    {"strtold", "long double strtold(const char *, char **)"},
    {"strtoll", "long long strtoll(const char *, char **, int)"},
    {"strtoul", "unsigned long strtoul(const char *, char **, int)"},
    {"strtoull", "unsigned long long strtoull(const char *, char **, int)"},
});

struct StandardHeader {
  std::string_view name;
  std::string_view words;  // Each has a space before and after it.
};

constexpr std::string_view string_words =
    " memchr memcmp memcpy memmove memset strcasecmp strcat strchr strcmp strcpy strcspn strdup"
    " strerror strlen strncat strncmp strncpy strndup strrchr strspn strstr strtok ";
constexpr std::string_view stdio_words =
    " EOF FILE fclose fflush fgetc fgets fopen fprintf fputc fputs getc getchar perror printf putc"
    " putchar puts scanf snprintf sprintf sscanf stderr stdin stdout ungetc ";

// Those that Bison's glr.c includes.
constexpr auto glr_headers = std::to_array<StandardHeader>({
    {"stddef.h", " offsetof wchar_t "},
    {"stdint.h",
     " SIZE_MAX int8_t int16_t int32_t int64_t intptr_t uint8_t uint16_t uint32_t uint64_t"
     " uintptr_t "},
    {"stdio.h", stdio_words},
    {"stdlib.h", " abs atexit div rand random setenv srand system "},
    {"string.h", string_words},
    {"setjmp.h", " jmp_buf longjmp setjmp "},
});

constexpr auto cxx_headers = std::to_array<StandardHeader>({
    {"cstring", string_words},
    {"memory", " make_shared make_unique shared_ptr unique_ptr weak_ptr "},
});

// Those that Bison's glr2.cc includes besides.
constexpr auto cxx_glr_headers = std::to_array<StandardHeader>({
    {"algorithm", " all_of any_of copy count_if find find_if for_each reverse sort transform "},
    {"cstdio", stdio_words},
    {"iomanip", " quoted setfill setprecision setw "},
    {"limits", " numeric_limits "},
});

// The names that the grammar's code uses, and leaves to others to declare.
class BorrowedNames {
public:
  explicit BorrowedNames(const Job& job) : texts_(code_texts(job.semantics)) {
    for (const CodeText& code : texts_) read(code);
    for (const SymbolId token : job.grammar.terminals()) {
      const std::string name = token_name(job, token);
      // In a class, a token hides nothing.
      if (name.empty() || job.features.is_class) continue;
      used_.erase(name);
      has_library_token_ = has_library_token_ || is_reserved(name) || is_library_global(name);
    }
    for (const std::string_view name : declared_) used_.erase(name);
  }

  [[nodiscard]] bool contains(std::string_view name) const { return used_.contains(name); }
  [[nodiscard]] bool includes(std::string_view header) const { return included_.contains(header); }
  // Then a header could turn the token into a macro.
  [[nodiscard]] bool has_library_token() const { return has_library_token_; }

  [[nodiscard]] std::string include_lines(std::span<const StandardHeader> headers) const {
    std::string lines;
    for (const auto& [name, words] : headers) {
      const auto is_used = [&](std::string_view word) { return contains(word); };
      if (!includes(name) && std::ranges::any_of(front::code_words(words), is_used))
        lines += fmt::format("#include <{}>\n", name);
    }
    return lines;
  }

private:
  void read(const CodeText& code) {
    for (const std::string_view directive : front::directives_in(code.text)) {
      const std::size_t open = directive.find('<');
      if (trim(directive).starts_with("include") && open != std::string_view::npos)
        included_.insert(directive.substr(open + 1, directive.find('>') - open - 1));
    }
    const std::vector<std::string_view> words = front::code_words(code.text);
    for (std::size_t at = 0; at < words.size(); ++at) {
      if (!is_letter(words[at].front())) continue;
      if (is_declared(words, at)) {
        declared_.push_back(words[at]);
      } else {
        used_.insert(words[at]);
      }
    }
  }

  // Whether a macro or a function of this name is declared here: `char *getenv();`.
  static bool is_declared(std::span<const std::string_view> words, std::size_t at) {
    std::span<const std::string_view> before = words.first(at);
    constexpr std::array types{"char", "double", "float", "int", "long", "size_t", "void"};
    if (!before.empty() && before.back() == "define") return true;
    if (at + 1 == words.size() || words[at + 1] != "(") return false;
    while (!before.empty() && before.back() == "*") before = before.first(before.size() - 1);
    return !before.empty() && std::ranges::count(types, before.back()) > 0;
  }

  std::vector<CodeText> texts_;
  tsl::robin_set<std::string_view> used_;
  std::vector<std::string_view> declared_;
  tsl::robin_set<std::string_view> included_;
  bool has_library_token_ = false;
};

std::vector<Holes> function_declarations(const BorrowedNames& borrowed) {
  std::vector<Holes> functions;
  for (const auto& [name, declaration] : stdlib_functions) {
    const bool is_parsers = name == "malloc" || name == "free";
    if (!is_parsers && !borrowed.contains(name)) continue;
    std::string condition = borrowed.contains(name) ? "__STDC_HOSTED__" : "";
    if (is_parsers) {
      condition = fmt::format("(!defined YY{}{}{})", to_upper(name),
                              condition.empty() ? "" : " || ", condition);
    }
    functions.push_back(Holes()
                            .set("name", std::string(name))
                            .set("condition", std::move(condition))
                            .set("declaration", std::string(declaration)));
  }
  return functions;
}

// The preprocessor can tell whether these are missing.
std::string headers_for_macros(const BorrowedNames& borrowed) {
  constexpr auto macros =
      std::to_array<std::pair<std::string_view, std::string_view>>({{"NULL", "stddef.h"},
                                                                    {"offsetof", "stddef.h"},
                                                                    {"EXIT_FAILURE", "stdlib.h"},
                                                                    {"EXIT_SUCCESS", "stdlib.h"},
                                                                    {"RAND_MAX", "stdlib.h"}});
  std::string lines;
  for (const auto& [macro, header] : macros) {
    if (!borrowed.contains(macro) || borrowed.includes(header)) continue;
    if (header == "stdlib.h" && borrowed.has_library_token()) continue;
    lines += fmt::format("#ifndef {}\n# include <{}>\n#endif\n", macro, header);
  }
  return lines;
}

}  // namespace

void fill_standard_library(const Job& job, Holes& holes) {
  const BorrowedNames borrowed(job);
  const Features& features = job.features;
  if (features.is_class) {
    std::string lines = borrowed.include_lines(cxx_headers);
    if (features.is_glr) lines += borrowed.include_lines(cxx_glr_headers);
    // <cassert> would replace an `assert` of the user's.
    if (borrowed.contains("assert")) lines += "#ifndef assert\n# include <cassert>\n#endif\n";
    holes.set("library_headers", std::move(lines));
    return;
  }
  holes.set("library_headers", features.is_glr ? borrowed.include_lines(glr_headers) : "")
      .list("library_functions", function_declarations(borrowed))
      .set("library_macros", headers_for_macros(borrowed))
      .flag("has_library_token", borrowed.has_library_token());
}

}  // namespace takin::backend
