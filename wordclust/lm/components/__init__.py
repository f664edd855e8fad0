"""This package holds the kinds of component that can score the models of a mixture."""
