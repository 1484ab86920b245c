"""Running the work of a table: workers, pools, resuming and merging."""
