"""Checks of plain arguments, and the phrases that make every error read alike."""

import inspect
import warnings
from collections.abc import Callable, Collection, Iterable
from math import inf
from numbers import Integral
from typing import Any

DENSE_LIMIT = 10_000


def listing(ids: Iterable[Any], most: int = 5) -> str:
    """Name the first few ids and count the rest."""
    items = [repr(i) if isinstance(i, str) else str(i) for i in ids]
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest


def counted(number: int, noun: str) -> str:
    """'1 area', '2 areas'."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def tally(ids: Iterable[Any], noun: str = "area", remark: str = "", most: int = 5) -> str:
    """Count the ids, and then name the first few.

    >>> tally(["Dare", "Hyde"], "area", "with no neighbor")
    "2 areas with no neighbor: 'Dare', 'Hyde'"
    """
    ids = list(ids)
    return f"{counted(len(ids), noun)} {remark}".rstrip() + f": {listing(ids, most)}"


def refuse_areas(ids: Collection[Any], fault: str, remedy: str) -> None:
    """If there are any ids, raise "Found 2 areas <fault>: 'a', 'b'. <remedy>"."""
    if len(ids):
        raise ValueError(f"Found {tally(ids, 'area', fault)}. {remedy}")


def refuse_values(ids: Collection[Any], fault: str, remedy: str) -> None:
    """If there are any ids, raise "<fault> 2 areas: 'a', 'b'. <remedy>"."""
    if len(ids):
        raise ValueError(f"{fault} {tally(ids)}. {remedy}")


def warn(message: str) -> None:
    """Warn from the line of the user's code that called the package, however deep this call is."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def check_option(name: str, value: Any, options: Collection[Any]) -> None:
    """Refuse a value that is not one of the options."""
    if value not in list(options):
        raise ValueError(f"{name}={value!r} is not an option. Use one of {listing(options, 20)}.")


def check_count(name: str, value: Any, least: int = 1) -> None:
    """Refuse anything but a whole number from `least` up."""
    # bootstrap=True asks for a bootstrap, and must not be taken to ask for one map.
    if not isinstance(value, Integral) or value is True or int(value) < least:
        raise ValueError(f"{name}={value!r} is a count. Pass a whole number, {least} or more.")


def check_number(name: str, value: Any, admits: Callable[[Any], Any], wanted: str) -> None:
    """Refuse anything but one number that passes a test, which `wanted` puts in words."""
    try:
        if admits(value):
            return
    except (TypeError, ValueError):  # It is text, None or several numbers.
        pass
    shown = " ".join(listing([value]).split())[:40]
    raise ValueError(f"{name}={shown} is out of range. Pass {wanted}.")


def check_finite(name: str, value: Any) -> None:
    """Refuse anything but a finite number."""
    check_number(name, value, lambda x: -inf < x < inf, "a finite number")


def check_positive(name: str, value: Any, *, zero: bool = False) -> None:
    """Refuse anything but a finite positive number (or zero, if that is allowed)."""
    wanted = "0 or a positive number" if zero else "a positive number"
    check_number(name, value, lambda x: 0 < x < inf or (zero and x == 0), wanted)


def check_level(level: Any) -> None:
    """Refuse an interval's level that is not a probability."""
    check_number("level", level, lambda x: 0 < x < 1, "a number between 0 and 1, such as 0.95")


def check_dense(n: int, what: str, remedy: str, limit: int = DENSE_LIMIT) -> None:
    """Refuse an n x n computation past its limit, before any of it is allocated."""
    if n > limit:
        raise ValueError(
            f"{what} for {n:,} areas needs a dense {n:,} x {n:,} matrix "
            f"({8 * n * n / 1e9:.3g} GB); the limit is {limit:,} areas. {remedy}"
        )
