"""The utilisation along a toe."""

import numpy as np

from bogiefem.core.arrays import Floats
from bogiefem.core.charts import Chart, Series
from bogiefem.core.formatting import format_point
from bogiefem.stresses.toes.gauges import Gauges
from bogiefem.stresses.toes.toe_level import FlankBands


def profile(weld: str, gauges: Gauges, bands: FlankBands, flank: int) -> Chart:
    """Of the run that has this flank, and of the more used side at each of its stations."""
    flanks = gauges.flanks
    (own,) = np.nonzero(flanks.runs == flanks.runs[flank])
    distances, stations = np.unique(flanks.distances[own], return_inverse=True)

    def along(label: str, values: Floats) -> Series:
        highest = np.full(len(distances), np.nan)
        np.fmax.at(highest, stations, np.where(gauges.is_read[own], values[own], np.nan))
        return Series.through(label, zip(distances, highest, strict=True))

    series = (
        along("Utilisation", bands.values),
        along("With its error", bands.ceilings),
        Series.through("Allowable", [(0, 1), (distances[-1] + distances[0], 1)], "limit"),
        Series.through("Hot spot", [(flanks.distances[flank], bands.values[flank])], "points"),
    )
    start, ahead = (format_point(flanks.origins[each].round()) for each in own[[0, len(own) // 4]])
    across = f"Along the toe from {start} by way of {ahead}, mm"
    return Chart(f"The most used toe of '{weld}'", across, "Utilisation", series)
