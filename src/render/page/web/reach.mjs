// A shortest input that takes the parser to a state. Each is run before it is said to.
import { END_TOKEN } from "./model.mjs";
import { statesOn } from "./runtime.mjs";

/**
 * @typedef {object} Approach
 * @property {number[]} states The stack, from the bottom up.
 * @property {number[]} before The tokens that the stack stands for.
 * @property {number[]} after What follows them in the input that was run.
 * @property {number | null} move The one that enters the state. Null if the parser goes elsewhere,
 *   as precedence or yacc's defaults can make it, or if there is no runtime to tell.
 */

const LONGEST_EXAMPLE = 2000;

/**
 * Null if it is enormous.
 * @param {Model} model @param {number[]} symbols
 */
function shortestYield(model, symbols) {
  const tokens = [];
  const pending = [...symbols].reverse();
  for (let work = 0; work < 100 * LONGEST_EXAMPLE && tokens.length < LONGEST_EXAMPLE; ++work) {
    const symbol = pending.pop();
    if (symbol === undefined) return tokens;
    const { shortestRule } = model.symbols[symbol];
    if (shortestRule === undefined) tokens.push(symbol);
    else pending.push(...[...model.rules[shortestRule].right].reverse());
  }
  return null;
}

/**
 * The cheapest symbols that finish a sentence from this stack: Dijkstra's algorithm, where a step
 * finishes a kernel item, and so replaces the top of the stack.
 * @param {Model} model @param {number[]} states
 */
function completion(model, states) {
  const height = states.length - 1;
  /** @type {{cost: number, height: number, state: number, symbols: number[]}[]} */
  const offers = [{ cost: 0, height, state: states[height], symbols: [] }];
  const seen = new Set();
  for (let best; (best = offers.sort((one, other) => other.cost - one.cost).pop());) {
    if (seen.has(`${best.height} ${best.state}`)) continue;
    seen.add(`${best.height} ${best.state}`);
    for (const item of model.data.automaton.states[best.state].kernel) {
      const { rule, dot } = model.items[item];
      const rest = model.rules[rule].right.slice(dot);
      if (rule === 0) return [...best.symbols, ...rest.slice(0, -1)];
      offers.push({
        cost: rest.reduce((sum, symbol) => sum + (model.symbols[symbol].cost ?? 0), best.cost),
        height: best.height - dot + 1,
        state: model.go(states[best.height - dot], model.rules[rule].left[0]),
        symbols: [...best.symbols, ...rest],
      });
    }
  }
  return [];
}

/** @param {Model} model @param {number} state @returns {Approach | null} */
function approachByYields(model, state) {
  const states = [state];
  for (let below; (below = model.data.automaton.arrivals[states[0]]) !== null;) {
    states.unshift(below);
  }
  const before = shortestYield(model, states.slice(1).map((one) => model.symbolOf(one)));
  if (!before) return null;
  const ending = shortestYield(model, completion(model, states)) ?? [];
  const { length } = model.unmarked(before);
  // A parser starts where the marker of its start symbol leads.
  if (length < before.length) states.shift();
  for (const after of [ending, [], ...model.terminals.map((token) => [token])]) {
    const move = model.movesOn([...before, ...after], { patience: LONGEST_EXAMPLE })
      .findIndex(({ stack, position }) => stack.state === state && position === length);
    if (move >= 0) return { states, before, after, move };
  }
  return { states, before, after: [], move: null };
}

/**
 * Unrestricted rules have no yields, so this runs inputs, shortest first, until a budget is spent.
 * @param {Model} model
 */
function approachesBySearch(model) {
  /** @type {Map<number, Approach>} */
  const found = new Map();
  const { runtime } = model;
  if (!runtime) return found;
  /** @type {number[][]} */
  const inputs = [[]];
  let budget = 1000000;
  for (const tokens of inputs) {
    const { moves, position: stopped } = runtime.parse(tokens, { patience: LONGEST_EXAMPLE });
    moves.forEach(({ stack, position }, move) => {
      if (found.has(stack.state)) return;
      const after = tokens.slice(position);
      const before = [...tokens, END_TOKEN].slice(0, position);
      found.set(stack.state, { states: statesOn(stack), before, after, move });
    });
    budget -= moves.length + model.terminals.length;
    if (budget < 0 || found.size === model.plan.states.length) break;
    if (stopped < tokens.length) continue;
    for (const token of model.terminals) inputs.push([...tokens, token]);
  }
  return found;
}

/**
 * The result gives null where it finds none.
 * @param {Model} model
 */
export function approachFinder(model) {
  const searched = model.grammar.isContextFree ? null : approachesBySearch(model);
  return (/** @type {number} */ state) =>
    searched ? searched.get(state) ?? null : approachByYields(model, state);
}
