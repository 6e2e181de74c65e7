"""The commands train and evaluate."""

from pathlib import Path

import click

import translit_er as te
from translit_er.cli import evidence as evidence_options
from translit_er.cli import inputs, options
from translit_er.cli.display import progress_bar, say, say_step
from translit_er.cli.outputs import table_output
from translit_er.io.layout import Layout
from translit_er.kernel.model import SHIPPED_MODEL
from translit_er.kernel.scalar import DEFAULT_THRESHOLD


@click.command()
@click.argument("files", nargs=-1, required=True, type=options.FILE)
@click.option("-o", "--output", required=True, type=options.FILE, help="The model file to write.")
@options.name
@options.person
@options.pair
@click.option("--seed", default=0, show_default=True, help="The same files and seed give the same model.")
@click.option(
    "--method",
    type=click.Choice(["em", "mdl"]),
    default="em",
    show_default=True,
    help="How to learn spellings. mdl has nothing to tune, and is for a few hundred pairs.",
)
@click.option("--base", metavar="shipped|MODEL", help="Add the files' new scripts to this model.")
@options.layout
def train(
    files: tuple[Path, ...],
    output: Path,
    name: tuple[str, ...],
    person: str | None,
    pair: tuple[str, str] | None,
    seed: int,
    method: str,
    base: str | None,
    layout: Layout,
) -> None:
    """Learn a model for matching.

    FILES hold pairs of names, or names with a person id, or are JRC-Names or ParaNames files.
    """
    from translit_er.io.destination import check_destination
    from translit_er.training.training import train_on

    check_destination(output, [*files, SHIPPED_MODEL if base in (None, "shipped") else Path(str(base))])
    sources = [inputs.labels(path, layout, name, person, pair) for path in files]
    with progress_bar("training"):
        model = train_on(sources, seed, say_step, method, base)
    model.save(output)
    say(f"{output}: a model of {', '.join(model.scripts)}")


@click.command()
@click.argument("file", type=options.FILE)
@options.output
@options.name
@options.person
@options.pair
@options.must_agree
@evidence_options.columns
@evidence_options.weights
@options.date_order
@click.option(
    "--threshold",
    "thresholds",
    default=[DEFAULT_THRESHOLD],
    multiple=True,
    show_default=True,
    help="Repeatable.",
)
@options.model
@options.threads
@options.layout
def evaluate(
    file: Path,
    output: Path | None,
    name: tuple[str, ...],
    person: str | None,
    pair: tuple[str, str] | None,
    must_agree: tuple[str, ...],
    evidence: tuple[str, ...],
    weights: Path | None,
    date_order: str | None,
    thresholds: tuple[float, ...],
    model: Path | None,
    threads: int | None,
    layout: Layout,
) -> None:
    """Measure precision and recall on labelled names.

    Names with a person id are deduplicated. Pairs of names are linked, the first column against the
    second. Pairs with a column `expect` of "match" and "differ" are scored one by one.
    """
    import pyarrow as pa

    from translit_er.columns.labelled import NamedPersons
    from translit_er.linkage import evaluation

    write = table_output(output, [file, model, weights])
    labels, rows = inputs.labels(file, layout, name, person, pair), []
    if (must_agree or evidence or weights) and not isinstance(labels, NamedPersons):
        raise click.UsageError("other columns need a file with person ids, not pairs of names")
    for threshold in thresholds:
        with progress_bar() as progress:
            resolver = te.Resolver(threshold, model=model, threads=threads, progress=progress)
            if isinstance(labels, NamedPersons):
                measures = evaluation.of_persons(
                    resolver,
                    labels,
                    must_agree=must_agree,
                    evidence=evidence_options.kinds_of(evidence, labels.table.column_names),
                    weights=weights,
                    date_order=date_order,
                )
            elif labels.is_same is None:
                measures = evaluation.of_links(resolver, labels)
            else:
                scores = te.sim(labels.first, labels.second, model=model, threads=threads)
                measures = evaluation.of_verdicts(scores, labels.is_same, threshold)
        for each in measures:
            figures = {figure: round(getattr(each, figure), 4) for figure in ("precision", "recall", "f1")}
            rows.append({"measure": each.measure, "threshold": threshold} | figures)
    write(pa.Table.from_pylist(rows))
