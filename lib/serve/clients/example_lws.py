"""The paper's method, LWS with sortPM and the full rule, written in NumPy and judged beside ours."""

import numpy as np
from numpy.typing import NDArray

from beam20q import Batch, Judge, Server


def sort_pm(mass: NDArray[np.float64]) -> NDArray[np.bool_]:
    """For each trial, the heaviest sectors, as many as bring their mass nearest one half."""
    order = np.argsort(-mass.round(12), axis=1, kind="stable")  # ties go to the lower sector
    held = np.take_along_axis(mass, order, axis=1).cumsum(axis=1)
    last = np.abs(held - 0.5).argmin(axis=1)
    return np.asarray(order.argsort(axis=1) <= last[:, None])


def align(judge: Judge, batch: Batch) -> None:
    sectors, parts = batch.scenario["sectors"], batch.scenario["subsectors"]
    low, high = batch.scenario["range"]
    edges = np.linspace(low, high, sectors * parts + 1)
    angles = (edges[1:] + edges[:-1]) / 2
    steering = judge.steer(angles)  # a row for each hypothesis
    sector_sums = steering.reshape(sectors, parts, -1).sum(axis=1)
    logs = np.zeros((batch.trials, sectors * parts))
    mass = np.full((batch.trials, sectors), 1 / sectors)
    assert batch.alphas is not None, "this receiver must be told α"
    for _ in range(batch.pilots):
        beams = sort_pm(mass) @ sector_sums
        beams /= np.linalg.norm(beams, axis=1, keepdims=True)
        y = judge.measure(beams)
        expected = batch.alphas[:, None] * (beams.conj() @ steering.T)
        logs -= np.abs(y[:, None] - expected) ** 2 / batch.noise_variance
        weights = np.exp(logs - logs.max(axis=1, keepdims=True))
        mass = weights.reshape(-1, sectors, parts).sum(axis=2) / weights.sum(axis=1, keepdims=True)
    centres = angles.reshape(sectors, parts).mean(axis=1)
    judge.finish(centres[mass.argmax(axis=1)])


scenario = {"snr": [-5, 0], "trials": 1000}
with Server() as server:
    judge = server.create_judge(scenario, name="numpy-lws")
    for batch in judge:
        align(judge, batch)
    mine, ours = judge.table(), server.sweep({**scenario, "method": "lws"})

for table in mine, ours:
    print(table[["method", "snr_db", "mse", "mse_low", "mse_high", "gain_loss_db"]])
# The draws are the same, so only single precision parts the two: far less than a standard error.
assert np.all(np.abs(mine["mse"] - ours["mse"]) < 0.05 * ours["mse_se"])
