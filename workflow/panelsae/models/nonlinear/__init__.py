"""Models with a link between the effects and the mean, or with error in a covariate."""
