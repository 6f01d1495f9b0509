// Long tasks, each in a worker of its own.
import type { ConvertedFile, FileResult, Grid, Language, Options } from "./engine";
import { session, tr } from "./session";

type Task = { kind: "grid"; file: File } | { kind: "points"; file: File; outputName: string; options: Options };

export type Download = ConvertedFile & { blob: Blob };

interface Results {
  grid: Grid | { error: string };
  points: Exclude<FileResult, ConvertedFile> | Download;
}

export interface Order {
  module: WebAssembly.Module;
  grids: Grid[];
  language: Language;
  task: Task;
}

export type Report = { result: Results[keyof Results] } | { lines: number; share: number } | { failure: string };

const workerAddress = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

/** A task that is aborted never answers. */
export function run<Given extends Task>(
  task: Given,
  signal?: AbortSignal,
  progress?: (lines: number, share: number) => void,
): Promise<Results[Given["kind"]] | { error: string }> {
  const { engine, module, grids, language } = session;
  const { name: file, size } = task.file;
  if (size > engine.maxFileBytes()) {
    const limit = engine.maxFileBytes() / 2 ** 20;
    const error = tr("{file} is past the page's limit of {limit} MiB: split it, or use the command", { file, limit });
    return Promise.resolve({ error });
  }
  return new Promise((resolve) => {
    const worker = new Worker(workerAddress);
    const stop = (): void => {
      worker.terminate();
    };
    const fail = (cause: string): void => {
      stop();
      resolve({ error: tr("the browser could not read {file}: {cause}", { file, cause }) });
    };
    signal?.addEventListener("abort", stop);
    worker.onerror = (event): void => {
      fail(event.message);
    };
    worker.onmessage = ({ data }: MessageEvent<Report>): void => {
      if (signal?.aborted) return;
      if ("lines" in data) {
        progress?.(data.lines, data.share);
      } else if ("failure" in data) {
        fail(data.failure);
      } else {
        stop();
        resolve(data.result as Results[Given["kind"]]);
      }
    };
    worker.postMessage({ module, grids, language, task } satisfies Order);
  });
}
