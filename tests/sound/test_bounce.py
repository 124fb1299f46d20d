import gc

from scaletor_live.offline.render import Outputs, render
from scaletor_live.sound.pyo_api import pyo
from tests.support import begun


def nodes():
    gc.collect()
    return {id(each) for each in gc.get_objects() if issubclass(type(each), pyo.PyoObjectBase)}


def test_renders_in_one_process_share_one_graph_and_add_nothing_to_it(tmp_path):
    outputs = Outputs(wav=tmp_path / "a.wav")
    render(begun("first-light"), outputs, 1)
    before = nodes()
    for preset in ("blue-hour", "nineteen", "first-light"):
        render(begun(preset), outputs, 1)
    assert before
    assert nodes() == before
