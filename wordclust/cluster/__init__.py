"""One published algorithm a module: arrays in, a named result out. No words and no files."""
