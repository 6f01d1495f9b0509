#!/usr/bin/env python3
"""Times `proj-ign transform` on workbooks beside unpacking and packing them, and checks that its memory is flat."""
import argparse
import random
import shutil
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from transform import FLAT, LAMBERT, best

MAX_RATIO = 2
ROUNDS = 3
OFFICE = "http://schemas.openxmlformats.org"
MAIN = f'xmlns="{OFFICE}/spreadsheetml/2006/main"'
ODF = "urn:oasis:names:tc:opendocument:xmlns"
ODS_TYPE = "application/vnd.oasis.opendocument.spreadsheet"
HEADER = "nom", "X", "Y"
Parts = dict[str, Iterable[str]]


def points(rows: int) -> Iterator[tuple[int, str, str]]:
    """Scattered over France, each with the number of its row."""
    numbers = random.Random(0)
    for row in range(2, rows + 2):
        yield row, f"{numbers.uniform(2e5, 9e5):.3f}", f"{numbers.uniform(1.9e6, 2.5e6):.3f}"


def relationships(**targets: str) -> list[str]:
    return [f'<Relationships xmlns="{OFFICE}/package/2006/relationships">',
            *(f'<Relationship Id="{kind}" Type="{OFFICE}/officeDocument/2006/relationships/{kind}" Target="{target}"/>'
              for kind, target in targets.items()), "</Relationships>"]


def xlsx(rows: int) -> Parts:
    def sheet() -> Iterator[str]:
        yield f'<worksheet {MAIN}><sheetData><row r="1">'
        yield from (f'<c r="{column}1" t="s"><v>{index}</v></c>' for index, column in enumerate("ABC"))
        yield "</row>"
        for row, x, y in points(rows):
            yield (f'<row r="{row}"><c r="A{row}" t="s"><v>{row + 1}</v></c><c r="B{row}"><v>{x}</v></c>'
                   f'<c r="C{row}"><v>{y}</v></c></row>')
        yield "</sheetData></worksheet>"

    def strings() -> Iterator[str]:
        yield f"<sst {MAIN}>"
        yield from (f"<si><t>{heading}</t></si>" for heading in HEADER)
        yield from (f"<si><t>Borne {index}</t></si>" for index in range(rows))
        yield "</sst>"

    kinds = {"workbook": "sheet.main", "worksheets/sheet1": "worksheet", "sharedStrings": "sharedStrings"}
    return {
        "[Content_Types].xml": [
            f'<Types xmlns="{OFFICE}/package/2006/content-types"><Default Extension="rels" '
            'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
            *(f'<Override PartName="/xl/{part}.xml" ContentType="application/vnd.openxmlformats-officedocument.'
              f'spreadsheetml.{kind}+xml"/>' for part, kind in kinds.items()), "</Types>"],
        "_rels/.rels": relationships(officeDocument="xl/workbook.xml"),
        "xl/workbook.xml": [f'<workbook {MAIN} xmlns:r="{OFFICE}/officeDocument/2006/relationships"><sheets>'
                            '<sheet name="Points" sheetId="1" r:id="worksheet"/></sheets></workbook>'],
        "xl/_rels/workbook.xml.rels": relationships(worksheet="worksheets/sheet1.xml",
                                                    sharedStrings="sharedStrings.xml"),
        "xl/worksheets/sheet1.xml": sheet(),
        "xl/sharedStrings.xml": strings(),
    }


def ods(rows: int) -> Parts:
    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'.format
    number = ('<table:table-cell office:value-type="float" office:value="{0}"><text:p>{0}</text:p>'
              '</table:table-cell>').format

    def content() -> Iterator[str]:
        spaces = " ".join(f'xmlns:{name}="{ODF}:{name}:1.0"' for name in ("office", "table", "text"))
        yield (f'<?xml version="1.0" encoding="UTF-8"?>\n<office:document-content {spaces} office:version="1.2">'
               '<office:body><office:spreadsheet><table:table table:name="Points">'
               f'<table:table-row>{"".join(map(text, HEADER))}</table:table-row>')
        for row, x, y in points(rows):
            yield f"<table:table-row>{text(f'Borne {row}')}{number(x)}{number(y)}</table:table-row>"
        yield "</table:table></office:spreadsheet></office:body></office:document-content>"

    return {"content.xml": content(), "META-INF/manifest.xml": [
        f'<manifest:manifest xmlns:manifest="{ODF}:manifest:1.0">',
        *(f'<manifest:file-entry manifest:full-path="{path}" manifest:media-type="{kind}"/>'
          for path, kind in (("/", ODS_TYPE), ("content.xml", "text/xml"))), "</manifest:manifest>"]}


def write_workbook(path: Path, parts: Parts) -> None:
    """It is written a little at a time, since a child's peak memory starts from its parent's."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        if path.suffix == ".ods":
            archive.writestr("mimetype", ODS_TYPE, zipfile.ZIP_STORED)
        for name, part in parts.items():
            pieces = iter(part)
            with archive.open(name, "w") as member:
                while block := "".join(islice(pieces, 1000)):
                    member.write(block.encode())


def repack(source: Path, copy: Path) -> float:
    """The seconds that zlib takes to unpack every member and to pack it at its default level."""
    start = time.perf_counter()
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            with old.open(name) as packed, new.open(name, "w") as member:
                shutil.copyfileobj(packed, member)
    return time.perf_counter() - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("proj_ign", type=Path, help="PREFIX/bin/proj-ign")
    parser.add_argument("--rows", type=int, nargs="+", default=[100_000, 1_000_000], help="the sizes to try")
    arguments = parser.parse_args()
    passed = True
    with tempfile.TemporaryDirectory() as folder:
        for extension, parts in ("xlsx", xlsx), ("ods", ods):
            source, result = Path(folder) / f"in.{extension}", Path(folder) / f"out.{extension}"
            peaks = []
            for rows in sorted(arguments.rows):
                write_workbook(source, parts(rows))
                floor = min(repack(source, result) for _ in range(ROUNDS))
                cost = best(ROUNDS, arguments.proj_ign, "transform", *LAMBERT, source, "-o", result)
                print(f".{extension}, {rows:,} rows: {cost.wall:.2f} s; unpacking and packing: {floor:.2f} s; "
                      f"ratio {cost.wall / floor:.2f}; {cost.megabytes:.1f} MB")
                passed &= cost.wall <= MAX_RATIO * floor
                peaks.append(cost.megabytes)
            passed &= max(peaks) < FLAT * peaks[0]
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
