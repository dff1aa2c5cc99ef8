# Standard errors for the files that replicated.py writes. Rates are in percent.
suppressMessages(library(survey))
paths <- commandArgs(trailingOnly = TRUE)
cases <- list(
  bootstrap = list(type = "bootstrap"),
  bootstrap_mse = list(type = "bootstrap", mse = TRUE),
  jackknife = list(type = "JK1", scale = 13 / 14),
  stratified_jackknife = list(type = "JKn", scale = 1, rscales = c(rep(0.5, 12), 0.25, 0.75)),
  brr = list(type = "BRR"),
  fay = list(type = "Fay", rho = 0.3),
  successive_difference = list(type = "successive-difference", mse = TRUE)
)
places <- list(`11` = 11, `12` = 12, `21` = 21, `1` = 11:12, `2` = 21, all = c(11, 12, 21))
rows <- NULL
for (case in names(cases)) for (place in names(places)) {
  d <- read.csv(file.path(paths[1], paste0(case, ".csv")))
  for (q in 1:2) {
    inside <- d$area %in% places[[place]] & d$period == paste0("2021Q", q)
    d[[paste0("u", q)]] <- 1 * (inside & d$status == 2)
    d[[paste0("n", q)]] <- 1 * (inside & d$status < 3)
  }
  given <- list(data = d, repweights = d[grep("^REP", names(d))], weights = ~w)
  design <- do.call(svrepdesign, c(given, combined.weights = TRUE, cases[[case]]))
  change <- withReplicates(design, function(w, x) sum(w * x$u2) / sum(w * x$n2) - sum(w * x$u1) / sum(w * x$n1))
  rate <- svyratio(~u2, ~n2, design)
  rows <- rbind(rows, data.frame(
    case, place,
    rate = 100 * coef(rate), se = 100 * SE(rate),
    count_se = SE(svytotal(~u2, design)), change_se = 100 * SE(change)
  ))
}
rows[-(1:2)] <- signif(rows[-(1:2)], 10)
write.csv(rows, paths[2], row.names = FALSE, quote = FALSE)
