# The outgoing rotation groups of the United States' Current Population Survey: a monthly survey.
# The files are not part of panelsae; the paths expect them in a folder `shared` beside the checkout.
release:
  title: Unemployment in the United States
  source: >-
    Census Bureau and Bureau of Labor Statistics, Current Population Survey, in the Economic Policy
    Institute's extracts; the analysis is not theirs
  terms: {area: state, province: region, total: United States}
areas:
  file: ../../../shared/data/cps/areas.csv
frequency: monthly
# The survey rotates 4-8-4, but these extracts have no household code by which to follow it.
rotation: none
microdata:
  - files: ../../../shared/data/cps/cps_{year}.csv.gz
    variables:
      year: year
      month: month
      area: statefips
      weight: orgwgt # adds up to the whole adult population in every month
      unemployed: lfstat == 2
      labour_force: lfstat in [1, 2]
indicators:
  unemployment:
    title: Unemployment rate
    count_label: unemployed people
    kind: rate
    variable: unemployed
    among: labour_force
