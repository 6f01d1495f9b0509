// One point, converted as it is typed.
import { choice, first, setSystem, setTerritory, territory } from "./choice";
import {
  button,
  type Child,
  copyButton,
  div,
  facts,
  field,
  fill,
  h,
  problem,
  select,
  sentence,
  textInput,
} from "./dom";
import type { ConvertedPoint, Offer, RefusedPoint } from "./engine";
import { map } from "./map";
import { session, tr } from "./session";
import { axisNames, type Changes, sideFields, territoryField, unitsFor } from "./systems";

const maxOffers = 6;
/** In milliseconds. A number that is half typed is outside every system, and that is no news. */
const refusalDelay = 500;

let typed = ["", "", ""];

function detailsOf(point: ConvertedPoint): HTMLElement {
  const { convergence: degrees, convergenceInGrads: grads, alteration } = point;
  const shownClass = (label: string): string => (label === "no info" ? tr("no info") : label);
  return facts([
    [tr("Horizontal precision"), shownClass(point.precision)],
    [tr("Vertical precision"), shownClass(point.verticalPrecision)],
    [tr("Meridian convergence"), degrees && tr("{degrees}° ({grads} gon)", { degrees, grads })],
    [tr("Linear alteration"), alteration && alteration + " mm/km"],
    [tr("Route"), point.route],
    [tr("Note"), point.assumesHeight ? tr("No height is given, so it is taken as 0.") : ""],
  ]);
}

function refusalOf({ error, fits = [], fitsSwapped }: RefusedPoint, redraw: () => void): HTMLElement {
  const take = (offer: Offer): void => {
    if (offer.territory !== choice.territory) setTerritory(offer.territory);
    setSystem(choice.from, first(session.engine.systems(offer.territory, offer.code)));
    redraw();
  };
  const exchange = (): void => {
    typed = [typed[1] ?? "", typed[0] ?? "", typed[2] ?? ""];
    redraw();
  };
  const local = fits.filter((offer) => offer.territory === choice.territory);
  const offers = (local.length > 0 ? local : fits).slice(0, maxOffers).map((offer) => {
    const there = session.territories.find(({ id }) => id === offer.territory && id !== choice.territory);
    return button("", there ? offer.name + " — " + there.name : offer.name, () => {
      take(offer);
    });
  });
  return problem(
    error,
    fitsSwapped && div("actions", button("exchange", tr("It fits with the two coordinates exchanged"), exchange)),
    offers.length > 0 && h("p", {}, tr("These numbers fit another source system:")),
    offers.length > 0 && div("actions", ...offers),
    error.includes("grid install") && h("p", {}, tr("In this page, add that file in the Grids tab.")),
  );
}

export function pointView(redraw: () => void): Child[] {
  const changes: Changes = { redraw, recompute };
  const inputs = axisNames(choice.from).map((name, index) => {
    const input = textInput("in-" + String(index), typed[index] ?? "", (value) => {
      typed[index] = value;
      recompute();
    });
    const fault = h("small", { id: input.id + "-fault", className: "fault" });
    input.className = "number";
    input.setAttribute("aria-describedby", fault.id);
    input.onpaste = (event): void => {
      spread(event, index);
    };
    return { input, fault, field: field(name, input, fault) };
  });
  const outputs = axisNames(choice.to).map((name, index) => {
    const output = h("output", { id: "out-" + String(index), className: "number" });
    return { output, field: field(name, output) };
  });
  const results = (): string[] => outputs.map(({ output }) => output.value);
  const copy = copyButton("copy", tr("Copy the result"), () => results().join("\t"));
  const account = h("div", { id: "account", ariaLive: "polite" });
  const refusal = h("div", { id: "refusal", ariaLive: "polite" });
  const picture = h("figure");
  let waiting: number | undefined;

  /** Cells copied together from a spreadsheet fill the fields in turn. */
  function spread(event: ClipboardEvent, start: number): void {
    const cells = (event.clipboardData?.getData("text") ?? "").trim().split(/\s*[\t;]\s*|,\s+|(?<=[.,]\d+) +(?=-?\d)/);
    if (cells.length < 2 || start + cells.length > typed.length) return;
    event.preventDefault();
    typed.splice(start, cells.length, ...cells);
    redraw();
  }

  function recompute(): void {
    const result = session.engine.point(choice.from, choice.to, typed);
    inputs.forEach(({ input, fault }, index) => {
      fault.textContent = "faults" in result && input.value.trim() !== "" ? sentence(result.faults[index] ?? "") : "";
      input.ariaInvalid = String(fault.textContent !== "");
    });
    outputs.forEach(({ output }, index) => (output.value = "values" in result ? (result.values[index] ?? "") : ""));
    copy.disabled = !("values" in result);
    fill(picture, map(territory(), "values" in result ? result.place : undefined));
    fill(refusal);
    window.clearTimeout(waiting);
    if ("error" in result)
      waiting = window.setTimeout(() => {
        fill(refusal, refusalOf(result, redraw));
      }, refusalDelay);
    if ("values" in result) fill(account, detailsOf(result));
    else fill(account, h("p", { className: "hint" }, tr("Type the coordinates: the result follows as you type.")));
  }

  function swap(): void {
    typed = typed.map((_, index) => results()[index] ?? "");
    [choice.from, choice.to] = [choice.to, choice.from];
    redraw();
  }

  const side = (end: "from" | "to", ...coordinates: HTMLElement[]): HTMLElement => {
    const unit = select(end + "-unit", unitsFor(choice[end]), choice[end].unit, (value) => {
      choice[end].unit = value;
      redraw();
    });
    const fields = sideFields(end, tr("None"), unit, changes);
    return h(
      "section",
      { className: "card" },
      ...fields,
      div("row coordinates", ...coordinates),
      end === "from" && refusal,
    );
  };
  recompute();
  return [
    territoryField(changes),
    div("pair", side("from", ...inputs.map((each) => each.field)), side("to", ...outputs.map((each) => each.field))),
    div("actions between", button("swap", tr("Swap source and target"), swap), copy),
    h("section", { className: "card details" }, account, picture),
  ];
}
