"""An 8-element radio like Analog Devices' Phaser (CN0566), simulated. No hardware was run.

The conventions are those of adi/cn0566.py in analogdevicesinc/pyadi-iio: channels 0 to 7, gains of
0 to 127, and phases in degrees that are added to each channel, in steps of 2.8125°. It steers to a
positive angle with phases that grow with the channel. Check a real one against a source at a known
angle off broadside: with powers alone, a wrong sign mirrors the estimate and shows no other fault.
"""

import numpy as np
from numpy.typing import NDArray

from beam20q import Complexes, Server

CHANNELS, PHASE_BITS, FULL_GAIN = 8, 7, 127
PHASE_STEP = 360 / 2**PHASE_BITS
SPACING = 0.015 * 10.525e9 / 299792458  # in wavelengths. ADI's examples say 0.014 m: measure yours
NOISE_DB = -60.0  # of one reading, with gains whose squares sum to FULL_GAIN²

Floats = NDArray[np.float64]


class SimulatedRadio:
    """One source, whose phase is new in every reading."""

    def __init__(self, angle: float, snr_db: float, seed: int) -> None:
        delays = 2 * np.pi * SPACING * np.arange(CHANNELS) * np.sin(np.radians(angle))
        self.field = 10 ** (snr_db / 20) * np.exp(-1j * delays)  # which growing phases undo
        self.weights = np.zeros(CHANNELS, complex)
        self.random = np.random.default_rng(seed)

    def set_channels(self, gains: Floats, phases: Floats) -> None:
        self.weights = gains / FULL_GAIN * np.exp(1j * np.radians(phases))

    def read_db(self) -> float:
        noise = self.random.normal(size=(CHANNELS, 2)) @ np.array([1, 1j]) / np.sqrt(2)
        signal = self.field * np.exp(2j * np.pi * self.random.random())
        return float(NOISE_DB + 20 * np.log10(abs(self.weights @ (signal + noise))))


def settings(beam: Complexes) -> tuple[Floats, Floats]:
    """The gains and phases that form a beam."""
    # y = wᴴh, so the hardware must apply the conjugate. Reversed, its angles have the Phaser's sign.
    weights = beam.conj()[::-1]
    gains = np.rint(FULL_GAIN * abs(weights) / abs(weights).max())
    return gains, np.rint(np.angle(weights, deg=True) / PHASE_STEP) * PHASE_STEP % 360


scenario = {
    "method": "noncoherent",
    "antennas": CHANNELS,
    "spacing": SPACING,
    "phase_bits": PHASE_BITS,
    "sectors": 16,
    "pilots": 12,
}
with Server() as server:
    aligner = server.create_aligner(scenario, noise_floor_db=NOISE_DB)
    for seed, angle in enumerate([-41.0, 8.0, 27.0]):
        radio = SimulatedRadio(angle, snr_db=15, seed=seed)
        aligner.reset()
        while not aligner.done:
            gains, phases = settings(aligner.next_beam())
            # HARDWARE 1. On a Phaser: set_chan_gain(n, gains[n]) and set_chan_phase(n, phases[n]).
            radio.set_channels(gains, phases)
            # HARDWARE 2. On a Phaser: the power of the tone in the sum of sdr.rx()'s two channels.
            db = radio.read_db()
            # The loudest channel was set to full gain. The aligner expects a beam of unit norm.
            aligner.observe_power(db - 20 * np.log10(np.linalg.norm(gains) / FULL_GAIN))
        found, spread = aligner.estimate(), aligner.assess()["spread"]
        print(f"A source at {angle:.0f}° is found at {found:.1f}° ± {spread:.1f}°")
        assert abs(found - angle) < 2
