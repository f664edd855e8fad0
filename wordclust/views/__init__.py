"""This package shows results to people, as tables, dendrograms, plots and the HTML report."""
