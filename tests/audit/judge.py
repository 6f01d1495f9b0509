"""Tries cases on one PROJ, and holds each answer against the rulings of docs/registry.md.

usage: judge.py LIBPROJ STOCK_FOLDER PROJ_IGN [--answers] < cases > verdicts     (a line of JSON each)

With --answers it only gives the answers of a client that chooses per point.

An answer must be the one that the two datums' main CRSs get, with the altitudes that the territory's modern frame
gets. Those in turn must move the point, and agree with stock PROJ within the accuracies that both state. An answer
between two codes must also be that of `proj-ign transform`, which does not use PROJ's planner.
"""
import functools
import json
import math
import os
import re
import resource
import signal
import subprocess
import sys
import zlib
from pathlib import Path

from libproj import REFUSED, SILENT, WKT_TYPES, Proj
from systems import TRUE_DATUM

HEIGHT = 700
TOLERANCE = 0.001
# Two answers by one route differ by less, whatever the height at which each is shifted.
SAME_ROUTE = 0.02
SECONDS, BYTES = 40, 1 << 31
WGS84 = "EPSG:4326"
EUROPEAN_ALTITUDES = r"EPSG:(5730|5621|9389|9390)"
# IGNF's spelling of a shared datum has its own ruling, and so its own main CRS.
IGNF_MAIN = {WGS84: "IGNF:WGS84G", "EPSG:4258": "IGNF:ETRS89G", "EPSG:4230": "IGNF:ED50G"}
# Stock PROJ forgets the Paris meridian of the first two, and takes the others' wrong ellipsoid for a shift.
WRONG_IN_STOCK = {"EPSG:4901", "EPSG:4902", "EPSG:4635", "EPSG:4645"}
# At Ua Pou it takes Nuku Hiva's translation, 160 m from the set that IGN and EPSG (8851) give for that island.
WRONG_IN_STOCK_AT = {("EPSG:4630", "Hakahau")}
# At Nuku Hiva, a chain through IGNF's rows can take a superseded translation, 149 m from IGN's and EPSG's (8848).
WRONG_IN_IGNF_AT = {("EPSG:4630", "Taiohae")}
# For a stock row of IGNF, which states none.
UNKNOWN_ACCURACY = 15


def distance(a, b):
    east = (a[0] - b[0] + 180) % 360 - 180
    return 111200 * math.hypot(east * math.cos(math.radians(a[1])), a[1] - b[1])


def failed(*results):
    return any(isinstance(result, str) for result in results)


def has_altitude(case):
    return case["source"]["altitude"] or case["target"]["altitude"]


def can_hold(end, place):
    """PROJ has no formula for some projections, and others lose precision far from their zone."""
    point = end[1](place)
    back = point if failed(point) else end[2](point)
    return not failed(back) and distance(back, place) < TOLERANCE / 10


class Lazy:
    """A function that is made at its first call. Planning takes most of the audit's time."""

    def __init__(self, make, *arguments):
        self.made = functools.cache(lambda: make(*arguments))

    def __call__(self, *arguments):
        return self.made()(*arguments)


class Located:
    """Transformations between places on two CRSs' datums, whatever their axes and projections."""

    def __init__(self, proj, stock):
        self.proj, self.stock = proj, stock

    @functools.lru_cache(200)
    def end(self, code, spelling):
        crs = self.proj.crs(code, spelling, self.stock)
        return crs and (crs, *self.proj.locator(crs))

    def wrap(self, source, target, transform):
        def located(place, epoch=math.inf):
            point = source[1](place)
            if failed(point):
                return None
            result = transform((*point, epoch))
            return result if failed(result) else target[2](result)
        return located

    @functools.lru_cache(200)
    def between(self, source, target, spellings=("3d", "3d")):
        ends = self.end(source, spellings[0]), self.end(target, spellings[1])
        return self.wrap(*ends, self.proj.per_point(ends[0][0], ends[1][0]))

    @functools.lru_cache(8)
    def claims(self, source, target):
        ends = self.end(*source), self.end(*target)
        if not all(ends):
            return lambda place, epoch: None
        claim = self.proj.claims(ends[0][0], ends[1][0])

        def located(place, epoch):
            point = ends[0][1](place)
            found = not failed(point) and claim((*point, epoch))
            return found and not failed(ends[1][2](found[0])) and (ends[1][2](found[0]), found[1])
        return located

    def accuracies(self, source, target):
        """What the operation that gave an answer says of itself."""
        accuracy = self.proj.accuracies(source[0], target[0])

        def located(place, epoch, answer):
            def gives_answer(result):
                found = target[2](result)
                return not failed(found) and max(distance(found, answer), abs(found[2] - answer[2])) < TOLERANCE / 100
            return accuracy((*source[1](place), epoch), gives_answer)
        return located


class Judge:
    def __init__(self, library, stock_folder, proj_ign, answers_only):
        self.proj_ign = proj_ign
        stock = Proj(library, stock_folder)
        self.ours = Located(Proj(library), stock)
        self.stock = not answers_only and Located(stock, stock)

    def mains(self, case, side):
        """With a WKT at either end, PROJ may not find the row that is kept for IGNF's spelling."""
        end = case[side]
        if not (end["shared"] and end["code"].startswith("IGNF:")):
            return [end["main"]]
        return [IGNF_MAIN[end["main"]]] + [end["main"]] * any(
            case[each]["spelling"] in WKT_TYPES for each in ("source", "target"))

    def undulation(self, modern, altitude, place):
        """The height of an altitude's zero, at a place on the modern frame."""
        result = self.ours.between(modern, f"{modern}+{altitude}", ("3d", "code"))((*place[:2], 0))
        return REFUSED if result is None or failed(result) else -result[2]

    def expected(self, case, source, target, place, epoch):
        """The position, and the height unless it is left open."""
        start, end, modern = case["source"], case["target"], case["modern"]
        shift = self.ours.between(source, target)
        result = shift(place, epoch)
        has_heights = all(each["three_d"] or each["altitude"] for each in (start, end))
        if failed(result) or not has_heights:
            return result if failed(result) else (*result[:2], None)
        if not (start["altitude"] or end["altitude"]):
            return result
        if start["altitude"] == end["altitude"]:
            # Circé takes a modern point at its ellipsoidal height.
            zero = 0 if self.is_old(source) else self.undulation(modern, start["altitude"], place)
            return (*(result if failed(zero) else shift((*place[:2], place[2] + zero), epoch))[:2], place[2])

        on_modern = self.ours.between(source, modern)(place, epoch)
        if failed(on_modern):
            return REFUSED
        if start["altitude"] and end["altitude"]:
            levelled = self.ours.between(f"{modern}+{start['altitude']}", f"{modern}+{end['altitude']}",
                                         ("code", "code"))((*on_modern[:2], place[2]))
            return levelled if failed(levelled) else (*result[:2], levelled[2])
        zero = self.undulation(modern, start["altitude"] or end["altitude"], on_modern)
        if failed(zero):
            return REFUSED
        if end["altitude"]:
            return (*result[:2], on_modern[2] - zero)
        height = self.ours.between(modern, target)((*on_modern[:2], place[2] + zero), epoch)
        return height if failed(height) else (*result[:2], height[2])

    def through_modern(self, case, place, epoch):
        """A height is converted in the modern frame, through which the position then passes too."""
        source, target = self.mains(case, "source")[0], self.mains(case, "target")[0]
        direct = self.expected(case, source, target, place, epoch)
        if failed(direct):
            return direct
        there = self.ours.between(source, case["modern"])(place, epoch)
        return (*self.ours.between(case["modern"], target)(there, epoch)[:2], direct[2])

    def compare(self, found, expected):
        if found == SILENT:
            return "silent", math.inf
        if failed(found) != failed(expected):
            return ("refused" if failed(found) else "not refused"), math.inf
        if failed(found):
            return None, 0
        if expected[2] is not None and abs(found[2] - expected[2]) > TOLERANCE:
            return "other height", max(abs(found[2] - expected[2]), distance(found, expected))
        return ("other position", distance(found, expected)) if distance(found, expected) > TOLERANCE else (None, 0)

    def passes_through_etrs89(self, case):
        """One of Europe's altitudes, with a shared frame that is not RGF93's equal."""
        sides = case["source"], case["target"]
        return any(re.fullmatch(EUROPEAN_ALTITUDES, side["altitude"] or "") for side in sides) and any(
            side["shared"] and side["main"] not in (WGS84, "EPSG:4258") for side in sides)

    def converts_heights(self, case):
        start, end = case["source"], case["target"]
        return all(each["three_d"] or
                   each["altitude"] for each in (start, end)) and start["altitude"] != end["altitude"]

    def unconverted(self, case, place, found):
        start, end = case["source"], case["target"]
        if failed(found):
            return False
        if self.converts_heights(case) and abs(found[2] - place[2]) < 1e-6:
            if not self.are_one_altitude(start["altitude"], end["altitude"]):
                return True
        return distance(found, place) < TOLERANCE and self.is_old(start["main"]) != self.is_old(end["main"])

    @functools.lru_cache(None)
    def is_old(self, main):
        """Whether its centre is far from the Earth's. Two datums were published with the wrong ellipsoid."""
        wkt = self.ours.proj.wkt(main, "wkt1").decode()
        return "ST87" in wkt.replace("_", "") or not ("6378137" in wkt or "Caledonie_1991" in wkt)

    def are_one_altitude(self, one, other):
        if not (one and other):
            return False
        ends = [self.ours.proj.crs(code, "code", None) for code in (one, other)]
        first = self.ours.proj.make(self.ours.proj.list_get, self.ours.proj.candidates(*ends, 2), 0)
        return b"same altitudes" in self.ours.proj.get_name(first)

    def near_stock(self, case, place, found, epoch, bound):
        """Stock PROJ may have another answer, and a better one, for the same datums under their main codes."""
        if failed(found) or self.converts_heights(case):
            return False
        theirs = self.stock.claims((case["source"]["main"], "code"), (case["target"]["main"], "code"))(place, epoch)
        return theirs and distance(found, theirs[0]) <= bound + 3 * theirs[1]

    def is_stocks_own(self, case, place, epoch, found):
        """Between two shared datums, a client that takes one row for all of Europe must keep it."""
        if has_altitude(case) or not (case["source"]["shared"] and case["target"]["shared"]):
            return False
        ends = [self.stock.end(case[side]["code"], case[side]["spelling"]) for side in ("source", "target")]
        first = self.stock.proj.first_candidate(ends[0][0], ends[1][0], lambda point: REFUSED)
        theirs = self.stock.wrap(*ends, first)(place, epoch)
        return not failed(theirs, found) and distance(theirs, found) < TOLERANCE

    def is_not_french(self, case, place, epoch, found):
        """Between two frames of the world, with no height to convert, the answer must stay stock PROJ's."""
        sides = case["source"], case["target"]
        if any(not side["shared"] or self.is_old(side["main"]) for side in sides) or (
                self.converts_heights(case) and not self.are_one_altitude(*(side["altitude"] for side in sides))):
            return False
        spellings = tuple(side["spelling"] for side in sides)
        codes = {tuple(side["code"] for side in sides)}
        # Stock PROJ does not know two codes for one altitude, so its answer is that of the horizontal systems.
        if self.converts_heights(case):
            codes.add(tuple(side["code"].split("+")[0] for side in sides))
        answers = (self.stock.between(*pair, spellings)(place, epoch) for pair in codes)
        return any(not failed(theirs, found) and not self.compare(found, theirs)[0] for theirs in answers)

    def has_finer_route(self, case, place, epoch, found):
        """IGNF's WGS 84 is ruled to take NTF's standard translation, where EPSG's takes the grid."""
        source, target = (case[side]["main"] for side in ("source", "target"))
        finer = self.expected(case, source, target, place, epoch)
        return self.compare(found, finer)[1] < SAME_ROUTE

    def is_stock_noisy(self, case):
        ends = [self.stock.end(case[side]["code"], case[side]["spelling"]) for side in ("source", "target")]
        self.stock.proj.errors.clear()
        return all(ends) and self.stock.proj.per_point(ends[0][0], ends[1][0]) and self.stock.proj.errors

    def against_stock(self, case, places, transform):
        ends = [(case[side]["code"], case[side]["spelling"]) for side in ("source", "target")]
        mains = {case["source"]["main"], case["target"]["main"]}
        if WRONG_IN_STOCK & mains or TRUE_DATUM.keys() & {code for code, _ in ends}:
            return
        stock, ours = (Lazy(side.claims, *ends) for side in (self.stock, self.ours))
        epoch = 2020
        for name, place in places:
            found = transform(place, epoch)
            if found is None or name not in case["home"] or self.near_stock(case, place, found, epoch, TOLERANCE):
                continue
            theirs = stock(place, epoch)
            here = {(main, name) for main in mains}
            if not theirs or WRONG_IN_STOCK_AT & here or (theirs[1] < 0 and WRONG_IN_IGNF_AT & here):
                continue
            if failed(found):
                yield "per point", "refused, unlike in stock PROJ", name, math.inf
                continue
            stated = theirs[1] if theirs[1] >= 0 else UNKNOWN_ACCURACY
            error = distance(found, theirs[0])
            if self.converts_heights(case) and not any(
                    self.is_old(case[side]["main"]) and case[side]["three_d"] for side in ("source", "target")):
                error = max(error, abs(found[2] - theirs[0][2]))
            # Stated accuracies are not bounds.
            bound = 3 * stated + TOLERANCE
            if error > bound and (claimed := ours(place, epoch)):
                bound += 3 * max(claimed[1], 0)
            if error > bound and not self.near_stock(case, place, found, epoch, bound):
                yield "per point", "far from stock PROJ", name, error

    def transformed(self, source, target, epoch, text):
        """Its answers are the same for every PROJ that is audited, so they are kept in the audit's home."""
        key = repr((self.proj_ign, source, target, epoch, text, "XDG_DATA_HOME" in os.environ))
        # hashlib would load another OpenSSL than libproj's.
        kept = Path.home() / f"transform-{zlib.crc32(key.encode())}"
        if kept.exists() and (lines := kept.read_text().splitlines())[-1:] == [key]:
            return lines[:-1]
        command = [self.proj_ign, "transform", "--from", source, "--to", target, "--columns", "1,2,3"]
        for more in [], ["--epoch", epoch]:
            done = subprocess.run(command + more, input=text, text=True, capture_output=True)
            if done.returncode != 2:
                break
        kept.write_text(done.stdout + key)
        return done.stdout.splitlines()

    def against_transform(self, case, places, answers, epoch):
        """It may refuse more points than a client, since it checks each system's area."""
        sides = case["source"], case["target"]
        if any(side["spelling"] not in ("code", "3d") for side in sides) or all(side["shared"] for side in sides):
            return
        ends = [self.ours.end(side["code"], "east first") for side in sides]
        points = [ends[0][1](place) for _, place in places] if all(ends) else [REFUSED]
        if failed(*points):
            return
        has_heights = all(side["three_d"] or side["altitude"] for side in sides)
        names = [side["code"] + "+h" * (side["spelling"] == "3d" and has_heights) for side in sides]
        form = "%.11f;%.11f;%.5f\n" if abs(points[0][0]) < 400 else "%.5f;%.5f;%.5f\n"
        text = "".join(form % point for point in points)
        lines = self.transformed(*names, str(epoch if math.isfinite(epoch) else 2010), text)
        for (name, _), found, line in zip(places, answers, lines):
            if found is None or line.startswith("*"):
                continue
            theirs = ends[1][2](tuple(map(float, line.split(";"))))
            if not failed(theirs) and (fault := self.compare(found, theirs if has_heights else (*theirs[:2], None)))[0]:
                is_lean = has_altitude(case) and fault[0] == "other position"
                kind = "shifted at another height" if is_lean else "other answer than transform"
                yield "per point", kind, name, fault[1]

    def run(self, case):
        ends = [self.ours.end(case[side]["code"], case[side]["spelling"]) for side in ("source", "target")]
        if not all(ends):
            lost = self.stock and all(self.stock.end(case[side]["code"], case[side]["spelling"])
                                      for side in ("source", "target"))
            return {"answers": {}, "faults": [("per point", "no such CRS", "", math.inf)] if lost else []}
        for side, end in zip(("source", "target"), ends):
            case[side]["three_d"] = self.ours.proj.has_three_axes(end[0])
        proj, crss, epoch = self.ours.proj, (ends[0][0], ends[1][0]), case["epoch"]
        places = [(name, (longitude, latitude, HEIGHT)) for name, longitude, latitude in case["places"]]
        places = [(name, place) for name, place in places if all(can_hold(end, place) for end in ends)]
        if not places:
            return {"answers": {}, "faults": []}
        proj.errors.clear()
        per_point = proj.per_point(*crss)
        # GDAL shows them, and some of its clients raise them.
        is_noisy = bool(proj.errors)
        answers = [self.ours.wrap(*ends, per_point)(place, epoch) for _, place in places]
        if not self.stock:
            return {"answers": dict(zip((name for name, _ in places), answers)), "faults": []}

        first = self.ours.wrap(*ends, proj.first_candidate(*crss, per_point))
        x, y, _ = places[0][1]
        by_area = self.ours.wrap(*ends, proj.per_point(*crss, (x - 0.02, y - 0.02, x + 0.02, y + 0.02)))
        tried = [*(("per point", *place, found) for place, found in zip(places, answers)),
                 *(("first candidate", name, place, first(place, epoch)) for name, place in places),
                 ("by area", *places[0], by_area(places[0][1], epoch))]
        possible_epoch = epoch if 1900 <= epoch <= 2100 else math.inf
        faults = list(self.against_stock(case, places, self.ours.wrap(*ends, per_point)))
        if is_noisy and not all(found is None or failed(found) for found in answers) and not self.is_stock_noisy(case):
            faults.append(("per point", "errors in the log", "", 0))
        for way, name, place, found in tried:
            if found is None:
                continue
            verdicts = [self.compare(found, self.expected(case, source, target, place, possible_epoch))
                        for source in self.mains(case, "source") for target in self.mains(case, "target")]
            kind, error = min(verdicts, key=lambda verdict: verdict[1])
            if kind and not failed(found) and has_altitude(case):
                by_modern = self.compare(found, self.through_modern(case, place, possible_epoch))[1]
                if by_modern < min(error / 3, SAME_ROUTE) and error > 0.005:
                    # Between two shared datums, that is a better way than stock PROJ's.
                    kind = None if case["source"]["shared"] and case["target"]["shared"] else "through the modern frame"
                    if kind and error > SAME_ROUTE and self.has_finer_route(case, place, possible_epoch, found):
                        kind = "finer than its ruling"
                elif kind and self.passes_through_etrs89(case):
                    kind = "through ETRS89"
                elif kind == "other position":
                    kind = "shifted at another height"
            if kind == "refused" and not all(case[side]["three_d"] or
                                             case[side]["altitude"] for side in ("source", "target")):
                altitude = case["source"]["altitude"] or case["target"]["altitude"]
                if altitude and failed(self.undulation(case["modern"], altitude, place)):
                    kind = "refused for its altitude"
            if kind and way == "first candidate" and self.is_stocks_own(case, place, epoch, found):
                kind = None
            if kind and self.is_not_french(case, place, epoch, found):
                kind = None
            if self.unconverted(case, place, found):
                kind, error = "unconverted", math.inf
            if kind:
                faults.append((way, kind, name, error))
        if not any(way == "per point" for way, *_ in faults):
            faults += self.against_transform(case, places, answers, possible_epoch)
        stated = Lazy(self.ours.accuracies, *ends)
        accuracy = {(way, name): functools.partial(stated, place, epoch, found)
                    for way, name, place, found in tried if not failed(found)}
        return {"answers": dict(zip((name for name, _ in places), answers)),
                "faults": [(*fault, accuracy.get((fault[0], fault[2]), int)()) for fault in faults]}


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (BYTES, BYTES))
    judge = Judge(*sys.argv[1:4], "--answers" in sys.argv)
    for line in sys.stdin:
        signal.setitimer(signal.ITIMER_PROF, SECONDS)
        print(json.dumps(judge.run(json.loads(line))), flush=True)
