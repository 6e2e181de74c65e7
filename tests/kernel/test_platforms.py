"""What differs on a Mac or on ARM, as far as this machine can try it. `make package` runs the wheels."""

import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from .support import keys

HERE = Path(__file__).parent
TARGET = runpy.run_path(str(HERE.parents[1] / "csrc/target.py"))


@pytest.mark.parametrize(
    ("platform", "host_type", "expected"),
    [
        ("linux-x86_64", "x86_64-pc-linux-gnu", "linux_amd64"),
        ("linux-aarch64", "aarch64-unknown-linux-gnu", "linux_arm64"),
        ("linux-aarch64", "aarch64-alpine-linux-musl", "linux_arm64_musl"),
        ("macosx-11.0-arm64", "aarch64-apple-darwin23", "osx_arm64"),
        ("macosx-10.13-x86_64", "aarch64-apple-darwin23", "osx_amd64"),
    ],
)
def test_the_footer_names_the_platform_as_duckdb_does(platform, host_type, expected):
    assert TARGET["duckdb_platform"](platform, host_type) == expected


@pytest.mark.parametrize(
    ("platform", "machine", "archflags", "expected"),
    [
        ("macosx-10.13-universal2", "arm64", "", "macosx-11.0-arm64"),
        ("macosx-10.13-universal2", "x86_64", "", "macosx-10.13-x86_64"),
        ("macosx-10.13-universal2", "arm64", "-arch x86_64", "macosx-10.13-x86_64"),
        ("macosx-14.0-arm64", "arm64", "", "macosx-14.0-arm64"),
        ("macosx-11.0-arm64", "x86_64", "", "macosx-11.0-arm64"),
    ],
)
def test_a_mac_builds_for_the_one_processor_that_its_wheel_names(platform, machine, archflags, expected):
    settings = TARGET["mac_settings"](platform, machine, archflags)
    assert settings == {"_PYTHON_HOST_PLATFORM": expected, "ARCHFLAGS": f"-arch {expected.split('-')[2]}"}


def test_a_build_for_two_processors_is_refused():
    with pytest.raises(SystemExit, match="ARCHFLAGS names arm64 and x86_64"):
        TARGET["mac_settings"]("macosx-10.13-universal2", "arm64", "-arch x86_64 -arch arm64")


@pytest.mark.skipif(sys.platform != "linux", reason="needs LD_PRELOAD")
def test_keys_do_not_depend_on_how_the_c_library_sorts_ties(tmp_path):
    # With and without its title, each drafts some key twice, and only one of the two is telling.
    names = ["Lady Anne Barnard", "Lord Nicholas Windsor", "Ахмед, Шейх Шариф"]
    library = tmp_path / "qsort.so"
    compiler = [os.environ.get("CC", "cc"), "-shared", "-fPIC", HERE / "unstable_qsort.c", "-o", library]
    subprocess.run(compiler, check=True, env={"PATH": os.environ["PATH"]})
    script = f"from tests.kernel.support import keys; print([keys(name) for name in {names!a}])"
    preloaded = os.environ | {"LD_PRELOAD": f"{os.environ.get('LD_PRELOAD', '')} {library}"}
    command = [sys.executable, "-c", script]
    printed = subprocess.check_output(command, env=preloaded, cwd=HERE.parents[1], text=True)
    assert printed.strip() == str([keys(name) for name in names])
