"""The platform that a build is for, as Python names it (`macosx-11.0-arm64`) and as DuckDB does."""

import re

_MAC_PROCESSORS = ("arm64", "x86_64")


def mac_settings(platform: str, machine: str, archflags: str) -> dict[str, str]:
    """The variables that hold a Mac's build, and its wheel's tag, to one processor.

    A universal Python would build for two, but the DuckDB extension's footer can name only one.
    """
    system, release, processor = platform.split("-")
    asked = set(re.findall(r"-arch\s+(\S+)", archflags))
    if len(asked) > 1:
        raise SystemExit(
            f"error: ARCHFLAGS names {' and '.join(sorted(asked))}, but a DuckDB extension is for one"
            " processor. Unset it, or build once for each."
        )
    processor = asked.pop() if asked else processor if processor in _MAC_PROCESSORS else machine
    # There is no earlier macOS for ARM, and pip refuses a tag that names one.
    if processor == "arm64" and release.startswith("10."):
        release = "11.0"
    return {"ARCHFLAGS": f"-arch {processor}", "_PYTHON_HOST_PLATFORM": f"{system}-{release}-{processor}"}


def duckdb_platform(platform: str, host_type: str) -> str:
    """What `PRAGMA platform` says there. `host_type` is the GNU triplet, which names the C library."""
    system, *_, processor = platform.split("-")
    system = {"macosx": "osx"}.get(system, system)
    processor = {"x86_64": "amd64", "aarch64": "arm64"}.get(processor, processor)
    return f"{system}_{processor}" + ("_musl" if system == "linux" and "musl" in host_type else "")
