"""A PROJ client for test_arrays.py, run with the module preloaded: arrays_client.py check|print (LIBPROJ DATA)...

`check` makes each array call twice, through the module and straight into libproj, and compares all that they leave.
`print` writes results as JSON, to be compared between processes.
"""
import ctypes as c
import json
import math
import random
import sys
from array import array

FORWARD, INVERSE = 1, -1
LAMBERT_2E = ("+proj=lcc +lat_1=46.8 +lat_0=46.8 +lon_0=0 +k_0=0.99987742 +x_0=600000 +y_0=2200000 +ellps=clrk80ign "
              "+pm=paris")
LAMBERT_93 = "+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 +y_0=6600000 +ellps=GRS80"
TO_LAMBERT_93 = (f"+proj=pipeline +step +inv {LAMBERT_2E} +step +proj=push +v_3 +step +proj=cart +ellps=clrk80ign "
                 f"+step +proj=ign_gr3d +step +inv +proj=cart +ellps=GRS80 +step +proj=pop +v_3 +step {LAMBERT_93}")
DRIFTING = ("+proj=pipeline +step +proj=ign_helmert +x=1 +step +proj=helmert +dx=0.1 +drz=0.01 +t_epoch=2000 "
            "+convention=position_vector +step +proj=set +v_4=2019")

# Each route with the bounds of its points, which overhang its grid or the areas of its candidates.
ROUTES = {
    "grid": ((TO_LAMBERT_93,), (-150e3, 1400e3), (1500e3, 2900e3)),
    "height": ((f"+proj=pipeline +step +inv {LAMBERT_93} +step +proj=ign_height +grid=raf20 +step {LAMBERT_93}",),
               (0, 1300e3), (6000e3, 7200e3)),
    "epochs": ((DRIFTING,), (4e6, 5e6), (0, 1e6)),
    "unknown step": ((TO_LAMBERT_93 + " +step +inv +proj=eqearth",), (0, 1e6), (1.7e6, 2.6e6)),
    "lone operation": (("+proj=ign_helmert +x=1 +rz=2",), (4e6, 5e6), (0, 1e6)),
    "stock steps": (("EPSG:2154", "EPSG:3857"), (0, 1300e3), (6000e3, 7200e3)),
    "candidates": (("EPSG:23031", "EPSG:2154"), (0, 1e6), (4400e3, 6000e3)),
    "foreign": (("EPSG:25832", "EPSG:3857"), (300e3, 800e3), (5300e3, 6000e3)),
    "foreign candidates": (("EPSG:23029", "EPSG:32629"), (500e3, 700e3), (4100e3, 4500e3)),
}


def declare(library):
    column = [c.c_void_p, c.c_size_t, c.c_size_t]
    library.proj_trans_generic.argtypes = [c.c_void_p, c.c_int] + 4 * column
    library.proj_trans_generic.restype = c.c_size_t
    library.proj_trans_array.argtypes = [c.c_void_p, c.c_int, c.c_size_t, c.c_void_p]
    return library


class Proj:
    def __init__(self, path, data):
        self.library = declare(c.CDLL(path))
        self.context = self.call("proj_context_create")
        self.call("proj_log_level", self.context, 0)
        self.call("proj_context_set_search_paths", self.context, 1, c.byref(c.c_char_p(data.encode())))

    def call(self, name, *arguments, result=c.c_void_p):
        function = getattr(self.library, name)
        function.restype = result
        value = function(*arguments)
        return c.c_void_p(value) if result is c.c_void_p else value

    def create(self, texts):
        words = [text.encode() for text in texts]
        made = self.call("proj_create", self.context, *words) if len(words) == 1 else self.call(
            "proj_create_crs_to_crs", self.context, *words, None)
        assert made.value, texts
        return made

    def last_used(self, operation):
        if not hasattr(self.library, "proj_trans_get_last_used_operation"):
            return None
        used = self.call("proj_trans_get_last_used_operation", operation)
        name = used.value and self.call("proj_get_name", used, result=c.c_char_p)
        self.call("proj_destroy", used)
        return name


def points(x_range, y_range, count, faults=()):
    """x, y, z and t of each point in turn."""
    draw = random.Random(count)
    values = array("d")
    for _ in range(count):
        values.extend(draw.uniform(*bounds) for bounds in (x_range, y_range, (0, 3000), (1990, 2030)))
    for fault in faults:
        values[draw.randrange(len(values))] = fault
    return values


def layouts(count):
    """(first double, stride in bytes, count) of each coordinate in a buffer of 4 * count doubles."""
    packed = [(i, 32, count) for i in range(4)]
    x, y, z, t = packed
    yield packed
    yield [x, y, None, None]
    yield [x, y, (2, 8, 0), t]
    yield [x, y, (2, 0, 1), (3, 0, 1)]
    yield [(0, 0, 1), y, z, None]
    yield [x, (1, 32, max(count - 3, 2)), z, t]
    yield [x, (1, 64, count // 2), z, None]
    yield [x, y, z, z]
    # PROJ reads what it has just written in these.
    yield [x, y, (6, 32, count - 1), (2, 32, count - 1)]
    yield [x, y, (2, 0, count), None]
    yield [(i + 4 * (count - 1), 2**64 - 32, count) for i in range(4)]


def generic(library, operation, direction, values, layout):
    base = values.buffer_info()[0]
    columns = [(base + 8 * column[0], *column[1:]) if column else (None, 0, 0) for column in layout]
    return library.proj_trans_generic(operation, direction, *(word for column in columns for word in column))


def compare(proj, module, operation, start, call, label):
    outcomes = []
    for library in (module, proj.library):
        values = array("d", start)
        proj.call("proj_errno_reset", operation)
        returned = call(library, values)
        outcomes.append((returned, proj.call("proj_errno", operation, result=c.c_int), proj.last_used(operation),
                         values.tobytes()))
    assert outcomes[0] == outcomes[1], f"{label}: {outcomes[0][:3]} for {outcomes[1][:3]}, or other coordinates"
    return values


def check(proj, module, name):
    texts, x_range, y_range = ROUTES[name]
    operation = proj.create(texts)
    for count, faults in ((600, ()), (5, ()), (513, (math.nan, math.inf, -math.inf, 1e30) * 4), (9, (math.nan,))):
        start = points(x_range, y_range, count, faults)
        for layout in layouts(count):
            compare(proj, module, operation, start,
                    lambda library, values: generic(library, operation, FORWARD, values, layout), (name, layout))
        columns = array("d", [start[4 * i + coordinate] for coordinate in range(4) for i in range(count)])
        compare(proj, module, operation, columns, lambda library, values: generic(
            library, operation, FORWARD, values, [(i * count, 8, count) for i in range(4)]), (name, "columns"))
        for direction in (FORWARD, 0, INVERSE):
            start = compare(proj, module, operation, start, lambda library, values: library.proj_trans_array(
                operation, direction, count, values.buffer_info()[0]), (name, "array", count, direction))
    proj.call("proj_destroy", operation)


def results(proj, name):
    texts, x_range, y_range = ROUTES[name]
    operation = proj.create(texts)
    values = points(x_range, y_range, 600)
    proj.library.proj_trans_array(operation, FORWARD, 600, values.buffer_info()[0])
    there = list(values)
    proj.library.proj_trans_array(operation, INVERSE, 600, values.buffer_info()[0])
    return there + list(values)


def main(mode, *paths):
    projs = [Proj(*pair) for pair in zip(paths[::2], paths[1::2])]
    if mode == "print":
        print(json.dumps({name: results(projs[0], name) for name in ROUTES}))
        return
    module = declare(c.CDLL(None))
    assert module.proj_trans_generic(None, FORWARD, *12 * [0]) == 0
    for name in ROUTES:
        for proj in projs:
            check(proj, module, name)


if __name__ == "__main__":
    main(*sys.argv[1:])
