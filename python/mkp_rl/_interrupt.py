"""Work that an exception cut short."""

from contextlib import suppress
from typing import TypeVar

T = TypeVar("T")


def finish(result: T, exception: BaseException | None) -> T:
    """Returns the result, or raises the exception with the result so far as its `result`."""
    if exception is None:
        return result
    with suppress(AttributeError):
        exception.result = result  # type: ignore[attr-defined]
    raise exception
