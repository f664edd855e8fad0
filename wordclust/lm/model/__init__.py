"""The model that users call."""
