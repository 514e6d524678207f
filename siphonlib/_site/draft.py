"""Sphinx writes its files in place, so it is given a draft, and only a finished draft is shown."""

import errno
import filecmp
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from siphonlib import files
from siphonlib._site import FILES_FOLDER

RECORD = ".siphonbook"
"""Marks a folder as a site, and lists the files that the build put there."""

# What version 1.0, which kept no list, may have left.
_UNLISTED = (f"{FILES_FOLDER}/*", "book/whole-book.html")


@contextmanager
def drafting(site: Path, cache: Path) -> Iterator[Path]:
    """An empty folder to build in. Its files go to `site` if the block ends without an error."""
    draft = cache / "draft"
    cache.mkdir(parents=True, exist_ok=True)
    with _alone(cache / "lock"):
        if draft.exists():
            # The last build did not finish, so what it cached may be cut short. Also, Sphinx warns
            # only as it reads a page. The notebooks' outputs are written whole, and can stay.
            (cache / "environment.pickle").unlink(missing_ok=True)
            for folder in filter(Path.exists, [cache / "outputs", draft]):
                shutil.rmtree(folder)
        draft.mkdir()
        yield draft
        _publish(draft, site)
        shutil.rmtree(draft)


def _publish(draft: Path, site: Path) -> None:
    """Bring `site` into line with `draft`. Files that no build wrote are left alone."""
    new = {path.relative_to(draft) for path in draft.rglob("*") if path.is_file()}
    listed = map(Path, (site / RECORD).read_text("utf-8", "replace").splitlines())
    old = {name for name in listed if not name.anchor and ".." not in name.parts}
    old |= {path.relative_to(site) for pattern in _UNLISTED for path in site.glob(pattern)}
    _record(site, old | new)
    for folder in {(site / name).parent for name in old | new}:
        files.tidy(folder)
    changed: dict[Path, bytes | Path] = {}
    # Pages come last, so that none asks for a file that is not there yet.
    for name in sorted(new, key=lambda name: (name.suffix == ".html", name)):
        source, target = draft / name, site / name
        if not (target.is_file() and filecmp.cmp(source, target, shallow=False)):
            target.parent.mkdir(parents=True, exist_ok=True)
            is_from_cache = source.stat().st_nlink > 1  # the 75 MB of Pyodide and JupyterLite
            changed[target] = source if is_from_cache else source.read_bytes()
    files.write_all(changed)
    for name in old - new:
        if (site / name).is_file():
            (site / name).unlink()
        with suppress(OSError):  # at the first folder that holds something
            for folder in name.parents[:-1]:
                (site / folder).rmdir()
    _record(site, new)


def _record(site: Path, names: set[Path]) -> None:
    files.write(site / RECORD, "".join(sorted(f"{name.as_posix()}\n" for name in names)))


@contextmanager
def _alone(lock: Path) -> Iterator[None]:
    """Wait for any other build of this site. The system frees the lock of one that is killed."""
    with open(lock, "ab") as file:
        if not _take(file.fileno()):
            print("Waiting for another build of this site to finish.", flush=True)
            while not _take(file.fileno()):
                time.sleep(0.5)
        yield


def _take(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno not in (errno.EACCES, errno.EAGAIN)  # some network disks have no locks
    return True
