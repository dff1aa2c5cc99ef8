# The Spanish edition. config.yaml has the titles in Spanish too.
# panelsae run examples/eph --configfile config/config.yaml config/spanish.yaml
# `publish` takes one config: to publish in Spanish, move this key into config.yaml.
release:
  language: es-AR
