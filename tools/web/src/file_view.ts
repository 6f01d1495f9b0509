// A file of points, or cells from a spreadsheet.
import { choice, systemOf, territory } from "./choice";
import {
  button,
  type Child,
  copyButton,
  div,
  facts,
  field,
  filePicker,
  fill,
  h,
  problem,
  save,
  select,
  sentence,
} from "./dom";
import type { Doubt, Options, Side } from "./engine";
import { optionFields } from "./file_options";
import { preview, refusals } from "./preview";
import { session, tr, trn } from "./session";
import { type Changes, sideFields, territoryField, unitsFor } from "./systems";
import { type Download, run } from "./tasks";

/** What is said of one file is not true of the next. */
const readingOptions = [
  "--columns",
  "--separator",
  "--decimal",
  "--encoding",
  "--skip",
  "--order",
  "--format",
  "--from-column",
  "--epoch-column",
  "--from-unit",
];
/** In characters. A text area is too slow with more, so such cells go straight to the conversion. */
const longestShownPaste = 100_000;

const options: Options = {};
let file: File | undefined;
let pasted = "";
/** A new file's outcome is brought into sight, once. */
let isUnseen = false;
let running = new AbortController();

export function takePointFile(taken: File | undefined): void {
  if (file) for (const name of readingOptions) options[name] = "";
  file = taken;
  isUnseen = true;
  pasted = "";
}

function cellsAsFile(cells: string): File | undefined {
  return cells.trim() === "" ? undefined : new File([cells], tr("cells") + ".txt");
}

function crsOf({ code, heights }: Side): string {
  return heights === "" ? code : [code, heights].join("+");
}

function allOptions(): Options {
  const epochOf = (side: Side): string => (systemOf(side).hasEpochs ? side.epoch : "");
  const { from, to } = choice;
  return { ...options, "--from": crsOf(from), "--to": crsOf(to), "--epoch": epochOf(from), "--to-epoch": epochOf(to) };
}

function outputName(input: string, extension?: string): string {
  const [, stem = input, own = ""] = /^(.+)(\.[^.]+)$/.exec(input) ?? [];
  return [stem, choice.to.code.replace(/.*:/, "")].join("-") + (extension ?? own);
}

/** The words are pairs of an option and its value, and an option may be repeated. */
function applyAnswer(words: string[]): void {
  const said: Options = {};
  words.forEach((name, index) => {
    if (index % 2 === 0) said[name] = [said[name], words[index + 1]].filter(Boolean).join(";");
  });
  const { "--from": from, ...others } = said;
  Object.assign(options, others);
  if (from === undefined) return;
  const heights = from.slice(from.lastIndexOf("+") + 1);
  const altitudes = territory().altitudes.find(({ code, usualCode }) => [code, usualCode].includes(heights));
  choice.from.heights = altitudes?.code ?? heights;
}

function questionOf({ question, answers }: Doubt, redraw: () => void): HTMLElement {
  const buttons = answers.map(({ options: words, meaning }) =>
    button("", sentence(meaning), () => {
      applyAnswer(words);
      redraw();
    }),
  );
  return h("fieldset", { id: "question" }, h("legend", {}, sentence(question)), div("actions", ...buttons));
}

function outcomeOf(result: Download, input: string): Child[] {
  const report = new Blob([result.report], { type: "text/html" });
  const name = outputName(input);
  const text = async (): Promise<string> => new TextDecoder(result.encoding).decode(await result.blob.arrayBuffer());
  const marksRefused = result.refused > 0 && !options["--append"];
  return [
    h("p", { id: "totals", className: result.refused > 0 ? "totals fault" : "totals" }, result.totals),
    marksRefused && h("p", { className: "hint" }, tr("Refused coordinates are marked with *")),
    div(
      "actions",
      button(
        "download",
        tr("Download the result"),
        () => {
          save(result.blob, name);
        },
        "primary",
      ),
      copyButton("copy-file", tr("Copy the result"), text),
      button("open-report", tr("Open the report to print"), () => window.open(URL.createObjectURL(report))),
      button("save-report", tr("Download the report"), () => {
        save(report, outputName(input, ".html"));
      }),
    ),
    preview("input", tr("As it was read"), result.input, result.marks),
    facts(result.facts),
    preview("output", tr("Start of the result"), result.output),
    result.refused > 0 && refusals(result),
  ];
}

export function fileView(redraw: () => void): Child[] {
  const changes: Changes = { redraw, recompute };
  const outcome = h("section", { id: "outcome", className: "card" });

  async function convert(given: File): Promise<void> {
    const title = h("h2", { className: "name" }, given.name);
    const bar = h("progress", { max: 1, ariaLabel: tr("Progress") });
    const count = h("span", { className: "hint" });
    const cancel = button("cancel", tr("Cancel"), () => {
      running.abort();
      fill(
        outcome,
        title,
        h("p", {}, tr("The conversion was cancelled.")),
        button("again", tr("Start again"), recompute),
      );
    });
    fill(outcome, title, div("actions", bar, count, cancel));
    const task = { kind: "points", file: given, outputName: outputName(given.name), options: allOptions() } as const;
    const result = await run(task, running.signal, (lines, share) => {
      bar.value = share;
      count.textContent = trn("{count} line", "{count} lines", lines);
    });
    const status = h("div", { role: "status" });
    if (isUnseen)
      requestAnimationFrame(() => {
        status.scrollIntoView({ block: "center" });
      });
    isUnseen = false;
    if ("blob" in result) {
      const [totals, ...rest] = outcomeOf(result, given.name);
      fill(outcome, title, status, ...rest);
      fill(status, totals);
      return;
    }
    const rows = "input" in result ? (result.input ?? []) : [];
    fill(outcome, title, status, rows.length > 0 && preview("input", tr("Start of the file"), rows));
    const needsGrid = "error" in result && result.error.includes("grid install");
    const remedy = needsGrid && h("p", {}, tr("In this page, add that file in the Grids tab."));
    fill(status, "doubt" in result ? questionOf(result.doubt, redraw) : problem(result.error, remedy));
  }

  function recompute(): void {
    running.abort();
    running = new AbortController();
    outcome.hidden = !file;
    if (file) void convert(file);
  }

  const cells = h("textarea", { id: "cells", rows: 3, spellcheck: false, wrap: "off", value: pasted });
  cells.oninput = (): void => {
    pasted = cells.value;
    file = cellsAsFile(pasted);
    recompute();
  };
  cells.onpaste = (event): void => {
    const text = event.clipboardData?.getData("text") ?? "";
    const replacesAll = cells.selectionEnd - cells.selectionStart === cells.value.length;
    if (!replacesAll && text.length <= longestShownPaste) return;
    event.preventDefault();
    takePointFile(cellsAsFile(text));
    if (text.length <= longestShownPaste) pasted = text;
    redraw();
  };
  const hint = tr("or drop it here: text or CSV, up to {limit} MiB", {
    limit: session.engine.maxFileBytes() / 2 ** 20,
  });
  const picker = filePicker({ id: "point-file", multiple: false }, tr("Choose a file"), hint, ([chosen]) => {
    takePointFile(chosen);
    redraw();
  });
  const side = (end: "from" | "to"): HTMLElement => {
    const name = "--" + end + "-unit";
    const units = unitsFor(choice[end]);
    if (!units.some(([unit]) => unit === options[name])) options[name] = "";
    const unit = select("option" + name, [["", tr("Automatic")], ...units], options[name] ?? "", (value) => {
      options[name] = value;
      recompute();
    });
    return h("section", { className: "card" }, ...sideFields(end, tr("Not stated"), unit, changes));
  };
  const sides = div("pair", side("from"), side("to"));
  recompute();
  return [
    territoryField(changes),
    sides,
    h(
      "section",
      { className: "card" },
      div("pair", picker, field(tr("Or paste cells from a spreadsheet"), cells)),
      optionFields(options, recompute),
    ),
    outcome,
  ];
}
