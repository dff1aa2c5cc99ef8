"""Charts and the figures of tables, written straight into the PDF that WeasyPrint has laid out.

WeasyPrint takes a millisecond for a table's cell, and as long for a few letters of a chart. So it
only keeps their places, and its `finisher` fills them in.
"""
