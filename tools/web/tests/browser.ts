// The built page in real Chromium, from file://, and the command to compare it with.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";

export const root = resolve(import.meta.dirname, "../../..");
export const pageFile = join(root, "build/proj-ign.html");
export const reference = process.env.PROJ_IGN_REFERENCE ?? join(root, "../shared");
export const command = join(process.env.PROJ_IGN_BUILD ?? join(root, "build/dev"), "stage/bin/proj-ign");
export const scratch = mkdtempSync(join(tmpdir(), "proj-ign-web-"));

process.on("exit", () => {
  rmSync(scratch, { recursive: true });
});

export function launch(): Promise<Browser> {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Fails on any request, on anything that the page's own policy had to block, and on any error in a script. */
export async function visit(
  browser: Browser,
  use: (page: Page) => Promise<void>,
  options: BrowserContextOptions = {},
  firstScript = "",
): Promise<void> {
  const permissions = ["clipboard-read", "clipboard-write"];
  const context = await browser.newContext({ locale: "en-GB", offline: true, permissions, ...options });
  const address = pathToFileURL(pageFile).href;
  const faults: string[] = [];
  context.on("request", (request) => {
    if (request.url() !== address && !/^(blob|data):/.test(request.url())) faults.push("request: " + request.url());
  });
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  try {
    const page = await context.newPage();
    await page.addInitScript(firstScript);
    await page.goto(address);
    await page.waitForSelector("#territory");
    await use(page);
  } finally {
    await context.close();
    assert.deepEqual(faults, []);
  }
}

export async function chooseSystem(page: Page, end: "from" | "to", words: string): Promise<void> {
  await page.fill(`#${end}-system`, words);
  await page.press(`#${end}-system`, "Enter");
}

export async function type(page: Page, ...coordinates: string[]): Promise<void> {
  for (const [index, text] of coordinates.entries()) await page.fill(`#in-${index}`, text);
}

export function results(page: Page): Promise<string[]> {
  return page.locator("output").allTextContents();
}

export async function give(page: Page, name: string, buffer: Buffer): Promise<void> {
  await page.click("#tab-file");
  await page.setInputFiles("#point-file", { name, mimeType: "text/plain", buffer });
}

export async function download(page: Page, button: string): Promise<Buffer> {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return readFileSync(await file.path());
}

/** By default between the systems that the page opens with. */
export function transform(input: Buffer, ...options: string[]): Buffer {
  const ends = [
    ["--from", "IGNF:NTFLAMB2E"],
    ["--to", "IGNF:RGF93LAMB93"],
  ].filter(([name = ""]) => !options.includes(name));
  const { stdout } = spawnSync(command, ["transform", ...ends.flat(), ...options], { input, env: { HOME: scratch } });
  assert.ok(stdout.length > 0);
  return stdout;
}
