"""This package scores text by a weighted sum of models, whatever their kind."""
