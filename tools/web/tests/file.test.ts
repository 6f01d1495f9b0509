import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";

import {
  chooseSystem,
  download,
  give,
  launch,
  reference,
  results,
  root,
  scratch,
  transform,
  type,
  visit,
} from "./browser";

const browser = await launch();
after(() => browser.close());

const sheet = [
  "Levé du 3 août;;;;",
  "Matricule;X;Y;Z;Désignation",
  'B1;494 633,2967;1 871 874,9647;135,20;"Borne; côté église"',
  "B2;600123,45;2428456,78;35,2;<img src=x onerror=alert(1)>",
  "B3;<script>;2428456,78;35,2;illisible",
  "",
].join("\r\n");

void test("a French spreadsheet's CSV comes back as `transform` writes it, in any encoding", () =>
  visit(
    browser,
    async (page) => {
      for (const bytes of [
        Buffer.from(sheet, "latin1"),
        Buffer.from("\uFEFF" + sheet),
        Buffer.from("\uFEFF" + sheet, "utf16le"),
      ]) {
        await give(page, "levé.csv", bytes);
        assert.deepEqual(await download(page, "#download"), transform(bytes));
      }
      assert.equal(await page.innerText("#totals"), "2 points transformés, 1 ligne rejetée");
      assert.deepEqual(await page.locator("#input th.marked").allInnerTexts(), [
        "2 · Est (E)",
        "3 · Nord (N)",
        "4 · Hauteur",
      ]);
      assert.match(await page.innerText("#refusals"), /5\s.*'<script>' n'est pas un nombre/);
      assert.match(await page.innerText("#input"), /<img src=x/);
      assert.equal(await page.locator("main img, main script").count(), 0);
    },
    { locale: "fr-FR" },
  ));

void test("the added columns and the report are those of `transform`", () =>
  visit(browser, async (page) => {
    const bytes = Buffer.from(sheet, "latin1");
    await give(page, "survey.csv", bytes);
    const flags = ["--append", "--precision", "--factors"];
    for (const flag of flags) await page.check("#option" + flag);
    const report = join(scratch, "report.html");
    assert.deepEqual(await download(page, "#download"), transform(bytes, ...flags, "--report", report));
    const body = (html: Buffer): string =>
      html.toString().replace(/.*(Transformation of|row>(Date|Input|Output)).*\n/g, "");
    assert.equal(body(await download(page, "#save-report")), body(readFileSync(report)));
    const [opened] = await Promise.all([page.waitForEvent("popup"), page.click("#open-report")]);
    assert.match(await opened.innerText("h1"), /survey\.csv/);
  }));

void test("pasted cells are copied back", () =>
  visit(browser, async (page) => {
    const cells = "nom\tX\tY\nBé\t494633,2967\t1871874,9647\n";
    await page.click("#tab-file");
    await page.evaluate((text) => navigator.clipboard.writeText(text), cells);
    await page.press("#cells", "ControlOrMeta+v");
    await page.click("#copy-file");
    await page.getByText("Copied").waitFor();
    assert.equal(await page.evaluate("navigator.clipboard.readText()"), transform(Buffer.from(cells)).toString());
  }));

void test("a doubt is a question, and its answer is the command's option", () =>
  visit(browser, async (page) => {
    await page.selectOption("#to-heights", "h");
    const heights = Buffer.from("id;X;Y;Z\nA;600123.45;2428456.78;35.2\n");
    await give(page, "heights.csv", heights);
    assert.equal(await page.innerText("legend"), "The file does not say which system its altitudes are in");
    assert.equal(await page.locator("#download").count(), 0);
    await page.getByRole("button", { name: "NGF-IGN69" }).click();
    const expected = transform(heights, "--from", "IGNF:NTFLAMB2E+IGNF:IGN69", "--to", "IGNF:RGF93LAMB93+h");
    assert.deepEqual(await download(page, "#download"), expected);

    await page.selectOption("#to-heights", "");
    await page.selectOption("#from-heights", "");
    const two = Buffer.from("id;X;Y;a;b\nA;600123.45;2428456.78;600223.45;2428556.78\n");
    await give(page, "two.csv", two);
    await page.getByRole("button", { name: "To convert both" }).click();
    assert.deepEqual(await download(page, "#download"), transform(two, "--columns", "2,3", "--columns", "4,5"));
  }));

void test("a dropped file is converted", () =>
  visit(browser, async (page) => {
    await page.evaluate(`{
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(["494633.2967 1871874.9647"], "one.txt"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }`);
    assert.match((await download(page, "#download")).toString(), /^541396\.956\d 6306599\.013\d$/);
  }));

void test("what cannot be converted is refused with its cause", () =>
  visit(browser, async (page) => {
    for (const [name, content, cause] of [
      ["empty.csv", "", "holds no points"],
      ["book.xlsx", "PK\x03\x04", "save the sheet as CSV"],
      ["picture.png", "\x89PNG\0\0\0\x01\x02", "not text"],
    ] as const) {
      await give(page, name, Buffer.from(content, "latin1"));
      await page.locator(".problem", { hasText: cause }).waitFor();
    }
    const huge = join(scratch, "huge.csv");
    writeFileSync(huge, "");
    truncateSync(huge, 256 * 2 ** 20 + 1);
    await page.setInputFiles("#point-file", huge);
    assert.match(await page.innerText(".problem"), /limit of 256 MiB/);
  }));

void test("a long conversion shows progress, and can be cancelled", () =>
  visit(browser, async (page) => {
    const long = join(scratch, "long.txt");
    writeFileSync(long, "600123.45 2428456.78\n".repeat(5_000_000));
    await page.click("#tab-file");
    await page.setInputFiles("#point-file", long);
    await page.waitForSelector("progress[value]");
    await page.click("#cancel");
    assert.match(await page.innerText("#outcome"), /cancelled/);
    await give(page, "short.txt", Buffer.from("600123.45 2428456.78\n"));
    assert.equal(await page.innerText("#totals"), "1 point converted");
  }));

void test("gr3df97a.txt gives IGN's ntf_r93.gsb to the byte, and a damaged one is refused", () =>
  visit(browser, async (page) => {
    const text = readFileSync(join(root, "grids/gr3df97a.txt"));
    await page.click("#tab-grids");
    await page.setInputFiles("#grid-files", {
      name: "cut.txt",
      mimeType: "text/plain",
      buffer: text.subarray(0, -500),
    });
    assert.match(await page.innerText(".problem"), /cut\.txt:\d+/);
    await page.setInputFiles("#grid-files", join(root, "grids/gr3df97a.txt"));
    const sum = createHash("sha256").update(await download(page, "#ntv2"));
    assert.equal(sum.digest("hex"), "08734dadf9158ceeee3590120a26710f4abcdacb7ecde2782370b1919fc19db2");
  }));

void test("a grid that is not bundled is asked for", () =>
  visit(browser, async (page) => {
    await page.selectOption("#from-heights", "IGNF:LALLEMAND");
    await page.selectOption("#to-heights", "IGNF:IGN69");
    await type(page, "600123.45", "2428456.78", "35");
    assert.match(await page.innerText(".problem"), /corron[^]*Grids tab/i);
  }));

const lallemand = join(reference, "ign/circe-grids/FR/corrON_v1-0_IGN69.tac");

void test(
  "IGN's Lallemand grid is used once it is added",
  { skip: process.env.CI !== "true" && !existsSync(lallemand) && "no reference folder" },
  () =>
    visit(browser, async (page) => {
      await page.click("#tab-grids");
      await page.setInputFiles("#grid-files", lallemand);
      await page.waitForSelector(".done");
      await page.click("#tab-point");
      for (const end of ["from", "to"] as const) await chooseSystem(page, end, "RGF93v2bG");
      await page.selectOption("#from-heights", "IGNF:LALLEMAND");
      await page.selectOption("#to-heights", "IGNF:IGN69");
      // From Circé's sample.
      await type(page, "3.2558413052", "45.2341478256", "2416.4468");
      assert.ok(Math.abs(Number((await results(page))[2]) - 2416.5756) < 0.001);
    }),
);
