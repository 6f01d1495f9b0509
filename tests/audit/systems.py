"""The French systems and the shared ones, as a stock proj.db has them. Nothing here comes from our registry."""
import csv
import re
import sqlite3
from collections import defaultdict, namedtuple
from pathlib import Path

Place = namedtuple("Place", "territory name longitude latitude")
# `main` is the plainest geographic CRS of the datum, and `altitude` the code of a compound CRS's vertical part.
System = namedtuple("System", "code kind datum main altitude places")

FRENCH_AREA = re.compile(r"france|french|new caledonia|guadeloupe|martinique|reunion|mayotte|wallis|st pierre|adelie|"
                         r"kerguelen", re.I)
NOT_FRENCH_AREA = re.compile(r"efate|tanna|luxembourg", re.I)
SHARED_DATUM = re.compile(r"World Geodetic System 1984( ensemble)?|European Terrestrial Reference System 1989.*|"
                          r"European Datum 1950|International Terrestrial Reference Frame .*")
SHARED_PROJECTION = re.compile(r".* / (UTM zone \d+[NS]|Pseudo-Mercator)|ETRS89-extended / .*|ED50 / France .*")
# Stock PROJ files these under WGS 84. Their names and IGN's register say RRAF.
TRUE_DATUM = {"IGNF:RRAF91": "EPSG:6640", "IGNF:WGS84RRAFGEO": "EPSG:6640"}
EUROPEAN_ALTITUDE = re.compile(r"EVRF\d+( mean-tide)? height")

with open(Path(__file__).with_name("places.tsv"), encoding="utf-8") as file:
    PLACES = [Place(row["territory"], row["name"], float(row["longitude"]), float(row["latitude"]))
              for row in csv.DictReader((line for line in file if not line.startswith("#")), delimiter="\t")]


def holds(box, place):
    west, south, east, north = box
    return south <= place.latitude <= north and (place.longitude - west) % 360 <= ((east - west) % 360 or 360)


def places_in(box):
    """The middle stands for an atoll that the list lacks."""
    west, south, east, north = box
    found = [place for place in PLACES if holds(box, place)]
    if found or not 0 < east - west < 3:
        return found
    middle = (west + east) / 2, (south + north) / 2
    nearest = min(PLACES, key=lambda place: abs(place.longitude - middle[0]) + abs(place.latitude - middle[1]))
    return [Place(nearest.territory, "%.2f,%.2f" % middle, *middle)]


class Catalogue:
    def __init__(self, database):
        self.database = sqlite3.connect(f"file:{database}?mode=ro", uri=True)
        self.areas = {}
        for table, code, name, *box in self.database.execute(
                "SELECT object_table_name, object_auth_name || ':' || object_code, name, west_lon, south_lat, east_lon,"
                " north_lat FROM usage JOIN extent ON (extent.auth_name, extent.code) = (extent_auth_name, extent_code)"
                " WHERE object_table_name GLOB '*_crs' AND west_lon IS NOT NULL"):
            self.areas.setdefault(code, (name, tuple(box)))
        self.systems, self.shared_datums, self.altitudes, self.places_of = {}, set(), {}, {}
        self.add_geodetic()
        self.add_projected()
        self.add_altitudes()

    def is_french(self, code):
        name = self.areas.get(code, ("",))[0]
        return bool(FRENCH_AREA.search(name) or code.startswith("IGNF:")) and not NOT_FRENCH_AREA.search(name)

    def add_geodetic(self):
        by_datum = defaultdict(list)
        for code, kind, datum, datum_name in self.database.execute(
                "SELECT crs.auth_name || ':' || crs.code, type, datum_auth_name || ':' || datum_code, datum.name"
                " FROM geodetic_crs crs JOIN geodetic_datum datum"
                " ON (datum.auth_name, datum.code) = (datum_auth_name, datum_code) WHERE text_definition IS NULL"
                " ORDER BY type <> 'geographic 2D', crs.auth_name <> datum_auth_name, crs.deprecated,"
                " coordinate_system_code NOT IN (6422, 6403), crs.code"):
            by_datum[TRUE_DATUM.get(code, datum)].append((code, kind))
            if SHARED_DATUM.fullmatch(datum_name):
                self.shared_datums.add(datum)
        for datum, members in by_datum.items():
            main = members[0][0]
            if datum not in self.shared_datums and not self.is_french(main):
                continue
            # Some of IGNF's systems claim the whole world.
            boxes = [self.areas[code][1] for code, _ in members if code in self.areas]
            boxes = [box for box in boxes if datum in self.shared_datums or box[2] - box[0] < 200]
            places = PLACES if datum in self.shared_datums else {place for box in boxes for place in places_in(box)}
            self.places_of[datum] = places = [place for place in sorted(places) if any(holds(b, place) for b in boxes)]
            for code, kind in members:
                self.add(System(code, kind, datum, main, None, places))

    def add(self, system):
        box = self.areas.get(system.code, (None, (-180, -90, 180, 90)))[1]
        places = [place for place in system.places if holds(box, place)]
        if places:
            self.systems[system.code] = system._replace(places=places)

    def add_projected(self):
        for code, name, base in self.database.execute(
                "SELECT auth_name || ':' || code, name, geodetic_crs_auth_name || ':' || geodetic_crs_code"
                " FROM projected_crs").fetchall():
            base = self.systems.get(base)
            if base and (base.datum not in self.shared_datums or code.startswith("IGNF:") or
                         SHARED_PROJECTION.fullmatch(name)):
                self.add(base._replace(code=code, kind="projected", places=self.places_of[base.datum]))

    def add_altitudes(self):
        """Esri's heights above an ellipsoid are no altitudes."""
        for code, name in self.database.execute(
                "SELECT auth_name || ':' || code, name FROM vertical_crs WHERE datum_code NOT GLOB 'from_geogdatum*'"):
            if self.is_french(code) or EUROPEAN_ALTITUDE.fullmatch(name):
                places = [place for place in PLACES if holds(self.areas[code][1], place)]
                if places:
                    self.altitudes[code] = places
        for code, horizontal, vertical in self.database.execute(
                "SELECT auth_name || ':' || code, horiz_crs_auth_name || ':' || horiz_crs_code,"
                " vertical_crs_auth_name || ':' || vertical_crs_code FROM compound_crs"):
            if horizontal in self.systems and vertical in self.altitudes:
                self.add(self.systems[horizontal]._replace(code=code, kind="compound", altitude=vertical))
