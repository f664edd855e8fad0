"""What people look at: tables, dendrograms, plots and the report."""
