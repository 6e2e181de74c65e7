import numpy as np
import pyarrow as pa

from tests.engines.spark.support import FIGURES, misspelled
from tests.invented import look_alikes
from translit_er import graph
from translit_er.engines.spark import components
from translit_er.kernel.index import POSTINGS_READ, Index, Postings, keys_read, postings_of
from translit_er.kernel.model import shipped_model

SHIFT = np.uint64(32)


def test_the_blocks_that_a_name_reads_give_the_candidates_of_the_whole_index():
    model, names = shipped_model(), pa.array([*look_alikes(5000), *misspelled(100), *FIGURES])
    postings, outlines = postings_of(model, names, 1)
    whole = Index(model, Postings(postings, outlines))
    keys, sizes = np.unique(postings >> SHIFT, return_counts=True)
    spared = 0
    for row in range(0, len(names), 100):
        name = names[row : row + 1]
        read = keys_read(model, keys << SHIFT | sizes.astype(np.uint64), name)
        part = Index(model, Postings(postings[np.isin(postings >> SHIFT, read)], outlines))
        for limit in (10, POSTINGS_READ):
            assert part.search(name, (0, 1), limit).tolist() == whole.search(name, (0, 1), limit).tolist()
        spared += len(postings_of(model, name, 1).entries) - len(read)
    assert spared > 0


def test_components_that_span_shards_are_found(spark, monkeypatch):
    generator = np.random.default_rng(0)
    path = generator.permutation(400)
    edges = np.vstack([np.column_stack([path[1:20], path[:19]]), generator.choice(path[20:], (150, 2))])
    left, right = edges.T
    monkeypatch.setattr(components, "EDGES_PER_SHARD", 100)
    stars = components.lowest_nodes(spark.createDataFrame(pa.table({"left": left, "right": right})))
    expected = [
        (node, lowest) for node, lowest in enumerate(graph.components(400, left, right)) if node != lowest
    ]
    assert sorted(map(tuple, stars.collect())) == expected
