"""What test_examples.py runs in a process that has the wheel's package, and cannot import from the clone."""

import importlib
import sys
import warnings
from pathlib import Path


def start(installed):
    sys.path.insert(0, str(installed))
    import altair as alt

    from tests.validation import validate

    alt.SchemaBase.validate = classmethod(validate)
    importlib.import_module("gallery.snippets")
    sys.path[:] = [path for path in sys.path if path == str(installed) or not Path(path, "gallery").exists()]
    sys.modules["gallery"] = None  # an example that imports it fails
    warnings.simplefilter("error")


def call(function, *arguments):
    try:
        return function(*arguments)
    except sys.modules["gallery.catalog"].SiteError as error:  # it could not be pickled without its package
        raise AssertionError(str(error)) from error


def marks_of_example(script):
    import vl_convert

    render, example = sys.modules["gallery.render"], sys.modules["gallery.catalog"].read_example(script)
    return len(vl_convert.vegalite_to_vega(render.spec_of(example, render.run(example)))["marks"])


def run_page(text, page):
    sys.modules["gallery.snippets"].run_snippets(text, page, as_written=True)


def example_files():
    import twotone_vl as tt
    from twotone_vl.examples import example_names

    return [tt.example_file(name) for name in example_names()]
