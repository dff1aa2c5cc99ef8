# The Spanish edition. config.yaml has the titles in Spanish too.
# panelsae run examples/eph --configfile config/config.yaml config/spanish.yaml
release:
  language: es-AR
