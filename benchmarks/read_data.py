"""Time and peak memory of ``read_data``, beside pandas, which reads the numbers and no more."""

import tempfile
import timeit
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import thermo_course as tc

SIZES = (10_000, 100_000)


def ideal_gas(rows: int) -> pd.DataFrame:
    random = np.random.default_rng(0)
    T, P = random.uniform(300, 600, rows), random.uniform(1, 10, rows)
    return pd.DataFrame(
        {
            "Temperature (°C)": T - 273.15,
            "p [bar]": P,
            "Density (mol/l)": 100 * P / (tc.R * T),
            "Sound Spd. (m/s)": np.sqrt(5 / 3 * tc.R * T / 0.04),
            "Phase": "vapor",
        }
    ).round(5)


def measure(read: Callable[[], object]) -> tuple[float, float]:
    """The best of three times in seconds, and the peak of traced memory in MB."""
    seconds = min(timeit.repeat(read, number=1, repeat=3))
    tracemalloc.start()
    read()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6


def main(folder: Path) -> None:
    print("| Format | Rows | Time (s) | Ratio to pandas | Peak memory (MB) | Ratio to pandas |")
    print("|---|--:|--:|--:|--:|--:|")
    for suffix, peer in (("csv", pd.read_csv), ("xlsx", pd.read_excel)):
        for rows in SIZES:
            path, table = folder / f"data.{suffix}", ideal_gas(rows)
            (table.to_csv if suffix == "csv" else table.to_excel)(path, index=False)
            seconds, peak = measure(partial(tc.read_data, path))
            peer_seconds, peer_peak = measure(partial(peer, path))
            print(
                f"| {suffix} | {rows:,} | {seconds:.2f} | {seconds / peer_seconds:.1f} "
                f"| {peak:.0f} | {peak / peer_peak:.1f} |",
                flush=True,
            )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
