"""What the driver hands to the executors, and how their errors come back."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from pyspark.sql import SparkSession

from translit_er.errors import InputError, ModelError
from translit_er.kernel.identity import identity
from translit_er.kernel.model import Model, shipped_model
from translit_er.linkage.matches import Matcher, checked_threshold

_OWN_ERRORS = {"InputError": InputError, "ModelError": ModelError}
# A row number in it counts within one batch, which would mislead.
_OWN_ERROR = re.compile(rf"translit_er\.errors\.({'|'.join(_OWN_ERRORS)}): (?:row \d+: )?(.*)")


class SharedModel:
    """Executors have the shipped model already. Any other is broadcast, so its file need not be there."""

    def __init__(self, spark: SparkSession, model: Model) -> None:
        self._identity = identity(model)
        is_shipped = self._identity == identity(shipped_model())
        self._broadcast = None if is_shipped else spark.sparkContext.broadcast(model)

    def get(self) -> Model:
        model: Model = shipped_model() if self._broadcast is None else self._broadcast.value
        if identity(model) != self._identity:
            raise ModelError("an executor has another release of translit_er than the driver")
        return model


@dataclass(frozen=True)
class Job:
    shared: SharedModel
    threshold: float

    @property
    def model(self) -> Model:
        return self.shared.get()

    @property
    def matcher(self) -> Matcher:
        """With one thread, as Spark gives a task one core."""
        return Matcher(self.model, self.threshold, 1, None)


@contextmanager
def running(spark: SparkSession, model: Model, threshold: float) -> Iterator[Job]:
    """Raises our errors from the executors as themselves. Spark passes on only their text."""
    checked_threshold(threshold)
    try:
        yield Job(SharedModel(spark, model), threshold)
    except Exception as error:
        if own := _OWN_ERROR.search(str(error)):
            raise _OWN_ERRORS[own[1]](own[2]) from error
        raise
