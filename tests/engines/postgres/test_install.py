import os
import shutil
import subprocess
from pathlib import Path

import pytest

import translit_er as te
from tests import needs
from tests.engines.postgres.queries import value
from tests.engines.postgres.server import private_copy, running_server
from translit_er.engines.postgres import find

ROOT = Path(__file__).parents[3]
# These tests are about the files, and the other tests run the optimised build.
QUICK_BUILD = {"COPT": "-O0"}


@pytest.fixture(scope="module")
def spare_server():
    """Has no extension of its own, so tests can install one."""
    with running_server(needs.postgres(headers=True).pg_config) as running:
        yield running


@pytest.fixture
def pg_config(tmp_path):
    """Of an installation that a test may damage."""
    copy = private_copy(needs.postgres(headers=True).pg_config, tmp_path.resolve() / "copy")
    for installed in find(copy).extensions.glob("translit_er*"):
        installed.unlink()
    return copy


@pytest.fixture
def refusal(run):
    def refused(*arguments, **environment):
        result = run("install", "postgres", *arguments, env=os.environ | environment)
        assert result.returncode != 0
        [line] = result.stderr.splitlines()
        return line

    return refused


def test_make_installs_the_extension_and_the_command_replaces_its_model(
    spare_server, run, own_model, tmp_path
):
    environment = os.environ | QUICK_BUILD
    make = ["make", "-j2", "install", f"PG_CONFIG={spare_server.pg_config}"]
    subprocess.run(make, cwd=ROOT, env=environment, check=True, umask=0o077)
    score = "SELECT translit_sim('Batu Kalimono', 'ⰱⰰⱅⱆ ⰽⰰⰾⰹⰿⱁⱀⱁ')"
    with spare_server.connect() as db:
        db.execute("CREATE EXTENSION translit_er")
        assert value(db, score) < 0.8

        own_model.save(tmp_path / "our own.model")
        options = ["--pg-config", spare_server.pg_config, "--model", "our own.model"]
        result = run("install", "postgres", *options, env=environment, umask=0o077)
        assert result.returncode == 0, result.stderr
        assert "ALTER EXTENSION translit_er UPDATE" in result.stderr
        assert "translit_adopt_model" in result.stderr
        assert value(db, score) < 0.8
        db.execute("SELECT translit_adopt_model()")
        assert value(db, score) == te.sim("Batu Kalimono", "ⰱⰰⱅⱆ ⰽⰰⰾⰹⰿⱁⱀⱁ", model=own_model) > 0.8


def test_a_missing_or_wrong_pg_config_is_named(refusal, tmp_path):
    assert "pg_config is not on the PATH" in refusal(PATH=str(tmp_path))
    assert "nowhere is not a program" in refusal("--pg-config", "nowhere")
    assert "does not answer as pg_config does" in refusal("--pg-config", shutil.which("true"))


def test_whatever_a_build_lacks_is_named(refusal, pg_config, tmp_path):
    target = find(pg_config)
    assert "make is not on the PATH" in refusal("--pg-config", pg_config, PATH=str(tmp_path))
    assert "compiler no-cc is not on the PATH" in refusal("--pg-config", pg_config, CC="no-cc")
    assert "cannot load the model nowhere" in refusal("--pg-config", pg_config, "--model", "nowhere")
    assert "-fno-such-flag" in refusal("--pg-config", pg_config, COPT="-fno-such-flag")
    assert list(target.extensions.glob("translit_er*")) == []
    if os.geteuid() != 0:  # root may write anywhere
        target.libraries.chmod(0o555)
        assert f"no permission to write to {target.libraries}" in refusal("--pg-config", pg_config)
        target.libraries.chmod(0o755)
    target.pgxs.unlink()
    assert f"postgresql-server-dev-{target.version}" in refusal("--pg-config", pg_config)


def test_a_test_server_has_no_tcp_port(spare_server):
    with spare_server.connect() as db:
        assert value(db, "SHOW listen_addresses") == ""


def test_a_test_server_that_cannot_start_is_a_failure():
    broken = running_server(needs.postgres().pg_config, work_mem="plenty")
    with pytest.raises(RuntimeError, match="work_mem"), broken:
        pass
