"""One published algorithm a module or package: arrays in, a named result out. No words or files."""
