import doctest
import re
from pathlib import Path

import pytest

DOCS = Path(__file__).resolve().parents[2] / "docs"


@pytest.mark.parametrize("page", ["tutorial.md", "python.md"])
def test_the_examples_print_what_the_page_shows(page, tmp_path, monkeypatch):
    for name, content in re.findall(r"Save this as `(.*?)`.*?```\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL):
        (tmp_path / name).write_text(content)
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testfile(str(DOCS / page), module_relative=False, encoding="utf-8")
    assert attempted > 0 and failed == 0
