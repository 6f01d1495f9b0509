import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";

import { chooseSystem, launch, results, root, type, visit } from "./browser";

const browser = await launch();
after(() => browser.close());

// The first point of Circé's sample.
const lambert2 = ["494633.2967", "1871874.9647"];
const lambert93 = ["541396.9563", "6306599.0136"];

function assertNear(found: string[], expected: string[]): void {
  assert.equal(found.length, expected.length);
  const gaps = found.map((text, index) => parseFloat(text.replace(",", ".")) - Number(expected[index]));
  assert.ok(Math.hypot(...gaps) < 0.001, `${found.join(" ")}, not ${expected.join(" ")}`);
}

/** The table's rows, less those that need a grid that is not bundled. */
function circeSample(): Record<string, string>[] {
  const notBundled = ["LALLEMAND", "EVRF2019_z", "EVRF2019_m", "EGM2008", "PETRELS52", "GUAD88SB", "GUAD88SM"];
  const lines = readFileSync(join(root, "tests/data/circe.tsv"), "utf8").split("\n");
  const [names = [], ...rows] = lines.filter((line) => /^\w/.test(line)).map((line) => line.split("\t"));
  return rows
    .filter((cells) => !cells.some((cell) => notBundled.includes(cell)))
    .map((cells) => Object.fromEntries(names.map((name, index) => [name, cells[index] ?? ""])));
}

// Run inside the page, as 450 points typed from outside would take minutes. It uses the fields as a user does.
const typeRows = `(rows) => rows.map((row) => {
  const set = (id, value, event = "change") => {
    const field = document.getElementById(id);
    field.value = value;
    if (field.value !== value) throw new Error(value + " is not offered in " + id);
    field.dispatchEvent(new Event(event));
  };
  if (document.getElementById("territory").value !== row.territory) set("territory", row.territory);
  [["from", "source"], ["to", "target"]].forEach(([end, column], index) => {
    set(end + "-system", "IGNF:" + row[column], "input");
    document.getElementById(end + "-system").dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
    const units = row.units.split(">")[index];
    const altitudes = row[column + "_vertical"];
    if (!units.startsWith("XYZ")) set(end + "-heights", altitudes ? "IGNF:" + altitudes : units.endsWith("+h") ? "h" : "");
    if (document.getElementById(end + "-epoch")) set(end + "-epoch", row[column + "_epoch"], "input");
  });
  [row.x1, row.y1, row.z1].forEach((text, index) => text && set("in-" + index, text, "input"));
  return [document.getElementById("account").textContent, ...[...document.querySelectorAll("output")].map((each) => each.value)];
})`;

void test("every pair of Circé's sample that the bundled grids serve is within 1 mm", () =>
  visit(browser, async (page) => {
    const rows = circeSample();
    assert.ok(rows.length > 400);
    const found = await page.evaluate<string[][]>(`(${typeRows})(${JSON.stringify(rows)})`);
    const misses = rows.flatMap((row, index) => {
      const [account = "", ...values] = found[index] ?? [];
      const expected = [row.x2, row.y2, row.z2].filter(Boolean).map(Number);
      const [x = NaN, y = NaN, z = 0] = expected.map((value, axis) => parseFloat(values[axis] ?? "") - value);
      const units = row.units?.split(">")[1] ?? "";
      const metres = units.startsWith("lonlat_grad") ? 100_188 : units.startsWith("lonlat") ? 111_320 : 1;
      const squeeze = metres === 1 ? 1 : Math.cos((Number(row.y2) * metres) / 6_378_137);
      // As docs/transform.md says, this grid is bundled without its precision codes.
      const precision = account.includes("rgm04versrgm23") ? "no info" : (row.precision ?? "");
      const isRight = Math.hypot(x * metres * squeeze, y * metres, z) <= 0.001 && account.includes(precision);
      return isRight ? [] : [[...Object.values(row), "gave", ...values, account].join(" ")];
    });
    assert.deepEqual(misses, []);
  }));

void test("a point is converted as it is typed, copied and swapped", () =>
  visit(browser, async (page) => {
    await type(page, "494 633,2967", "1 871 874,9647");
    assertNear(await results(page), lambert93);
    assert.match(await page.innerText("#account"), /< 5 cm[^]*convergence[^]*mm\/km[^]*gr3df97a/);
    assert.equal(await page.locator("#map .point").count(), 1);
    await page.click("#copy");
    assert.equal(await page.evaluate("navigator.clipboard.readText()"), (await results(page)).join("\t"));
    await page.click("#swap");
    assert.equal(await page.inputValue("#from-system"), "RGF93 Lambert-93");
    assertNear(await results(page), lambert2);
  }));

void test("angles are read in any unit, and Lambert-93's origin has its published figures", () =>
  visit(browser, async (page) => {
    await chooseSystem(page, "from", "4171");
    for (const [unit, longitude, latitude] of [
      ["deg", "3°E", `46°30'00"N`],
      ["packed-dms", "3.0000", "46.3000"],
      ["grad", "3.33333333333", "51.66666666667"],
    ] as const) {
      await page.selectOption("#from-unit", unit);
      await type(page, longitude, latitude);
      assertNear(await results(page), ["700000", "6600000"]);
    }
    // Its scale factor there is 0.99905103.
    assert.match(await page.innerText("#account"), /0\.000000°[^]*-94[89]\.\d mm\/km/);
  }));

void test("a bad field says why beside it, and gives no result", () =>
  visit(browser, async (page) => {
    await type(page, "494633", "<b>18x</b>");
    assert.equal(await page.innerText("#in-1-fault"), "'<b>18x</b>' is not a number");
    assert.equal(await page.getAttribute("#in-1", "aria-invalid"), "true");
    assert.deepEqual(await results(page), ["", ""]);
    assert.ok(await page.isDisabled("#copy"));
  }));

void test("a point that does not fit offers what it does fit", () =>
  visit(browser, async (page) => {
    await type(page, ...lambert2.toReversed());
    await page.click("#exchange");
    assertNear(await results(page), lambert93);
    await type(page, ...lambert93);
    assert.match(await page.innerText(".problem"), /is outside NTF Lambert II/);
    assert.deepEqual(await results(page), ["", ""]);
    await page.getByRole("button", { name: "RGF93 Lambert-93" }).click();
    assertNear(await results(page), lambert93);
  }));

void test("the page follows the browser's language, and remembers the switch and the systems", () =>
  visit(
    browser,
    async (page) => {
      assert.match(await page.innerText("footer"), /indépendant de l'IGN/);
      await page.getByLabel("Territoire").selectOption("REU");
      await chooseSystem(page, "to", "rgr92 géographiques");
      await page.click("#language");
      await page.reload();
      assert.equal(await page.inputValue("#to-system"), "RGR92 geographic");
      assert.equal(await page.getAttribute("html", "lang"), "en");
      await page.evaluate(`localStorage.setItem("proj-ign", '{"from": 3, "territory": "gone"}')`);
      await page.reload();
      assert.equal(await page.inputValue("#to-system"), "RGF93 Lambert-93");
    },
    { locale: "fr-FR" },
  ));

void test("on a phone, in each territory and tab, nothing overflows and every field has a label", () =>
  visit(
    browser,
    async (page) => {
      const unlabelled = `[...document.querySelectorAll("input, select, textarea, output")].filter((each) => !each.labels.length).length`;
      const check = async (): Promise<void> => {
        assert.equal(await page.evaluate(unlabelled), 0);
        assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 360);
      };
      for (let index = 0; index < (await page.locator("#territory option").count()); ++index) {
        await page.selectOption("#territory", { index });
        await check();
      }
      for (const tab of ["#tab-file", "#tab-grids"]) {
        await page.click(tab);
        await check();
      }
    },
    { locale: "fr-FR", viewport: { width: 360, height: 740 } },
  ));
