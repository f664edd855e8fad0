"""Define the names by which errors and notices refer to the options for reading text."""

from wordclust.runtime.reporting.messages import Option

TOKENIZE = Option("--tokenize")
LOWERCASE = Option("--lowercase")
LINES = Option("--lines")
EXACT_TOKENS = Option("--exact-tokens")
PHRASES = Option("--phrases")
INPUT_FORMAT = Option("--input-format")
TEXT_FIELD = Option("--text-field")
WORD_COLUMN = Option("--word-column")
TAG_COLUMN = Option("--tag-column")
MIN_COUNT = Option("--min-count")
MAX_VOCAB = Option("--max-vocab")
VOCAB = Option("--vocab")
