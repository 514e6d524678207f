import gc
import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # both cores are busy already
gc.set_threshold(100_000)  # else much of the time goes on searching parsed pages and SymPy's trees

import matplotlib.font_manager  # noqa: E402, F401  (else a kernel announces its first font scan)
from hypothesis import settings  # noqa: E402

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=40)
settings.load_profile("seeded")

# Two workers take files in this order. One builds the site and prints it while the other runs what
# needs no site. The long files follow, and the short ones come last, to even out the finish.
_FIRST = (
    "tests/browser/test_pdf.py",
    "book/",
    "tests/test_interruptions.py",
    "tests/browser/test_pages.py",
    "tests/browser/test_offline.py",
    "tests/browser/",
    "tests/test_cli.py",
    "tests/figures/",
    "tests/release/",
    "tests/site/",
    "",
)


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: next(n for n, s in enumerate(_FIRST) if item.nodeid.startswith(s)))
