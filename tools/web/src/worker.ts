// Does one long task, so that the page stays alive and can cancel it.
import { bytesToHex } from "@noble/hashes/utils";
import { sha256 } from "@noble/hashes/sha2";

import { startEngine } from "./engine";
import type { Order, Report } from "./tasks";

function tell(report: Report): void {
  self.postMessage(report);
}

/** The browser's own is several times faster, but a page served over plain HTTP does not have it. */
async function checksum(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  return bytesToHex(isSecureContext ? new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)) : sha256(bytes));
}

async function work({ module, grids, language, task }: Order): Promise<void> {
  const engine = await startEngine(module, grids);
  engine.speak(language);
  const { name } = task.file;
  const bytes = new Uint8Array(await task.file.arrayBuffer());
  if (task.kind === "grid") {
    tell({ result: engine.readGrid(name, bytes) });
    return;
  }
  const job = { name, outputName: task.outputName, sha256: await checksum(bytes), options: task.options };
  let told = 0;
  const result = engine.convertFile(job, bytes, (lines, share) => {
    if (performance.now() - told < 50) return;
    told = performance.now();
    tell({ lines, share });
  });
  // Making the Blob copies the output, which would hold up the page.
  tell({ result: "parts" in result ? { ...result, parts: [], blob: new Blob(result.parts) } : result });
}

self.onmessage = (event: MessageEvent<Order>): void => {
  work(event.data).catch((error: unknown) => {
    tell({ failure: String(error) });
  });
};
