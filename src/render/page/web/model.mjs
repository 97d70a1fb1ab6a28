// The exported data, with the look-ups that the other modules need.
import { startRuntime } from "./runtime.mjs";

export const END_TOKEN = 0;
export const INVALID_TOKEN = 2;
export const FIRST_WRITABLE_TOKEN = 3;

/** The kinds of action, numbered as in runtime/tables.h. */
export const Kind = { error: 0, accept: 1, shift: 2, reduce: 3, decide: 4 };

/** @param {Action} action */
export const kindOf = (action) => action & 7;
/**
 * The state, rule or decision.
 * @param {Action} action
 */
export const operandOf = (action) => action >>> 3;

/** @param {number} begin @param {number} end */
export function range(begin, end) {
  return Array.from({ length: end - begin }, (_, i) => begin + i);
}

/** @param {Pairs} pairs @param {number} key */
export function lookUp(pairs, key) {
  let low = 0;
  let high = pairs.length / 2;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (pairs[2 * middle] < key) low = middle + 1;
    else high = middle;
  }
  return pairs[2 * low] === key ? pairs[2 * low + 1] : undefined;
}

/**
 * @template T, K
 * @param {Iterable<T>} items @param {(item: T) => K} keyOf
 * @returns {Map<K, T[]>}
 */
export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

/** One of the tables' arrays of sparse rows. See runtime/tables.h. */
class SparseRows {
  /** @param {PageData["tables"]} tables @param {string} name @param {number} width */
  constructor(tables, name, width) {
    this.slots = tables[`${name}.slots`];
    this.bases = tables[`${name}.bases`];
    this.width = width;
  }

  /** @param {number} row @param {number} column */
  find(row, column) {
    const at = 2 * (this.bases[row] + column);
    return column < this.width && this.slots[at] === column ? this.slots[at + 1] : undefined;
  }

  /** @param {number} row @returns {[number, number][]} */
  entries(row) {
    return range(0, this.width).flatMap((column) => {
      const value = this.find(row, column);
      return value === undefined ? [] : [[column, value]];
    });
  }
}

export class Model {
  /** @param {PageData} data */
  constructor(data) {
    this.data = data;
    this.grammar = data.grammar;
    this.symbols = data.grammar.symbols;
    this.rules = data.grammar.rules;
    this.plan = data.plan;
    this.actions = new SparseRows(data.tables, "actions", data.grammar.tokenEnd);
    this.gotos = new SparseRows(data.tables, "gotos", this.symbols.length);
    /** @type {ReturnType<typeof startRuntime> | null} */
    this.started = null;
    this.terminals = range(FIRST_WRITABLE_TOKEN, data.grammar.terminalEnd);
    this.items = this.rules.flatMap(({ right }, rule) =>
      range(0, right.length + 1).map((dot) => ({ rule, dot })));
    this.firstItems = this.items.flatMap(({ dot }, item) => (dot === 0 ? [item] : []));
    this.rulesByHead = groupBy(this.rules.keys(), (rule) => this.rules[rule].left[0]);
  }

  /** It starts when it is first needed. Null if it cannot. */
  get runtime() {
    this.started = this.started ?? startRuntime(this.data);
    return this.started.runtime;
  }

  /** Why there is no runtime, as a clause. */
  get excuse() {
    return this.runtime ? "" : this.started?.excuse;
  }

  /** @param {number} symbol */
  name(symbol) {
    return this.symbols[symbol].name;
  }

  /** @param {number[]} symbols */
  names(symbols) {
    return symbols.map((symbol) => this.name(symbol)).join(" ");
  }

  /**
   * As token input writes them.
   * @param {number[]} symbols
   */
  words(symbols) {
    return this.unmarked(symbols).map((symbol) => this.symbols[symbol].word).join(" ");
  }

  /**
   * Of several start symbols, the index of the one whose marker begins an example. Otherwise -1.
   * @param {number[]} symbols
   */
  markedStart([first]) {
    const { starts, terminalEnd, tokenEnd } = this.grammar;
    return starts.length > 1 && first >= terminalEnd && first < tokenEnd ? first - terminalEnd : -1;
  }

  /** @param {number[]} symbols */
  unmarked(symbols) {
    return this.markedStart(symbols) < 0 ? symbols : symbols.slice(1);
  }

  /**
   * The parser's moves on an example, or none without a runtime.
   * @param {number[]} tokens @param {{patience?: number}} [options]
   */
  movesOn(tokens, options) {
    const runtime = this.runtime?.startFrom(Math.max(0, this.markedStart(tokens)));
    return runtime?.parse(this.unmarked(tokens), options).moves ?? [];
  }

  /** @param {number} symbol */
  isTerminal(symbol) {
    return symbol < this.grammar.terminalEnd;
  }

  /**
   * The rules whose left side starts with it.
   * @param {number} symbol
   */
  rulesOf(symbol) {
    return this.rulesByHead.get(symbol) ?? [];
  }

  /** @param {SetIndex} index */
  tokensOf(index) {
    const digits = this.data.sets[index];
    return range(0, 4 * digits.length)
      .filter((token) => (parseInt(digits[token >> 2], 16) >> (token & 3)) & 1);
  }

  /** @param {number} state */
  defaultAction(state) {
    return this.data.tables.states[2 * state];
  }

  /** @param {number} state @param {number} token */
  action(state, token) {
    return this.actions.find(state, token) ?? this.defaultAction(state);
  }

  /**
   * Where a reduction to `symbol` leads.
   * @param {number} state @param {number} symbol
   */
  go(state, symbol) {
    return /** @type {number} */ (this.gotos.find(state, symbol));
  }

  /** @param {Action} action A decision. */
  isFork(action) {
    return this.data.tables.decisions[3 * operandOf(action)] === 0xffffffff;
  }

  /** Whether the conflicts that are left fork, and are not left to yacc's defaults. */
  get forks() {
    return this.data.tables.preferences.length > 0;
  }

  /**
   * What a decision picks from, or else the action itself.
   * @param {Action} action
   */
  optionsOf(action) {
    if (kindOf(action) !== Kind.decide) return [action];
    const { decisions, options } = this.data.tables;
    const [, first, count] = decisions.slice(3 * operandOf(action), 3 * operandOf(action) + 3);
    return options.slice(first, first + count);
  }

  /**
   * The symbol that leads into any state but the first.
   * @param {number} state
   */
  symbolOf(state) {
    return this.plan.states[state].symbol ?? END_TOKEN;
  }

  /**
   * By goto, and then by shift.
   * @param {number} state
   */
  successors(state) {
    const gotos = this.gotos.entries(state).map(([, target]) => target);
    const shifts = this.actions.entries(state).flatMap(([, action]) => this.targetsOf(action));
    return [...new Set([...gotos, ...shifts])];
  }

  /** @param {number} state */
  predecessors(state) {
    const symbol = this.symbolOf(state);
    return range(0, this.plan.states.length).filter((from) =>
      this.go(from, symbol) === state || this.targetsOf(this.action(from, symbol)).includes(state));
  }

  /**
   * Where it can shift to.
   * @param {Action} action
   */
  targetsOf(action) {
    return this.optionsOf(action).filter((option) => kindOf(option) === Kind.shift).map(operandOf);
  }

  /**
   * The items that a state's kernel adds.
   * @param {number} state
   */
  closure(state) {
    const { kernel } = this.data.automaton.states[state];
    const items = new Set(kernel);
    for (const item of items) {
      const { rule, dot } = this.items[item];
      for (const added of this.rulesOf(this.rules[rule].right[dot])) {
        items.add(this.firstItems[added]);
      }
    }
    return [...items].slice(kernel.length).sort((one, other) => one - other);
  }
}
