"""Train a mixture of language models from text or from base models. `train.py` gives the steps."""
