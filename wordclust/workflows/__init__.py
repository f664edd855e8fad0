"""Jobs that join several layers: counting, the pipeline of `run`, reports, and the drop-ins."""
