"""The tables of a fit, checked and laid on the grid."""
