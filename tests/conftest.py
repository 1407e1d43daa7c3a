import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

SHARED = Path(__file__).resolve().parents[2] / "shared" / "data"

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# Tests run side by side, and none may use a real key or send loopback traffic to a proxy.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.pop("FRED_API_KEY", None)
os.environ["no_proxy"] = "127.0.0.1,localhost"
os.environ["SE_OFFLINE"] = os.environ["SE_AVOID_STATS"] = "true"  # Selenium fetches nothing


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        pytest.skip("needs the real data in ../shared/data, which cannot be redistributed")
    return SHARED


@pytest.fixture(scope="session")
def snapshot_inputs(shared):
    """Load inputs of the real snapshot by key."""
    from firstprint.sources.loading import Source, load
    from firstprint.sources.registry import entry
    from firstprint.sources.snapshot import find

    class Inputs(dict):
        def __missing__(self, key):
            self[key] = load(Source(key, str(find(shared / "snapshot", entry(key))))).data
            return self[key]

    return Inputs()
