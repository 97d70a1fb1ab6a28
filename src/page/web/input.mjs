// Input as the names of tokens, which `takin parse --tokens` reads too.

/**
 * @typedef {object} Input
 * @property {number[]} tokens
 * @property {Span[]} spans Of each token.
 * @property {Span | null} stray The first text that is no token. Reading stopped there.
 */

/** @param {Model} model @returns {(text: string) => Input} */
export function wordReader(model) {
  const tokensByWord = new Map(model.terminals.map((token) => [model.symbols[token].word, token]));
  for (const token of model.terminals) {
    for (const spelling of model.symbols[token].spellings ?? []) {
      if (!tokensByWord.has(spelling)) tokensByWord.set(spelling, token);
    }
  }
  return (text) => {
    /** @type {Input} */
    const input = { tokens: [], spans: [], stray: null };
    for (const { 0: word, index = 0 } of text.matchAll(/[^ \t-\r]+/g)) {
      const token = tokensByWord.get(word);
      if (token === undefined) return { ...input, stray: [index, index + word.length] };
      input.tokens.push(token);
      input.spans.push([index, index + word.length]);
    }
    return input;
  };
}
