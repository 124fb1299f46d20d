"""A question, with Enter for yes and Esc for no."""

from functools import partial

from ...errors import UserError
from .. import theme
from ..canvas import Box
from ..sheets.parts import Action, buttons, paragraph, text_box
from ..state import Question
from ..ui import Ui
from .frame import framed, height_of

_WIDTH, _TOP, _MARGIN = 480, 78, 18
_TITLE, _TEXT_BOX, _BUTTONS = 32, 44, 26


def draw(ui: Ui, question: Question) -> None:
    width = _WIDTH - 2 * _MARGIN
    explanation, problem = (
        height_of(ui, width, text, 12) for text in (question.explanation, question.problem)
    )
    height = _TITLE + explanation + _TEXT_BOX * bool(question.typed) + problem + _BUTTONS + 2 * _MARGIN
    box = framed(ui, Box(ui.canvas.box.centre[0] - _WIDTH / 2, _TOP, _WIDTH, height)).inset(_MARGIN)
    ui.canvas.text(question.title, (box.x, box.y + 10), 17, bold=True, room=box.w)
    paragraph(ui, box._replace(y=box.y + _TITLE), question.explanation)
    y = box.y + _TITLE + explanation
    if question.typed:
        text_box(ui, Box(box.x, y, box.w, 32), question.typed)
        y += _TEXT_BOX
    paragraph(ui, box._replace(y=y), question.problem, theme.WARNING)
    ui.sheet_keys["return"] = answer = partial(_answer, ui, question)
    actions = [Action(question.yes, "Enter", answer, theme.SELECTED)]
    actions += [Action(question.other[0], "", question.other[1])] if question.other else []
    buttons(ui, box._replace(y=y + problem), [*actions, Action("Cancel", "Esc", lambda: ui.state.ask(None))])


def _answer(ui: Ui, question: Question) -> None:
    ui.state.ask(None)
    try:
        question.then(question.typed.text if question.typed else "")
    except UserError as error:
        question.problem = str(error)
        ui.state.ask(question)
