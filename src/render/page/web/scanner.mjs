// Running a plan's deciders, as tools/parsing/scanner.cpp does. It keeps no memo: typed input is short.
import { END_TOKEN, lookUp } from "./model.mjs";

/**
 * @typedef {import("./runner.mjs").Stack} Stack
 * @typedef {object} Letter What a scan read in one step: a token, or a bracketed group.
 * @property {number} begin
 * @property {number} end
 * @property {boolean} isGroup
 * @property {number} [openedIn] For an unmatched closer, the state that shifted its opener.
 */

export class Scanner {
  /** @param {Model} model @param {number[]} tokens */
  constructor(model, tokens) {
    this.model = model;
    this.deciders = model.plan.deciders;
    this.tokens = tokens;
    // Any closer closes the innermost opener, and the end of input closes everything.
    this.groupEnds = tokens.map(() => tokens.length);
    /** @type {number[]} */
    const unclosed = [];
    tokens.forEach((token, position) => {
      if (this.deciders.brackets.some(({ opener }) => opener === token)) {
        unclosed.push(position);
      } else if (this.deciders.brackets.some(({ closer }) => closer === token)) {
        const opened = unclosed.pop();
        if (opened !== undefined) this.groupEnds[opened] = position + 1;
      }
    });
  }

  /**
   * The action to take on the token at `position`, and the letters that were read to pick it.
   * @param {number} decision @param {number} position @param {Stack} stack
   */
  decide(decision, position, stack) {
    const { machine, decisions } = this.deciders;
    const { tokenEnd } = this.model.grammar;
    const asksContext = (/** @type {number} */ state) => machine[state].edges[0] >= 2 * tokenEnd;
    /** @type {Letter[]} */
    const letters = [];
    /** @type {Stack | null} */
    let context = stack;
    /** @type {number | undefined} */
    let next = decisions[decision].start;
    let state = next;
    while (next !== undefined && machine[(state = next)].edges.length > 0) {
      const begin = letters[letters.length - 1]?.end ?? position;
      const token = this.tokens[begin] ?? END_TOKEN;
      const beyondGroup = lookUp(machine[state].edges, tokenEnd + token);
      const isGroup = beyondGroup !== undefined;
      /** @type {Letter} */
      const letter = { begin, end: isGroup ? this.groupEnds[begin] : begin + 1, isGroup };
      letters.push(letter);
      next = beyondGroup ?? lookUp(machine[state].edges, token);
      if (next === undefined || !asksContext(next)) continue;
      state = next;
      context = this.belowOpener(token, context);
      if (!context) break;
      letter.openedIn = context.state;
      const { core } = this.model.plan.states[context.state];
      next = lookUp(machine[state].edges, 2 * tokenEnd + core);
    }
    return { action: decisions[decision].options[machine[state].output], letters };
  }

  /** @param {number} closer @param {Stack | null} stack @returns {Stack | null} */
  belowOpener(closer, stack) {
    const opener = this.deciders.brackets.find((pair) => pair.closer === closer)?.opener ?? 0;
    for (let depth = 0; stack; stack = stack.below) {
      const { bracket } = this.model.plan.states[stack.state];
      if (bracket === -opener) ++depth;
      if (bracket === opener && depth-- === 0) return stack.below;
    }
    return null;
  }
}
