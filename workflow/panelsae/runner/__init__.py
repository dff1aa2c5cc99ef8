"""What joins the library to Snakemake: the plan of a run, its jobs and their artifacts."""
