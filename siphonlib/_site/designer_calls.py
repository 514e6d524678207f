"""What the designer's page asks of Python. Forms and replies are JSON, and files are base64."""

from base64 import b64decode, b64encode
from contextlib import suppress
from functools import lru_cache
from typing import Any

from siphonlib import project
from siphonlib._site import designer_results, designer_values
from siphonlib._site.designer_values import SURVEY, Form
from siphonlib.project import FIELDS, Design, ProjectError


def calculate(form: Form) -> dict[str, Any]:
    """The `result`, or else a `fault` and its field; and the `ground`, if it can be drawn."""
    reply: dict[str, Any] = {"ground": ""}
    with suppress(ProjectError):  # the design will report it
        system = designer_values.system_of(form)
        points, note = designer_values.ground(form)
        reply["ground"] = designer_results.sketch(FIELDS[SURVEY].read(points, system), system, note)
    try:
        return reply | {"result": designer_results.shown(_design(tuple(form.items())))}
    except ProjectError as error:
        return reply | {"fault": {"name": designer_values.name_of(error, form), "text": str(error)}}


def open_file(content: str) -> dict[str, str]:
    return designer_values.from_file(b64decode(content))


def read_survey(form: Form, content: str, name: str) -> dict[str, str]:
    """A dropped file as `text` for the survey's field, and a `note` on how it was read."""
    points, note = designer_values.ground(form, b64decode(content), name)
    text = designer_values.survey_text(points, designer_values.system_of(form))
    return {"text": text, "note": note}


def convert(form: Form, units: str) -> dict[str, str]:
    return designer_values.in_system(form, units)


def download(form: Form, name: str, book: str = "") -> str:
    """One of `outputs.NAMES`, or "project.toml", which can be had of an unfinished form too."""
    from siphonlib.project import outputs  # the first verdict need not wait for it

    if name == "project.toml":
        content = designer_values.to_file(form).encode("utf-8", "replace")
    else:
        content = outputs.content(_design(tuple(form.items())), name, book=book)
    return b64encode(content).decode()


@lru_cache(maxsize=4)
def _design(form: tuple[tuple[str, str], ...]) -> Design:
    tables = designer_values.to_tables(dict(form))
    try:
        # A page cannot look beside a project for its survey, so the name is never followed.
        ground = tables.get("ground", {})
        if "file" in ground and "points" not in ground:
            raise ProjectError("ground.file", "")
        return project.design(project.from_dict(tables))
    except ProjectError as error:
        if error.key != "ground.file":
            raise
    if name := ground.get("file"):
        raise ProjectError(SURVEY, f"The survey is in {name}. Choose that file here, or drop it.")
    raise ProjectError(SURVEY, "The survey is missing. Paste it here, or choose its file.")
