import os
import subprocess
import sys

import pytest


@pytest.fixture
def run(tmp_path):
    """Runs the command line in an empty folder."""

    def run_command(*arguments, **options):
        command = [sys.executable, "-m", "translit_er", *map(os.fspath, arguments)]
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        return subprocess.run(command, cwd=tmp_path, encoding="utf-8", check=False, **options)

    return run_command
