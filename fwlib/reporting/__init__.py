"""All five papers' analyses of one web, as a summary, as JSON, as tables and as a page."""

from fwlib.reporting.part import Part
from fwlib.reporting.whole import Report, report

__all__ = ["Part", "Report", "report"]
