"""A PROJ client on any libproj: many transformations in one process, where cs2cs would take one each.

usage: proj_client.py LIBPROJ < jobs.json > results.json

A job has source, target and points (easting or longitude first), and maybe promote (as cs2cs --3d) and area.
Its result is a point or null for each point, or null if PROJ has no transformation. With a null target,
the source is only looked up.
"""
import ctypes as c
import json
import math
import resource
import sys


class Coordinate(c.Structure):
    _fields_ = [("values", c.c_double * 4)]


class Proj:
    def __init__(self, path):
        self.library = c.CDLL(path)
        pointer, text = c.c_void_p, c.c_char_p
        for name, result, *arguments in [
            ("context_create", pointer), ("log_level", c.c_int, pointer, c.c_int), ("create", pointer, pointer, text),
            ("destroy", pointer, pointer), ("crs_promote_to_3D", pointer, pointer, text, pointer),
            ("create_crs_to_crs_from_pj", pointer, pointer, pointer, pointer, pointer, pointer),
            ("normalize_for_visualization", pointer, pointer, pointer), ("clone", pointer, pointer, pointer),
            ("trans", Coordinate, pointer, c.c_int, Coordinate), ("errno_reset", c.c_int, pointer),
            ("area_create", pointer), ("area_set_bbox", None, pointer, *[c.c_double] * 4),
        ]:
            function = getattr(self.library, "proj_" + name)
            function.restype, function.argtypes = result, arguments
            setattr(self, name, function)
        self.context = self.context_create()
        self.log_level(self.context, 0)

    def crs(self, name, promote):
        crs = self.create(self.context, name.encode())
        return crs and promote and self.crs_promote_to_3D(self.context, None, crs) or crs

    def apply(self, operation, point):
        padded = [*point, *[0, math.inf][len(point) - 2:]]
        self.errno_reset(operation)
        result = list(self.trans(operation, 1, Coordinate((c.c_double * 4)(*padded))).values)[:3]
        return result if all(map(math.isfinite, result)) else None

    def run(self, source, target, points, promote=False, area=None):
        if target is None:
            return self.crs(source, promote) and []
        ends = self.crs(source, promote), self.crs(target, promote)
        box = area and self.area_create()
        if box:
            self.area_set_bbox(box, *area)
        native = all(ends) and self.create_crs_to_crs_from_pj(self.context, *ends, box, None)
        if not native:
            return None
        operation = self.normalize_for_visualization(self.context, native)
        results = [self.apply(operation or native, point) for point in points]
        for made in (operation, native, *ends):
            self.destroy(made)
        return results


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (1 << 31, 1 << 31))
    proj = Proj(sys.argv[1])
    json.dump([proj.run(**job) for job in json.load(sys.stdin)], sys.stdout)
