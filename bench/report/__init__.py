"""A run's report: one self-contained page, with its figures and tables as files beside it."""

from bench.report.page import write_report

__all__ = ["write_report"]
