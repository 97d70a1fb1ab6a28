// Parsing what is typed, as it is typed.
import { button, counted, fill, heading, html, paged } from "./dom.mjs";
import { address, badge } from "./links.mjs";
import { END_TOKEN } from "./model.mjs";
import { PATIENCE, expectedTokens, runParser, scannedEnd } from "./runner.mjs";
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
  /** @param {Model} model */
  constructor(model) {
    const { lexicon, samples } = model.data;
    this.model = model;
    this.words = new WordNotation(model);
    this.text = lexicon && new TextNotation(lexicon);
    this.samplesShown = 0;

    this.usesWords = html("input", { type: "checkbox", id: "words", checked: !this.text });
    this.usesWords.addEventListener("change", () => this.translate());
    this.prompt = html("label", { for: "input" });
    this.editor = html("textarea", { id: "input", rows: 3, spellcheck: "false" });
    this.editor.addEventListener("input", () => this.parse());
    this.status = html("div", { class: "status", role: "status" });
    this.stepper = new Stepper(model, (move) =>
      address("try", this.usesWords.checked ? "tokens" : "text", this.editor.value, move));
    this.title = heading("Try it");
    this.element = html("article", { class: "workbench" },
      this.title,
      html("div", { class: "controls" },
        this.prompt,
        this.text && html("label", {}, this.usesWords, " Names of tokens"),
        samples.length > 0 && button("Another example", () => this.showSample())),
      this.editor, this.status, this.stepper.element);
  }

  /** @returns {Notation} */
  get notation() {
    return this.text && !this.usesWords.checked ? this.text : this.words;
  }

  /** @param {string[]} route */
  show([, notation, text, move]) {
    if (text !== undefined) {
      this.usesWords.checked = !this.text || notation === "tokens";
      this.editor.value = text;
      this.parse(/^\d+$/.test(move) ? Number(move) : Infinity);
    } else if (!this.stepper.trial) {
      this.showSample();
    }
    return this.title;
  }

  /**
   * Null if the lexer gives these tokens for no text that is tried.
   * @param {number[]} tokens
   */
  spelt(tokens) {
    /** @type {string | null} */
    let text = "";
    for (const token of tokens) text = text === null ? null : this.notation.append(text, token);
    return text;
  }

  showSample() {
    const texts = [...this.model.data.samples].sort((one, other) => other.length - one.length)
      .flatMap((tokens) => this.spelt(tokens) ?? []);
    this.editor.value = texts[this.samplesShown++ % texts.length] ?? "";
    this.parse();
  }

  /** Writes the same tokens in the notation that has just been chosen. */
  translate() {
    this.editor.value = this.spelt(this.stepper.trial?.tokens ?? []) ?? "";
    this.parse();
  }

  parse(move = Infinity) {
    const isText = this.notation === this.text;
    const text = this.editor.value;
    const input = this.notation.read(text);
    const { tokens, spans } = input;
    const run = runParser(this.model, tokens);
    this.prompt.textContent = isText ? "Text" : "Names of tokens, with spaces between them";
    fill(this.status, this.outcomeText(input, run));
    const textOf = (/** @type {number} */ at) =>
      isText ? abridgedLexeme(text.slice(...spans[at])) : this.model.name(tokens[at]);
    this.stepper.load({ run, tokens, textOf }, move);
  }

  /** @param {Input} input @param {import("./runner.mjs").Run} run */
  outcomeText({ tokens, spans, fault }, run) {
    const text = this.editor.value;
    /** @type {Span} */
    const span = spans[run.position] ?? fault?.span ?? [text.length, text.length];
    const place = markedInput(text, span);
    if (run.outcome === "gave up") {
      return [badge("unknown", "gave up"), ` after ${counted(PATIENCE, "move")} that read nothing.`,
        " The parser may loop here; takin parse can tell. ", place];
    }
    const isAccepted = run.outcome === "accepted";
    if (isAccepted && !fault) {
      return [badge("deterministic", "accepted"), ` ${counted(tokens.length, "token")}`];
    }
    const isAtEnd = run.position === tokens.length;
    const found = isAtEnd ? "end of input" : this.model.name(tokens[run.position]);
    const complaint = isAtEnd && fault
      ? [badge("ambiguous", fault.complaint), " "]
      : [badge("ambiguous", "syntax error"), ` unexpected ${found} `];
    const expected = expectedTokens(this.model, tokens, run);
    const doubt = !isAtEnd && scannedEnd(run) > run.position + 1 && html("p", { class: "faint" },
      "A scan had read further than this, so the mistake may be later.");
    return [complaint, place, doubt, this.offers(isAccepted ? [] : expected, span)];
  }

  /**
   * Buttons that put a token in place of `span`.
   * @param {number[]} expected @param {Span} span
   */
  offers(expected, span) {
    const offer = (/** @type {number} */ token) => {
      if (token === END_TOKEN) return html("i", {}, "end of input ");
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
  return new Workbench(model);
}
