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

notice:
  draft: "DRAFT, not for publication: a quality gate has failed."
  synthetic: "Synthetic data: these figures describe no real place or person."
  correction: "Correction: this release corrects one that was published before."
  watermark: DRAFT

cover:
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
  people: people
  points: $size percentage points
  points_unit: percentage points
  less_than: less than $size
  interval: $lower to $upper
  million: $size million
  thousands: ${size}k
  millions: ${size}m
  billions: ${size}bn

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
    breaks:
      true: The model allows for one sudden change in the level of each series.
    non_positive:
      leave_out: Units with zero or negative values are left out of the model.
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
  selected: The covariates were selected from $count candidates, on these same data.
  covariates: "The model draws on these auxiliary data: $names."
  many_covariates: The model draws on $count auxiliary variables, which the quality report lists.
  no_covariates: The model has no covariates.
  period_effects: An effect for each period takes up what moves all $areas at once.
  wave_effects: It allows for answers that differ between first and later interviews.
  smoothed_variances: The sampling variances are smoothed.
  sampling_covariance: It allows for the overlap of samples between periods.
  by_province: Each $province is fitted by itself.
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
  counts: Numbers of people are rounded so that they add up exactly.
  outside: Some figures stay outside this adjustment; estimates.csv marks them.
  official_gap: Where no official figure exists, the survey’s is used.
  mse:
    analytic: The model’s mean squared error comes from an analytic approximation.
    bootstrap: The model’s mean squared error comes from a parametric bootstrap of $count replicates.
    jackknife: The model’s mean squared error comes from a jackknife.
  other_mse: The model’s mean squared error comes from the method "$name".
  adjustment_error: The standard error adds to it the square of the benchmarking adjustment.
  skewed_interval: Intervals are formed on the $scale scale, so they are not symmetric.
  change_error: The error of a change allows for the correlation between its two periods' errors.
  separate_change_error: The model does not link the periods, so changes are less precise than levels.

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
