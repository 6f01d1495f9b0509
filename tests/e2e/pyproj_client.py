"""Reads cases as JSON, and prints the distinct answers to each when pyproj is used in the way named."""
import copy
import json
import multiprocessing
import pickle
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pyproj

THREADS = 4


def transformer_for(source, target):
    return pyproj.Transformer.from_crs(source, target, always_xy=True)


def on_array(transformer, point):
    return list(zip(*transformer.transform(*np.full((1000, len(point)), point, dtype=float).T)))


def shared_between_threads(source, target, point):
    transformer = transformer_for(source, target)
    with ThreadPoolExecutor(THREADS) as pool:
        return sum(pool.map(lambda _: on_array(transformer, point), range(4 * THREADS)), [])


def copied(source, target, point):
    original = transformer_for(source, target)
    copies = [copy.deepcopy(original), pickle.loads(pickle.dumps(original))]
    del original
    return [transformer.transform(*point) for transformer in copies]


def from_its_pipeline(source, target, point):
    text = pyproj.transformer.TransformerGroup(source, target, always_xy=True).transformers[0].definition
    return [pyproj.Transformer.from_pipeline(text).transform(*point)]


def in_a_new_process(source, target, point):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(on_array, transformer_for(source, target), point).result()


def plainly(source, target, point):
    return [transformer_for(source, target).transform(*point)]


if __name__ == "__main__":
    way = globals()[sys.argv[1]]
    json.dump([list(set(way(*case[:3]))) for case in json.load(sys.stdin)], sys.stdout)
