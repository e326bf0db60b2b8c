"""Writes _audio.pyi, in which each keyword of the settings table has its name and type: make_stubs.py PACKAGE

It needs the built _core beside the sources, but not NumPy, which an isolated build does not have.
"""

import ast
import importlib
import sys
from pathlib import Path
from typing import Any

PATH = "str | os.PathLike[str]"
TYPES = {"": "bool", "FILE": PATH, "NAME|FILE": PATH, "LIST": "str | ArrayLike",
         "LxWxH": "str | ArrayLike", "X,Y,Z": "str | ArrayLike"}


def type_of(keyword: str, placeholder: str) -> str:
    if keyword in ("ir", "second", "mask"):
        return f"{PATH} | Sequence[{PATH}] | ArrayLike"

    is_choice = placeholder.islower() and placeholder.replace("|", "").isalpha()
    return TYPES.get(placeholder, "str" if is_choice else "str | SupportsFloat")


def make_stub(function: ast.FunctionDef, keywords: list[Any]) -> None:
    function.body = function.body[:1] if ast.get_docstring(function) else [ast.Expr(ast.Constant(...))]

    if function.args.kwarg:
        function.args.kwarg = None

        for keyword, placeholder, *_ in keywords:
            annotation = ast.parse(type_of(keyword, placeholder) + " | None", mode="eval").body
            function.args.kwonlyargs.append(ast.arg(keyword, annotation))
            function.args.kw_defaults.append(ast.Constant(None))


def main() -> None:
    package = Path(sys.argv[1])
    sys.path.append(str(package))
    module = ast.parse((package / "_audio.py").read_text())
    lists = {ast.unparse(node.targets[0]): node.value for node in module.body if isinstance(node, ast.Assign)}
    settings = ast.literal_eval(lists["PRESET"]) + importlib.import_module("_core").settings()
    everything = settings + ast.literal_eval(lists["RENDERING"])
    stubs = ["import os", "from collections.abc import Sequence", "from typing import Any, SupportsFloat",
             "from numpy.typing import ArrayLike", "from ._arrays import Samples"]

    for node in module.body:
        if isinstance(node, ast.ClassDef):
            for method in node.body:
                if isinstance(method, ast.FunctionDef):
                    make_stub(method, everything)
        elif isinstance(node, ast.FunctionDef) and node.name in ("apply", "kernel", "measure"):
            make_stub(node, everything if node.name == "apply" else settings)
        else:
            continue

        stubs.append(ast.unparse(node))

    (package / "_audio.pyi").write_text("\n\n".join(stubs) + "\n")


if __name__ == "__main__":
    main()
