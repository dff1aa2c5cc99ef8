# South Africa's Quarterly Labour Force Survey: real records of a rotating panel in PSUs that stay.
# The files are not part of panelsae; the paths expect them in a folder `shared` beside the checkout.
release:
  title: {en: Unemployment in South Africa, id: Pengangguran di Afrika Selatan}
  period: 2009Q4
  source: Statistics South Africa, Quarterly Labour Force Survey; the analysis is not that office's
  terms:
    area: {en: area, id: wilayah}
areas:
  file: ../../../shared/data/qlfs/areas.csv
rotation: "4"
microdata:
  - files: ../../../shared/data/qlfs/microdata/qlfs_{period}.csv.gz
    variables:
      # UQNO is the household's code, of 18 digits. That its first three name a municipality and
      # its first eight a PSU is inferred from the data.
      area: substr(UQNO, 1, 3)
      psu: substr(UQNO, 1, 8)
      household: UQNO
      stratum: Stratum
      weight: Weight
      unemployed: Status == 2
      labour_force: Status in [1, 2]
indicators:
  unemployment:
    title: {en: Unemployment rate, id: Tingkat pengangguran terbuka}
    count_label: {en: unemployed people, id: penganggur}
    kind: rate
    variable: unemployed
    among: labour_force
