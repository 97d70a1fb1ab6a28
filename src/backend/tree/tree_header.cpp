#include "backend/tree/tree_header.h"

#include <fmt/core.h>

#include <cstring>
#include <filesystem>

#include "backend/code/c_text.h"
#include "backend/code/cxx_names.h"
#include "backend/code/reserved_names.h"
#include "backend/code/user_code.h"
#include "base/embedded.h"
#include "base/text.h"
#include "grammar/words.h"
#include "tables/text_tables.h"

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

// An item is a number, or a struct of 32-bit numbers. C++ has no empty arrays.
template <class Items>
Holes array_of(const char* type, const char* name, const Items& items) {
  using Item = typename Items::value_type;
  std::vector<std::uint32_t> words;
  std::size_t fields = 1;
  if constexpr (std::is_class_v<Item>) {
    fields = sizeof(Item) / sizeof words[0];
    words.resize(fields * items.size());
    if (!items.empty()) std::memcpy(words.data(), items.data(), sizeof(Item) * items.size());
  } else {
    words.assign(items.begin(), items.end());
  }
  if (words.empty()) words.resize(fields);
  return Holes().set("type", type).set("name", name).set("values", c_initializer(words, fields));
}

void fill_arrays(const parsing::TextTables& tables, Holes& holes) {
  const char* const word = "std::uint32_t";
  const char* const half = "std::uint16_t";
  holes.list(
      "arrays",
      {array_of("std::uint8_t", "byte_classes", tables.lexer.classes),
       array_of(half, "lexer_moves", tables.lexer.moves),
       array_of(half, "lexer_matches", tables.lexer.matches),
       array_of(half, "lexer_nearest", tables.nearest),
       array_of(half, "lexer_starts", tables.lexer.starts),
       array_of("LexerTables::Pattern", "patterns", tables.patterns),
       array_of("Sparse::Slot", "decider_slots", tables.decider_edges.slots),
       array_of(word, "decider_bases", tables.decider_edges.bases),
       array_of("DeciderTables::State", "decider_states", tables.decider_states),
       array_of("DeciderTables::Decision", "decisions", tables.decisions),
       array_of(word, "options", tables.options), array_of(word, "openers", tables.openers),
       array_of("Sparse::Slot", "move_slots", tables.moves.slots),
       array_of(word, "move_bases", tables.moves.bases),
       array_of("Tables::State", "states", tables.states),
       array_of("Tables::Rule", "rules", tables.rules), array_of(word, "numbers", tables.numbers),
       array_of(word, "partners", tables.partners)});
  const parsing::TextTables::Tables view = tables.view();
  holes.number("class_count", view.lexer.class_count)
      .set("matches_nul", view.lexer.matches_nul ? "true" : "false")
      .number("token_count", view.token_count)
      .number("state_count", view.state_count)
      .number("start_symbol", view.start_symbol);
}

void fill_kinds(const parsing::TextTables& tables, Holes& holes) {
  const Grammar& grammar = tables.grammar;
  const IdVector<SymbolId, std::string> names = enumerators_for(grammar);
  std::vector<Holes> kinds;
  std::vector<Holes> spellings;
  for (const SymbolId symbol : grammar.symbols()) {
    spellings.push_back(Holes().set("text", c_string(tables.names[raw(symbol)])));
    if (names[symbol].empty()) continue;
    const std::string& written = display_name(grammar, symbol);
    // A handler's prefix keeps it clear of keywords.
    const std::string& plain =
        is_c_identifier(grammar[symbol].name) ? grammar[symbol].name : names[symbol];
    const bool is_taken = plain != names[symbol] && std::ranges::count(names, plain) > 0;
    kinds.push_back(Holes()
                        .set("name", names[symbol])
                        .set("handler", is_taken ? names[symbol] : plain)
                        .number("number", raw(symbol))
                        .set("remark", written == names[symbol] ? "" : "  " + c_comment(written))
                        .flag("is_node", grammar.is_nonterminal(symbol)));
  }
  std::vector<Holes> labels;
  NameClaims claims({"none"});
  for (std::size_t i = 1; i < tables.labels.size(); ++i) {
    labels.push_back(Holes()
                         .set("name", claims.claim(tables.labels[i]))
                         .set("text", c_string(tables.labels[i])));
  }
  holes.list("kinds", std::move(kinds))
      .list("spellings", std::move(spellings))
      .list("labels", std::move(labels));
}

std::string namespace_of(const Specification& specification, const Source& source) {
  const Settings::Text& given = specification.semantics.settings.name_space;
  if (given.is_given()) return given.value.substr(given.value.starts_with("::") ? 2 : 0);
  const std::string stem = std::filesystem::path(source.name()).stem().string();
  const std::string name = NameClaims({}).claim(source.name() == "<stdin>" ? "parser" : stem);
  return is_library_global(name) ? name + '_' : name;
}

}  // namespace

bool builds_trees(const Specification& specification) {
  const Semantics& semantics = specification.semantics;
  const auto has_action = [](const auto& owner) { return owner.action.has_value(); };
  const Features features(specification, Engine::bottom_up);
  return features.is_class && features.has_lexer && !semantics.settings.skeleton.is_given() &&
         specification.grammar.is_context_free() && semantics.initial_actions.empty() &&
         std::ranges::none_of(semantics.rules, has_action) &&
         std::ranges::none_of(semantics.lexicon.patterns, has_action);
}

void check_tree_settings(const Specification& specification, Diagnostics& diagnostics) {
  const Semantics& semantics = specification.semantics;
  const auto refuse = [&](Span span, const std::string& what) {
    diagnostics.error(span, what + " does not apply to a parser that builds trees")
        .help("the grammar has no actions; for Bison's C++ class, add %skeleton \"lalr1.cc\"");
  };
  const Settings& given = semantics.settings;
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

std::vector<GeneratedFile> generate_tree_header(const Specification& specification,
                                                const Source& source,
                                                const tables::ParserPlan& plan,
                                                const FileNames& names) {
  using Place = CodeBlock::Place;
  const Features features(specification, Engine::bottom_up);
  const UserCode code(specification, features, source);
  const parsing::TextTables tables(specification, plan);
  const std::string space = namespace_of(specification, source);
  const std::string before = code.blocks(Place::before_union) + code.blocks(Place::after_union);
  const std::string after = code.blocks(Place::plain) + code.blocks(Place::epilogue);

  Holes holes;
  Amalgam runtime(space);
  runtime.add("parse");
  runtime.fill(holes);
  fill_arrays(tables, holes);
  fill_kinds(tables, holes);
  holes.set("namespace", space)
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
