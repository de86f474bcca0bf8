"""The palm tree of a multigraph: one depth-first search that the other algorithms share."""

from typing import NamedTuple

from solvers.jit import Ints, blank, filled, inner, kernel


class PalmTree(NamedTuple):
    """A graph renumbered in depth-first order, which also keeps neighbours close in memory.

    Vertices are in preorder and edges in the order of discovery. Half-edge 2e points down a tree
    arc or up a frond, so e is a tree arc exactly if head[2e] > head[2e + 1].
    """

    number: Ints  # of each original vertex
    half: Ints  # the original half-edge that 2e stands for
    head: Ints
    arc: Ints  # the tree arc into each vertex; -1 at a root
    low1: Ints  # the lowest vertex that a subtree reaches by one frond, or its own root
    low2: Ints  # the second lowest


@kernel
def group_by(key: Ints, groups: int) -> tuple[Ints, Ints]:
    """Sort indices stably by key: group g is order[start[g]:start[g + 1]]. Skip negative keys."""
    start = filled(groups + 1, 0)
    for i in range(len(key)):
        if key[i] >= 0:
            start[key[i]] += 1
    for g in range(groups):
        start[g + 1] += start[g]
    order = blank(start[groups])
    for i in range(len(key) - 1, -1, -1):
        if key[i] >= 0:
            start[key[i]] -= 1
            order[start[key[i]]] = i
    return start, order


@inner
def _reach(low1: Ints, low2: Ints, v: int, target: int) -> None:
    if target < low1[v]:
        low2[v] = low1[v]
        low1[v] = target
    elif low1[v] < target < low2[v]:
        low2[v] = target


@kernel
def palm_tree(n: int, edges: Ints) -> PalmTree:
    """Search a loopless multigraph depth first."""
    m = len(edges)
    tail = edges.reshape(2 * m)
    start, leaving = group_by(tail, n)
    # Gathered ahead, since the search would wait for each of these loads in turn.
    neighbour = blank(2 * m)
    for i in range(2 * m):
        neighbour[i] = tail[leaving[i] ^ 1]
    number, half, head = filled(n, -1), blank(m), blank(2 * m)
    arc, low1, low2 = blank(n), blank(n), blank(n)
    cursor, stop = blank(n), blank(n)
    count = e = 0
    for root in range(n):
        if number[root] >= 0:
            continue
        v = number[root] = low1[count] = low2[count] = count
        arc[v], cursor[v], stop[v] = -1, start[root], start[root + 1]
        count += 1
        while True:
            i = cursor[v]
            if i == stop[v]:
                if arc[v] < 0:
                    break
                child, v = v, head[2 * arc[v] + 1]
                _reach(low1, low2, v, low1[child])
                _reach(low1, low2, v, low2[child])
                continue
            cursor[v] += 1
            x = neighbour[i]
            w = number[x]
            if w < 0:
                half[e], head[2 * e], head[2 * e + 1] = leaving[i], count, v
                v = number[x] = low1[count] = low2[count] = count
                arc[v], cursor[v], stop[v] = e, start[x], start[x + 1]
                count += 1
                e += 1
            elif w < v and leaving[i] ^ 1 != half[arc[v]]:
                half[e], head[2 * e], head[2 * e + 1] = leaving[i], w, v
                _reach(low1, low2, v, w)
                e += 1
    return PalmTree(number, half, head, arc, low1, low2)


@kernel
def components(palm: PalmTree) -> Ints:
    """Return, for each vertex of a palm tree, the root of its connected component."""
    root = blank(len(palm.arc))
    for v in range(len(root)):
        root[v] = v if palm.arc[v] < 0 else root[v - 1]
    return root
