"""One back-off model that stands for a mixture."""
