// Running the plan on tokens, up to the first error.
//
// One loop serves both kinds of grammar: a reduction pushes the rest of its left side back onto
// the input, and a context-free rule has no rest. Stacks are linked lists that share their tails,
// so every move can keep the whole configuration that it leaves.
import { END_TOKEN, Kind, kindOf, operandOf } from "./model.mjs";
import { Scanner } from "./scanner.mjs";

/**
 * @typedef {{state: number, below: Stack | null}} Stack
 * @typedef {{symbol: number, below: Pushed | null}} Pushed
 * @typedef {object} Configuration
 * @property {Stack} stack
 * @property {Pushed | null} pushed What unrestricted rules have put before the unread input.
 * @property {number} position Of the first unread token.
 * @typedef {"accepted" | "rejected" | "gave up"} Outcome
 * @typedef {Configuration & Step & {decide?: number, outcome?: Outcome}} Move
 * @typedef {object} Run
 * @property {Outcome} outcome
 * @property {Move[]} moves The first only starts, and the last has only the outcome.
 * @property {number} position Where it stopped.
 * @property {Scanner} scanner
 */

/** How many moves may pass with no input read. A parser can loop, and a page must not. */
export const PATIENCE = 20000;

/** @param {Model} model @param {Stack} stack @param {number} rule @returns {Stack} */
function reduced(model, stack, rule) {
  const { left, right } = model.rules[rule];
  const below = right.reduce((cell) => /** @type {Stack} */ (cell.below), stack);
  return { state: model.go(below.state, left[0]), below };
}

/** @param {Model} model @param {number[]} tokens @returns {Run} */
export function runParser(model, tokens, patience = PATIENCE) {
  const scanner = new Scanner(model, tokens);
  /** @type {Configuration} */
  const now = { stack: { state: 0, below: null }, pushed: null, position: 0 };
  /** @type {Move[]} */
  const moves = [{ ...now }];
  const stop = (/** @type {Outcome} */ outcome) => {
    moves.push({ ...now, outcome });
    return { outcome, moves, position: Math.min(now.position, tokens.length), scanner };
  };
  for (let idle = 0; idle < patience; ++idle) {
    const token = now.pushed?.symbol ?? tokens[now.position] ?? END_TOKEN;
    let action = model.action(now.stack.state, token);
    if (kindOf(action) === Kind.decide) {
      moves.push({ ...now, decide: operandOf(action) });
      action = scanner.decide(operandOf(action), now.position, now.stack).action;
    }
    if (kindOf(action) === Kind.shift) {
      now.stack = { state: operandOf(action), below: now.stack };
      if (now.pushed) now.pushed = now.pushed.below;
      else if (++now.position <= tokens.length) idle = 0;
      moves.push({ ...now, shift: token });
    } else if (kindOf(action) === Kind.reduce) {
      const rule = operandOf(action);
      now.stack = reduced(model, now.stack, rule);
      now.pushed = model.rules[rule].left.slice(1)
        .reduceRight((below, symbol) => ({ symbol, below }), now.pushed);
      moves.push({ ...now, reduce: rule });
    } else {
      return stop(kindOf(action) === Kind.accept ? "accepted" : "rejected");
    }
  }
  return stop("gave up");
}

/**
 * The stacks after the token, by every option of every decision on the way.
 * @param {Model} model @param {Stack[]} stacks @param {number} token
 */
function shifted(model, stacks, token) {
  const mostReadings = 64;
  /** @type {Stack[]} */
  const after = [];
  const pending = [...stacks];
  for (let at = 0; at < Math.min(pending.length, PATIENCE); ++at) {
    const below = pending[at];
    for (const action of model.optionsOf(model.action(below.state, token))) {
      if (kindOf(action) === Kind.shift) after.push({ state: operandOf(action), below });
      if (kindOf(action) === Kind.reduce) pending.push(reduced(model, below, operandOf(action)));
    }
  }
  return after.slice(0, mostReadings);
}

/**
 * Where a rejected input goes wrong, and the tokens that would fit there. On such input a decider
 * can pick any action, so this keeps every reading open.
 * @param {Model} model @param {number[]} tokens @param {Run} run
 */
export function firstMistake(model, tokens, run) {
  const others = (/** @type {number} */ position) =>
    [END_TOKEN, ...model.terminals].filter((token) => token !== (tokens[position] ?? END_TOKEN));
  if (!model.grammar.isContextFree) {
    const { pushed, stack } = run.moves[run.moves.length - 1];
    const fits = (/** @type {number} */ token) =>
      !pushed && kindOf(model.action(stack.state, token)) !== Kind.error;
    return { position: run.position, expected: others(run.position).filter(fits) };
  }
  let stacks = [run.moves[0].stack];
  let position = 0;
  for (; position < tokens.length; ++position) {
    const after = shifted(model, stacks, tokens[position]);
    if (after.length === 0) break;
    stacks = after;
  }
  const expected = others(position).filter((token) => shifted(model, stacks, token).length > 0);
  return { position, expected };
}

/**
 * From the bottom up.
 * @param {Stack | null} stack
 */
export function statesOn(stack) {
  const states = [];
  for (; stack; stack = stack.below) states.push(stack.state);
  return states.reverse();
}
