"""A question, with Enter for yes and Esc for no."""

from functools import partial

from ...errors import UserError
from .. import theme
from ..canvas import Box
from ..state import Question
from ..ui import Ui
from .parts import Action, buttons, paragraph, text_box


def draw(ui: Ui, box: Box, question: Question) -> None:
    box = Box(box.centre[0] - 290, box.y + 0.2 * box.h, 580, box.h)
    ui.canvas.text(question.title, (box.x, box.y + 12), 20, bold=True, room=box.w)
    y = paragraph(ui, box._replace(y=box.y + 36), question.explanation) + 14
    if question.typed:
        text_box(ui, Box(box.x, y, box.w, 32), question.typed)
        y += 46
    ui.sheet_keys["return"] = answer = partial(_answer, ui, question)
    actions = [Action(question.yes, "Enter", answer, theme.SELECTED)]
    actions += [Action(question.other[0], "", question.other[1])] if question.other else []
    buttons(ui, box._replace(y=y), [*actions, Action("Cancel", "Esc", lambda: ui.state.ask(None))])
    paragraph(ui, box._replace(y=y + 40), question.problem, theme.WARNING)


def _answer(ui: Ui, question: Question) -> None:
    ui.state.ask(None)
    try:
        question.then(question.typed.text if question.typed else "")
    except UserError as error:
        question.problem = str(error)
        ui.state.ask(question)
