// Parsing what is typed, as it is typed.
import { button, counted, fill, heading, html, paged } from "./dom.mjs";
import { badge, ruleLink, tryAddress } from "./links.mjs";
import { END_TOKEN, INVALID_TOKEN } from "./model.mjs";
import { PATIENCE } from "./runtime.mjs";
import { Stepper } from "./stepper.mjs";
import { TextNotation } from "./text_notation.mjs";
import { WordNotation } from "./word_notation.mjs";

/**
 * The line around a span, with the span marked.
 * @param {string} text @param {Span} span
 */
function markedInput(text, [begin, end]) {
  const context = 30;
  const before = text.slice(Math.max(0, begin - context), begin).replace(/^.*\n/s, "");
  const after = text.slice(end, end + context).replace(/\n.*/s, "");
  const marked = html("mark", {}, text.slice(begin, end) || " ");
  return html("code", { class: "place" }, before, marked, after);
}

/**
 * A token's text, short and on one line.
 * @param {string} text
 */
function abridgedLexeme(text) {
  const characters = [...text.replace(/\n/g, "↵").replace(/\t/g, "→")];
  return characters.length > 20 ? characters.slice(0, 19).join("") + "…" : characters.join("");
}

class Workbench {
  /** @param {Model} model @param {Runtime} runtime */
  constructor(model, runtime) {
    const { lexicon, samples, tables } = model.data;
    this.model = model;
    this.runtime = runtime;
    this.words = new WordNotation(model);
    this.text = lexicon && tables["lexer.moves"].length > 0
      ? new TextNotation(runtime, lexicon)
      : null;
    this.samplesShown = 0;
    this.lastTranslation = { from: "", to: "" };

    this.usesWords = html("input", { type: "checkbox", id: "words", checked: !this.text });
    this.usesWords.addEventListener("change", () => this.translate());
    this.prompt = html("label", { for: "input" });
    this.editor = html("textarea", { id: "input", rows: 3, spellcheck: "false" });
    this.editor.addEventListener("input", () => this.parseEdited());
    this.status = html("div", { class: "status", role: "status" });
    this.start = html("select", { id: "start" },
      model.grammar.starts.map((symbol) => html("option", {}, model.name(symbol))));
    this.start.addEventListener("change", () => this.parseEdited());
    this.stepper = new Stepper(model, (move) => tryAddress(model, this.start.selectedIndex,
      this.usesWords.checked ? "tokens" : "text", this.editor.value, move));
    this.title = heading("Try it");
    this.element = html("article", { class: "workbench" },
      this.title,
      html("div", { class: "controls" },
        this.prompt,
        this.text && html("label", {}, this.usesWords, " Names of tokens"),
        this.start.length > 1 && html("label", {}, "Start from ", this.start),
        samples.flat().length > 0 && button("Another example", () => this.showSample())),
      this.editor, this.status, this.stepper.element);
  }

  /** @returns {Notation} */
  get notation() {
    return this.text && !this.usesWords.checked ? this.text : this.words;
  }

  /** @param {string[]} route */
  show([, notation, text, move, start]) {
    if (text !== undefined) {
      const names = this.model.grammar.starts.map((symbol) => this.model.name(symbol));
      this.start.selectedIndex = Math.max(0, names.indexOf(start));
      this.usesWords.checked = !this.text || notation === "tokens";
      this.editor.value = text;
      this.parse(/^\d+$/.test(move) ? Number(move) : Infinity);
    } else if (!this.stepper.trial) {
      this.showSample();
    }
    return this.title;
  }

  showSample() {
    this.runtime.startFrom(this.start.selectedIndex);
    const texts = [...this.model.data.samples[this.start.selectedIndex]]
      .sort((one, other) => other.length - one.length)
      .flatMap((tokens) => this.notation.spell(tokens) ?? []);
    this.editor.value = texts[this.samplesShown++ % texts.length] ?? "";
    this.parse();
  }

  /** Writes the same tokens in the notation that has just been chosen, or undoes that. */
  translate() {
    const from = this.editor.value;
    const old = this.text && this.usesWords.checked ? this.text : this.words;
    const to = from === this.lastTranslation.to
      ? this.lastTranslation.from
      : this.notation.spell(old.read(from).tokens) ?? "";
    this.lastTranslation = { from, to };
    this.editor.value = to;
    this.parse();
  }

  parseEdited() {
    // Going back to an address that holds an input would undo the edit.
    if (location.hash !== "#try") history.replaceState(null, "", "#try");
    this.parse();
  }

  parse(move = Infinity) {
    this.runtime.startFrom(this.start.selectedIndex);
    const isText = this.notation === this.text;
    const text = this.editor.value;
    const { tokens, spans, fault } = this.notation.read(text);
    if (fault) {
      tokens.push(INVALID_TOKEN);
      spans.push(fault.span);
    }
    const run = this.runtime.parse(tokens, { findsMistake: true });
    this.prompt.textContent = isText ? "Text" : "Names of tokens, with spaces between them";
    fill(this.status, this.outcomeText({ tokens, spans, fault }, run));
    const textOf = (/** @type {number} */ at) => (
      (isText && spans[at][0] < spans[at][1]) || tokens[at] === INVALID_TOKEN
        ? abridgedLexeme(text.slice(...spans[at]))
        : this.model.name(tokens[at]));
    this.stepper.load({ run, runtime: this.runtime, tokens, textOf }, move);
  }

  /** @param {Input} input @param {import("./runtime.mjs").Run} run */
  outcomeText({ tokens, spans, fault }, run) {
    const text = this.editor.value;
    /** @type {(position: number) => Span} */
    const spanAt = (position) => spans[position] ?? [text.length, text.length];
    if (run.outcome === "gave up") {
      return [badge("unknown", "gave up"), ` after ${counted(PATIENCE, "reduction")} in a row.`,
        " takin parse is more patient. ", markedInput(text, spanAt(run.position))];
    }
    if (run.outcome === "loops") {
      return [badge("ambiguous", "loops"), " The parser would repeat the same moves for ever. ",
        markedInput(text, spanAt(run.position))];
    }
    if (run.outcome === "overflows") {
      return [badge("unknown", "gave up"), " The text has too many readings from here on. ",
        markedInput(text, spanAt(run.position))];
    }
    if (run.ambiguity) return this.ambiguityText(run.ambiguity, spanAt);
    if (!run.mistake) {
      return [badge("deterministic", "accepted"), ` ${counted(tokens.length, "token")}`];
    }
    const { position, expected } = run.mistake;
    const { pushed } = run.moves[run.moves.length - 1];
    if (pushed) {
      const instead = expected.length > 0 && `, in place of ${this.model.names(expected)}`;
      return [badge("ambiguous", "syntax error"),
        ` a rule has pushed back ${this.model.name(pushed.symbol)}`, instead, " ",
        markedInput(text, spanAt(position))];
    }
    const found = position === tokens.length ? "end of input" : this.model.name(tokens[position]);
    const complaint = fault && tokens[position] === INVALID_TOKEN
      ? [badge("ambiguous", fault.complaint), " ", fault.detail, " "]
      : [badge("ambiguous", "syntax error"), ` unexpected ${found} `];
    const doubt = this.model.data.automaton.open.length > 0 && !this.model.forks &&
      html("p", { class: "faint" },
        "The parser leaves conflicts to yacc's defaults, which can lose sentences.");
    const span = spanAt(position);
    return [complaint, markedInput(text, span), doubt, this.offers(expected, span)];
  }

  /**
   * @param {NonNullable<import("./runtime.mjs").Run["ambiguity"]>} ambiguity
   * @param {(position: number) => Span} spanAt
   */
  ambiguityText({ span, readings }, spanAt) {
    const { model, editor: { value: text } } = this;
    /** @type {(tokens: Span) => Span} */
    const inText = ([begin, end]) =>
      [spanAt(begin)[0], end > begin ? spanAt(end - 1)[1] : spanAt(begin)[0]];
    const items = readings.map(({ rule, phrases }) => {
      const parts = model.rules[rule].right.map((symbol, i) => {
        const phrase = phrases[i];
        const words = phrase ? abridgedLexeme(text.slice(...inText(phrase))) : "";
        return symbol < model.grammar.tokenEnd ? words : `${model.name(symbol)}(${words})`;
      });
      return html("li", {}, ruleLink(rule), " reads it as ", html("code", {}, parts.join(" ")));
    });
    const name = model.name(model.rules[readings[0].rule].left[0]);
    return [badge("ambiguous", "ambiguous"), ` This ${name} has two parses. `,
      markedInput(text, inText(span)), html("ul", {}, items)];
  }

  /**
   * Buttons that put a token in place of `span`.
   * @param {number[]} expected @param {Span} span
   */
  offers(expected, span) {
    const offer = (/** @type {number} */ token) => {
      if (token === END_TOKEN) return html("i", {}, "end of input ");
      if (this.notation === this.text && !this.text.hasText(token)) {
        return html("i", {}, this.model.name(token), " ");
      }
      const insert = () => this.replace(span, token);
      return [button(this.model.name(token), insert, { class: "offer" }), " "];
    };
    return expected.length > 0 &&
      html("p", { class: "expected" }, "Expected: ", paged(html("span"), expected, 16, offer));
  }

  /** @param {Span} span @param {number} token */
  replace([begin, end], token) {
    const longer = this.notation.append(this.editor.value.slice(0, begin), token);
    if (longer !== null) this.editor.setRangeText(longer.slice(begin), begin, end, "end");
    this.editor.focus();
    this.parse();
  }
}

/** @param {Model} model @returns {View} */
export function tryView(model) {
  if (model.runtime) return new Workbench(model, model.runtime);
  const title = heading("Try it");
  const element = html("article", {}, title,
    html("p", { class: "notice" }, `The parser cannot run here, as ${model.excuse}.`),
    html("p", {}, html("code", {}, "takin parse --format trace"), " shows the same moves."));
  return { element, show: () => title };
}
