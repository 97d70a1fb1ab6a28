// Symbols, rules, items and states as text that links to them.
import { html, paged, separated } from "./dom.mjs";
import { FIRST_WRITABLE_TOKEN } from "./model.mjs";

/** @param {(string | number)[]} route */
export function address(...route) {
  return "#" + route.map(encodeURIComponent).join("/");
}

/** @param {Model} model @param {number} symbol */
export function symbolAddress(model, symbol) {
  return address("symbol", model.symbols[symbol].word);
}

/** @param {Model} model @param {number} symbol */
export function symbolLink(model, symbol) {
  const kind = model.isTerminal(symbol) ? "terminal" : "nonterminal";
  return html("a", { class: kind, href: symbolAddress(model, symbol) }, model.name(symbol));
}

/** @param {Model} model @param {number[]} symbols */
export function symbolLinks(model, symbols) {
  const links = symbols.map((symbol) => symbolLink(model, symbol));
  return html("code", {}, links.length > 0 ? separated(links) : "ε");
}

/**
 * A set, of which a large one is shown in part.
 * @param {Model} model @param {number[]} symbols
 */
export function symbolSet(model, symbols, size = 24) {
  if (symbols.length === 0) return "none";
  return paged(html("code"), symbols, size, (symbol) => [symbolLink(model, symbol), " "]);
}

/** @param {number} state @param {Content} text */
export function stateLink(state, text = `state ${state}`) {
  return html("a", { href: address("state", state) }, text);
}

/** @param {number[]} states */
export function stateLinks(states) {
  const list = html("span", { class: "numbers" });
  return paged(list, states, 24, (state) => [stateLink(state, state), " "]);
}

/** @param {number} rule @param {Content} text */
export function ruleLink(rule, text = `rule ${rule}`) {
  return html("a", { href: address("rule", rule) }, text);
}

/**
 * With a `dot`, an item.
 * @param {Model} model @param {number} rule @param {number} [dot]
 */
export function ruleText(model, rule, dot) {
  const { left, right } = model.rules[rule];
  /** @type {Content[]} */
  const parts = right.map((symbol) => symbolLink(model, symbol));
  if (dot !== undefined) parts.splice(dot, 0, html("b", { class: "dot" }, "•"));
  return html("code", {}, symbolLinks(model, left), " → ",
    parts.length > 0 ? separated(parts) : "ε");
}

/** @param {Model} model @param {number[]} rules */
export function ruleList(model, rules) {
  return paged(html("ul", { class: "rules" }), rules, 8, (rule) =>
    html("li", {}, ruleLink(rule), ruleText(model, rule)));
}

/**
 * Input, split where the parser stands.
 * @param {Model} model @param {number[][]} halves
 */
export function splitInput(model, [before, after]) {
  return html("code", {}, model.words(before), " ", html("b", { class: "dot" }, "•"), " ",
    model.words(after));
}

/**
 * @param {Model} model @param {number} start The index of a start symbol.
 * @param {"tokens" | "text"} notation @param {string} input @param {number} [move]
 */
export function tryAddress(model, start, notation, input, move) {
  const ending = start > 0 ? [move ?? "", model.name(model.grammar.starts[start])] : [move];
  return address("try", notation, input, ...ending.flatMap((part) => part ?? []));
}

/**
 * Nothing without a runtime, or if the input has a token that cannot be typed, such as `error`.
 * @param {Model} model @param {number[]} tokens @param {number} [move] By default, the last.
 */
export function tryLink(model, tokens, move) {
  if (!model.runtime || tokens.some((token) => token < FIRST_WRITABLE_TOKEN)) return null;
  const href = tryAddress(model, model.markedStart(tokens), "tokens", model.words(tokens), move);
  return html("a", { class: "try", href }, "Try it");
}

/**
 * A verdict in a shape and a word, so that it needs no colour.
 * @param {Verdict} verdict
 */
export function badge(verdict, text = String(verdict)) {
  const sign = { deterministic: "✓", ambiguous: "✗", unknown: "?" }[verdict];
  return html("span", { class: `badge ${verdict}` }, html("span", { "aria-hidden": "true" }, sign),
    " ", text);
}
