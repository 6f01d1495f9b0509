// The territory and the two systems, which are remembered from one visit to the next.
import type { Language, Side, System, Territory } from "./engine";
import { session, systemsIn } from "./session";

interface Choice {
  territory: string;
  from: Side;
  to: Side;
  /** Only once the user has overridden the browser's. */
  language?: Language;
}

const storageKey = "proj-ign";

export const choice: Choice = { territory: "", from: noSide(), to: noSide() };

function noSide(): Side {
  return { code: "", heights: "", unit: "", epoch: "" };
}

export function first<Item>(items: Item[]): Item {
  if (items[0] === undefined) throw new Error("an empty list");
  return items[0];
}

export function territory(): Territory {
  const all = session.territories;
  return all.find(({ id }) => id === choice.territory) ?? first(all);
}

export function systemOf(side: Side): System {
  return first(systemsIn(choice.territory).filter(({ code }) => code === side.code));
}

/** Keeps what still makes sense of the side's unit and heights. */
export function setSystem(side: Side, system: System): void {
  const before = systemsIn(choice.territory).find(({ code }) => code === side.code);
  if (before?.unit !== system.unit) side.unit = system.unit;
  side.code = system.code;
  const isKnown = side.heights === "h" || territory().altitudes.some(({ code }) => code === side.heights);
  if (system.geometry === "geocentric" || !isKnown) side.heights = "";
}

/** Starts with the job that is most often done there: from an old projection to the current one. */
export function setTerritory(id: string): void {
  choice.territory = id;
  const systems = systemsIn(id);
  const named = (name: string): System | undefined => session.engine.systems(id, name)[0];
  const projected = systems.filter(({ geometry, hasEpochs }) => geometry === "projected" && !hasEpochs);
  const from = named("lambert 2 étendu") ?? projected.find((each) => !each.knowsEllipsoidalHeights) ?? first(systems);
  const current = [...projected, ...systems].filter((each) => each.knowsEllipsoidalHeights && each !== from);
  const zone = /UTM.*/.exec(from.name)?.[0];
  const inSameZone = current.find(({ name }) => zone !== undefined && name.endsWith(zone));
  const to = named("lambert93") ?? inSameZone ?? current[0] ?? first(systems);
  choice.from = noSide();
  choice.to = noSide();
  setSystem(choice.from, from);
  setSystem(choice.to, to);
}

function isSide(side: Side): boolean {
  const system = systemsIn(choice.territory).find(({ code }) => code === side.code);
  const unit = session.engine.units().find(({ name }) => name === side.unit);
  return (
    system !== undefined &&
    unit?.isAngle === (system.geometry === "geographic") &&
    typeof side.epoch === "string" &&
    ["", "h", ...territory().altitudes.map(({ code }) => code)].includes(side.heights)
  );
}

export function recall(): void {
  try {
    Object.assign(choice, JSON.parse(localStorage.getItem(storageKey) ?? "{}"));
    if (isSide(choice.from) && isSide(choice.to)) return;
  } catch {
    // Storage may be forbidden, or hold something else: every local file can write to it.
  }
  setTerritory(first(session.territories).id);
}

export function remember(): void {
  try {
    localStorage.setItem(storageKey, JSON.stringify(choice));
  } catch {
    // The page works as well without.
  }
}
