"""The data of a spec: inline, or in local files beside it. Nothing is fetched."""

import io
import json
import re
from pathlib import Path
from typing import Any

import pandas as pd

from twotone_vl.data.tables.frames import to_pandas
from twotone_vl.errors import TwoToneError, unknown
from twotone_vl.files import read_table
from twotone_vl.files.formats.decoding import decode
from twotone_vl.files.formats.source import read_bytes
from twotone_vl.limits import MAX_SPEC_BYTES, MAX_SPEC_DEPTH, check_bytes
from twotone_vl.options import as_list
from twotone_vl.spec.checks import at, check_data, step


def read_json(path: Path) -> Any:
    """A spec or a file of shapes; '-' is standard input."""
    content = read_bytes(path)
    if len(content) > MAX_SPEC_BYTES:
        raise TwoToneError(
            f"{str(path)!r} is over {MAX_SPEC_BYTES / 1e6:.0f} MB. Keep large data in a file of its own."
        )
    try:
        return json.loads(decode(content, None)[0], object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise TwoToneError(f"{str(path)!r} is not JSON: {error}.") from None
    except RecursionError:
        raise TwoToneError(f"{str(path)!r} is nested more than {MAX_SPEC_DEPTH} levels deep. Flatten it.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        keys = [key for key, _ in pairs]
        raise TwoToneError(f"The key {max(found, key=keys.count)!r} is given twice in one object. Keep one.")
    return found


class Sources:
    """Finds what a spec in `folder` refers to, and remembers the `files` that it read."""

    def __init__(self, folder: Path, datasets: Any) -> None:
        self.folder, self.datasets = folder, datasets if isinstance(datasets, dict) else {}
        self.files: list[Path] = []

    def file(self, url: Any) -> Path:
        if not isinstance(url, str) or re.match(r"[A-Za-z][\w+.-]*:|[/\\]", url) or "\0" in url:
            raise TwoToneError(f"{url!r} is not a path relative to the spec. Nothing is fetched: save the file nearby.")
        path = (self.folder / url).resolve()
        if not path.is_file():
            raise TwoToneError(f"There is no file {url!r} in {str(self.folder.resolve())!r}.")
        self.files.append(path)
        return path

    def files_in(self, option: Any) -> Any:
        """An option in which texts with an extension are paths, alone or in a list or dict."""
        if isinstance(option, list):
            return [self.files_in(value) for value in option]
        if isinstance(option, dict) and "type" not in option:
            return {key: self.files_in(value) for key, value in option.items()}
        return self.file(option) if isinstance(option, str) and re.search(r"[./\\]", option) else option

    def table(self, data: Any, path: str) -> pd.DataFrame:
        """The table of one of our marks."""
        check_data(data, path)
        options = dict(data.get("format", {}))
        options.pop("type", None)
        if "property" in options:
            options["sheet"] = options.pop("property")
        parse = options.pop("parse", {})
        for kind, option in (("date", "date_columns"), ("string", "text_columns")):
            if names := [name for name in parse if parse[name] == kind]:
                options[option] = as_list(options.get(option)) + names
        with at(step(path, "url") if "url" in data else path):
            if "url" in data:
                return read_table(self.file(data["url"]), **options)
            values = self._values(data)
            if isinstance(values, str) or options:
                return read_table(io.StringIO(values if isinstance(values, str) else json.dumps(values)), **options)
            return to_pandas(values)

    def _values(self, data: dict[str, Any]) -> Any:
        if "values" in data:
            return data["values"]
        if "name" not in data:
            raise TwoToneError("Give the data a url, values, or the name of a dataset.")
        if data["name"] not in self.datasets:
            raise unknown("dataset", data["name"], self.datasets)
        return self.datasets[data["name"]]

    def inlined(self, node: Any, path: str) -> Any:
        """Plain Vega-Lite with the contents of its files and datasets in place of their names."""
        if isinstance(node, list):
            return [self.inlined(item, step(path, i)) for i, item in enumerate(node)]
        if not isinstance(node, dict):
            return node
        return {
            key: (self.inline_data if key == "data" else self.inlined)(value, step(path, key))
            if key != "usermeta"
            else value
            for key, value in node.items()
        }

    def inline_data(self, data: Any, path: str) -> Any:
        if not isinstance(data, dict):
            return data
        if "url" not in data:
            named = "values" not in data and isinstance(data.get("name"), str) and data["name"] in self.datasets
            return {"values": self._values(data), **{k: v for k, v in data.items() if k != "name"}} if named else data
        form = data["format"] if isinstance(data.get("format"), dict) else {}
        with at(step(path, "url")):
            file = self.file(data["url"])
            if form.get("type") == "topojson" or "property" in form or file.suffix.lower() == ".geojson":
                return {"values": read_json(file), "format": {"type": "json", **form}}
        reading = {key: value for key, value in form.items() if key != "parse"}
        return inline_table(self.table({"url": data["url"], "format": reading}, path), data, path)


def inline_table(table: pd.DataFrame, data: dict[str, Any], path: str) -> dict[str, Any]:
    """A table that was read from `data`, as the data of one of Vega-Lite's own marks."""
    table = table.copy(deep=False)
    for name in table.select_dtypes("datetimetz"):  # the wall clock, as our marks show it
        table[name] = table[name].dt.tz_localize(None)
    text = table.to_json(orient="records", date_format="iso", double_precision=15).replace("<", "\\u003c")
    with at(path):
        check_bytes(len(text), "Draw it with one of the dense marks, or summarise it first.")
    parse = data["format"].get("parse") if isinstance(data.get("format"), dict) else None
    dates = {str(name): "date" for name in table.select_dtypes("datetime")}
    return {"values": text, "format": {"type": "json", "parse": {**(parse or {}), **dates}}}
