#!/usr/bin/env python3
"""Fails the Nth allocation and the Nth I/O, for every N, in each command that writes.

The argument is a build whose programs are linked with shim.c. After each fault the program must
have said so, leaked nothing, and left the image as it was before or as it would be after.
"""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

BUILD = Path(sys.argv[1]).resolve()
ENV = {"PATH": f"{BUILD}:{BUILD}/bin", "SOURCE_DATE_EPOCH": "1000000000"}
SIZES = {"cmput379": "128K", "ecs150": "64K", "ee442": "2146304", "cs3620": "32K", "cmps111": "64K"}
NESTED = ("cmput379", "cs3620", "cmps111")
SCRIPTS = {"C": "C c 2", "D": "D a", "W": "B x\nW a 1", "E": "E a 9", "O": "O"}
FREE_BLOCK = re.compile(rb"block \d+, free: ")


def jobs():
    for name, size in SIZES.items():
        for words in ("put --sync d tree/a c", "rm d a", "mv d b a", "defrag d", "repair d",
                      f"mkfs --force --format {name} --size {size} --from tree d"):
            yield name, "fslab " + words
    for name in NESTED:
        yield name, "fslab mkdir -p d x/y"
        yield name, "fslab put -r d tree t"
    for script in SCRIPTS:
        yield "cmput379", f"fs --sync {script}"
    yield "cmput379", "create_fs d"
    yield "ecs150", "test_fs.x rm d a"
    for words in ("-format", "-write tree/a c", "-duplicate a c", "-sorta", "-defragment"):
        yield "ee442", "myfs d " + words


def run(command, work, **env):
    return subprocess.run(command.split(), cwd=work, env={**ENV, **env}, capture_output=True, timeout=60)


def prepare(name, command, work):
    (work / "tree").mkdir()
    for file, size in (("0", 600), ("a", 4200), ("b", 10)):
        (work / "tree" / file).write_text(file * size)
    for letter, lines in SCRIPTS.items():
        (work / letter).write_text(f"M d\n{lines}\n")
    steps = [f"fslab mkfs --format {name} --size {SIZES[name]} --from tree d", "fslab rm d 0"]
    if "repair" in command:
        steps.append("fslab damage --rule shared-block --out before d")
    for step in steps:
        assert run(step, work).returncode == 0, step
    if "repair" not in command:
        shutil.copy(work / "d", work / "before")


def equals(state, name, work):
    """In the design's sense: on the FAT formats, free blocks may differ."""
    if (work / "d").read_bytes() == (work / state).read_bytes() and not list(work.glob("*-journal")):
        return True
    done = run(f"fslab diff {state} d", work)
    return done.returncode == 0 or (
        done.returncode == 1 and name != "cmput379" and all(map(FREE_BLOCK.match, done.stdout.splitlines())))


def strike(command, work, fault):
    """Returns what the shim noted, and the run."""
    for leftover in work.glob("d.*"):
        leftover.unlink()
    shutil.copy(work / "before", work / "d")
    (work / "note").write_text("")
    done = run(command, work, FAULT=fault, FAULT_NOTE="note")
    return (work / "note").read_text().split(), done


def find_problem(name, work, note, failed, message):
    if not note or "leaked" in note:
        return "leaked" if note else "crashed"
    if failed and not message:
        return "gave no message"
    if list(work.glob("*.fslab-new")):
        return "left a stray file"
    if failed and equals("before", name, work) or equals("after", name, work):
        return None
    return "left a wrong image"


def try_job(job):
    name, command = job
    faults, problems = 0, []
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        prepare(name, command, work)
        success = strike(command, work, "none")[1].returncode
        assert success == ("repair" in command) and not equals("before", name, work), job
        shutil.copy(work / "d", work / "after")
        for kind in ("memory", "io"):
            for number in range(1, 100000):
                note, done = strike(command, work, f"{kind}:{number}")
                if "missed" in note:
                    break
                faults += 1
                problem = find_problem(name, work, note, done.returncode != success, done.stderr)
                if problem:
                    problems.append(f"FAIL {name}: {command}: {kind} fault {number}: {problem}")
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
