"""From raw person records to checked ones, with an account of what was left out."""
