"""This package reads and writes wordclust's file formats, with a module for each format."""
