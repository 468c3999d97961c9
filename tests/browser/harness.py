"""What the tests of the pages share: a temporary folder, a browser tab, and the loop of tests."""
import sys
import tempfile
import traceback
from pathlib import Path

from chromium import Chromium

ROOT = Path(__file__).resolve().parents[2]
FSLAB, FS, CREATE_FS = ROOT / "build/bin/fslab", ROOT / "fs", ROOT / "create_fs"
DESKTOP, PHONE = (1280, 720), (360, 740)

scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
folder = Path(scratch.name)
tab = Chromium(folder / "profile")


def equal(got, wanted):
    if got != wanted:
        raise AssertionError(f"got {got!r}, wanted {wanted!r}")


def text(selector):
    [only] = tab.each(selector)
    return only


def check_the_page_kept_quiet():
    requests = [sent["request"]["url"] for sent in tab.seen("Network.requestWillBeSent")]
    equal([url[:5] for url in requests if not url.startswith(("data:", "blob:"))], ["file:"])
    equal(tab.seen("Runtime.exceptionThrown") + tab.seen("Log.entryAdded"), [])


def passes(test):
    try:
        test()
        check_the_page_kept_quiet()
    except Exception:
        print(f"FAIL {test.__name__}\n{traceback.format_exc()}")
        return False
    return True


def run_tests(names):
    """Runs each test_* of a module, and then its illustrate if a folder was named."""
    try:
        results = [passes(test) for name, test in list(names.items()) if name[:5] == "test_"]
        if len(sys.argv) > 1:
            Path(sys.argv[1]).mkdir(parents=True, exist_ok=True)
            names["illustrate"](Path(sys.argv[1]))
    finally:
        tab.close()
        scratch.cleanup()
    print(f"{results.count(True)} passed, {results.count(False)} failed")
    sys.exit(not all(results))
