"""Compile the kernels before they are needed, by running small jobs that call them."""
