"""Real-time data: every value that a series has had, and when it had it."""

from firstprint.vintages.archive import Archive
from firstprint.vintages.core import Vintages
from firstprint.vintages.periods import period_labels
from firstprint.vintages.transforms import TRANSFORMS

__all__ = ["TRANSFORMS", "Archive", "Vintages", "period_labels"]
