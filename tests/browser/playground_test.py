"""Tests the playground in a browser. run.sh starts this file."""
import base64
import json
import random
import subprocess

from harness import DESKTOP, FS, FSLAB, PHONE, ROOT, equal, folder, run_tests, tab, text

PAGE = ROOT / "build/playground.html"
IMAGETEXT = ROOT / "build/tests/imagetext"
ROUND = ["C a 40", "C b 50", "B round {}", "W b 49", "D a", "O", "L", "D b"]
LONG = "\n".join((["M disk0"] + [line.format(n) for n in range(125) for line in ROUND])[:1000])


def show(size=DESKTOP, fragment=""):
    # From the same page, a new fragment alone would not load it again.
    tab.open(folder / "blank.html", *size)
    tab.open(PAGE, *size, fragment)
    tab.value("ready")


def type_script(script):
    tab.value("byId('editor').focus(); byId('editor').select()")
    tab.call("Input.insertText", text=script)


def choose(name, value):
    tab.value(f"byId({name!r}).value = {value!r}; byId({name!r}).dispatchEvent(new Event('change'))")


def as_files(paths):
    files = [[path.name, base64.b64encode(path.read_bytes()).decode()] for path in paths]
    return (f"{json.dumps(files)}.map(([name, data]) =>"
            "new File([Uint8Array.from(atob(data), c => c.charCodeAt(0))], name))")


def drop(path):
    tab.value("{ const dataTransfer = new DataTransfer(); setText('message', '');"
              f"dataTransfer.items.add({as_files([path])}[0]);"
              "document.body.dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true})); }")
    tab.value("new Promise(function wait(done) {"
              "byId('message').textContent ? done() : setTimeout(wait, 5, done) })")


def download(name):
    """Presses the file's button, and takes the bytes that the browser would save."""
    return base64.b64decode(tab.value(
        "new Promise(done => { HTMLAnchorElement.prototype.click = () => {};"
        "URL.createObjectURL = blob => { const reader = new FileReader();"
        "reader.onload = () => done(reader.result.split(',')[1] ?? ''); reader.readAsDataURL(blob); };"
        f"document.querySelector('[data-file={json.dumps(name)}]').click(); }})"))


def equals_fs(case, year):
    """Runs the case's `input` in the page, and then with ./fs."""
    disks = [path for path in case.iterdir()
             if path.name not in ("input", "edition") and "_expected" not in path.name
             and path.name[0] != "."]
    tab.value("disks.clear(); byId('editor').value = ''")
    choose("year", year)
    tab.value(f"openDisks({as_files(disks)}).then(() => openScript({as_files([case / 'input'])}))")
    done = subprocess.run([FS, "--edition", year, "input"], cwd=case, capture_output=True, check=True)
    wanted = {"stdout": done.stdout, "stderr": done.stderr}
    for name, content in {**wanted, **{disk.name: disk.read_bytes() for disk in disks}}.items():
        equal((case.name, name, download(f"{name}_expected") == content), (case.name, name, True))


def test_our_cases_give_the_bytes_of_fs():
    show()
    for expected in sorted((ROOT / "tests/expected").glob("*.txt")):
        name, year = expected.stem.split(".")
        case = folder / expected.stem
        case.mkdir()
        (case / "input").write_bytes((ROOT / f"tests/inputs/{name}.txt").read_bytes())
        disks = ROOT / f"tests/inputs/{name}.disks"
        subprocess.run([IMAGETEXT], cwd=case, check=True,
                       input=disks.read_bytes() if disks.exists() else b"disk disk0\n")
        equals_fs(case, year)


def test_random_cases_give_the_bytes_of_fs():
    show()
    for year in ("2019", "2024", "2025"):
        subprocess.run([FSLAB, "gen", "--open-points", "--edition", year, "--count", "8", "--out", year],
                       cwd=folder, check=True, stdout=subprocess.DEVNULL)
        for case in sorted((folder / year).glob("case-*")):
            equals_fs(case, year)


def test_it_opens_on_an_example_and_is_small():
    show()
    equal(PAGE.stat().st_size < 500_000, True)
    equal(tab.each("#editor", "it.value")[0], (ROOT / "examples/demo.txt").read_text())
    equal(" 7  Error: Cannot allocate 40 on disk0" in tab.each("#all-output div"), True)
    equal(any("why:" in line for line in tab.each("#all-output .error")), True)


def test_the_panels_follow_the_typing_and_the_cursor():
    show()
    type_script("M disk0\nC a 2\nB hi\nW a 1")
    equal((text("#buffer"), text("#usage")), ("hi", "disk0, 125 of 127 free"))
    equal(tab.each("#tree div"), ["  /  ← here", "  └ a  2 KB"])
    tab.press("ArrowUp", "ArrowUp", "ArrowLeft")
    equal((text("#position"), text("#buffer")), ("Step 2 of 4", "(zeros)"))


def test_the_edition_changes_the_result():
    show()
    type_script("M disk0\nC a 2\nE a 3")
    equal(tab.each("#all-output .error"), [])
    choose("year", "2025")
    equal(tab.each("#all-output .error")[0], "3  Command Error: input, 3")


def test_a_dropped_disk_shows_its_findings_and_is_mounted():
    show()
    subprocess.run([IMAGETEXT], cwd=folder, check=True, input=b"disk mine\nmarked 0-4\n")
    drop(folder / "mine")
    equal(text("#message"), "The script now finds mine under the name disk0.")
    findings = tab.each(".findings")[0]
    equal(("damage: lost-blocks" in findings, "with error code 1" in findings), (True, True))
    equal("error code: 1" in tab.each("#all-output .error")[0], True)
    for content in (b"", random.Random(1).randbytes(200_000)):
        (folder / "mine").write_bytes(content)
        drop(folder / "mine")
        equal("damage: " in tab.each(".findings")[0], True)
        equal(download("disk0_expected") == content, True)


def test_a_link_carries_the_script_and_text_stays_text():
    script = "M disk0\nB <img src=x onerror=document.title=1> & ü#%\nX<b>"
    show()
    type_script(script)
    choose("year", "2024")
    tab.value("void byId('share').click()")
    show(fragment=tab.value("location.hash"))
    equal(tab.each("#editor, #year", "it.value"), [script, "2024"])
    equal((tab.each("img, b"), tab.value("document.title")), ([], "fslab playground"))


def test_the_keyboard_reaches_the_bytes():
    show()
    tab.value("byId('chosen').focus()")
    tab.press("ArrowDown")
    equal("0x9a: in use, size 26" in text("#bytes"), True)


def test_it_fits_a_phone():
    show(PHONE)
    type_script("M disk0\nB " + "w" * 1024 + "\nM " + "x" * 900)
    choose("chosen", "block 0")
    equal(tab.value("document.documentElement.scrollWidth"), PHONE[0])


def illustrate(pictures):
    for name, size in (("desktop", (1280, 860)), ("phone", (PHONE[0], 1900))):
        show(size)
        choose("chosen", "inode 1")
        tab.value("seek(10)")
        tab.screenshot(pictures / f"playground-{name}.png")
    show()
    type_script(LONG)
    times = [tab.value("new Promise(done => setTimeout(() => { const from = performance.now();"
                       "document.execCommand('insertText', false, ' '); document.body.offsetHeight;"
                       "done(performance.now() - from); }, 200))") for _ in range(20)]
    print(f"playground: {PAGE.stat().st_size} bytes; a key in 1,000 lines, with layout: "
          f"median {sorted(times)[10]:.0f} ms, worst {max(times):.0f} ms")


(folder / "blank.html").write_text("<!DOCTYPE html>")
run_tests(globals())
