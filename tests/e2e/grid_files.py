"""What the tests of `proj-ign grid` share."""
import json
import re
import struct

from harness import PREFIX, SOURCE

SAMPLES = SOURCE / "tests/tools/grids/samples"
BUNDLED = PREFIX / "share/proj-ign/grids"
GR3DF97A = BUNDLED / "gr3df97a.txt"
NTF_R93 = BUNDLED / "ntf_r93.gsb"
# SHA-256 of IGN's ntf_r93.gsb and ntf_r93_b.gsb.
NTF_R93_SHA256 = "08734dadf9158ceeee3590120a26710f4abcdacb7ecde2782370b1919fc19db2"
NTF_R93_B_SHA256 = "c48fda01d206bbdd10e998b8bc2a41050a490cbc0b8060dd01fc517590f54f5a"
NTV2_HEADER = 22 * 16


def grid(user, *arguments, **options):
    return user.proj_ign("grid", *arguments, **options)


def info(user, path, *arguments):
    return json.loads(grid(user, "info", "--json", path, *arguments).stdout)[0]


def largest_and_rms(text):
    """In millimetres, from the output of `convert` or `diff`."""
    return tuple(map(float, re.search(r"largest ([\d.]+) mm.*RMS ([\d.]+) mm", text).groups()))


def cct(user, operation, points):
    """What stock PROJ makes of (x, y, z) points."""
    lines = "".join(f"{x} {y} {z} 0\n" for x, y, z in points)
    output = user.run("cct", "-d", "11", *operation.split(), input=lines).stdout
    results = [tuple(map(float, line.split()[:3])) for line in output.splitlines()]
    assert len(results) == len(points)
    return results


def ntv2_nodes(path):
    """The nodes of a little-endian file with one grid."""
    return list(struct.iter_unpack("<4f", path.read_bytes()[NTV2_HEADER:-16]))


def edited(source, destination, old, new):
    text = source.read_bytes()
    assert old in text
    destination.write_bytes(text.replace(old, new, 1))
    return destination
