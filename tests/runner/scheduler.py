# SPDX-License-Identifier: MIT
"""Runs steps side by side, each once those that it needs have passed, and counts the results."""
import contextlib
import os
import re
import signal
import subprocess
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

STEP_LIMIT_S = 3600


@dataclass
class Step:
    name: str
    summary: str
    script: str
    """For bash, which stops at the first command that fails."""
    needs: Sequence[str] = ()
    packages: Sequence[str] = ()
    batch: bool = False
    """It has no deadlines, so it gets only the time that the other steps leave."""
    slots: int = 1
    """How many cores it wants to itself."""
    environment: dict[str, str] = field(default_factory=dict)


def with_needs(steps: Sequence[Step], names: Sequence[str]) -> list[Step]:
    """The named steps and all that they need. A step comes after its needs in `steps`."""
    wanted = set(names)
    for step in reversed(steps):
        if step.name in wanted:
            wanted.update(step.needs)
    return [step for step in steps if step.name in wanted]


def tally(log: str, status: int) -> Counter[str]:
    """From pytest's and doctest's summary lines. A step with none is one check."""
    counts: Counter[str] = Counter()
    for line in re.findall(r"^(?:\[doctest\] test cases:.*|\d+ \w+(?:, .*)? in [\d.]+s.*)", log, re.M):
        for number, word in re.findall(r"(\d+) (passed|failed|skipped|error)", line):
            counts["failed" if word == "error" else word] += int(number)
    if status != 0:
        counts["failed"] = max(counts["failed"], 1)
    elif not +counts:
        counts["passed"] = 1
    return counts


def describe(counts: Counter[str]) -> str:
    return ", ".join(f"{counts[word]} {word}" for word in ("passed", "failed", "skipped"))


class Job:
    def __init__(self, step: Step, logs: Path) -> None:
        self.step, self.log, self.started = step, logs / f"{step.name}.log", time.monotonic()
        with open(self.log, "wb") as log:
            self.process = subprocess.Popen(
                ["nice", "-n", "19" if step.batch else "0", "bash", "-euo", "pipefail", "-c", step.script],
                env=os.environ | step.environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                process_group=0,
            )

    def stop(self, how: signal.Signals) -> None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.process.pid, how)

    def result(self) -> Counter[str] | None:
        """None while it runs. At its end, prints a line, and the log if it failed."""
        seconds = time.monotonic() - self.started
        if seconds > STEP_LIMIT_S:
            self.stop(signal.SIGKILL)
        ended, wait_status, usage = os.wait4(self.process.pid, os.WNOHANG)
        if not ended:
            return None
        self.process.returncode = os.waitstatus_to_exitcode(wait_status)
        log = self.log.read_text(errors="replace")
        counts = tally(log, self.process.returncode)
        print(
            f"{'FAIL' if counts['failed'] else 'ok':4} {self.step.name:12} {seconds:4.0f} s, "
            f"{usage.ru_utime + usage.ru_stime:4.0f} s of CPU ({describe(counts)})"
        )
        lines = [line for line in log.splitlines() if not re.match(r"\[\d+/\d+\] ", line)]
        if counts["failed"]:
            lines = [*lines[-200:], f"exit status {self.process.returncode}; see {self.log}"]
        for line in lines:
            if counts["failed"] or line.startswith("SKIPPED"):
                print(f"     | {line}")
        return counts


def startable(ready: Sequence[Step], running: Sequence[Step], slots: int) -> Iterator[Step]:
    """Ordinary and batch steps each have `slots`, which they take strictly in turn."""
    for batch in False, True:
        taken = sum(step.slots for step in running if step.batch == batch)
        for step in (step for step in ready if step.batch == batch):
            if taken and taken + step.slots > slots:
                break
            taken += step.slots
            yield step


def run(steps: Sequence[Step], logs: Path, slots: int) -> Counter[str]:
    logs.mkdir(parents=True, exist_ok=True)
    waiting, running = list(steps), list[Job]()
    results: dict[str, Counter[str]] = {}
    try:
        while waiting or running:
            for step in list(waiting):
                ended = [results[need] for need in step.needs if need in results]
                if any(counts["failed"] or not counts["passed"] for counts in ended):
                    print(f"skip {step.name:12} it needs {' and '.join(step.needs)}")
                    results[step.name] = Counter(skipped=1)
                    waiting.remove(step)
            ready = [step for step in waiting if all(need in results for need in step.needs)]
            for step in startable(ready, [job.step for job in running], slots):
                running.append(Job(step, logs))
                waiting.remove(step)
            time.sleep(0.1)
            for job in list(running):
                if (counts := job.result()) is not None:
                    results[job.step.name] = counts
                    running.remove(job)
    finally:
        for job in running:
            job.stop(signal.SIGINT)
    return sum(results.values(), Counter())
