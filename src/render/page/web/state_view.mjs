// The states of the parser: how each is reached, what it holds, and what it does.
import { problemLabel } from "./conflict_view.mjs";
import { counted, facts, heading, html, separated, table } from "./dom.mjs";
import { explorer, notFound } from "./explorer.mjs";
import { drawGraph } from "./graph_drawing.mjs";
import {
  address, ruleLink, ruleText, splitInput, stateLink, stateLinks, symbolLink, symbolSet, tryLink,
} from "./links.mjs";
import { END_TOKEN, Kind, groupBy, kindOf, lookUp, operandOf, range } from "./model.mjs";
import { drawNeighbours } from "./neighbour_drawing.mjs";
import { approachFinder } from "./reach.mjs";

/** @param {Model} model @param {Action} action @returns {Content} */
export function actionText(model, action) {
  const operand = operandOf(action);
  switch (kindOf(action)) {
    case Kind.shift:
      return ["shift, and go to ", stateLink(operand)];
    case Kind.reduce:
      return ["reduce by ", ruleLink(operand), ": ", ruleText(model, operand)];
    case Kind.decide:
      return [html("b", {}, model.isFork(action) ? "fork" : "read ahead"),
        model.isFork(action) ? ", to try all of" : ", to choose one of", html("ul", {},
        model.optionsOf(action).map((one) => html("li", {}, actionText(model, one))))];
    default:
      return kindOf(action) === Kind.accept ? "accept" : "error";
  }
}

/**
 * The symbols of a stack, each with the state that it leads to.
 * @param {Model} model @param {number[]} states
 */
export function stackText(model, states) {
  const mostShown = 24;
  return html("ol", { class: "strip stack" }, states.length > mostShown && html("li", {}, "…"),
    states.slice(-mostShown).map((state) => html("li", {},
      state === states[0] ? "⊥" : symbolLink(model, model.symbolOf(state)),
      html("sub", {}, stateLink(state, state)))));
}

/**
 * Searches look in this.
 * @param {Model} model @param {number} item
 */
function itemString(model, item, mostBefore = Infinity) {
  const { rule, dot } = model.items[item];
  const { left, right } = model.rules[rule];
  const before = right.slice(Math.max(0, dot - mostBefore), dot);
  return [model.names(left), "→", before.length < dot && "…", model.names(before), "•",
    model.names(right.slice(dot))].filter(Boolean).join(" ");
}

/** @param {Model} model @param {number} state @param {number[]} items */
function itemTable(model, state, items) {
  const { lookaheads, dead = [] } = model.data.automaton.states[state];
  return html("div", { class: "items" }, table(["Rule", "Item", "Lookahead"], items, (item) => {
    const { rule, dot } = model.items[item];
    const set = dot === model.rules[rule].right.length ? lookUp(lookaheads, rule) : undefined;
    const tokens = set !== undefined && rule !== 0 && symbolSet(model, model.tokensOf(set), 8);
    return [ruleLink(rule, rule), ruleText(model, rule, dot),
      dead.includes(item) ? "no sentential form has this item" : tokens];
  }));
}

/** @param {Model} model @param {number} state */
function actionTable(model, state) {
  const open = model.data.automaton.open.filter((cell) => cell.state === state && !model.forks);
  const conflicting = new Set(open.map(({ token }) => token));
  const plain = model.actions.entries(state).filter(([token]) => !conflicting.has(token));
  /** @type {(() => Content[])[]} Rows are made only when they are shown. */
  const rows = [
    ...open.map(({ token, losers }) => () => [
      symbolLink(model, token),
      [actionText(model, model.action(state, token)), html("p", { class: "notice" },
        "A conflict: yacc's default prefers this to ",
        separated(losers.map((rule) => ruleLink(rule)), ", "))],
    ]),
    ...[...groupBy(plain, ([, action]) => action)].map(([action, entries]) => () =>
      [symbolSet(model, entries.map(([token]) => token), 12), actionText(model, action)]),
  ];
  const otherwise = model.defaultAction(state);
  const on = rows.length > 0 ? "anything else" : "anything";
  const fallback = () => [html("i", {}, on), actionText(model, otherwise)];
  // A default reduction must not be lost behind hundreds of shifts.
  const all = rows.length > 20 ? [fallback, ...rows] : [...rows, fallback];
  return html("div", { class: "actions" }, table(["On", "Action"], all, (row) => row()));
}

/** @param {Model} model @param {import("./reach.mjs").Approach | null} approach */
function approachText(model, approach) {
  if (!approach) {
    return html("span", { class: "faint" }, model.runtime || model.grammar.isContextFree
      ? "none was found within the budget"
      : `none was looked for, as ${model.excuse}`);
  }
  const { before, after, move } = approach;
  if (!model.runtime) {
    return [splitInput(model, [before, []]), html("p", { class: "faint" },
      `By the rules, this is shortest. It has not been run, as ${model.excuse}.`)];
  }
  if (move === null) {
    return [splitInput(model, [before, []]), html("p", { class: "faint" }, "By the rules, this " +
      "is shortest. Precedence or yacc's defaults take the parser elsewhere on it.")];
  }
  const typed = before[before.length - 1] === END_TOKEN ? before.slice(0, -1) : before;
  return [splitInput(model, [before, after]), " ", tryLink(model, [...typed, ...after], move)];
}

/**
 * @param {Model} model @param {number} state
 * @param {import("./reach.mjs").Approach | null} approach
 */
function stateDetail(model, state, approach) {
  const { kernel } = model.data.automaton.states[state];
  const { core } = model.plan.states[state];
  const gotos = model.gotos.entries(state);
  // Empty rules are reduced here, so they belong in sight.
  const isEmpty = (/** @type {number} */ item) =>
    model.rules[model.items[item].rule].right.length === 0;
  const added = model.closure(state);
  const closure = added.filter((item) => !isEmpty(item));
  const sources = model.predecessors(state);
  const copies = range(0, model.plan.states.length)
    .filter((other) => other !== state && model.plan.states[other].core === core);
  const problems = [...model.data.problems.entries()]
    .filter(([, { cells }]) => cells.some(({ states }) => states.includes(state)));
  return [
    heading(`State ${state} `, core !== state && html("small", {}, `of LR(0) state ${core}`)),
    facts([
      ["Shortest input", approachText(model, approach)],
      ["Stack", approach && stackText(model, approach.states)],
      ["Comes from", sources.length > 0 && stateLinks(sources)],
      ["Same items as", copies.length > 0 && stateLinks(copies)],
      ["Conflicts", problems.map(([i, problem]) =>
        html("p", {}, html("a", { href: address("conflict", i + 1) }, problemLabel(problem))))],
    ]),
    html("h3", {}, "Items"),
    itemTable(model, state, [...kernel, ...added.filter(isEmpty)]),
    closure.length > 0 && html("details", {},
      html("summary", {}, `${counted(closure.length, "more item")} in the closure`),
      itemTable(model, state, closure)),
    html("h3", {}, "Neighbours"),
    drawNeighbours(model, state, sources),
    html("h3", {}, "Actions"),
    actionTable(model, state),
    gotos.length > 0 && html("div", { class: "gotos" },
      table(["After reducing to", "Go to"], gotos, ([symbol, target]) =>
        [symbolLink(model, symbol), stateLink(target)])),
  ];
}

/** @param {Model} model */
function allStates(model) {
  const { states, graph } = model.data.automaton;
  const linkTo = (/** @type {number} */ state) => address("state", state);
  return [
    heading(counted(states.length, "state")),
    graph !== null && drawGraph(model.data.graphs[graph], "The automaton", linkTo),
    table(["State", "Kernel", "Leads to"], [...states.entries()], ([state, { kernel }]) => [
      stateLink(state, state),
      [kernel.slice(0, 3).map((item) =>
        html("div", {}, ruleText(model, model.items[item].rule, model.items[item].dot))),
      kernel.length > 3 && html("span", { class: "faint" }, `and ${kernel.length - 3} more`)],
      stateLinks(model.successors(state)),
    ]),
  ];
}

/** @param {Model} model @returns {View} */
export function stateView(model) {
  const { states } = model.data.automaton;
  const findApproach = approachFinder(model);
  const entries = states.map(({ kernel }, state) => {
    /** @type {string | undefined} */
    let text;
    return {
      href: address("state", state),
      key: String(state),
      text: () => (text = text ?? kernel.map((item) => itemString(model, item)).join(" ")),
      label: () => [html("b", {}, state), " ", html("code", {}, itemString(model, kernel[0], 2))],
    };
  });
  return explorer("state", "A number, or symbols", entries, ([kind, number]) => {
    if (kind === "states") return allStates(model);
    const state = Number(number);
    if (!states[state]) return notFound(`state ${number}`);
    return stateDetail(model, state, findApproach(state));
  });
}
