"""Prints the milliseconds of an aligner's step through the Python client. bench.ts runs it."""

import sys
import time

import numpy as np

from beam20q import Server

ALIGNMENTS, PILOTS = 200, 10

signal = np.exp(1j * np.pi * np.arange(64) * np.sin(np.radians(20))) / 8
with Server(sys.argv[1:]) as server:
    aligner = server.create_aligner({"method": "weighted"})
    for _ in range(2):  # the first round warms up
        start = time.perf_counter()
        for _ in range(ALIGNMENTS):
            aligner.reset()
            while not aligner.done:
                aligner.observe(np.vdot(aligner.next_beam(), signal))
    print(1000 * (time.perf_counter() - start) / (ALIGNMENTS * PILOTS))
