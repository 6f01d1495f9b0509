// IGN's grid files: those that the page lacks, and GR3DF97A to NTv2.
import { button, type Child, div, facts, filePicker, h, problem, save } from "./dom";
import type { Grid } from "./engine";
import { openSession, session, tr } from "./session";
import { run } from "./tasks";

/** By the file's name. A file without a result is being read. */
const taken = new Map<string, Grid | { error: string } | undefined>();

export async function takeGridFiles(files: File[], redraw: () => void): Promise<void> {
  // The registry stands for the .xml that IGN puts beside each grid.
  const grids = files.filter(({ name }) => !name.toLowerCase().endsWith(".xml"));
  if (grids.length === 0 && files[0])
    taken.set(files[0].name, { error: tr("an .xml only describes a grid: give the .tac or .mnt beside it") });
  for (const { name } of grids) taken.set(name, undefined);
  redraw();
  for (const file of grids) {
    const result = await run({ kind: "grid", file });
    if ("native" in result) await openSession(session.module, [...session.grids, result], session.language);
    taken.set(file.name, result);
    redraw();
  }
}

function stateOf([file, result]: [string, Grid | { error: string } | undefined]): HTMLElement {
  if (!result) return h("p", { className: "hint" }, tr("Reading {file}…", { file }));
  if ("error" in result) return problem(result.error);
  const { name, ntv2 } = result;
  const download = (bytes: Uint8Array<ArrayBuffer>): HTMLElement =>
    button(
      "ntv2",
      tr("Download ntf_r93.gsb"),
      () => {
        save(new Blob([bytes]), "ntf_r93.gsb");
      },
      "primary",
    );
  return div(
    "actions done",
    h("span", {}, tr("{file} is in use, as the grid {name}.", { file, name })),
    ntv2 && download(ntv2),
  );
}

export function gridsView(redraw: () => void): Child[] {
  const take = (files: File[]): void => void takeGridFiles(files, redraw);
  const missing = session.engine.missingGrids();
  return [
    h(
      "section",
      { className: "card" },
      h("h2", {}, tr("Add a grid")),
      h(
        "p",
        {},
        tr(
          "The usual grids are in this page. For the others, such as those of NGF Lallemand and EVRF, get IGN's file from geodesie.ign.fr and add it here. It is used until you close the page.",
        ),
      ),
      h("p", {}, tr("Add gr3df97a.txt to get its NTv2 form, ntf_r93.gsb.")),
      filePicker(
        { id: "grid-files", multiple: true },
        tr("Choose grid files"),
        tr("or drop them here: .tac, .mnt or .txt"),
        take,
      ),
      h("div", { id: "grids-taken", role: "status" }, ...[...taken].map(stateOf)),
    ),
    missing.length > 0 &&
      h(
        "section",
        { id: "grids-missing", className: "card" },
        h("h2", {}, tr("Grids that the page does not have")),
        facts(missing.map(({ name, use }) => [name, use])),
      ),
  ];
}
