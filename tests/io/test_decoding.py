import random
import re
import struct
import zlib

import pytest

from translit_er.errors import InputError, InputWarning
from translit_er.io.decoding import Decoded, decode

WESTERN = "José Muñoz, François Lefèvre, Jürgen Müller, Søren Kjær, João Gonçalves, Begoña Ibáñez"
CENTRAL = "Łukasz Wałęsa, Jiří Dvořák, Michał Dąbrowski, Tomáš Růžička, Krešimir Jurić, Grażyna Woźniak"
RUSSIAN = "Иван Петров, Мария Соколова, Юрий Щербаков, Наталья Фёдорова, Дмитрий Яковлев"
GREEK = "Γιώργος Παπαδόπουλος, Ελένη Νικολάου, Άννα Οικονόμου, Άγγελος Δημητρίου, Άρης Βλάχος"
JAPANESE = "山田 太郎, 佐藤 花子, 髙橋 一郎, マイケル・スミス, すずき さくら, 田中 健"
CHINESE = "王伟, 李娜, 张秀英, 刘洋, 陈静, 杨建国, 黄志明, 周上林"
USUAL = [
    ("windows-1252", "cp1252", WESTERN),
    ("windows-1250", "cp1250", CENTRAL),
    ("windows-1251", "cp1251", RUSSIAN),
    ("windows-1253", "cp1253", GREEK),
    ("windows-1254", "cp1254", "Ayşe Yılmaz, İbrahim Doğan, Çağlar Şahin, Barış Öztürk, Işıl Aydın"),
    ("windows-1255", "cp1255", "דוד כהן, שרה לוי, משה מזרחי, רחל פרידמן, יוסף אברהם"),
    ("windows-1256", "cp1256", "محمد عبد الله, فاطمة الزهراء, أحمد حسن, خالد بن يوسف, ليلى إبراهيم"),
    ("koi8-r", "koi8-r", RUSSIAN),
    ("shift-jis", "cp932", JAPANESE),
    ("gb18030", "gb18030", CHINESE),
    ("euc-kr", "cp949", "김민준, 이서연, 박지훈, 최수빈, 정똠방, 강하늘"),
]
OTHER = [
    *((codec, WESTERN) for codec in ("mac-roman", "cp850")),
    *((codec, CENTRAL) for codec in ("iso8859-2", "cp852")),
    *((codec, RUSSIAN) for codec in ("cp866", "iso8859-5", "mac-cyrillic", "cp855")),
    ("cp437", "José Muñoz, Jürgen Müller, Åsa Lindström"),
    ("iso8859-7", GREEK),
    ("koi8-u", "Олексій Їжакевич, Євген Ґудзь, Ірина Білик, Андрій Шевченко"),
    ("cp950", "陳志明, 林淑芬, 黃美玲, 張家豪, 劉建國"),
    ("euc-jp", JAPANESE.replace("髙", "高")),
    ("cp1257", "Jānis Bērziņš, Līga Kalniņa, Rūta Kazlauskienė, Mārtiņš Ozoliņš"),
    ("cp1258", "Nguyê\u0303n Văn Đư\u0301c, Trâ\u0300n Thi\u0323 Hương, Lê Văn Dương"),
    ("cp874", "สมชาย ใจดี, สุดา รักไทย, ประเสริฐ ศรีสุข"),
]
WIDE = ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


def lines(names):
    return names.replace(", ", "\r\n") + "\r\n"


def refusal(content, encoding=None):
    with pytest.raises(InputError) as error:
        decode(content, "people.csv", encoding)
    assert str(error.value).isprintable()
    return str(error.value)


@pytest.mark.parametrize(
    "text", ["", "name\nAnn\n", lines(RUSSIAN), "name\nAn\0n\nZoë\n", "name\nAnn\0\nBob\n"]
)
def test_utf8_is_handed_back_itself(text):
    content = text.encode()
    for encoding in (None, "UTF8"):
        decoded = decode(content, "people.csv", encoding)
        assert decoded.utf8 is content
        assert decoded.guessed is None


@pytest.mark.parametrize("padding", [b"\0", b" ", b"\t"])
@pytest.mark.parametrize("end", [b"\n", b"\r", b"\r\n"])
def test_padded_values_are_not_taken_for_utf16(padding, end):
    for width in range(4, 20):
        content = (
            b"".join(name.ljust(width, padding) + end for name in [b"Ann", b"Bo", b"Carl"] * 20) + b"\x1a"
        )
        assert decode(content, "people.csv").utf8 is content


@pytest.mark.parametrize("codec", ["utf-8", *WIDE])
@pytest.mark.parametrize("text", ["", lines(CHINESE)])
def test_a_byte_order_mark_names_the_encoding_and_is_dropped(codec, text):
    for encoding in (None, codec, codec[:6]):
        assert decode(f"\ufeff{text}".encode(codec), "people.csv", encoding) == Decoded(text.encode(), None)


@pytest.mark.parametrize("codec", WIDE)
@pytest.mark.parametrize(
    "text",
    [
        *map(lines, (WESTERN, RUSSIAN, CHINESE, JAPANESE)),
        "Иванов",
        "Ann Lee",
        "张三\n",
        "สมชาย\n",
        "ਹਰਜੀਤ\nਕੌਰ\n",
    ],
)
def test_wide_text_needs_no_mark(codec, text):
    content = text.encode(codec)
    assert decode(content, "people.csv") == Decoded(text.encode(), codec)
    assert decode(content, "people.csv", codec[:6]) == Decoded(text.encode(), None)


@pytest.mark.parametrize("case", [str, str.upper])
@pytest.mark.parametrize(("name", "codec", "names"), USUAL, ids=[name for name, *_ in USUAL])
def test_a_list_in_a_usual_code_page_is_read_and_the_guess_can_be_named(name, codec, names, case):
    text = "id;name\r\n" + case(lines(names))
    content = text.encode(codec)
    assert decode(content, "people.csv") == Decoded(text.encode(), name)
    assert decode(content, "people.csv", name) == Decoded(text.encode(), None)


def test_signs_in_other_columns_do_not_upset_the_guess():
    text = "".join(f"{name};№{row};«Заря» – {row} €\n" for row, name in enumerate(RUSSIAN.split(", ") * 50))
    assert decode(text.encode("cp1251"), "people.csv").utf8 == text.encode()


@pytest.mark.parametrize(("codec", "names"), OTHER, ids=[codec for codec, _ in OTHER])
def test_another_code_page_is_asked_about_and_read_once_named(codec, names):
    content = lines(names).encode(codec)
    assert "could read" in refusal(content)
    assert decode(content, "people.csv", codec).utf8 == lines(names).encode()


def test_iso_2022_is_not_taken_for_ascii():
    text = "name\n山田 太郎\n"
    assert decode(text.encode("iso2022-jp"), "people.csv") == Decoded(text.encode(), "iso-2022-jp")


def test_code_pages_that_agree_need_no_question():
    text = "name\nAnn Lee\nJürgen Müller\n"
    assert decode(text.encode("cp1250"), "people.csv").utf8 == text.encode()


def test_a_question_shows_the_line_and_its_readings():
    with pytest.raises(InputError) as error:
        decode("name\rJürgen Müller\rAnn Velký\r".encode("cp1252"), "people.csv", option="--left-encoding")
    assert str(error.value) == (
        'people.csv is not UTF-8, and line 3 could read "Velký" (windows-1252) or "Velkı" (windows-1254). '
        "Name its encoding with --left-encoding."
    )


@pytest.mark.parametrize(
    ("codec", "letters"),
    [
        ("cp1250", "abkoêñčřłőů"),
        ("cp1251", "абвгджзклфцщыэюя"),
        ("koi8-r", "абвгджзклфцщыэюя"),
        ("cp1253", "αβγδζθξψω"),
    ],
)
def test_gibberish_is_not_misread(codec, letters):
    chance = random.Random(0)
    words = ["".join(chance.choices(letters, k=7)).title() for _ in range(40)]
    assert "could read" in refusal("\n".join([*words, ""]).encode(codec, "ignore"))


def test_one_late_name_in_a_large_file_decides():
    text = "Ann Lee\n" * 300_000 + "Jürgen Müller\n" * 50_000 + "Łukasz Wałęsa\n" + "Jürgen Müller\n" * 50_000
    assert decode(text.encode("cp1250"), "people.csv") == Decoded(text.encode(), "windows-1250")


def test_characters_that_straddle_blocks_survive():
    text = "a" + "山田太郎 \n" * 500_000
    assert decode(text.encode("cp932"), "people.csv", "shift_jis").utf8 == text.encode()


def test_a_file_joined_from_two_code_pages_is_refused():
    assert "could read" in refusal(lines(WESTERN).encode("cp1252") * 20 + "Щербаков\n".encode("cp1251"))


@pytest.mark.parametrize("names", [WESTERN, RUSSIAN, CHINESE, "Zoë"])
@pytest.mark.parametrize("legacy", ["José", WESTERN])
def test_utf8_with_legacy_bytes_is_refused_with_the_line(names, legacy):
    line = names.count(",") + 2
    assert f"line {line} is not UTF-8" in refusal(lines(names).encode() + lines(legacy).encode("cp1252"))


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_cut_inside_a_character_is_refused_with_the_line(codec):
    assert re.search("ends in the middle .* line 3", refusal("name\nAnn\nJosé".encode(codec)[:-1]))


def test_a_damaged_byte_does_not_hand_the_file_to_another_code_page():
    assert "windows-1251 in line 6" in refusal(lines(RUSSIAN).encode("cp1251") + b"\x98\n")


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        (b"a\r\nb\r\nJos\xe9\r\n", "utf-8"),
        (b"a\rb\r\x81\r", "windows-1252"),
        ("上\n不\n\ud800x\n".encode("utf-16", "surrogatepass"), None),
    ],
)
def test_a_decoding_error_gives_the_line(content, encoding):
    assert "in line 3." in refusal(content, encoding)


@pytest.mark.parametrize(
    ("codec", "encoding"),
    [
        ("utf-8-sig", "windows-1251"),
        ("utf-16", "utf-8"),
        ("utf-8", "windows-1251"),
        ("utf-8", "gbk"),
        ("utf-16-le", "koi8-r"),
        ("utf-16-le", "utf-8"),
    ],
)
def test_a_file_that_is_plainly_unicode_is_read_as_that_whatever_is_named(codec, encoding):
    with pytest.warns(
        InputWarning, match=f"read as {codec.removesuffix('-sig')}.*--encoding says {encoding}"
    ):
        assert decode(lines(RUSSIAN).encode(codec), "people.csv", encoding).utf8 == lines(RUSSIAN).encode()


@pytest.mark.parametrize(("codec", "encoding"), [("utf-8", "utf-16-le"), ("utf-16-le", "utf-16-be")])
def test_a_wide_encoding_that_the_file_contradicts_is_refused(codec, encoding):
    assert f"not {encoding}. Leave out --encoding" in refusal(lines(RUSSIAN).encode(codec), encoding)


def test_a_named_code_page_wins_where_the_file_is_utf8_only_by_chance():
    content = "卢平\n毛毛\n".encode("gbk")
    assert content.decode() != "卢平\n毛毛\n"
    assert decode(content, "people.csv", "gbk").utf8 == "卢平\n毛毛\n".encode()


def test_latin_1_means_what_windows_writes():
    assert (
        decode("Šimon O’Neill\n".encode("cp1252"), "people.csv", "latin-1").utf8 == "Šimon O’Neill\n".encode()
    )


@pytest.mark.parametrize("encoding", ["klingon", "", "a\0b", "rot13", "base64", "unicode_escape", "idna"])
def test_only_text_encodings_can_be_named(encoding):
    assert "is not a text encoding" in refusal(b"Ann\n", encoding)


@pytest.mark.parametrize(
    "content",
    [
        b"%PDF-1.4\n1 0 obj\n<< /Type /Catalog >>\nendobj\n",
        b"\x89PNG\r\n\x1a\n" + struct.pack(">I4sII", 13, b"IHDR", 8, 8) + zlib.compress(bytes(range(200))),
        random.Random(0).randbytes(5000),
        bytes(5000),
    ],
    ids=["pdf", "png", "noise", "zeros"],
)
def test_binary_content_is_refused(content):
    for encoding in (None, "windows-1252"):
        assert "is not a text file" in refusal(content, encoding)


@pytest.mark.filterwarnings("ignore:.*which it plainly is")
def test_any_bytes_give_utf8_or_an_input_error():
    chance = random.Random(0)
    pieces = [b"\0", b"\n", b"\r", b"a", b" ", b"1", b"\x1b$B", b"\xff\xfe", b"\xef\xbb\xbf", "я".encode()]
    pieces += [bytes([byte]) for byte in b"\x04\x81\xa0\xd8\xe9\xfc"]
    read = 0
    for _ in range(1500):
        content = b"".join(chance.choices(pieces, k=chance.randrange(8)))
        encoding = chance.choice([None, None, None, "utf-8", "utf-16", "utf-32-be", "cp932", "utf-7"])
        try:
            decode(content, "people.csv", encoding).utf8.decode()
        except InputError as error:
            assert str(error).isprintable()
        else:
            read += 1
    assert read > 100
