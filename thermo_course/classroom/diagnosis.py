"""Comparing an answer with the right one, and naming the slip that would explain a difference.

Each comparison returns if the answer is right, and otherwise raises ``Wrong`` or ``NotAttempted``.
A problem lists its own likely slips as {hint: what that slip would give}.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ..constants import N_A, R
from ..taylor import Array, derivative

Function = Callable[..., Any]
Cases = Sequence[tuple[Any, ...]]

MISSING_M = "A factor of m seems to be missing: a molecule has m segments, and m - 1 bonds."
WRONG_ROOT = "That is a root, but the wrong root."
LN_FOR_LOG10 = "It looks as if ln and log10 are mixed up: np.log is the natural logarithm."


class Wrong(Exception):
    """Its text is the hint."""


class NotAttempted(Exception):
    pass


def require_attempt(**answers: Any) -> None:
    blank = [name for name, answer in answers.items() if answer is None or answer is ...]
    if blank:
        raise NotAttempted(f"Still to do: {', '.join(blank)}." if len(blank) < len(answers) else "")


def choice(answer: Any, right: str, hints: Mapping[str, str]) -> None:
    require_attempt(answer=answer)
    letter = str(answer).strip(" ().").lower()
    if letter != right:
        letters = ", ".join(sorted([right, *hints]))
        raise Wrong(hints.get(letter, f"Answer with one letter in quotes: {letters}."))


def number(
    name: str, answer: Any, right: Any, slips: Mapping[str, Any] | None = None, rtol: float = 1e-3
) -> None:
    """One number or several. Where there is no right value, the right answer is NaN."""
    require_attempt(**{name: answer})
    right = np.asarray(right, dtype=float)
    given = _as_numbers(name, answer, right.shape)

    def gives(values: Any) -> bool:
        return bool(np.allclose(given, values, rtol=rtol, atol=0, equal_nan=True))

    if gives(right):
        return
    for hint, values in [*(slips or {}).items(), *_common_slips(right).items()]:
        if gives(values):
            raise Wrong(f"{name}: {hint}")
    if (np.isfinite(right) & ~np.isfinite(given)).any():
        raise Wrong(f"{name} gives NaN or infinity. Look for 0/0, or the log of a negative number.")
    if np.allclose(given, right, rtol=0.03, atol=0, equal_nan=True):
        raise Wrong(f"{name} is close. Check the constants and the convergence, and do not round.")
    raise Wrong(f"{name} is not right, and not by a slip that this check knows.")


def _as_numbers(name: str, answer: Any, shape: tuple[int, ...]) -> Array:
    try:
        return np.asarray(answer, dtype=float).reshape(shape)
    except (TypeError, ValueError):
        count = int(np.prod(shape))
        wanted = "one number" if count == 1 else f"{count} numbers"
        raise Wrong(f"{name} should give {wanted}, not {answer!r:.60}.") from None


def _common_slips(right: Array) -> dict[str, Array]:
    slips = {"The sign is wrong.": -right, LN_FOR_LOG10: right * np.log(10)}
    slips[LN_FOR_LOG10 + " np.log10 is the other."] = right / np.log(10)
    factors = {f"{10**n:,}": 10.0**n for n in range(1, 10)}
    for label, factor in (factors | {"101,325": 101325, "R": R, "N_A": N_A}).items():
        for size, values in (("large", right * factor), ("small", right / factor)):
            slips[f"It is too {size} by a factor of {label}. Check the units."] = values
    slips["Is it in °C? Temperatures are in kelvin."] = np.where(right > 20, right - 273.15, np.inf)
    return slips


def outputs(name: str, answer: Any, cases: Cases) -> list[Any]:
    """What a student's function returns for each set of arguments."""
    require_attempt(**{name: answer})
    if not callable(answer):
        raise Wrong(f"{name} must be a function, so that it can be tried at several states.")
    results = []
    for case in cases:
        try:
            results.append(answer(*case))
        except NotImplementedError:
            raise NotAttempted from None
        except Exception as error:
            arguments = ", ".join(f"{x:.6g}" if isinstance(x, float | int) else "..." for x in case)
            raise Wrong(f"{name}({arguments}) raised {type(error).__name__}: {error}") from None
    if all(result is None or result is ... for result in results):
        raise NotAttempted(f"{name} returns nothing.")
    return results


def function(
    name: str,
    answer: Any,
    right: Function,
    cases: Cases,
    slips: Mapping[str, Function] | None = None,
    rtol: float = 1e-6,
) -> None:
    expected = np.array([right(*case) for case in cases], dtype=float)
    results = outputs(name, answer, cases)
    given = np.array([_as_numbers(name, result, expected.shape[1:]) for result in results])
    if (given == given[0]).all():
        raise Wrong(f"{name} returns the same at every state. It must use its arguments.")
    slipped = {hint: [slip(*case) for case in cases] for hint, slip in (slips or {}).items()}
    number(name, given, expected, slipped, rtol)


def vanishes(name: str, answer: Any, dilute: tuple[Any, ...]) -> None:
    """A residual Helmholtz energy, at arguments whose density is next to nothing."""
    value = _as_numbers(name, outputs(name, answer, [dilute])[0], ())
    if abs(value) > 1e-4:
        raise Wrong(
            f"{name} does not vanish at zero density. Look for a lost constant of integration, "
            "or an ideal-gas part that was left in."
        )


def consistent(a_res: Any, Z: Any, cases: Cases) -> None:
    """Z = 1 + rho d(a_res)/drho, for the student's own two functions of (T, rho, ...)."""
    for (T, rho, *rest), given in zip(cases, outputs("Z", Z, cases), strict=True):
        try:
            slope = derivative(lambda r, T=T, rest=rest: a_res(T, r, *rest), rho)
        except Exception as error:  # the student's own code runs here
            raise Wrong(f"a_res cannot be differentiated. {error}") from None
        if not np.isclose(_as_numbers("Z", given, ()), 1 + rho * slope, rtol=1e-6):
            raise Wrong(
                "Your Z does not follow from your a_res: Z = 1 + rho d(a_res)/d(rho) fails. "
                "At least one of them has a slip; differentiate term by term."
            )
