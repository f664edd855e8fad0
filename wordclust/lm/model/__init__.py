"""This package holds LanguageModel, the class that users call."""
