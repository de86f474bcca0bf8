import pytest

from instances import read


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file in the test's folder."""

    def save(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def load(save):
    """Read the one graph of a file with this name and content."""

    def load(name, content, **options):
        (instance,) = read(save(name, content), **options)
        return instance

    return load


@pytest.fixture
def parts(load):
    """Read a file, and return G and F as text such as "a-b b-c"."""

    def parts(name, content, **options):
        instance = load(name, content, **options)
        labels = instance.labels or range(instance.n)
        return tuple(
            " ".join(f"{labels[u]}-{labels[v]}" for u, v in pairs.tolist())
            for pairs in (instance.edges, instance.insert)
        )

    return parts
