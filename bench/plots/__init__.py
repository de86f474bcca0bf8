"""The report's figures. Each function takes a results table and returns a matplotlib figure.

A function raises `NoData` if the table has nothing for it to show.
"""

from bench.plots.bounds import crossings_against_bounds
from bench.plots.excess import excess_against_degree, excess_against_k
from bench.plots.panels import NoData
from bench.plots.profile import performance_profile
from bench.plots.scaling import time_against_k, time_against_n
from bench.plots.tradeoff import quality_against_time
from bench.plots.wins import wins_and_losses

__all__ = [
    "NoData",
    "crossings_against_bounds",
    "excess_against_degree",
    "excess_against_k",
    "performance_profile",
    "quality_against_time",
    "time_against_k",
    "time_against_n",
    "wins_and_losses",
]
