"""A sweep whose other end reports only its four strongest beams, in whole dB."""

import numpy as np

from beam20q import Server

channel = 1e-3 * np.exp(1j * np.pi * np.arange(32) * np.sin(np.radians(20))) / np.sqrt(32)

with Server() as server:
    scenario = {"method": "sweep", "antennas": 32, "pilots": 32, "report": "nr"}
    aligner = server.create_aligner(scenario, noise_floor_db=-90)
    while not aligner.done:
        dbm = 10 * np.log10(abs(aligner.next_beams().conj() @ channel) ** 2 + 1e-9)
        rows = np.argsort(-dbm)[:4]
        aligner.observe_report(rows + 1, dbm[rows].round())  # beams count from 1
        print(f"Beams {rows + 1} were reported at {dbm[rows].round()} dBm.")
    print(f"The path at 20° is found at {aligner.estimate():.1f}°.")
