"""What every stage shares: errors, limits, compiled kernels, entropy, progress and workers."""
