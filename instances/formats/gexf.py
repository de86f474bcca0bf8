"""GEXF, Gephi's format, in any version."""

from instances.formats.graph import Graph
from instances.formats.xml_text import XmlReader


def parse(text: str, attribute: str) -> list[Graph]:
    """Return the graphs of a document, with hierarchies flattened and time ignored."""
    reader = _Reader(attribute)
    reader.feed(text)
    return reader.graphs


class _Reader(XmlReader):
    def __init__(self, attribute: str) -> None:
        super().__init__()
        self.attribute = attribute
        self.graphs: list[Graph] = []
        self.graph = Graph()
        self.declaring_edges = False
        self.in_declaration = False  # of the attribute that marks F
        self.attribute_id = attribute
        self.default: str | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self.path[-1] and tag != "gexf":
            raise ValueError(f"the root element is <{tag}>, not <gexf>")
        if tag == "node":
            self.graph.declare(attributes["id"])
            self.graph.set_name(attributes["id"], attributes.get("label", ""))
        elif tag == "edge":
            mark = attributes.get(self.attribute, self.default)
            self.graph.add_edge(attributes["source"], attributes["target"], mark)
        elif tag == "attvalue" and self.path[-2] == "edge":
            if attributes.get("for", attributes.get("id")) == self.attribute_id:
                self.graph.marks[len(self.graph.edges) - 1] = attributes["value"]
        elif tag == "graph":
            self.graph = Graph()
            self.graphs.append(self.graph)
        elif tag == "attributes":
            self.declaring_edges = attributes.get("class") == "edge"
        elif tag == "attribute":
            title = attributes.get("title", attributes["id"]).lower()
            self.in_declaration = self.declaring_edges and title == self.attribute
            if self.in_declaration:
                self.attribute_id = attributes["id"]

    def end(self, tag: str) -> None:
        if tag == "default" and self.in_declaration:
            self.default = self.text
