"""Reading and writing graphs.

``reading`` walks the ``files`` behind a path, turns each into ``text``, has ``detect`` choose a
parser, and yields a ``Source`` for each graph. Loading a source parses it into a ``Graph``,
which ``marking`` divides into G and F. A new format is one parser and its row in
``detect.FORMATS``.
"""

from instances.formats.reading import read, scan
from instances.formats.source import Source
from instances.formats.writing import write

__all__ = ["Source", "read", "scan", "write"]
