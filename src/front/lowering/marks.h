// What has a place in an alternative without being a symbol: a restriction, or the %prec that an
// inlined alternative brings along. A mark goes through EBNF's expansion as a symbol would, and is
// then taken out of each plain rule that has it.
#pragma once

#include <functional>

#include "front/lowering/ebnf.h"

namespace takin::front {

// `!operand`. After an error, it is an empty group.
[[nodiscard]] Element restriction_mark(const Element& operand, Span span, Draft& draft,
                                       Diagnostics& diagnostics);

// Up to the next token of its rule, it counts as the last one.
[[nodiscard]] Element precedence_mark(NameId token, Span span, Draft& draft);

// The tokens that can be the last of these elements, as precedence counts. None if there may be
// none.
[[nodiscard]] std::set<NameId> last_tokens(std::span<const Element> elements, const Draft& draft);

void take_out_marks(DraftRule& rule, const Draft& draft);

// Checks that restrictions have only tokens, and warns of those that no rule has.
[[nodiscard]] IdVector<RestrictionId, Restriction> finish_restrictions(
    Draft& draft, const std::function<SymbolId(NameId)>& number_of, Diagnostics& diagnostics);

}  // namespace takin::front
