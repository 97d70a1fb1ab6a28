#include "backend/tree/tree_header.h"

#include <fmt/core.h>

#include <filesystem>

#include "backend/code/c_text.h"
#include "backend/code/cxx_names.h"
#include "backend/code/reserved_names.h"
#include "backend/code/user_code.h"
#include "backend/tree/fast_path.h"
#include "base/embedded.h"
#include "base/text.h"
#include "grammar/words.h"
#include "runtime/fields.h"
#include "tables/runtime_tables.h"

namespace takin::backend {
namespace {

// Joins a header of the runtime and those that it includes into one text.
class Amalgam {
public:
  explicit Amalgam(std::string space) : space_(std::move(space)) {}

  void add(std::string_view name) {
    if (!added_.emplace(name).second) return;
    constexpr std::string_view own_include = "#include \"runtime/";
    constexpr std::string_view own_space = "takin::runtime";
    std::string body;
    std::string_view rest = embedded_file(fmt::format("runtime/{}.h", name));
    while (!rest.empty()) {
      std::string line(rest.substr(0, rest.find('\n') + 1));
      rest.remove_prefix(line.size());
      if (line.starts_with(own_include)) {
        add(line.substr(own_include.size(), line.rfind('.') - own_include.size()));
      } else if (line.starts_with("#include")) {
        includes_.insert(line);
      } else if (!line.starts_with("#pragma") && (line != "\n" || !body.ends_with("\n\n"))) {
        const std::size_t at = line.find(own_space);
        body += at == std::string::npos ? line : line.replace(at, own_space.size(), space_);
      }
    }
    text_ += body + '\n';
  }

  void fill(Holes& holes) const {
    std::string lines;
    for (const std::string& line : includes_) lines += line;
    holes.set("includes", std::move(lines)).set("runtime", text_);
  }

private:
  std::string space_;
  std::set<std::string, std::less<>> added_;
  std::set<std::string> includes_;
  std::string text_;
};

// C++ has no empty arrays, so those stay null.
template <class Item>
void add_field(std::string_view path, const runtime::detail::Array<Item>& array,
               std::vector<Holes>& arrays, std::vector<Holes>& fields) {
  if (array.empty()) return;
  const std::vector<std::uint32_t> words = tables::as_words(array);
  std::string name(path);
  std::ranges::replace(name, '.', '_');
  arrays.push_back(Holes()
                       .set("path", std::string(path))
                       .set("name", name)
                       .set("values", c_initializer(words, words.size() / array.size)));
  fields.push_back(Holes()
                       .set("path", std::string(path))
                       .set("value", fmt::format("{{{}, {}}}", name, array.size)));
}

template <class Number>
void add_field(std::string_view path, Number number, std::vector<Holes>& /*arrays*/,
               std::vector<Holes>& fields) {
  const char* const suffix = std::is_same_v<Number, bool> ? "" : "U";
  fields.push_back(
      Holes().set("path", std::string(path)).set("value", fmt::format("{}{}", number, suffix)));
}

// Each character at which the width changes, times four, plus the new width.
std::vector<std::uint32_t> width_changes() {
  constexpr std::uint32_t code_end = 0x110000;
  std::vector<std::uint32_t> changes{1};
  for (std::uint32_t code = 0x80; code < code_end; ++code) {
    const std::uint32_t width = character_width(code);
    if (width != changes.back() % 4) changes.push_back(4 * code + width);
  }
  return changes;
}

void fill_arrays(const runtime::detail::Tables& tables, Holes& holes) {
  std::vector<Holes> arrays;
  std::vector<Holes> fields;
  for_each_field(tables, [&](std::string_view path, const auto& field) {
    add_field(path, field, arrays, fields);
  });
  holes.list("arrays", std::move(arrays))
      .list("fields", std::move(fields))
      .set("width_changes", c_initializer(width_changes(), 1));
}

void fill_kinds(const Grammar& grammar, const runtime::detail::Tables& tables, Holes& holes) {
  const IdVector<SymbolId, std::string> names = enumerators_for(grammar);
  std::vector<Holes> kinds;
  for (const SymbolId symbol : grammar.symbols()) {
    if (names[symbol].empty()) continue;
    const std::string& written = display_name(grammar, symbol);
    // A handler's prefix keeps it clear of keywords.
    const std::string& own =
        grammar[symbol].stem.empty() ? grammar[symbol].name : grammar[symbol].stem;
    const std::string& plain = is_c_identifier(own) ? own : names[symbol];
    const bool is_taken = plain != names[symbol] && std::ranges::count(names, plain) > 0;
    kinds.push_back(Holes()
                        .set("name", names[symbol])
                        .set("handler", is_taken ? names[symbol] : plain)
                        .number("number", raw(symbol))
                        .set("remark", written == names[symbol] ? "" : "  " + c_comment(written))
                        .flag("is_node", !grammar.is_terminal(symbol)));
  }
  std::vector<Holes> labels;
  NameClaims claims({"none"});
  for (std::size_t i = 1; i < tables.labels.size(); ++i) {
    labels.push_back(Holes().set("name", claims.claim(std::string(tables.labels[i]))));
  }
  holes.flag("unrestricted", !grammar.is_context_free())
      .list("kinds", std::move(kinds))
      .list("labels", std::move(labels));
}

void fill_starts(const Grammar& grammar, Holes& holes) {
  const bool has_starts = grammar.has_several_starts();
  const std::vector<std::string> functions = functions_for_starts(grammar, "parse_");
  const IdVector<SymbolId, std::string> names = enumerators_for(grammar);
  std::vector<Holes> starts;
  for (std::size_t i = 0; has_starts && i < functions.size(); ++i) {
    starts.push_back(Holes()
                         .set("function", functions[i])
                         .set("name", names[grammar.starts()[i]])
                         .number("index", i));
  }
  holes.flag("has_starts", has_starts)
      .list("starts", std::move(starts))
      .set("start_parameter", has_starts ? ", Start start = {}" : "")
      .set("tables", has_starts
                         ? "detail::data::tables.starting_from(static_cast<std::size_t>(start))"
                         : "detail::data::tables");
}

void fill_data(const Specification& specification, const tables::ParserPlan& plan,
               const runtime::detail::Tables& tables, Holes& holes) {
  fill_arrays(tables, holes);
  fill_fast_path(specification, plan, tables, holes);
}

std::string namespace_of(const Specification& specification, const Source& source) {
  const Settings::Text& given = specification.semantics.settings.name_space;
  if (given.is_given()) return given.value.substr(given.value.starts_with("::") ? 2 : 0);
  const std::string stem = std::filesystem::path(source.name()).stem().string();
  const std::string name = NameClaims({}).claim(source.name() == "<stdin>" ? "parser" : stem);
  return is_library_global(name) ? name + '_' : name;
}

struct Obstacle {
  Span span;
  const char* what;
};

// Something that only a parser with one of Bison's interfaces can have.
std::optional<Obstacle> obstacle_to_trees(const Specification& specification) {
  const Semantics& semantics = specification.semantics;
  const Settings& settings = semantics.settings;
  if (settings.skeleton.is_given()) return {{settings.skeleton.span(), "a %skeleton"}};
  if (settings.language.value != Settings::Language::cxx)
    return {{settings.language.span(), "a language other than C++"}};
  if (!semantics.initial_actions.empty()) return {{semantics.initial_actions[0].span, "an action"}};
  for (const RuleSemantics& rule : semantics.rules) {
    if (rule.action) return {{rule.action->span, "an action"}};
  }
  for (const Pattern& pattern : semantics.lexicon.patterns) {
    if (pattern.action) return {{pattern.action->span, "an action"}};
  }
  return std::nullopt;
}

}  // namespace

bool suits_trees(const Specification& specification) {
  return Features(specification, Engine::bottom_up).has_lexer && !obstacle_to_trees(specification);
}

// Programs are written for the class that an unrestricted grammar gets unless it asks.
bool builds_trees(const Specification& specification) {
  return specification.semantics.settings.tree.value ||
         (specification.grammar.is_context_free() && suits_trees(specification));
}

void check_tree_settings(const Specification& specification, Diagnostics& diagnostics) {
  const Semantics& semantics = specification.semantics;
  const auto refuse = [&](Span span, const std::string& what) {
    diagnostics.error(span, what + " does not apply to a parser that builds trees")
        .help("the grammar has no actions; for Bison's C++ class, add %skeleton \"lalr1.cc\"");
  };
  const Settings& given = semantics.settings;
  if (const std::optional<Obstacle> obstacle = obstacle_to_trees(specification)) {
    diagnostics
        .error(obstacle->span.known() ? obstacle->span : given.tree.span(),
               fmt::format("a parser that builds trees cannot have {}", obstacle->what))
        .help("for a parser with Bison's interface, leave out %define api.tree");
    return;
  }
  for (const SettingOrigin* about_classes : std::initializer_list<const SettingOrigin*>{
           &given.name_prefix, &given.filename_type, &given.header_include, &given.location_file,
           &given.location_include, &given.location_type, &given.parser_class, &given.api_prefix,
           &given.purity, &given.push_pull, &given.symbol_prefix, &given.token_constructor,
           &given.token_prefix, &given.raw_tokens, &given.automove, &given.value_type,
           &given.union_name, &given.trace}) {
    if (const auto& definition = about_classes->definition)
      refuse(definition->span, definition->name);
  }
  if (given.errors.value == Settings::Errors::custom) refuse(given.errors.span(), "parse.error");
  for (const Code& parameter : semantics.parse_parameters) refuse(parameter.span, "a parameter");
}

std::string tree_parser_data(const Specification& specification, const tables::ParserPlan& plan) {
  Holes holes;
  fill_data(specification, plan, *tables::RuntimeTables(specification, plan), holes);
  std::string text;
  for (const std::string_view piece : fill_skeleton("data.hpp", holes)) text += piece;
  return text;
}

std::vector<GeneratedFile> generate_tree_header(const Specification& specification,
                                                const Source& source,
                                                const tables::ParserPlan& plan,
                                                const FileNames& names) {
  using Place = CodeBlock::Place;
  const Features features(specification, Engine::bottom_up);
  const UserCode code(specification, features, source);
  const tables::RuntimeTables tables(specification, plan);
  const std::string space = namespace_of(specification, source);
  const std::string before = code.blocks(Place::before_union) + code.blocks(Place::after_union);
  const std::string after = code.blocks(Place::plain) + code.blocks(Place::epilogue);

  Holes holes;
  Amalgam runtime(space);
  runtime.add("own_tokens");
  runtime.add("fast_path");
  runtime.fill(holes);
  fill_data(specification, plan, *tables, holes);
  fill_kinds(specification.grammar, *tables, holes);
  fill_starts(specification.grammar, holes);
  holes.set("namespace", space)
      .flag("has_lexer", !specification.semantics.lexicon.empty())
      .set("guard", "TAKIN_" + NameClaims({}).claim(space) + "_INCLUDED")
      .set("code_before", code.blocks(Place::top) + code.blocks(Place::requirement) +
                              (names.header.empty() ? before : ""))
      .set("code_after", code.blocks(Place::provision) + (names.header.empty() ? after : ""));
  const auto file = [&](const std::string& name, const std::vector<std::string_view>& pieces) {
    return GeneratedFile{name, number_lines(pieces, code.mapped_path(name))};
  };
  const auto header = fill_skeleton("tree.hpp", holes);
  if (names.header.empty()) return {file(names.implementation, header)};
  const std::string included =
      c_header_name(std::filesystem::path(names.header).filename().string());
  return {file(names.header, header),
          file(names.implementation, {before, "#include ", included, "\n", after})};
}

}  // namespace takin::backend
