"""Puts the manual, the samples and the licences into the folder that the Windows packages are made of.

Usage: cargo metadata ... | papers.py FOLDER TOOLS
"""

import json
import re
import shutil
import sys
from pathlib import Path
from typing import Any

import markdown

Package = dict[str, Any]

PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>Elbowroom manual</title>
<style>
body {{ font: 16px/1.5 "Segoe UI", sans-serif; max-width: 56em; margin: 2em auto; padding: 0 1em; color: #1f2430 }}
img {{ max-width: 100% }}
pre {{ background: #f3f4f7; padding: 0.8em; overflow-x: auto }}
table {{ border-collapse: collapse }}
td, th {{ border: 1px solid #d5d8e0; padding: 0.3em 0.6em; text-align: left; vertical-align: top }}
</style>
<nav><a href="{contents}">Elbowroom manual</a></nav>
{body}
"""
LICENCE_NAME = re.compile(r"(licen[cs]e|copying|notice|copyright|ofl|ufl|unlicense|third_party).*|.*-license.*", re.I)


def write_manual(folder: Path) -> None:
    """Windows has nothing that shows Markdown, so each page becomes HTML."""
    shutil.copytree("docs/images", folder / "docs/images")
    for page in [Path("README.md"), *Path("docs").glob("*.md")]:
        body = markdown.markdown(page.read_text("utf-8"), extensions=["tables", "fenced_code", "toc"])
        body = re.sub(r'(href="[^":]*)\.md\b', r"\1.html", body)
        body = re.sub(r'(href="[./]*)(LICENSE-[A-Z]+|assets/fonts)"', r'\1licences.txt"', body)
        contents = "../" * (len(page.parts) - 1) + "README.html#manual"
        (folder / page.with_suffix(".html")).write_text(PAGE.format(contents=contents, body=body), "utf-8")


def write_samples(folder: Path) -> None:
    samples = Path(shutil.copytree("sample_layouts", folder / "sample_layouts"))
    for sample in list(samples.glob("*.json")):
        sample.rename(sample.with_suffix(".elbowroom"))


def linked_packages(metadata: dict[str, Any]) -> list[Package]:
    nodes = {node["id"]: node for node in metadata["resolve"]["nodes"]}
    reached: set[str] = set()
    waiting = [metadata["resolve"]["root"]]
    while waiting:
        for dependency in nodes[waiting.pop()]["deps"]:
            is_linked = any(kind["kind"] is None for kind in dependency["dep_kinds"])
            if is_linked and dependency["pkg"] not in reached:
                reached.add(dependency["pkg"])
                waiting.append(dependency["pkg"])
    return [package for package in metadata["packages"] if package["id"] in reached]


def licence_files(folder: Path) -> list[Path]:
    """Subfolders hold those of fonts and of HiGHS."""
    near = [*folder.glob("*"), *folder.glob("*/*")]
    of_fonts = folder.glob("fonts/*.txt")
    named = [path for path in near if path.is_file() and path.suffix != ".rs" and LICENCE_NAME.fullmatch(path.name)]
    return sorted({*named, *of_fonts})


def write_licences(folder: Path, packages: list[Package], tools: Path) -> None:
    parts: list[tuple[str, list[Path]]] = [
        ("Elbowroom, MIT OR Apache-2.0", [Path("LICENSE-MIT"), Path("LICENSE-APACHE")]),
        ("Elbowroom's fonts", sorted(Path("assets/fonts").glob("LICENSE-*"))),
        ("The Rust standard library", [tools / "usr/share/doc/libstd-rust-web-dev/copyright"]),
        ("The MinGW-w64 runtime", [Path("/usr/share/doc/mingw-w64-common/copyright")]),
        ("The GCC runtime", [Path("/usr/share/doc/gcc-mingw-w64-base/copyright"), Path("/usr/share/common-licenses/GPL-3")]),
    ]
    for package in packages:
        title = f"{package['name']} {package['version']}, {package['license']}"
        parts.append((title, licence_files(Path(package["manifest_path"]).parent)))
    users_of_text: dict[str, list[str]] = {}
    for title, files in parts:
        texts = [file.read_text("utf-8", "replace").strip() for file in files]
        for text in texts or ["These come with no text of their own. The licences that they name are in this file."]:
            users_of_text.setdefault(text, []).append(title)
    rule = "=" * 100
    sections = ["\n".join([rule, *users, rule, text, ""]) for text, users in users_of_text.items()]
    (folder / "licences.txt").write_text("\n".join(sections), "utf-8")


def main() -> None:
    folder, tools = map(Path, sys.argv[1:])
    write_manual(folder)
    write_samples(folder)
    write_licences(folder, linked_packages(json.load(sys.stdin)), tools)


if __name__ == "__main__":
    main()
