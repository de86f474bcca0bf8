import gzip
import io
import pickle
import tarfile
import zipfile

import pytest

from instances import read
from instances.formats import limits, scan

GRAPH = b"graph {a -- b}"
FILES = {
    "set/a.dot": GRAPH,
    "set/b.gml": b"graph [",
    "set/c.csv": b"1\n2\n",
    "set/deep/a.GV.gz": gzip.compress(GRAPH),
    "set/e.txt": b"1 2\n2 3\n",
    "set/grafo1.2": b"1 0\n2 0\n#\n1 0 1 2\n",
}
STRAYS = {
    "set/README": b"two words\n",
    "set/._a.dot": b"\0\5\x16\7",
    "set/about.txt": b"These graphs come from a survey.\nPlease cite it, if you can.\n",
    "set/notes.txt": b"some notes\n",
    "set/index.csv": b"name,n,m\na,2,1\n",
    "set/meta.json": b'{"licence": "CC0"}',
    "set/picture.png": b"\x89PNG\0",
    "set/tool": b"\x7fELF\0\0\0",
}


def tarred(files, mode="w:gz"):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode=mode) as archive:
        for name, data in files.items():
            member = tarfile.TarInfo(name)
            if isinstance(data, str):
                member.type, member.linkname, data = tarfile.LNKTYPE, data, b""
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return buffer.getvalue()


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def outcomes(path, note=None):
    """Each source's number of edges or its error, as a worker in another process finds them."""
    found = {}
    for source in pickle.loads(pickle.dumps(list(scan(path, note=note)))):
        try:
            found[source.name] = source.load(0).m
        except ValueError as error:
            found[source.name] = str(error).replace("\\", "/")
    return found


PACKED = {
    "all.tar": lambda files: tarred(files, "w"),
    "all.tar.gz": tarred,
    "all.tar.xz": lambda files: tarred(files, "w:xz"),
    "ALL.ZIP": zipped,
    "download": tarred,
    "outer.zip": lambda files: zipped({"inner.tgz": tarred(files)}),
}


@pytest.mark.parametrize("kind", [*PACKED, "folder"])
def test_broken_files_are_errors_and_strays_are_notes(save, tmp_path, kind):
    if kind == "folder":
        for name, data in (FILES | STRAYS).items():
            save(name, data)
    path = tmp_path if kind == "folder" else save(kind, PACKED[kind](FILES | STRAYS))
    before, notes = sorted(tmp_path.rglob("*")), []
    found = outcomes(path, notes.append)
    assert "set/b.gml: line 1" in found.pop("b")
    assert "set/c.csv: line 1" in found.pop("c")
    assert found == {"a": 1, "a~2": 1, "e": 2, "grafo1.2": 1}
    assert len(notes) == len(STRAYS)
    assert all(any(name[4:] in note for note in notes) for name in STRAYS)
    assert sorted(tmp_path.rglob("*")) == before
    with pytest.raises(ValueError, match=r"b\.gml"):
        list(read(path))


def test_globs_sort_naturally_and_list_each_file_once(save, tmp_path):
    for name in ("g10.dot", "g2.dot", "sub/g1.dot", "sub/h.graphviz"):
        save(name, GRAPH)
    assert list(outcomes(tmp_path / "*.dot")) == ["g2", "g10"]
    assert list(outcomes(tmp_path / "**")) == ["g2", "g10", "g1"]
    assert list(outcomes(tmp_path / "*" / "*.graphviz")) == ["h"]
    assert list(outcomes(save("g[1].dot", GRAPH))) == ["g[1]"]


def test_paths_without_graphs(save, tmp_path, caplog):
    save("README.md", "Nothing here.")
    for name, message in [("no", "no such file"), ("*.gml", "matches no file"), ("", "no graph")]:
        with pytest.raises(ValueError, match=message):
            list(read(tmp_path / name))
    assert "README.md" in caplog.text


def test_one_broken_line_costs_one_graph(save):
    line = '{"name": "%s", "n": 2, "edges": [[0, %d]], "insert": []}\n'
    found = outcomes(save("s.jsonl", line % ("x", 1) + line % ("y", 2) + line % ("z", 1)))
    assert "s.jsonl, line 2" in found.pop("y")
    assert found == {"x": 1, "z": 1}


def test_links_in_a_tar_stay_inside_it(save):
    outside = str(save("outside.dot", GRAPH))
    found = outcomes(save("s.tar.gz", tarred({"a.dot": GRAPH, "b.dot": "a.dot", "c.dot": outside})))
    assert "neither a file nor a link" in found.pop("c")
    assert found == {"a": 1, "b": 1}


@pytest.mark.parametrize(("mode", "end"), [("w", 1024), ("w", 1100), ("w:gz", -6)])
def test_an_archive_that_is_cut_short_keeps_its_first_graphs(save, mode, end):
    found = outcomes(save("s.tar", tarred({"a.dot": GRAPH, "b.dot": GRAPH}, mode)[:end]))
    assert found["a"] == 1
    assert "cut short" in found["s"]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.graphml", '<!DOCTYPE g [<!ENTITY a "b">]><graphml>&a;</graphml>', "entities"),
        ("g.gexf", '<!DOCTYPE g [<!ENTITY a SYSTEM "own.txt">]><gexf>&a;</gexf>', "entities"),
        ("g.graphml", "<graphml>" + "<a>" * 10_000, "levels of nesting"),
        ("g.gml", "graph [ " * 10_000, "levels of nesting"),
        ("g.dot", "graph " + "{" * 10_000, "levels of nesting"),
        ("g.json", "[" * 10_000, "levels of nesting"),
        ("g.json", '{"n": 1e12, "edges": [], "insert": []}', "vertices"),
        ("g.s6", ":~~~~~~~~", "vertices"),
        ("g.dot", "graph {{%s} -- {%s}}" % ((" ".join(map(str, range(9999))),) * 2), "edges"),
    ],
    ids=lambda value: value[:20],
)
def test_input_past_a_limit_is_refused(load, name, text, message):
    with pytest.raises(ValueError, match=f"(limit of [0-9,]+|XML) {message}"):
        load(name, text)


def test_a_dtd_is_not_opened(load, save):
    dtd = save("own.dtd", '<!ATTLIST node id CDATA "from the DTD">').as_uri()
    with pytest.raises(ValueError, match="lacks the attribute 'id'"):
        load("g.graphml", f'<!DOCTYPE g SYSTEM "{dtd}"><graphml><graph><node/></graph></graphml>')


def test_limits_on_files_and_archives(save, monkeypatch):
    nested = zipped({"a.dot": GRAPH})
    for _ in range(limits.MAX_ARCHIVE_DEPTH):
        nested = zipped({"s.zip": nested})
    assert "archives inside each other" in outcomes(save("s.zip", nested))["s"]

    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 20_000)
    large = GRAPH + b" " * 20_000
    files = {"a.dot": large, "b.dot.gz": gzip.compress(large), "c.dot": GRAPH}
    for path in (save("s.zip", zipped(files)), save("s.tgz", tarred(files))):
        found = outcomes(path)
        assert found.pop("c") == 1
        assert ["20,000 bytes in one file" in error for error in found.values()] == [True, True]
        for limit, value in (("MAX_ARCHIVE_MEMBERS", 2), ("MAX_ARCHIVE_BYTES", 1000)):
            with monkeypatch.context() as patch:
                patch.setattr(limits, limit, value)
                assert "in one archive" in outcomes(path)["s"]
