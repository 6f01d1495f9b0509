"""What surveyors' instruments and databases write is kept in its format. Expected coordinates are Circé 5.5.0's."""
import math
import re
import struct
from string import Template

import pytest
import shapefile

from client_cases import BREST, MILLIMETRE
from migrations import migrate, put

OLD = {"x": BREST.given[0], "y": BREST.given[1], "X": 600123.45, "Y": 2428456.78}
NEW = {"x": BREST.expected[0], "y": BREST.expected[1], "X": 651440.2262, "Y": 6861805.2445}


def transform(user, folder, name, source="27572", target="2154", **settings):
    """From the folder `old` to `new`, by relative names, so that no word of a message comes from the test's name."""
    (folder / "new").mkdir(exist_ok=True)
    return user.proj_ign("transform", "--from", source, "--to", target, f"old/{name}", "-o", f"new/{name}", cwd=folder,
                         **settings)


@pytest.fixture(params=["transform", "migrate"])
def convert(request, regular, tmp_path):
    """Gives the bytes that each command makes of a file."""
    def run(name, content):
        put(tmp_path / "old" / name, content)
        if request.param == "transform":
            transform(regular, tmp_path, name)
        else:
            assert migrate(regular, tmp_path, "--assume", "27572").is_whole(name)
        return (tmp_path / "new" / name).read_bytes()
    return run


def numbers(template, result, expected=NEW, number=r"\d+(?:\.\d+)?", tolerance=MILLIMETRE):
    """What stands for each $name of the template. All else must be as it was, and the expected ones are checked."""
    pieces = re.split(r"\$(\w+)", template)
    match = re.fullmatch(f"({number})".join(map(re.escape, pieces[::2])), result.decode())
    assert match, result.decode()
    found = [(name, float(text.replace(",", "."))) for name, text in zip(pieces[1::2], match.groups())]
    for name, value in found:
        assert value == pytest.approx(expected.get(name, value), abs=tolerance), name
    return dict(found)


GSI = ("*410001+0000000000000001 42....+00000000CHANTIER \r\n"
       "*110002+00000000000000S1 84..1U+$X 85..1U+$Y 86..1U+0000000000035200 88..1U+0000000000001550 \r\n"
       "*110003+00000000000000B1 81..0U+$x 82..0U+$y 83..0U-0000000000001250 71....+00000000000BORNE \r\n"
       "*110004+00000000000000B2 21.322+0000000012345670 22.322+0000000009876540 31..0U+0000000000045678 \r\n")


def gsi(template, values, per_metre=1000):
    return Template(template).substitute({name: f"{round(value * per_metre):016}" for name, value in values.items()})


@pytest.mark.parametrize("unit, per_metre", [("0", 1000), ("6", 10000)])
def test_gsi_keeps_its_words_and_its_unit(convert, unit, per_metre):
    template = re.sub(r"U(?=[+-])", unit, GSI)
    result = convert("leve.gsi", gsi(template, OLD, per_metre))
    numbers(template, result, {name: value * per_metre for name, value in NEW.items()}, r"\d{16}", tolerance=2)


def test_gsi_heights_are_converted(regular, tmp_path):
    template = ("*110001+00000000000000S1 84..16+$x 85..16+$y 86..16+$z \n"
                "*110002+00000000000000B1 81..06+$x 82..06+$y 83..06+$z \n")
    put(tmp_path / "old/a.gsi", gsi(template, {"x": 575664.9553, "y": 6296036.6349, "z": 278.4203}, 10000))
    transform(regular, tmp_path, "a.gsi", "EPSG:2154+5720", "l93+h")
    expected = {"x": 5756649553, "y": 62960366349, "z": 3272123}
    numbers(template, (tmp_path / "new/a.gsi").read_bytes(), expected, r"\d{16}", tolerance=2)


LANDXML = """<?xml version="1.0" encoding="UTF-8"?>
<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2" version="1.2">
 <Units><Metric linearUnit="meter" angularUnit="decimal degrees" directionUnit="decimal degrees"/></Units>
 <CoordinateSystem epsgCode="$code"/>
 <!-- levé &amp; implanté -->
 <CgPoints><CgPoint name='1' desc="a &lt; b">$y $x 35.20</CgPoint><CgPoint name="2">
   $Y\t$X
 </CgPoint><CgPoint name="3" pntRef="1"/></CgPoints>
 <Surfaces><Surface name="TN"><SourceData><Breaklines><Breakline><PntList3D>$y $x 1.5 $Y $X 2.5</PntList3D></Breakline>
  </Breaklines><Boundaries><Boundary><PntList2D>$y $x $Y $X</PntList2D></Boundary></Boundaries></SourceData>
  <Definition surfType="TIN"><Pnts><P id="2398672">$y $x 1.5</P><P id="95655">$Y $X 2.5</P></Pnts>
  <Faces><F>2398672 95655 3</F></Faces></Definition></Surface></Surfaces>
 <Alignments><Alignment name="axe" staStart="0"><CoordGeom>
  <Line dir="$dir" length="$length"><Start>$y $x</Start><End>$Y $X</End></Line>
  <Curve rot="cw" radius="$radius"><Start>$n1 $e1</Start><Center>$y $x</Center>
   <End>$n2 $e2</End><PI>$n3 $e3</PI></Curve>
  </CoordGeom><Profile><ProfAlign name="projet"><PVI>0 35.2</PVI><PVI>2398672.67 95655.15</PVI></ProfAlign>
  <ProfSurf name="TN"><PntList2D>0 35.2 2398672.67 95655.15</PntList2D></ProfSurf></Profile></Alignment></Alignments>
</LandXML>
"""


def line(at, zero):
    """The direction, anticlockwise from an axis that is `zero` degrees from east, and the length."""
    east, north = at["X"] - at["x"], at["Y"] - at["y"]
    direction = (math.degrees(math.atan2(north, east)) - zero) % 360
    return {"dir": round(direction, 6), "length": round(math.hypot(east, north), 4)}


def landxml(code=27572, zero=90):
    west, east, south, north = (f"{value:.2f}" for value in (OLD["x"], OLD["x"] + 500, OLD["y"], OLD["y"] + 500))
    return Template(LANDXML).substitute(OLD, **line(OLD, zero), code=code, radius="500.000", n1=north, e1=west,
                                        n2=south, e2=east, n3=north, e3=east)


@pytest.mark.parametrize("zero", [90, 0], ids=["directions from north", "directions from east"])
def test_landxml_moves_its_plan_and_nothing_else(convert, zero):
    found = numbers(LANDXML, convert("projet.xml", landxml(zero=zero)), {**NEW, "code": 2154})
    assert found["dir"] == pytest.approx(line(NEW, zero)["dir"], abs=1e-5)
    assert found["length"] == pytest.approx(line(NEW, zero)["length"], abs=2 * MILLIMETRE)
    start, end, corner = ((found[f"e{index}"], found[f"n{index}"]) for index in "123")
    sides = [math.dist(point, other) for point in (start, end) for other in (BREST.expected, corner)]
    assert sides == pytest.approx([found["radius"]] * 4, abs=5 * MILLIMETRE)


def test_the_code_of_a_landxml_file_is_its_definition(regular, tmp_path):
    put(tmp_path / "old/a.xml", landxml())
    assert regular.proj_ign("identify", tmp_path / "old/a.xml").stdout == "EPSG:27572\n"
    assert migrate(regular, tmp_path).is_whole("a.xml")
    numbers(LANDXML, (tmp_path / "new/a.xml").read_bytes(), {**NEW, "code": 2154})


REFUSED = {
    "GSI in degrees": ("a.gsi", gsi(re.sub(r"U(?=[+-])", "0", GSI), OLD), "4326", "GSI"),
    "another system": ("a.xml", landxml(code=27571), "2154", "27571"),
    "feet": ("a.xml", landxml().replace('Metric linearUnit="meter"', 'Imperial linearUnit="foot"'), "2154",
             "imperial|feet|foot"),
    "entity": ("a.xml", landxml().replace("<LandXML", '<!DOCTYPE LandXML [<!ENTITY a "1">]><LandXML'), "2154", "entit"),
    "DXF": ("a.dxf", "  0\nSECTION\n  2\nENTITIES\n  0\nPOINT\n 10\n95655.15\n 20\n2398672.67\n  0\nENDSEC\n  0\nEOF\n",
            "2154", "drawing"),
}


@pytest.mark.parametrize("name, content, target, word", REFUSED.values(), ids=REFUSED)
def test_refusals(regular, tmp_path, name, content, target, word):
    put(tmp_path / "old" / name, content)
    done = transform(regular, tmp_path, name, target=target, status=None)
    assert done.returncode in (1, 2) and re.search(word, done.stderr.replace(name, ""), re.IGNORECASE), done.stderr
    assert not list((tmp_path / "new").iterdir())


def dbase(path, kind, widths):
    """Brest, a deleted row, a row without a position, and Brest again. The text is not UTF-8."""
    with open(path, "wb") as file, shapefile.Writer(dbf=file, encoding="cp1252") as table:
        table.field("NOM", "C", 8)
        for name, width in zip("XY", widths):
            table.field(name, kind, width, 3 if kind == "N" else 0)
        table.field("DEBIT", "N", 7, 2)
        position = [value if kind == "N" else f"{value:.3f}" for value in BREST.given]
        for row in ["Église", *position], ["effacé", *position], ["à placer", "", ""], ["007", *position]:
            table.record(*row, 12.5)
    # PyShp fills an empty number with stars.
    return path.read_bytes().replace(b"*", b" ").replace(b" effac", b"*effac")


@pytest.mark.parametrize("kind", "NC")
@pytest.mark.parametrize("widths", [(15, 15), (9, 11)], ids=["wide", "narrow"])
def test_a_lone_dbf(convert, tmp_path, kind, widths):
    source = dbase(tmp_path / "a.dbf", kind, widths)
    result = convert("a.dbf", source)
    with open(tmp_path / "new/a.dbf", "rb") as file:
        table = shapefile.Reader(dbf=file, encoding="cp1252")
        rows = [[name, *(float(each) if each else None for each in xy), flow] for name, *xy, flow in table.records()]
    x, y = (pytest.approx(value, abs=MILLIMETRE) for value in BREST.expected)
    assert rows == [["Église", x, y, 12.5], ["à placer", None, None, 12.5], ["007", x, y, 12.5]]
    assert [field[:2] for field in table.fields[1:]] == [["NOM", "C"], ["X", kind], ["Y", kind], ["DEBIT", "N"]]
    assert table.numRecords == 4 and b"*effac\xe9" in result
    if widths == (15, 15):
        coordinate = re.compile(rb" *\d{5,}\.\d+ *")
        assert len(result) == len(source) and coordinate.sub(b"", result) == coordinate.sub(b"", source)


@pytest.mark.parametrize("mark, template", [
    (".", "Point 1, X=$x, Y=$y, Z=56.2\nPoint 2, X=$X, Y=$Y, Z=35.0\n"),
    (",", "B1  X = $x  Y = $y\r\nB2  X = $X  Y = $Y\r\n"),
    (".", "P1;X=$x;Y=$y\nP2;X=$X;Y=$Y\n"),
    (".", "P1;Y=$y;X=$x\nP2;Y=$Y;X=$X"),
])
def test_cells_that_name_their_axis(convert, mark, template):
    source = Template(template).substitute({name: str(value).replace(".", mark) for name, value in OLD.items()})
    numbers(template, convert("carnet.txt", source), number=rf"\d+[{mark}]\d+")


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("layout, words, names, row", [
    ("I2d", [1], "xy", "nom;geom\nB1;{}\n"),
    ("II2d", [0x20000001, 27572], "xy", "nom,geom\nB1,{}\n"),
    ("II3d", [0xA0000001, 27572], "xyz", "nom;X;Y;geom\nB1;$x;$y;{}\n"),
    ("II6d", [1002, 2], "xyzXYz", "nom;geom\nB1;{}\n"),
], ids=["WKB", "EWKB", "EWKB beside X and Y", "a line with heights"])
def test_hexadecimal_wkb(convert, order, layout, words, names, row):
    shape = struct.Struct(f"{order}B{layout}")
    geometry = shape.pack(order == "<", *words, *(OLD.get(name, 35.2) for name in names))
    result = convert("a.csv", Template(row).substitute(OLD).format(geometry.hex().upper())).decode()
    (written,) = re.findall("[0-9A-F]{42,}", result)
    numbers(row.format(written), result.encode())
    head = [int(order == "<"), *(2154 if word == 27572 else word for word in words)]
    expected = head + [NEW.get(name, 35.2) for name in names]
    assert list(shape.unpack(bytes.fromhex(written))) == pytest.approx(expected, abs=MILLIMETRE)
