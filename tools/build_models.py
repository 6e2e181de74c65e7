"""Builds the shipped models in order, each with a record of its build. `make models` runs it."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from tools import build_generator, build_model, build_origins, build_trigrams, probes, records
from tools.data import Sources, files_read
from translit_er.files import replacing
from translit_er.generate.generator import SHIPPED_GENERATOR
from translit_er.io.likelihood import SHIPPED_TRIGRAMS, shipped_trigrams
from translit_er.kernel.model import SHIPPED_MODEL, shipped_model
from translit_er.origins.file import SHIPPED_ORIGINS, shipped_classifier


@dataclass(frozen=True)
class Step:
    """`lists` are the files of this repository that go into the model, and `models` the earlier ones."""

    output: Path
    build: Callable[[Sources, Path], None]
    probe: Callable[[Sources, Path], dict[str, str]]
    lists: Sequence[Path] = ()
    models: Sequence[Path] = ()


STEPS = {
    "trigrams": Step(SHIPPED_TRIGRAMS, build_trigrams.build, lambda _, path: probes.of_trigrams(path)),
    "origins": Step(
        SHIPPED_ORIGINS,
        build_origins.build,
        lambda sources, path: probes.of_origins(path, build_model.unlearned_model(sources.unicode)),
        lists=[build_origins.CLUSTERS],
    ),
    "names": Step(
        SHIPPED_MODEL,
        build_model.build,
        lambda _, path: probes.of_names(path),
        lists=sorted(SHIPPED_MODEL.parent.glob("*.txt")),
        models=[SHIPPED_ORIGINS],
    ),
    "spellings": Step(
        SHIPPED_GENERATOR,
        build_generator.build,
        lambda _, path: probes.of_spellings(path),
        models=[SHIPPED_ORIGINS, SHIPPED_MODEL],
    ),
}
_LOADERS = {
    SHIPPED_TRIGRAMS: shipped_trigrams,
    SHIPPED_ORIGINS: shipped_classifier,
    SHIPPED_MODEL: shipped_model,
}


def built(step: Step, sources: Sources, setting: records.Record) -> bytes:
    """Refuses a build that opened a model which it does not declare, since that could close a circle."""
    files_read.clear()
    for loader in _LOADERS.values():
        loader.cache_clear()
    with TemporaryDirectory() as folder:
        step.build(sources, draft := Path(folder) / step.output.name)
        for path, loader in _LOADERS.items():
            if loader.cache_info().currsize and path not in step.models:
                raise click.ClickException(f"the build of {step.output.name} must not open {path.name}")
        inputs = {
            "data": records.digests(files_read, sources.data),
            "lists": records.digests(step.lists, records.ROOT),
            "models": records.digests(step.models, SHIPPED_MODEL.parent),
        }
        return records.with_record(
            draft.read_bytes(), setting | inputs | {"probes": step.probe(sources, draft)}
        )


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--unicode", "unicode_data", type=click.Path(exists=True, path_type=Path), required=True)
@click.option("--seed", type=click.IntRange(0), default=0)
@click.option("--only", type=click.Choice(list(STEPS)), multiple=True, help="[default: all]")
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Write the one model here instead.")
def main(data: Path, unicode_data: Path, seed: int, only: tuple[str, ...], output: Path | None) -> None:
    if output and len(only) != 1:
        raise click.UsageError("--output takes one model. Name it with --only.")
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s", datefmt="%X")
    sources = Sources(data, unicode_data, seed)
    setting = {"commit": records.commit(step.output for step in STEPS.values())} | records.setting(sources)
    for name, step in STEPS.items():
        if name in only or not only:
            logging.info(f"building {step.output.name}")
            content = built(step, sources, setting)
            with replacing(output or step.output) as file:
                file.write(content)
    logging.info("done")


if __name__ == "__main__":
    main()
