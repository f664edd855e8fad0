"""Change the words of a finished back-off model, so that its ARPA file fits a user's decoder."""
