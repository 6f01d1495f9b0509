"""Writes and reads .xlsx, .xlsm and .ods files without the product. A sheet is a list of rows, and None is empty."""
import datetime
import io
import re
import zipfile
from itertools import groupby
from xml.sax.saxutils import escape

import openpyxl
import xlsxwriter
from lxml import etree
from openpyxl.utils import get_column_letter

ODF = {name: f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0" for name in ("office", "table", "text", "style")}
OFFICE, TABLE = "{%s}" % ODF["office"], "{%s}" % ODF["table"]
ODS_TYPE = "application/vnd.oasis.opendocument.spreadsheet"
ODS_MANIFEST = ('<manifest:manifest xmlns:manifest="urn:oasis:names:tc:opendocument:xmlns:manifest:1.0">'
                f'<manifest:file-entry manifest:full-path="/" manifest:media-type="{ODS_TYPE}"/>'
                '<manifest:file-entry manifest:full-path="content.xml" manifest:media-type="text/xml"/>'
                '</manifest:manifest>')
NUMBER_FORMATS = {datetime.date: "dd/mm/yyyy", datetime.datetime: "d/m/yy h:mm;@", datetime.time: "h:mm",
                  datetime.timedelta: "[h]:mm:ss"}
FIRST_SHEET = {".xlsx": "xl/worksheets/sheet1.xml", ".xlsm": "xl/worksheets/sheet1.xml", ".ods": "content.xml"}


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def pack(path, parts):
    """Each part is text, bytes, or a list of bytes to be written one after the other."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, part in parts.items():
            if isinstance(part, list):
                with archive.open(name, "w") as member:
                    member.writelines(part)
            else:
                archive.writestr(name, part, zipfile.ZIP_STORED if name == "mimetype" else None)


def patch(path, name, old, new):
    parts = members(path)
    assert old.encode() in parts[name]
    pack(path, {**parts, name: parts[name].replace(old.encode(), new.encode(), 1)})


def changed_members(before, after):
    old, new = members(before), members(after)
    assert list(old) == list(new)
    return {name for name in old if old[name] != new[name]}


def runs(values, attribute):
    """Equal neighbours are written once, as LibreOffice writes them."""
    for value, equal in groupby(values):
        count = len(list(equal))
        yield value, f' table:number-{attribute}-repeated="{count}"' if count > 1 else ""


def ods_cell(value):
    """The cell's XML after its name."""
    if value is None:
        return "/>"
    if isinstance(value, bool):
        kind = f'"boolean" office:boolean-value="{str(value).lower()}"'
    elif isinstance(value, datetime.date):
        kind = f'"date" office:date-value="{value.isoformat()}"'
    elif isinstance(value, (datetime.time, datetime.timedelta)):
        kind = '"time" office:time-value="PT%02dH%02dM00S"' % divmod(comparable(value).total_seconds() // 60, 60)
    else:
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    return f" office:value-type={kind}><text:p>{escape(str(value))}</text:p></table:table-cell>"


def write_ods(path, sheets, hidden):
    tables = ""
    for name, rows in sheets.items():
        tables += f'<table:table table:name="{name}" table:style-name="ta{int(name in hidden)}">'
        tables += '<table:table-column table:number-columns-repeated="1024"/>'
        for row, repeated in runs(rows, "rows"):
            padded = [ods_cell(value) for value in row] + ["/>"] * (1024 - len(row))
            written = "".join(f"<table:table-cell{times}{cell}" for cell, times in runs(padded, "columns"))
            tables += f"<table:table-row{repeated}>{written}</table:table-row>"
        tables += (f'<table:table-row table:number-rows-repeated="{2**20 - len(rows)}">'
                   '<table:table-cell table:number-columns-repeated="1024"/></table:table-row></table:table>')
    styles = "".join(f'<style:style style:name="ta{index}" style:family="table"><style:table-properties '
                     f'table:display="{shown}"/></style:style>' for index, shown in enumerate(["true", "false"]))
    spaces = " ".join(f'xmlns:{name}="{uri}"' for name, uri in ODF.items())
    pack(path, {"mimetype": ODS_TYPE, "META-INF/manifest.xml": ODS_MANIFEST, "content.xml": (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<office:document-content {spaces} office:version="1.2">'
        f"<office:automatic-styles>{styles}</office:automatic-styles><office:body><office:spreadsheet>{tables}"
        "</office:spreadsheet></office:body></office:document-content>")})


def write_rows(book, sheet, rows, first=0):
    formats = {kind: book.add_format({"num_format": code}) for kind, code in NUMBER_FORMATS.items()}
    for line, row in enumerate(rows, first):
        for column, value in enumerate(row):
            sheet.write(line, column, value, formats.get(type(value)))


def write(path, sheets, hidden=(), inline=False):
    """In an .xlsx file, strings are shared unless `inline`, and =... is a formula without a stored value."""
    if path.suffix == ".ods":
        return write_ods(path, sheets, hidden)
    with xlsxwriter.Workbook(path, {"constant_memory": inline}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            write_rows(book, sheet, rows)
            if name in hidden:
                sheet.hide()
    pack(path, {name: part.replace(b"</f><v>0</v>", b"</f>").replace(b' fullCalcOnLoad="1"', b"")
                for name, part in members(path).items()})


def write_furnished(path, rows):
    """The rows from A3, among all that Excel can put around them. B4 is a coordinate."""
    with xlsxwriter.Workbook(path) as book:
        points, sums, budget, secret = map(book.add_worksheet, ["Points", "Calculs", "Budget", "Secret"])
        points.merge_range("A1:E1", "Levé du bourg", book.add_format({"bold": True}))
        points.set_column("B:C", 18, book.add_format({"num_format": "#,##0.00", "bg_color": "yellow"}))
        write_rows(book, points, rows, 2)
        points.write_comment("B4", "clou")
        points.write_comment("A5", "à revoir")
        chart = book.add_chart({"type": "scatter"})
        chart.add_series({"categories": "=Points!$B$4:$B$5", "values": "=Points!$C$4:$C$5"})
        points.insert_chart("L2", chart)
        sums.write_formula("A1", "=Points!B4/1000", value=rows[1][1] / 1000)
        sums.write_formula("A2", "=A1*2", value=rows[1][1] / 500)
        sums.write_formula("A3", "=LEN(Points!A4)", value=len(rows[1][0]))
        budget.write_formula("A1", "=2*3", value=6)
        secret.write_column("A1", ["salaire", 5000])
        budget.hide()
        secret.hide()
        if path.suffix == ".xlsm":
            book.add_vba_project(io.BytesIO(b"\xd0\xcf\x11\xe0" + bytes(range(256))), is_stream=True)
    patch(path, "xl/workbook.xml", 'sheetId="4" state="hidden"', 'sheetId="4" state="veryHidden"')
    patch(path, "xl/workbook.xml", ' fullCalcOnLoad="1"', "")


def add_calc_chain(path, cell):
    patch(path, "[Content_Types].xml", "</Types>", '<Override PartName="/xl/calcChain.xml" ContentType="application/'
          'vnd.openxmlformats-officedocument.spreadsheetml.calcChain+xml"/></Types>')
    patch(path, "xl/_rels/workbook.xml.rels", "</Relationships>", '<Relationship Id="rId99" Target="calcChain.xml" '
          'Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/calcChain"/></Relationships>')
    pack(path, {**members(path), "xl/calcChain.xml": '<calcChain xmlns="http://schemas.openxmlformats.org/'
                f'spreadsheetml/2006/main"><c r="{cell}" i="1"/></calcChain>'})


def comparable(value):
    """One form for the dates and for the times of both formats, and a boolean that is not equal to a number."""
    if isinstance(value, bool):
        return "boolean", value
    if isinstance(value, datetime.time):
        return datetime.timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    return datetime.datetime.combine(value, datetime.time()) if type(value) is datetime.date else value


def cells(rows, first=1):
    """The filled cells by their names, as read() gives them."""
    return {f"{get_column_letter(column)}{line}": comparable(value) for line, row in enumerate(rows, first)
            for column, value in enumerate(row, 1) if value not in (None, "")}


def ods_value(cell):
    kind = cell.get(OFFICE + "value-type")
    if kind == "date":
        return datetime.datetime.fromisoformat(cell.get(OFFICE + "date-value"))
    if kind == "time":
        hours, minutes, seconds = re.fullmatch("PT(.+)H(.+)M(.+)S", cell.get(OFFICE + "time-value")).groups()
        return datetime.timedelta(hours=int(hours), minutes=int(minutes), seconds=float(seconds))
    if kind == "boolean":
        return cell.get(OFFICE + "boolean-value") == "true"
    if kind == "float":
        return float(cell.get(OFFICE + "value"))
    return "".join(cell.xpath("text:p//text()", namespaces=ODF))


def ods_cells(table):
    found, line = {}, 1
    for row in table.iterfind(TABLE + "table-row"):
        values = []
        for cell in row:
            values += [ods_value(cell)] * int(cell.get(TABLE + "number-columns-repeated", 1))
        count = int(row.get(TABLE + "number-rows-repeated", 1))
        if set(values) != {""}:
            found.update(cells([values] * count, line))
        line += count
    return found


def ods_root(path):
    return etree.fromstring(path.read_bytes() if path.suffix == ".fods" else members(path)["content.xml"])


def read(path):
    """The stored values of each sheet."""
    if path.suffix in (".ods", ".fods"):
        tables = ods_root(path).iterfind("office:body/office:spreadsheet/table:table", ODF)
        return {table.get(TABLE + "name"): ods_cells(table) for table in tables}
    # Walking the rows would make a cell for every gap.
    return {sheet.title: {cell.coordinate: comparable(cell.value) for cell in sheet._cells.values()
                          if cell.value not in (None, "")} for sheet in openpyxl.load_workbook(path, data_only=True)}


def hidden_sheets(path):
    if path.suffix != ".ods":
        return {sheet.title for sheet in openpyxl.load_workbook(path) if sheet.sheet_state != "visible"}
    return set(ods_root(path).xpath("//table:table[@table:style-name = //style:style[*/@table:display = 'false']"
                                    "/@style:name]/@table:name", namespaces=ODF))


def sheet_without(path, names):
    """The first sheet of an .xlsx file as XML, less the type and the content of some cells."""
    root = etree.fromstring(members(path)[FIRST_SHEET[path.suffix]])
    for cell in root.iter("{*}c"):
        if cell.get("r") in names:
            cell[:] = []
            cell.attrib.pop("t", None)
    return etree.tostring(root, method="c14n")


def libreoffice(user, extension, folder, *files):
    """Opens the files and saves them in the folder."""
    user.run("soffice", "--headless", "--convert-to", extension, "--outdir", folder, *files)
    return [folder / f"{file.stem}.{extension}" for file in files]
