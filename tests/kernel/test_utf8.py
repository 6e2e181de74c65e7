"""The kernel accepts exactly the bytes that Python's decoder accepts."""

from itertools import product

import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import translit_er as te
from translit_er.kernel.model import handle_of, shipped_model

from .support import ffi, lib, seeded

# Both sides of every boundary in Unicode's table of well-formed byte sequences.
LEADS = bytes.fromhex("00 7f 80 bf c0 c1 c2 df e0 e1 ec ed ee ef f0 f1 f3 f4 f5 f7 f8 ff")
TRAILS = bytes.fromhex("7f 80 8f 90 9f a0 bf c0")

_memory = ffi.new("uint64_t[]", lib.ter_name_size() // 8 + 1)


def kernel_status(text: bytes) -> int:
    # Without the NUL that ends a bytes object, so that the sanitizer sees a read past the end.
    exact = ffi.new("char[]", len(text))
    ffi.memmove(exact, text, len(text))
    return lib.ter_name_parse(handle_of(shipped_model()), exact, len(text), ffi.cast("ter_name *", _memory))


def python_status(text: bytes) -> int:
    try:
        text.decode()
    except UnicodeDecodeError:
        return lib.TER_BAD_UTF8
    return lib.TER_OK


def test_every_boundary_sequence_is_judged_as_python_judges_it():
    texts = [bytes(each) for count in range(4) for each in product(LEADS, *[TRAILS] * count)]
    assert [text for text in texts if kernel_status(text) != python_status(text)] == []


@seeded(150)
@given(st.lists(st.sampled_from([each.encode() for each in "a é中𠀀"]) | st.binary(max_size=2)).map(b"".join))
def test_any_bytes_are_judged_as_python_judges_them(text):
    assert kernel_status(text) == python_status(text)


def test_a_broken_row_is_an_error_that_names_it():
    # The next row holds the missing byte, which must not complete this one.
    names = pa.array([b"Anna", b"Ren\xc3", b"\xa9e"], pa.binary()).view(pa.string())
    with pytest.raises(te.InputError, match="row 1: the name is not valid UTF-8"):
        te.sim(names, "Anna")


@pytest.mark.parametrize("other", ["Anna", ["Anna"]])
def test_a_lone_surrogate_is_a_clear_error(other):
    with pytest.raises(te.InputError, match="not valid UTF-8"):
        te.sim("Ann\ud800", other)
