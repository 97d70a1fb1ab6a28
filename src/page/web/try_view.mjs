// Parsing what is typed, as it is typed.
import { button, counted, fill, heading, html, paged } from "./dom.mjs";
import { wordReader } from "./input.mjs";
import { address, badge } from "./links.mjs";
import { END_TOKEN } from "./model.mjs";
import { PATIENCE, expectedTokens, runParser } from "./runner.mjs";
import { Stepper } from "./stepper.mjs";

/**
 * The text around a span, with the span marked.
 * @param {string} text @param {Span} span
 */
function markedInput(text, [begin, end]) {
  const context = 30;
  const before = text.slice(Math.max(0, begin - context), begin).replace(/^.*\n/s, "");
  const after = text.slice(end, end + context).replace(/\n.*/s, "");
  return html("code", { class: "place" },
    before, html("mark", {}, text.slice(begin, end) || " "), after);
}

class Workbench {
  /** @param {Model} model */
  constructor(model) {
    this.model = model;
    this.readWords = wordReader(model);
    this.samplesShown = 0;

    this.editor = html("textarea",
      { id: "input", rows: 3, spellcheck: "false", autocapitalize: "off" });
    this.editor.addEventListener("input", () => this.parse());
    this.status = html("div", { class: "status", role: "status" });
    this.stepper = new Stepper(model, (move) => address("try", "tokens", this.editor.value, move));
    this.title = heading("Try it");
    this.element = html("article", { class: "workbench" },
      this.title,
      html("div", { class: "controls" },
        html("label", { for: "input" }, "Names of tokens, with spaces between them"),
        model.data.samples.length > 0 && button("Another example", () => this.showSample())),
      this.editor, this.status, this.stepper.element);
  }

  /** @param {string[]} route */
  show([, , text, move]) {
    if (text !== undefined) {
      this.editor.value = text;
      this.parse(/^\d+$/.test(move) ? Number(move) : Infinity);
    } else if (!this.stepper.trial) {
      this.showSample();
    }
    return this.title;
  }

  showSample() {
    const { samples } = this.model.data;
    this.editor.value = this.model.words(samples[this.samplesShown++ % samples.length] ?? []);
    this.parse();
  }

  parse(move = Infinity) {
    const text = this.editor.value;
    const input = this.readWords(text);
    const run = runParser(this.model, input.tokens);
    fill(this.status, this.outcomeText(input, run));
    const textOf = (/** @type {number} */ at) => this.model.name(input.tokens[at]);
    this.stepper.load({ run, tokens: input.tokens, textOf }, move);
  }

  /** @param {import("./input.mjs").Input} input @param {import("./runner.mjs").Run} run */
  outcomeText({ tokens, spans, stray }, run) {
    const text = this.editor.value;
    const isAtEnd = run.position === tokens.length;
    /** @type {Span} */
    const span = spans[run.position] ?? stray ?? [text.length, text.length];
    if (run.outcome === "gave up") {
      return [badge("unknown", "gave up"),
        ` after ${counted(PATIENCE, "move")} that read no input. `,
        "The parser may loop here; takin parse can tell. ", markedInput(text, span)];
    }
    if (run.outcome === "accepted" && !stray) {
      return [badge("deterministic", "accepted"), ` ${counted(tokens.length, "token")}`];
    }
    const expected =
      run.outcome === "accepted" ? [END_TOKEN] : expectedTokens(this.model, tokens, run);
    const complaint = isAtEnd && stray
      ? [badge("ambiguous", "not a token"), " "]
      : [badge("ambiguous", "syntax error"),
        ` unexpected ${isAtEnd ? "end of input" : this.model.name(tokens[run.position])} `];
    return [complaint, markedInput(text, span), this.offers(expected, span)];
  }

  /**
   * Buttons that put an expected token in place of `span`.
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
    const { value } = this.editor;
    const gap = /\S/.test(value.charAt(begin - 1)) ? " " : "";
    this.editor.setRangeText(gap + this.model.words([token]), begin, end, "end");
    this.editor.focus();
    this.parse();
  }
}

/** @param {Model} model @returns {View} */
export function tryView(model) {
  return new Workbench(model);
}
