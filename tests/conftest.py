import json
import os
import subprocess
import sys
from dataclasses import dataclass

import pytest
from support import SHARED, as_text, toy_sentences

import wordclust
from wordclust.cli import main


@pytest.fixture(scope="session")
def shared():
    """The reference outputs and corpora, which are kept beside the checkout."""
    if not (SHARED / "golden").is_dir():
        pytest.skip("needs the reference data in ../shared")
    return SHARED


@pytest.fixture(scope="session")
def nltk_data(shared):
    """Lets NLTK find Brown and the Universal Declaration, here and in child processes."""
    import nltk

    nltk.data.path.append(str(shared / "nltk_data"))
    os.environ["NLTK_DATA"] = str(shared / "nltk_data")


@pytest.fixture(scope="session")
def brown_folder(shared, tmp_path_factory):
    """The referee's brown.train.txt, brown.dev.txt, brown.test.txt and brown.train.tags."""
    folder = tmp_path_factory.mktemp("brown")
    command = [sys.executable, shared / "referee/prepare_corpora.py", folder]
    # With no PATH it finds no dpkg, and so skips the large dictionary text.
    subprocess.run(command, check=True, capture_output=True, env=os.environ | {"PATH": ""})
    return folder


@pytest.fixture(scope="session")
def brown_train(brown_folder):
    return wordclust.read_corpus(brown_folder / "brown.train.txt")


@pytest.fixture(scope="session")
def toy():
    return wordclust.read_corpus(toy_sentences())


@pytest.fixture
def toy_file(tmp_path):
    path = tmp_path / "toy.txt"
    path.write_text(as_text(toy_sentences()), "utf-8")
    return path


@pytest.fixture
def write(tmp_path):
    """Write a text file in the test's folder, and return its path: `write("a.txt", "go up")`."""

    def write_text(name, text):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, "utf-8", newline="")
        return tmp_path / name

    return write_text


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    @property
    def refusal(self):
        """The message, once it is seen to be one line with status 2 and no output."""
        lines = [line for line in self.err.splitlines() if "compiling" not in line]
        assert (self.status, self.out, len(lines)) == (2, "", 1), self.err
        return lines[0]


@pytest.fixture
def cli(capfd):
    """Run the command in this process: `cli("cluster", path, "-k", 5)`."""

    def run(*arguments):
        capfd.readouterr()
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capfd.readouterr())

    return run
