# Brazil's PNAD Contínua: 1,379 real records of one quarter, in the fixed-width form that IBGE
# distributes. They are a small extract, so the figures show the mechanics and not Brazil.
# The files are not part of panelsae; the paths expect them in a folder `shared` beside the checkout.
release:
  title: {en: Unemployment in an extract of the PNAD Contínua}
  source: IBGE, PNAD Contínua, an extract of 1,379 records; the analysis is not that office's
  terms:
    area: {en: state}
    province: {en: region}
areas:
  file: ../../../shared/data/pnadc/areas.csv
microdata:
  - files: ../../../shared/data/pnadc/pnadc_{period}.txt.gz
    read:
      layout: ../../../shared/data/pnadc/layout.csv  # IBGE's SAS input file serves as well
    variables:
      area: UF
      weight: V1028
      stratum: Estrato
      psu: UPA
      household: [V1008, V1014]
      person: V2003
      unemployed: VD4002 == 2
      labour_force: VD4001 == 1
indicators:
  unemployment:
    title: {en: Unemployment rate}
    count_label: {en: unemployed people}
    kind: rate
    variable: unemployed
    among: labour_force
