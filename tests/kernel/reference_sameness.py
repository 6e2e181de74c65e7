"""Whether two paired words are one name: the word network's inputs, and the cases that need no network."""

from translit_er.kernel import layout
from translit_er.training.listings import Listing

from . import reference_constants as constants
from .reference_constants import SCALE
from .reference_letters import EDITS, difference, levenshtein
from .reference_model import PlainModel, table_for
from .reference_networks import Features, in_order, output, scaled
from .reference_pairing import Pairing, WordPair
from .reference_text import Word

# In the order of csrc/model/inputs.h.
WORD_FEATURES = ["borne", "bearers", "listed", "count", "given", "length", "background"]
FEATURES = [
    *(f"{role}.{feature}" for role in ("first", "second") for feature in WORD_FEATURES),
    *("aligned", "spelling", "share_of_plainer", "share_of_fuller", "opening", "closing", "flaw"),
    *("by_origin", "table_examples", "table_sharpness", "usage", "shared_bearers", "unshared"),
    *(f"listed.{listing.name}" for listing in Listing),
    *("sex_conflict", "syllabic", "same_script", *EDITS, "first_letter", "last_letter", "in_suffix"),
    *("is_prefix", "is_suffix", "prefix", "suffix", "edits", "edited_share", "count_ratio", "pinyin"),
]


def letters_of(word: Word) -> str:
    return word.text[: constants.LONGEST_SPAN]


def sex_of(model: PlainModel, word: Word) -> float:
    """From -1 for a man's name to 1 for a woman's. An unknown word goes by its longest known ending."""
    text = letters_of(word)
    endings = [f"-{text[-size:]}" for size in constants.ENDING_SIZES if size < len(text)]
    known = (model.counted(each).female for each in (word.text, *endings))
    return (next(filter(None, known), constants.NEITHER_SEX) - constants.NEITHER_SEX) / (
        constants.NEITHER_SEX - 1
    )


def sex_conflict(model: PlainModel, pair: WordPair) -> float:
    lower, higher = sorted(sex_of(model, end) for end in pair.ends)
    return max(min(-lower, higher), 0)


def is_pinyin(model: PlainModel, word: Word) -> bool:
    """One syllable, or two."""

    def is_syllable(text: str) -> bool:
        return 2 <= len(text) <= constants.LONGEST_SYLLABLE and model.counted(text).is_pinyin

    text = letters_of(word)
    return model.counted(word.text).is_pinyin or any(
        is_syllable(text[:cut]) and is_syllable(text[cut:]) for cut in range(len(text))
    )


def word_features(model: PlainModel, role: str, word: Word, background: int) -> Features:
    counted = model.counted(word.text)
    features = {
        "borne": word.text in model.words,
        "bearers": model.facts(word.text).bearers / 64,
        "listed": counted.is_name,
        "count": counted.bearers / 128,
        "given": counted.given / 15,
        "length": scaled(len(word.text), 12),
        "background": scaled(background / SCALE, 50),
    }
    return {f"{role}.{feature}": value for feature, value in features.items()}


def letter_features(model: PlainModel, first: Word, second: Word) -> Features:
    a, b = letters_of(first), letters_of(second)
    found, edits, (shorter, longer) = difference(a, b), levenshtein(a, b), sorted((len(a), len(b)))
    commoner, rarer = (model.counted(word.text).bearers for word in (first, second))
    return {
        "same_script": 1,
        **{edit: found.edit == edit for edit in EDITS},
        "first_letter": found.prefix == 0,
        "last_letter": found.suffix == 0,
        "in_suffix": found.suffix < constants.LONGEST_SUFFIX,
        "is_prefix": found.prefix == shorter,
        "is_suffix": found.suffix == shorter,
        "prefix": found.prefix / shorter,
        "suffix": found.suffix / shorter,
        "edits": scaled(edits, 5),
        "edited_share": scaled(edits, longer),
        "count_ratio": (commoner - rarer) / 48 if rarer else 0,
        "pinyin": is_pinyin(model, first) and is_pinyin(model, second),
    }


def spelling_features(model: PlainModel, pair: WordPair) -> Features:
    spelled, table = pair.spelled, table_for(model.joint, *sorted(end.script for end in pair.ends))
    return {
        "aligned": spelled.evidence != constants.NO_EVIDENCE,
        "spelling": scaled(spelled.evidence / SCALE, 30),
        "share_of_plainer": scaled(max(spelled.evidence, 0), min(spelled.backgrounds) + 1),
        "share_of_fuller": scaled(max(spelled.evidence, 0), max(spelled.backgrounds) + 1),
        **{part: scaled(getattr(spelled, part) / SCALE, 10) for part in ("opening", "closing", "flaw")},
        "by_origin": pair.by_origin,
        "table_examples": table.log_examples / 10,
        "table_sharpness": table.sharpness,
    }


def sameness_features(model: PlainModel, pair: WordPair) -> Features:
    def rank(side: int) -> tuple[int, ...]:
        """Within one script the commoner word comes first, and then the lower hash."""
        text = pair.ends[side].text
        rarity = -model.counted(text).bearers, -model.facts(text).bearers
        return pair.ends[side].script, *rarity, int(layout.word_hashes([text])[0])

    sides, shared = sorted((0, 1), key=rank), pair.known.bearers if pair.known else 0
    first, second = (pair.ends[side] for side in sides)
    features = spelling_features(model, pair) | {
        "usage": scaled(pair.usage / SCALE, 20),
        "shared_bearers": shared / 64,
        "unshared": (min(model.facts(end.text).bearers for end in pair.ends) - shared) / 32 if shared else 0,
        **{f"listed.{listing.name}": listing in pair.listings for listing in Listing},
        "sex_conflict": sex_conflict(model, pair),
        "syllabic": first.syllabic or second.syllabic,
    }
    for role, side in zip(("first", "second"), sides, strict=True):
        features |= word_features(model, role, pair.ends[side], pair.spelled.backgrounds[side])
    if first.script == second.script:
        features |= letter_features(model, first, second)
    return in_order(FEATURES, features)


def are_spelled_exactly(model: PlainModel, pair: WordPair) -> bool:
    """A script whose variants were never learned has one spelling for a name."""
    a, b = (end.script for end in pair.ends)
    return a == b and (a, b) not in model.joint


def sameness_of_words(model: PlainModel, pair: WordPair) -> float:
    """In log-odds."""
    a, b = pair.ends
    if pair.is_identical or pair.is_respelled:
        return constants.MOST_SAMENESS
    if pair.has_initial:
        is_other = a.script == b.script and a.text[0] != b.text[0] and not (pair.listings or pair.by_origin)
        return constants.SAMENESS_IF_OTHER if is_other else constants.MOST_SAMENESS
    if are_spelled_exactly(model, pair) and not pair.shortening:
        return constants.SAMENESS_IF_SHORTENED if pair.slip == "order" else constants.SAMENESS_IF_OTHER
    if pair.shortening == "abbreviated" or (
        pair.shortening == "cut off" and sex_conflict(model, pair) < constants.OTHER_SEX
    ):
        return constants.SAMENESS_IF_SHORTENED
    is_shorter = a.script == b.script and abs(len(a.text) - len(b.text)) > 1
    is_short_form = pair.listings == Listing.SHORT_FORM or (
        Listing.SHORT_FORM in pair.listings and is_shorter
    )
    most = constants.MOST_OF_A_SHORT_FORM if is_short_form else constants.MOST_SAMENESS
    return min(output(model.word_layers, sameness_features(model, pair)), most)


def has_mistyped_start(model: PlainModel, pairing: Pairing, pair: WordPair) -> bool:
    """The names differ only in the first letter of a long last word, of which one spelling is unknown."""
    a, b = (end.text for end in pair.ends)
    count, others = len(pairing.pairs), [each for each in pairing.pairs if each is not pair]
    return (
        count > 1
        and all(len(pairing.words[side]) == count and count - 1 in pair.places[side] for side in (0, 1))
        and all(each.is_identical and not each.has_initial for each in others)
        and len(a) >= constants.SHORTEST_MISTYPED
        and a[1:] == b[1:]
        and pair.ends[0].script == pair.ends[1].script
        and not (pair.ends[0].syllabic or are_spelled_exactly(model, pair))
        and any(
            model.facts(each) == model.facts("") and model.counted(each) == model.counted("")
            for each in (a, b)
        )
    )


def sameness(model: PlainModel, pairing: Pairing, pair: WordPair) -> float:
    found = sameness_of_words(model, pair)
    return max(found, constants.SAMENESS_IF_MISTYPED) if has_mistyped_start(model, pairing, pair) else found
