"""The code in the README and the manual runs as it is written, with no warning."""

import pytest

from gallery.catalog import ROOT
from gallery.manual import manual_pages
from gallery.snippets import SNIPPET, run_snippets

PAGES = {page: (ROOT / page).read_text(encoding="utf-8") for page in manual_pages()}


@pytest.mark.parametrize("page", [page for page, text in PAGES.items() if SNIPPET.search(text)])
def test_code_runs(page):
    run_snippets(PAGES[page], page, as_written=True)
