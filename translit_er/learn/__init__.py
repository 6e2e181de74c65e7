"""The learners. All of them write the one model format."""

# What fewer persons bear could tell who they are, so no model keeps it.
FEWEST_BEARERS = 3
