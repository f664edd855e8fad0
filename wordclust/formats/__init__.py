"""One file format a module, and the atomic writing that they all use."""
