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
    for (;;) {
      plain_text();
      if (at_end()) reject_skeleton("unclosed section", name);
      const Tag inner = tag();
      if (inner.sigil == '#' || inner.sigil == '^') skip_section(inner.name);
      if (inner.sigil != '/') continue;
      if (inner.name != name) reject_skeleton("mismatched section", name);
      return;
    }
  }

private:
  std::string_view text_;
  std::size_t at_ = 0;
};

class Filler {
public:
  explicit Filler(const Holes& holes) : scopes_{&holes} {}

  std::vector<std::string_view> run(std::string_view text) && {
    fill_whole(text);
    return std::move(pieces_);
  }

private:
  void fill_whole(std::string_view text) {
    TagReader reader(text);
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
        case '>':
          fill_whole(
              skeleton_text(tag.name.starts_with('*') ? text_of(tag.name.substr(1)) : tag.name));
          break;
        case '#':
        case '^': fill_section(reader, tag); break;
        default: pieces_.push_back(text_of(tag.name));
      }
    }
  }

  void fill_section(TagReader& reader, Tag tag) {
    const Holes::Value& value = find(tag.name);
    if (std::holds_alternative<std::string>(value)) reject_skeleton("section on a text", tag.name);
    const auto* items = std::get_if<std::vector<Holes>>(&value);
    const bool holds = items != nullptr ? !items->empty() : std::get<bool>(value);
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

  [[nodiscard]] std::string_view text_of(std::string_view name) const {
    const Holes::Value& value = find(name);
    if (const auto* text = std::get_if<std::string>(&value)) return *text;
    if (const auto* on = std::get_if<bool>(&value)) return *on ? "1" : "0";
    reject_skeleton("hole for a list", name);
  }

  [[nodiscard]] const Holes::Value& find(std::string_view name) const {
    for (std::size_t i = scopes_.size(); i-- > 0;) {
      if (const Holes::Value* value = scopes_[i]->find(name)) return *value;
    }
    reject_skeleton("unknown name", name);
  }

  std::vector<const Holes*> scopes_;
  std::vector<std::string_view> pieces_;
};

}  // namespace

std::string_view skeleton_text(std::string_view name) {
  return embedded_file(std::string(name) + ".mustache");
}

std::vector<std::string_view> fill_skeleton(std::string_view name, const Holes& holes) {
  return fill_text(skeleton_text(name), holes);
}

std::vector<std::string_view> fill_text(std::string_view text, const Holes& holes) {
  return Filler(holes).run(text);
}

}  // namespace takin::backend
