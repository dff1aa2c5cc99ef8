# South Africa's Quarterly Labour Force Survey: real records of a rotating panel in PSUs that stay.
# The files are not part of panelsae; the paths expect them in a folder `shared` beside the checkout.
release:
  title: {en: The labour market in South Africa, id: Ketenagakerjaan di Afrika Selatan}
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
      sex: Q13GENDER
      age: Q14AGE
breakdowns:
  sex: {men: sex == 1, women: sex == 2}
  age: {young: age < 30, older: age >= 30}
indicators:
  unemployment:
    title: {en: Unemployment rate, id: Tingkat pengangguran terbuka}
    count_label: {en: unemployed people, id: penganggur}
    kind: rate
    variable: unemployed
    among: labour_force
    within: participation
    by: [sex, age]
  participation: # the files hold the ages 15 to 64 only
    title: {en: Participation rate, id: Tingkat partisipasi angkatan kerja}
    count_label: {en: people in the labour force, id: angkatan kerja}
    variable: labour_force
    by: [sex, age]
    benchmark: {smooth_denominators: true} # the areas' sums of weights swing
  employment:
    title: {en: Employment rate, id: Rasio penduduk bekerja}
    count_label: {en: employed people, id: penduduk bekerja}
    kind: remainder
    of: unemployment
