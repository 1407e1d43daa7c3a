"""`snakemake --logger firstprint`. Snakemake finds a logger by the name of its package."""

from firstprint.pipeline.progress import LogHandler

__all__ = ["LogHandler"]
