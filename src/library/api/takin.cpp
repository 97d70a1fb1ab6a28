#include "library/api/takin.h"

#include <cstring>

#include "base/text.h"
#include "library/check.h"
#include "library/encoding.h"
#include "library/failure.h"
#include "library/files.h"
#include "library/parse.h"
#include "library/warnings.h"
#include "render/text/diagnostics.h"

namespace takin::api {
namespace detail {

struct GrammarData {
  Verdict verdict = Verdict::invalid;
  std::string method;
  std::vector<Diagnostic> diagnostics;
  std::optional<library::GrammarFile> file;
  std::vector<tables::RuntimeTables> parsers;  // For each start symbol.
  std::string obstacle = "it has errors";      // To parsing, if there are no parsers.

  [[nodiscard]] const std::string& name_of(runtime::Kind kind) const {
    return file->grammar()[SymbolId{static_cast<std::uint32_t>(kind)}].word;
  }
};

struct TreeData {
  std::shared_ptr<const GrammarData> grammar;
  runtime::Tree tree;
};

// A public node holds the runtime's as plain bytes, so that the header need not know its layout.
struct Access {
  static_assert(std::is_trivially_copyable_v<runtime::Node> &&
                sizeof(runtime::Node) <= sizeof(Node::place_));

  static Node wrap(const TreeData* tree, runtime::Node inner) {
    Node node;
    if (!inner) return node;
    node.tree_ = tree;
    std::memcpy(node.place_.data(), &inner, sizeof inner);
    return node;
  }

  static runtime::Node unwrap(const Node& node) {
    runtime::Node inner;
    if (node) std::memcpy(static_cast<void*>(&inner), node.place_.data(), sizeof inner);
    return inner;
  }
};

}  // namespace detail

namespace {

using detail::Access;

Diagnostic exported(const takin::Diagnostic& inner, const Source& source) {
  Diagnostic outer;
  outer.severity = inner.severity == takin::Severity::error     ? Severity::error
                   : inner.severity == takin::Severity::warning ? Severity::warning
                                                                : Severity::note;
  outer.message = inner.message;
  outer.text = render::render(inner, source, render::Style(false));
  if (inner.where.known()) {
    const takin::Position position = source.position(inner.where.begin);
    const auto [file, span] = source.origin(inner.where);
    outer.file = source.files()[file].name();
    outer.span = {span.begin, span.end};
    outer.position = {position.line, position.column};
  }
  return outer;
}

Diagnostic exported(const runtime::Diagnostic& inner, const detail::GrammarData& grammar,
                    const std::string& name) {
  Diagnostic outer;
  outer.message = inner.message;
  outer.span = {inner.span.begin, inner.span.end};
  outer.position = {inner.position.line, inner.position.column};
  for (const runtime::Kind kind : inner.expected) outer.expected.push_back(grammar.name_of(kind));
  outer.text = inner.show(printable(name));
  outer.file = name;
  return outer;
}

Verdict exported(analysis::Verdict verdict) {
  if (verdict == analysis::Verdict::deterministic) return Verdict::deterministic;
  return verdict == analysis::Verdict::ambiguous ? Verdict::ambiguous : Verdict::unknown;
}

bool is_shown_by_check(const takin::Diagnostic& diagnostic) {
  return diagnostic.severity != takin::Severity::warning ||
         std::ranges::count(library::usual_warnings, diagnostic.category) > 0 ||
         std::ranges::count(library::warnings_of_check, diagnostic.category) > 0;
}

void prepare_to_parse(detail::GrammarData& data, const library::Check& checked) {
  const Specification& specification = data.file->specification;
  if (specification.semantics.lexicon.empty()) {
    data.obstacle = "its tokens have no patterns";
  } else {
    try {
      const tables::RuntimeTables tables(specification, checked.plan());
      for (std::size_t i = 0; i < tables->starts.size; ++i)
        data.parsers.push_back(tables.starting_from(i));
    } catch (const LimitExceeded& limit) {
      data.obstacle = limit.what();
    }
  }
}

template <class ReadBytes>
std::shared_ptr<const detail::GrammarData> load(const std::string& name, const Options& options,
                                                ReadBytes read_bytes) {
  if (options.effort < 0 || options.effort > Effort::highest_level) {
    throw Error("the effort must be from 0 to " + std::to_string(Effort::highest_level));
  }
  front::Overrides overrides;
  for (const std::string& definition : options.definitions) {
    overrides.push_back(library::parse_definition(definition, true));
  }
  if (!options.start.empty())
    overrides.push_back({.name = "%start", .value = options.start, .forced = true});

  auto data = std::make_shared<detail::GrammarData>();
  Source source(name, "");
  Diagnostics found;
  std::vector<takin::Diagnostic> explanations;
  try {
    source = library::decode(name, read_bytes());
    data->file = library::read_grammar_file(source, overrides, found);
    if (data->file) {
      const library::Check checked(*data->file, {{options.effort}, options.threads}, found);
      explanations = checked.explanations();
      data->verdict = exported(checked.verdict());
      data->method = checked.method();
      prepare_to_parse(*data, checked);
    }
  } catch (const library::Failure& failure) {
    found.error({}, failure.what());
  } catch (const LimitExceeded& limit) {
    found.error({}, limit.what());
  }
  for (const takin::Diagnostic& one : found.in_source_order()) {
    if (is_shown_by_check(one)) data->diagnostics.push_back(exported(one, source));
  }
  for (const takin::Diagnostic& one : explanations)
    data->diagnostics.push_back(exported(one, source));
  return data;
}

}  // namespace

bool Node::operator==(const Node& other) const {
  return Access::unwrap(*this) == Access::unwrap(other);
}

std::string_view Node::kind() const {
  if (!*this) return "";
  return tree_->grammar->name_of(Access::unwrap(*this).kind());
}

std::string_view Node::label() const {
  if (!*this) return "";
  return tree_->grammar->parsers[0]
      ->labels[static_cast<std::size_t>(Access::unwrap(*this).label())];
}

bool Node::is_token() const {
  return Access::unwrap(*this).is_token();
}

bool Node::is_missing() const {
  return Access::unwrap(*this).is_missing();
}

std::size_t Node::place() const {
  return Access::unwrap(*this).place();
}

Node Node::joins() const {
  return Access::wrap(tree_, Access::unwrap(*this).joins());
}

std::size_t Node::rule() const {
  return Access::unwrap(*this).rule();
}

std::size_t Node::index() const {
  return Access::unwrap(*this).index();
}

std::string_view Node::text() const {
  return Access::unwrap(*this).text();
}

Span Node::span() const {
  const runtime::Span span = Access::unwrap(*this).span();
  return {span.begin, span.end};
}

Position Node::position() const {
  if (!*this) return {};
  const runtime::Position position = Access::unwrap(*this).position();
  return {position.line, position.column};
}

Node Node::parent() const {
  return Access::wrap(tree_, Access::unwrap(*this).parent());
}

Node Node::first_child() const {
  return Access::wrap(tree_, Access::unwrap(*this).first_child());
}

Node Node::next_sibling() const {
  return Access::wrap(tree_, Access::unwrap(*this).next_sibling());
}

Children Node::children() const {
  Children all;
  all.begin_.node_ = first_child();
  return all;
}

Children Node::children(std::string_view label) const {
  Children labelled;
  labelled.begin_.node_ = (*this)[label];
  labelled.begin_.keeps_label_ = true;
  return labelled;
}

Node Node::operator[](std::string_view label) const {
  Node child = first_child();
  while (child && child.label() != label) child = child.next_sibling();
  return child;
}

Children::Iterator& Children::Iterator::operator++() {
  const std::string_view label = node_.label();
  do {
    node_ = node_.next_sibling();
  } while (node_ && keeps_label_ && node_.label() != label);
  return *this;
}

Node Tree::root() const {
  return data_ ? Access::wrap(data_.get(), data_->tree.root()) : Node();
}

std::size_t Tree::size() const {
  return data_ ? data_->tree.size() : 0;
}

std::string_view Tree::text() const {
  return data_ ? data_->tree.text() : "";
}

Position Tree::position(std::size_t offset) const {
  if (!data_) return {};
  const runtime::Position position = data_->tree.position(offset);
  return {position.line, position.column};
}

Grammar Grammar::from_file(const std::string& path, const Options& options) {
  return Grammar(load(path, options, [&] { return library::read_bytes(path); }));
}

Grammar Grammar::from_string(std::string_view text, const std::string& name,
                             const Options& options) {
  return Grammar(load(name, options, [&] {
    library::check_size(text.size(), name);
    return std::string(text);
  }));
}

Verdict Grammar::verdict() const {
  return data_->verdict;
}

const std::string& Grammar::method() const {
  return data_->method;
}

const std::vector<Diagnostic>& Grammar::diagnostics() const {
  return data_->diagnostics;
}

bool Grammar::can_parse() const {
  return !data_->parsers.empty();
}

std::vector<std::string> Grammar::starts() const {
  std::vector<std::string> names;
  if (!*this) return names;
  const takin::Grammar& grammar = data_->file->grammar();
  for (const SymbolId symbol : grammar.starts()) names.push_back(grammar[symbol].word);
  return names;
}

Result Grammar::parse(std::string_view text, const std::string& name) const {
  return parse_as(can_parse() ? starts().front() : "", text, name);
}

Result Grammar::parse_as(std::string_view start, std::string_view text,
                         const std::string& name) const {
  if (!can_parse()) throw Error("the grammar cannot parse text: " + data_->obstacle);
  const auto parser = std::ranges::find(data_->parsers, start, [&](const auto& tables) {
    return std::string_view(data_->file->grammar()[SymbolId{tables->start_symbol}].word);
  });
  if (parser == data_->parsers.end()) throw Error(printable(start) + " is not a start symbol");
  try {
    runtime::Result parsed = library::parse_text(*parser, text);
    Result result;
    result.tree.data_ =
        std::make_shared<detail::TreeData>(detail::TreeData{data_, std::move(parsed.tree)});
    for (const runtime::Diagnostic& error : parsed.diagnostics) {
      result.diagnostics.push_back(exported(error, *data_, name));
    }
    return result;
  } catch (const std::length_error& limit) {
    throw Error(limit.what());
  }
}

}  // namespace takin::api
