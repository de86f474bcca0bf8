"""Blocks: the maximal 2-connected subgraphs and the bridges."""

from solvers.jit import Ints, blank, kernel
from solvers.planar.palm import PalmTree, palm_tree


@kernel
def palm_blocks(palm: PalmTree) -> tuple[Ints, int]:
    """Return the block of each edge of a palm tree, parents first, and the number of blocks."""
    block = blank(len(palm.half))
    count = 0
    for e in range(len(block)):
        v, w = palm.head[2 * e + 1], palm.head[2 * e]
        if w > v and palm.low1[w] >= v:
            block[e] = count
            count += 1
        else:
            block[e] = block[palm.arc[v]]
    return block, count


@kernel
def edge_blocks(n: int, edges: Ints) -> tuple[Ints, int]:
    """Return the block of each edge of a loopless multigraph, and the number of blocks."""
    palm = palm_tree(n, edges)
    found, count = palm_blocks(palm)
    block = blank(len(edges))
    for e in range(len(edges)):
        block[palm.half[e] >> 1] = found[e]
    return block, count
