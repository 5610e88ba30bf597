"""A sweep into pandas: the gain that two methods lose to coarse phase shifters."""

import numpy as np

from beam20q import Server

with Server() as server:
    table = server.sweep({
        "method": ["lws", "weighted"],
        "phase_bits": [1, 2, None],
        "snr": np.arange(-5, 6, 5),
        "trials": 500,
    })

table["phase_bits"] = table["phase_bits"].fillna(np.inf)
print(table.pivot(index=["method", "phase_bits"], columns="snr_db", values="gain_loss_db").round(2))
