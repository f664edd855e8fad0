"""This package measures how good classes are, and helps to choose a method and a k."""
