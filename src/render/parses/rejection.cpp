#include "render/parses/rejection.h"

#include "runtime/explainer.h"

namespace takin::render {

void explain_rejection(const runtime::detail::Tables& tables, std::string_view input,
                       const runtime::detail::Ending& ending, Diagnostics& diagnostics) {
  using runtime::detail::Outcome;
  for (const auto& [position, token, expected, is_in_input] : ending.errors) {
    diagnostics.error({token.span.begin, token.span.end},
                      is_in_input ? describe_bad_token(tables, token.symbol, expected)
                                  : runtime::detail::misfit_message);
  }
  for (const runtime::detail::Ambiguity& ambiguity : ending.ambiguities) {
    if (diagnostics.overflowing()) break;
    Diagnostic& error = diagnostics.error({ambiguity.span.begin, ambiguity.span.end},
                                          describe_ambiguity(tables, ambiguity));
    for (const auto& reading : ambiguity.readings)
      error.note({}, describe_reading(tables, input, reading));
  }
  const Span stop{ending.last.span.begin, ending.last.span.end};
  if (ending.outcome == Outcome::too_many_readings) {
    diagnostics.error(stop, runtime::detail::too_many_readings_message);
  } else if (ending.outcome == Outcome::out_of_steps) {
    diagnostics.error(stop, runtime::detail::out_of_steps_message)
        .help("the input may yet be a sentence; --max-steps raises the limit");
  } else if (ending.outcome == Outcome::looping && tables.is_unrestricted) {
    diagnostics.error(stop, "syntax error: the parser loops here, so the input is no sentence");
  } else if (ending.outcome == Outcome::looping) {
    diagnostics.error(stop, "the parser loops here and would never finish")
        .help("`takin check` shows the conflicts whose resolution causes this");
  }
}

}  // namespace takin::render
