"""What a picture shows, in points with y downward. SVG, PNG and PDF all paint this."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from bench.draw import text
from bench.draw.curves import sample
from bench.draw.layout import Layout
from bench.draw.plane import Points
from solvers import Solution

# Vermilion and blue stay apart under colour vision deficiency, and in grey F is the heavy line.
GREY, VERMILION, BLUE, INK, WHITE = "#9aa2ab", "#d55e00", "#0059a8", "#1f2328", "#ffffff"
_RIM, _TINT = "#59636e", "#fdeee2"
_FONT = 8.0
_LONGEST_INSIDE = 2.7  # em; one wider label moves all of them beside their vertices
_MARGIN = 6.0
_DIAMOND = np.array([(-1, 0), (0, -1), (1, 0), (0, 1)]) * 3.3


class Strokes(NamedTuple):
    """Cubic Bézier paths of one colour."""

    name: str
    curves: list[Points]
    colour: str
    width: float


class Disc(NamedTuple):
    """A vertex. `title` is its label in full."""

    centre: Points
    fill: str
    rim: str
    title: str


class Text(NamedTuple):
    """A line of text whose baseline is centred on `anchor`, or starts there."""

    content: str
    anchor: Points
    size: float
    centred: bool = True
    halo: bool = False


class Scene(NamedTuple):
    """A picture. It is painted in the order of these fields."""

    title: str
    corner: Points
    size: Points
    strokes: list[Strokes]
    diamonds: dict[str, Points]  # by name, the four corners of each
    radius: float
    rim_width: float
    discs: list[Disc]
    texts: list[Text]


def compose(solution: Solution, layout: Layout, labels: bool, legend: bool) -> Scene:
    """Scale a layout until no vertex covers an edge, and dress it."""
    instance, n = solution.instance, solution.instance.n
    names = instance.labels or range(n)
    lines = [text.shown(name, 24) if labels else "" for name in names]
    widths = np.array([text.width(line) for line in lines])
    widest = widths.max(initial=0)
    inside = 0 < widest <= _LONGEST_INSIDE
    # Discs fit nearly all labels, and the few longer ones are set smaller.
    usual = max(np.quantile(widths, 0.9, method="lower"), 0.75 * widest) if n else 0
    radius = max(6.5, usual * _FONT / 2 + 0.9) if inside else 3.0
    fonts = np.minimum(_FONT, (2 * radius - 1.8) / widths.clip(1)) if inside else np.full(n, _FONT)
    room = radius + 3 if inside or not widest else max(13, 0.5 * _FONT * widths.mean())
    scale = max(room / layout.room, 3.5 * radius, 24)
    if n > 1:
        nearest = KDTree(layout.points[:n]).query(layout.points[:n], [2])[0].min()
        scale = max(scale, (2 * radius + 3) / nearest)
    points = layout.points[: n + solution.crossings] * scale
    curves = [curve * scale for curve in layout.curves]

    places, sizes = points[:n], np.stack([widths * fonts, fonts], axis=1)
    if widest and not inside:
        ink = [sample(c, int(np.ptp(c, axis=0).max() / len(c)) + 2) for c in curves]
        ink += [points, np.repeat(points[n:], 20, axis=0)]  # above all, no crossing is hidden
        places = text.place_beside(places, radius, sizes, np.vstack(ink))
    texts = [
        Text(line, place + np.array([0, 0.36 * font]), font, halo=not inside)
        for line, place, font in zip(lines, places, fonts, strict=True)
        if line
    ]
    ends = set(instance.insert.ravel().tolist())
    looks = ((WHITE, _RIM), (_TINT, VERMILION)) if inside else ((_RIM, _RIM), (VERMILION,) * 2)
    discs = [Disc(points[v], *looks[v in ends], text.storable(names[v])) for v in range(n)]
    extent = [points - radius, points + radius, places - sizes / 2, places + sizes / 2, *curves]
    covered = np.vstack(extent) if n else np.zeros((1, 2))
    # A large picture is seen scaled down, where thin lines would fade.
    weight = round(float(np.clip(np.ptp(covered, axis=0).max() / 900, 1, 2)), 1)
    scene = Scene(
        title=f"{text.storable(instance.name)}: {_count(solution)}".removeprefix(": "),
        corner=covered.min(axis=0) - _MARGIN,
        size=np.ptp(covered, axis=0) + 2 * _MARGIN,
        strokes=[
            Strokes("G", curves[: instance.m], GREY, weight),
            Strokes("F", curves[instance.m :], VERMILION, 1.8 * weight),
        ],
        diamonds={"crossings": points[n:, None] + _DIAMOND * weight**0.8},
        radius=radius,
        rim_width=0.9 * weight,
        discs=discs,
        texts=texts,
    )
    return _with_legend(scene, solution) if legend else scene


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _count(solution: Solution) -> str:
    free = " (crossing number problem)" if solution.problem != "mei" else ""
    return _counted(solution.crossings, "crossing") + free


def _with_legend(scene: Scene, solution: Solution) -> Scene:
    """Add a line under the picture: the name, and a key to G, F and the crossings."""
    instance = solution.instance
    font = max(9.0, scene.size[0] / 60)  # stays legible when a large picture is scaled to fit
    entries = [
        text.shown(instance.name, 40),
        f"G: {_counted(instance.m, 'edge')}",
        f"F: {_counted(instance.k, 'edge')}",
        _count(solution),
    ]
    keys = np.array([0, 2.3, 2.3, 1.0]) * font  # the room before each entry
    spans = keys + [(text.width(entry) + 1.2) * font if entry else 0 for entry in entries]
    width = max(scene.size[0], spans.sum() + 2 * _MARGIN)
    corner = scene.corner - ((width - scene.size[0]) / 2, 0)
    starts = corner[0] + (width - spans.sum() + font) / 2 + np.cumsum(spans) - spans
    y = corner[1] + scene.size[1] + 0.9 * font
    lines = [
        Strokes("key", [np.linspace((x, y), (x + 1.8 * font, y), 4)], colour, thickness * font / 9)
        for x, colour, thickness in ((starts[1], GREY, 1.0), (starts[2], VERMILION, 1.8))
    ]
    texts = [
        Text(entry, np.array([x, y + 0.36 * font]), font, centred=False)
        for entry, x in zip(entries, starts + keys, strict=True)
        if entry
    ]
    return scene._replace(
        corner=corner,
        size=np.array([width, scene.size[1] + 2 * font]),
        strokes=scene.strokes + lines,
        diamonds=scene.diamonds
        | {"key": np.array([[(starts[3] + 0.3 * font, y)]]) + _DIAMOND * font / 9},
        texts=scene.texts + texts,
    )
