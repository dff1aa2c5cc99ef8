"""One reader for person records and small tables, in the formats that offices keep."""
