"""Turn ordered chords into the planarization, in the instance's own numbering."""

from solvers.jit import Ints, blank, filled, inner, kernel
from solvers.mei.route import Chords, Dual, dual_graph, shortest_paths
from solvers.mei.untangle import beyond, untangle
from solvers.planar.embedding import Embedding
from solvers.planar.palm import PalmTree
from solvers.solution import Drawing

MAX_SEGMENTS = 2**29


@inner
def _turn(next: Ints, a: int, b: int, c: int, d: int) -> None:
    next[a], next[b], next[c], next[d] = b, c, d, a


@inner
def _count_crossings(order: Ints, met: Ints, stack: Ints) -> int:
    """Walk round the faces. A chord that closes crosses those opened since and still open."""
    height = total = 0
    for end in order:
        c = end >> 1
        if met[c] < 0:
            met[c], stack[height] = 0, c
            height += 1
            continue
        height -= 1
        at, moved = height, stack[height]
        while moved != c and total <= MAX_SEGMENTS:
            met[c] += 1
            met[moved] += 1
            total += 1
            at -= 1
            stack[at], moved = moved, stack[at]
    return total


@inner
def _advance(drawing: Drawing, cursor: Ints, pair_route: Ints, end: int, crossing: int) -> int:
    """Put the next crossing on a chord, counted from `end`. Return its half-edge towards `end`."""
    h = cursor[end]
    cursor[end] += -2 if end & 1 else 2
    drawing.vertex[(h >> 1) + pair_route[end >> 1] + (0 if end & 1 else 1)] = crossing
    return h ^ 1


@kernel
def _cross_chords(drawing: Drawing, order: Ints, inward: Ints, route: Ints, crossing: int) -> None:
    """Make the crossings among F, by the same walk that counted them."""
    cursor, stack, at = inward.copy(), blank(len(route)), filled(len(route), -1)
    height = 0
    for end in order:
        if at[end >> 1] < 0:
            at[end >> 1], stack[height] = height, end
            height += 1
            continue
        height -= 1
        for i in range(at[end >> 1], height):
            other = stack[i] = stack[i + 1]
            at[other >> 1] = i
            a = _advance(drawing, cursor, route, end ^ 1, crossing)
            b = _advance(drawing, cursor, route, other, crossing)
            # A rotation runs against the walk round the face.
            _turn(drawing.next, cursor[other], cursor[end ^ 1], b, a)
            crossing += 1


@kernel
def _planarization(
    palm: PalmTree, edges: Ints, insert: Ints, embedding: Embedding, dual: Dual, chords: Chords
) -> Drawing:
    m, k, count, slot = len(edges), len(insert), len(chords.slot) // 2, chords.slot
    slot_start, order = untangle(dual, chords)
    met = filled(count, -1)
    among_f = _count_crossings(order, met, blank(count))
    if m + 2 * count + 2 * among_f > MAX_SEGMENTS:
        raise ValueError("the drawing would have over 10^8 crossings")

    start = filled(m + k + 1, 2)
    for x in range(1, len(slot), 2):
        start[(palm.half[dual.half[slot[x] >> 1] >> 1] >> 1) + 1] += slot[x] & 1
    start[0] = 0
    for e in range(m):
        start[e + 1] += start[e]
    inward, route, segment = blank(2 * count), blank(count), start[m] - m
    for i in range(k):
        for c in range(chords.first[i], chords.first[i + 1]):
            route[c], inward[2 * c], inward[2 * c + 1] = (
                m + i,
                2 * segment,
                2 * (segment + met[c]) + 1,
            )
            segment += met[c] + 1
        start[m + i + 1] = segment + m + i + 1
    drawing = Drawing(start, blank(start[m + k]), blank(2 * segment))
    vertex, next = drawing.vertex, drawing.next
    for e in range(m):
        vertex[start[e]], vertex[start[e + 1] - 1] = edges[e, 0], edges[e, 1]
    for i in range(k):
        vertex[start[m + i]], vertex[start[m + i + 1] - 1] = insert[i, 0], insert[i, 1]

    outward = blank(2 * m)  # the first piece of each half-edge of G
    for h in range(0, 2 * m, 2):
        e, turned = palm.half[h >> 1] >> 1, palm.half[h >> 1] & 1
        outward[h ^ turned], outward[h ^ turned ^ 1] = (
            2 * (start[e] - e),
            2 * (start[e + 1] - e) - 3,
        )
    for h in range(2 * m):
        next[outward[h]] = outward[embedding.next[h]]

    crossing = len(palm.arc)
    for i in range(len(order)):
        x = order[i]
        h, nth = dual.half[slot[x] >> 1], i - slot_start[slot[x]]
        if not slot[x] & 1:
            before = inward[order[i - 1]] if nth else outward[embedding.prev[h]]
            next[before], next[inward[x]] = inward[x], outward[h]
        elif not outward[h] & 1:
            forward = outward[h] + 2 * nth + 2
            a, b = inward[x], inward[beyond(x)]
            _turn(next, a, forward, b, forward - 1)
            vertex[(forward >> 1) + (palm.half[h >> 1] >> 1)] = crossing
            vertex[(max(a, b) >> 1) + route[x >> 1]] = crossing
            crossing += 1
    _cross_chords(drawing, order, inward, route, crossing)
    return drawing


@kernel
def route_independently(
    palm: PalmTree, edges: Ints, insert: Ints, ends: Ints, embedding: Embedding, seed: int
) -> Drawing:
    """Draw every pair along a shortest dual path of an embedding in the palm tree's numbering."""
    dual = dual_graph(embedding)
    chords = shortest_paths(embedding, dual, ends, seed)
    return _planarization(palm, edges, insert, embedding, dual, chords)
