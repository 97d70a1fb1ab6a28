// For each address, prints the milliseconds from asking Chromium for the page to its first paint
// there: the median of five.
// Usage: node open_page.mjs PAGE ADDRESS...
import { Browser } from "../tests/page/browser.mjs";

const [page, ...addresses] = process.argv.slice(2);

Browser.launch().then(async (browser) => {
  for (const address of addresses) {
    const times = [];
    while (times.length < 5) times.push(await browser.open(page, address));
    console.log(times.sort((one, other) => one - other)[2]);
  }
  await browser.close();
});
