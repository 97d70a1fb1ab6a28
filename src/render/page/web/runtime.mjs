// The runtime of `takin parse`, as WebAssembly. This end only carries numbers in and out, and gives
// them names; apps/wasm/module.cpp says what they are.

/**
 * Stacks are linked lists that share their tails, so every move keeps the configuration that it
 * leaves.
 * @typedef {{state: number, below: Stack | null}} Stack
 * @typedef {{symbol: number, below: Pushed | null}} Pushed
 * @typedef {object} Configuration
 * @property {Stack} stack
 * @property {Pushed | null} pushed What unrestricted rules have put before the unread input.
 * @property {number} position Of the first unread token.
 * @typedef {typeof OUTCOMES[number]} Outcome
 * @typedef {Configuration & Step & {decide?: number, picked?: Action, forkedTo?: Action,
 *   outcome?: Outcome}} Move
 * @typedef {object} Run
 * @property {Outcome} outcome
 * @property {Move[]} moves The first only starts, and the last has only the outcome.
 * @property {number} position Where it stopped.
 * @property {{position: number, expected: number[]} | null} mistake The first bad token, and those
 *   that would fit in its place.
 * @property {{span: Span, readings: {rule: number, phrases: (Span | null)[]}[]} | null} ambiguity
 *   The first that no preference settles. Its spans count tokens, and an empty phrase has none.
 * @typedef {object} Letter What a scan read in one step: a token, or a bracketed group.
 * @property {number} begin
 * @property {number} end
 * @property {boolean} isGroup
 * @property {number} [openedIn] For an unmatched closer, the state that shifted its opener.
 */

/** How many reductions may pass with no input read. A parser can take ages, and a page must not. */
export const PATIENCE = 20000;

const OUTCOMES = /** @type {const} */ (
  ["accepted", "rejected", "loops", "gave up", "overflows"]);
const MoveKind = { shifted: 0, shiftedPushed: 1, reduced: 2, decided: 3, forked: 4 };
const NOTHING = 0xffffffff;

/** @param {Uint32Array} words A byte in each. */
const textIn = (words) => new TextDecoder().decode(Uint8Array.from(words));

/**
 * For each offset in UTF-8, the one in the UTF-16 units that JavaScript counts.
 * @param {Uint8Array} bytes
 */
function unitOffsets(bytes) {
  const offsets = new Uint32Array(bytes.length + 1);
  bytes.forEach((byte, at) => {
    offsets[at + 1] = offsets[at] + (byte >= 0xf0 ? 2 : Number((byte & 0xc0) !== 0x80));
  });
  return offsets;
}

export class Runtime {
  /** @param {PageData} data */
  constructor({ runtime, tables, grammar }) {
    this.rules = grammar.rules;
    this.startState = tables.start_state[0];
    const code = Uint8Array.from(atob(runtime), (character) => character.charCodeAt(0));
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code));
    this.memory = /** @type {WebAssembly.Memory} */ (exports.memory);
    this.calls = /** @type {Record<string, (...numbers: number[]) => number>} */ (exports);
    this.calls._initialize();
    textIn(this.receive(this.calls.fieldNames())).trim().split(" ").forEach((name, i) => {
      this.send(Uint32Array.from(tables[name]));
      this.calls.loadField(i);
    });
  }

  /** @private @param {Uint8Array | Uint32Array} items */
  send({ buffer, byteOffset, byteLength }) {
    const address = this.calls.reserve(byteLength) >>> 0;
    new Uint8Array(this.memory.buffer).set(new Uint8Array(buffer, byteOffset, byteLength), address);
  }

  /**
   * The result lasts until the next call.
   * @private @param {number} address
   */
  receive(address) {
    const words = new Uint32Array(this.memory.buffer, address >>> 0);
    return words.subarray(1, 1 + words[0]);
  }

  /**
   * Picks one of the grammar's start symbols, for all later calls.
   * @param {number} index
   */
  startFrom(index) {
    this.startState = this.calls.startFrom(index);
    return this;
  }

  /** @private @param {number[]} tokens */
  sendSentence(tokens) {
    this.send(Uint32Array.from(tokens));
    this.calls.loadSentence();
  }

  /**
   * The tokens go on after an error, as well as the lexer can make them out. `isNested` says that
   * the text ends in a mode that it has entered.
   * @param {string} text
   */
  lex(text) {
    const bytes = new TextEncoder().encode(text);
    this.send(bytes);
    const words = this.receive(this.calls.lex());
    const offsets = unitOffsets(bytes);
    /** @type {(at: number) => Span} */
    const spanAt = (at) => [offsets[words[at]], offsets[words[at + 1]]];
    const end = 1 + 3 * words[0];
    const hasError = words.length > end + 1;
    return {
      tokens: Array.from({ length: words[0] }, (_, i) => words[1 + 3 * i]),
      spans: Array.from({ length: words[0] }, (_, i) => spanAt(2 + 3 * i)),
      isNested: words[end] !== 0,
      error: hasError ? { span: spanAt(end + 1), message: textIn(words.subarray(end + 3)) } : null,
    };
  }

  /**
   * Up to the first error. A run has its `mistake` only if that is asked for.
   * @param {number[]} tokens @returns {Run}
   */
  parse(tokens, { patience = PATIENCE, findsMistake = false } = {}) {
    this.sendSentence(tokens);
    const words = this.receive(this.calls.parse(patience, Number(findsMistake)));
    const end = 1 + 3 * words[0];
    /** @type {Move[]} */
    const moves = [{ stack: { state: this.startState, below: null }, pushed: null, position: 0 }];
    for (let at = 1; at < end; at += 3) {
      moves.push(this.moveAfter(moves[moves.length - 1], words[at], words[at + 1], words[at + 2]));
    }
    const outcome = OUTCOMES[words[end]];
    const { stack, pushed, position } = moves[moves.length - 1];
    moves.push({ stack, pushed, position, outcome });
    const hasMore = words.length > end + 1;
    const ambiguity = hasMore && outcome === "accepted"
      ? this.ambiguityIn([...words.slice(end + 1)])
      : null;
    const mistake = hasMore && outcome === "rejected"
      ? { position: Math.min(words[end + 1], tokens.length), expected: [...words.slice(end + 2)] }
      : null;
    return { outcome, moves, position: Math.min(position, tokens.length), mistake, ambiguity };
  }

  /** @private @param {number[]} words @returns {Run["ambiguity"]} */
  ambiguityIn(words) {
    const takeSpan = () => /** @type {Span} */ (words.splice(0, 2));
    const takeReading = () => {
      const [rule] = words.splice(0, 1);
      const spans = this.rules[rule].right.map(takeSpan);
      return { rule, phrases: spans.map((span) => (span[0] === NOTHING ? null : span)) };
    };
    return { span: takeSpan(), readings: [takeReading(), takeReading()] };
  }

  /**
   * @private @param {Configuration} before
   * @param {number} kind @param {number} operand @param {number} state @returns {Move}
   */
  moveAfter({ stack, pushed, position }, kind, operand, state) {
    if (kind === MoveKind.decided) {
      return { stack, pushed, position, decide: operand, picked: state };
    }
    if (kind === MoveKind.forked) return { stack, pushed, position, forkedTo: state };
    if (kind === MoveKind.reduced) {
      const { left, right } = this.rules[operand];
      const base = right.reduce((cell) => /** @type {Stack} */ (cell.below), stack);
      pushed = left.slice(1).reduceRight((below, symbol) => ({ symbol, below }), pushed);
      return { stack: { state, below: base }, pushed, position, reduce: operand };
    }
    if (kind === MoveKind.shiftedPushed) pushed = pushed?.below ?? null;
    else ++position;
    return { stack: { state, below: stack }, pushed, position, shift: operand };
  }

  /**
   * The letters that a decision read. A scan from the end of the input reads none.
   * @param {number[]} tokens @param {Move} move
   */
  scan(tokens, { decide = 0, position, stack }) {
    this.sendSentence(tokens);
    this.send(Uint32Array.from(statesOn(stack)));
    const words = this.receive(this.calls.decide(decide, position));
    /** @type {Letter[]} */
    const letters = [];
    for (let at = 0; at < words.length; at += 4) {
      const [begin, end, isGroup, opener] = words.subarray(at, at + 4);
      const openedIn = opener === NOTHING ? undefined : opener;
      letters.push({ begin, end, isGroup: isGroup !== 0, openedIn });
    }
    return letters;
  }
}

/**
 * The runtime with the page's tables in it, or else why there is none.
 * @param {PageData} data @returns {{runtime: Runtime | null, excuse: string}}
 */
export function startRuntime(data) {
  if (data.runtime === "") {
    const excuse = "the takin that wrote this page was built without a compiler for WebAssembly";
    return { runtime: null, excuse };
  }
  try {
    return { runtime: new Runtime(data), excuse: "" };
  } catch (error) {
    return { runtime: null, excuse: `this browser does not run its WebAssembly (${error})` };
  }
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
