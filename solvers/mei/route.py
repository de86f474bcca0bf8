"""Step 5: a shortest dual path for each pair in the fixed embedding, each on its own.

Two paths need cross at most once if they meet in a single stretch. Fixed weights break ties between
shortest paths, which makes that so unless two sums of weights are equal. A face weighs its size,
since paths meet in the large ones, and an edge a random 32-bit fraction of one unit.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.jit import Ints, blank, filled, inner, kernel
from solvers.planar.embedding import Embedding


class Dual(NamedTuple):
    """The half-edges in walking order, with face f at the places start[f]:start[f + 1]."""

    start: Ints
    half: Ints  # at each place
    across: Ints  # the face on the other side of each place
    place: Ints  # of each half-edge
    face: Ints  # of each half-edge


class Chords(NamedTuple):
    """Pair i runs through the chords first[i]:first[i + 1], one per face.

    Chord c has the ends 2c and 2c + 1. An end lies in the slot 2p, the corner before place p, or
    in 2p + 1, on the edge there.
    """

    first: Ints
    slot: Ints


class _Search(NamedTuple):
    seen: Ints  # twice the tick of the level that reached each face, plus its side
    tie: NDArray[np.int64]
    entry: Ints  # the half-edge crossed into each face, or ~h at the corner before h
    queue: Ints  # one side's faces from the left, and the other's from the right
    load: Ints  # the paths so far through each face
    tick: Ints


@kernel
def dual_graph(embedding: Embedding) -> Dual:
    """Return the dual of an embedding."""
    halves = len(embedding.next)
    start, half, across = blank(halves + 1), blank(halves), blank(halves)
    place, face = blank(halves), filled(halves, -1)
    count = at = 0
    for opening in range(halves):
        if face[opening] < 0:
            start[count], h = at, opening
            while face[h] < 0:
                face[h], place[h], half[at] = count, at, h
                at, h = at + 1, embedding.next[h ^ 1]
            count += 1
    start[count] = at
    for at in range(halves):
        across[at] = face[half[at] ^ 1]
    return Dual(start[: count + 1], half, across, place, face)


@inner
def _weight(h: int, seed: int) -> int:
    x = (int(h >> 1) * 1_540_483_477 + seed) & 0xFFFFFFFF
    x = ((x ^ (x >> 15)) * 739_982_445) & 0xFFFFFFFF
    x = ((x ^ (x >> 12)) * 695_872_825) & 0xFFFFFFFF
    return x ^ (x >> 15)


@inner
def _through(dual: Dual, s: _Search, f: int) -> int:
    """Return the weight of the best path to a face and through it."""
    return s.tie[f] + (int(dual.start[f + 1] - dual.start[f]) << 32)


@inner
def _queue_faces(embedding: Embedding, dual: Dual, s: _Search, v: int, side: int) -> int:
    """Start one side of the search from the faces at v, and return their number."""
    count = 0
    h = embedding.first[v]
    while True:
        f = dual.face[h]
        if s.seen[f] < 2 * s.tick[0]:
            s.seen[f], s.tie[f], s.entry[f] = 2 * s.tick[0] + side, 0, ~h
            s.queue[len(s.queue) - 1 - count if side else count] = f
            count += 1
        h = embedding.next[h]
        if h == embedding.first[v]:
            return count


@inner
def _shared_corner(embedding: Embedding, dual: Dual, s: _Search, v: int) -> int:
    """Return v's corner in the emptiest face that the other end has queued, or -1."""
    best = -1
    h = embedding.first[v]
    while True:
        f = dual.face[h]
        if s.seen[f] == 2 * s.tick[0] and (best < 0 or s.load[f] < s.load[dual.face[best]]):
            best = h
        h = embedding.next[h]
        if h == embedding.first[v]:
            return best


@inner
def _meet(dual: Dual, s: _Search, near_stop: int, far_stop: int, seed: int) -> int:
    """Grow the smaller frontier level by level, and return the half-edge where the two meet."""
    begun = 2 * s.tick[0]
    side, first, stop, far_first = 0, 0, near_stop, 0
    last = len(s.queue) - 1
    while True:
        if far_stop - far_first < stop - first:
            side, first, stop, far_first, far_stop = 1 - side, far_first, far_stop, first, stop
        s.tick[0] += 1
        level, meeting, least, end = 2 * s.tick[0] + side, -1, 0, stop
        for i in range(first, stop):
            f = s.queue[last - i if side else i]
            so_far = _through(dual, s, f)
            for at in range(dual.start[f], dual.start[f + 1]):
                g = dual.across[at]
                seen = s.seen[g]
                if begun <= seen < level and seen & 1 == side:
                    continue
                h = dual.half[at]
                tie = so_far + _weight(h, seed)
                if seen < begun:
                    s.seen[g], s.tie[g], s.entry[g] = level, tie, h
                    s.queue[last - end if side else end] = g
                    end += 1
                elif seen == level:
                    if tie < s.tie[g]:
                        s.tie[g], s.entry[g] = tie, h
                elif meeting < 0 or tie + _through(dual, s, g) < least:
                    meeting, least = h ^ side, tie + _through(dual, s, g)
        if meeting >= 0:
            return meeting
        first, stop = stop, end


@inner
def _trace(dual: Dual, s: _Search, h: int, slot: Ints, at: int) -> int:
    """Write the slots from the edge of h, through h's face, back to a corner. Return their end."""
    while True:
        slot[at], entry = 2 * dual.place[h] + 1, s.entry[dual.face[h]]
        slot[at + 1] = 2 * dual.place[~entry] if entry < 0 else 2 * dual.place[entry ^ 1] + 1
        s.load[dual.face[h]] += 1
        at, h = at + 2, entry
        if entry < 0:
            return at


@kernel
def shortest_paths(embedding: Embedding, dual: Dual, ends: Ints, seed: int) -> Chords:
    """Return a shortest dual path for each pair (ends[2i], ends[2i + 1])."""
    faces, k = len(dual.start) - 1, len(ends) // 2
    s = _Search(
        filled(faces, 0), np.empty(faces, np.int64), blank(faces), blank(faces), filled(faces, 0),
        filled(1, 0),
    )  # fmt: skip
    first, slot, used = filled(k + 1, 0), blank(4 * faces), 0
    for i in range(k):
        if used + 2 * faces > len(slot):
            if used > 2**28:
                raise ValueError("the drawing would have over 10^8 crossings")
            slot, old = blank(2 * len(slot)), slot
            for j in range(used):
                slot[j] = old[j]
        s.tick[0] += 1
        near = _queue_faces(embedding, dual, s, ends[2 * i], 0)
        corner = _shared_corner(embedding, dual, s, ends[2 * i + 1])
        if corner >= 0:
            f = dual.face[corner]
            slot[used], slot[used + 1] = 2 * dual.place[~s.entry[f]], 2 * dual.place[corner]
            s.load[f] += 1
            used += 2
        else:
            far = _queue_faces(embedding, dual, s, ends[2 * i + 1], 1)
            h = _meet(dual, s, near, far, seed)
            middle = _trace(dual, s, h, slot, used)
            for j in range((middle - used) // 2):
                slot[used + j], slot[middle - 1 - j] = slot[middle - 1 - j], slot[used + j]
            used = _trace(dual, s, h ^ 1, slot, middle)
        first[i + 1] = used // 2
    return Chords(first, slot[:used])
