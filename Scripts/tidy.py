"""Runs clang-tidy on the files that are named, except those that it has already passed with the same input.

    tidy.py BUILD-FOLDER [--flag=COMPILER-FLAG]... FILE...

The input of a file is the version of clang-tidy, its configuration, the compiler's flags, and the contents of the file
and of every header that it includes. A pass leaves an empty file, named by the hash of that input, in the user's cache
folder. The checkout's own path is no part of the hash, so a fresh clone finds the results of another.
"""

import argparse
import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "faltung" / "clang-tidy"
GCC_ONLY = {"-fno-keep-inline-dllexport", "-Wa,-mbig-obj"}


def for_clang(command: str, flags: list[str]) -> list[str]:
    return [word for word in shlex.split(command) if word not in GCC_ONLY] + ["-Wno-everything", *flags]


def read_database(build: Path) -> dict[Path, str]:
    """The command of each file. One of a unity build gets its own, which checks that it includes what it uses."""
    commands = {}

    for entry in json.loads((build / "compile_commands.json").read_text()):
        unit = Path(entry["file"])
        is_unity = unit.parent.name == "Unity"

        for file in re.findall(r'#include "(.*)"', unit.read_text()) if is_unity else [str(unit)]:
            commands[Path(file)] = entry["command"].replace(str(unit), file)

    return commands


def write_database(build: Path, files: list[Path], flags: list[str]) -> dict[Path, list[str]]:
    """Writes BUILD/lint/compile_commands.json for the files, and returns the command of each."""
    known = read_database(build)
    commands = {}

    for file in files:
        # A file that this build does not compile takes the flags of the file that is nearest to it in the tree.
        model = file if file in known else max(known, key=lambda other: len(os.path.commonpath([file, other])))
        commands[file] = [str(file) if word == str(model) else word for word in for_clang(known[model], flags)]

    (build / "lint").mkdir(exist_ok=True)
    entries = [{"directory": str(build), "file": str(file), "arguments": words} for file, words in commands.items()]
    (build / "lint/compile_commands.json").write_text(json.dumps(entries))
    return commands


def find_includes(build: Path, cores: int) -> dict[Path, list[str]]:
    """A file that cannot be preprocessed is missing from the result, and clang-tidy will say why."""
    scan = subprocess.run(["clang-scan-deps-16", "-j", str(cores), "-compilation-database",
                           str(build / "lint/compile_commands.json")], stdout=subprocess.PIPE, text=True)
    rules = [shlex.split(line)[1:] for line in scan.stdout.replace("\\\n", " ").splitlines()]
    return {Path(rule[0]): rule for rule in rules if rule}


@functools.cache
def hash_of_file(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("build", type=lambda name: Path(name).resolve())
    parser.add_argument("--flag", action="append", default=[])
    parser.add_argument("files", nargs="+", type=lambda name: Path(name).resolve())
    options = parser.parse_args()

    cores = len(os.sched_getaffinity(0))
    commands = write_database(options.build, options.files, options.flag)
    includes = find_includes(options.build, cores)
    version = subprocess.check_output(["clang-tidy-16", "--version"], text=True).split("Host CPU")[0]
    CACHE.mkdir(parents=True, exist_ok=True)

    def record_of(file: Path) -> Path:
        contents = [hash_of_file(options.build / name) for name in includes.get(file, [])]
        parts = [version, hash_of_file(ROOT / ".clang-tidy"), *commands[file], *contents]
        return CACHE / hashlib.sha256("\n".join(parts).replace(str(ROOT), "").encode()).hexdigest()

    def check(file: Path) -> bool:
        record = record_of(file)
        run = subprocess.run(["clang-tidy-16", "--quiet", "-p", str(options.build / "lint"), str(file)],
                             stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)

        if run.returncode != 0:
            print(run.stdout, flush=True)
        elif file in includes:
            record.touch()

        return run.returncode == 0

    changed = [file for file in options.files if not record_of(file).exists()]
    print(f"clang-tidy: {len(changed)} of {len(options.files)} files have not passed in this form", flush=True)

    with ThreadPoolExecutor(cores) as pool:
        return 0 if all(list(pool.map(check, changed))) else 1


if __name__ == "__main__":
    sys.exit(main())
