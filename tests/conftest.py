import pytest
from hypothesis import HealthCheck, settings

from sage_quantum_magnusian.runtime import compiled

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def no_kernel(monkeypatch):
    monkeypatch.setattr(compiled, "_kernel", None)


@pytest.fixture(params=["kernel", "python"])
def either_path(request):
    if request.param == "python":
        request.getfixturevalue("no_kernel")
