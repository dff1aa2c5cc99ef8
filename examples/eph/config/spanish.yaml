# Read after config.yaml, which has the titles in Spanish too.
release:
  language: es-AR
