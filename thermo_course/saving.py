"""Fitted parameters in a small JSON file. Every format version ever written must stay readable."""

import json
from collections.abc import Callable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from .errors import ThermoError
from .models.base import Model
from .models.registry import NAMES, model

KIND, VERSION = "thermo-course parameters", 1
NOT_CONVERGED = "The fit that gave these parameters did not converge."


def save(path: str | PathLike[str], fitted: Model, report: dict[str, Any], overwrite: bool) -> None:
    """All of a built-in model's parameters go in, so that it does not depend on a later table."""
    built_in = fitted.name in NAMES
    content = {
        "format": KIND,
        "version": VERSION,
        "model": fitted.name if built_in else None,
        "fluid": fitted.fluid and {"name": fitted.fluid.name, "cas": fitted.fluid.cas},
        "parameters": fitted.parameters if built_in else report["fitted"],
        **report,
    }
    # JSON has no NaN or infinity, which a standard error may be.
    plain = json.loads(json.dumps(content), parse_constant=lambda _: None)
    try:
        with open(path, "w" if overwrite else "x", encoding="utf-8") as file:
            file.write(json.dumps(plain, indent=2) + "\n")
    except FileExistsError:
        raise ThermoError(f"{path} exists. Choose another name, or pass overwrite=True.") from None
    except OSError as error:
        raise ThermoError(f"{path} cannot be written: {error.strerror}.") from None


def _read(path: Path) -> dict[str, Any]:
    try:
        content = json.loads(path.read_bytes())  # from bytes, json detects UTF-8, -16 and -32
    except OSError as error:
        raise ThermoError(f"{path} cannot be read: {error.strerror}.") from None
    except ValueError as error:
        raise ThermoError(f"{path} is not JSON: {error}") from None
    if not isinstance(content, dict) or content.get("format") != KIND:
        raise ThermoError(f"{path} is not a file of parameters, as a fit's .save() writes.")
    if content.get("version") != VERSION:
        raise ThermoError(
            f"{path} has format version {content.get('version')!r}, and this release reads "
            f"{VERSION}. Update the course."
        )
    if not isinstance(content.get("parameters"), dict) or not isinstance(
        content.get("fluid"), dict | None
    ):
        raise ThermoError(f"{path} has lost its parameters or its fluid.")
    return content


def load_model(path: str | PathLike[str], make: Callable[..., Model] | None = None) -> Model:
    """The model that a fit saved. A file holds no code, so your own needs its ``make`` again."""
    path = Path(path)
    content = _read(path)
    if make is not None:
        try:
            loaded = make(**content.get("fitted", content["parameters"]))
        except TypeError as error:
            raise ThermoError(
                f"The function does not take the parameters in {path}: {error}"
            ) from None
    elif content.get("model"):
        loaded = model(
            content["model"], (content.get("fluid") or {}).get("cas"), **content["parameters"]
        )
    else:
        raise ThermoError(
            f"{path} is for a model of your own. Pass the function that you gave to tc.fit as well."
        )
    caution = "" if content.get("converged", True) else NOT_CONVERGED
    return replace(loaded, source=f"your own fit, from {path.name}", caution=caution)
