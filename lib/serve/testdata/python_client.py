"""Drives the Python client as a user would. clients_test.ts runs it beside a copy of the client."""

from __future__ import annotations

import signal
import sys
import warnings
from collections.abc import Callable

import numpy as np

from beam20q import Beam20qError, Server


def refusal(act: Callable[[], object]) -> Exception:
    try:
        act()
    except (Beam20qError, ConnectionError) as error:
        return error
    raise AssertionError("it was not refused")


def fault(act: Callable[[], object]) -> tuple[str | None, str | None]:
    """The code and the field of a refusal."""
    error = refusal(act)
    assert isinstance(error, Beam20qError)
    return error.code, error.field


progress: list[int] = []
server = Server(sys.argv[1:], on_progress=lambda done, _: progress.append(done))

# A coherent radio in its own tiny units. The wrong conjugate would find −20°.
h = 3e-9j * np.exp(1j * np.pi * np.arange(16) * np.sin(np.radians(20))) / 4
scenario = {"method": "weighted", "antennas": np.int64(16), "motion": 1}
with server.create_aligner(scenario, noise_floor_db=-200, record=True) as aligner:
    aligner.reset(3e-9j)
    while not aligner.done:
        aligner.observe(np.vdot(aligner.next_beam(), h))
    assert abs(aligner.estimate() - 20) < 0.1 and aligner.direction()[1] == 0
    assert aligner.assess(within=1)["problem"] is None
    assert abs(np.vdot(aligner.final_beam(), h)) > 0.99 * 3e-9
    assert aligner.trace[-1]["beam"].shape == (16,) and aligner.pilots_used == 10
    aligner.advance(slots=2)
    aligner.next_beam()
    assert fault(lambda: aligner.observe(np.nan)) == ("invalid-value", "y")
assert fault(aligner.estimate) == ("unknown-handle", "handle")

# One radio of two. It listens under the other's wide beam, and then sends on what it has found.
link = {"method": "noncoherent", "antennas": 16, "peer_antennas": 32, "turns": [9, 2]}
with server.create_aligner(link) as end:
    while not end.is_sending:
        end.observe_power(20 * np.log10(abs(0.2 * np.vdot(end.next_beam(), h / 3e-9))))
    assert abs(np.vdot(end.next_beam(), h)) > 0.9 * 3e-9 and end.pilots_used == 9
    end.sent()
    end.sent()
    assert end.done

powers = -80.0 - np.arange(3) + 20 * (np.arange(60)[:, None] % 3 == np.arange(3))
powers[0, 1] = np.nan
selector = server.create_selector(measurements=powers, pilots=3)
while not selector.done:
    selector.observe_power([np.nan, -60, -np.inf][selector.next_probe() - 1])
assert selector.best() == 2 and abs(selector.chances().sum() - 1) < 1e-6 and len(selector.beams) == 3
fading = powers - np.arange(60)[:, None]
assert server.select_beams(measurements=fading, pilots=3, method="sweep").top1[0] == 1

with warnings.catch_warnings(record=True) as caught:
    table = server.sweep({"method": "sweep", "snr": range(2), "snr_error": 3, "trials": 50})
assert "snrError" in str(caught[0].message) and progress[-1] == 100
assert table["accuracy"].dtype == float and list(table["snr_db"]) == [0, 1]

small = {"method": "weighted", "antennas": 8, "sectors": 8, "trials": 200}
leads = server.sweep(small, versus="lws")
assert leads["gain_loss_db_diff"][0] == leads["gain_loss_db"][0] - leads["gain_loss_db"][1]
assert "\\toprule" in server.latex(leads) and "MSE" not in server.latex(leads, ["method", "pilots"])
needs = server.sweep(small, solve="pilots", target="lost_rate<=10%")
assert needs["lost_rate"][0] <= 0.1 and needs["pilots_low"][0] <= needs["pilots"][0]
assert fault(lambda: server.sweep(small, versus="mine.ts")) == ("unsupported", "method")
server.write_trials("trials.csv", small)
assert np.loadtxt("trials.csv", delimiter=",", skiprows=1, usecols=2).sum() == 200 * 201 / 2

truth = server.sweep_trials({"panel": "4x4", "trials": 3})[["angle_deg", "elevation_deg"]]
judge = server.create_judge({"panel": "4x4", "trials": 3, "snr": 60})
assert fault(lambda: list(judge)) == ("out-of-order", None)
assert fault(lambda: server.sweep({"epsilon": np.nan})) == ("invalid-value", "epsilon")
refused = fault(lambda: server.create_selector(measurements=powers, floor=np.nan))
assert refused == ("invalid-value", "floor")
for batch in judge:
    assert fault(lambda: judge.measure(judge.steer(truth), active=[0])) == ("invalid-value", "active")
    y = judge.measure(judge.steer(truth).astype(np.complex64), active=[True, False, True])
    assert np.allclose(y, [1, np.nan, 1], atol=1e-2, equal_nan=True)
    judge.finish(truth)
assert judge.table().mse[0] < 1e-20 and judge.table().mean_pilots[0] == 2 / 3

judge = server.create_judge({"antennas": 8, "pilots": 4, "rounds": 1, "trials": 3, "snr": 60})
for batch in judge:
    wave = judge.steer([20])[0]
    y = judge.measure_round([[wave] * 3, [1j * wave] * 3])
    assert batch.rounds == 1 and np.allclose(y[1], -1j * y[0], atol=1e-2)
    assert fault(lambda: judge.measure([wave] * 3)) == ("too-large", "beams[0]")
    assert "round 2" in str(refusal(lambda: judge.measure([wave] * 3)))
    judge.finish([0, 0, 0])
assert judge.table().mean_rounds[0] == 1
for method in ["weighted", "noncoherent"]:
    in_rounds = {"method": method, "antennas": 8, "round_pilots": [6, 3, 1], "snr": 20}
    radio = server.create_aligner(in_rounds)
    while not radio.done:
        ys = radio.next_beams().conj() @ wave
        radio.observe_all(ys) if method == "weighted" else radio.observe_powers(20 * np.log10(abs(ys)))
    assert abs(radio.estimate() - 20) < 2

# A report names rows of next_beams from 1. One that is refused leaves the round as it was.
fitted = {"method": "sweep", "antennas": 8, "report": "nr", "snr": 20}
radio = server.create_aligner(fitted, record=True)
dbs = 20 * np.log10(abs(radio.next_beams().conj() @ wave))
top = np.argsort(-dbs)[:2]
assert fault(lambda: radio.observe_report([0, 1], dbs[top])) == ("invalid-value", "beams")
assert fault(lambda: radio.observe_report(dbs >= dbs[top[1]], dbs[top])) == ("invalid-value", "beams")
assert fault(lambda: radio.observe_report(1, np.nan)) == ("invalid-value", "dbs[0]")
radio.observe_report(top + 1, dbs[top])
assert [i for i, step in enumerate(radio.trace) if step["bound"] is None] == sorted(top)
assert abs(radio.estimate() - 20) < 1
radio.reset()
radio.next_beams()
radio.observe_at_most(-20)
assert fault(lambda: radio.observe_all([1, 1], at_most=[0, 1])) == ("invalid-value", "at_most")
radio.observe_all([0.5, 0.5], at_most=[False, True])
radio.observe_report(2, 0)
assert [step["bound"] for step in radio.trace[:5]] == ["at most", None, "at most", "at most", None]
assert np.allclose([step["y"] for step in radio.trace[:5]], [0.1, 0.5, 0.5, 1, 1])

# A plain sweep by hand, under a report by name, by count, and none.
reports = ["802.11ad", 2, None]
band = {"timing": "nr", "pilot_gain": 6, "bandwidth": 400, "carrier": 60, "speed": 3}
reported = {"antennas": 8, "sectors": 8, "pilots": 4, "trials": 20, "report": reports, **band}
angles = np.arange(-45, 46, 30)
judge = server.create_judge(reported)
with warnings.catch_warnings():
    warnings.simplefilter("error")
    for batch, report, left_out in zip(judge, reports, [3, 2, 0]):
        assert batch.scenario["report"] == report and band.items() <= batch.scenario.items()
        y = judge.measure_round([[beam] * 20 for beam in judge.steer(angles)])
        assert type(y) is np.ndarray and (judge.at_most.sum(axis=0) == left_out).all()
        judge.finish(angles[np.where(judge.at_most, -1, abs(y)).argmax(axis=0)])
table = server.sweep({**reported, "method": "sweep", "fit": False})
assert np.allclose(judge.table().gain_loss_db[:2], table.gain_loss_db[:2], rtol=1e-9)
assert list(table.report[:2]) == ["802.11ad", "2"]

# A source at 20° and 0.5 m, by exact geometry, heard through four chains.
near = {"antennas": 32, "carrier": 30, "distance": [0.3, 3], "rf_chains": 4, "pilots": 6}
wavelength = 0.299792458 / 30
places = (np.arange(32) - 15.5) * wavelength / 2
paths = np.hypot(0.5 * np.sin(np.radians(20)) - places, 0.5 * np.cos(np.radians(20)))
sphere = np.exp(-2j * np.pi * paths / wavelength) / np.sqrt(32)
hybrid = server.create_aligner({**near, "method": "weighted", "gain": "kalman", "snr": 20})
while not hybrid.done:
    assert hybrid.next_beams().shape == (4, 32)
    hybrid.observe_all(hybrid.next_beams().conj() @ sphere)
assert abs(hybrid.estimate() - 20) < 0.2 and abs((hybrid.distance() or 0) - 0.5) < 0.03
assert hybrid.pilots_used == 6 and radio.distance() is None

judge = server.create_judge({**near, "trials": 2}, per_trial=True)
for batch in judge:
    assert (batch.scenario["distance"], batch.scenario["rf_chains"]) == ([0.3, 3], 4)
    focused, flat = judge.steer([20, 20], [0.5, 1e6])
    assert abs(focused.conj() @ sphere) > 0.99 and abs(flat.conj() @ sphere) < 0.95
    y = judge.measure_round([[focused] * 2] * 5)
    assert np.allclose(y[:4], y[0]) and not np.allclose(y[4], y[0])
    assert fault(lambda: judge.finish([1, 2], distances=[1, 2, 3]))[1] == "distances"
    assert fault(lambda: judge.finish(beams=[flat] * 2, distances=1))[1] == "estimates"
    judge.finish([1, 2], distances=0.7)
assert np.allclose(judge.trial_table()[["estimate_distance_m", "pilots_used"]], [0.7, 2])

judge = server.create_judge({"antennas": 8, "report": 1, "trials": 1})
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    for batch in judge:
        judge.measure_round([[wave], [wave]])
        judge.measure([wave])
        assert len(caught) == 1 and judge.at_most.tolist() == [False]
        judge.measure_round([[wave], [wave]])
        judge.finish([0])
assert [("at_most" in str(each.message), each.filename) for each in caught] == [(True, __file__)] * 2
server.close()

server = Server(sys.argv[1:], on_progress=lambda *_: signal.raise_signal(signal.SIGINT))
try:
    server.sweep({"trials": 10**9}, workers=1)
except KeyboardInterrupt:
    assert "closed" in str(refusal(lambda: server.call("version")))
    print("passed")
