"""This package holds what several algorithms share: checks, result types, centres and EM."""
