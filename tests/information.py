"""The objectives of Brown and exchange clustering by their definitions, on dense tables."""

import numpy as np
from scipy.special import xlogy


def by_class(bigrams, labels):
    """Sum a dense table by label. Rows labelled −1 are left out."""
    membership = (np.asarray(labels)[:, None] == np.arange(max(labels) + 1)).astype(int)
    return membership.T @ bigrams @ membership


def information(table):
    """The mutual information of a table's rows and columns, in nats, times its total."""
    expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()
    return xlogy(table, table).sum() - xlogy(table, expected).sum()


def window_quality(bigrams, counts, labels):
    """Liang's quality of the words so far: their bigrams against whole-text frequencies."""
    table = by_class(bigrams, labels)
    sizes = np.array([counts[labels == label].sum() for label in range(len(table))])
    return xlogy(table, table).sum() - xlogy(table, np.outer(sizes, sizes)).sum()
