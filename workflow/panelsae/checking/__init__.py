"""Check a whole project as the pipeline would read it, going on past each problem."""
