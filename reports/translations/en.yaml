# $name is a value, and [[...]] is bold. Every phrase may use $area, $areas, $province and
# $provinces, or with a capital $Area and so on. `one` and `other` are chosen by $count.

terms:
  area: district
  province: province
  plural: ${term}s
  total: all $areas

period:
  1: {long: $year, short: $year, part: $year}
  2: {long: "Half-year $part, $year", short: H$part $year, part: H$part}
  4: {long: Quarter $part $year, short: Q$part $year, part: Q$part}
  12: {long: $month $year, short: $mon $year, part: $mon}

notice:
  draft: "DRAFT, not for publication: a quality gate has failed."
  synthetic: "Synthetic data: these figures describe no real place or person."
  correction: "Correction: this release corrects one that was published before."
  watermark: DRAFT

cover:
  title: Small-area estimates
  bulletin: Statistical bulletin
  quality: Quality report
  fingerprint: Fingerprint

section:
  points: Main points
  also: Also in this bulletin
  maps: Across the $areas
  rankings: How the $areas compare
  series: Each $area over time
  tables: Tables
  reading: How to read the figures
  method: Method
  about: About this release

amounts:
  rate: rate
  mean: average
  gap: poverty gap
  severity: poverty severity
  gini: Gini coefficient
  median: median
  quantile: quantile
  people: people
  points: $size percentage points
  points_unit: percentage points
  less_than: less than $size
  interval: $lower to $upper
  million: $size million
  thousands: ${size}k
  millions: ${size}m
  billions: ${size}bn
  total: total

incomes:
  heading: Measure
  headcount: The rate is the percentage of people below the poverty line.
  gap: >-
    The poverty gap is how far people lie below the poverty line on average, in percent of the line.
    Those above it count as zero.
  severity: >-
    Poverty severity is the average of the squared distance below the poverty line, as a share of
    the line, times 100. It gives most weight to the poorest.
  gini: The Gini coefficient runs from 0, where all have the same, to 1, where one person has all.
  quantile: The figure is the amount that $percent% of people do not exceed.
  line: The line is $value.
  lines: The lines come from a table, and can differ by place and period.
  empirical_best: >-
    The model below is of each household’s or person’s own amount. The figure is what it leads one
    to expect of the whole population, given the sample: the empirical best predictor.
  one_spread: >-
    The model gives every $area the same spread, so the coefficients differ only as the populations
    differ in their covariates. Their intervals can be too short.
  not_additive: This figure does not add up, so the $areas are not benchmarked.
  whole_distribution: >-
    A $province’s figure, and the total, come from the whole distribution in their own sample. They
    are not averages of the $areas.

since:
  previous: since $period
  year: on the year

headline:
  rise: $title at $value, up $size $since
  fall: $title at $value, down $size $since
  unclear: $title at $value, with no clear change $since
  level: $title at $value
  median: $title at $value in the median $area
  range: $title ranges from $low to $high across $areas

key:
  interval: "95% interval: $interval"
  lowest: Lowest
  median: Median
  highest: Highest
  half: half of the $areas lie above it
  no_interval: published without an interval
  as_number: the rate as a number
  count: out of $denominator
  change: Change on $period
  rise: a clear rise
  fall: a clear fall
  unclear: within the margin of error
  untested: no margin of error is known

findings:
  value_in: "[[$value]] in $name"
  provinces: The $noun was $places.
  province_range: >-
    Across the $count $provinces, the $noun ranged from [[$low]] in $low_name to [[$high]] in
    $high_name.
  extremes: >-
    Among the $areas, the estimate was highest in [[$high_name]], at $high, and lowest in
    [[$low_name]], at $low.
  sound_extremes: >-
    Among the $areas with a sample and a usable figure, the estimate was highest in
    [[$high_name]], at $high, and lowest in [[$low_name]], at $low.
  rivals:
    one: The interval of the highest overlaps that of one other, so their order is uncertain.
    other: The interval of the highest overlaps those of $count others, so their order is uncertain.
  rise: "[[rose]] in $places"
  fall: "[[fell]] in $places"
  some_areas: $count of the $total $areas
  some_more: $count
  some_provinces: $count of the $total $provinces
  moves: Compared with $period, the $noun $moves.
  moves_and_rest:
    one: Compared with $period, the $noun $moves; the other showed no clear change.
    other: Compared with $period, the $noun $moves; the other $count showed no clear change.
  either: $first or $second
  still_areas: Compared with $period, no $area showed a clear change.
  still_provinces: Compared with $period, no $province showed a clear change.
  largest_rise: The largest rise was in $name, by $size.
  largest_fall: The largest fall was in $name, by $size.
  largest_count: "[[$name]] had the most $label, an estimated $number."
  all_reliable:
    one: The $area’s figure is reliable.
    other: The figures for [[all $count $areas]] are reliable.
  reliable: The figures are reliable for [[$count of the $total $areas]].
  others: Of the rest, $others.
  caution: {one: 1 calls for caution, other: $count call for caution}
  unreliable: {one: 1 is unreliable, other: $count are unreliable}
  no_sample: $count had no sample
  suppressed: {one: 1 is withheld, other: $count are withheld}

figure:
  label: Figure $number
  overview: the $noun over time
  spread: Number of $areas by estimate
  map: the $noun in each $area
  rse: How precise the figures are
  rse_about: Relative standard error (%), $period. Lower is more precise.
  ranking: $Areas from highest to lowest
  province_ranking: $Provinces from highest to lowest
  series: The published estimate, and what the $area’s own sample says

# What a screen reader says of a chart, after its title.
alternative:
  cover: The $areas’ estimates with their intervals, from the lowest to the highest.
  over_time: It starts at $first and ends at $last. Its lowest is $low, and its highest $high.
  ends: "Highest: $high. Median: $median. Lowest: $low."
  precision: It runs from $low% to $high%, with a median of $median%.
  axes: "Across: $x, $x_range. Up: $y, $y_range."

legend:
  estimate: Published estimate
  direct: Direct estimate, from the sample alone
  interval: 95% interval
  other_provinces: Other $provinces
  flagged: Flagged
  unreliable: Unreliable
  no_figure: No figure
  up_to: Up to $value
  over: Over $value
  rise: Rise
  fall: Fall
  unclear: No clear change

table:
  label: Table $number
  latest: Estimates by $area
  provinces: Estimates by $province
  history: Estimates over time
  regions: Estimates for other regions
  annual: Annual average

column:
  code: Code
  area: $Area
  province: $Province
  estimate: Estimate
  lower: Lower
  upper: Upper
  interval: 95% limit
  rse: RSE
  count: Number
  change: "Change\u00a0on $period"
  points: points
  sample: Sample
  persons: people
  region: Region

note:
  reliable: "Reliable: the relative standard error (RSE) is at most $caution%."
  caution: "Use with caution: the relative standard error (RSE) is over $caution%."
  unreliable: "Unreliable: the RSE is over $limit%."
  suppressed: Withheld.
  no_sample: "No sample in the period: the figure is the model’s prediction."
  series_break: "Break in the series: not comparable with earlier figures."
  extreme: Also marks a rate at or near 0 or 100 that the sample cannot vouch for.
  arrows: >-
    ▲ and ▼ mark a change whose 95% interval excludes zero. Changes are taken before rounding.
  earlier_periods: The workbook holds every period from $period.
  areas_elsewhere: The figures for every $area are in the workbook and in estimates.csv.
  map_points: Dots stand at each $area’s position; those that would overlap are moved a little apart.
  map_tiles: Each tile is one $area, placed roughly where it lies; distances are not to scale.
  map_numbers: Where a name has no room, a number gives the $area’s place in the ranking.
  not_mapped:
    one: One $area has no location, and is not shown.
    other: $count $areas have no location, and are not shown.
  ranking_ends: The upper chart shows all $total $areas by rank; the lower names $count at each end.
  not_ranked:
    one: One $area’s figure is withheld.
    other: The figures of $count $areas are withheld.
  series: >-
    In alphabetical order; the number is the latest estimate. All panels have one scale, which cuts off
    the very widest intervals; a triangle marks a direct estimate beyond it.
  series_largest: These are the $count most populous of the $total $areas.
  series_first: These are the first $count of the $total $areas, by code.

reading:
  estimates:
    head: Estimates
    text: >-
      The survey reaches too few people in most $areas for their answers alone, the [[direct
      estimate]], to be precise. The published figure combines them with a statistical model that
      draws on all the data. The smaller the sample, the more the figure leans on the model, and
      the more it can understate something unusual in one place.
  intervals:
    head: Intervals
    text: >-
      Intervals are made to hold the true value 95 times in 100. Where those of two $areas overlap
      widely, their order says little. They cover sampling and model error, but not faults in
      coverage or in the answers given.
  changes:
    head: Changes
    text: >-
      We call a change a rise or a fall only when its own 95% interval excludes zero. [[No clear
      change]] means that the survey cannot tell, not that nothing changed. Where nothing has
      changed, up to one $area in twenty may still show a rise or a fall by chance.
    seasons: The figures are not seasonally adjusted, so the change on the year is the safer guide.
  flags:
    head: Reliability
    text: >-
      The relative standard error (RSE) is the standard error as a percentage of the estimate. A
      figure is [[reliable]] with an RSE of up to $caution%, calls for [[caution]] (*) up to
      $limit%, and is [[unreliable]] (**) above that.
    suppressed: Above $limit% it is withheld (x).
    unsampled: Where there was no sample (†), the figure rests on the model alone.
    unsampled_withheld: Where there was no sample, the figure is withheld (x).
    minimum: No direct estimate from fewer than $count respondents is published.
    households: A figure that could tell of a single household is withheld.
  revisions:
    head: Revisions
    revise: >-
      Each release estimates all periods again, so earlier figures can differ from those published
      before. Compare periods within one release.
    size: "$title: since the release for $period, figures have moved by $mean on average."
    keep: >-
      Figures that were published before are repeated unchanged. The quality report shows how new
      data would have revised them.

history:
  before_window: The figures for $periods lie before the periods that the model now uses, and are repeated
    as published.
  revise_except: Each release estimates the recent periods again, so their figures can differ from those
    published before.
  keep_except: "Figures that were published before are repeated, with these exceptions and remarks."
  asked: The figures for $periods are estimated again, from the data as it now stands.
  corrected: The figures for $periods are estimated again for this correction.
  areas_changed: >-
    In $places the $areas have changed, so all figures there for $periods are revised, and with
    them the total.
  provinces_changed: The total for $periods is revised, as it now covers other $provinces.
  outdated: >-
    The data for $periods has since changed, but the figures are repeated as last published, without
    that change.
  newly_withheld:
    one: One figure that was published is now withheld.
    other: $count figures that were published are now withheld.
  break_head: Breaks
  break: >-
    A change of boundaries breaks the series for $places in $period. Earlier figures are not
    comparable, and no change is given across the break.
  more: $count more

surprise:
  heading: Sudden changes and surprising samples
  place: "[[$name]] (from about $period)"
  likely_rise: Apart from the common movement, a sudden rise is likely in $places.
  likely_fall: Apart from the common movement, a sudden fall is likely in $places.
  breaks: >-
    Where a sudden change of level is more likely than not, the estimates follow the $area’s own
    sample more closely from then on.
  no_breaks: No sudden change of level is more likely than not.
  contradictions: >-
    Where a direct estimate lies over three standard errors from the model, look for a local event,
    or for an error in the records. A few in a thousand do so by chance.
  agreement: No direct estimate lies over three standard errors from the model.
  withheld: Samples whose figures are withheld are not listed.
  break_table: Likely sudden changes
  since: From about
  direction: Direction
  chance: Chance (%)
  contradiction_table: Samples that contradict the model
  above: Above the model
  below: Below the model

about:
  correction: Correction
  source: Source
  data:
    head: Data
    text: >-
      Every figure is in the workbook, release.xlsx, and in the CSV files of this release. The
      quality report, quality.pdf, gives the checks that were made.
  fingerprint: >-
    [[$fingerprint]] is computed from the published figures, and changes if any of them does. Quote
    it to say which release you used.
  contact: Contact

model:
  remainder: The figures are worked out from those of other rates.
  unit_ar1: >-
    A unit-level mixed model, with a lasting effect for each $area and a second effect that carries
    over in part from one period to the next, as a first-order autoregression.
  unit_ar1_panel: >-
    A unit-level mixed model, with a lasting effect for each $area, an effect that carries over in
    part from one period to the next (a first-order autoregression), and an effect for each panel
    of households, so that a panel’s peculiarities are not taken for real change.
  nested_error: >-
    The nested-error model of Battese, Harter and Fuller: a unit-level mixed model with an effect
    for each $area.
  unit_ar1_logit: >-
    A unit-level mixed model of the empirical logit of each unit’s rate, with a lasting effect for
    each $area and an effect that follows a first-order autoregression.
  unit_ar1_binomial: >-
    A binomial mixed model of each unit’s count, on the logit scale and by Laplace’s approximation,
    with a lasting effect for each $area and an effect that follows a first-order autoregression.
  unit_ar1_log: >-
    A unit-level mixed model of the logarithm of the values, with a lasting effect for each $area
    and an effect that follows a first-order autoregression.
  unit_ar1_me: >-
    A unit-level mixed model of the logarithm of the values, with a covariate that is measured with
    error and an effect for each $area; over several periods, a further effect follows a
    first-order autoregression.
  fay_herriot: >-
    The Fay–Herriot model: each $area’s direct estimate is averaged with a regression’s prediction,
    and counts for more the more precise it is.
  fay_herriot_me: >-
    The Fay–Herriot model as extended by Ybarra and Lohr: each $area’s direct estimate is averaged
    with a regression’s prediction, allowing for the sampling error in the covariates.
  rao_yu: >-
    The Rao–Yu model of the direct estimates, with a lasting effect for each $area and an effect
    that carries over in part from one period to the next, as a stationary first-order
    autoregression.
  rao_yu_pooled: >-
    The Rao–Yu model of the direct estimates, with a lasting effect for each $area and an effect
    that follows a first-order autoregression. Its sampling variances are pooled from a unit-level
    model.
  rao_yu_general: >-
    The Rao–Yu model of the direct estimates, with a lasting effect for each $area and an
    autoregressive effect that starts from zero and need not be stationary.
  dynamic: >-
    The dynamic model of Fay and Diallo for the direct estimates, in which the differences between
    $areas can widen or narrow over time.
  random_walk: >-
    A model of the direct estimates with a lasting effect for each $area and an effect that moves
    as a random walk.
  state_space: >-
    A state-space model of the direct estimates, whose coefficients can vary by $area and over
    time, estimated with the Kalman filter.
  spatial: >-
    A spatial Fay–Herriot model: each $area’s direct estimate is averaged with a prediction that
    also draws on its neighbours, through a simultaneous autoregression.
  spatio_temporal: >-
    A spatio-temporal model of the direct estimates, in which each $area’s lasting effect is tied
    to those of its neighbours, and a second effect follows a first-order autoregression.

method:
  heading: {model: Model, benchmark: Benchmarking, error: Uncertainty}
  other_model: The estimates come from the small-area model "$model"; the quality report has its fit.
  scale:
    linearised_logit: It is fitted on a linearised logit scale, which keeps rates between 0 and 100.
    logit: It is fitted on the logit scale, and the results are transformed back.
    log: It is fitted on the log scale, and the results are transformed back.
  other_scale: It is fitted on the scale "$scale".
  # A sentence for a model’s option, by the option’s name and value.
  option:
    rho:
      rao_yu: The autocorrelation is taken from a Rao–Yu model.
    panel_effect:
      true: A further effect for each panel of households takes up errors that persist.
    averaged:
      true: The estimates and their errors allow for the uncertainty of the model’s variances.
    breaks:
      true: The model allows for one sudden change in the level of each series.
    non_positive:
      leave_out: Units with zero or negative values are left out of the model.
    shift:
      estimated: Before logarithms are taken, an amount that is chosen from the data is added to each value.
    box_cox:
      estimated: A Box–Cox power that is chosen from the data takes the place of the logarithm.
    predictor:
      plain: The results are transformed back without a correction, which biases them.
      paper: The prediction is that of Tanur and Kurnia, which gives every $area the covariate’s average.
    series:
      smoothed: Each estimate uses the data of all periods.
      filtered: Each estimate uses the data up to its own period.
    unsampled:
      synthetic: $Areas without sample, or with no sampling variance, get the regression’s prediction alone.
    bias_term:
      false: An analytic mean squared error leaves out the correction for its own bias.
  # The same for an option that is a number, where it is set.
  number:
    rho: The autocorrelation is fixed at $value.
    spatial_rho: The spatial autocorrelation is fixed at $value.
    shift: Before logarithms are taken, $value is added to each value.
    box_cox: A Box–Cox power of $value takes the place of the logarithm.
  selected: The covariates were selected from $count candidates, on these same data.
  covariates: "The model draws on these auxiliary data: $names."
  many_covariates: The model draws on $count auxiliary variables, which the quality report lists.
  no_covariates: The model has no covariates.
  period_effects: An effect for each period takes up what moves all $areas at once.
  wave_effects: It allows for answers that differ between first and later interviews.
  smoothed_variances: The sampling variances are smoothed.
  sampling_covariance: It allows for the overlap of samples between periods.
  by_province: Each $province is fitted by itself.
  by_size: It lets small $areas vary more than large ones.
  clusters: Sampling errors allow for the number of sample clusters in each $area, and for how long they stay.
  by_period: Each period is fitted by itself.
  estimation:
    reml: Variances are estimated by restricted maximum likelihood.
    ml: Variances are estimated by maximum likelihood.
    moments: Variances are estimated by the method of moments.
  other_estimation: Variances are estimated by the method "$name".
  benchmark:
    ratio: >-
      In each $province and period the estimates are scaled by one factor, so that their weighted
      mean equals $target.
    difference: >-
      In each $province and period the estimates are shifted by one amount, so that their weighted
      mean equals $target.
    optimal: >-
      In each $province and period the estimates are adjusted, the least certain the most, so that
      their weighted mean equals $target.
    none: The estimates are not benchmarked, so they need not add up to a $province’s figure.
  target:
    survey: the survey’s figure for the $province
    official: the official figure for the $province
    none: the figure for the $province
  denominators:
    weights: The weights are the populations that the survey estimates.
    table: The weights are populations from a separate table.
    none: No populations were given.
    smoothed: The weights are the populations that the survey estimates, smoothed over time.
    populations: The weights are projected populations, which are taken as exact.
    counts: The weights are the published counts of another rate.
  counts: Numbers of people are rounded so that they add up exactly.
  outside: Some figures stay outside this adjustment; estimates.csv marks them.
  official_gap: Where no official figure exists, the survey’s is used.
  mse:
    analytic: The model’s mean squared error comes from an analytic approximation.
    bootstrap: The model’s mean squared error comes from a parametric bootstrap of $count replicates.
    jackknife: The model’s mean squared error comes from a jackknife.
  other_mse: The model’s mean squared error comes from the method "$name".
  adjustment_error: >-
    The standard error also carries the error of the figures behind the benchmarking adjustment.
  skewed_interval: Intervals are formed on the $scale scale, so they are not symmetric.
  change_error: The error of a change allows for the correlation between its two periods' errors.
  separate_change_error: The model does not link the periods, so changes are less precise than levels.
  loose:
    province_year: >-
      In each $province the estimates’ weighted mean over each calendar year, and over the last
      twelve months, equals that of $target. The adjustment changes smoothly from period to period.
    total_period: In each period the weighted mean of all the estimates equals $total.
    total_year: >-
      Over each calendar year, and over the last twelve months, the weighted mean of all the
      estimates equals that of $total. The adjustment changes smoothly from period to period.
    ratio: They are scaled to it.
    difference: They are shifted to it.
    optimal: The largest and least certain move the most.
    provinces: >-
      The figure for each $province is the mean of its $areas, and can differ from a direct
      estimate.
    kept: Figures that are kept as first published meet the yearly means only approximately.
  total_target:
    survey: the survey’s overall figure
    official: the official overall figure
    none: the overall figure
  total: A total is the estimated mean times that population, and carries the errors of both.

seasonal:
  name: Seasonally adjusted
  column: Adjusted
  base: $period (seasonally adjusted)
  unit: adjusted
  finding: '[[Seasonally adjusted]], the $noun was [[$value]], with a 95% interval of $interval.'
  note: Columns marked adjusted are seasonally adjusted; the others are not.
  reading: A figure or change that is marked seasonally adjusted leaves out the usual movement at that
    time of year. All others are unadjusted, and for them the change on the year is the safer guide.
  heading: Seasonal adjustment
  method: A structural time-series model finds the seasonal pattern of the whole. Each $province’s own
    pattern is drawn towards it, and each $area’s towards its $province’s. Adjusted figures add up as
    the unadjusted do, and their errors include that of the pattern. seasonal.csv has them all.
  shocks: The unusual movements of $periods are kept out of the pattern, and stay in the adjusted figures.
  test: The p-value for there being no seasonal pattern in the whole is $value.
  revision: Since the last release, new estimates of the adjusted total differ by $mean on average.

groups:
  heading: Differences between groups
  usual: Women, men and the young
  clear: '$title: [[$size higher among $high]] than among $low.'
  unclear: '$title: [[no clear gap]] between $high and $low.'
  everywhere: The gap is clear in every $area.
  same_way: The gap is clear in $count of the $total $areas.
  other_way: In $count it clearly runs the other way.
  either_way: There is one in $count of the $total $areas.
  table: Estimates by group
  group: Group
  everyone: All groups
  elsewhere: A gap is called clear only where its own 95% interval excludes zero. The workbook and
    groups.csv have every group in every $area.
  other_note: Others are those in none of a breakdown’s groups, or whose group is not known.
  figure: The gaps in each $area
  figure_about: $period. Each dot is one $area, with its 95% interval, in order of the gap.
  less: $group less $base
  range: '$title, $gap: from $low to $high.'
  clear_gap: Clear gap
  no_clear_gap: No clear gap
  method_heading: Groups
  method: One further model covers all groups, which borrow from each other within each $area. Its
    estimates are moved until the groups add up to their $area.
  benchmarked: Each group is also benchmarked as the whole is.
  remainder: 'It has no model of its own: it counts those in the denominator of “$of” whom that
    rate does not count.'
  remainder_within: Its denominator is that of “$within”, and its errors include those of both rates.
  within: That rate is “$within”.
  variances: The variances of the groups’ model, and its autocorrelation

group:
  men: men
  women: women
  young: young people
  older: older people
  other: others

workbook:
  notes: Notes
  notice: Notice
  office: Publisher
  key: Key
  definition: Definition
  unit: Unit
  sheets: Sheets
  flags: Flags
  columns: Columns
  empty:
    head: Empty cells
    text: An empty cell is a figure that does not exist or is withheld. It is never zero.

# The web page

web:
  skip: Skip to the content
  views: Parts of this release
  view:
    points: Main points
    map: Map
    area: $Area
    compare: Compare
    tables: Tables
    reading: About
  without_script: >-
    The map, the search and the series need JavaScript and a recent browser. The main points and
    the latest tables are all here.
  stray_link: >-
    This link names a place, period, group or indicator that this release does not have. Check the
    heading below: it says what is shown instead.
  years: {title: Annual averages, year: Year, change: Change on the year before}
  choose:
    indicator: Indicator
    group: Group
    period: Period
    level: Show
    areas: $Areas
    provinces: $Provinces
    all: All
  search:
    label: Find your $area
    hint: Name or code
    nothing: No place has that name or code.
    found: "Places found: $count."
  link:
    copy: Copy link
    copied: Link copied
    by_hand: Copy it from the address bar
  download:
    table: Download this table (CSV)
    periods: Download all periods (CSV)
    series: Download the series (CSV)
  points:
    map: Explore the map
    tables: See every $area
  map:
    hint: Choose any $area on the map or in the list to see its figure.
    alternative: A map. The list after it gives every figure.
    classes: The classes are set for each period, so read the legend again when you change it.
    bars: A bar is the 95% interval. Where two overlap widely, their order says little.
    absent: "$Areas that have no location, and are not shown: $count."
  area:
    open: See it over time
    table: Every period
  compare:
    title: Do two $areas really differ?
    hint: Choose two different $areas above.
    first: First $area
    second: Second $area
    pair: $name and $other
    clear: Clearly higher in $name than in $other
    unclear: No clear difference
    untested: The difference cannot be tested, as no margin of error is known
    absent: No comparison can be made, as a figure is withheld or does not exist
    gap: The estimate for $name is $size above that for $other.
    clear_interval: The 95% interval of this difference, $interval, excludes zero.
    unclear_interval: >-
      The 95% interval of this difference, $interval, includes zero. The survey cannot tell which
      is higher; that does not mean that they are equal.
    difference: Difference
    is_clear: Clear?
    answer: {clear: "Yes", unclear: "No"}
    method: >-
      The test takes the errors of the two figures as independent. It is meant for two $areas that
      you chose beforehand: among many pairs, or between the highest and the lowest, some will seem
      to differ by chance.
  making:
    title: How this figure was made
    hint: Select an estimate to see how it was made.
    count_interval: Its 95% interval is $interval.
    of_group: >-
      One model covers all groups. Its estimates are then moved until the groups add up to their
      $area.
    close: Close
    withheld: This figure is withheld, and so is how it was made.
    absent: There is no figure for this place and period.
    error: "Standard error: $se, or $rse% of the estimate."
    count: "As a number: $count out of $denominator."
    kept: It is repeated as published in the release for $period, which tells how it was first made.
    sample: The sample
    no_sample: There was no sample in this period, so the figure rests on the model alone.
    records: "Person records read: $read. Left out in cleaning: $dropped."
    respondents: "Respondents behind this figure: $count."
    direct: Direct estimate
    direct_is: The sample alone gives $value, with a standard error of $se.
    direct_withheld: What the sample alone gives is not published.
    model: The model
    model_is: The model, which draws on all the data, gives $value, with a standard error of $se.
    parts: From the model to the published figure
    undivided: The model’s own parts are not shown, as they could reveal a figure that is withheld.
    source: Where it comes from
    changes: Changes
    audit: >-
      An auditor can follow the figures back to the raw files from the release’s folder, whose
      fingerprint is $fingerprint.
  part:
    regression: What the auxiliary data and the period predict
    area_effect: The lasting effect of this $area
    time_effect: Its effect in this period
    other_terms: Other terms of the model
    model: The model’s estimate
    whole: This release’s new estimate
    benchmarking: Adjustment so that the figures add up
    rounding: Rounding
    kept: Kept as published before
  source:
    derived: It has no model of its own, and is worked out from other rates.
    survey: It is the survey’s direct estimate, with no model.
    official: It is taken from the office’s table of official figures.
    model: It is made from the model’s estimates for the $areas.
    total: It is made from the figures of the $provinces.

# The quality report

report_section:
  summary: Gates and warnings
  warnings: Warnings
  model: The model
  selection: Choice of covariates
  agreement: Agreement with the survey
  precision: Precision
  residuals: Residuals and random effects
  adjustment: Benchmarking
  waves: Rotation-group bias
  revisions: Revisions
  cleaning: Records read and left out
  rotation: Rotation

verdict:
  pass: {one: The one gate passed, other: All $count gates passed}
  warn: {one: No gate failed; one warns, other: No gate failed; $count warn}
  fail:
    one: One gate failed, so the release is a draft
    other: $count gates failed, so the release is a draft
  none: No gate is switched on
tally: {pass: Passed, warn: Warned, fail: Failed}
status: {pass: Pass, warn: Warn, fail: Fail}
sign_off: {name: Reviewed by, date: Date, signature: Signature}

gate:
  contradictions: Figures that another indicator contradicts (%)
  adding_up: Largest relative gap between a $province and its $areas
  goodness_of_fit: Goodness-of-fit statistic per degree of freedom
  interval_overlap: Direct and model intervals that overlap (%)
  calibration: Mean gap to the $provinces before benchmarking (%)
  bias_slope: Distance from 1 of the slope of direct on model
  precision: Median ratio of published to direct standard error
  zero_errors: Figures with a standard error of zero (%)
  unreliable_share: $Areas with an unreliable figure (%)
  unsampled_share: $Areas without sample (%)
  parameters_at_bound: Parameters on a bound
  residual_autocorrelation: Moran’s I of the residuals
  revision_size: Mean absolute revision, in standard errors
  input_departures: Sharp departures in a period’s input
  rotation_overlap: Gap between the overlap found and the scheme’s (points)

report:
  purpose: >-
    A gate holds one measure of quality against limits set in advance. A warning asks for
    judgement; a failure stops publication.
  input: Input data
  fail: "[[Failed.]] $reason"
  warn: "[[Warning.]] $reason"
  above: "$what: $value, above the limit of $limit."
  below: "$what: $value, below the limit of $limit."
  by_chance: Beyond a limit, but by no more than sampling error explains.
  no_warnings: No stage raised a warning.
  more_warnings: quality.json holds $count more.
  english: $text
  optimiser: >-
    $model. Observations: $observations; log-likelihood: $loglik; iterations: $iterations;
    starting points: $starts.
  scale_note: Variances are on the scale on which the model is fitted.
  at_bound: On the bound of its range.
  period_effects:
    one: One period effect is not shown; quality.json holds it.
    other: The $count period effects are not shown; quality.json holds them.
  agreement: >-
    Direct estimates are noisy but unbiased, so they should scatter evenly around the model’s. The
    four diagnostics are those of Brown, Chambers, Heady and Heasman (2001); a small p-value speaks
    against the model. As the model is fitted to the same data, they are guides and not exact tests:
    a slope above 1 is to be expected, since each model estimate shares its direct estimate’s error.
  shrinkage: The model’s estimates spread between $areas $percent% as widely as the direct ones.
  precision: >-
    The median published standard error is $ratio% of the direct one, and it is the smaller of the
    two for $share% of the figures.
  flags: "Flags in the latest period: $counts."
  flag_count: $count $flag
  withheld: "Over all periods, figures withheld: $count; direct estimates withheld: $direct."
  residuals: >-
    The $count standardised residuals have a mean of $mean, a standard deviation of $sd, a skewness
    of $skewness and an excess kurtosis of $excess_kurtosis. For normal errors these are near 0, 1,
    0 and 0.
  adjustment: The adjustment moves a figure by $mean on average, and by $largest at most.
  waves: >-
    A wave is the households at their first, second or later interview. Each is compared with all
    waves together; an index of 100 means that they agree.
  biased_waves:
    one: Wave $waves differs by more than sampling error explains.
    other: Waves $waves differ by more than sampling error explains.
  no_biased_waves: No wave differs by more than sampling error explains.
  cleaning: "Person records read: $read. Kept: $kept. Left out in cleaning: $dropped."
  rotation: The rotation scheme is $scheme. Panels come from $source.
  no_rotation: The samples are taken to be independent. Units come from $source.

report_table:
  gates: Quality gates
  parameters: Parameters
  coefficients: Coefficients
  coefficient_ranges: Coefficients across the fits
  selection: Every step of the selection
  brown: Brown’s diagnostics
  rse: Relative standard errors (%), all periods
  moran: Spatial autocorrelation in the latest period
  waves: Difference from all waves
  revisions: Revisions by period
  largest_revisions: The largest revisions
  cleaning: Person records by period
  left_out: People whom an indicator does not use, all periods
  overlap: Households seen again (%)
  costs: What each setting of benchmarking costs

head:
  gate: Gate
  period: Period
  value: Value
  warns: Warns
  fails: Fails
  result: Result
  all: All periods
  latest: Latest period
  parameter: Parameter
  key: Name
  term: Term
  estimate: Estimate
  se: Standard error
  z: z
  fit: Fit
  observations: Observations
  covariate: Covariate
  p_value: p-value
  criterion: Criterion
  diagnostic: Diagnostic
  figure: Figure
  direct: Direct
  model: Model
  published: Published
  residuals: Residuals
  minimum: Minimum
  lower_quartile: Lower quartile
  median: Median
  upper_quartile: Upper quartile
  maximum: Maximum
  moran: Moran’s I
  p_analytic: p-value, analytic
  p_permutation: p-value, by permutation
  wave: Wave
  respondents: Respondents
  difference: Difference
  index: Index
  figures: Figures
  mean: Mean
  mean_absolute: Mean absolute
  largest: Largest absolute
  area: $Area
  previous: As published
  revised: Now
  revision: Revision
  reason: Reason
  persons: People
  read: Read
  dropped: Left out
  kept: Kept
  lag: Periods later
  expected: By the scheme
  found: Found
  benchmark_setting: Setting
  cost_all: All periods
  cost_newest: Newest period

flag:
  reliable: reliable
  caution: with caution
  unreliable: unreliable
  no_sample: without sample
  suppressed: withheld

parameter:
  sigma2_v: Variance of the $area effect
  sigma2_innovation: Variance of each period’s new shock
  rho: Autocorrelation from one period to the next
  sigma2_e: Variance of the unit error
  sigma2_panel: Variance of the panel effect
  sigma2_psu: Variance of the PSU effect
  size_power: Power of its size by which an area’s movement falls
  shift: Amount added before taking logarithms
  box_cox: Box–Cox power
  spatial_rho: Spatial autocorrelation

term:
  Intercept: Intercept

brown:
  bias_regression:
    intercept: Intercept
    name: Bias regression of direct on model
    slope: Slope
    slope_se: Standard error of the slope
    p_value: p-value for intercept 0 and slope 1
  goodness_of_fit:
    statistic: Wald statistic
    name: Goodness of fit
    degrees_of_freedom: Degrees of freedom
    p_value: p-value
  interval_overlap:
    share: Pairs that overlap (%), against 95 expected
    name: Interval overlap
    p_value: p-value
  calibration:
    mean_gap: Mean gap (%)
    name: Calibration to the $provinces, before benchmarking
    mean_absolute_gap: Mean absolute gap (%)
    p_value: p-value

plot:
  equal: Equal
  regression: Regression
  by_n: smallest sample first
  by_direct_se: least precise first
  bias: {title: Direct against model, about: A dot is one $area and period., x: Model, y: Direct}
  shrinkage: {title: Shrinkage, about: "$period, $by.", x: $Areas in order, y: Estimate}
  rse:
    title: RSE, direct against published
    about: Below the line, precision is gained. Cut off at 100.
    x: RSE of the direct estimate (%)
    y: RSE of the published figure (%)
  rse_by_size: {title: RSE of each $area, about: "$period, $by. Cut off at 100.", x: $Areas in order, y: RSE (%)}
  residuals:
    title: Residuals, normal plot
    about: Normal errors lie along the line.
    x: Normal score
    y: Standardised residual
  residual_bands:
    title: Residuals by fitted value
    about: Mean and standard deviation of each band.
    x: Fitted value
    y: Standardised residual
  area_effects:
    title: $Area effects, normal plot
    about: Normal effects lie along the line.
    x: Normal score
    y: Predicted effect
  time_effects:
    title: Effects over time, normal plot
    about: The effect of each $area in each period.
    x: Normal score
    y: Predicted effect
  adjustment:
    title: Size of the adjustment
    about: All $areas and periods.
    x: Published figure less the model’s
    y: Number of figures
  benchmarked:
    title: Before and after benchmarking
    about: On the line, a figure is unchanged.
    x: Model
    y: Published

selection:
  text: >-
    The $count candidates were screened by correlation and variance inflation, then eliminated by
    $criterion, the criterion starting at $start. That chose $chosen.
  criterion: {aic: AIC, bic: BIC, p_value: p-value}
  none: no covariate
  forced: The config forces in $names.
  pinned: The config pins the model to $names, whatever the selection chooses.
  approximate: The model has no likelihood to compare, so the criteria come from Wald statistics.
  stage:
    correlation: Correlation (r)
    inflation: Variance inflation (VIF)
    elimination: Backward elimination (|z|)
  dropped: Dropped
  kept: Kept

revisions:
  first: No earlier release has been published, so nothing is revised.
  nothing_shared: The last published release, $period, version $version, shares no figure with this one.
  text: >-
    Against the last published release, $period, version $version, new estimates of $count figures
    differ by $mean on average, and by $largest at most.
  errors: >-
    The mean revision is $errors published standard errors, and $share% of revisions exceed 1.96 of
    them.
  revise: This release publishes the revised figures.
  keep: This release keeps the figures as they were published.

reason:
  not_kept: outside the scope
  keep_unknown: scope unknown
  zero_weight: weight of zero
  split_area: $area split
  unmatched: no match in a joined file
  outside_among: outside the denominator
  among_unknown: not known to be in the denominator
  weight_zero: weight of zero
  missing: value missing

panel_source:
  panel: the files' panel variable
  wave: the files' wave variable and the scheme
  first_appearance: the period in which each household first appears
  rotation_group: the files' rotation groups
  random_groups: random groups within each $area and period

# For translators. An English report prints the record's own sentence, which says more.
warning:
  ungrouped: $count records are in no group of $variable. They form the group other.
  no_group_figures: The survey has no usable figures by group in $places, so the groups keep the
    model’s.
  groups_pooled: The smallest groups are benchmarked together in $places, to protect their respondents.
  official_groups_moved: The official figures by group were moved in $places, to add up to the figure
    for all groups.
  contradicts_part: In $count cells the count of $places exceeds this one, of which it is a part.
  contradicts_sum: In $count cells the counts of $places miss this one, which is their sum, by over
    1%.
  contradicts_groups: In $count cells this rate lies outside those of its groups $places, or their
    counts miss its count by over 1%.
  contradicts_denominator: In $count cells the denominator of $places differs from this count by
    over 1%, though both are the same persons.
  before_window: 'The window starts in $places, and no figure was published for the period before. Only
    published figures are kept: for all periods, remove `window` once.'
  no_seasons: The figure for all $areas together shows no clear seasonal pattern, so the adjustment may
    add more noise than it removes.
  weight_total: The weights add up to $found, where the other periods suggest $expected.
  sample_size: The sample size is $found, where the other periods suggest $expected.
  area_weight_total: The total of the weights departs sharply in $places; at most it is $found, against
    about $expected.
  missing_share: $variable is missing in $found% of records, against the usual $expected%.
  share: $variable holds for $found% of records, against the usual $expected%.
  level: The median of $variable is $found, against the usual $expected.
  spread: The ratio of percentiles of $variable is $found, against the usual $expected.
  no_denominators: There are no denominators, so nothing is benchmarked and no $province has a figure.
  ratio_undefined: The figures have both signs, so they are shifted to their $provinces, not scaled.
  no_provincial_figure: 'These $provinces have no figure to agree with, so the model’s estimates stay:
    $places.'
  few_respondents: 'These $provinces have under $minimum respondents, so the model’s estimates stay: $places.'
  official_gap: 'The official table lacks these $provinces, which take the survey’s figure: $places.'
  denominator_gap: 'The table of denominators lacks these $areas, which take the survey’s weights: $places.'
  outside_constraint: 'These $areas without sample are not benchmarked: $places.'
  at_bound: 'These $areas are held at 0 or 100: $places.'
  denominators_scaled: 'The denominators were scaled by $smallest to $largest, to add up to these $provinces:
    $places.'
  no_regions: This figure does not add up, so the further levels of geography get none.
  not_kept: 'The $areas of these $provinces have changed, so their published figures are revised: $places.'
  kept_outdated: The data of $places has changed since it was published, but the old figures are repeated.
    To correct them, name those periods in quality.revise_periods.
  nothing_to_revise: quality.revise_periods names $places, which this release lacks.
  series_break: A split breaks the series of $places, so no change is taken across it.
  new_areas: 'These $areas are new, and have no earlier records: $places. If they split from others, say
    so in areas.concordance; until then the changes of those others compare different territories.'
  coefficients_withheld: The coefficients of $count of the fits are withheld, and their other statistics
    rounded, as they would give back a withheld direct estimate.
  pooled_rounds: The weights of several rounds are added up in one period. If each round’s stand for the
    whole population, counts are too large. Set pooled_weights to average or sum.
  uneven_rounds: The total of $variable differs widely between this period’s rounds. As they are averaged,
    counts may be wrong.
  missing_rounds: Some of this period’s rounds are missing, so its figures do not cover the whole period.
  unused_variable: The variable $variable is not used, and has no effect.
  replicate_scale: The replicate weights do not vary as their method and scale suppose, so the
    standard errors may be too large or too small.
  incomplete_join: Some persons have no match in a joined file, or some of its keys repeat.
  outside_design: Some records that are left out have no readable area, stratum or cluster, so the standard
    errors miss them.
  few_households: 'The figures of these $provinces rest on too few households, so the model’s estimates
    stay: $places.'
  far_from_target: >-
    These $provinces are over three standard errors from their own figures: $places. The model may
    have missed a change there, which benchmarking to each of them in each period would follow.
  no_model_error: 'The model gives these $areas no error, so they take their smoothed sampling variance:
    $places.'
  no_official_error: 'The official standard error of these $provinces is 0, so it is found from the model:
    $places.'
  small_weights: By its weights, the sample is larger than the population in $places.
  abrupt_end: A file of this period has no line end after its last record, and may be truncated.
  skipped_period: The period before has no file, so it has no figures, and there is no change on it.
  never_true: $variable holds for no record.
  household_keys: No household is recognised from the period before. Set psu_within to stratum in every
    layout.
  denominators_swing: >-
    Counts jump with the sum of the weights. Give benchmark.populations, or set
    benchmark.smooth_denominators. It moved by more than half within a year in these $areas:
    $places.

# The stages' notes, word for word as the code writes them: a note is recognised by its English.
# A value may be another of these phrases.
remark:
  more: $places and $count more
  round_covariate: $name comes from $count units of $period $which, left out of the fit.
  round_only: seen only then
  round_half: (every second one)
  round_unknown: $name is unknown, and taken as average, in $places.
  uneven_incomes: "The spread of incomes differs between areas, and the model gives all the same. Every MSE allows for that, but the estimates do not: an area's Gini coefficient says little."
  far_line: The poverty line is under a tenth of the median of $name, or over four times it, in $places. Check that both are per head, in one currency and for one length of time.
  unknown_incomes: $name is unknown for over 5% of the persons in $places. They are left out, which lowers counts and can bias the figures. Use a weight that makes up for them.
  income_codes: $name is often zero, negative or one very high amount in $places. These count as incomes. If they are codes for no answer, make them missing.
  on_the_line: $name equals the poverty line for over 2% of the persons in $places. They count as not poor, so a slightly higher line would give a much higher headcount.
  frame_size: The frame's persons and the survey's weights differ by a factor of over 1.5 in $places. Check that the frame lists the whole population, and that both count persons.
  frame_differs: The frame and the survey differ in $name by more than sampling explains, in $places. That biases the figures. Check its definition, the areas' codes and the frame's date.
  short_gini: The model gives every area the same spread, so the intervals of its Gini coefficients are too short on real incomes. Those without a frame are more honest.
  without_poorest: Units with no income were left out of the fit, so poverty and inequality are too low. An estimated shift keeps them.
  growing_level: "The level more than doubles or halves between periods, as under inflation. On the linear scale the intervals are then too short where it is high. Use constant prices, or `scale: log`."
  not_normal: The residuals are far from normal, with a skewness of $value and an excess kurtosis of $found. That biases poverty and inequality beyond the MSE. Try an estimated shift or Box-Cox power, or a model of the direct estimates.
  fallback: 'The default model, $failed, could not be fitted$where, so $model is used. The reason: $reason.'
  fallback_place: ' in province $code'
  fallback_rho: $model with rho fixed at $value
  fallback_without: $model, without $settings,
  separate_periods: Each period is fitted by itself, so a change's standard error takes the two errors
    as independent. That overstates it where the sample overlaps; a model over time does not.
  independent_errors: The samples overlap, but this model takes their errors as independent over time,
    so its intervals for levels are too short. rao_yu and random_walk allow for the overlap.
  pinned: 'The covariates are pinned. Selection would now choose: $names.'
  none: none
  unanimous: Everybody in the sample gave the same answer in $periods, so intervals there reach at least
    the exact binomial limit of the whole sample.
  one_period: 'One period is too few for $model: fay_herriot is used.'
  other_model: '$cause: $model is used.'
  few_units: $model needs several units in an area and period, and hardly any has
  small_left_out: 'The sample of $which is left out of the fit, so that the model''s estimate says nothing
    of it. Number of these: $count.'
  small_kept: 'The sample of $which stays in the fit where too few areas, or none of a category, would
    be left. The model''s estimates lean on it. Number of these: $count.'
  small_cell: an area and period with fewer than $count households
  no_neighbours: No neighbours were found, as there are no boundaries, no table of neighbours, and no
    lon and lat for every area.
  islands: 'These areas have no neighbour: $places.'
  islands_joined: 'These islands were joined to the nearest area: $places.'
  unconnected: The areas with neighbours form $count unconnected groups.
  refits_left_out: $what and were left out.
  refits_failed: $count of $total bootstrap refits did not converge
  at_bound: $name is at its bound, $value.
  no_movement: '$name is estimated at zero: no area moves on its own over time.'
  zero: $name is estimated at zero.
  biased: 'The estimates are biased: on average they lie $side the weighted sample. That happens where
    the weights go with the outcome and change within a panel. Take whole rotation groups as the units
    (`units: panel`), or use unit_ar1.'
  below: below
  above: above
  averaged: The estimates and their errors are averaged over all values that the data leave open, so they
    do not rest on that bound.
  not_averaged: There are too few cases to average over the variances or to allow for breaks, so the
    estimated variances are taken as known.
  extreme_model: The sample cannot tell the rate from 0 or $value in $places; the model's own MSE there
    is too small.
  extreme: The sample cannot tell the rate from 0 or $value in $places; the MSE there is too small.
  not_positive_left_out: '$what, which are left out: the estimates are means of the rest.'
  not_positive: $name is zero or negative in $count of $total units
  covariate_spread: Covariates vary within cells, and only their means are known for the population. Their
    spread is taken to be the sample's, alike in all cells; a frame of units would avoid that.
  uneven_spread: The spread of log $name differs between areas, which moves their means by about $percent
    beyond the MSE. Larger units, such as panels, avoid that.
  no_signal: $name varies no more than its errors would make it. Its coefficient means little; check its
    error variances.
  zero_without_error: sigma2_v is estimated at zero, once the error in $name is out.
  no_time: With one period, or no column period, the model has no effect over time.
  two_periods: Two periods cannot identify rho, so it is fixed at 0.
  idle_rho: Without movement over time $name has no meaning, and is given as 0.
  idle_rao_yu: The Rao-Yu fit finds no movement over time, so rho is fixed at 0.
  no_area_effect: Without an area effect spatial_rho has no meaning, and is given as 0.
  bias_term: The MSE's bias term is too large to trust, and is left out, for $places.
  independent_islands: 'Areas without a neighbour have independent effects: $places.'
  synthetic: 'Areas without a usable direct estimate are left out of the fit and get the synthetic estimate:
    $places.'
  single_units: No $name has more than one unit, so the $name variance cannot be told from sigma2_e, and
    the model has no $name effect.
  unused_column: $model does not use the column $name of $table.
  unused_argument: The argument $name is used only with mse="bootstrap".
  unused_method: $model is fitted by $method, so method="$name" is not used.
  unused_maximum: The option maximum is not used on the $scale scale.
  known_weights: Without `direct.totals`, the sums of the weights are taken as known.
  rates_outside:
    one: One direct rate fell outside 0 to 100, and was set to the limit.
    other: $count direct rates fell outside 0 to 100, and were set to the limit.
  single_psu: 'Strata with a single PSU: up to $count in a period. Their variance follows the rule `design.single_psu:
    $rule`.'
  no_clusters: Without `psu` or `household`, the variances ignore clustering$also.
  no_overlap: ' and the overlap between periods'
  layouts_differ: The layouts differ in their strata or clusters, so periods of different layouts count
    as independent.
  calibrated_negative:
    one: Calibration made one weight negative.
    other: Calibration made $count weights negative.
  not_sample_size: The column $name is not whole numbers, so it is not used as sample size.
  no_provinces: For want of denominators, the table gives no figures for provinces$where.
  no_provinces_where: ' where they hold $places'
  serial_numbers: 'The same `household` numbers come back in every period, as do serial numbers that are
    given anew each time, so they are not used to find the panels. Where households do stay, intervals
    may then be too short: give `wave`, `panel`, or a code that follows the household.'
  overlap: $found% of households are seen again at lag $lag, where rotation $scheme implies $expected%.
    Check `rotation`, and that `household` follows a household over time and is not reused for the next.
  waves_without_rotation: The records have waves, but without `rotation` they give no panels.
  renumbered: >-
    $fault The covariance between these periods misses that overlap, so the standard errors of
    direct changes across them are probably too large, and the model's intervals too short. If only
    the codes changed, define `stratum` and `psu` so that they are the same in every period.
  no_psus: >-
    Without `psu`, households are taken as the clusters. If the sample was drawn in larger ones, the
    intervals are too short.
  new_psu_codes: >-
    Panels go on from period to period, but their PSU codes do not, so the model cannot follow the
    PSUs. If these stay in the sample, the intervals of the areas are too short. Define `stratum`
    and `psu` so that they are the same in every period.
  few_psus: >-
    Too few PSUs share an area to show how much of a PSU's error lasts, so the intervals of the
    areas may be too short. Fit more areas together, or give `lasting_share` from another source.
  surprising_samples: >-
    The samples of these areas in $period are far from what the model expected: $places. Look for a
    local event, or for an error in the records.
  renumbered_households: Of the households in both $first and $second, $percent are in another stratum
    or PSU in the second.
  uncoordinated_replicates: The replicate weights of $first and $second are not coordinated, so
    these periods count as independent. The standard errors of changes across them are probably too
    large.
  renumbered_psus: $first and $second share no PSU, though rotation $scheme has them overlap.
  no_answers: No person has a usable answer in $period.
  outside_among:
    one: One record with $variable is outside $among, and counts in neither the numerator nor the denominator.
    other: $count records with $variable are outside $among, and count in neither the numerator nor the
      denominator.
  negative_weights:
    one: One record has a negative weight. A unit-level model counts it with the smallest positive weight
      of its period.
    other: $count records have a negative weight. A unit-level model counts each with the smallest positive
      weight of its period.

cost:
  used: >-
    With benchmarking, the $areas’ mean squared error is $all times the model’s own, and $newest
    times in the newest period.
  corrects: >-
    But the adjustments are larger than sampling error explains, so they also correct the model, and
    a looser setting is not advised.
  advised: >-
    The setting “$setting” would bring these to $all and $newest. It serves better unless each
    $province must show its own direct or official figure in every period.
  no_better: No other level or span would be clearly more accurate.
  note: Mean squared error over that of the model alone, if the model is right.
