"""The textbook linear mixed model, with n x n matrices and numerical derivatives.

It shares no code with the engine. See Rao and Molina (2015), chapter 5.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import minimize


def series_covariance(model, parameters, span):
    """Cov(v + u) over periods 1 to `span`, from each model's own recursion."""
    area, innovation = parameters["sigma2_v"], parameters.get("sigma2_innovation", 0)
    rho = parameters.get("rho", 0)
    shocks = np.full(span, innovation, dtype=float)
    if model == "dynamic":
        shocks[0], area = area, 0
    elif model not in ("rao_yu_general", "random_walk"):
        shocks[0] /= 1 - rho**2
    recursion = np.linalg.inv(np.eye(span) - rho * np.eye(span, k=-1))
    return area + recursion @ np.diag(shocks) @ recursion.T


def design(table, columns):
    return np.column_stack([np.ones(len(table)), table[list(columns)]])


def column(table, name, default=1.0):
    return table[name].to_numpy() if name in table else np.full(len(table), default)


def same(left, right, name):
    return column(left, name)[:, None] == column(right, name)


@dataclass
class Oracle:
    """`data` holds the observations and `cells` the targets; periods count from 1."""

    model: str
    data: pd.DataFrame
    cells: pd.DataFrame
    columns: tuple
    method: str = "reml"
    covariance: pd.DataFrame | None = None

    def effects(self, parameters, left, right):
        span = int(column(self.cells, "period").max())
        series = series_covariance(self.model, parameters, span)
        first, second = (column(table, "period").astype(int) - 1 for table in (left, right))
        multipliers = np.outer(column(left, "multiplier"), column(right, "multiplier"))
        return same(left, right, "area") * series[np.ix_(first, second)] * multipliers

    def errors(self, parameters):
        data = self.data
        if "variance" in data:
            errors = np.diag(data["variance"].to_numpy(dtype=float))
            if self.covariance is not None:
                row = {key: j for j, key in enumerate(zip(data.area, data.period, strict=True))}
                for area, first, second, value in self.covariance.itertuples(index=False):
                    if (area, first) in row and (area, second) in row:
                        j, k = row[area, first], row[area, second]
                        errors[j, k] = errors[k, j] = value
            return errors
        panels = same(data, data, "area") & same(data, data, "panel")
        errors = parameters["sigma2_e"] * np.eye(len(data))
        errors += parameters.get("sigma2_panel", 0) * panels
        return errors / np.sqrt(np.outer(column(data, "size"), column(data, "size")))

    def variance(self, parameters):
        return self.effects(parameters, self.data, self.data) + self.errors(parameters)

    def gls(self, parameters):
        """V^-1, the coefficients, their covariance, and the residuals."""
        x, y = design(self.data, self.columns), self.data["y"].to_numpy()
        inverse = np.linalg.inv(self.variance(parameters))
        covariance = np.linalg.inv(x.T @ inverse @ x)
        coefficients = covariance @ x.T @ inverse @ y
        return inverse, coefficients, covariance, y - x @ coefficients

    def loglik(self, parameters, method=None):
        inverse, coefficients, covariance, residuals = self.gls(parameters)
        deviance = len(residuals) * np.log(2 * np.pi) - np.linalg.slogdet(inverse)[1]
        deviance += residuals @ inverse @ residuals
        if (method or self.method) == "reml":
            deviance -= np.linalg.slogdet(covariance)[1] + len(coefficients) * np.log(2 * np.pi)
        return -deviance / 2

    def maximum(self, start, free):
        bounds = [(-0.99, 0.99) if name == "rho" else (1e-9, None) for name in free]
        if self.model in ("dynamic", "rao_yu_general") and "rho" in free:
            bounds[free.index("rho")] = (-2, 2)
        found = minimize(
            lambda values: -self.loglik({**start, **dict(zip(free, values, strict=True))}),
            [start[name] for name in free],
            bounds=bounds,
            options={"ftol": 1e-13, "gtol": 1e-7},
        )
        return -found.fun, dict(zip(free, found.x, strict=True))

    def weights(self, parameters):
        cross = self.effects(parameters, self.cells, self.data)
        return np.linalg.solve(self.variance(parameters), cross.T).T

    def g1(self, parameters):
        explained = self.weights(parameters) @ self.effects(parameters, self.data, self.cells)
        return self.effects(parameters, self.cells, self.cells) - explained

    def predict(self, parameters):
        _, coefficients, _, residuals = self.gls(parameters)
        regression = design(self.cells, self.columns) @ coefficients
        return regression + self.weights(parameters) @ residuals

    def g2(self, parameters):
        gap = design(self.cells, self.columns)
        gap = gap - self.weights(parameters) @ design(self.data, self.columns)
        return gap @ self.gls(parameters)[2] @ gap.T

    def projection(self, parameters):
        inverse, _, covariance, _ = self.gls(parameters)
        weighted = inverse @ design(self.data, self.columns)
        return inverse - weighted @ covariance @ weighted.T

    def standardised_residuals(self, parameters):
        errors, projection = self.errors(parameters), self.projection(parameters)
        residuals = errors @ projection @ self.data["y"].to_numpy()
        return residuals / np.sqrt(np.diag(errors @ projection @ errors))

    def error_covariance(self, parameters, free):
        """g1 + g2 + 2 g3 between all cells, less the bias of g1 under ML."""

        def slopes(function):
            def at(name, step):
                return function({**parameters, name: parameters[name] + step})

            return np.array([(at(name, 1e-5) - at(name, -1e-5)) / 2e-5 for name in free])

        inverse, projection = self.gls(parameters)[0], self.projection(parameters)
        restricted = self.method == "reml" and "period" in self.data
        variance_slopes = slopes(self.variance)
        scaled = (projection if restricted else inverse) @ variance_slopes
        spread = np.linalg.inv(np.einsum("kab,lba->kl", scaled, scaled) / 2)
        moves = slopes(self.weights)
        weighted = np.einsum("kl,lcn->kcn", spread, moves)
        g3 = (moves @ self.variance(parameters) @ weighted.mT).sum(axis=0)
        total = self.g1(parameters) + self.g2(parameters) + 2 * g3
        if self.method == "ml":
            bias = spread @ np.einsum("ab,kba->k", projection - inverse, variance_slopes) / 2
            total -= np.einsum("k,kab->ab", bias, slopes(self.g1))
        return total
