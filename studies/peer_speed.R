# One row of studies/peer_speed.py. Arguments: the model, its data, and where to write the result.
arguments <- commandArgs(trailingOnly = TRUE)
model <- arguments[1]
data <- read.csv(arguments[2], stringsAsFactors = TRUE)
repeats <- as.integer(arguments[4])
package <- switch(model, rao_yu = "metafor", nested_error = "lme4", "glmmTMB")
suppressMessages(library(package, character.only = TRUE))
if ("period" %in% names(data)) data$time <- factor(data$period)

fit_once <- switch(model,
  unit_ar1 = function() {
    glmmTMB(y ~ x1 + x2 + (1 | area) + ar1(time + 0 | area), data, REML = TRUE)
  },
  unit_ar1_panel = function() {
    glmmTMB(y ~ x1 + x2 + time + (1 | area) + ar1(time + 0 | area) + (1 | area:panel),
            transform(data, panel = factor(panel)), REML = TRUE)
  },
  unit_ar1_binomial = function() {
    glmmTMB(cbind(events, trials - events) ~ x1 + x2 + (1 | area) + ar1(time + 0 | area),
            data, family = binomial)
  },
  rao_yu = function() {
    rma.mv(y, variance, mods = ~ x1 + x2, data = data, struct = "AR",
           random = list(~ 1 | area, ~ period | area), control = list(REMLf = FALSE))
  },
  nested_error = function() lmer(y ~ x1 + x2 + (1 | area), data)
)

seconds <- numeric(repeats)
for (run in seq_len(repeats)) seconds[run] <- sum(system.time(fit <- fit_once())[1:2])
coefficients <- switch(package, metafor = coef(fit), lme4 = fixef(fit), glmmTMB = fixef(fit)$cond)
result <- data.frame(
  peer = paste(package, packageVersion(package)), seconds = median(seconds),
  loglik = as.numeric(logLik(fit)), slope = coefficients[["x1"]]
)
write.csv(result, arguments[3], row.names = FALSE)
