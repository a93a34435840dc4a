"""Data straight from Eurostat, the ECB and Banca d'Italia."""

from warehouse.sources.refreshing import check, refresh
from warehouse.sources.report import Outcome, Report
from warehouse.sources.settings import settings_path, write_settings

__all__ = ["Outcome", "Report", "check", "refresh", "settings_path", "write_settings"]
