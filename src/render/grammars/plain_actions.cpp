#include "render/grammars/plain_actions.h"

#include <fmt/core.h>

#include "tools/covers/cover.h"

namespace takin::render {
namespace {

// The variable that a chain fills, and the copy that its action reads. That may start another
// parse.
constexpr std::string_view filled_slots = "yyebnf_held";
constexpr std::string_view taken_slots = "yyebnf_taken";

bool ends_in_tail(const Grammar& grammar, RuleId rule) {
  return !grammar[rule].rhs.empty() && grammar[grammar[rule].rhs.back()].is_tail;
}

// Of the symbol at `position`, from 1.
Reference reference_to(Reference::Kind kind, const Rule& rule, std::size_t position,
                       std::string type = {}) {
  return {kind, static_cast<int>(position) - static_cast<int>(rule.rhs.size()), std::move(type)};
}

Reference own_value(std::string type) {
  return {Reference::Kind::value, std::nullopt, std::move(type)};
}

}  // namespace

PlainActions::PlainActions(const Specification& specification)
    : grammar_(specification.grammar),
      semantics_(specification.semantics),
      features_(specification, backend::Engine::bottom_up),
      has_types_(
          std::ranges::any_of(semantics_.symbols,
                              [](const SymbolSemantics& one) { return !one.type.empty(); }) ||
          std::ranges::count(semantics_.blocks, CodeBlock::Place::union_members,
                             &CodeBlock::place) > 0) {}

std::string PlainActions::of(RuleId rule) {
  std::string before = start_round(rule);
  before += move_slots(rule);
  std::string own = own_code(rule);
  if (own.empty()) {
    before += default_action(rule) + destructors(rule);
    return before.empty() ? "" : '{' + before + " }";
  }
  if (!semantics_.rules[rule].action->is_predicate)
    return before.empty() ? own : '{' + before + ' ' + own + " }";
  if (before.empty()) return "%?" + own;
  throw covers::Impossible("a predicate cannot end this rule in plain yacc", {rule},
                           "put an action after it");
}

std::string PlainActions::support() const {
  const Settings& settings = semantics_.settings;
  const std::string owner =
      settings.name_space.value_or(settings.external_prefix()) + "::" + settings.parser_class.value;
  const std::string value = features_.is_class ? owner + "::semantic_type" : "YYSTYPE";
  std::string text;
  if (features_.has_variants && (needs_zero_ || slot_count_ > 0)) {
    text += "#include <type_traits>\n#include <utility>\n";
  } else if (needs_zero_) {
    text +=
        fmt::format("/* The value of a symbol that is absent. */\nstatic {} yyebnf_zero;\n", value);
  }
  if (slot_count_ > 0) {
    text += fmt::format(
        "/* The symbols of a long alternative, between their reduction and its action. */\n"
        "struct yyebnf_slots {{\n  char is_filled[{}];\n",
        slot_count_);
    if (!features_.has_variants) text += fmt::format("  {} values[{}];\n", value, slot_count_);
    for (std::size_t i = 0; i < slot_types_.size(); ++i) {
      text +=
          fmt::format("  std::decay<{}>::type values_{}[{}];\n", slot_types_[i], i, slot_count_);
    }
    if (features_.has_locations) {
      text += fmt::format("  {} locations[{}];\n",
                          features_.is_class ? owner + "::location_type" : "YYLTYPE", slot_count_);
    }
    text += "};\n";
    if (!features_.has_variants) text += "static struct yyebnf_slots yyebnf_empty;\n";
    text += fmt::format(
        "#ifdef __cplusplus\nstatic thread_local struct yyebnf_slots {0};\n"
        "#elif defined __GNUC__\nstatic __thread struct yyebnf_slots {0};\n"
        "#else\nstatic _Thread_local struct yyebnf_slots {0};\n#endif\n",
        filled_slots);
  }
  return text.empty() ? text : "%code {\n" + text + "}\n";
}

const std::string& PlainActions::type_of(SymbolId symbol) const {
  static const std::string undeclared;
  const SymbolSemantics& declared = semantics_.symbols[symbol];
  return declared.has_borrowed_value ? undeclared : declared.type;
}

std::string PlainActions::member(const std::string& value, const std::string& type) const {
  if (type.empty()) return value;
  return semantics_.settings.value_type.value == Settings::ValueType::union_of_tags
             ? fmt::format("(*({}*) (void*) &{})", type, value)
             : fmt::format("{}.{}", value, type);
}

std::string PlainActions::reference(RuleId rule, const Reference& written) const {
  const std::vector<SymbolId>& rhs = grammar_[rule].rhs;
  const std::ptrdiff_t number = std::ssize(rhs) + written.offset.value_or(0);
  const std::string place = written.offset ? std::to_string(number) : "$";
  if (written.kind == Reference::Kind::location) return '@' + place;
  const SymbolId symbol = !written.offset ? grammar_[rule].lhs
                          : number > 0    ? rhs[static_cast<std::size_t>(number - 1)]
                                          : none<SymbolId>;
  const bool needs_tag =
      !written.type.empty() && (symbol == none<SymbolId> || type_of(symbol) != written.type);
  return needs_tag ? fmt::format("$<{}>{}", written.type, place) : '$' + place;
}

std::string PlainActions::zero(const std::string& type) {
  needs_zero_ = true;
  return features_.has_variants ? fmt::format("(std::decay<{}>::type())", type)
                                : member("yyebnf_zero", type);
}

std::string PlainActions::slot(std::string_view holder, SlotId id, const std::string& type) {
  if (!features_.has_variants) return member(fmt::format("{}.values[{}]", holder, raw(id)), type);
  if (std::ranges::count(slot_types_, type) == 0) slot_types_.push_back(type);
  return fmt::format("{}.values_{}[{}]", holder,
                     std::ranges::find(slot_types_, type) - slot_types_.begin(), raw(id));
}

// If no slot is filled, the last has a zero, and the location is that of the rule.
std::string PlainActions::held(const HeldReference& written) {
  const bool is_location = written.kind == Reference::Kind::location;
  std::string choice;
  for (const SlotId id : written.slots) {
    if (!is_location && id == written.slots.back()) break;
    choice += fmt::format("{}.is_filled[{}] ? &{} : ", taken_slots, raw(id),
                          is_location ? fmt::format("{}.locations[{}]", taken_slots, raw(id))
                                      : slot(taken_slots, id, written.type));
  }
  std::string text = is_location ? "@$" : slot(taken_slots, written.slots.back(), written.type);
  if (!choice.empty()) text = fmt::format("(*({}&{}))", choice, text);
  const bool moves = !is_location && features_.has_variants && semantics_.settings.automove.value;
  return moves ? "std::move(" + text + ')' : text;
}

// Of the chain that the rule is part of.
IdVector<SlotId, PlainActions::Reading> PlainActions::readings(RuleId rule) const {
  while (grammar_[grammar_[rule].lhs].is_tail) rule = grammar_.uses_of(grammar_[rule].lhs).front();
  const RuleSemantics& whole = semantics_.rules[rule];
  IdVector<SlotId, Reading> all(whole.expansion.slots.size());
  for (const SlotId id : all.ids()) {
    const Slot& first = whole.expansion.slots[id];
    if (!first.may_be_first) continue;
    all[id].is_read = true;
    if (first.type == type_of(grammar_[rule].lhs)) all[id].types.insert(first.type);
  }
  if (!whole.action) return all;
  for (const ActionCode::Part& part : whole.action->parts) {
    const auto* written = std::get_if<HeldReference>(&part);
    if (written == nullptr) continue;
    for (const SlotId id : written->slots) {
      all[id].is_read = true;
      if (written->kind == Reference::Kind::value) all[id].types.insert(written->type);
      if (written->kind == Reference::Kind::location) all[id].has_location = true;
    }
  }
  return all;
}

std::string PlainActions::own_code(RuleId rule) {
  const std::optional<ActionCode>& action = semantics_.rules[rule].action;
  std::string text;
  if (!action) return text;
  for (const ActionCode::Part& part : action->parts) {
    if (const auto* code = std::get_if<std::string>(&part)) {
      text += *code;
    } else if (const auto* chained = std::get_if<HeldReference>(&part)) {
      text += held(*chained);
    } else {
      const auto& written = std::get<Reference>(part);
      text += written.is_absent && written.kind == Reference::Kind::value
                  ? zero(written.type)
                  : reference(rule, written);
    }
  }
  return text;
}

std::string PlainActions::start_round(RuleId rule) {
  const RuleSemantics& written = semantics_.rules[rule];
  const Expansion::Round round = written.expansion.round;
  if (round == Expansion::Round::none) return "";
  std::set types{type_of(grammar_[rule].lhs)};
  // A value without a declared type has those that its references name.
  for (std::size_t i = 0; written.action && i < written.action->parts.size(); ++i) {
    const auto* own = std::get_if<Reference>(&written.action->parts[i]);
    if (own != nullptr && !own->offset && !own->is_absent) types.insert(own->type);
  }
  if (has_types_) types.erase("");
  std::string text;
  for (const std::string& type : types) {
    const std::string value = reference(rule, own_value(type));
    if (round == Expansion::Round::later) {
      const std::string so_far =
          reference(rule, reference_to(Reference::Kind::value, grammar_[rule], 1, type));
      text += features_.has_variants ? fmt::format(" {} = std::move({});", value, so_far)
                                     : fmt::format(" {} = {};", value, so_far);
    } else {
      text += fmt::format(" {} = {};", value, zero(type));
    }
  }
  return text;
}

// The first rule of a chain to be reduced empties the slots, each fills its own, and the last takes
// them.
std::string PlainActions::move_slots(RuleId id) {
  const Rule& rule = grammar_[id];
  const Expansion& expansion = semantics_.rules[id].expansion;
  const IdVector<SlotId, Reading> read = readings(id);
  std::string text;
  const bool is_needed = std::ranges::any_of(read, &Reading::is_read);
  if (is_needed) slot_count_ = std::max(slot_count_, read.size());
  if (is_needed && !ends_in_tail(grammar_, id)) {
    text += fmt::format(" {} = {};", filled_slots,
                        features_.has_variants ? "yyebnf_slots()" : "yyebnf_empty");
  }
  const auto moved = [&](const std::string& value) {
    return features_.has_variants ? "std::move(" + value + ')' : value;
  };
  for (std::size_t position = 1; position <= expansion.held_in.size(); ++position) {
    const SlotId place = expansion.held_in[position - 1];
    if (place == none<SlotId>) continue;
    if (features_.has_variants && semantics_.symbols[rule.rhs[position - 1]].destructor) {
      throw covers::Impossible(
          "Bison would run a variant's %destructor before the action of this long alternative",
          {id}, "give some of its options rules of their own, or let the type free itself");
    }
    if (!read[place].is_read) continue;
    text += fmt::format(" {}.is_filled[{}] = 1;", filled_slots, raw(place));
    for (const std::string& type : read[place].types) {
      text += fmt::format(
          " {} = {};", slot(filled_slots, place, type),
          moved(reference(id, reference_to(Reference::Kind::value, rule, position, type))));
    }
    if (read[place].has_location)
      text += fmt::format(" {}.locations[{}] = @{};", filled_slots, raw(place), position);
  }
  if (is_needed && !grammar_[rule.lhs].is_tail)
    text +=
        fmt::format(" struct yyebnf_slots {} = {};", taken_slots, moved(std::string(filled_slots)));
  return text;
}

// $$ = $1, where that is not plain to Bison.
std::string PlainActions::default_action(RuleId id) {
  const Rule& rule = grammar_[id];
  const std::string& type = type_of(rule.lhs);
  if (grammar_.stands_for_token(rule.lhs) && type != type_of(rule.rhs[0]))
    return " $$ = " + reference(id, reference_to(Reference::Kind::value, rule, 1, type)) + ';';
  const IdVector<SlotId, Slot>& slots = semantics_.rules[id].expansion.slots;
  std::string text;
  for (const SlotId first : slots.ids()) {
    if (!slots[first].may_be_first) continue;
    text += fmt::format(" {}if ({}.is_filled[{}]) {{", text.empty() ? "" : "else ", taken_slots,
                        raw(first));
    if (slots[first].type == type) {
      const std::string value = slot(taken_slots, first, type);
      text += " $$ = " + (features_.has_variants ? "std::move(" + value + ')' : value) + ';';
    }
    text += " }";
  }
  return text;
}

// Bison itself destroys a variant that leaves the stack.
std::string PlainActions::destructors(RuleId id) const {
  const Rule& rule = grammar_[id];
  const Expansion& expansion = semantics_.rules[id].expansion;
  const bool holds_some =
      !expansion.slots.empty() ||
      std::ranges::count(expansion.held_in, none<SlotId>) < std::ssize(expansion.held_in);
  std::string text;
  if (features_.has_variants || holds_some || !grammar_[rule.lhs].is_hidden ||
      grammar_[rule.lhs].is_inlined) {
    return text;
  }
  for (std::size_t position = 1; position <= rule.rhs.size(); ++position) {
    const SymbolId symbol = rule.rhs[position - 1];
    const std::optional<ActionCode>& destructor = semantics_.symbols[symbol].destructor;
    if (!destructor || grammar_.original(symbol) == grammar_.original(rule.lhs)) continue;
    text += ' ';
    for (const ActionCode::Part& part : destructor->parts) {
      const auto* own = std::get_if<Reference>(&part);
      text += own == nullptr ? std::get<std::string>(part)
                             : reference(id, reference_to(own->kind, rule, position, own->type));
    }
  }
  return text;
}

}  // namespace takin::render
