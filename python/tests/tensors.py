"""Tensors and their products, from the definitions."""

import itertools

import numpy as np


def written_out(vector, order):
    return vector[np.indices([(len(vector) - 1) // order + 1] * order).sum(axis=0)]


def symmetric(order, dimension, seed=0):
    tensor = np.random.default_rng(seed).integers(-99, 100, [dimension] * order)
    return sum(map(tensor.transpose, itertools.permutations(range(order)))) / 64


def contracted(tensor, x):
    factors = [part for axis in range(1, tensor.ndim) for part in (x, [axis])]
    return np.einsum(tensor, range(tensor.ndim), *factors, [0])
