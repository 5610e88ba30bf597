"""Marks the starter, and programs that go wrong. clients_test.ts runs it in an empty folder."""

from pathlib import Path

import example_student
from beam20q import Beam20qError, Server
from example_marker import ASSIGNMENT, mark_all

PROGRAMS = {
    "curious.py": """
import sys
from beam20q import Beam20qError
def align(judge, batch):
    print("a print does no harm")
    assert "seed" not in batch.scenario and batch.scenario["snr"] is None
    assert batch.alphas is None
    assert "example_marker" not in sys.modules
    judge.finish([0] * batch.trials)
    for ask in judge.table, judge.trial_table, judge.close:
        try:
            ask()
        except Beam20qError as error:
            print(error)
""",
    "throws.py": "def align(judge, batch): 1 / 0",
    "exits.py": "raise SystemExit(0)",
    "endless.py": "import time; time.sleep(600)",
}
for name, code in PROGRAMS.items():
    Path(name).write_text(code)
mark_all([example_student.__file__, "curious.py", "throws.py", "exits.py"], seed=20)

with Server() as server:
    scenario = dict(ASSIGNMENT, seed=20, trials=30)
    here, apart = (server.create_judge(scenario, blind=True, per_trial=True) for _ in range(2))
    for batch in here:
        example_student.align(here, batch)
    apart.mark(example_student.__file__)
    assert apart.trial_table().equals(here.trial_table())
    for is_blind in False, True:
        try:
            server.create_judge(scenario, blind=is_blind).mark("endless.py", seconds=0.2)
        except Beam20qError as error:
            print(error)
