// Input as text, by the grammar's patterns. It stops at the first text that none of them matches.
import { range } from "./model.mjs";

const [CARRIAGE_RETURN, LINE_FEED] = [13, 10];

/** Examples are spelt with the first of these bytes that will do. */
const BYTES_BY_LEGIBILITY = [...new Set([
  ...new TextEncoder().encode("xabcdefghijklmnopqrstuvwyz1234567890"),
  ...range(32, 256),
  ...range(0, 32),
])];

/**
 * The lexer's stack of modes, with the skipped text that entered each.
 * @typedef {{mode: number, skipped: Span | null}[]} Modes
 */

/** @type {Modes} */
const FIRST_MODES = [{ mode: 0, skipped: null }];

/** @implements {Notation} */
export class TextNotation {
  /** @param {Lexicon} lexicon */
  constructor(lexicon) {
    this.lexicon = lexicon;
    /** @type {Map<string, string | null>} By token and mode. */
    this.lexemes = new Map();
  }

  /**
   * State 0 is dead.
   * @param {number} state @param {number} byte
   */
  after(state, byte) {
    const { moves, classes, classCount } = this.lexicon;
    return moves[state * classCount + classes[byte]];
  }

  /** @param {Uint8Array} bytes @param {number} begin @param {number} mode */
  longestMatch(bytes, begin, mode) {
    const { starts, matches, patterns } = this.lexicon;
    let match = null;
    for (let state = starts[mode], end = begin; state !== 0 && end < bytes.length;) {
      state = this.after(state, bytes[end++]);
      if (matches[state] !== 0) match = { end, ...patterns[matches[state] - 1] };
    }
    return match;
  }

  /** @param {string} text @returns {Input & {modes: Modes}} */
  read(text, modesBefore = FIRST_MODES) {
    const bytes = new TextEncoder().encode(text);
    const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    /** @type {Input} */
    const input = { tokens: [], spans: [], fault: null };
    const modes = [...modesBefore];
    const top = () => modes[modes.length - 1].mode;
    let [byte, unit] = text.startsWith("\ufeff") ? [3, 1] : [0, 0];
    while (byte < bytes.length) {
      const match = this.longestMatch(bytes, byte, top());
      if (!match && (bytes[byte] !== CARRIAGE_RETURN || bytes[byte + 1] !== LINE_FEED)) {
        const [character] = text.slice(unit, unit + 2);
        input.fault = { span: [unit, unit + character.length], complaint: "no pattern matches" };
        break;
      }
      const end = match?.end ?? byte + 1;
      /** @type {Span} */
      const span = [unit, (unit += decoder.decode(bytes.subarray(byte, end)).length)];
      byte = end;
      if (!match) continue;
      if (match.token !== null) {
        input.tokens.push(match.token);
        input.spans.push(span);
      }
      if (match.pops && modes.length > 1) modes.pop();
      if (match.pushes === null) continue;
      modes.push({ mode: match.pushes, skipped: match.token === null ? span : null });
    }
    const open = modes.find(({ skipped }) => skipped)?.skipped;
    if (open && !input.fault) input.fault = { span: open, complaint: "never closed" };
    return { ...input, modes };
  }

  /**
   * A shortest text of the token, found breadth first.
   * @param {number} token @param {number} mode
   */
  lexemeOf(token, mode) {
    const { starts, matches, patterns } = this.lexicon;
    /** @type {Map<number, number[]>} */
    const paths = new Map([[starts[mode], []]]);
    for (const [state, path] of paths) {
      if (patterns[matches[state] - 1]?.token === token) {
        return new TextDecoder().decode(new Uint8Array(path));
      }
      for (const byte of BYTES_BY_LEGIBILITY) {
        const target = this.after(state, byte);
        if (!paths.has(target)) paths.set(target, [...path, byte]);
      }
    }
    return null;
  }

  /** @param {string} text @param {number} token */
  append(text, token, modesBefore = FIRST_MODES) {
    const { tokens, modes } = this.read(text, modesBefore);
    const { mode } = modes[modes.length - 1];
    const key = `${token} ${mode}`;
    if (!this.lexemes.has(key)) this.lexemes.set(key, this.lexemeOf(token, mode));
    const lexeme = this.lexemes.get(key) ?? null;
    if (lexeme === null) return null;
    const readsBack = (/** @type {string} */ longer) => {
      const input = this.read(longer, modesBefore);
      return !input.fault && String(input.tokens) === String([...tokens, token]);
    };
    const gaps = /\S$/.test(text) ? [" ", "", "\n"] : [""];
    return gaps.map((gap) => text + gap + lexeme).find(readsBack) ?? null;
  }

  /**
   * Each token is fitted to the one before it alone, which keeps the time linear.
   * @param {number[]} tokens
   */
  spell(tokens) {
    let [text, last, modes] = ["", "", FIRST_MODES];
    for (const token of tokens) {
      const pair = this.append(last, token, modes);
      if (pair === null) return null;
      modes = this.read(last, modes).modes;
      last = pair.slice(last.length);
      text += last;
    }
    return String(this.read(text).tokens) === String(tokens) ? text : null;
  }
}
