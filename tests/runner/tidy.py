# SPDX-License-Identifier: MIT
"""Runs clang-tidy on every C++ file of a configured build: tidy.py BUILD [PATH...]

clang-tidy spends seconds on the standard headers and little on a small file. So the files of a
folder are checked as one unit, apart from those whose private names clash with their neighbours'.
"""
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
Flags = tuple[str, ...]


def flags_of(command: str) -> Flags:
    words = shlex.split(command)
    kept = [word for word in words if word.startswith(("-I", "-D", "-std="))]
    kept += [f"-isystem{path}" for word, path in zip(words, words[1:]) if word == "-isystem"]
    # Highway's other targets would repeat the same source text.
    return (*kept, "-UNDEBUG", "-DHWY_COMPILE_ONLY_STATIC", "-w")


def find_groups(build: Path, paths: list[Path]) -> list[tuple[Flags, list[Path]]]:
    entries = json.loads((build / "compile_commands.json").read_text())
    groups = defaultdict(list)
    for entry in entries:
        source = Path(entry["file"]).resolve()
        if not source.is_relative_to(build) and any(map(source.is_relative_to, paths)):
            groups[flags_of(entry["command"]), source.parent].append(source)
    return sorted(((key[0], files) for key, files in groups.items()), key=lambda g: -len(g[1]))


def run_on(files: list[Path], before: list[str], after: list[str]) -> tuple[int, str]:
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as unit:
        unit.writelines(f'#include "{file}" // NOLINT(bugprone-suspicious-include)\n' for file in files)
        unit.flush()
        done = subprocess.run([*before, unit.name, *after], capture_output=True, text=True, check=False)
    return done.returncode, done.stdout + done.stderr


def check(flags: Flags, files: list[Path]) -> list[str]:
    """Returns clang-tidy's complaints."""
    if len(files) > 1:
        status, output = run_on(files, ["clang++", "-fsyntax-only", "-ferror-limit=0"], list(flags))
        if status != 0:
            blamed = set(re.findall(r"^(.*?):\d+:\d+: error:", output, re.M))
            apart = [file for file in files[1:] if str(file) in blamed] or files[len(files) // 2 :]
            return check(flags, [f for f in files if f not in apart]) + check(flags, apart)
    tidy = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}"]
    status, output = run_on(files, tidy, ["--", *flags])
    return [output] if status != 0 else []


def main() -> int:
    build, *paths = (Path(argument).resolve() for argument in sys.argv[1:])
    groups = find_groups(build, paths or [ROOT])
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        complaints = [text for texts in pool.map(lambda g: check(*g), groups) for text in texts]
    print(*complaints, f"clang-tidy read {sum(len(files) for _, files in groups)} files", sep="\n")
    return 1 if complaints or not groups else 0


sys.exit(main())
