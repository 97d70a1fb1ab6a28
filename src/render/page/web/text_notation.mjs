// Input as text, which the runtime's lexer reads. It stops at the first error.
import { groupBy, range } from "./model.mjs";

/**
 * Leaves out the tokens of the layout.
 * @param {{ tokens: number[], spans: Span[] }} lexed
 */
function withText({ tokens, spans }) {
  return tokens.filter((_, at) => spans[at][0] < spans[at][1]);
}

/** @implements {Notation} */
export class TextNotation {
  /** @param {Runtime} runtime @param {Lexicon} lexicon */
  constructor(runtime, { patterns, needsPrefix }) {
    this.runtime = runtime;
    this.needsPrefix = needsPrefix;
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
    const wanted = String([...withText(this.read(text)), token]);
    return this.extend(text, token, (lexed) => String(withText(lexed)) === wanted);
  }

  /** @param {number} token */
  hasText(token) {
    return this.patternsByToken.has(token);
  }

  /**
   * The text and then the token, in the shortest spelling that is read as it should be.
   * @param {string} text @param {number} token
   * @param {(lexed: { tokens: number[], spans: Span[] }) => boolean} isRight
   */
  extend(text, token, isRight) {
    const readsBack = (/** @type {string} */ longer) => {
      const lexed = this.runtime.lex(longer);
      return !lexed.error && isRight(lexed);
    };
    const indentation = text.slice(text.lastIndexOf("\n") + 1).search(/[^ ]|$/);
    const lineEnds = range(0, (indentation >> 1) + 2).map((depth) => "\n" + "  ".repeat(depth));
    const gaps = /\S$/.test(text) ? [" ", "", ...lineEnds] : [""];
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
  spellInPairs(tokens) {
    let [text, tail] = ["", ""];
    for (const token of tokens) {
      const longer = this.append(tail, token);
      if (longer === null) return null;
      const added = longer.slice(tail.length);
      text += added;
      tail = this.runtime.lex(tail).isNested ? longer : added;
    }
    return text;
  }

  /**
   * Each token is fitted to all before it, which only a short text can afford.
   * @param {number[]} tokens
   */
  spellInContext(tokens) {
    const longest = 1000;
    /** @type {string | null} */
    let text = tokens.length <= longest ? "" : null;
    for (let at = 0; at < tokens.length && text !== null; at++) {
      if (!this.hasText(tokens[at])) continue;
      const wanted = String(tokens.slice(0, at + 1));
      text = this.extend(text, tokens[at], ({ tokens: read, spans }) =>
        String(read.slice(0, at + 1)) === wanted && spans[at][0] < spans[at][1]);
    }
    return text;
  }

  /** @param {number[]} tokens */
  spell(tokens) {
    const text = this.needsPrefix ? this.spellInContext(tokens) : this.spellInPairs(tokens);
    return text !== null && String(this.read(text).tokens) === String(tokens) ? text : null;
  }
}
