import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Real data cannot be redistributed. docs/contributing.md says how to get them.
SNAPSHOT, PUBLISHED_FILES = "FIRSTPRINT_TEST_SNAPSHOT", "FIRSTPRINT_TEST_FILES"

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


def named_folder(variable):
    if not (name := os.environ.get(variable)):
        return None
    if not Path(name).is_dir():
        pytest.fail(f"{variable} names {name}, which is not a folder.", pytrace=False)
    return Path(name).resolve()


@pytest.fixture(scope="session")
def real_snapshot():
    return named_folder(SNAPSHOT) or pytest.skip(f"needs a snapshot of real data in {SNAPSHOT}")


@pytest.fixture(scope="session")
def published_files():
    """Publishers' files that a snapshot does not hold, in checks/, layouts/ and world/."""
    return named_folder(PUBLISHED_FILES) or pytest.skip(f"needs real files in {PUBLISHED_FILES}")


@pytest.fixture(scope="session")
def snapshot_inputs(real_snapshot):
    """Load inputs of the real snapshot by key."""
    from firstprint.sources.loading import Source, load
    from firstprint.sources.registry import entry
    from firstprint.sources.snapshot import find

    class Inputs(dict):
        def __missing__(self, key):
            self[key] = load(Source(key, str(find(real_snapshot, entry(key))))).data
            return self[key]

    return Inputs()
