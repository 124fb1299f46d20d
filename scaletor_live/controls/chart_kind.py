"""A chart as the value of a control."""

from ..theory.chart import Chart
from ..theory.chart_reading import read_chart
from .kinds import Kind


class Charts(Kind[Chart]):
    allowed = "a chart, such as | Dm7 G7 | Cmaj7 |, or none"

    def read(self, given: object) -> Chart:
        if not isinstance(given, str | Chart):
            raise self._refuse(given)
        return read_chart(given) if isinstance(given, str) else given

    def store(self, value: Chart) -> str:
        return value.text

    def show(self, value: Chart) -> str:
        return " ".join(value.text.split()) or "none"
