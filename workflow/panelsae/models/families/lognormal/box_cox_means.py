"""The mean of y where z is not its log, and so has no closed form."""

from collections.abc import Mapping, Sequence

import numpy as np

from panelsae.arrays import Floats
from panelsae.models.engine.driver import FittedModel, Residuals, Summary
from panelsae.models.families.lognormal.distribution import BestPredictor
from panelsae.models.families.lognormal.means import Lognormal
from panelsae.models.families.lognormal.measures import Mean
from panelsae.prediction import Prediction


class BoxCoxMeans(FittedModel):
    """`of_z` has fitted z as if it were a log."""

    def __init__(self, of_z: Lognormal) -> None:
        self._of_z, self._mean = of_z, BestPredictor(of_z.incomes, Mean())
        self.data, self.replicate_size = of_z.data, of_z.replicate_size

    def predict(self) -> Prediction:
        return self._mean.outside()

    def replicate_errors(self, generators: Sequence[np.random.Generator]) -> Floats:
        return self._mean.incomes.replicate_errors([self._mean], generators)

    def published(self, prediction: Prediction) -> Prediction:
        return self._mean.whole(prediction)

    def parts(self) -> Mapping[str, Floats]:
        return self._mean.parts

    def summary(self) -> Summary:
        return self._of_z.summary()

    def residuals(self) -> Residuals:
        return self._of_z.residuals()
