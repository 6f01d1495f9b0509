"""A document as a list of pieces: bytes that must stay as they are, and holes whose content may differ."""
import math
import re
import struct
from functools import cache
from typing import Callable, NamedTuple

from editors.frames import MILLIMETRE

NUMBER = r"-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?"


class Hole(NamedTuple):
    """Holds `content`. A result may hold anything that matches the pattern and is accepted."""
    content: bytes
    pattern: re.Pattern
    accepts: Callable


def hole(text, pattern, accepts=lambda found: True):
    return Hole(text.encode(), re.compile(pattern.encode()), accepts)


@cache
def double(value, order="<", tolerance=MILLIMETRE):
    return Hole(struct.pack(order + "d", value), re.compile(b"(?s).{8}"),
                lambda found: abs(struct.unpack(order + "d", found)[0] - value) <= tolerance)


def number(text, low, high, point=".", decimals=0):
    @cache
    def accepts(found):
        found = found.decode().replace(point, ".")
        return low <= float(found) <= high and len(found.partition(".")[2]) >= decimals

    return hole(text.replace(".", point), NUMBER.replace(r"\.", re.escape(point)), accepts)


def near(value, tolerance, point="."):
    return number(f"{value:.4f}", value - tolerance, value + tolerance, point)


@cache
def coordinate(value, frame, style, point="."):
    """`style` is a number of decimals, or the letter of an exponent."""
    decimals = max(style if isinstance(style, int) else 0, frame.decimals)
    text = f"{value:.{decimals}f}" if isinstance(style, int) or frame.edited else f"{value:.9{style}}"
    return number(text, value - MILLIMETRE * frame.metre, value + MILLIMETRE * frame.metre, point, decimals)


def bounds(box, frame, rough, point=".", widest=None):
    """A `rough` source has whole numbers, which are shorter than those of its result."""
    slack = MILLIMETRE * frame.metre
    return [number(str(outwards(value)) if rough and not frame.edited else f"{value:.{frame.decimals}f}",
                   min(value, other) - slack, max(value, other) + slack, point)
            for value, other, outwards in zip(box, widest or box, [math.floor] * 2 + [math.ceil] * 2)]


def joined(separator, items):
    return [piece for item in items for piece in (separator, item)][1:]


def flat(pieces, encoding="utf-8"):
    """From nested lists, which may also hold text."""
    found, stack = [], [pieces]
    while stack:
        piece = stack.pop()
        if isinstance(piece, list):
            stack += reversed(piece)
        else:
            found.append(piece.encode(encoding) if isinstance(piece, str) else piece)
    return found


def content(pieces):
    return b"".join(piece.content if isinstance(piece, Hole) else piece for piece in pieces)


def compare(data, pieces, name):
    at = 0
    for piece in pieces:
        if isinstance(piece, Hole):
            found = piece.pattern.match(data, at)
            end = found.end() if found and piece.accepts(found[0]) else None
        else:
            end = at + len(piece) if data.startswith(piece, at) else None
        assert end is not None, (f"{name}, byte {at}, after {data[max(at - 60, 0):at]}: "
                                 f"expected {content([piece])[:200]}, found {data[at:at + 200]}")
        at = end
    assert at == len(data), f"{name} goes on with {data[at:at + 200]}"


def write_files(path, files, encoding="utf-8"):
    """Writes the pieces given for each suffix, and returns the check of a result."""
    files = {suffix: flat(pieces, encoding) for suffix, pieces in files.items()}
    for suffix, pieces in files.items():
        path.with_suffix(suffix).write_bytes(content(pieces))

    def check(result, source):
        for suffix, pieces in files.items():
            compare(result.with_suffix(suffix).read_bytes(), pieces, suffix)

    return check
