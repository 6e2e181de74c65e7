"""Builds the kernel for Python, and links the same objects into the DuckDB extension."""

import os
import platform
import runpy
import shutil
import sysconfig
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

RECIPE = runpy.run_path("csrc/recipe.py")
TARGET = runpy.run_path("csrc/target.py")

KERNEL = "translit_er.kernel._native"
DUCKDB = "translit_er.engines.duckdb.translit_er"
DUCKDB_API_VERSION = "v1.2.0"

if sysconfig.get_platform().startswith("macosx"):
    archflags = os.environ.get("ARCHFLAGS", "")
    os.environ |= TARGET["mac_settings"](sysconfig.get_platform(), platform.machine(), archflags)

# A Python without the GIL has no stable ABI.
WHEEL_OPTIONS = {} if sysconfig.get_config_var("Py_GIL_DISABLED") else {"py_limited_api": "cp311"}


def duckdb_footer(version: str) -> bytes:
    """What DuckDB checks before it loads a library: eight fields, and room for a signature."""
    host_type = sysconfig.get_config_var("HOST_GNU_TYPE") or ""
    target = TARGET["duckdb_platform"](sysconfig.get_platform(), host_type)
    fields = ["", "", "", "C_STRUCT", version, DUCKDB_API_VERSION, target, "4"]
    return b"".join(field.encode().ljust(32, b"\0") for field in fields) + bytes(256)


class BuildWithSources(build_py):
    """Adds the SQL and the PostgreSQL extension's C, where translit_er/sources.py looks for them."""

    def run(self) -> None:
        super().run()
        if self.editable_mode:
            return
        copies = Path(self.build_lib, "translit_er", "_sources")
        shutil.rmtree(copies, ignore_errors=True)
        shutil.copytree("sql", copies / "sql")
        files = RECIPE["KERNEL"] + RECIPE["POSTGRES"] + RECIPE["HEADERS"]
        for file in [RECIPE["LIST"], "csrc/bindings/postgres/Makefile", *files]:
            (copies / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, copies / file)


class Build(build_ext):
    def get_ext_filename(self, fullname: str) -> str:
        # setuptools asks by the whole name, and also by its last part.
        if fullname in (DUCKDB, DUCKDB.rpartition(".")[2]):
            return str(Path(*fullname.split(".")).with_suffix(".duckdb_extension"))
        return str(super().get_ext_filename(fullname))  # type: ignore[no-untyped-call]

    def build_extensions(self) -> None:
        # What an earlier build left may be for another version, list of sources or platform.
        self.force = True
        by_name = {extension.name: extension for extension in self.extensions}
        self.build_extension(by_name[KERNEL])
        self.build_for_duckdb(by_name[DUCKDB])

    def build_for_duckdb(self, extension: Extension) -> None:
        # Sharing the objects halves the build, and leaves no way for the two to score differently.
        extension.extra_objects = self.compiler.object_filenames(RECIPE["KERNEL"], output_dir=self.build_temp)
        self.build_extension(extension)
        # On a Mac this follows the linker's signature, as in DuckDB's own extensions. Do not sign it again.
        with Path(self.get_ext_fullpath(extension.name)).open("ab") as library:
            library.write(duckdb_footer(f"v{self.distribution.get_version()}"))


setup(
    cffi_modules=["csrc/bindings/python/build_ffi.py:builder"],
    ext_modules=[
        Extension(
            DUCKDB,
            sources=RECIPE["DUCKDB"],
            extra_compile_args=[*RECIPE["FLAGS"], "-pthread"],
            libraries=["dl"] if sysconfig.get_platform().startswith("linux") else [],
            extra_link_args=["-pthread"],
        )
    ],
    cmdclass={"build_ext": Build, "build_py": BuildWithSources},
    options={"bdist_wheel": WHEEL_OPTIONS},
)
