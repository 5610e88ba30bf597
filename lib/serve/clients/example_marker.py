"""Marks students' files against the fitted sweep, all on the same secret draws.

Run `python example_marker.py FILE...`. Each file has an `align`, as example_student.py does.
"""

import argparse
import secrets

import numpy as np

from beam20q import Beam20qError, Server

ASSIGNMENT = dict(antennas=16, pilots=10, snr=10, snr_known=False, fading="rayleigh", trials=1000)


def mean_and_interval(values: object) -> str:
    """The 95% interval is ±1.96 standard errors."""
    array = np.asarray(values, float)
    return f"{array.mean():.2f} ± {1.96 * array.std(ddof=1) / np.sqrt(array.size):.2f} dB"


def mark_all(files: list[str], seed: int) -> None:
    scenario = dict(ASSIGNMENT, seed=seed)
    with Server() as server:
        rival = server.sweep_trials({**scenario, "method": "sweep", "fit": True}).gain_loss_db
        lines = [f"The fitted sweep loses {mean_and_interval(rival)} of gain in a trial."]
        for file in files:
            with server.create_judge(scenario, blind=True, per_trial=True) as judge:
                try:
                    judge.mark(file, seconds=120)
                except Beam20qError as error:
                    lines.append(str(error))
                    continue
                loss = judge.trial_table().gain_loss_db
            excess = loss - rival  # paired, trial by trial
            gap, way = (excess, "more") if excess.mean() >= 0 else (-excess, "less")
            own = mean_and_interval(loss)
            lines.append(f"{file} loses {own}, which is {mean_and_interval(gap)} {way}.")
    print(*lines, f"The seed was {seed}.", sep="\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+")
    # Drawn here, it is in no file, environment or command line that a student's program could read.
    parser.add_argument("--seed", type=int, default=secrets.randbits(32), help="repeats a marking")
    arguments = parser.parse_args()
    mark_all(arguments.files, arguments.seed)
