"""What several test modules share."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def outside_data(name):
    """Third-party test data lies beside the checkout, not in it."""
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"the third-party data {name} is not beside the checkout")
    return path
