"""The learners of the matching model, the generator and the origin model."""

# A model lists a word or a part of one only if this many persons bear it. A rarer one could identify them.
FEWEST_BEARERS = 3
