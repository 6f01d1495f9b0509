"""The pairs of systems that the audit tries. The draws are seeded by codes, so most are the same on every PROJ."""
import itertools
import math
import random
from collections import defaultdict

from systems import TRUE_DATUM

SPELLINGS = {"geographic 2D": ["code", "esri", "wkt1", "wkt2", "init", "3d"],
             "projected": ["code", "esri", "wkt1", "init", "3d"],
             "geographic 3D": ["code", "wkt2", "init"],
             "geocentric": ["code", "wkt1", "wkt2"],
             "compound": ["code", "esri", "wkt1", "wkt2"]}
EPOCHS = [math.inf, 0, 2020.5, 20240101, -9999]
MOST_PLACES = 8
MODERN = {"FR": 4965, "ANT": 5488, "GUY": 4967, "REU": 4971, "MAY": 4469, "SPM": 4466, "TAAF": 7072, "NC": 4907,
          "PF": 4999, "WF": 8899, "CLI": 4979}

# The modern frames of the territories that have a horizontal grid.
GRIDDED = {"EPSG:4171", "EPSG:4470", "EPSG:4749", "EPSG:10310"}
# RGNC15 has a surface of its own.
SECOND_MODERN = "EPSG:10310"


def depends_on_grids(case):
    ends = case["source"], case["target"]
    return any(end["altitude"] for end in ends) or case["modern"] in GRIDDED and all(
        end["code"] == end["main"] and end["spelling"] == "code" for end in ends)


class Cases:
    def __init__(self, catalogue):
        self.catalogue, self.random = catalogue, random.Random()
        self.systems = list(catalogue.systems.values())
        self.mains = [system for system in self.systems if system.code == system.main]
        self.at = defaultdict(lambda: defaultdict(list))
        for system in self.systems:
            for place in system.places:
                self.at[place][system.datum].append(system)

    def is_shared(self, system):
        return system.datum in self.catalogue.shared_datums

    def modern(self, place):
        return self.catalogue.systems[f"EPSG:{MODERN[place.territory]}"]

    def case(self, one, other, places, spellings=("code", "code")):
        places = self.random.sample(places, min(len(places), MOST_PLACES))
        ends = [{"code": system.code, "spelling": spelling, "main": system.main, "altitude": system.altitude,
                 "shared": self.is_shared(system)}
                for system, spelling in zip((one, other), spellings)]
        # The WKT that stock PROJ writes for these says WGS 84, and is then that system.
        for end in ends:
            if end["code"] in TRUE_DATUM and end["spelling"] in ("esri", "wkt1", "stored wkt2"):
                end["spelling"] = "code"
        self.random.shuffle(ends)
        epoch = self.random.choice(EPOCHS)
        # EPSG's own rows between ETRS89 and ITRF take any epoch at its word.
        if all(end["shared"] and end["altitude"] for end in ends):
            epoch = math.inf
        is_second = {end["main"] for end in ends if not end["shared"]} == {SECOND_MODERN}
        return {"source": ends[0], "target": ends[1], "places": [place[1:] for place in places],
                "home": [place.name for place in places if all(
                    place in self.catalogue.altitudes.get(system.altitude, system.places) and place in system.places
                    for system in (one, other))],
                "modern": SECOND_MODERN if is_second else self.modern(places[0]).main, "epoch": epoch}

    def in_one_territory(self, system):
        territory = self.random.choice(system.places).territory
        return [place for place in system.places if place.territory == territory]

    def between_datums(self):
        """The main CRSs of any two datums of a territory, and of one French datum and Lambert-93's."""
        rgf93 = self.catalogue.systems["EPSG:4171"]
        for one, other in itertools.combinations(self.mains, 2):
            if self.is_shared(one) and self.is_shared(other) and "EPSG:4230" not in (one.code, other.code):
                continue
            self.random.seed(one.code + other.code)
            one, other = sorted((one, other), key=lambda system: len(system.places))
            places = [place for place in self.in_one_territory(one) if place in other.places]
            if not places and not self.is_shared(one) and (self.is_shared(other) and len(other.places) > 30 or
                                                           other is rgf93):
                places = self.in_one_territory(one)
            if places:
                yield self.case(one, other, places)
                yield self.case(one, other, places, ("3d", "3d"))

    def spellings(self):
        """Each spelling of each system, with the territory's modern frame and with any other system there."""
        for system in self.systems:
            for spelling in SPELLINGS[system.kind]:
                self.random.seed(system.code + spelling)
                places = self.in_one_territory(system)
                modern = self.modern(places[0])
                is_flat = spelling != "3d" and system.kind in ("geographic 2D", "projected")
                yield self.case(system, self.catalogue.systems[modern.main] if is_flat else modern, places,
                                (spelling, "code"))
                # Datums get equal chances, however many systems they have.
                shared = self.catalogue.shared_datums if self.is_shared(system) else set()
                datums = sorted(self.at[places[0]].keys() - shared)
                if not datums:
                    continue
                other = self.random.choice(self.at[places[0]][self.random.choice(datums)])
                yield self.case(system, other, [place for place in places if place in other.places],
                                (spelling, self.random.choice(SPELLINGS[other.kind])))

    def with_geojson(self):
        """OGC's spelling of WGS 84 has rows of its own in PROJ, so it is tried with each datum."""
        crs84 = self.catalogue.systems["OGC:CRS84"]
        for system in self.mains:
            if not self.is_shared(system):
                self.random.seed(system.code + crs84.code)
                for spelling in "code", "esri":
                    yield self.case(system, crs84, self.in_one_territory(system), (spelling, "code"))

    def with_altitude(self, system, altitude):
        return system._replace(code=f"{system.code}+{altitude}", kind="compound", altitude=altitude)

    def altitudes(self):
        """Each altitude, at home and in the rest of its territory, from heights and from the other altitudes."""
        for altitude, home in self.catalogue.altitudes.items():
            self.random.seed(altitude)
            territory = home[0].territory
            elsewhere = [place for place in self.at if place.territory == territory and place not in home]
            places = home[:5] + self.random.sample(elsewhere, min(3, len(elsewhere)))
            here = [system for systems in self.at[home[0]].values() for system in systems
                    if system.kind in ("geographic 2D", "projected")]
            mains = [system for system in here if system.code == system.main and (
                not self.is_shared(system) or system.code in ("EPSG:4326", "EPSG:4258", "EPSG:4230", "EPSG:9000"))]
            modern = self.modern(home[0])
            flat_modern = self.catalogue.systems[modern.main]
            for system in mains:
                compound = self.with_altitude(system, altitude)
                yield self.case(compound, modern, places)
                yield self.case(compound, system, places, ("code", "3d"))
                yield self.case(compound, self.catalogue.systems["EPSG:4979"], places)
                yield self.case(compound, self.with_altitude(flat_modern, altitude), places)
            for other, other_home in self.catalogue.altitudes.items():
                if other != altitude and other_home[0].territory == territory:
                    one, two = (self.random.choice(self.at[home[0]][main.datum]) for main in self.random.choices(mains,
                                                                                                                 k=2))
                    one, two = (system if system in here else flat_modern for system in (one, two))
                    shared = [place for place in places if place in one.places and place in two.places]
                    yield self.case(self.with_altitude(one, altitude), self.with_altitude(two, other), shared or home)

    def joined_in_texts(self):
        """PROJ looks up a whole definition in its database, but takes the parts of a compound one as they are."""
        for system in self.systems:
            self.random.seed(system.code + "+")
            altitudes = [code for code, home in self.catalogue.altitudes.items() if set(home) & set(system.places)]
            if system.kind != "geographic 2D" or self.is_shared(system) or not altitudes:
                continue
            for spelling in "esri", "wkt1", "wkt2":
                altitude = self.random.choice(altitudes)
                places = [place for place in self.catalogue.altitudes[altitude] if place in system.places]
                compound, modern = self.with_altitude(system, altitude), self.modern(places[0])
                yield self.case(compound, self.with_altitude(self.catalogue.systems[modern.main], altitude), places,
                                (spelling, "code"))
                yield self.case(compound, system, places, (spelling, "3d"))

    def stored(self):
        """The patch corrects some definitions, and files still hold those that stock PROJ wrote."""
        for system in self.systems:
            if not self.is_shared(system):
                self.random.seed(system.code + "stored")
                places = self.in_one_territory(system)
                yield self.case(system, self.modern(places[0]), places, ("stored wkt2", "code"))

    def all(self):
        return [*self.between_datums(), *self.spellings(), *self.with_geojson(), *self.altitudes(),
                *self.joined_in_texts(), *self.stored()]
