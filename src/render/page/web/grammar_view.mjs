// The grammar as railroad diagrams, and what is known of each symbol.
import { counted, facts, heading, html, paged } from "./dom.mjs";
import { explorer, notFound } from "./explorer.mjs";
import {
  address, ruleList, ruleText, stateLinks, symbolAddress, symbolLinks, symbolSet,
} from "./links.mjs";
import { lookUp, range } from "./model.mjs";
import { drawRailroad } from "./railroad_drawing.mjs";
import { tracksOf } from "./tracks.mjs";

/** @param {Model} model @param {Definition} definition @returns {[string, Content][]} */
function setsOf(model, { isNullable, first, follow }) {
  return [
    ["Nullable", isNullable === undefined ? null : isNullable ? "yes" : "no"],
    ["FIRST", first === undefined ? null : symbolSet(model, model.tokensOf(first))],
    [model.data.summary.isUpperBound ? "FOLLOW, at most" : "FOLLOW",
      symbolSet(model, model.tokensOf(follow))],
  ];
}

/** @param {Model} model @param {Definition} definition @param {number} [current] */
function diagramOf(model, definition, current) {
  return drawRailroad(model, model.names(definition.left), tracksOf(model, definition), current);
}

/** @param {Model} model @param {Definition} definition */
function abridgedDiagram(model, definition) {
  const mostRows = 16;
  const rows = tracksOf(model, definition);
  return html("section", { class: "definition" },
    html("h3", {}, symbolLinks(model, definition.left)),
    drawRailroad(model, model.names(definition.left), rows.slice(0, mostRows)),
    rows.length > mostRows && html("a", { href: symbolAddress(model, definition.left[0]) },
      `All ${rows.length} alternatives`));
}

/** @param {Model} model @param {(state: Automaton["states"][0], id: number) => boolean} holds */
function statesWhere(model, holds) {
  const { states } = model.data.automaton;
  const found = range(0, states.length).filter((id) => holds(states[id], id));
  return found.length > 0 && stateLinks(found);
}

/**
 * @param {Model} model @param {import("./excerpts.mjs").SourceText} source @param {number} symbol
 */
function symbolDetail(model, source, symbol) {
  const { name, word, span, precedence } = model.symbols[symbol];
  const definitions = model.data.definitions.filter(({ left }) => left.includes(symbol));
  const uses = model.rules.flatMap(({ right }, rule) => (right.includes(symbol) ? [rule] : []));
  const isTerminal = model.isTerminal(symbol);
  const patterns = model.data.lexicon?.patterns.filter(({ token }) => token === symbol) ?? [];
  const head = isTerminal ? null : model.rules[model.rulesOf(symbol)[0]]?.head;
  return [
    heading(html("code", {}, name), " ",
      html("small", {}, isTerminal ? "terminal" : "nonterminal")),
    definitions.map((definition) => [
      !model.grammar.isContextFree && html("h3", {}, symbolLinks(model, definition.left)),
      diagramOf(model, definition),
      facts(setsOf(model, definition)),
    ]),
    facts([
      ["As a token", model.terminals.includes(symbol) && html("code", {}, word)],
      ["Precedence", precedence && `${precedence.directive}, level ${precedence.level}`],
      ["Used in", uses.length > 0 ? ruleList(model, uses) : "no rule"],
      ["Leads to states", statesWhere(model, (_, id) => model.plan.states[id].symbol === symbol)],
      ["Source", source.excerpt([head ?? span, ...patterns.map((pattern) => pattern.span)])],
    ]),
  ];
}

/** @param {Model} model @param {import("./excerpts.mjs").SourceText} source @param {number} rule */
function ruleDetail(model, source, rule) {
  const definition = model.data.definitions.find(({ rules }) => rules.includes(rule));
  return [
    heading(`Rule ${rule}`),
    html("p", { class: "lead" }, ruleText(model, rule)),
    source.excerptOfRules([model.rules[rule]]),
    facts([["Reduced in states",
      statesWhere(model, ({ lookaheads }) => lookUp(lookaheads, rule) !== undefined)]]),
    definition && diagramOf(model, definition, rule),
  ];
}

/** @param {Model} model @param {import("./excerpts.mjs").SourceText} source @returns {View} */
export function grammarView(model, source) {
  const { symbols } = model;
  const written = model.data.definitions.filter(({ left }) => !symbols[left[0]].isHidden);
  const listed = new Set([...written.flatMap(({ left }) => left), ...model.terminals]);
  const entries = [...listed].map((symbol) => ({
    href: symbolAddress(model, symbol),
    key: symbols[symbol].word,
    text: () => `${symbols[symbol].name} ${symbols[symbol].word}`,
    label: () =>
      html("code", { class: model.isTerminal(symbol) && "terminal" }, model.name(symbol)),
  }));
  return explorer("symbol", "A symbol", entries, ([kind, key]) => {
    if (kind === "symbol") {
      const symbol = symbols.findIndex(({ word }) => word === key);
      return symbol < 0 ? notFound(`symbol ${key}`) : symbolDetail(model, source, symbol);
    }
    if (kind === "rule") {
      const rule = Number(key);
      return model.rules[rule] ? ruleDetail(model, source, rule) : notFound(`rule ${key}`);
    }
    return [
      heading(counted(model.rules.length - 1, "rule")),
      html("p", { class: "faint" }, "Terminals are round. The numbers are those of the rules, and ",
        html("a", { href: address("rule", 0) }, "rule 0"), " names the start symbol."),
      paged(html("div"), written, 30, (definition) => abridgedDiagram(model, definition)),
    ];
  });
}
