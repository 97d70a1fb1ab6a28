#include "front/imports.h"

#include <fmt/core.h>

#include <deque>
#include <filesystem>

#include "base/text.h"
#include "front/readers.h"
#include "front/syntax/limits.h"
#include "front/yacc/directives.h"
#include "front/yacc/lexer.h"

namespace takin::front {
namespace {

using syntax::Kind;
using syntax::Node;
using Form = yacc::Directive::Form;

constexpr std::string_view in_default_mode = "%mode default";

struct ParsedFile {
  Source source;
  std::string identity = {};
  Diagnostics diagnostics = {};
  syntax::Tree tree = {};
  std::vector<Span> separators = {};
  std::string_view mode = in_default_mode;  // The %mode that is in force, as far as it is copied.

  [[nodiscard]] std::uint32_t size() const {
    return static_cast<std::uint32_t>(source.text().size());
  }
  // The declarations, the rules or the epilogue.
  [[nodiscard]] Span section(std::size_t index) const {
    if (index > separators.size()) return {size(), size()};
    return {index == 0 ? 0 : separators[index - 1].end,
            index < separators.size() ? separators[index].begin : size()};
  }
  [[nodiscard]] bool is(Node item, Form form) const {
    const yacc::Directive* directive = yacc::directive_of(item, source);
    return directive != nullptr && directive->form == form;
  }
  [[nodiscard]] bool has(Form form) const {
    return std::ranges::any_of(tree.root().children(), [&](Node item) { return is(item, form); });
  }
};

class Joiner {
public:
  explicit Joiner(const ImportReader& reader) : reader_(reader) {}

  bool run(Source& source, Diagnostics& diagnostics) && {
    const ParsedFile& main = add_file(source, reader_.identify(source.name()));
    if (!main.has(Form::import)) return true;
    copy_declarations(0);
    const bool has_errors = std::ranges::any_of(
        files_, [](const ParsedFile& file) { return file.diagnostics.has_errors(); });
    if (has_errors) {
      list_errors(diagnostics);
    } else {
      copy_rules();
      copy_epilogues();
    }
    std::vector<Source> sources;
    for (ParsedFile& file : files_) sources.push_back(std::move(file.source));
    source = {std::move(sources), std::move(text_), std::move(pieces_)};
    return !has_errors;
  }

private:
  ParsedFile& add_file(Source source, std::string identity) {
    file_limit.check(files_.size() + 1);
    byte_limit.check(bytes_ += source.text().size());
    ParsedFile& file = files_.emplace_back(ParsedFile{std::move(source), std::move(identity)});
    file.tree = read_syntax(file.source, Notation::bison, file.diagnostics, files_.size() > 1);
    for (const Node item : file.tree.root().children()) {
      if (item.is(Kind::separator)) file.separators.push_back(item.span());
    }
    return file;
  }

  void copy(std::size_t file, Span span) {
    pieces_.push_back({static_cast<std::uint32_t>(text_.size()), {file, span}});
    text_ += files_[file].source.text(span);
  }
  // Text of no file, which stands for a place in one.
  void add(std::size_t file, std::uint32_t place, std::string_view text) {
    copy(file, {place, place});
    text_ += text;
  }

  // A %mode lasts to the end of its own file, and no further.
  void resume(std::size_t file, std::uint32_t place) {
    const std::string_view mode = files_[file].mode;
    if (std::exchange(mode_, mode) != mode) add(file, place, fmt::format("{} ;\n", mode));
  }

  void copy_declarations(std::size_t index) {
    const ParsedFile& file = files_[index];
    if (starter_ == SIZE_MAX && (file.has(Form::start) || file.tree.root().child(Kind::rule))) {
      starter_ = index;
    }
    importers_.push_back(index);
    copy_section(index, 0);
    importers_.pop_back();
    finished_.push_back(index);
  }

  void copy_rules() {
    add(0, files_[0].section(0).end, "%%");
    for (std::size_t index = 0; index < files_.size(); ++index) copy_section(index, 1);
  }

  // Imported code comes first, as an #include would.
  void copy_epilogues() {
    if (std::ranges::any_of(files_, [](const auto& file) { return file.separators.size() > 1; })) {
      add(0, files_[0].section(1).end, "%%");
    }
    for (const std::size_t index : finished_) {
      if (index > 0 && files_[index].separators.size() < 2) continue;
      copy(index, files_[index].section(2));
      if (index > 0) text_ += '\n';
    }
  }

  void copy_section(std::size_t index, std::size_t section) {
    ParsedFile& file = files_[index];
    const Span whole = file.section(section);
    std::uint32_t copied = whole.begin;
    resume(index, copied);
    for (const Node item : file.tree.root().children()) {
      const Span span = item.span();
      if (span.begin < whole.begin || span.begin >= whole.end) continue;
      if (file.is(item, Form::mode)) mode_ = file.mode = file.source.text(span);
      const bool imports = section == 0 && file.is(item, Form::import);
      // These two speak of their own file as a whole grammar.
      const bool is_void = (index != starter_ && file.is(item, Form::start)) ||
                           (index > 0 && file.is(item, Form::expect));
      if (!imports && !is_void) continue;
      copy(index, {std::exchange(copied, span.end), span.begin});
      add(index, span.begin, fmt::format("// {}\n", printable(file.source.text(span))));
      // Among the rules, a declaration has a semicolon, which cannot stand alone.
      if (section > 0) copied = (*file.tree.root().children_after(item)).span().end;
      if (!imports) continue;
      import_file(file, item.last());
      resume(index, span.end);
    }
    copy(index, {copied, whole.end});
    add(index, whole.end, index == 0 && section == 0 ? "" : "\n");
  }

  void import_file(ParsedFile& importer, Node name) {
    const std::string written = yacc::value_of(name, importer.source);
    const std::string path = std::filesystem::path(importer.source.name()).parent_path() / written;
    if (written.empty() || to_lower(written).ends_with(".bnf")) {
      importer.diagnostics.error(name.span(), "%import takes the name of a .y file");
      return;
    }
    std::string identity = reader_.identify(path);
    const auto known = std::ranges::find(files_, identity, &ParsedFile::identity);
    if (!identity.empty() && known != files_.end()) {
      return refuse_cycle(importer, name.span(), static_cast<std::size_t>(known - files_.begin()));
    }
    if (std::optional<Source> read = reader_.read(path, name.span(), importer.diagnostics)) {
      add_file(std::move(*read), std::move(identity));
      copy_declarations(files_.size() - 1);
    }
  }

  // Does nothing if there is none: a file that is imported again counts once.
  void refuse_cycle(ParsedFile& importer, Span where, std::size_t imported) const {
    const auto first = std::ranges::find(importers_, imported);
    if (first == importers_.end()) return;
    const auto name_of = [&](std::size_t file) { return printable(files_[file].source.name()); };
    std::string cycle = name_of(imported) + " imports ";
    for (const std::size_t file : std::span(first + 1, importers_.end())) {
      cycle += name_of(file) + ", which imports ";
    }
    importer.diagnostics
        .error(where, "import cycle: " + cycle +
                          (first + 1 == importers_.end() ? "itself" : name_of(imported)))
        .help("a rule can use the symbols of any file in the grammar without importing that file");
  }

  // The text is then just the files, one after another.
  void list_errors(Diagnostics& diagnostics) {
    text_.clear();
    pieces_.clear();
    for (std::size_t index = 0; index < files_.size(); ++index) {
      const auto moved = [begin = text_.size()](Span span) {
        return span.known() ? Span::between(begin + span.begin, begin + span.end) : span;
      };
      copy(index, {0, files_[index].size()});
      text_ += '\n';
      for (Diagnostic one : files_[index].diagnostics.all()) {
        one.where = moved(one.where);
        one.message = printable(one.message);
        for (Note& note : one.notes) note.where = moved(note.where);
        diagnostics.add(std::move(one));
      }
    }
  }

  const ImportReader& reader_;
  std::deque<ParsedFile> files_;        // In the order in which they are first named.
  std::vector<std::size_t> importers_;  // Each imports the next, and the last is being copied.
  std::vector<std::size_t> finished_;   // Each after those that it imports.
  std::size_t starter_ = SIZE_MAX;      // The file that gives the start symbol.
  std::size_t bytes_ = 0;
  std::string_view mode_ = in_default_mode;
  std::string text_;
  std::vector<Source::Piece> pieces_;
};

}  // namespace

bool join_imports(Source& source, const ImportReader& reader, Diagnostics& diagnostics) {
  if (source.text().find("%import") == std::string_view::npos) return true;
  return Joiner(reader).run(source, diagnostics);
}

}  // namespace takin::front
