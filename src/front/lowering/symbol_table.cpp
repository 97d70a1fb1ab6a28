#include "front/lowering/symbol_table.h"

#include <fmt/core.h>

namespace takin::front {
namespace {

constexpr NameId end_name{raw(end_token)};

}  // namespace

SymbolTable::SymbolTable(Diagnostics& diagnostics) : diagnostics_(&diagnostics) {
  for (const Symbol& token : built_in_tokens()) {
    entries_[mention(token.name, {})].kind = SymbolKind::token;
  }
  entries_[end_name].code = {0, {}};
}

NameId SymbolTable::mention(const std::string& name, Span span) {
  const auto [found, is_new] = ids_.try_emplace(name, id_at<NameId>(entries_.size()));
  if (is_new) entries_.add({.name = name, .span = span});
  return found->second;
}

NameId SymbolTable::find(const std::string& name) const {
  const auto found = ids_.find(name);
  return found == ids_.end() ? none<NameId> : found->second;
}

NameId SymbolTable::resolve(NameId id) const {
  while (entries_[id].alias_of != none<NameId>) id = entries_[id].alias_of;
  return id;
}

std::vector<NameId> SymbolTable::symbols() const {
  std::vector<NameId> ids;
  for (const NameId id : entries_.ids()) {
    if (resolve(id) == id && entries_[id].kind < SymbolKind::mark) ids.push_back(id);
  }
  return ids;
}

void SymbolTable::set_kind(NameId id, SymbolKind kind, Span span) {
  SymbolEntry& entry = (*this)[id];
  if (entry.kind == SymbolKind::undecided) entry.kind = kind;
  if (entry.kind == kind) return;
  diagnostics_
      ->error(span, fmt::format("symbol {} redeclared as a {}", entry.name,
                                kind == SymbolKind::token ? "token" : "nonterminal"))
      .note(entry.span, "previous definition");
}

void SymbolTable::declare(NameId id, SymbolKind kind, Span span) {
  set_kind(id, kind, span);
  SymbolEntry& entry = (*this)[id];
  if (entry.kind != kind) return;
  if (entry.declaration.known()) {
    diagnostics_->warn(Warning::other, span, fmt::format("symbol {} redeclared", entry.name))
        .note(entry.declaration, "previous declaration");
    return;
  }
  entry.declaration = span;
  if (!entry.has_rules) entry.span = span;
}

void SymbolTable::define(NameId id, Span span) {
  SymbolEntry& entry = (*this)[id];
  if (entry.kind == SymbolKind::token) {
    Diagnostic& error =
        diagnostics_->error(span, fmt::format("rule given for {}, which is a token", entry.name));
    if (entry.span.known()) error.note(entry.span, "made a token here");
    return;
  }
  entry.kind = SymbolKind::nonterminal;
  if (!std::exchange(entry.has_rules, true)) entry.span = span;
}

void SymbolTable::set_alias(NameId id, NameId alias, Span span) {
  if (resolve(id) == resolve(alias)) return;
  SymbolEntry& entry = (*this)[id];
  const SymbolEntry& string = entries_[alias];
  if (string.alias_of != none<NameId>) {
    diagnostics_->warn(
        Warning::other, span,
        fmt::format("symbol {} used more than once as a literal string", string.name));
  } else if (!entry.alias.empty()) {
    diagnostics_->warn(Warning::other, span,
                       fmt::format("symbol {} given more than one literal string", entry.name));
  } else {
    entry.alias = string.name;
    entry.written_string = string.written_string;
    if (entry.text.empty()) entry.text = string.text;
    if (string.span.begin < entry.span.begin) entry.span = string.span;
    merge(alias, resolve(id));
  }
}

void SymbolTable::set_code(NameId id, Declared<int> code) {
  id = resolve(id);
  SymbolEntry& entry = entries_[id];
  if (entry.code && entry.code->value != code.value) {
    diagnostics_->error(code.span, fmt::format("redefining code of token {}", entry.name));
    return;
  }
  entry.code = code;
  // The first token with code 0 is a new name for the end of input.
  SymbolEntry& end = entries_[end_name];
  if (code.value == 0 && raw(id) >= built_in_token_count && !end.span.known()) {
    end.name = entry.name;
    end.alias = entry.alias;
    end.written_string = entry.written_string;
    end.span = entry.span;
    end.declaration = entry.declaration;
    merge(id, end_name);
  }
}

void SymbolTable::merge(NameId from, NameId into) {
  const SymbolEntry old = entries_[from];
  entries_[from].alias_of = into;
  if (old.type) set_once(into, &SymbolEntry::type, *old.type, "%type");
  if (old.precedence) set_once(into, &SymbolEntry::precedence, *old.precedence, "precedence");
  if (old.destructor) set_once(into, &SymbolEntry::destructor, *old.destructor, "%destructor");
  if (old.printer) set_once(into, &SymbolEntry::printer, *old.printer, "%printer");
}

void SymbolTable::report_redeclaration(std::string_view directive, std::string_view name,
                                       Span again, Span first) {
  diagnostics_->error(again, fmt::format("{} redeclaration for {}", directive, name))
      .note(first, "previous declaration");
}

}  // namespace takin::front
