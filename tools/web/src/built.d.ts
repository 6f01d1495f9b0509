// What build.ts supplies.
declare module "engine-glue" {
  export default function createEngine(settings: object): Promise<unknown>;
}

/** worker.ts, bundled. */
declare const WORKER_SOURCE: string;
