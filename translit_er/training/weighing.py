"""Learns all that turns the kernel's findings into a score and a match weight, on held-out persons."""

from collections.abc import Callable

import numpy as np

from translit_er.kernel import container
from translit_er.kernel.model import Model, with_sections
from translit_er.training.census import learn_census
from translit_er.training.combiner import learn_combiner
from translit_er.training.examples import Examples, Names
from translit_er.training.listings import learn_listings
from translit_er.training.match_weight import learn_weight_network
from translit_er.training.name_lists import as_database
from translit_er.training.population import Population
from translit_er.training.sameness import learn_word_network
from translit_er.training.sketches import learn_sketches
from translit_er.training.words import WordCounts


def learn_weighing(
    model: Model,
    seen: Examples,
    held_out: Names,
    crowd: Names,
    random: np.random.Generator,
    report: Callable[[str], None],
) -> Model:
    """Without lists of names, the model keeps the census and the word network that it has.

    The crowd has the held-out persons and others, among whom their near misses are found.
    """
    population = None
    if seen.lists:
        report("reading the lists of names")
        lists, scripts = as_database(model, seen.lists), sorted(set(seen.names.script.tolist()))
        syllables, phonetic = seen.lists.pinyin_syllables, seen.lists.phonetic_script
        model = with_sections(model, {container.CENSUS: learn_census(lists, seen.names, scripts, syllables)})
        listings = learn_listings(lists, model, seen.word_list, scripts, phonetic)
        # Lists must not vouch for the held-out pairs before those are found.
        counts = WordCounts(Examples(held_out, seen.word_list[:0]), model, by_costs=True)
        model = with_sections(model, {container.LISTED_PAIRS: listings})
        report("fitting the word network")
        model = with_sections(
            model, {container.WORD_NETWORK: learn_word_network(model, lists, counts, syllables, random)}
        )
        population = Population(lists)
    report("fitting the combiner")
    # Blocking ranks by sketches. Without any, the combiner would not see the near misses that users meet.
    sketched = with_sections(model, learn_sketches(model, seen.names, random))
    networks = {container.COMBINER: learn_combiner(sketched, held_out, crowd, population, random)}
    report("fitting the match weight")
    networks[container.WEIGHT_NETWORK] = learn_weight_network(
        with_sections(sketched, networks), held_out, random
    )
    return with_sections(model, networks)
