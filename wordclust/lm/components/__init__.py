"""The kinds of model that a mixture can hold."""
