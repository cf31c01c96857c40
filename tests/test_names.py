import ast
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parent.parent


def type_names(path):
    for node in ast.parse(path.read_text("utf-8")).body:
        target = getattr(node, "targets", [getattr(node, "target", None)])[0]
        name = node.name if isinstance(node, ast.ClassDef) else getattr(target, "id", "")
        name = name.lstrip("_")
        if name[:1].isupper() and not name.isupper() and "TypeVar(" not in ast.unparse(node):
            yield name


def test_a_type_name_has_one_meaning():
    files = [path for typed in ROOT.glob("*/py.typed") for path in typed.parent.rglob("*.py")]
    uses = Counter(name for path in files for name in type_names(path))
    assert uses["Structure"] == 1
    assert [name for name, count in uses.items() if count > 1] == []
