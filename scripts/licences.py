#!/usr/bin/env python3
"""Checks the licence of all that the command and the wheel link, on any platform.

A crate states its licence to Cargo. The C and C++ that a crate bundles do not, so each of their
licence files is listed here. With --list, it prints what is linked.
"""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Package = dict[str, Any]

ROOT = Path(__file__).resolve().parents[1]
MANUAL = "docs/install.md"
ALLOWED = {"MIT", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "0BSD", "Zlib", "Unicode-3.0"}

# Words that a licence's text has.
WORDING = {
    "Apache-2.0": "Apache License",
    "MIT": "Permission is hereby granted, free of charge",
    "Zlib": "Altered source versions must be plainly marked",
}

# Every licence file of the crates that compile C or C++. None marks code that is not compiled.
BUNDLED: dict[str, dict[str, str | None]] = {
    "highs-sys": {
        "HiGHS/LICENSE.txt": "MIT",
        "HiGHS/extern/pdqsort/license.txt": "Zlib",
        "HiGHS/extern/amd/License.txt": None,
        "HiGHS/extern/catch/LICENCE_1_0.txt": None,
        "HiGHS/extern/metis/LICENSE.txt": None,
        "HiGHS/extern/rcm/LICENSE": None,
        "HiGHS/extern/zstr/LICENSE": None,
    },
    "nauty-Traces-sys": {"LICENSE": "Apache-2.0", "src/nauty2_9_3/COPYRIGHT": "Apache-2.0"},
    "psm": {"LICENSE-APACHE": "Apache-2.0", "LICENSE-MIT": "MIT"},
    "rustsat-cadical": {"cppsrc/LICENSE": "MIT"},
    "stacker": {"LICENSE-APACHE": "Apache-2.0", "LICENSE-MIT": "MIT"},
}
# These would compile some of what is marked None.
BARRED_FEATURES = {"highs-sys": {"hipo", "libz"}}

NATIVE_BUILDERS = {"cc", "cmake", "autotools", "pkg-config"}
SOURCES = {".c", ".cc", ".cpp", ".h", ".hpp"}
LICENCE_FILE = re.compile(r"licen[cs]e|copying|copyright", re.IGNORECASE)
COPYLEFT = re.compile(rb"General Public|Mozilla Public|Eclipse Public|\b[AL]?GPL\b")
# These keep cliquer's own notices, but nauty's COPYRIGHT puts them under Apache-2.0 by name.
RELICENSED = {"src/nauty2_9_3/nautycliquer.c", "src/nauty2_9_3/nautycliquer.h"}


def is_allowed(expression: str) -> bool:
    """Whether the allowed licences satisfy an SPDX expression, in which AND binds before OR."""
    text = re.sub(r" WITH [\w.-]+", "", expression.replace("/", " OR "))
    if inner := re.search(r"\(([^()]*)\)", text):
        stand_in = "MIT" if is_allowed(inner[1]) else "refused"
        return is_allowed(text[: inner.start()] + stand_in + text[inner.end() :])

    choices = (choice.split(" AND ") for choice in text.split(" OR "))
    return any(all(name.strip() in ALLOWED for name in names) for names in choices)


def linked() -> list[Package]:
    """The crates that the workspace's own reach, but not those that run only in the build."""
    command = ["cargo", "metadata", "--locked", "--format-version", "1"]
    metadata = json.loads(subprocess.check_output(command, cwd=ROOT))
    packages = {package["id"]: package for package in metadata["packages"]}
    nodes = {node["id"]: node for node in metadata["resolve"]["nodes"]}

    def needs(crate: str, kind: str | None) -> list[str]:
        edges = nodes[crate]["deps"]
        return [e["pkg"] for e in edges if any(use["kind"] == kind for use in e["dep_kinds"])]

    found: dict[str, Package] = {}
    waiting = list(metadata["workspace_members"])
    while waiting:
        crate = waiting.pop()
        is_macro = any("proc-macro" in target["kind"] for target in packages[crate]["targets"])
        if crate not in found and not is_macro:
            builders = {packages[builder]["name"] for builder in needs(crate, "build")}
            more = {"builders": builders, "enabled": set(nodes[crate]["features"])}
            found[crate] = packages[crate] | more
            waiting += needs(crate, None)
    return sorted(found.values(), key=lambda package: (package["name"], package["version"]))


def bundled_faults(package: Package) -> Iterator[str]:
    """What is amiss with the C and C++ that a crate compiles."""
    known = BUNDLED.get(package["name"])
    if known is None:
        yield "it builds native code: read its terms, and add them to BUNDLED"
        return
    for feature in BARRED_FEATURES.get(package["name"], set()) & package["enabled"]:
        yield f"its feature {feature} links code whose terms are not listed"

    folder = Path(package["manifest_path"]).parent
    files = {f.relative_to(folder).as_posix(): f for f in folder.rglob("*") if f.is_file()}
    for name, file in files.items():
        if LICENCE_FILE.match(file.name) and name not in known:
            yield f"{name} is new: read it, and add it to BUNDLED"
        text = file.read_bytes() if file.suffix in SOURCES else b""
        if COPYLEFT.search(text) and name not in RELICENSED:
            yield f"{name} names a copyleft licence"

    for name, licence in known.items():
        if name not in files:
            yield f"{name} is gone"
        elif licence is not None:
            words = " ".join(files[name].read_text(errors="replace").split())
            if licence not in ALLOWED or WORDING[licence] not in words:
                yield f"{name} is not an allowed {licence} licence"


def faults(packages: list[Package]) -> Iterator[str]:
    for package in packages:
        name = f"{package['name']} {package['version']}"
        if not is_allowed(package["license"] or ""):
            yield f"{name}: the licence {package['license']} is not allowed"
        if package["builders"] & NATIVE_BUILDERS or package["name"] in BUNDLED:
            yield from (f"{name}: {fault}" for fault in bundled_faults(package))

    manual = (ROOT / MANUAL).read_text()
    yield from (f"{MANUAL} does not list {name}" for name in sorted(ALLOWED) if name not in manual)


def main() -> int:
    if sys.argv[1:] not in ([], ["--list"]):
        sys.exit("usage: licences.py [--list]")
    packages = linked()
    for package in packages if sys.argv[1:] else []:
        print(package["name"], package["version"], package["license"], sep="\t")

    found = list(faults(packages))
    for fault in found:
        print(f"error: {fault}", file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
