// Lexes and parses texts in pages of `takin report`, for text_engines.cpp. The reply for a sentence
// has each token's symbol and offsets in UTF-8, and that for any other text is null.
import { readFileSync } from "node:fs";
import { Runtime } from "../../src/render/page/web/runtime.mjs";
import { dataIn } from "../page/kit.mjs";

console.log(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map(({ page, texts }) => {
  const runtime = new Runtime(dataIn(readFileSync(page, "utf8")));
  return texts.map((text) => {
    const { tokens, spans, error } = runtime.lex(text);
    if (error || runtime.parse(tokens).outcome !== "accepted") return null;
    const inBytes = (offset) => Buffer.byteLength(text.slice(0, offset));
    return tokens.map((token, i) => [token, ...spans[i].map(inBytes)]);
  });
})));
