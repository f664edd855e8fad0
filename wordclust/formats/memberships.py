"""Write soft memberships as a table, with a word and its share in each class on each line."""

from wordclust.files.atomic import open_output
from wordclust.files.streams import PathLike
from wordclust.runtime.numeric.arrays import Floats
from wordclust.runtime.reporting.progress import slices


def write_memberships(words: list[str], memberships: Floats, path: PathLike) -> None:
    """Write a header and then each word with its row of `memberships`, separated by tabs."""
    k = memberships.shape[1]
    line = "%s" + "\t%.7g" * k + "\n"
    with open_output(path) as stream:
        stream.write("\t".join(["word", *map(str, range(k))]).encode() + b"\n")
        for start, stop in slices(0, len(words), "writing memberships"):
            rows = zip(words[start:stop], memberships[start:stop].tolist(), strict=True)
            stream.write("".join(line % (word, *shares) for word, shares in rows).encode())
