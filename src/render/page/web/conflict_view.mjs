// Each cause of conflicts, with the evidence: two parses and a fix, or what decides it.
import { capitalised, counted, facts, heading, html, paged, table } from "./dom.mjs";
import { LEAST_SCALE } from "./drawing.mjs";
import { explorer, notFound } from "./explorer.mjs";
import { buildForest, differingNodes } from "./forest.mjs";
import { drawGraph, graphTable } from "./graph_drawing.mjs";
import {
  address, badge, ruleLink, ruleList, splitInput, stateLink, stateLinks, symbolSet, tryLink,
} from "./links.mjs";
import { drawForest } from "./tree_drawing.mjs";

/** @typedef {import("./excerpts.mjs").SourceText} Source */

/** @param {Problem} problem */
export function problemLabel({ outcome, title }) {
  const word = { deterministic: "decided", ambiguous: "ambiguous", unknown: "unsettled" }[outcome];
  return [badge(outcome, word), " ", title.replace(/^(ambiguous:|unsettled) /, "")];
}

/** @param {Model} model @param {Reading[]} readings */
function twoParses(model, readings) {
  const forests = readings.map(({ steps }) => buildForest(model, steps));
  const figures = readings.map(({ action, isDefault }, side) => {
    const own = differingNodes([forests[side], forests[1 - side]]);
    const { element, groups, width } = drawForest(model, forests[side], {
      alignsLeaves: true,
      textOf: (node) => model.name(node.symbol) + (own.has(node) ? ` #${node.rule}` : ""),
    });
    for (const node of own) groups.get(node)?.classList.add("differs");
    // Trees that cannot shrink to stand side by side go one above the other.
    const style = `flex-basis: ${Math.round(LEAST_SCALE * width) + 32}px`;
    return html("figure", { style }, html("figcaption", {},
      html("b", {}, capitalised(action ?? `derivation ${side + 1}`)),
      isDefault && " (yacc's default)"), element);
  });
  return [
    html("div", { class: "side-by-side" }, figures),
    html("p", { class: "faint" },
      "What only one parse has is drawn in heavy lines, with the number of its rule."),
  ];
}

/**
 * The link opens where the parser meets the conflict.
 * @param {Model} model @param {Choice} choice
 */
function exampleOf(model, { example }) {
  if (!example) return html("span", { class: "faint" }, "none was found");
  const tokens = [...example.before, ...example.after];
  const moves = model.movesOn(tokens);
  const position = model.unmarked(example.before).length;
  const isThere = (/** @type {typeof moves[0]} */ move) => move.position === position;
  const scan = moves.findIndex((move) => isThere(move) && move.decide !== undefined);
  const move = scan >= 0 ? scan : moves.findIndex(isThere);
  return [splitInput(model, [example.before, example.after]), " ",
    tryLink(model, tokens, move >= 0 ? move : undefined)];
}

/** @param {Model} model @param {Choice[]} choices */
function choiceTable(model, choices) {
  return html("div", { class: "choices" }, table(["Action", "Is right in"], choices, (choice) => [
    choice.rule === null ? choice.action : ruleLink(choice.rule, choice.action),
    exampleOf(model, choice),
  ]));
}

/** @param {Model} model @param {Resolution} resolution */
function resolutionSection(model, { text, state, choices, graph: index }) {
  const graph = index === undefined ? null : model.data.graphs[index];
  const drawn = graph && drawGraph(graph, "The lookahead automaton");
  return html("section", { class: "resolution" },
    html("p", {}, "In ", stateLink(state), ", ", text, "."),
    drawn,
    graph && !drawn && graphTable(graph),
    graph?.otherwise && html("p", { class: "otherwise" }, "Where no edge fits: ",
      html("b", {}, graph.otherwise)),
    choiceTable(model, choices),
    graph && drawn && html("details", {}, html("summary", {}, "The automaton as a table"),
      graphTable(graph)));
}

/** @param {Source} source @param {Fix} fix */
function fixSection(source, { description, effects, edits }) {
  return html("section", { class: "fix" },
    html("p", {}, html("b", {}, "Fix: "), description, "."),
    source.changes(edits),
    effects.map((effect) => html("p", { class: "faint" }, capitalised(effect))));
}

/** @param {Problem} problem */
function searchesMade({ deciderRanOut, witnessRanOut }) {
  const tell = (/** @type {string} */ goal, /** @type {boolean | undefined} */ ranOut) =>
    ranOut === undefined
      ? []
      : [`The search for ${goal} ${ranOut ? "ran out of budget" : "found none"}`];
  return [tell("lookahead", deciderRanOut), tell("two parses", witnessRanOut)].flat();
}

/** @param {string[]} remarks */
function remarkList(remarks) {
  return remarks.length > 0 && html("ul", { class: "remarks" },
    remarks.map((remark) => html("li", {}, capitalised(remark))));
}

/** @param {Model} model @param {Source} source @param {Problem} problem */
function problemBody(model, source, problem) {
  const { rules, cells, sentence, readings, resolutions, choices, fixes = [] } = problem;
  const sorted = (/** @type {number[]} */ ids) => [...new Set(ids)].sort((a, b) => a - b);
  const { isExpected } = model.data.summary;
  return [
    source.excerptOfRules(rules.map((rule) => model.rules[rule])),
    readings && twoParses(model, readings),
    resolutions && isExpected && html("p", { class: "notice" },
      "%expect keeps yacc's defaults, so the parser does not use what decides this."),
    resolutions &&
      paged(html("div"), resolutions, 4, (resolution) => resolutionSection(model, resolution)),
    choices && choiceTable(model, choices),
    fixes.map((fix) => fixSection(source, fix)),
    remarkList([...searchesMade(problem), ...problem.remarks]),
    facts([
      ["Sentence", sentence && [html("code", {}, model.words(sentence) || "ε"), " ",
        tryLink(model, sentence)]],
      ["Rules", ruleList(model, rules)],
      ["On", symbolSet(model, sorted(cells.map(({ token }) => token)))],
      ["In states", stateLinks(sorted(cells.flatMap(({ states }) => states)))],
    ]),
  ];
}

/** @param {Model} model @param {Source} source */
function allProblems(model, source) {
  const { problems, faults } = model.data;
  const conflicts = problems.reduce((sum, { cells }) => sum + cells.length, 0);
  return [
    heading(`${counted(conflicts, "conflict")}, from ${counted(problems.length, "cause")}`),
    faults.map(({ title, spans, remarks }) => html("section", { class: "card fault" },
      html("h3", {}, badge("ambiguous", "partition"), " ", title), source.excerpt(spans),
      remarkList(remarks))),
    paged(html("div"), [...problems.entries()], 5, ([i, problem]) =>
      html("section", { class: "card" },
        html("h3", {}, html("a", { href: address("conflict", i + 1) }, problemLabel(problem))),
        problemBody(model, source, problem))),
  ];
}

/** @param {Model} model @param {Source} source @returns {View} */
export function conflictView(model, source) {
  const { problems, faults, automaton } = model.data;
  if (problems.length + faults.length === 0) {
    const title = heading("No conflicts");
    const element = html("article", {}, title, html("p", {},
      "Once precedence is applied, LALR(1) has one action for each state and token.",
      automaton.open.length > 0 && [" The weaker table that lr.type asks for has conflicts in ",
        "these states: ", stateLinks([...new Set(automaton.open.map(({ state }) => state))])]));
    return { element, show: () => title };
  }
  const entries = problems.map((problem, i) => ({
    href: address("conflict", i + 1),
    key: String(i + 1),
    text: () => `${problem.title} ${model.names(problem.cells.map(({ token }) => token))} ` +
      model.names(problem.rules.flatMap((rule) => model.rules[rule].left)),
    label: () => problemLabel(problem),
  }));
  return explorer("cause", "A symbol or a word", entries, ([kind, number]) => {
    if (kind === "conflicts") return allProblems(model, source);
    const problem = problems[Number(number) - 1];
    if (!problem) return notFound(`conflict ${number}`);
    return [heading(problemLabel(problem)), problemBody(model, source, problem)];
  });
}
