// The data that the C++ of this folder exports, and that the modules of web/ read.
// Symbols, rules, items and states are numbers, as in the rest of takin.

/** A half-open range of the source, in UTF-16 units. */
type Span = [number, number];
/** Keys and values by turns, sorted by key. */
type Pairs = number[];
/** An index into `PageData.sets`. */
type SetIndex = number;
/** An operand, above three bits for its kind, as in runtime/tables.h. */
type Action = number;
type Point = [number, number];
type Verdict = "deterministic" | "ambiguous" | "unknown";

interface PageData {
  name: string;
  source: string;
  /** If the source is joined from several files: where each piece of it is from. */
  pieces: { begin: number; file: string; line: number }[];
  summary: Summary;
  grammar: Grammar;
  definitions: Definition[];
  /** For each start symbol. */
  samples: number[][][];
  plan: Plan;
  /** The numbers in each field of runtime/fields.h. */
  tables: Record<string, number[]>;
  /** The module of apps/wasm, in base 64. Empty if takin was built without it. */
  runtime: string;
  lexicon: Lexicon | null;
  automaton: Automaton;
  problems: Problem[];
  faults: PartitionFault[];
  /** Token t is in a set if bit t % 4 of hexadecimal digit t / 4 is. */
  sets: string[];
  graphs: Graph[];
}

interface ConflictCounts {
  shiftReduce: number;
  reduceReduce: number;
}

interface Summary {
  verdict: Verdict;
  method: string;
  classes: { name: string; holds: boolean | null; reason: string }[];
  lalr: ConflictCounts;
  lalrStates?: number;
  /** What the parser leaves to yacc's defaults, and whether %expect promises that. */
  remaining: ConflictCounts;
  forks?: boolean;
  isExpected: boolean;
  /** If lr.type asks for one. */
  construction?: string;
  /** Of the lookahead sets of an unrestricted grammar. */
  isUpperBound?: boolean;
}

interface Grammar {
  symbols: GrammarSymbol[];
  rules: GrammarRule[];
  /** The alternatives and repetitions with EBNF, as they were written. */
  tracks: Track[];
  starts: number[];
  /**
   * Between these two are the nonterminals that unrestricted rules push back, or else a marker for
   * each of several start symbols. Every example begins with one of those.
   */
  terminalEnd: number;
  tokenEnd: number;
  isContextFree: boolean;
  /** The nonterminals that were removed. */
  useless: string[];
}

interface GrammarRule {
  left: number[];
  right: number[];
  /** `span` is that of the right side, and `head` that of the left. */
  span: Span | null;
  head: Span | null;
  /** An index into `Grammar.tracks`, for a rule that EBNF made. */
  track?: number;
}

/** A loop is passed once or more. */
type Track =
  { symbol: number } | { sequence: Track[] } | { choice: Track[] } | { loop: Track; separator?: Track };

interface GrammarSymbol {
  name: string;
  word: string;
  span: Span | null;
  /** What else token input may call a terminal. */
  spellings?: string[];
  precedence?: { level: number; directive: string };
  isHidden?: boolean;
  /** Of its shortest yield, in a context-free grammar. */
  cost?: number;
  shortestRule?: number;
}

/** The rules that share a left side. */
interface Definition {
  left: number[];
  rules: number[];
  follow: SetIndex;
  first?: SetIndex;
  isNullable?: boolean;
}

/** See tables/plan.h. */
interface Plan {
  states: { symbol: number | null; core: number }[];
}

/** See grammar/lexicon.h. A pattern's `texts` are the shortest that it wins in some mode. */
interface Lexicon {
  patterns: { token: number | null; texts: string[]; span: Span | null }[];
  /** How a text is read can depend on all that comes before it. */
  needsPrefix: boolean;
}

interface Automaton {
  /** `lookaheads` goes from rules to sets. No sentential form has a `dead` item. */
  states: { kernel: number[]; lookaheads: Pairs; dead?: number[] }[];
  /** The cells that are left to yacc's defaults, and the rules that lose there. */
  open: { state: number; token: number; losers: number[] }[];
  /** For each state, the one below it after a shortest input. Empty if unrestricted. */
  arrivals: (number | null)[];
  graph: number | null;
}

/** A move as far as trees care. Shifting a nonterminal may leave it unexpanded. */
interface Step {
  shift?: number;
  reduce?: number;
}

/** One action of a conflict, and a sentence in which it is right. */
interface Choice {
  action: string;
  rule: number | null;
  example?: { before: number[]; after: number[] };
}

interface Fix {
  description: string;
  effects: string[];
  /** In the order of the source. */
  edits: { span: Span; text: string }[];
}

interface Reading {
  steps: Step[];
  action?: string;
  isDefault?: boolean;
}

interface Resolution {
  text: string;
  state: number;
  choices: Choice[];
  graph?: number;
}

/** Conflicts with one cause. */
interface Problem {
  outcome: Verdict;
  title: string;
  remarks: string[];
  rules: number[];
  cells: { token: number; states: number[] }[];
  // If it is decided.
  resolutions?: Resolution[];
  // If it is ambiguous.
  sentence?: number[];
  readings?: Reading[];
  fixes?: Fix[];
  // If it is unknown. A search that was not made has no flag.
  choices?: Choice[];
  deciderRanOut?: boolean;
  witnessRanOut?: boolean;
}

interface PartitionFault {
  title: string;
  spans: (Span | null)[];
  remarks: string[];
}

/** See graph.h. */
interface Graph {
  nodes: { label: string; isOutcome: boolean }[];
  edges: { from: number; to: number; letters: string[] }[];
  otherwise: string;
  drawing: Drawing | null;
}

interface Drawing {
  size: Point;
  nodes: { centre: Point; size: Point }[];
  edges: { points: Point[]; labelCentre: Point; label: string[] }[];
}

// Types of the modules, by names that need no import.
type Model = import("./web/model.mjs").Model;
type Runtime = import("./web/runtime.mjs").Runtime;
type Content = Node | string | number | null | undefined | false | Content[];
type Attributes = Record<string, string | number | boolean | null | undefined>;
/** A part of the page. `show` takes the pieces of an address, and returns where to put the focus. */
type View = { element: HTMLElement; show: (route: string[]) => HTMLElement | null };

interface Input {
  tokens: number[];
  spans: Span[];
  /** What stopped the reading, if not the end of the text. */
  fault: { span: Span; complaint: string; detail?: string } | null;
}

/** A way to write tokens. */
interface Notation {
  read(text: string): Input;
  /** The text with one more token. Null if no way to write that is found. */
  append(text: string, token: number): string | null;
  /** Null likewise. */
  spell(tokens: number[]): string | null;
}
