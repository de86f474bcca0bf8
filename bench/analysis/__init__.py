"""Statistics on a results table. Solvers are compared only on instances that all finished."""

from bench.analysis.duels import duels
from bench.analysis.summary import summarize

__all__ = ["duels", "summarize"]
