"""release.html: a release to explore, in one file. Its template and script are in reports/web."""
