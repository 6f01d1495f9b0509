// Times the page beside cs2cs, and fails if it misses its aims. See docs/web.md.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { launch, pageFile, scratch, visit } from "./browser";

const lines = 1_000_000;
const points = join(scratch, "points.txt");
const point = (index: number): string =>
  [400_000 + ((index * 7919.123) % 400_000), 2_000_000 + ((index * 6007.456) % 450_000)]
    .map((each) => each.toFixed(3))
    .join(" ");
writeFileSync(points, Array.from({ length: lines }, (_, index) => point(index) + "\n").join(""));

// These run inside the page, so that the times are its own.
const firstAnswer = `new MutationObserver((_, observer) => {
  if (!document.getElementById("in-1")) return;
  observer.disconnect();
  ["600000", "2400000"].forEach((value, index) =>
    Object.assign(document.getElementById("in-" + index), { value }).dispatchEvent(new Event("input")));
  if (document.getElementById("out-0").value) window.answered = performance.now();
}).observe(document, { childList: true, subtree: true })`;
const watch = `window.watched = new Promise((resolve) => addEventListener("change", () => {
  const start = performance.now();
  let [last, pause] = [start, 0];
  setInterval(() => {
    pause = Math.max(pause, performance.now() - last);
    last = performance.now();
    if (document.getElementById("totals")) resolve([last - start, pause]);
  }, 5);
}, true)); 0`;

const rounds: Record<"opening" | "page" | "pause" | "cs2cs", number>[] = [];
for (let round = 0; round < 3; ++round) {
  const browser = await launch();
  await visit(
    browser,
    async (page) => {
      const opening = await page.evaluate<number>("answered");
      await page.click("#tab-file");
      await page.evaluate(watch);
      await page.setInputFiles("#point-file", points);
      const [converting, pause] = await page.evaluate<[number, number]>("watched");
      assert.equal(await page.innerText("#totals"), `${lines} points converted`);
      const start = performance.now();
      execFileSync("cs2cs", ["-d", "4", "EPSG:27572", "EPSG:2154", points], { stdio: "ignore" });
      rounds.push({ opening, page: converting, pause, cs2cs: performance.now() - start });
    },
    {},
    firstAnswer,
  );
  await browser.close();
}

const median = (name: keyof (typeof rounds)[0]): number =>
  Math.round(rounds.map((round) => round[name]).sort((one, other) => one - other)[1] ?? NaN);
console.log(`size: ${(statSync(pageFile).size / 1e6).toFixed(1)} MB`);
console.log(`from opening to the first answer: ${median("opening")} ms`);
console.log(`a million lines: ${median("page")} ms, against ${median("cs2cs")} ms for cs2cs`);
console.log(`longest pause of the page meanwhile: ${median("pause")} ms`);
assert.ok(median("opening") < 1000 && median("page") < median("cs2cs") && median("pause") < 200);
