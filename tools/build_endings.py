"""Learns the case endings of names from their inflected mentions. It keeps no name."""

import json
from collections import defaultdict
from itertools import takewhile
from operator import eq
from pathlib import Path

import click

from tools.data import read_columns
from translit_er.linkage.mentions.endings import LONGEST_ENDING, SHIPPED_ENDINGS, SHORTEST_STEM, bare
from translit_er.linkage.mentions.words import Mention

_LONGEST_IN_ITS_PLACE = 3
_STARTS = "aeijoоеі"  # of the endings of possessives


def learn_endings(mentions: list[str], bases: list[str]) -> list[tuple[str, str, int]]:
    """Each ending, what the base form has in its place, and how many words showed that."""
    stems = defaultdict(set)
    for ours, theirs in zip(*(map(Mention.of, each) for each in (mentions, bases)), strict=True):
        if len(ours.spans) == len(theirs.spans):
            for word, base in zip(ours.words, theirs.words, strict=True):
                cut = len(list(takewhile(bool, map(eq, word.lower(), base.lower()))))
                ending, rest = word[cut:].lower(), base[cut:].lower()
                is_a_case = ending.isalpha() and bare(ending) != bare(rest) and cut >= SHORTEST_STEM
                if is_a_case and len(ending) <= LONGEST_ENDING and len(rest) <= _LONGEST_IN_ITS_PLACE:
                    stems[ending, rest].add(base.lower())
    # One word may be a slip, unless its ending is a long one that simply falls away.
    return sorted(
        (ending, rest, len(words))
        for (ending, rest), words in stems.items()
        if len(words) > 1 or (len(ending) > 2 and not rest and bare(ending[0]) in _STARTS)
    )


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(data: Path) -> None:
    mentions, bases = read_columns(data / "train" / "inflections.csv.gz", "mention", "base")
    rules = learn_endings(mentions.to_pylist(), bases.to_pylist())
    lines = ",\n".join(json.dumps(rule, ensure_ascii=False) for rule in rules)
    SHIPPED_ENDINGS.write_text(f"[\n{lines}\n]\n", encoding="utf-8")


if __name__ == "__main__":
    main()
