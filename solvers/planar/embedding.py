"""Rotation systems on half-edges, and their faces."""

from typing import NamedTuple

from solvers.jit import Ints, filled, inner, kernel


class Embedding(NamedTuple):
    """A rotation system. Half-edge 2e runs along edge e, and h ^ 1 is the twin of h.

    `next` and `prev` turn about a half-edge's tail. `first[v]` leaves v, or is -1.
    """

    head: Ints
    next: Ints
    prev: Ints
    first: Ints


@inner
def link(next: Ints, prev: Ints, before: int, after: int) -> None:
    """Make `after` follow `before` in their rotation."""
    next[before] = after
    prev[after] = before


@inner
def insert_after(next: Ints, prev: Ints, anchor: int, h: int) -> None:
    """Put h into the rotation of `anchor`, right after it."""
    link(next, prev, h, next[anchor])
    link(next, prev, anchor, h)


@kernel
def faces(embedding: Embedding) -> tuple[Ints, int]:
    """Return each half-edge's face, which holds the corner just before it, and their number."""
    next = embedding.next
    face = filled(len(next), -1)
    count = 0
    for start in range(len(next)):
        if face[start] < 0:
            h = start
            while face[h] < 0:
                face[h] = count
                h = next[h ^ 1]
            count += 1
    return face, count
