"""Precision and recall by threshold, and what `link` loses without each part of the score.

A part is taken out of the shipped model and the networks are not fitted again, so each variant is also
judged at the one threshold that suits it best.
"""

from collections.abc import Iterator
from pathlib import Path

import click
import pyarrow as pa
import pyarrow.compute as pc

import translit_er as te
from benchmarks.data import Scores, data_argument, judge_link
from translit_er.io.read import read_table
from translit_er.kernel import container, layout
from translit_er.kernel.model import model_from_sections, sections_of, shipped_model, with_sections
from translit_er.kernel.scalar import DEFAULT_THRESHOLD
from translit_er.training.combiner import plain_combiner

THRESHOLDS = [0.51, 0.6, 0.7, DEFAULT_THRESHOLD, 0.9, 0.95, 0.99]
SHOWN = ["lv", "zh"]


def _variants() -> Iterator[tuple[str, te.Model]]:
    model, origin_tag = shipped_model(), container.origin_table(0, 0, 0)[0]
    yield "everything", model
    yield (
        "no costs by origin",
        model_from_sections({key: each for key, each in sections_of(model).items() if key[0] != origin_tag}),
    )
    yield "no known pairs", with_sections(model, {container.WORD_PAIRS: layout.hash_map()})
    yield "no word facts", with_sections(model, {container.WORDS: layout.hash_map()})
    yield "no listed pairs", with_sections(model, {container.LISTED_PAIRS: layout.hash_map()})
    yield "no census", with_sections(model, {container.CENSUS: layout.hash_map()})
    # The word network has to go too, as its sameness would bound the plain sum.
    plain = sections_of(model) | {container.COMBINER: plain_combiner()}
    del plain[container.WORD_NETWORK]
    yield "no networks", model_from_sections(plain)


def _at(data: Path, links: pa.Table, threshold: float) -> dict[str, Scores]:
    return judge_link(data, "link", links.filter(pc.field("score") >= threshold))


@click.command(help=__doc__)
@data_argument
def main(data: Path) -> None:
    sides = [read_table(data / "dev" / "link" / f"{side}.csv") for side in ("queries", "directory")]
    for name, model in _variants():
        links = te.Resolver(THRESHOLDS[0], model=model).link(*sides)
        judged = {threshold: _at(data, links, threshold) for threshold in THRESHOLDS}
        if model is shipped_model():
            for threshold, groups in judged.items():
                print(
                    "threshold {:.2f}: precision {:.3f}  recall {:.3f}  F1 {:.3f}".format(
                        threshold, *groups["mean"]
                    )
                )
        # The plain sum is not calibrated, and is best cut high up.
        highest = (
            pc.quantile(links["score"], [0.3, 0.4, 0.5, 0.6]).to_pylist() if name == "no networks" else []
        )
        best = max(
            groups["mean"].f1 for groups in [*judged.values(), *(_at(data, links, each) for each in highest)]
        )
        usual = "  ".join(f"{group} {judged[DEFAULT_THRESHOLD][group].f1:.3f}" for group in ["mean", *SHOWN])
        print(
            f"{name:20} F1 at {DEFAULT_THRESHOLD}: {usual}; mean at its best threshold {best:.3f}", flush=True
        )


if __name__ == "__main__":
    main()
