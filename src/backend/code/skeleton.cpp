#include "backend/code/skeleton.h"

#include <algorithm>
#include <stdexcept>

#include "base/embedded.h"

namespace takin::backend {
namespace {

struct Tag {
  char sigil;  // One of #^/>, or 0 for a hole.
  std::string_view name;
};

[[noreturn]] void reject_skeleton(std::string_view fault, std::string_view name) {
  throw std::logic_error("bad skeleton: " + std::string(fault) + ' ' + std::string(name));
}

// Reads a skeleton as plain text and tags in turn.
class TagReader {
public:
  explicit TagReader(std::string_view text) : text_(text) {}

  [[nodiscard]] bool at_end() const { return at_ == text_.size(); }

  std::string_view plain_text() {
    const std::size_t begin = at_;
    at_ = std::min(text_.find("{{", at_), text_.size());
    return text_.substr(begin, at_ - begin);
  }

  // A line that holds only a section's tag or an inclusion leaves no line behind. A blank one
  // would end a C macro.
  Tag tag() {
    const bool starts_line = at_ == 0 || text_[at_ - 1] == '\n';
    const std::size_t end = text_.find("}}", at_);
    if (end == std::string_view::npos) reject_skeleton("unclosed tag", text_.substr(at_));
    const std::string_view inside = text_.substr(at_ + 2, end - at_ - 2);
    at_ = end + 2;
    if (inside.substr(0, 1).find_first_of("#^/>") != 0) return {0, inside};
    if (starts_line && text_.substr(at_).starts_with('\n')) ++at_;
    return {inside.front(), inside.substr(1)};
  }

  // Moves past the end of the section that has just begun.
  void skip_section(std::string_view name) {
    for (int depth = 1; depth > 0;) {
      plain_text();
      if (at_end()) reject_skeleton("unclosed section", name);
      const char sigil = tag().sigil;
      depth += sigil == '#' || sigil == '^' ? 1 : sigil == '/' ? -1 : 0;
    }
  }

private:
  std::string_view text_;
  std::size_t at_ = 0;
};

class Filler {
public:
  explicit Filler(const Holes& holes) : scopes_{&holes} {}

  std::vector<std::string_view> run(std::string_view name) && {
    include(name);
    return std::move(pieces_);
  }

private:
  void include(std::string_view name) {
    TagReader reader(embedded_file(std::string(name) + ".mustache"));
    fill(reader, {});
  }

  // Up to the end of `section`, or of the file if that is empty.
  void fill(TagReader& reader, std::string_view section) {
    for (;;) {
      pieces_.push_back(reader.plain_text());
      const Tag tag = reader.at_end() ? Tag{'/', {}} : reader.tag();
      switch (tag.sigil) {
        case '/':
          if (tag.name != section) reject_skeleton("mismatched section", section);
          return;
        case '>': include(tag.name); break;
        case '#':
        case '^': fill_section(reader, tag); break;
        default:
          if (const auto* text = std::get_if<std::string>(find(tag.name)))
            pieces_.emplace_back(*text);
      }
    }
  }

  void fill_section(TagReader& reader, Tag tag) {
    const Holes::Value* value = find(tag.name);
    const auto* on = std::get_if<bool>(value);
    const auto* items = std::get_if<std::vector<Holes>>(value);
    const bool holds = on != nullptr ? *on : items != nullptr ? !items->empty() : value != nullptr;
    if (holds != (tag.sigil == '#')) return reader.skip_section(tag.name);
    if (!holds || items == nullptr) return fill(reader, tag.name);
    const TagReader start = reader;
    for (const Holes& item : *items) {
      reader = start;
      scopes_.push_back(&item);
      fill(reader, tag.name);
      scopes_.pop_back();
    }
  }

  [[nodiscard]] const Holes::Value* find(std::string_view name) const {
    for (std::size_t i = scopes_.size(); i-- > 0;) {
      if (const Holes::Value* value = scopes_[i]->find(name)) return value;
    }
    return nullptr;
  }

  std::vector<const Holes*> scopes_;
  std::vector<std::string_view> pieces_;
};

}  // namespace

std::vector<std::string_view> fill_skeleton(std::string_view name, const Holes& holes) {
  return Filler(holes).run(name);
}

}  // namespace takin::backend
