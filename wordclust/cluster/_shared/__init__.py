"""What several algorithms use: checks, result types, centres and their starts, and EM."""
