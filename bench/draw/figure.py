"""Paint a scene as PNG or PDF, with matplotlib."""

import io
import warnings

import matplotlib.style
from matplotlib import font_manager
from matplotlib.collections import PatchCollection, PathCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from matplotlib.path import Path

from bench.draw.scene import BLUE, INK, WHITE, Scene

_DPI = 200
_MAX_PIXELS = 6000  # along the longer side of a PNG
_MAX_INCHES = 200  # along the longer side of a page that PDF readers accept
_OTHER_SCRIPTS = ("Noto Sans CJK JP", "Noto Sans", "Arial Unicode MS", "Microsoft YaHei")


def to_bytes(scene: Scene, format: str) -> bytes:
    """Return the scene as a file of the format "png" or "pdf"."""
    installed = set(font_manager.get_font_names())
    settings = {
        "font.family": ["DejaVu Sans", *(name for name in _OTHER_SCRIPTS if name in installed)],
        "text.parse_math": False,  # a label such as $x$ is text
        "text.hinting": "no_hinting",
        "pdf.fonttype": 42,  # selectable text, and no Type 3 fonts, which publishers refuse
    }
    file = io.BytesIO()
    # The user's own settings might hand the labels to LaTeX.
    with (
        matplotlib.style.context(["default", settings]),
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("always")
        shrink = min(1.0, 72 * _MAX_INCHES / scene.size.max())
        dpi = min(_DPI, 72 * _MAX_PIXELS / (shrink * scene.size.max()))
        # matplotlib sets no type under 1 pt, and FreeType fails on type under a pixel.
        smallest = (2 * 72 / dpi if format == "png" else 1) / shrink
        legible = [text for text in scene.texts if text.size >= smallest]
        figure = _figure(scene._replace(texts=legible), shrink)
        undated = {"CreationDate": None} if format == "pdf" else None
        figure.savefig(file, format=format, dpi=dpi, metadata=undated)
    if len(legible) < len(scene.texts):
        warnings.warn("labels too small to show were left out; an SVG keeps them", stacklevel=3)
    if any("missing from font" in str(warning.message) for warning in caught):
        warnings.warn("some characters are in no font at hand; an SVG keeps them", stacklevel=3)
    return file.getvalue()


def _figure(scene: Scene, shrink: float) -> Figure:
    (x, y), (width, height) = scene.corner, scene.size
    figure = Figure(figsize=(width * shrink / 72, height * shrink / 72), facecolor=WHITE)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(x, x + width), ylim=(y + height, y))
    axes.set_axis_off()
    for strokes in scene.strokes:
        paths = [Path(c, [Path.MOVETO] + [Path.CURVE4] * (len(c) - 1)) for c in strokes.curves]
        lines = PathCollection(paths, facecolor="none", edgecolor=strokes.colour, snap=False)
        lines.set(linewidth=strokes.width * shrink, capstyle="round", joinstyle="round")
        axes.add_collection(lines, autolim=False)
    diamonds = [corners for group in scene.diamonds.values() for corners in group]
    axes.add_collection(PolyCollection(diamonds, facecolor=BLUE, linewidth=0), autolim=False)
    discs = PatchCollection(
        [Circle(tuple(disc.centre), scene.radius) for disc in scene.discs],
        facecolor=[disc.fill for disc in scene.discs],
        edgecolor=[disc.rim for disc in scene.discs],
        linewidth=scene.rim_width * shrink,
    )
    axes.add_collection(discs, autolim=False)
    # A box where the SVG has an outline, since matplotlib would turn outlined text into curves.
    backing = {"facecolor": WHITE, "linewidth": 0, "pad": 0, "alpha": 0.7}
    for text in scene.texts:
        axes.text(
            text.anchor[0],
            text.anchor[1],
            text.content,
            size=text.size * shrink,
            color=INK,
            ha="center" if text.centred else "left",
            bbox=backing if text.halo else None,
        )
    return figure
