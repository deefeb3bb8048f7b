"""The parts of the site's builder, on small inputs of their own. test_gallery.py builds the real site."""

import pytest

from gallery.build import build
from gallery.catalog import SiteError, find_examples, read_example
from gallery.manual import manual_files, manual_sections
from gallery.snippets import run_snippets

POINTS = "import altair as alt\nchart = alt.Chart(alt.InlineData([{'a': 1}])).mark_point().encode(x='a:Q', y='a:Q')\n"


def write_example(folder, name, code="", theme="Strips", figure=""):
    figure = f"Figure: {figure}\n" if figure else ""
    script = folder / f"{name}.py"
    script.write_text(f'"""Title\n\nLook.\n\nTheme: {theme}\n{figure}Data: made\n    up\n"""\n\n{code}', "utf-8")
    return read_example(script)


@pytest.mark.parametrize(
    ("line", "figures"),
    [
        ("A et al. (2005), figure 12", [("A et al. (2005)", 12)]),
        ("A (2007), figures 2, 4a and 4b", [("A (2007)", 2), ("A (2007)", 4)]),
        ("A, B and C, figures 1 to 3", [("A, B and C", 1), ("A, B and C", 2), ("A, B and C", 3)]),
        ("A, figure 1 and section 4; B, figure 2", [("A", 1), ("B", 2)]),
        ("A (2005), section 6", []),
    ],
)
def test_figure_lines(tmp_path, line, figures):
    assert write_example(tmp_path, "one", figure=line).figures == figures


def test_examples_come_by_theme_and_figure(tmp_path):
    write_example(tmp_path, "a", theme="A new theme")
    write_example(tmp_path, "b")
    write_example(tmp_path, "c", figure="A, figure 10")
    write_example(tmp_path, "d", "chart = 1\n", figure="A, figure 2")
    examples = find_examples(tmp_path)
    assert [example.name for example in examples] == ["d", "c", "b", "a"]
    assert (examples[0].notice, examples[0].data, examples[0].code) == ("Look.", "made up", "chart = 1")


def test_an_example_without_a_credit(tmp_path):
    (tmp_path / "bare.py").write_text('"""Title\n\nLook.\n\nTheme: Strips\n"""')
    with pytest.raises(SiteError, match=r"bare\.py.*'Data:'"):
        find_examples(tmp_path)


@pytest.mark.filterwarnings("ignore")  # the build must not rely on pytest's filter
def test_every_faulty_example_is_named_and_the_old_site_stays(tmp_path):
    examples = [
        write_example(tmp_path, "warns", "import warnings\nwarnings.warn('careful')\n"),
        write_example(tmp_path, "nameless", "picture = 1\n"),
        write_example(tmp_path, "empty", POINTS + "chart = chart.transform_filter('false')"),
    ]
    old = tmp_path / "www/site"
    old.mkdir(parents=True)
    (old / ".twotone-site").touch()
    with pytest.raises(SiteError) as error:
        build(old, examples, tmp_path / "cache")
    assert str(error.value).splitlines() == [
        "warns.py, line 11: UserWarning: careful",
        "nameless.py: it needs a variable `chart` that holds an Altair chart.",
        "empty.py: its chart draws nothing but axes and text.",
    ]
    assert sorted(old.parent.rglob("*")) == [old, old / ".twotone-site"]


@pytest.mark.parametrize("out", [".", "notes.txt"])
def test_other_files_are_never_replaced(tmp_path, out):
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(SiteError, match="Name a new folder"):
        build(tmp_path / out, [])
    assert (tmp_path / "notes.txt").read_text() == "mine"


def test_the_manual_is_found_and_its_links_move_with_it(tmp_path):
    files = {
        "README.md": "![p](docs/p.png)\n\n| A |\n|-|\n| [Z](docs/z.md#top) |\n\n| B |\n|-|\n| [D](docs/d.md) |",
        "docs/z.md": "[home](../README.md) [`specs`](../specs) [one](../specs/one.json) `[code](x)` "
        "[example](../gallery/examples/a_b.py) [web](https://example.org/a)",
        "gallery/data/README.md": "| [z](../../docs/z.md) | `a\\|b` \\| |",
        **dict.fromkeys(["docs/a.md", "docs/d.md", "docs/p.png", "specs/one.json"], "x"),
    }
    for path, text in files.items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_text(text)
    assert manual_sections(tmp_path) == {"A": ["docs/z.md"], "B": ["docs/d.md", "docs/a.md", "gallery/data/README.md"]}
    site = dict(manual_files(tmp_path))
    assert site["docs/start.md"] == "![p](p.png)\n\n| A |\n|-|\n| [Z](z.md#top) |\n\n| B |\n|-|\n| [D](d.md) |"
    assert site["docs/z.md"] == (
        "[home](start.md) `specs` [one](../specs/one.json) `[code](x)` "
        "[example](../gallery/a_b.md) [web](https://example.org/a)"
    )
    assert site["docs/example-data.md"] == "| [z](z.md) | `a|b` \\| |"
    assert site["docs/p.png"] == site["specs/one.json"] == b"x"


def test_a_snippet_shows_the_charts_that_stand_alone():
    code = [POINTS, "chart.mark_bar()\n1 + 1\nchart", "print(chart)"]
    charts = run_snippets("".join(f"```python\n{one}\n```\n" for one in code), "page.md")
    assert [[spec["mark"]["type"] for spec in shown] for shown in charts] == [[], ["bar", "point"], []]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("snippet", "message"),
    [("python\nimport warnings\nwarnings.warn('careful')", "careful"), ("sh\ntwotone-vl strips no.csv", "no.csv")],
)
def test_a_faulty_snippet_is_named(snippet, message):
    with pytest.raises(SiteError, match=f"page.md, the snippet at line 3: .*{message}"):
        run_snippets(f"# Title\n\n```{snippet}\n```\n", "page.md")
