"""beam20q from Python: a client of `beam20q serve`. It needs NumPy, and pandas for tables.

Names are the library's, in snake_case. Angles are in degrees. A beam w hears y = wᴴh + z, so
hardware multiplies its elements by conj(w). docs/languages.md has the rest.
"""

from __future__ import annotations

import base64
import json
import os
import re
import runpy
import shutil
import signal
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Any, TypeVar, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    from pandas import DataFrame

PROTOCOL = 1
_TEXT = r'"(?:[^"\\]|\\.)*"'  # a string in JSON
_READINGS = {"db", "dbs", "measurements", "probes", "test", "patterns"}  # where NaN is a lost one
_STUDENT_CALLS = ("done", "nextBatch", "steer", "measure", "measureRound", "finish")

Complexes = NDArray[np.complex128]
Mask = NDArray[np.bool_]
Scenario = Mapping[str, object]
Sweep = Union[Scenario, Sequence[Scenario]]
Self = TypeVar("Self", bound="Handle")


class Beam20qError(Exception):
    """The server refused a request, and lives on. `field` names the culprit, if there is one.

    `code` names the kind of fault, as "invalid-value" does, and stays the same in later releases.
    It is None if the server itself failed.
    """

    def __init__(self, message: str, field: str | None = None, code: str | None = None) -> None:
        super().__init__(message)
        self.field = field
        self.code = code


def print_progress(done: int, total: int) -> None:
    """On a terminal or in a notebook."""
    if sys.stderr.isatty() or "ipykernel" in sys.modules:
        print(f"\r{done:,} of {total:,}", end="\n" if done == total else "", file=sys.stderr)


class Server:
    """Starts `beam20q serve`. `command` holds the words that stand for `beam20q`."""

    def __init__(
        self,
        command: Sequence[str] | str | PurePath | None = None,
        on_progress: Callable[[int, int], object] = print_progress,
    ) -> None:
        words = [str(command)] if isinstance(command, (str, PurePath)) else command or _find_command()
        self._process = _start([*words, "serve"])
        self._on_progress = on_progress
        if (protocol := self.call("version")["protocol"]) != PROTOCOL:
            self.close()
            raise ConnectionError(f"The server has protocol {protocol}: use its own client")

    def call(self, method: str, **params: object) -> Any:
        """Any method of the protocol. If it is interrupted, the server is closed."""
        line = _encode({"jsonrpc": "2.0", "id": 1, "method": method, "params": _plain(params)})
        source, sink, told = self._process.stdout, self._process.stdin, []
        if not source or not sink or sink.closed:
            raise ConnectionError("The server is closed: start another")
        try:
            print(line, file=sink, flush=True)
            while "id" not in (reply := json.loads(source.readline() or _ended())):
                if reply["method"] == "progress":
                    self._on_progress(reply["params"]["done"], reply["params"]["total"])
                elif reply["method"] == "warning":
                    told.append(reply["params"]["message"])
        except BaseException:
            _stop(self._process)  # its answer would be taken for the next call's
            raise
        for message in told:
            warnings.warn(message, stacklevel=3)
        if error := reply.get("error"):
            data = error.get("data", {})
            raise Beam20qError(error["message"], data.get("field"), data.get("code"))
        return reply["result"]

    def create_aligner(self, scenario: Scenario | None = None, **options: object) -> Aligner:
        return Aligner(self, self.call("createAligner", scenario=scenario, options=options))

    def create_selector(self, **options: object) -> Selector:
        return Selector(self, self.call("createSelector", options=options))

    def create_judge(self, scenario: Sweep | None = None, **options: object) -> Judge:
        judge = Judge(self, self.call("createJudge", scenario=scenario, options=options))
        judge._is_blind = bool(options.get("blind"))
        return judge

    def sweep(self, scenario: Sweep, **options: object) -> DataFrame:
        return _frame(self.call("sweep", scenario=scenario, options=options))

    def best_net_rates(self, scenario: Sweep, **options: object) -> DataFrame:
        return _frame(self.call("bestNetRates", scenario=scenario, options=options))

    def sweep_trials(self, scenario: Sweep) -> DataFrame:
        return _frame(self.call("sweepTrials", scenario=scenario))

    def write_trials(self, path: str | os.PathLike[str], scenario: Sweep) -> None:
        """Has the server write a row for each trial, without holding them in memory."""
        self.call("writeTrials", path=os.path.abspath(path), scenario=scenario)

    def latex(self, table: DataFrame, columns: str | Sequence[str] = "main") -> str:
        """A result table, or some of its rows, as a booktabs table."""
        rows = table.astype(object).where(table.notna(), None).to_dict("records")
        return str(self.call("latex", table=[_Row(row) for row in rows], columns=columns))

    def select_beams(self, **options: object) -> DataFrame:
        return _frame(self.call("selectBeams", options=options))

    def close(self) -> None:
        if self._process.stdout and not self._process.stdout.closed:
            self._process.communicate()

    def __enter__(self) -> Server:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class Handle:
    """An object in the server. Close it, or use `with`, if you make hundreds."""

    def __init__(self, server: Server | _Marker, made: Mapping[str, int]) -> None:
        self._server, self._handle = server, made["handle"]

    def _call(self, method: str, **params: object) -> Any:
        return self._server.call(method, handle=self._handle, **params)

    @property
    def done(self) -> bool:
        return bool(self._call("done"))

    def close(self) -> None:
        self._call("close")

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if not failure:
            self.close()


class Listener(Handle):
    @property
    def pilots_used(self) -> int:
        return int(self._call("pilotsUsed"))

    def observe_power(self, db: float | None) -> None:
        """10·log10 |y|². To a selector, None or NaN is a reading that was lost."""
        self._call("observePower", db=db)

    def observe_powers(self, dbs: ArrayLike) -> None:
        """Those of a whole round, in its order."""
        self._call("observePowers", dbs=np.atleast_1d(np.asarray(dbs, float)))


class Aligner(Listener):
    def next_beam(self) -> Complexes:
        return _complexes(self._call("nextBeam"))

    def observe(self, y: complex) -> None:
        self._call("observe", y=complex(y))

    def next_beams(self) -> Complexes:
        """The rest of this round, with a row for each beam. With K chains, K rows make a pilot."""
        return _stack(self._call("nextBeams"))

    def observe_all(self, ys: ArrayLike, at_most: ArrayLike = False) -> None:
        """Where `at_most` is True, |y| is only a bound, as in `Judge.at_most`."""
        values = np.atleast_1d(np.asarray(ys, complex)).tolist()
        mask = _mask("at_most", at_most, len(values), "y")
        marked = [_at_most(y) if is_bound else y for y, is_bound in zip(values, mask)]
        self._call("observeAll", ys=marked)

    def observe_at_most(self, db: float) -> None:
        """In place of the beam's power, for one under the radio's threshold."""
        self._call("observeAtMost", db=db)

    def observe_report(self, beams: ArrayLike, dbs: ArrayLike) -> None:
        """Ends the round with the powers of some beams. Each other is at most the weakest of those.

        Beams count from 1, as a selector's do: row 0 of `next_beams` is beam 1.
        """
        powers = np.atleast_1d(np.asarray(dbs, float))
        self._call("observeReport", beams=np.atleast_1d(beams), dbs=powers)

    @property
    def is_sending(self) -> bool:
        """With an array at each end: whether to send the next pilot, and then call `sent`."""
        return bool(self._call("isSending"))

    def sent(self, count: int = 1) -> None:
        self._call("sent", count=count)

    def estimate(self) -> float:
        return float(self._call("estimate"))

    def direction(self) -> tuple[float, float]:
        """The azimuth and the elevation."""
        angles = self._call("direction")
        return angles["azimuth"], angles["elevation"]

    def distance(self) -> float | None:
        """The estimate's, in metres. None unless the distance is searched."""
        distance = self._call("direction").get("distance")
        return None if distance is None else float(distance)

    def assess(self, within: float = 2) -> dict[str, Any]:
        """`spread`, `confidence`, and `problem`, which is None if the model fits."""
        return {"problem": None, **self._call("assess", options={"within": within})}

    def final_beam(self) -> Complexes:
        return _complexes(self._call("finalBeam"))

    def reset(self, alpha: complex | None = None) -> None:
        self._call("reset", alpha=None if alpha is None else complex(alpha))

    def advance(self, slots: int = 1, alpha: complex | None = None) -> None:
        told = None if alpha is None else complex(alpha)
        self._call("advance", options={"slots": slots, "alpha": told})

    @property
    def trace(self) -> list[dict[str, Any]]:
        """Each beam so far, if it was made with `record=True`. A measured `y` has no `bound`."""
        return [
            {**_snake(step), "beam": _complexes(step["beam"]), "y": complex(_complexes(step["y"]))}
            for step in self._call("trace")
        ]


class Selector(Listener):
    """Beams and probes count from 1."""

    def next_probe(self) -> int:
        return int(self._call("nextProbe"))

    def next_probes(self) -> list[int]:
        """The rest of this round."""
        return list(self._call("nextProbes"))

    def best(self) -> int:
        return int(self._call("best"))

    def chances(self) -> NDArray[np.float64]:
        return np.array(self._call("chances"), float)

    def reset(self) -> None:
        self._call("reset")

    def advance(self) -> None:
        self._call("advance")

    @property
    def beams(self) -> list[str]:
        """Their names in a file. Those of an array or a DataFrame are its columns' numbers."""
        return list(self._call("beams"))


@dataclass(frozen=True)
class Batch:
    """Trials that advance together. `alphas` is None unless the gain is known. `end` listens."""

    scenario: dict[str, Any]
    trials: int
    slot: int
    antennas: int
    pilots: int
    noise_variance: float
    alphas: Complexes | None
    end: str = "own"
    rounds: int = 0


class Judge(Handle):
    """Iterate over it for its batches. Arrays have a row for each trial."""

    _is_blind = False
    _at_most: Mask = np.zeros(0, bool)
    _has_unread_bounds = False

    def __iter__(self) -> Iterator[Batch]:
        while not self.done:
            told: dict[str, Any] = {"end": "own", **_snake(self._call("nextBatch"))}
            told["scenario"] = _snake(told["scenario"])
            told["alphas"] = told["alphas"] and _stack(told["alphas"])
            self._is_finished = False
            yield Batch(**{name: told[name] for name in Batch.__dataclass_fields__})
            if not self._is_finished:
                message = "Cannot go on to the next batch: call finish() on this one"
                raise Beam20qError(message, code="out-of-order")

    def steer(self, angles: ArrayLike, distances: ArrayLike | None = None) -> Complexes:
        """A row a(θ) for each angle, or on a panel for each (azimuth, elevation).

        In the near field, `distances` in metres focus them. One distance may stand for all.
        """
        return _stack(self._call("steer", angles=_places(angles, distances)))

    def measure(self, beams: ArrayLike, active: ArrayLike = True) -> Complexes:
        """One pilot. A trial that is not `active` spends none, and hears NaN."""
        rows = _rows(beams)
        mask = _mask("active", active, len(rows), "trial")
        sent = [row if on else None for row, on in zip(rows, mask)]
        heard = [y or {"re": np.nan, "im": 0} for y in self._call("measure", beams=sent)]
        self._keep_mask([_is_at_most(y) for y in heard])
        return _stack(heard)

    def measure_round(self, beams: ArrayLike) -> Complexes:
        """One round. `beams` is pilots × trials × antennas, and the answer is pilots × trials.

        With K chains the first axis counts beams, and each K of them make a pilot.
        Under a `report`, y is the root of the reported power, or only a bound on it: see `at_most`.
        """
        heard = self._call("measureRound", round=[_rows(each) for each in np.atleast_1d(beams)])
        self._keep_mask([[_is_at_most(y) for y in ys] for ys in heard])
        return np.array([_stack(ys) for ys in heard])

    @property
    def at_most(self) -> Mask:
        """For each y of the last call: whether a report left its beam out, so that y is a bound.

        A bound ties with the weakest beam that was reported. If it goes unread, there is a warning.
        """
        self._has_unread_bounds = False
        return self._at_most

    def _keep_mask(self, mask: ArrayLike) -> None:
        self._warn_of_unread_bounds(stacklevel=4)
        self._at_most = np.array(mask, bool)
        self._has_unread_bounds = bool(self._at_most.any())

    def _warn_of_unread_bounds(self, stacklevel: int) -> None:
        if self._has_unread_bounds:
            self._has_unread_bounds = False
            message = "Some y of the last round were bounds, and not measured: read judge.at_most"
            warnings.warn(message, stacklevel=stacklevel)

    def finish(
        self,
        estimates: ArrayLike | None = None,
        beams: ArrayLike | None = None,
        distances: ArrayLike | None = None,
    ) -> None:
        """In the near field, `estimates` need their `distances` in metres."""
        if estimates is None and distances is not None:
            message = "Cannot use distances alone: give their angles as estimates"
            raise Beam20qError(message, "estimates", "missing-field")
        answers: dict[str, object] = {} if beams is None else {"beams": _rows(beams)}
        if estimates is not None:
            answers["estimates"] = _places(estimates, distances)
        self._warn_of_unread_bounds(stacklevel=3)
        self._call("finish", answers=answers)
        self._is_finished = True

    def table(self) -> DataFrame:
        return _frame(self._call("table"))

    def trial_table(self) -> DataFrame:
        """A row for each trial, if it was made with `per_trial=True`."""
        return _frame(self._call("trialTable"))

    def mark(self, file: str | PurePath, seconds: float = 600) -> None:
        """Gives each batch to the `align(judge, batch)` of a Python file, in a process of its own.

        That keeps the seed and the tables from it. It is no sandbox: the file has your rights.
        """
        if not self._is_blind:
            message = "Cannot mark with an open judge: make it with blind=True"
            raise Beam20qError(message, "blind", "missing-field")
        student = _start([sys.executable, "-u", __file__, str(file)])
        deadline, end = threading.Timer(seconds, _kill, [student]), time.monotonic() + seconds
        deadline.start()
        try:
            with suppress(OSError, ValueError, TypeError):  # it has ended, or sent no request
                for line in student.stdout or []:
                    print(json.dumps(self._relay(*json.loads(line))), file=student.stdin, flush=True)
            is_late = time.monotonic() >= end
        finally:
            deadline.cancel()
            _stop(student)
        if not self.done:
            fault = f"it took over {seconds} seconds" if is_late else "it ended before the last batch"
            message = f"Cannot mark {file}: {fault}; see what it printed"
            raise Beam20qError(message, "file", "own-code-failed")

    def _relay(self, method: str, params: Mapping[str, object]) -> dict[str, object]:
        try:
            if method not in _STUDENT_CALLS:
                message = f"Cannot call {method}: a marked method may only measure and finish"
                raise Beam20qError(message, code="unsupported")
            return {"result": self._call(method, **{k: params[k] for k in params if k != "handle"})}
        except Beam20qError as error:
            return {"refusal": [str(error), error.field, error.code]}


class _Marker:
    """Stands for the server in a student's process. It takes over standard input and output."""

    def __init__(self) -> None:
        # Left open to the process' end, so that the marker waits for its last words.
        self._source, self._sink = (open(os.dup(fd), "rw"[fd], closefd=False) for fd in (0, 1))
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)  # what the student prints goes to standard error

    def call(self, method: str, **params: object) -> Any:
        print(json.dumps([method, _plain(params)]), file=self._sink, flush=True)
        reply = json.loads(self._source.readline() or _ended())
        if "refusal" in reply:
            raise Beam20qError(*reply["refusal"])
        return reply["result"]


def _run_student(file: str) -> None:
    sys.modules["beam20q"] = sys.modules[__name__]  # so that her Beam20qError is the one raised here
    judge = Judge(_Marker(), {"handle": 0})
    sys.path.append(str(Path(file).resolve().parent))
    align = runpy.run_path(file).get("align")
    if not callable(align):
        sys.exit(f"{file} has no function align(judge, batch)")
    for batch in judge:
        align(judge, batch)


def _start(words: Sequence[str]) -> subprocess.Popen[str]:
    """In a group of its own, so that Ctrl-C between two calls leaves it alone."""
    apart: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
        words = [shutil.which(words[0]) or words[0], *words[1:]]  # Popen finds no .cmd, such as npx
    pipe = subprocess.PIPE
    return subprocess.Popen(words, stdin=pipe, stdout=pipe, encoding="utf-8", **apart)


def _kill(process: subprocess.Popen[str]) -> None:
    """With what it has started, since it may be only a wrapper."""
    with suppress(OSError):  # they have ended
        if sys.platform == "win32":
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
        else:
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()


def _stop(process: subprocess.Popen[str]) -> None:
    """A server that has left the group ends too, once it finds that nobody reads."""
    _kill(process)
    for pipe in filter(None, [process.stdin, process.stdout]):
        with suppress(OSError):
            pipe.close()
    process.wait()


def _find_command() -> list[str]:
    """The source tree that this file lies in, or else the installed command."""
    main = (Path(__file__).resolve().parent / "../../cli/main.ts").resolve()
    if main.exists() and (deno := shutil.which("deno")):
        return [deno, "run", "-A", "--config", str(main.parents[2] / "deno.json"), str(main)]
    if installed := shutil.which("beam20q"):
        return [installed]
    raise FileNotFoundError("beam20q is not on the PATH: run `deno task install`, or give command")


def _ended() -> str:
    raise ConnectionError("The server has ended: see its standard error")


class _Row(dict[Any, Any]):
    """A row of a table, whose columns keep their names."""


def _plain(value: object) -> object:
    """As JSON can hold it, with names in camelCase."""
    if isinstance(value, (str, _Row)):
        return value
    if isinstance(value, Mapping):
        return {re.sub("_(.)", lambda m: m[1].upper(), k): _plain(v) for k, v in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [_plain(item) for item in value]
    if isinstance(value, PurePath):
        return str(value)
    if not isinstance(value, complex) and not hasattr(value, "__array__"):
        return value
    array = np.asarray(value)
    if np.iscomplexobj(array):
        return {"re": array.real.tolist(), "im": array.imag.tolist()}
    return array.tolist()


def _encode(message: object) -> str:
    try:
        return json.dumps(message, allow_nan=False)
    except ValueError:  # JSON has neither, but 1e999 reads as infinity
        _refuse_nan(message, "params")
        spelling = {"NaN": "null", "Infinity": "1e999"}
        return re.sub(f"{_TEXT}|NaN|Infinity", lambda m: spelling.get(m[0], m[0]), json.dumps(message))


def _refuse_nan(value: object, name: str) -> None:
    """It is sent as null, which a setting would take for none."""
    if isinstance(value, dict):
        for key, item in value.items():
            if key not in _READINGS:
                _refuse_nan(item, name if key in ("re", "im") else key)
    elif isinstance(value, list):
        for item in value:
            _refuse_nan(item, name)
    elif value != value:
        raise Beam20qError(f"Cannot use {name} NaN: give a number", name, "invalid-value")


def _snake(record: Mapping[str, Any]) -> dict[str, Any]:
    return {re.sub("[A-Z]", lambda m: "_" + str(m[0]).lower(), k): v for k, v in record.items()}


def _complexes(parts: Mapping[str, Any]) -> Complexes:
    return np.asarray(np.array(parts["re"]) + 1j * np.array(parts["im"]))


def _stack(items: Sequence[Mapping[str, Any]]) -> Complexes:
    return _complexes({part: [item[part] for item in items] for part in ("re", "im")})


def _at_most(y: complex) -> dict[str, object]:
    return {"re": y.real, "im": y.imag, "bound": "at most"}


def _is_at_most(y: Mapping[str, object]) -> bool:
    return y.get("bound") == "at most"


def _mask(name: str, mask: ArrayLike, count: int, each: str) -> Mask:
    """One truth value stands for all."""
    if np.asarray(mask).dtype != bool or np.shape(mask) not in [(), (count,)]:
        message = f"Cannot use {name}: give True or False for each {each}"
        raise Beam20qError(message, name, "invalid-value")
    return np.broadcast_to(mask, count)


def _rows(beams: ArrayLike) -> list[object]:
    """Each beam as base64, since decimals are slow. Unfit ones stay numbers, to be refused."""
    rows = np.atleast_2d(np.asarray(beams, complex))
    if rows.ndim != 2 or not np.isfinite(rows).all():
        return list(rows)
    parts = np.hstack([rows.real, rows.imag]).astype("<f8")
    return [base64.b64encode(row.tobytes()).decode() for row in parts]


def _angles(angles: ArrayLike) -> object:
    array = np.atleast_1d(np.asarray(angles, float))
    if array.shape[1:] == (2,):
        return [{"azimuth": across, "elevation": up} for across, up in array.tolist()]
    return array


def _places(angles: ArrayLike, distances: ArrayLike | None) -> object:
    if distances is None:
        return _angles(angles)
    azimuths, metres = np.atleast_1d(np.asarray(angles, float)), np.asarray(distances, float)
    if azimuths.ndim != 1 or metres.shape not in [(), azimuths.shape]:
        message = "Cannot use distances: give one for each angle of a line, or one for all"
        raise Beam20qError(message, "distances", "invalid-value")
    pairs = zip(azimuths.tolist(), np.broadcast_to(metres, azimuths.shape).tolist())
    return [{"azimuth": azimuth, "distance": distance} for azimuth, distance in pairs]


def _frame(rows: Sequence[Mapping[str, object]]) -> DataFrame:
    import pandas

    table = pandas.DataFrame(rows)
    return table.astype({name: float for name in table if table[name].isna().all()})


if __name__ == "__main__":  # as Judge.mark starts it
    _run_student(sys.argv[1])
