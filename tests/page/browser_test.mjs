// Using each part of the page in Chromium. Any console message or request fails the test.
import assert from "node:assert/strict";
import { existsSync, readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import test from "node:test";
import { Browser } from "./browser.mjs";
import { sourcePath, writePage, writeScratch } from "./kit.mjs";

let browser;
const arrows = writePage(sourcePath("examples/arrows.y"));
const danglingElse = writePage(sourcePath("tests/golden/dangling_else.y"));
const pageOfCase = (name) => writePage(sourcePath(`tests/cases/${name}.bnf`));

const shows = async (selector, expected) => {
  const text = await browser.text(selector);
  if (expected instanceof RegExp) assert.match(text, expected);
  else assert.equal(text, expected);
};
const lists = async (selector, expected) =>
  assert.deepEqual(await browser.texts(selector), expected);
const count = async (selector) => (await browser.texts(selector)).length;
const factsShown = async () => {
  const values = await browser.texts("dd");
  return Object.fromEntries((await browser.texts("dt")).map((term, i) => [term, values[i]]));
};

/** Follows every link that the pages lead to, but those into the source, and counts them. */
function crawl() {
  return browser.evaluate(async () => {
    const seen = new Set(["#conflicts"]);
    for (const hash of seen) {
      await new Promise((done) => {
        addEventListener("hashchange", done, { once: true });
        location.hash = hash;
      });
      const markup = new XMLSerializer().serializeToString(document.querySelector("main"));
      const flaw = /NaN|undefined|\[object|Not found/.exec(markup);
      if (flaw) throw new Error(`${hash} shows ${flaw}`);
      for (const link of document.querySelectorAll("a[href]:not(.margin a, .counter)")) {
        seen.add(link.getAttribute("href"));
      }
    }
    return seen.size;
  });
}

const checks = {
  async "the overview has the verdict, the sizes and the classes"() {
    await browser.open(arrows);
    await shows("h2", "✓ deterministic LR-nested");
    await lists(".tiles li",
      ["18 rules", "7 nonterminals", "10 terminals", "40 states", "6 conflicts"]);
    const classes = await browser.texts(".classes tbody tr");
    assert.match(classes.find((row) => row.startsWith("LALR(1)")), /✗ no.*fits both/);
    assert.ok(classes.includes("LR-nested✓ yes"));
  },

  async "an ambiguity shows its rules, two trees side by side, and fixes"() {
    await browser.open(danglingElse);
    await browser.click(".causes a");
    await lists("mark", ["IF TEST THEN statement", "IF TEST THEN statement ELSE statement"]);
    await lists("figcaption", ["Shift (yacc's default)", "Reduce to statement"]);
    await lists("figure:first-child .differs text", ["statement #1", "statement #2"]);
    await lists("figure:last-child .differs text", ["statement #2", "statement #1"]);
    const [left, right] = await browser.evaluate(() =>
      [...document.querySelectorAll("figure")].map((one) => one.getBoundingClientRect().toJSON()));
    assert.ok(left.top === right.top && left.right <= right.left);
    assert.deepEqual((await browser.texts(".fix ins")).slice(0, 4), ["%expect 0",
      "%precedence BELOW_ELSE", "%precedence ELSE",
      ": IF TEST THEN statement %prec BELOW_ELSE { note(); }"]);
    await browser.click(".margin a", "7");
    await shows(".line.current", "7 | IF TEST THEN statement ELSE statement");
  },

  async "a decided conflict shows its automaton, and examples that lead to the scan"() {
    await browser.open(arrows, "#conflict/1");
    await lists(".graph .box", ["q0", "q1", "reduce to target", "reduce to expression"]);
    await lists(".choices code", ["( NAME = NAME • ) \\n", "( NAME = NAME • ) ARROW NAME \\n"]);
    await browser.click(".choices tr:last-child a.try");
    await shows(".move", /^Scan ahead over '\)' "=>", and decide to reduce by rule 17/);
    await lists(".unread mark", ["')'", '"=>"']);
    await browser.go("#conflict/2");
    await shows(".otherwise", /^Where no edge fits: reduce to/);
  },

  async "without Graphviz, tables stand in for graphs"() {
    await browser.open(writePage(sourcePath("examples/arrows.y"), "--no-graphviz"), "#conflict/1");
    assert.equal(await count(".graph"), 0);
    await lists(".resolution > .transitions tbody tr", ["q0 (start)')' go to q1",
      'q1"=>" reduce to target', "q1'\\n' ')' ']' ',' reduce to expression"]);
    await browser.click("nav a", "States");
    await shows("article tbody tr", "0$accept → • lines $end1");
  },

  async "unsettled conflicts and faulty partitions are explained"() {
    await browser.open(writePage(sourcePath("tests/golden/unknown.bnf")), "#conflict/1");
    await shows("h2", /^\? unsettled conflict after/);
    assert.equal(await count(".choices .dot"), 2);
    await shows(".remarks", /The search for lookahead .*The search for two parses/);
    await browser.open(writePage(sourcePath("tests/golden/wrong_partition.bnf")), "#conflicts");
    await shows(".fault", /the partition does not decide.*is right in.*is right in/);
  },

  async "railroad diagrams link to symbols, their sets and their rules"() {
    await browser.open(arrows);
    await browser.click("nav a", "Grammar");
    assert.equal(await count(".railroad"), 7);
    await browser.click(".railroad a.box", "targets");
    const { Nullable, FIRST, FOLLOW, "Used in": uses } = await factsShown();
    assert.deepEqual([Nullable, FIRST, FOLLOW], ["no", "NAME '['", "')' ']' ','"]);
    assert.deepEqual(uses.match(/rule \d+/g), ["rule 6", "rule 13", "rule 15"]);
    await browser.click(".railroad .number", "15");
    await shows("h2", "Rule 15");
    await shows(".railroad .current", "▸15targets','target");
    await browser.go("#symbol/lines");
    assert.equal((await factsShown()).Nullable, "yes");
  },

  async "a state has its items, actions, neighbours, and an input that reaches it"() {
    await browser.open(danglingElse, "#states");
    await browser.click(".graph a.box", "7");
    await lists(".items td:nth-child(2)", ["statement → IF TEST THEN statement •",
      "statement → IF TEST THEN statement • ELSE statement"]);
    await shows(".actions tbody", /^ELSEshift, and go to state 8A conflict.*rule 1anything else/);
    await lists(".neighbours .box", ["6", "8", "7"]);
    await browser.click(".neighbours a", "8");
    assert.match((await factsShown())["Shortest input"], /^IF TEST THEN CALL ELSE • CALL/);
    await browser.click("a.try");
    await shows(".move", "Shift ELSE, and go to state 8");
    await browser.go("#state/99");
    await shows("h2", "Not found");
  },

  async "the tree follows the typing, and errors offer what fits"() {
    await browser.open(arrows, "#try");
    await shows(".status", /accepted/);
    await browser.enter("textarea", "[ NUMBER");
    await shows(".status", /syntax error unexpected end of input/);
    await lists(".offer", ["']'", "','"]);
    await browser.click(".offer", "']'");
    await browser.type(" \\n");
    await shows(".status", "✓ accepted 4 tokens");
    await lists(".tree .terminal", ["'\\n'", "']'", "NUMBER", "'['"]);
    const unfolded = await count(".tree .box");
    await browser.click(".controls label input");
    assert.equal(await count(".tree .box"), unfolded - 1);
    await browser.enter("textarea", "[ NAEM ]");
    await shows(".status", /not a token/);
    await shows(".place mark", "NAEM");
  },

  async "the stepper goes through shifts, scans and reductions"() {
    await browser.open(arrows, "#try");
    await browser.enter("textarea", "( NAME , NAME = [ NUMBER ] ) => NAME \\n");
    await browser.click("button", "First");
    assert.equal(await count(".node:not(.unbuilt)"), 0);
    await browser.click("button", "Next scan");
    await shows(".move", /^Scan ahead over ',' NAME '=' '\['…'\]' '\)'.* "=>", and decide to/);
    await browser.click("button", "Step");
    await shows(".move", "Reduce by rule 16: target → NAME");
    await shows(".node.current .box", "target");
    await browser.click("button", "Back");
    await browser.click("button", "Back");
    await shows(".move", /^Shift NAME/);
    const link = await browser.evaluate(() => document.querySelector(".counter").hash);
    await browser.open(arrows, link);
    await lists(".stack li", ["⊥0", "lines1", "'('5", "NAME11"]);
  },

  async "a reverse scan reads from the end"() {
    const grammar = sourcePath("tests/cases/field/lambda_or_tuple.bnf");
    await browser.open(writePage(grammar, "--scan", "reverse"), "#conflict/1");
    await browser.click(".choices a.try");
    await shows(".move", /^Scan back from the end of the input, and decide to/);
    await shows(".status", /accepted/);
  },

  async "without the runtime, the rest works and Try it says why"() {
    const withRuntime = (page, code) => writeScratch("other_runtime.html",
      readFileSync(page, "utf8").replace(/"runtime":"[^"]+"/, `"runtime":"${code}"`));
    await browser.open(withRuntime(danglingElse, ""), "#try");
    await shows(".notice", /cannot run here.*built without a compiler for WebAssembly/);
    await browser.go("#state/8");
    assert.match((await factsShown())["Shortest input"], /^IF TEST THEN CALL ELSE •.*not been run/);
    assert.ok(await crawl() > 20);
    await browser.open(withRuntime(arrows, ""), "#conflict/1");
    assert.deepEqual([await count(".choices .dot"), await count("a.try")], [2, 0]);
    await browser.open(withRuntime(pageOfCase("unrestricted/g1"), ""), "#state/3");
    assert.match((await factsShown())["Shortest input"], /^none was looked for, as the takin/);
    await browser.open(withRuntime(arrows, "AAAA"), "#try");
    await shows(".notice", /this browser does not run its WebAssembly/);
  },

  async "each start symbol can be tried, and an example picks its own"() {
    const grammar = "%start s e %skip / / %% s: 'k'; e: e '+' e | 'x';";
    await browser.open(writePage(writeScratch("starts.y", grammar)), "#try/text/x + x");
    await shows(".status", /unexpected 'x'/);
    await browser.go("#try/text/x + x//e");
    await shows(".status", /accepted/);
    await browser.go("#conflicts");
    await browser.click("a.try");
    await shows(".status", /accepted 5 tokens/);
    assert.ok(await crawl() > 5);
  },

  async "a fork is a move, and an ambiguous text shows both readings"() {
    const grammar = "%glr-parser %skip / / %% s: 'i' s 'e' s | 'i' s | 'x';";
    await browser.open(writePage(writeScratch("forks.y", grammar)), "#try/text/i x e x/4");
    await shows(".status", /accepted/);
    await shows(".move", /^Fork, try every action, and go on to shift/);
    await browser.go("#try/text/i i x e x");
    await shows(".status", /ambiguous This s has two parses/);
    await lists(".status li",
      ["rule 1 reads it as i s(i x) e s(x)", "rule 2 reads it as i s(i x e x)"]);
    assert.ok(await crawl() > 5);
  },

  async "the copies of a restricted nonterminal are one"() {
    await browser.open(writePage(writeScratch("restricted.y", `%token N /[a-z]+/ %skip / /
      %soft "do" %inline op %% s: !'-' e | "do" '=' list<e> ; e: N | op e ;
      op: '-' | '+' {} ; list<x>: x+ ;`)), "#symbol/e");
    assert.deepEqual((await browser.texts("aside li")).filter((name) => name === "e"), ["e"]);
    await browser.go("#try/text/do = - do");
    await shows(".status", /accepted/);
    assert.ok(await crawl() > 20);
  },

  async "an unrestricted rule pushes its left side back"() {
    await browser.open(pageOfCase("unrestricted/g1"), "#try/tokens/a a b b c c/9");
    await shows(".move", "Reduce by rule 3: D B → B D, which puts B back on the input");
    await lists(".unread .pushed", ["B"]);
    await lists(".node.current .box", ["D", "B"]);
    await browser.go("#try/tokens/a a a a b b b b b c c c c c");
    await shows(".status", /syntax error a rule has pushed back \w, in place of \$end/);
    assert.equal(await count(".offer"), 0);
  },

  async "a grammar with patterns takes text, and its repetitions are loops"() {
    await browser.open(writePage(sourcePath("examples/json.y")), "#try");
    await shows(".status", /accepted/);
    await browser.enter("textarea", '[1, "é", 23]');
    await lists(".tree .terminal", ["]", "23", ",", '"é"', ",", "1", "["]);
    await lists(".tree .nonterminal", ["value", "array", "value", "value", "value"]);
    await browser.click("#words");
    assert.equal(await browser.evaluate(() => document.querySelector("textarea").value),
      "[ NUMBER , STRING , NUMBER ]");
    await browser.click("#words");
    assert.equal(await browser.evaluate(() => document.querySelector("textarea").value),
      '[1, "é", 23]');
    await browser.go("#try/text/[1] @");
    await shows(".move", /^Reject/);
    await browser.go("#try/text/[1, @");
    await shows(".status", /lexical error unexpected character '@'/);
    await browser.click(".offer", '"null"');
    await shows(".status", /unexpected end of input \[1, null/);
    await browser.go("#symbol/array");
    await lists(".railroad .box", ["'['", "value", "','", "']'"]);
    assert.equal(await count(".railroad .loop"), 1);
  },

  async "the keyboard is enough"() {
    const focused = () => browser.evaluate(() => document.activeElement.textContent);
    await browser.open(arrows, "#states");
    await browser.press("/");
    await browser.type("pattern • '='");
    await shows("aside [role=status]", /^\d states$/);
    await browser.press("ArrowDown");
    await browser.press("Enter");
    await shows("h2", /^State 9/);
    assert.match(await focused(), /^9 /);
    await browser.enter("aside input", "12");
    await browser.press("Enter");
    await shows("h2", /^State 12/);

    await browser.go("#try/tokens/NUMBER \\n");
    for (let tabs = 0; tabs < 7; ++tabs) await browser.press("Tab");
    for (const key of ["Home", "ArrowRight", "ArrowRight"]) await browser.press(key);
    await shows(".move", /^Shift NUMBER/);
  },

  async "the theme follows the system, until it is switched"() {
    const isDark = async () => /^rgb\(\d\d?,/.test(
      await browser.evaluate(() => getComputedStyle(document.body).backgroundColor));
    for (const scheme of ["dark", "light"]) {
      await browser.prefer(scheme);
      await browser.open(arrows);
      assert.equal(await isDark(), scheme === "dark");
      await browser.click("#theme");
      assert.equal(await isDark(), scheme !== "dark");
    }
  },

  async "every link leads somewhere"() {
    const pages = [pageOfCase("field/member_modifiers"), pageOfCase("unrestricted/pruned_goto"),
      writePage(writeScratch("twice.bnf", "%token a b\nS -> A B | a B\nA B -> a B\nB -> b\n")),
      writePage(sourcePath("tests/golden/redundant_rules.y"), "--lr-type", "lr0")];
    for (const page of pages) {
      await browser.open(page);
      assert.ok(await crawl() > 20);
    }
  },

  async "a grammar's text stays text"() {
    const names = ['"</script><b>"', '"<!--<script>"', '"\\"\\\\&amp;"', '"{{script}}%/#😀"'];
    const [close, open, quotes, hole] = names;
    const text = `/* 😀 </script><b> \0 */\n%%\ns: s ${close} s | a ${open} ${quotes} ` +
      `| b ${open} ${hole} ;\na: 'x' ;\nb: 'x' ;\n`;
    // The comment also gets a byte that is not UTF-8.
    const bytes = Buffer.from(text).map((byte) => byte || 0xff);
    await browser.open(writePage(writeScratch("<b>&{{data}}.y", bytes)));
    assert.equal(await browser.evaluate(() => document.title), "<b>&{{data}}.y · takin");
    assert.ok(await crawl() > 20);
    await browser.go("#conflicts");
    await shows("mark", `s ${close} s`);
    const drawn = await browser.texts(".graph text, .tree text");
    assert.deepEqual(names.filter((name) => !drawn.includes(name)), []);
    await browser.go("#grammar");
    await browser.click(".railroad a.box", hole);
    await shows("h2", `${hole} terminal`);
    await browser.go("#source");
    await shows(".line", "1/* 😀 </script><b> \ufffd */");
    assert.deepEqual([await count("script"), await count("b")], [2, 0]);
  },
};

const postgresql = resolve(process.env.TAKIN_CORPUS ?? "", "postgresql.y");

async function checkPostgresql() {
  // Other tests share the machine, so one of three attempts will do.
  const isWithin = async (limit, measure) =>
    await measure() < limit || await measure() < limit || await measure() < limit;
  let page;
  assert.ok(await isWithin(5000, () => {
    const start = Date.now();
    page = writePage(postgresql);
    return Date.now() - start;
  }));
  assert.ok(statSync(page).size < 10e6);
  assert.ok(await isWithin(2000, () => browser.open(page, "#state/6000")));
  await shows("h2", /^State 6000/);
  await browser.go("#symbol/unreserved_keyword");
  assert.ok(await count(".railroad .box") > 300);
  const listed = await count("aside li");
  await browser.click("aside .more");
  assert.equal(await count("aside li"), 2 * listed);
  await browser.go("#try/tokens/SELECT ICONST + IDENT FROM IDENT");
  await shows(".status", "✓ accepted 6 tokens");
}

test("the page in Chromium", async (t) => {
  browser = await Browser.launch();
  const quietly = (check) => async () => {
    await check();
    assert.deepEqual(browser.complaints.splice(0), []);
  };
  for (const [name, check] of Object.entries(checks)) await t.test(name, quietly(check));
  await t.test("PostgreSQL's page is small and quick", { skip: !existsSync(postgresql) },
    quietly(checkPostgresql));
  await t.test("a request or a message would be noticed", async () => {
    await browser.evaluate(() => new Promise((done) =>
      Object.assign(new Image(), { onerror: () => done(), src: "missing.png" })));
    await browser.painted();
    assert.notDeepEqual(browser.complaints, []);
  });
  await browser.close();
});
