"""A model survives saving and pickling, and a damaged file is refused with its cause."""

import gc
import os
import pickle
import struct

import pytest

import translit_er as te
from translit_er.kernel import container
from translit_er.kernel.identity import identity
from translit_er.kernel.model import (
    SHIPPED_MODEL,
    model_bytes,
    model_from_bytes,
    model_from_sections,
    sections_of,
    shipped_model,
    with_sections,
)

from .random_models import random_model
from .support import lib

PAIR = "kami shcha", "ками ща"
HEADER_SIZE = 32
MOST_BYTES = 40_000_000


@pytest.fixture
def model():
    return random_model(0).compiled


@pytest.fixture
def path(tmp_path):
    return tmp_path / "names.model"


def refusal(path, content: bytes | None = None) -> str:
    """The cause that loading gives, after the path."""
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(te.ModelError) as caught:
        te.Model.load(path)
    assert str(path) in str(caught.value)
    return str(caught.value).partition(f"{path}: ")[2]


def flipped(content: bytes, at: int, bit: int) -> bytes:
    return content[:at] + bytes([content[at] ^ 1 << bit]) + content[at + 1 :]


def test_a_saved_model_loads_with_the_same_bytes_and_scores(model, path):
    model.save(path)
    loaded = te.Model.load(path)
    assert path.read_bytes() == model_bytes(loaded) == model_bytes(model)
    assert te.explain(*PAIR, model=loaded) == te.explain(*PAIR, model=path) == te.explain(*PAIR, model=model)


def test_a_pickled_model_needs_no_file(model, path):
    model.save(path)
    pickled = pickle.dumps(te.Model.load(path))
    path.unlink()
    copy = pickle.loads(pickled)
    del pickled
    gc.collect()
    assert te.explain(*PAIR, model=copy) == te.explain(*PAIR, model=model)


def test_saving_over_a_loaded_model_leaves_it_as_it_was(model, path):
    model.save(path)
    loaded, other = te.Model.load(path), random_model(1).compiled
    other.save(path)
    assert model_bytes(loaded) == model_bytes(model)
    assert model_bytes(te.Model.load(path)) == model_bytes(other)


def test_the_stamp_follows_the_contents(model):
    models = model, model_from_sections(sections_of(model)), random_model(1).compiled
    original, copy, other = map(identity, models)
    assert original == copy != other


def test_the_stamp_is_the_checksum_and_the_version_of_the_keys(model):
    checksum = model_bytes(model)[24:HEADER_SIZE][::-1].hex()
    assert identity(model) == f"{checksum}-{lib.TER_KEYS_VERSION}"


def test_a_section_for_another_reader_changes_no_score(model):
    extended = with_sections(model, {(b"NEXT", 7): b"anything"})
    assert te.explain(*PAIR, model=extended) == te.explain(*PAIR, model=model)


def test_the_shipped_model_is_within_its_size_limit():
    assert len(model_bytes(shipped_model())) == SHIPPED_MODEL.stat().st_size <= MOST_BYTES


def test_a_missing_file_is_named_with_the_systems_reason(path):
    assert refusal(path) == "No such file or directory"


def test_a_path_is_not_cut_short_at_a_nul(model, path):
    model.save(path)
    with pytest.raises((te.ModelError, ValueError)):
        te.Model.load(f"{path}\0.other")


@pytest.mark.parametrize("make", [os.mkdir, os.mkfifo])
def test_a_folder_or_a_pipe_is_not_a_model(path, make):
    make(path)
    assert refusal(path) == "the file is not a translit_er model"


@pytest.mark.parametrize("content", [b"x", b"name\nAnna\n" * 100, bytes(4096)], ids=["byte", "csv", "zeros"])
def test_a_foreign_file_is_not_a_model(path, content):
    assert refusal(path, content) == "the file is not a translit_er model"


@pytest.mark.parametrize("size", [0, 1, 8, HEADER_SIZE - 1, HEADER_SIZE, 4096, -32, -1])
def test_an_empty_or_shortened_file_is_cut_off(model, path, size):
    assert refusal(path, model_bytes(model)[:size]) == "the model is cut off"


@pytest.mark.parametrize("extra", [1, 32])
def test_a_file_with_bytes_added_is_corrupt(model, path, extra):
    assert refusal(path, model_bytes(model) + bytes(extra)) == "the model is corrupt"


def test_a_newer_format_is_called_newer_whatever_follows(model, path):
    header = model_bytes(model)[:8] + struct.pack("<I", lib.TER_FORMAT_VERSION + 1)
    assert "newer than this release" in refusal(path, header + bytes(100))


def test_a_flipped_bit_after_the_header_is_corrupt(model, path):
    content = model_bytes(model)
    places = [
        *range(HEADER_SIZE, len(content), len(content) // 20),
        *range(len(content) - 32, len(content), 7),
    ]
    assert {refusal(path, flipped(content, at, at % 8)) for at in places} == {"the model is corrupt"}


def with_count(content: bytes, count: int) -> bytes:
    return content[:12] + struct.pack("<I", count) + content[16:]


def test_a_wrong_number_of_sections_is_corrupt(model, path):
    """Nothing else would tell: the last section is optional, and the first reads as a directory's entry."""
    sections = sections_of(model) | {(b"AAAA", 0): bytes(48), (b"ZZZZ", 0): b"optional"}
    content = container.pack(sections)
    for count in (0, len(sections) - 1, len(sections) + 1, len(sections) + 2):
        assert refusal(path, with_count(content, count)) == "the model is corrupt"


def test_a_wrong_number_of_sections_is_corrupt_in_a_file_that_only_python_reads():
    format_ = container.Format(b"ANYTHING", 1)
    content = container.pack({(b"META", 0): bytes(48), (b"MORE", 0): b"more"}, format_)
    faults = [container.fault_of(with_count(content, count), format_) for count in range(5)]
    assert faults == ["it is corrupt", "it is corrupt", None, "it is corrupt", "it is corrupt"]


def test_no_bit_of_the_header_can_flip_unnoticed(model):
    content = model_bytes(model)
    for bit in range(8 * HEADER_SIZE):
        with pytest.raises(te.ModelError):
            model_from_bytes(flipped(content, *divmod(bit, 8)))
