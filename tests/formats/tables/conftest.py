import pytest

from firstmover import read_game


@pytest.fixture
def read(request, tmp_path):
    """Reads the test module's FILES as a folder, with some of them changed."""

    def read(**changed):
        for name, text in (request.module.FILES | changed).items():
            (tmp_path / f"{name}.csv").write_text(text, "utf-8")
        return read_game(tmp_path)

    return read
