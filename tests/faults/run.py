#!/usr/bin/env python3
"""Fails the Nth allocation and the Nth I/O, for every N, in each operation that writes.

The arguments are a build whose programs are linked with shim.c, and the tool imagetext. After each
fault the program must have leaked nothing. If it reports success, all that it wrote and printed
must be as without the fault. Otherwise it must have said why, and left the image as it was before
the transaction or as it would be after.
"""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import namedtuple
from concurrent.futures import ProcessPoolExecutor
from itertools import count
from pathlib import Path

BUILD, IMAGETEXT = (Path(argument).resolve() for argument in sys.argv[1:3])
STORED = Path(__file__).resolve().parent.parent / "stored"
ENV = {"PATH": f"{BUILD}:{BUILD}/bin", "TZ": "UTC0"}
SIZES = {"cmput379": "128K", "ecs150": "64K", "ee442": "2146304", "cs3620": "32K", "cmps111": "64K"}
NESTED = ("cmput379", "cs3620", "cmps111")
SCRIPTS = {"C": "C c 2", "D": "D a", "W": "B x\nW a 1", "E": "E a 9", "O": "O"}
FREE_BLOCK = re.compile(rb"block \d+, free: ")
MOST_STEPS = 10
JOURNAL = ".fslab-journal"

# `start` is "sound", "damaged", "roomy", or the name of a stored image with a pending journal.
# For a command of two transactions, `midway` is one that makes only the first.
Job = namedtuple("Job", "format command start midway", defaults=["sound", None])


def jobs():
    for name, size in SIZES.items():
        for words in ("put --sync d tree/a c", "rm d a", "mv d b a", "defrag d", "get -r d / out",
                      f"mkfs --force --format {name} --size {size} --from tree d"):
            yield Job(name, "fslab " + words)
        yield Job(name, "fslab repair d", "damaged")
    for name in NESTED:
        yield Job(name, "fslab mkdir -p d x/y")
        yield Job(name, "fslab put -r d tree t")
    for script in "CDWEO":
        yield Job("cmput379", f"fs --sync {script}")
    for start in ("killed", "cut", "interrupted"):
        yield Job("cmput379", "fs D", start)
    for command in ("create_fs d", "fslab map --svg out d", "fslab replay --out out W"):
        yield Job("cmput379", command)
    yield Job("cmput379", "fslab damage --rule lost-blocks --out out d")
    yield Job("cmput379", "fslab gen --count 1 --out out")
    yield Job("cmps111", "fslab put d large", "roomy")
    yield Job("cmps111", "fs_init d 20000")
    for command in ("fs_make.x d 5", "test_fs.x rm d a", "test_fs.x script d create"):
        yield Job("ecs150", command)
    yield Job("ecs150", "test_fs.x add d W", midway="test_fs.x script d create")
    for words in ("-format", "-write tree/a c", "-read a out", "-delete a", "-rename a c", "-hide a",
                  "-duplicate a c", "-sorta", "-defragment"):
        yield Job("ee442", "myfs d " + words)
    steppers = [("ecs150", "ecs150"), ("cs3620", "cs3620"), ("cs3620", "format")]
    for name, program in steppers + [(name, "fuse") for name in SIZES if name != "cmput379"]:
        yield Job(name, f"{program}_steps {MOST_STEPS}")
        yield Job(name, f"{program}_steps again")


class Bench:
    """A folder in which one job is run again and again, on the image d."""

    def __init__(self, job, folder):
        self.job, self.work = job, Path(folder)
        (self.work / "tree").mkdir()
        for file, size in (("0", 600), ("a", 4200), ("b", 10)):
            (self.work / "tree" / file).write_text(file * size)
        (self.work / "large").write_text("large" * 120000)
        for letter, lines in SCRIPTS.items():
            (self.work / letter).write_text(f"M d\n{lines}\n")
        (self.work / "create").write_text("MOUNT\nCREATE\tW\nUMOUNT\n")
        self.make_start()

    def run(self, command, **env):
        return subprocess.run(command.split(), cwd=self.work, env={**ENV, **env}, capture_output=True,
                              timeout=60, check=False)

    def make_start(self):
        name, start = self.job.format, self.job.start
        size = "1M" if start == "roomy" else SIZES[name]
        steps = [f"fslab mkfs --format {name} --size {size} --from tree before", "fslab rm before 0"]
        if start == "damaged":
            steps += ["fslab damage --rule shared-block --out damaged before"]
        for step in steps:
            assert self.run(step).returncode == 0, step
        for stored in ("version-1.disks", "version-2.disks"):
            subprocess.run([IMAGETEXT], cwd=self.work, input=(STORED / stored).read_bytes(), check=True)
        if (self.work / start).exists():
            self.copy(start, "before")

    def copy(self, source, target):
        shutil.copy(self.work / source, self.work / target)
        if (self.work / (source + JOURNAL)).exists():
            shutil.copy(self.work / (source + JOURNAL), self.work / (target + JOURNAL))

    def strike(self, fault, command=None):
        """Returns what the shim noted, and the run."""
        for leftover in [*self.work.glob("d.*"), *self.work.glob("out")]:
            shutil.rmtree(leftover) if leftover.is_dir() else leftover.unlink()
        self.copy("before", "d")
        (self.work / "note").write_text("")
        done = self.run(command or self.job.command, FAULT=fault, FAULT_NOTE="note")
        return (self.work / "note").read_text().split(), done

    def results(self, done):
        files = [self.work / "out", *self.work.glob("out/**/*"), *self.work.glob("d.bak")]
        return done.returncode, done.stdout, {file: file.read_bytes() for file in files if file.is_file()}

    def is_as(self, state):
        """In the design's sense: on the FAT formats, free blocks may differ."""
        has_journal = any((self.work / (name + JOURNAL)).exists() for name in ("d", state))
        if not has_journal and (self.work / "d").read_bytes() == (self.work / state).read_bytes():
            return True
        done = self.run(f"fslab diff {state} d")
        return done.returncode == 0 or (done.returncode == 1 and self.job.format != "cmput379" and
                                        all(map(FREE_BLOCK.match, done.stdout.splitlines())))

    def record_states(self):
        """Returns the results of a run without a fault."""
        program, argument = self.job.command.split()[:2]
        for steps in range(MOST_STEPS + 1) if argument == str(MOST_STEPS) else ():
            assert self.strike("none", f"{program} {steps}")[1].returncode == 0, self.job
            self.copy("d", f"after-{steps}")
        if self.job.midway:
            assert self.strike("none", self.job.midway)[1].returncode == 0, self.job
            self.copy("d", "midway")
        done = self.strike("none")[1]
        results = self.results(done)
        assert done.returncode == (self.job.start == "damaged"), (self.job, done.stderr)
        assert results[2] or not self.is_as("before"), self.job
        self.copy("d", "after")
        return results

    def find_problem(self, note, done, wanted):
        if not note or "leaked" in note:
            return "leaked" if note else "crashed"
        if list(self.work.glob("*.fslab-new")):
            return "left a stray file"
        if done.returncode == wanted[0]:
            return None if self.results(done) == wanted and self.is_as("after") else "hid a failure"
        if self.job.command.endswith("again"):
            return "could not do it again"
        if not done.stderr:
            return "gave no message"
        step = re.search(rb"step (\d+) failed", done.stderr)
        states = [f"after-{int(step[1]) + extra}" for extra in (0, 1)] if step else ["before", "after"]
        states += ["midway"] if self.job.midway else []
        return None if any(map(self.is_as, states)) else "left a wrong image"


def try_job(job):
    faults, problems = 0, []
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(job, folder)
        wanted = bench.record_states()
        for kind in ("memory", "io"):
            for number in count(1):
                note, done = bench.strike(f"{kind}:{number}")
                if "missed" in note:
                    break
                faults += 1
                problem = bench.find_problem(note, done, wanted)
                if problem:
                    problems.append(f"FAIL {job.format}: {job.command}: {kind} fault {number}: {problem}")
    return faults, problems


def main():
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(try_job, jobs()))
    problems = [problem for _, found in results for problem in found]
    for problem in problems:
        print(problem)
    print(f"{sum(faults for faults, _ in results) - len(problems)} passed, {len(problems)} failed")
    return bool(problems)


if __name__ == "__main__":
    sys.exit(main())
