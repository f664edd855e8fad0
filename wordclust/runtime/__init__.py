"""What every stage shares: errors, limits, compiled kernels, progress and workers."""
