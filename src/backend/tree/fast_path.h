// The generated part of a tree header's fast path. runtime/fast_path.h gives the idea.
#pragma once

#include "backend/code/skeleton.h"
#include "grammar/specification.h"
#include "runtime/tables.h"
#include "tables/plan.h"

namespace takin::backend {

// For fast_path.hpp.mustache. `tables` are those of the plan.
void fill_fast_path(const Specification& specification, const tables::ParserPlan& plan,
                    const runtime::detail::Tables& tables, Holes& holes);

// The lexer's DFA as direct code, for a parser that reads tokens at so many places.
void fill_scanner(const runtime::detail::Tables& tables, std::size_t readers, Holes& holes);

}  // namespace takin::backend
