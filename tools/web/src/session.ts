// The running engine, with its language and the grids that it was given.
import { type Engine, type Grid, type Language, startEngine, type System, type Territory } from "./engine";

interface Session {
  module: WebAssembly.Module;
  engine: Engine;
  grids: Grid[];
  language: Language;
  /** In that language. */
  territories: Territory[];
  systems: Map<string, System[]>;
}

export let session: Session;

/** An engine keeps the grids that it has read, so another grid takes a new engine. */
export async function openSession(module: WebAssembly.Module, grids: Grid[], language: Language): Promise<void> {
  session = { module, engine: await startEngine(module, grids), grids, language, territories: [], systems: new Map() };
  speak(language);
}

export function speak(language: Language): void {
  session.language = language;
  session.engine.speak(language);
  session.territories = session.engine.territories();
  session.systems.clear();
  document.documentElement.lang = language;
}

export function systemsIn(territory: string): System[] {
  const systems = session.systems.get(territory) ?? session.engine.systems(territory, "");
  session.systems.set(territory, systems);
  return systems;
}

type Values = Record<string, string | number>;

function filled(sentence: string, values: Values): string {
  return sentence.replace(/\{(\w+)\}/g, (_, name: string) => values[name]?.toLocaleString(session.language) ?? "");
}

/** As in C++, and from the same catalogue. */
export function tr(sentence: string, values: Values = {}): string {
  return filled(session.engine.translation(sentence), values);
}

export function trn(one: string, many: string, count: number): string {
  return filled(session.engine.plural(one, many, count), { count });
}
