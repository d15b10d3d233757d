"""Writes pycbc-phenom-d.json: PyCBC's IMRPhenomD over a grid of masses and spins, at 1 Mpc and face on.

    python test/core/waveform/pycbc-phenom-d.py
"""
import itertools
import json
from pathlib import Path

import numpy as np
from pycbc.waveform import get_fd_waveform

STEP_HZ, POINTS = 1 / 32, 40
cases = []
for mass, ratio, (chi1, chi2) in itertools.product((20, 90, 400), (1, 2.5, 6), ((0, 0), (0.85, 0.85), (-0.8, -0.8), (0.6, -0.4))):
    m1, m2 = mass * ratio / (1 + ratio), mass / (1 + ratio)
    plus, _ = get_fd_waveform(approximant="IMRPhenomD", mass1=m1, mass2=m2, spin1z=chi1, spin2z=chi2, distance=1, delta_f=STEP_HZ, f_lower=19)
    top_hz = min(800, 0.15 / (mass * 4.925490947641267e-6))
    bins = np.round(np.geomspace(20, top_hz, POINTS) / STEP_HZ).astype(int)
    h = plus.numpy()
    cases.append(dict(m1=m1, m2=m2, chi1=chi1, chi2=chi2, hz=(bins * STEP_HZ).tolist(),
                      amplitude=[float(f"{a:.4e}") for a in np.abs(h[bins])], phase=np.unwrap(np.angle(h))[bins].round(3).tolist()))
Path(__file__).with_suffix(".json").write_text("[\n" + ",\n".join(json.dumps(case, separators=(",", ":")) for case in cases) + "\n]\n")
