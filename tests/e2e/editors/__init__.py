"""Awkward but valid files for test_editors.py, one module for each format.

A format's `write(path, seed, count, frame)` writes `count` features. One seed gives the same document in every frame,
so writing it in the target's frame gives what an editor should make of it. `write` returns `check(result, source)`,
which asserts that a result is that document.
"""
