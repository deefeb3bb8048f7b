"""Imports run one way, and a class's name means one thing. The source is read, so lazy imports count too."""

import ast
import subprocess
import sys
from collections import defaultdict
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import twotone_vl as tt

PACKAGE = Path(tt.__file__).parent

# A part may import from its own row and those below. Within a row, imports may not form a circle.
LAYERS = [
    ["__main__", "cli"],
    ["__init__", "spec", "export", "notebook", "tiff", "palettes"],
    ["charts"],
    ["transforms"],
    ["color", "geo", "data", "files"],
    ["options", "option_help", "option_topics", "examples", "limits", "errors", "cache", "converter"],
]
DEPTH = {part: depth for depth, parts in enumerate(LAYERS) for part in parts}

SOURCES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts): ast.parse(path.read_text(encoding="utf-8"))
    for path in sorted(PACKAGE.rglob("*.py"))
}


def imports(module, tree):
    """The full name of everything that a module imports."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), f"twotone_vl.{module}".rpartition(".")[0])
            yield from (f"{origin}.{alias.name}" for alias in node.names)


def dependencies(sources):
    """Each module, its part of the package, and another part that it imports. A public name belongs to `__init__`."""
    for module, tree in sources.items():
        for name in imports(module, tree):
            package, target = f"{name}.".split(".")[:2]
            if package == "twotone_vl" and target not in ("__version__", part := module.split(".")[0]):
                yield module, part, target if target in DEPTH else "__init__"


def upward(sources):
    return sorted(
        {f"{module} -> {target}" for module, part, target in dependencies(sources) if DEPTH[target] < DEPTH[part]}
    )


def shared_names(sources):
    homes = defaultdict(list)
    for module, tree in sources.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.ClassDef):
                homes[node.name].append(module)
    return {name: modules for name, modules in homes.items() if len(modules) > 1}


def test_every_part_has_a_layer():
    assert {module.split(".")[0] for module in SOURCES} == set(DEPTH)


def test_imports_run_one_way():
    assert upward(SOURCES) == []


def test_parts_do_not_import_each_other():
    needs = defaultdict(set)
    for _, part, target in dependencies(SOURCES):
        needs[part].add(target)
    del needs["__init__"]  # it loads a public name only when that is used
    TopologicalSorter(needs).prepare()  # raises CycleError, with the circle


def test_transforms_never_import_altair():
    users = {m for m, tree in SOURCES.items() if any(name.split(".")[0] == "altair" for name in imports(m, tree))}
    assert [module for module in users if module.startswith("transforms.")] == []


def test_tables_are_made_without_loading_altair():
    modules = [f"twotone_vl.{m}".removesuffix(".__init__") for m in SOURCES if m.startswith("transforms.")]
    code = f"import sys, {', '.join(modules)}; print('altair' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=PACKAGE.parent, text=True).strip() == "False"


def test_no_two_classes_share_a_name():
    assert shared_names(SOURCES) == {}


def test_faults_are_found():
    sources = {
        "transforms.a": "def f():\n    from twotone_vl.charts.parts import text\nclass Row: ...",
        "data.b": "from ..transforms import a\nfrom twotone_vl import two_tone",
        "charts.c": "import twotone_vl.transforms.a\nclass Row: ...",
    }
    trees = {module: ast.parse(source) for module, source in sources.items()}
    assert upward(trees) == ["data.b -> __init__", "data.b -> transforms", "transforms.a -> charts"]
    assert shared_names(trees) == {"Row": ["transforms.a", "charts.c"]}
