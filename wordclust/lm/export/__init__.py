"""This package turns a mixture into one back-off model, which an ARPA file can hold."""
