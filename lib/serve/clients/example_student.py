"""A starter for an assignment: find the angle from a few pilots. Improve `align`.

Try it with `python example_marker.py example_student.py`. You are told the noise's variance, and
neither the SNR nor the path's phase.
"""

import numpy as np

from beam20q import Batch, Judge


def align(judge: Judge, batch: Batch) -> None:
    """Sweeps evenly spaced beams, and names the loudest. Arrays have a row for each trial."""
    low, high = batch.scenario["range"]
    edges = np.linspace(low, high, batch.pilots + 1)
    angles = (edges[1:] + edges[:-1]) / 2
    heard = [judge.measure(np.tile(beam, (batch.trials, 1))) for beam in judge.steer(angles)]
    judge.finish(angles[np.abs(heard).argmax(axis=0)])
