// The verdict, the sizes and the classes.
import { counted, heading, html, paged, table } from "./dom.mjs";
import { problemLabel } from "./conflict_view.mjs";
import { address, badge } from "./links.mjs";

/** @param {ConflictCounts} counts */
function conflictsInWords({ shiftReduce, reduceReduce }) {
  return [
    shiftReduce > 0 && counted(shiftReduce, "shift/reduce conflict"),
    reduceReduce > 0 && counted(reduceReduce, "reduce/reduce conflict"),
  ].filter(Boolean).join(" and ");
}

/** @param {PageData} data */
function verdictInWords({ summary, faults }) {
  const meaning = {
    deterministic: "No sentence has two parses, once precedence is applied.",
    ambiguous: "Some sentence has two parses that precedence does not choose between.",
    unknown: "Conflicts remain, and no sentence with two parses was found.",
  }[summary.verdict];
  const lalr = conflictsInWords(summary.lalr);
  const remaining = conflictsInWords(summary.remaining);
  const fate = summary.forks ? "forks" : "yacc's defaults";
  const promise = summary.isExpected ? ", as %expect promises" : "";
  return [
    meaning,
    `LALR(1) has ${lalr || "no conflicts"}.`,
    summary.construction && `The parser is ${summary.construction}, as lr.type asks.`,
    remaining && `The parser leaves ${remaining} to ${fate}${promise}.`,
    faults.length > 0 && "The given partition does not decide every conflict.",
    summary.isUpperBound && "The lookahead sets are an upper bound.",
  ].filter(Boolean).join(" ");
}

/** @param {Model} model */
function sizeTiles({ data, terminals, symbols, rules, grammar, plan }) {
  const { lalrStates = plan.states.length } = data.summary;
  // Each has a rule of $start.
  const markers = grammar.starts.length > 1 ? grammar.starts.length : 0;
  /** @type {[number, string, string][]} */
  const sizes = [
    [rules.length - 1 - markers, "rule", "grammar"],
    [symbols.length - grammar.terminalEnd - 1 - (markers && markers + 1), "nonterminal", "grammar"],
    [terminals.length, "terminal", "grammar"],
    [plan.states.length, "state", "states"],
    [data.problems.reduce((sum, { cells }) => sum + cells.length, 0), "conflict", "conflicts"],
  ];
  return html("ul", { class: "tiles" }, sizes.map(([count, noun, view]) => {
    const [number, word] = counted(count, noun).split(" ");
    const isSplit = noun === "state" && count !== lalrStates;
    return html("li", {}, html("a", { href: address(view) }, html("b", {}, number), " ", word,
      isSplit && ` (LALR: ${lalrStates.toLocaleString("en")})`));
  }));
}

/** @param {Summary["classes"]} classes */
function classTable(classes) {
  const answer = (/** @type {boolean | null} */ holds) => {
    if (holds === null) return badge("unknown");
    return holds ? badge("deterministic", "yes") : badge("ambiguous", "no");
  };
  return html("div", { class: "classes" }, table(["Class", "Member", "Why not"], classes,
    ({ name, holds, reason }) => [name, answer(holds), reason]));
}

/** @param {Model} model @returns {View} */
export function overviewView(model) {
  const { summary, problems, grammar } = model.data;
  const title = heading(badge(summary.verdict), summary.method && ` ${summary.method}`);
  const element = html("article", { class: "overview" },
    title,
    html("p", { class: "lead" }, verdictInWords(model.data)),
    sizeTiles(model),
    grammar.useless.length > 0 && html("p", {}, "Left out as useless: ",
      paged(html("code"), grammar.useless, 24, (name) => name + " ")),
    problems.length > 0 && [
      html("h3", {}, "Conflicts, by cause"),
      paged(html("ul", { class: "causes" }), [...problems.entries()], 6, ([i, problem]) =>
        html("li", {}, html("a", { href: address("conflict", i + 1) }, problemLabel(problem)))),
    ],
    html("h3", {}, "Classes"),
    classTable(summary.classes));
  return { element, show: () => title };
}
