"""Arithmetic that several layers share: types of array, entropy, hash tables and regrouping."""
