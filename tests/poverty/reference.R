# The figures in test_direct.py, by survey 4.1 and numDeriv. The argument is a CSV file of
# small_sample().query("stratum < 5").
suppressMessages(library(survey))
persons <- read.csv(commandArgs(TRUE)[1])
design <- svydesign(~psu, strata = ~stratum, weights = ~weight, data = persons, nest = TRUE)
gini <- function(w, y) sum(outer(w, w) * abs(outer(y, y, "-"))) / (2 * sum(w) * sum(w * y))
for (codes in list("a", "b", "c", c("a", "b"), c("a", "b", "c"))) {
  inside <- persons$area %in% codes
  y <- persons$income[inside]
  slopes <- numDeriv::grad(gini, persons$weight[inside], y = y, method.args = list(r = 2))
  influence <- replace(numeric(nrow(persons)), inside, slopes)
  jackknife <- withReplicates(as.svrepdesign(design), function(w, data) gini(w[inside], y))
  own <- design[inside, ]
  quantiles <- svyquantile(~income, own, c(0.5, 0.2), df = Inf)
  gap <- svymean(~ I(100 * pmax(1 - income / 1500, 0)), own)
  cat(codes, signif(c(
    gini(persons$weight[inside], y), SE(svytotal(influence, design)), SE(jackknife),
    rbind(coef(quantiles), SE(quantiles)), coef(gap), SE(gap)
  ), 7), "\n", sep = ", ")
}
