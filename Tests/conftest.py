import os
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    """Each test runs in an empty folder."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def data():
    """Real recordings, responses and odd files, which are not part of the project."""
    folder = os.environ.get("FALTUNG_TEST_DATA")

    if not folder:
        pytest.skip("FALTUNG_TEST_DATA names no folder of test data")

    return Path(folder)
