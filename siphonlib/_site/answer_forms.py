"""Answer boxes as HTML forms, and the data by which book/_static/answers.js marks them."""

import json
from html import escape
from typing import Any

from siphonlib.teaching._html import typeset
from siphonlib.teaching._units import raised
from siphonlib.teaching.answers import Answer, AnswerBox, marking_data, reading_data


def answer_box_html(box: AnswerBox) -> str:
    """A form for each answer, holding its verdicts."""
    return f'<div class="answer-box">{"".join(map(_form_html, box.answers))}</div>'


def reading_script() -> str:
    """The script, one for the whole site, that must run before answers.js."""
    return f"window.siphonbookReading = {_json(reading_data())};\n"


def _json(data: Any) -> str:
    return json.dumps(data, separators=(",", ":"), allow_nan=False)


def _form_html(answer: Answer) -> str:
    data = marking_data(answer)
    for key in "verdicts", "unitSlips":
        data[key] = [(low, high, typeset(reply)) for low, high, reply in data[key]]
    accuracy, unit = raised(escape(answer.accuracy)), raised(escape(answer.unit))
    return (
        f'<form class="answer" data-answer="{escape(_json(data))}"><label>'
        f"<span>{typeset(answer.question)} <small>({accuracy})</small></span>"
        '<span class="answer-entry"><input type="text" autocomplete="off" autocapitalize="off" '
        f'spellcheck="false" size="12"> {unit}</span></label>'
        '<button type="submit">Check</button><p class="answer-reply" aria-live="polite"></p></form>'
    )
