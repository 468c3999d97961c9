"""Tests the index.html of `fslab grade --out` in a browser. run.sh starts this file."""
import csv
import subprocess

from harness import DESKTOP, FSLAB, PHONE, ROOT, equal, folder, run_tests, tab, text

MARKUP = "<img src=x onerror=document.title=1>"
FAULTS = {
    "student1": "",
    "student2": "delete-shallow,resize-leaves-data",
    "student3": "resize-leaves-data,misworded-exists",
    "student4": "ls-does-nothing,check-misses-sharing,resize-leaves-data",
    "student5": "delete-shallow,create-best-fit,defrag-overlap",
}


def mark_the_class():
    sources = ROOT / "tests/cmput379/student_fs"
    others = [path for path in sources.glob("*.c") if path.name != "main.c"]
    subprocess.run(["cc", "-c", *others], cwd=folder, check=True)
    for name, faults in FAULTS.items():
        subprocess.run(["cc", f'-DDEFAULT_BUG="{faults}"', "-o", name, sources / "main.c",
                        *folder.glob("*.o")], cwd=folder, check=True)
    (folder / MARKUP).mkdir()
    (folder / MARKUP / "Makefile").write_text(f"fs:\n\t@echo '</pre>{MARKUP}'; false\n")
    (folder / "student6").mkdir()
    (folder / "rubric").write_text("build 0\n")
    for out, names in (("marks", [*FAULTS, MARKUP]), ("picture", [*FAULTS, "student6"])):
        done = subprocess.run([FSLAB, "grade", "--timeout", "60", "--rubric", "rubric", "--out", out,
                               *names], cwd=folder, stdout=subprocess.DEVNULL, check=False)
        equal(done.returncode, 1)


def show(size=DESKTOP):
    tab.open(folder / "marks/index.html", *size)


def names():
    return tab.each("#class tbody a")


def test_the_table_equals_marks_csv():
    show()
    with open(folder / "marks/marks.csv", encoding="utf-8") as file:
        rows = list(csv.reader(file))[1:]
    equal(names(), [row[0] for row in rows])
    equal(tab.each("#class tbody tr", "[...it.querySelectorAll('td')].map(c => c.textContent)"),
          [[row[1], *row[3:-1]] for row in rows])


def test_it_sorts_both_ways():
    show()
    tab.click("#class th:nth-child(2) button")
    scores = tab.each("#class tbody td:nth-child(2)", "Number(it.textContent)")
    equal((scores, names()[0]), (sorted(scores), MARKUP))
    tab.click("#class th:nth-child(2) button")
    equal(names()[0], "student1")
    equal(text("[aria-sort=descending]"), "score")


def test_a_common_failure_leads_to_each_explanation():
    show()
    common = "[data-common='resize/move-zeroes']"
    equal(tab.each("[data-common]", "it.dataset.common")[0], "resize/move-zeroes")
    equal(text(f"{common} b"), "3")
    tab.click(f"{common} summary")
    equal(tab.each(f"{common} a"), ["student2", "student3", "student4"])
    tab.click(f"{common} li:nth-child(2) a")
    equal(tab.each(":target", "[it.open, it.parentElement.firstChild.textContent]"),
          [[True, "student3"]])
    equal("The script:" in text(":target pre"), True)


def test_text_stays_text():
    show()
    equal((tab.each("img"), tab.value("document.title")), ([], "Marks"))
    equal(f"</pre>{MARKUP}" in text("#s5 > pre"), True)


def test_it_fits_a_phone():
    show(PHONE)
    equal(tab.value("document.documentElement.scrollWidth"), PHONE[0])


def illustrate(pictures):
    tab.open(folder / "picture/index.html", 1100, 900)
    tab.click("[data-common]:first-of-type summary")
    tab.screenshot(pictures / "class.png")


mark_the_class()
run_tests(globals())
