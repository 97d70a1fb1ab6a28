#include "library/fix.h"

#include "library/encoding.h"
#include "render/findings/remedies.h"
#include "tools/fixes/search.h"

namespace takin::library {
namespace {

std::vector<fixes::Edit> edits_of(const fixes::Repair& repair) {
  std::vector<fixes::Edit> edits;
  for (const fixes::Fix& fix : repair.fixes) {
    edits.insert(edits.end(), fix.edits.begin(), fix.edits.end());
    if (fix.expect_edit) edits.push_back(*fix.expect_edit);
  }
  return edits;
}

FileBytes edit_files(FileBytes files, const Source& source, std::span<const fixes::Edit> edits) {
  std::map<std::size_t, std::vector<fixes::Edit>> by_file;
  for (const fixes::Edit& edit : edits) {
    const auto [file, span] = source.origin(edit.span);
    by_file[file].push_back({span, edit.text});
  }
  for (const auto& [index, own] : by_file) {
    const Source& file = source.files()[index];
    std::string& bytes = files.at(file.name());
    bytes = edit_bytes(std::move(bytes), file, own);
  }
  return files;
}

bool has_same_lines(std::string one, std::string other) {
  std::erase(one, '\r');
  std::erase(other, '\r');
  return one == other;
}

}  // namespace

// Fixes that clash with each other can apply one after another, so this goes on while any does.
Fixed fix_grammar(GrammarFile file, FileBytes files, const analysis::SearchOptions& search) {
  Fixed fixed{std::move(files)};
  while (true) {
    const analysis::Findings findings = analysis::analyse(file.specification, search);
    const fixes::Repair repair = fixes::apply_safe_fixes(
        {file.source, file.notation, file.overrides, file.specification, findings}, search);
    if (search.effort.is_interrupted()) break;
    if (repair.fixes.empty()) break;

    FileBytes edited = edit_files(fixed.files, file.source, edits_of(repair));
    Source source = decode(file.source.name(), edited.at(file.source.name()));
    Diagnostics repeated;
    std::optional<GrammarFile> next =
        read_grammar_file(source, file.overrides, repeated, file.notation, edited);
    // Whether a lone CR ends a line goes by a majority, which the edits could have tipped.
    if (!next || !has_same_lines(std::string(source.text()), repair.text)) break;

    for (const fixes::Fix& fix : repair.fixes) {
      AppliedFix& applied = fixed.fixes.emplace_back(
          AppliedFix{render::describe(fix), render::spell_out(file.source, fix)});
      std::ranges::move(render::describe_effects(file.grammar(), findings, fix),
                        std::back_inserter(applied.edits));
    }
    fixed.files = std::move(edited);
    file = std::move(*next);
  }
  return fixed;
}

}  // namespace takin::library
