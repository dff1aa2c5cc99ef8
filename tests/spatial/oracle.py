"""The SAR models by their textbook formulas, on dense matrices with numerical derivatives."""

import numpy as np
import pandas as pd
from scipy.optimize import minimize


class Oracle:
    """`data` has a row for each cell, by area and period. theta is as `parameters` names it."""

    def __init__(self, data, neighbours, covariance=None):
        self.names = ["sigma2_v", "spatial_rho"]
        area, codes = pd.factorize(data["area"])
        weights = neighbours.pivot(index="area", columns="neighbour", values="weight")
        weights = weights.reindex(index=codes, columns=codes).fillna(0).to_numpy()
        self.w = weights / np.maximum(weights.sum(axis=1, keepdims=True), 1e-300)
        self.c = data["multiplier"].to_numpy() if "multiplier" in data else np.ones(len(data))
        self.area, self.same_area = area, area[:, None] == area
        self.x = np.column_stack([np.ones(len(data)), data["x"]])
        self.seen = data["y"].notna().to_numpy()
        self.y = data["y"].to_numpy()[self.seen]
        psi = np.diag(data["variance"].fillna(0))
        if "period" in data:
            self.names += ["sigma2_innovation", "rho"]
            self.lag = np.abs(np.subtract.outer(*[data["period"].to_numpy()] * 2))
        if covariance is not None:
            row = {key: i for i, key in enumerate(zip(data["area"], data["period"], strict=True))}
            for code, first, second, value in covariance.itertuples(index=False):
                psi[row[code, first], row[code, second]] = value
                psi[row[code, second], row[code, first]] = value
        self.psi = psi[np.ix_(self.seen, self.seen)]

    def theta(self, parameters):
        """With the variance of u in place of its innovation's, as ML's bias term is taken in."""
        theta = np.array([parameters[name] for name in self.names])
        theta[2:3] /= 1 - theta[3:] ** 2
        return theta

    def effects(self, theta):
        spread = np.linalg.inv(np.eye(len(self.w)) - theta[1] * self.w)
        total = theta[0] * (spread @ spread.T)[np.ix_(self.area, self.area)]
        if len(theta) > 2:
            total = total + theta[2] * theta[3] ** self.lag * self.same_area
        return total * np.outer(self.c, self.c)

    def v(self, theta):
        return self.effects(theta)[np.ix_(self.seen, self.seen)] + self.psi

    def blup_weights(self, theta):
        return self.effects(theta)[:, self.seen] @ np.linalg.inv(self.v(theta))

    def g1(self, theta):
        return self.effects(theta) - self.blup_weights(theta) @ self.effects(theta)[self.seen]

    def gls(self, theta):
        """The coefficients, their covariance, and the projection P."""
        inverse, x = np.linalg.inv(self.v(theta)), self.x[self.seen]
        phi = np.linalg.inv(x.T @ inverse @ x)
        return phi @ x.T @ inverse @ self.y, phi, inverse - inverse @ x @ phi @ x.T @ inverse

    def loglik(self, theta, method):
        _, phi, p = self.gls(theta)
        deviance = np.linalg.slogdet(2 * np.pi * self.v(theta))[1] + self.y @ p @ self.y
        return -(deviance - np.linalg.slogdet(2 * np.pi * phi)[1] * (method == "reml")) / 2

    def maximum(self, method, starts=(0.3,)):
        bounds = [(0, None), (-0.999, 0.999)] * (len(self.names) // 2)
        found = [
            minimize(
                lambda t: -self.loglik(t, method), [1, rho] * (len(bounds) // 2), bounds=bounds
            )
            for rho in starts
        ]
        return -min(each.fun for each in found)

    def estimates(self, theta):
        beta = self.gls(theta)[0]
        return self.x @ beta + self.blup_weights(theta) @ (self.y - self.x[self.seen] @ beta)

    def error(self, theta, method, bias_term=True, free=None):
        """The covariance of all cells' errors."""
        steps = 1e-4 * np.eye(len(theta))[free or slice(None)]

        def slopes(function, at=theta):
            return np.array([(function(at + h) - function(at - h)) / 2e-4 for h in steps])

        _, phi, p = self.gls(theta)
        v, v_slopes, weights = self.v(theta), slopes(self.v), self.blup_weights(theta)
        inverse = np.linalg.inv(np.einsum("aij,bji->ab", p @ v_slopes, p @ v_slopes) / 2)
        left = self.x - weights @ self.x[self.seen]
        moved = slopes(self.blup_weights)
        g3 = np.einsum("ab,aij,bkj->ik", inverse, moved @ v, moved, optimize=True)
        total = self.g1(theta) + left @ phi @ left.T + 2 * g3
        if not bias_term:
            return total
        rest = np.eye(len(self.x))
        rest[:, self.seen] -= weights
        # Only the SAR effect's second derivatives enter the bias term.
        spatial = np.arange(len(theta)) < 2
        second = slopes(lambda at: slopes(lambda t: self.effects(np.where(spatial, t, 0)), at))
        total -= rest @ np.tensordot(inverse, second) @ rest.T / 2
        if method == "ml":
            score = np.einsum("ij,aji->a", p - np.linalg.inv(v), v_slopes) / 2
            total -= np.tensordot(inverse @ score, slopes(self.g1), 1)
        return total
