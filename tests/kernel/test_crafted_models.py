"""A model with a good checksum and bad contents is refused, or is safe to use.

These tests see a crash or a wrong result. Under tools/sanitize.sh they see any stray read too.
"""

import struct
from collections import Counter
from collections.abc import Iterable, Iterator
from random import Random

import numpy as np
import pytest

import translit_er as te
from translit_er.kernel import batch, container, layout
from translit_er.kernel.layout import CostTable
from translit_er.kernel.model import model_from_bytes, model_from_sections, shipped_model, with_sections

from .random_models import NETWORKS
from .small_model import LEFT, NEEDED, READ, RIGHT, UNPRINTABLE, repaired, sound_sections, with_last
from .support import column, keys, lib, spelled_by

EXTREMES = [0, 1, 8, 33, 0xFFFF, 0x10000, 0x7FFFFFFF, 0xFFFFFFFF]
NEWER = "the model's format is newer than this release of translit_er"


def section_name(key: container.SectionKey) -> str:
    return f"{key[0].decode()}{key[1]}"


def check_usable(model: te.Model) -> None:
    left, right = column(LEFT), column(RIGHT)
    scores = batch.sim(model, left, right, threads=1).values
    assert ((scores >= 0) & (scores <= 1)).all()
    assert scores.tolist() == batch.sim(model, right, left, threads=1).values.tolist()
    weights = batch.weight(model, left, right, threads=1).values
    assert np.isfinite(weights).all()
    assert weights.tolist() == batch.weight(model, right, left, threads=1).values.tolist()
    for a, b in zip(LEFT, RIGHT, strict=True):
        explanation = te.explain(a, b, model=model)
        assert spelled_by(explanation.alignment) == (explanation.a, explanation.b)
    assert batch.keys(model, right, threads=1).counts.max() <= lib.TER_MAX_KEYS


def outcomes(files: Iterable[bytes]) -> Counter:
    seen = Counter()
    for content in files:
        try:
            model = model_from_bytes(content)
        except te.ModelError as error:
            seen[str(error)] += 1
        else:
            check_usable(model)
            seen["usable"] += 1
    return seen


def overwritten(content: bytes, at: int, value: int) -> bytes:
    return content[:at] + struct.pack("<I", value) + content[at + 4 :]


def mutations(content: bytes) -> Iterator[bytes]:
    """Extreme values in the counts at the start, and then random damage to what is in use."""
    for at in range(0, 28, 4):
        yield from (overwritten(content, at, value) for value in EXTREMES)
    random, used = Random(0), np.flatnonzero(np.frombuffer(content, np.uint16)).tolist()
    for _ in range(60):
        damaged = np.frombuffer(content, np.uint16).copy()
        for at in random.choices(used, k=random.choice([1, 3, 20])):
            damaged[at] = random.choice([0, 0xFFFF, random.randrange(64), random.getrandbits(16)])
        yield damaged.tobytes()


@pytest.mark.parametrize("key", READ, ids=section_name)
def test_a_damaged_section_is_refused_or_safe_to_use(key):
    seen = outcomes(with_last(key, content, sound_sections()) for content in mutations(sound_sections()[key]))
    assert seen.keys() - {NEWER} == {"usable", "the model is corrupt"}


def test_a_damaged_directory_is_refused_or_safe_to_use():
    file, random = container.pack(sound_sections()), Random(0)
    places = [12, *range(32, 32 + 24 * len(READ), 4)]
    damaged = (
        overwritten(file, at, value)
        for at in places
        for value in (0, 0xFFFFFFF8, len(file), 8 * random.randrange(len(file) // 8))
    )
    assert outcomes(repaired(bytearray(each)) for each in damaged).keys() - {NEWER} == {
        "usable",
        "the model is corrupt",
    }


@pytest.mark.parametrize("key", READ, ids=section_name)
def test_a_shortened_section_is_refused(key):
    content = sound_sections()[key]
    sizes = [0, 4, 8, len(content) // 2, len(content) - 8, len(content) - 1]
    assert outcomes(with_last(key, content[:size], sound_sections()) for size in sizes).keys() == {
        "the model is corrupt"
    }


@pytest.mark.parametrize("key", NEEDED, ids=section_name)
def test_a_model_without_a_needed_section_is_refused(key):
    with pytest.raises(te.ModelError, match="corrupt"):
        model_from_sections({other: content for other, content in sound_sections().items() if other != key})


@pytest.mark.parametrize("key", [key for key in container.WEIGHING if key not in NEEDED], ids=section_name)
def test_a_model_without_a_section_that_the_first_format_lacks_is_usable(key):
    others = {other: content for other, content in sound_sections().items() if other != key}
    check_usable(model_from_sections(others))


def layer(inputs: int, outputs: int, weight: float = 0) -> np.ndarray:
    return np.full((inputs + 1, outputs), weight, np.float32)


UNSOUND = {
    "a map with no free slot": (container.WORDS, struct.pack("<I4xQ", 1, 1)),
    "sounds with no end": (container.SOUNDS, struct.pack("<I4x2H4x", 1, 1, 1) + layout.hash_map()),
    "a context past the sounds": (container.SOUNDS, struct.pack("<I12x", 1) + layout.hash_map([1], [2])),
    "a long joint n-gram": (container.joint_table(0, 0), layout.cost_table(CostTable({("a" * 8, "a"): 1}))),
    "a long n-gram": (container.distance_table(0, 0), layout.cost_table(CostTable({("a", "a" * 33): 1}))),
    "a script out of range": (container.joint_table(256, 0), layout.cost_table(CostTable())),
    "a trait that is no number": (
        container.joint_table(0, 0),
        layout.cost_table(CostTable(sharpness=np.nan)),
    ),
    "a census with no free slot": (container.CENSUS, struct.pack("<I4xQ", 1, 1)),
    "listed pairs with no free slot": (container.LISTED_PAIRS, struct.pack("<I4xQ", 1, 1)),
    **{
        f"{fault} in {section_name(key)}": (key, layout.combiner(layers))
        for key, inputs in NETWORKS.items()
        for fault, layers in {
            "a weight that is no number": [layer(inputs, 1, np.nan)],
            "layers that do not fit": [layer(inputs, 3), layer(2, 1)],
            "no layers": [],
            "two outputs": [layer(inputs, 2)],
        }.items()
    },
}
FROM_A_LATER_VERSION = {
    "another role": (container.NAME_PARTS, layout.name_parts({"sir": (max(layout.Role) + 1, 0)}, [])),
    "more endings": (container.NAME_PARTS, layout.name_parts({}, [("a", "")] * 65)),
    "a fifth origin": (container.origin_table(4, 1, 1), layout.origin_table("fifth", CostTable())),
    "a fourth network": ((b"COMB", len(NETWORKS)), layout.combiner([layer(1, 1)])),
    **{
        f"{change} in {section_name(key)}": (key, layout.combiner(layers))
        for key, inputs in NETWORKS.items()
        for change, layers in {
            "more features": [layer(inputs + 1, 1)],
            "a wide layer": [layer(inputs, 129), layer(129, 1)],
            "five layers": [layer(inputs, 1), *[layer(1, 1)] * 4],
        }.items()
    },
}


@pytest.mark.parametrize(("key", "content"), UNSOUND.values(), ids=UNSOUND)
def test_a_section_beyond_the_kernels_limits_is_refused(key, content):
    with pytest.raises(te.ModelError, match="corrupt"):
        model_from_sections(sound_sections() | {key: content})


@pytest.mark.parametrize(("key", "content"), FROM_A_LATER_VERSION.values(), ids=FROM_A_LATER_VERSION)
def test_a_section_that_a_later_version_could_write_is_newer(key, content):
    assert outcomes([container.pack(sound_sections() | {key: content})]) == {NEWER: 1}


def test_every_role_and_a_table_of_any_script_are_read():
    roles = {role.name.lower(): (role, 0) for role in layout.Role}
    added = {
        container.NAME_PARTS: layout.name_parts(roles, []),
        container.joint_table(1, 255): layout.cost_table(CostTable()),
    }
    check_usable(model_from_sections(sound_sections() | added))


@pytest.mark.parametrize("cpu", ["portable", "avx2", "avx512"])
@pytest.mark.parametrize("inputs", [2, 33, batch.FEATURE_COUNT - 1])
def test_a_combiner_with_fewer_inputs_gives_the_later_features_no_weight(inputs, cpu, monkeypatch):
    monkeypatch.setenv("TRANSLIT_ER_CPU", cpu)
    random = np.random.default_rng(0)
    first, last = (random.normal(0, 0.3, shape).astype(np.float32) for shape in [(inputs + 1, 24), (25, 1)])
    filled = np.pad(first, [(0, batch.FEATURE_COUNT - inputs), (0, 0)])

    def scores(first_layer):
        model = with_sections(shipped_model(), {container.COMBINER: layout.combiner([first_layer, last])})
        return batch.sim(model, "Anna Maria Petrova", column(["Анна Петрова", "Ana M. Petrowa"])).values

    assert scores(first).tolist() == scores(filled).tolist() != scores(filled / 2).tolist()


def tiny_table(unit_of=(1, 3), cost=0, parents=(0, 0, layout.ABSENT, 1), children=2) -> bytes:
    """It has one unit. On each side, node 1 is a, node 2 is vacant, and node 3 is aa."""
    header = layout.TABLE_HEADER.pack(2, 4, 2, 2, 4, 2, 4, 0, 1000, 1000, 0, 0, 0)
    nodes = [(parent, children, layout.ABSENT) for parent in parents]
    side = layout.padded_array([ord("a"), 0], np.uint32) + layout.padded_array(nodes, np.uint16)
    units = np.full((4, 2), layout.ABSENT)
    units[unit_of[1]] = unit_of[0], cost
    rows = layout.padded_array([0] * 4, np.uint32)
    return layout.padded(header) + side + side + rows + layout.padded_array(units, np.uint16)


FALSE_TABLES = {
    "a unit of the vacant left node": tiny_table(unit_of=(2, 1)),
    "a unit of the vacant right node": tiny_table(unit_of=(1, 2)),
    "a unit without a cost": tiny_table(cost=layout.ABSENT),
    "a child of the vacant node": tiny_table(parents=(0, 0, layout.ABSENT, 2)),
}


@pytest.mark.parametrize("table", FALSE_TABLES.values(), ids=FALSE_TABLES)
@pytest.mark.parametrize(
    ("key", "label"),
    [(container.joint_table(0, 0), b""), (container.origin_table(0, 0, 0), bytes(32))],
    ids=["joint", "origin"],
)
def test_a_table_that_processors_would_read_differently_is_refused(key, label, table):
    check_usable(model_from_sections(sound_sections() | {key: label + tiny_table(cost=layout.ABSENT - 1)}))
    with pytest.raises(te.ModelError, match="corrupt"):
        model_from_sections(sound_sections() | {key: label + table})


ODD_TRIES = {
    "sound": (tiny_table(), "aa"),
    "a letter with a parent": (tiny_table(parents=(0, 2, layout.ABSENT, 1)), "aa"),
    "a child by an unknown letter": (tiny_table(children=1), "ak"),
}


@pytest.mark.parametrize(("table", "longer"), ODD_TRIES.values(), ids=ODD_TRIES)
def test_the_distance_alone_is_that_of_its_alignment_under_any_trie(table, longer):
    model = model_from_sections(sound_sections() | {container.distance_table(0, 0): table})
    assert te.distance("a", longer, model=model) == te.explain("a", longer, model=model).distance == 0


def test_letters_that_json_cannot_hold_are_replaced_in_an_explanation():
    explanation = te.explain("".join(UNPRINTABLE), "a", model=model_from_sections(sound_sections()))
    assert explanation.a == "\ufffd" * len(UNPRINTABLE)


def test_the_most_letters_at_the_highest_costs_overflow_nothing():
    dearest = layout.cost_table(CostTable(same=99, substitution=99, indel=99, unknown_letter=99))
    model = model_from_sections(
        sound_sections() | {key: dearest for key in READ if key[0] in (b"JOIN", b"DIST")}
    )
    name = "ﬃ" * 512
    explanation = te.explain(name, name[:128], model=model)
    assert len(explanation.a) == 8 * 512 - 1
    assert spelled_by(explanation.alignment) == (explanation.a, explanation.b)
    assert explanation.distance > 0
    assert 0 <= explanation.score <= 1
    assert keys(name, model)


@pytest.mark.parametrize("about", [None, b"{", b"[]", b"{}"])
def test_a_bad_description_is_a_model_error(about):
    sections = sound_sections() | ({container.ABOUT: about} if about else {})
    with pytest.raises(te.ModelError):
        _ = model_from_sections(sections).scripts
