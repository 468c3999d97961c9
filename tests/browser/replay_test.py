"""Tests the page of `fslab replay` in a browser. run.sh starts this file."""
import subprocess

from harness import CREATE_FS, DESKTOP, FSLAB, PHONE, equal, folder, run_tests, tab, text

TOUR = ["M disk0", "C notes 6", "C src 0", "Y src", "C main 12", "C util 9", "B int main(void);",
        "W main 0", "Y ..", "C photo 30", "D notes", "C big 100", "Y src", "E main 18", "O", "L"]
ROUND = ["C a 40", "C b 50", "B round {}", "W b 49", "D a", "O", "L", "D b"]
LONG = (["M disk0"] + [line.format(n) for n in range(1250) for line in ROUND])[:10000]


def show(lines, size=DESKTOP):
    for disk in ("disk0", "disk1"):
        subprocess.run([CREATE_FS, disk], cwd=folder, check=True, stdout=subprocess.DEVNULL)
    (folder / "tour.txt").write_bytes("\n".join(lines).encode(errors="surrogateescape"))
    subprocess.run([FSLAB, "replay", "--out", "page.html", "tour.txt"], cwd=folder, check=True)
    tab.open(folder / "page.html", *size)


def forward(count):
    tab.press(*["ArrowRight"] * count)


def inodes(selector=""):
    return tab.each(f"#inodes tr{selector}", "[...it.cells].map(c => c.textContent).join(' ')")


def marked(sign):
    return tab.each(f"#map .changed[data-sign='{sign}']", "Number(it.dataset.block)")


def test_a_step_shows_every_part():
    show(TOUR)
    equal(text("#usage"), "no disk is mounted")
    forward(8)
    equal(text(".current"), ">  8  W main 0")
    equal(text("#buffer"), "int main(void);")
    equal(text("#contents"), "* Block 7 (main 0): int main(void);")
    equal(inodes(), ["0 notes 6 1 root", "1 src/ 0 0 root", "2 main 12 7 1", "3 util 9 19 1"])
    equal(tab.each("#tree div"),
          ["  /", "  ├ notes  6 KB", "  └ src/  ← here", "    ├ main  12 KB", "    └ util  9 KB"])
    equal("".join(tab.each("#map div")), "S" + "0" * 6 + "2" * 12 + "3" * 9 + "·" * 100)


def test_changes_have_signs():
    show(TOUR)
    forward(11)
    equal((marked("−"), marked("+"), marked("*")), ([1, 2, 3, 4, 5, 6], [], [0]))
    equal(inodes(".changed"), ["− 0 notes 6 1 root"])
    tab.press("ArrowLeft")
    equal(marked("+"), list(range(28, 58)))
    equal(text("#changes"), "Inode 4 taken. Blocks 28–57 taken.")
    equal(tab.each("#tree .changed"), ["+ └ photo  30 KB"])


def test_going_back_undoes_each_step():
    show(TOUR + ["M disk1", "C x 1", "M disk0", "D src"])
    pages = []
    for _ in range(20):
        pages.append(tab.each("main", "it.innerHTML"))
        forward(1)
    equal(inodes(":not(.removed)"), ["4 photo 30 28 root"])
    for page in reversed(pages):
        tab.press("ArrowLeft")
        equal(tab.each("main", "it.innerHTML"), page)


def test_keys_buttons_and_slider():
    show(TOUR)
    for act, what, step in [
            (tab.press, "ArrowLeft", 0), (tab.press, "PageDown", 10), (tab.press, "End", 16),
            (tab.press, "ArrowRight", 16), (tab.press, "PageUp", 6), (tab.press, "e", 12),
            (tab.press, "Home", 0), (tab.click, "#slider", 8), (tab.press, "ArrowRight", 9),
            (tab.click, "#next", 10), (tab.click, "#last", 16), (tab.click, "#back", 15),
            (tab.click, "#first", 0), (tab.click, "#error", 12)]:
        act(what)
        equal((what, text("#position")), (what, f"Step {step} of 16"))
        equal(tab.each("#slider", "it.value"), [str(step)])
    equal(tab.each("#output .error")[0], "Error: Cannot allocate 100 on disk0")
    tab.click("#map [data-block='7']")
    equal(text("#contents"), "Block 7 (main 0): int main(void);")


def test_a_block_or_an_inode_shows_its_bytes():
    show(TOUR)
    forward(8)
    tab.click("#inodes tr:nth-child(3)")
    equal(text("#bytes").split("\n"), ["00020  6d 61 69 6e 00  name `main`",
                                       "00025  8c              0x8c: in use, size 12",
                                       "00026  07              start block 7",
                                       "00027  01              0x01: file, parent 1"])
    tab.click("#map [data-block='7']")
    dumped = ["01c00  69 6e 74 20 6d 61 69 6e 28 76 6f 69 64 29 3b 00  |int main(void);.|",
              "01c10  " + "00 " * 16 + " zeros (1008 bytes)"]
    equal(text("#bytes").split("\n"), dumped)
    tab.press("ArrowLeft")
    equal(text("#bytes").endswith("zeros (1024 bytes)"), True)
    tab.click("#map [data-block='0']")
    equal(text("#bytes").split("\n")[0], "00000  ff ff ff f0 " + "00 " * 12 + " in use: 0-27")


def test_text_stays_text():
    markup = "</script><img src=x onerror=document.title=1><!--"
    show(["M disk0", "C <b> 1", "B " + markup, "B \udcff\u202e"])
    forward(3)
    equal(text("#buffer"), markup)
    equal(inodes(), ["0 <b> 1 1 root"])
    equal(tab.each("img, b"), [])
    forward(1)
    equal(text("#buffer"), r"\xff\xe2\x80\xae")


def test_it_fits_a_phone():
    show(["M disk0"] + ["C deep 0", "Y deep"] * 40 + ["B " + "w" * 1024, "M " + "x" * 900], PHONE)
    for key in ("Home", "End", "ArrowLeft"):
        tab.press(key)
        equal(tab.value("document.documentElement.scrollWidth"), PHONE[0])
    equal(text(".current").endswith("… [cut: the line has 1026 bytes]"), True)


def test_an_empty_script():
    show([])
    tab.press("End", "e")
    equal((text("#position"), text("#script")), ("Step 0 of 0", "(no commands)"))


def test_ten_thousand_commands():
    show(LONG)
    tab.press("End")
    equal(text("#position"), "Step 10000 of 10000")
    equal(inodes(), ["1 b 50 1 root"])
    equal(text("#buffer"), "round 1249")
    equal(tab.each("#output div"), [".       3", "..      3", "b      50 KB"])
    equal(len(tab.each("#script div")), 7)
    tab.click("#slider")
    equal(abs(int(text("#position").split()[1]) - 5000) < 50, True)


def illustrate(pictures):
    for name, size in (("desktop", (1280, 600)), ("phone", (PHONE[0], 1650))):
        show(TOUR, size)
        forward(14)
        tab.screenshot(pictures / f"replay-{name}.png")
    show(LONG)
    load = tab.value("performance.getEntriesByType('navigation')[0].domComplete")
    print(f"10,000 commands: {(folder / 'page.html').stat().st_size} bytes, load {load:.0f} ms")
    for name, target in (("step", "5000 + i"), ("seek from end to end", "i % 2 * 10000")):
        mean = tab.value("{ const from = performance.now(); for (let i = 0; i < 100; i++) {"
                         f"seek({target}); document.body.offsetHeight; }}"
                         "(performance.now() - from) / 100 }")
        print(f"{name}, with layout: {mean:.1f} ms")


run_tests(globals())
