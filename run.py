"""Install into .venv what a command needs and lacks, then run the command there.

python3 run.py serve     build the site and serve it on this machine
python3 run.py test      lint, type-check and test; any further arguments go to pytest alone
python3 run.py build     write the site to _build/html
python3 run.py lab       open your own copies of the notebooks in JupyterLab
python3 run.py pdf       write the whole book to _build/book.pdf
python3 run.py problems  write homework sheets (see --help)
python3 run.py design    design a crossing from a project file (see --help)
python3 run.py refresh   run the notebooks and store their outputs
python3 run.py bench     measure the figures in docs/performance.md
"""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# Each command's file in requirements/.
PINS = {
    "serve": "site",
    "test": "test",
    "build": "site",
    "lab": "lab",
    "pdf": "pdf",
    "problems": "design",
    "design": "design",
    "refresh": "site",
    "bench": "test",
}


def variables() -> dict[str, str]:
    # The install compiles nothing, so without this every kernel would compile SciPy and SymPy anew.
    return {name: text for name, text in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}


def run_module(*arguments: str, folder: Path = ROOT) -> None:
    status = subprocess.call([str(PYTHON), "-m", *arguments], cwd=folder, env=variables())
    if status:
        sys.exit(status)


def test_everything() -> None:
    run_module("ruff", "check", ".")
    run_module("ruff", "format", "--check", ".")
    with subprocess.Popen([str(PYTHON), "-m", "mypy"], cwd=ROOT, env=variables()) as mypy:
        # A notebook's cells share a kernel, so a file stays on one core. conftest.py orders them.
        run_module("pytest", "-n", "2", "--dist", "loadfile", "--no-loadscope-reorder")
    if mypy.returncode:
        sys.exit("mypy found the faults that are listed above the tests.")


def find_packages() -> "Path | None":
    """The environment's site-packages, if its Python starts and has pip."""
    code = "import os, pip; os.write(1, os.fsencode(os.path.dirname(pip.__path__[0])))"
    try:
        done = subprocess.run([str(PYTHON), "-I", "-c", code], capture_output=True)
    except OSError:
        return None
    return None if done.returncode else Path(os.fsdecode(done.stdout))


def make_environment() -> Path:
    print("Making .venv.", flush=True)
    try:
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    except subprocess.CalledProcessError:
        sys.exit("Python could not make .venv. On Debian or Ubuntu, install python3-venv first.")
    except OSError as error:
        sys.exit(f"Python could not make .venv ({error}). Delete that folder, and try again.")
    return find_packages() or sys.exit("The Python in .venv does not start. Delete that folder.")


def link_library(packages: Path) -> None:
    """Put this clone on the environment's path, ahead of any editable install."""
    # Windows reads this file in the locale's encoding, so the path is spelt in ASCII.
    line = f"import sys; sys.path.append({str(ROOT)!a})\n".encode()
    link = packages / "0-siphonlib.pth"
    if not link.exists() or link.read_bytes() != line:
        replace(link, line)


def replace(path: Path, content: bytes) -> None:
    partial = path.with_suffix(".partial")
    partial.write_bytes(content)
    partial.replace(path)


def install(packages: Path, share: str) -> None:
    """Install those of a file's pins that the environment's record lacks."""
    lines = (ROOT / "requirements" / f"{share}.txt").read_text("ascii").splitlines()
    wanted = [line for line in lines if line and not line.startswith("#")]
    record = packages / "siphonlib-pins.txt"
    installed = record.read_text("ascii").splitlines() if record.exists() else []
    missing = [pin for pin in wanted if pin not in installed]
    if not missing:
        return
    # Pip would take a package that it was stopped from finishing for a whole one.
    for information in packages.glob("*.dist-info"):
        if not (information / "INSTALLER").exists():
            shutil.rmtree(information)
    names, versions = {pin.split("==")[0] for pin in missing}, {pin.split()[0] for pin in wanted}
    kept = [p for p in installed if p.split()[0] in versions or p.split("==")[0] not in names]
    replace(record, "\n".join(kept).encode())
    print(f"Installing up to {len(names)} packages into .venv, for this once.", flush=True)
    # Bytecode for every module would add a third to the size, and most of the time.
    options = ["--no-deps", "--no-compile", "--disable-pip-version-check"]
    if share != "test":  # one solver that the tests compare with needs a package with no wheel
        options.append("--only-binary=:all:")
    if subprocess.call([str(PYTHON), "-m", "pip", "install", *options, *missing]):
        sys.exit(
            "The install failed, for the reason above. It needs the internet, and a 64-bit Python "
            "from 3.11 to 3.14. Run the same command to try again."
        )
    replace(record, "\n".join(kept + missing).encode())


def main(command: str = "", *arguments: str) -> None:
    if command not in PINS:
        print(__doc__)
        sys.exit(0 if command in ("-h", "--help") else 2)
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"The book needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    packages = find_packages() or make_environment()
    link_library(packages)
    install(packages, PINS[command])
    if command == "test" and not arguments:
        test_everything()
    elif command == "test":
        run_module("pytest", *arguments)
    elif command == "bench":
        run_module("benchmarks", *arguments)
    else:
        run_module("siphonlib.cli", command, *arguments, folder=Path.cwd())


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
