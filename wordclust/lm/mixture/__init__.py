"""A weighted sum of models, whatever their kind."""
