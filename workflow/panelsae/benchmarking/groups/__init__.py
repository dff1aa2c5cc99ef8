"""Groups that add up to their area, and agree with their province's figures by group."""
