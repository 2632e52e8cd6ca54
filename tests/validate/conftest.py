"""The fixture that the end-to-end tests have too."""
from e2e.conftest import scriplus

__all__ = ["scriplus"]
