"""The learners. All of them write the one model format."""
