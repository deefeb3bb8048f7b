"""Write schemas/, and the Vega-Lite that each spec in specs/ compiles to."""

import json
from pathlib import Path
from typing import Any

import twotone_vl as tt
from scripts.table_schemas import TABLES, table_schema
from twotone_vl.spec.schema import VERSION, spec_schema

ROOT = Path(__file__).parent.parent
SPECS = sorted(path for path in ROOT.glob("specs/*.json") if not path.name.endswith(".vl.json"))


def schemas() -> dict[Path, Any]:
    found = {"spec": spec_schema()} | {name: table_schema(name) for name in TABLES}
    return {ROOT / f"schemas/{name}.v{VERSION}.json": schema for name, schema in found.items()}


if __name__ == "__main__":
    compiled = {path.with_suffix(".vl.json"): tt.from_spec(path).to_dict() for path in SPECS}
    for path, content in (schemas() | compiled).items():
        path.write_text(json.dumps(content, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
