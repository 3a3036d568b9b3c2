"""A search for a class by its name finds that class alone."""

import re
from collections import Counter
from pathlib import Path

SOURCE = Path(__file__).parent.parent / "src"
SHARED = {"Node": 2}
"""A network's node is public, and a search tree's has no better name."""


def test_no_two_classes_have_one_name():
    texts = (path.read_text("utf-8") for path in SOURCE.rglob("*.py"))
    names = Counter(name for text in texts for name in re.findall(r"(?m)^class (\w+)", text))
    assert names["Game"] == 1
    assert [name for name, count in names.items() if count > SHARED.get(name, 1)] == []
