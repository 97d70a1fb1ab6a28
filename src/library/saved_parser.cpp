#include "library/saved_parser.h"

#include <fmt/core.h>
#include <unistring/version.h>

#include "base/bytes.h"

namespace takin::library {
namespace {

std::size_t checksum(std::string_view bytes) {
  return std::hash<std::string_view>()(bytes);
}

void put_remark(ByteWriter& writer, Span where, std::string_view message) {
  writer.put(where.begin);
  writer.put(where.end);
  writer.put_text(message);
}

Span take_span(ByteReader& reader) {
  return {reader.take<std::uint32_t>(), reader.take<std::uint32_t>()};
}

}  // namespace

ParserRecipe::ParserRecipe(const GrammarFile& file, int effort, std::string_view build) {
  ByteWriter writer;
  writer.put_text(build);
  writer.put(_libunistring_version);  // The lexer has its Unicode classes.
  writer.put(effort);
  writer.put(file.notation);
  writer.put_text(file.source.text());
  for (const Definition& flag : file.overrides) {
    writer.put_text(flag.name);
    writer.put_text(flag.value);
    writer.put(flag.quoting);
    writer.put(flag.forced);
  }
  ingredients_ = std::move(writer.bytes);
}

std::string ParserRecipe::name() const {
  return fmt::format("{:016x}", checksum(ingredients_));
}

std::string ParserRecipe::save(const MadeParser& parser) const {
  ByteWriter writer;
  writer.put_text(ingredients_);
  writer.put_text(parser.tables.save());
  for (const Diagnostic& warning : parser.warnings.all()) {
    writer.put(warning.severity);
    put_remark(writer, warning.where, warning.message);
    writer.put(warning.category);
    writer.put(warning.notes.size());
    for (const Note& note : warning.notes) {
      put_remark(writer, note.where, note.message);
      writer.put(note.kind);
    }
  }
  writer.put(checksum(writer.bytes));
  return std::move(writer.bytes);
}

std::optional<MadeParser> ParserRecipe::restore(std::string_view bytes) const {
  if (bytes.size() < 2 * sizeof(std::size_t)) return std::nullopt;
  ByteReader reader{bytes.substr(0, bytes.size() - sizeof(std::size_t))};
  if (ByteReader{bytes.substr(reader.bytes.size())}.take<std::size_t>() != checksum(reader.bytes) ||
      reader.take_text() != ingredients_) {
    return std::nullopt;
  }
  MadeParser parser{tables::RuntimeTables::restore(reader.take_text()), {}};
  while (!reader.bytes.empty()) {
    Diagnostic& warning =
        parser.warnings.add({reader.take<Severity>(), take_span(reader),
                             std::string(reader.take_text()), reader.take<Warning>()});
    for (auto count = reader.take<std::size_t>(); count > 0; --count) {
      warning.notes.push_back(
          {take_span(reader), std::string(reader.take_text()), reader.take<Note::Kind>()});
    }
  }
  return parser;
}

}  // namespace takin::library
