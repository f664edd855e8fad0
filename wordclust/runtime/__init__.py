"""What every layer shares: reporting to the user, the machine's limits, threads and kernels."""
