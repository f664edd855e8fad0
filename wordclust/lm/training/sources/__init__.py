"""What a mixture is learnt from: a text, or other people's models and perhaps a text."""
