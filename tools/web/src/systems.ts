// The choice of the territory, the systems, the heights and the units.
import { choice, setSystem, setTerritory, systemOf, territory } from "./choice";
import { type Child, div, field, h, select, sentence, textInput } from "./dom";
import type { Side } from "./engine";
import { session, tr } from "./session";
import { systemBox } from "./system_box";

/** What a view calls when the choice changes: to be drawn anew, or only to work out its result again. */
export interface Changes {
  redraw: () => void;
  recompute: () => void;
}

export function territoryField({ redraw }: Changes): HTMLElement {
  const options = session.territories.map(({ id, name }): [string, string] => [id, name]);
  const choose = (id: string): void => {
    setTerritory(id);
    redraw();
  };
  return field(tr("Territory"), select("territory", options, choice.territory, choose));
}

export function unitsFor(side: Side): [string, string][] {
  const hasAngles = systemOf(side).geometry === "geographic";
  const units = session.engine.units().filter(({ isAngle }) => isAngle === hasAngles);
  return units.map(({ name, description }) => [name, sentence(description)]);
}

/** `noHeights` says what it means to choose none, and `unit` is the view's own field. */
export function sideFields(end: "from" | "to", noHeights: string, unit: HTMLElement, changes: Changes): Child[] {
  const side = choice[end];
  const system = systemOf(side);
  const kinds: [string, string][] = [
    ["", noHeights],
    ["h", tr("Ellipsoidal height")],
    ...territory().altitudes.map(({ code, name }): [string, string] => [code, tr("Altitudes {name}", { name })]),
  ];
  const heights = select(end + "-heights", kinds, side.heights, (value) => {
    side.heights = value;
    changes.redraw();
  });
  const epoch = textInput(end + "-epoch", side.epoch, (value) => {
    side.epoch = value;
    changes.recompute();
  });
  epoch.inputMode = "decimal";
  return [
    h("h2", {}, end === "from" ? tr("Source") : tr("Target")),
    systemBox(end + "-system", system, (chosen) => {
      setSystem(side, chosen);
      changes.redraw();
    }),
    div(
      "row",
      system.geometry !== "geocentric" && field(tr("Heights"), heights),
      field(tr("Unit"), unit),
      system.hasEpochs && field(tr("Epoch (decimal year)"), epoch),
    ),
  ];
}

export function axisNames(side: Side): string[] {
  const { geometry } = systemOf(side);
  if (geometry === "geocentric") return ["X", "Y", "Z"];
  const names = geometry === "projected" ? [tr("Easting"), tr("Northing")] : [tr("Longitude"), tr("Latitude")];
  if (side.heights === "") return names;
  return [...names, side.heights === "h" ? tr("Height (m)") : tr("Altitude (m)")];
}
