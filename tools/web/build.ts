// Puts the engine, the interface and the outlines into one file.
// usage: build.ts ENGINE_FOLDER OUTPUT.html, from this folder
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

import { buildSync } from "esbuild";

import { land } from "./land";

const maxPageBytes = 10_000_000;
const [folder = "", output = ""] = process.argv.slice(2);

function bundle(entry: string, define: Record<string, string> = {}): string {
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    format: "iife",
    target: "es2022",
    alias: { "engine-glue": resolve(folder, "engine.js") },
    // Emscripten asks only so as to find files, and is given its one file.
    define: { "import.meta.url": '"file:///"', ...define },
  });
  return outputFiles.map(({ text }) => text).join("");
}

const script = bundle("src/main.ts", { WORKER_SOURCE: JSON.stringify(bundle("src/worker.ts")) });
const parts: Record<string, string> = {
  SCRIPT: script,
  SCRIPT_HASH: "sha256-" + createHash("sha256").update(script).digest("base64"),
  STYLE: readFileSync("src/page.css", "utf8"),
  LAND: JSON.stringify(land()),
  ENGINE: readFileSync(resolve(folder, "engine.wasm")).toString("base64"),
};
const page = readFileSync("src/page.html", "utf8").replace(/@([A-Z_]+)@/g, (mark, name: string) => parts[name] ?? mark);
if (Buffer.byteLength(page) >= maxPageBytes) throw new Error("the page must stay under 10 MB");
writeFileSync(output, page);
