"""The fit stage: a survey's artifacts and an indicator's settings, turned into a model fit."""
