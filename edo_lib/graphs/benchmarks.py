"""Make the G-set and Hamming benchmarks again, edge for edge, so that they need no download."""

from collections.abc import Iterator

import numpy as np

from edo_lib.graphs.build import build_graph
from edo_lib.graphs.graph import Graph

MODULUS = 2**31


def hamming(name: str, bits: int) -> Graph:
    """The DIMACS graph on words of `bits` bits, joined where they differ in two bits or more."""
    words = np.arange(2**bits)
    far = np.bitwise_count(words[:, None] ^ words) >= 2
    return build_graph(name, range(1, len(words) + 1), np.argwhere(np.triu(far)))


def rudy(name: str, n: int, m: int, seed: int) -> Graph:
    """The random graph that the generator rudy makes from `seed`."""
    unbiased = MODULUS - MODULUS % n
    vertices = (number % n for number in graphbase_numbers(seed) if number < unbiased)
    edges: set[tuple[int, int]] = set()
    while len(edges) < m:
        u, v = sorted((next(vertices), next(vertices)))
        if u != v:
            edges.add((u, v))
    return build_graph(name, range(1, n + 1), list(edges))


def graphbase_numbers(seed: int) -> Iterator[int]:
    """Yield the 31-bit numbers of Knuth's subtractive generator in the Stanford GraphBase."""
    table = [0] * 56  # counted from 1, as Knuth does

    def refill() -> None:
        for i in range(1, 56):
            table[i] = (table[i] - table[i + 31 if i <= 24 else i - 24]) % MODULUS

    table[55] = previous = seed = seed % MODULUS
    following = 1
    for step in range(1, 55):
        table[21 * step % 55] = following
        seed = (seed >> 1) | ((seed & 1) << 30)
        previous, following = following, (previous - following - seed) % MODULUS
    for _ in range(5):
        refill()
    yield from table[54:0:-1]
    while True:
        refill()
        yield from table[55:0:-1]
