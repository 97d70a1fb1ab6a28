// Input as the names of tokens, which `takin parse --tokens` reads too.

/** @implements {Notation} */
export class WordNotation {
  /** @param {Model} model */
  constructor(model) {
    this.model = model;
    this.tokensByWord = new Map(model.terminals.map((token) => [model.symbols[token].word, token]));
    for (const token of model.terminals) {
      for (const spelling of model.symbols[token].spellings ?? []) {
        if (!this.tokensByWord.has(spelling)) this.tokensByWord.set(spelling, token);
      }
    }
  }

  /** @param {string} text */
  read(text) {
    /** @type {Input} */
    const input = { tokens: [], spans: [], fault: null };
    for (const { 0: word, index = 0 } of text.matchAll(/[^ \t-\r]+/g)) {
      const token = this.tokensByWord.get(word);
      /** @type {Span} */
      const span = [index, index + word.length];
      if (token === undefined) return { ...input, fault: { span, complaint: "not a token" } };
      input.tokens.push(token);
      input.spans.push(span);
    }
    return input;
  }

  /** @param {string} text @param {number} token */
  append(text, token) {
    return text + (/\S$/.test(text) ? " " : "") + this.spell([token]);
  }

  /** @param {number[]} tokens */
  spell(tokens) {
    return this.model.words(tokens);
  }
}
