// The C++ in ../engine, with the types of what it takes and gives.
import { sha256 } from "@noble/hashes/sha2";
import createEngine from "engine-glue";

export type Language = "en" | "fr";
export type Geometry = "projected" | "geographic" | "geocentric";
/** West, south, east and north, in degrees. */
export type Box = [number, number, number, number];

export interface Named {
  code: string;
  usualCode: string;
  name: string;
}

export interface System extends Named {
  geometry: Geometry;
  unit: string;
  hasEpochs: boolean;
  knowsEllipsoidalHeights: boolean;
}

export interface Territory {
  id: string;
  name: string;
  altitudes: Named[];
  areas: Box[];
  hasNeighbours: boolean;
}

/** One end of a transformation. Its heights are "", "h" for ellipsoidal ones, or the code of altitudes. */
export interface Side {
  code: string;
  heights: string;
  unit: string;
  epoch: string;
}

export interface Place {
  longitude: number;
  latitude: number;
}

export interface Offer {
  code: string;
  name: string;
  territory: string;
}

export interface ConvertedPoint {
  values: string[];
  place: Place;
  precision: string;
  verticalPrecision: string;
  convergence: string;
  convergenceInGrads: string;
  alteration: string;
  assumesHeight: boolean;
  route: string;
}

export interface RefusedPoint {
  error: string;
  fitsSwapped?: boolean;
  fits?: Offer[];
}

/** By the names that `transform` gives them, such as "--columns". */
export type Options = Record<string, string>;

export interface Row {
  line: number;
  /** Above the points, as a header is. */
  isAbove: boolean;
  cells: string[];
}

export type Mark = "x" | "y" | "z" | "point" | "epoch" | "system";

export interface ConvertedFile {
  parts: Uint8Array<ArrayBuffer>[];
  encoding: string;
  totals: string;
  converted: number;
  refused: number;
  facts: [string, string][];
  marks: Record<number, Mark | undefined>;
  input: Row[];
  output: Row[];
  refusals: { line: number; cause: string; text: string }[];
  report: string;
}

export interface Doubt {
  question: string;
  answers: { options: string[]; meaning: string }[];
}

export type FileResult = ConvertedFile | { doubt: Doubt; input: Row[] } | { error: string; input?: Row[] };

export interface Grid {
  name: string;
  native: Uint8Array<ArrayBuffer>;
  ntv2?: Uint8Array<ArrayBuffer>;
}

export interface Engine {
  version(): string;
  maxFileBytes(): number;
  speak(language: Language): void;
  translation(sentence: string): string;
  plural(one: string, many: string, count: number): string;
  territories(): Territory[];
  systems(territory: string, words: string): System[];
  units(): { name: string; description: string; isAngle: boolean }[];
  point(from: Side, to: Side, typed: string[]): ConvertedPoint | RefusedPoint | { faults: string[] };
  convertFile(
    job: { name: string; outputName: string; sha256: string; options: Options },
    bytes: Uint8Array,
    progress: (lines: number, share: number) => void,
  ): FileResult;
  readGrid(name: string, bytes: Uint8Array): Grid | { error: string };
  installGrid(name: string, native: Uint8Array): void;
  missingGrids(): { name: string; use: string }[];
}

export async function startEngine(module: WebAssembly.Module, grids: Grid[]): Promise<Engine> {
  const engine = (await createEngine({
    instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): void {
      void WebAssembly.instantiate(module, imports).then(done);
    },
    newSha256: () => sha256.create(),
  })) as Engine;
  for (const grid of grids) engine.installGrid(grid.name, grid.native);
  return engine;
}
