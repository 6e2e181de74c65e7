"""What the clock showed in a timestamp's own zone."""

from datetime import UTC, datetime, timedelta, tzinfo
from zoneinfo import ZoneInfo

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

_TICKS_A_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}
_SECONDS_A_DAY = 86_400
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
# Python's years, less a day at each end.
_FIRST_SECOND, _LAST_SECOND = -62_135_510_400, 253_402_214_399


def has_a_zone(kind: pa.DataType) -> bool:
    return bool(pa.types.is_timestamp(kind) and kind.tz)


def _zone(name: str) -> tzinfo:
    try:
        return (datetime.strptime(name, "%z").tzinfo or UTC) if name[0] in "+-" else ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        return UTC


def _offset(second: int, zone: tzinfo) -> int:
    return ((_EPOCH + timedelta(seconds=second)).astimezone(zone).utcoffset() or timedelta()) // timedelta(
        seconds=1
    )


def local_times(moments: pa.Array) -> tuple[pa.Array, pa.Array]:
    """The times without a zone, and their offsets from UTC in seconds.

    Arrow's own function knows no summer time after 2037, and wraps the last times of a unit around.
    """
    zone, per_second = _zone(moments.type.tz), _TICKS_A_SECOND[moments.type.unit]
    ticks = np.asarray(moments.cast(pa.int64()).fill_null(0))
    offsets = np.zeros_like(ticks)
    if zone.utcoffset(None) != timedelta():
        seconds, places = np.unique(
            (ticks // per_second).clip(_FIRST_SECOND, _LAST_SECOND), return_inverse=True
        )
        offsets = np.array([_offset(each, zone) for each in seconds.tolist()], np.int64)[places]
        # These stay in UTC. The very last stands for infinity.
        last = np.iinfo(np.int64).max - _SECONDS_A_DAY * per_second
        offsets[(ticks > last) | (ticks < -last)] = 0
    local = pa.array(ticks + offsets * per_second, mask=np.asarray(moments.is_null()))
    return local.cast(pa.timestamp(moments.type.unit)), pa.array(offsets)


def local_midnights(moments: pa.Array) -> pa.Array:
    """Each time that is midnight in its own zone, without the zone. The others are null."""
    local, _ = local_times(moments)
    ticks = np.asarray(local.cast(pa.int64()).fill_null(0))
    return pc.if_else(ticks % (_SECONDS_A_DAY * _TICKS_A_SECOND[local.type.unit]) == 0, local, None)
