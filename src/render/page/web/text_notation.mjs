// Input as text, which the runtime's lexer reads. It stops at the first error.
import { groupBy } from "./model.mjs";

/** @implements {Notation} */
export class TextNotation {
  /** @param {Runtime} runtime @param {Lexicon} lexicon */
  constructor(runtime, { patterns }) {
    this.runtime = runtime;
    this.patternsByToken = groupBy(patterns, ({ token }) => token);
  }

  /** @param {string} text @returns {Input} */
  read(text) {
    const { tokens, spans, error } = this.runtime.lex(text);
    if (!error) return { tokens, spans, fault: null };
    let [begin, end] = error.span;
    const count = spans.filter((span) => span[1] <= begin).length;
    // A token with an error inside it is at fault as a whole.
    if (spans[count]?.[0] < begin) [begin, end] = [spans[count][0], Math.max(end, spans[count][1])];
    return {
      tokens: tokens.slice(0, count),
      spans: spans.slice(0, count),
      fault: { span: [begin, end], complaint: "lexical error", detail: error.message },
    };
  }

  /** @param {string} text @param {number} token */
  append(text, token) {
    const wanted = String([...this.read(text).tokens, token]);
    const readsBack = (/** @type {string} */ longer) => {
      const { tokens, error } = this.runtime.lex(longer);
      return !error && String(tokens) === wanted;
    };
    const gaps = /\S$/.test(text) ? [" ", "", "\n"] : [""];
    return (this.patternsByToken.get(token) ?? []).flatMap(({ texts }) => texts)
      .sort((one, other) => one.length - other.length)
      .flatMap((lexeme) => gaps.map((gap) => text + gap + lexeme))
      .find(readsBack) ?? null;
  }

  /**
   * Each token is fitted to the one before it alone, or within a mode to the text since that was
   * entered, so the time does not grow with the square of the whole.
   * @param {number[]} tokens
   */
  spell(tokens) {
    let [text, tail] = ["", ""];
    for (const token of tokens) {
      const longer = this.append(tail, token);
      if (longer === null) return null;
      const added = longer.slice(tail.length);
      text += added;
      tail = this.runtime.lex(tail).isNested ? longer : added;
    }
    return String(this.read(text).tokens) === String(tokens) ? text : null;
  }
}
