"""Every known model, under the names that each system gives its ports."""

from itertools import chain

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scaletor_controllers.devices import devices_of, ports_of, spelt_out
from scaletor_controllers.hub import Hub, recognise
from scaletor_controllers.port_names import matching
from tests.controllers import gear
from tests.controllers.bench import PROFILES, Bench
from tests.controllers.gear import MODELS, model_of, on_alsa, on_windows

NAMINGS = [getattr(gear, name) for name in dir(gear) if name.startswith("on_")]
everywhere = pytest.mark.parametrize("naming", NAMINGS, ids=lambda naming: naming.__name__)


def listed(naming, model, socket=0, place=0):
    return tuple(
        [f"{name} {place + step}" if naming is on_windows else name for step, name in enumerate(names)]
        for names in naming(model, socket)
    )


def test_every_device_with_a_profile_is_among_the_models():
    assert {model.profile for model in MODELS} == {recognise(p.ports[0], PROFILES).key for p in PROFILES}


@everywhere
@pytest.mark.parametrize(("socket", "place"), [(0, 0), (0, 2), (1, 1)])
def test_each_model_connects_once_on_the_port_with_its_controls(naming, socket, place):
    desk = Bench("Nothing").desk
    for model in MODELS:
        hub, (inputs, outputs) = Hub(desk, PROFILES, print), listed(naming, model, socket, place)
        hub.see_ports(inputs, outputs)
        found = [(port, each.output, each.surface.profile.key) for port, each in hub.connections.items()]
        assert found == [(inputs[model.surface], outputs[model.surface], model.profile)]


@pytest.mark.parametrize(
    ("port", "key"),
    [
        ("Minilab3", "minilab-3"),
        ("Launchkey Mini MK3 DAW Port", "launchkey-mk3"),
        ("MIDIIN2 (Launchkey Mini MK3 MID", "launchkey-mk3"),
        ("MIDIOUT2 (Launchkey Mini MK3 MI", "launchkey-mk3"),
        ("Launchkey MK4 49:Launchkey MK4 49 Launchkey MK4  24:0", None),
        ("Launchkey MK4 49:Launchkey MK4 49 Launchkey MK4  24:1", "launchkey-mk4"),
        ("Launch Control XL:Launch Control XL Launch Contro 20:1", None),
        ("Midi-Bridge:Launchpad X: LPX MIDI (capture)", "launchpad-x"),
        ("Midi-Bridge:Launchpad X: LPX DAW (capture)", None),
        ("rtpmidid:X-Touch 128:3", "mackie-control"),
        ("KeyLab:KeyLab MCU/HUI 24:2", "mackie-control"),
    ],
)
def test_names_that_players_have_reported(port, key):
    assert getattr(recognise(port, PROFILES), "key", None) == key


@everywhere
def test_a_device_has_all_its_ports_and_no_others_wherever_it_is_plugged_in(naming):
    numbered = naming is on_windows
    later = {model: [*chain(*listed(naming, model, 1, 3))] for model in MODELS}
    for model in MODELS:
        inputs, outputs = listed(naming, model)
        device = devices_of(inputs + outputs, numbered)[inputs[model.surface]]
        assert ports_of([device], chain(*later.values()), numbered) == set(later[model]), device


def test_the_ports_of_a_loopback_program_are_not_one_device():
    ports = ["loopMIDI Port", "loopMIDI Port 1", "IAC Driver Bus 1", "IAC Driver Bus 2"]
    assert [*devices_of(ports, False).values()] == ports


def test_a_device_that_joins_jack_as_two_clients_is_one():
    assert set(devices_of(["X-Touch:in", "X-Touch-01:out"], False).values()) == {"X-Touch"}


def test_a_learnt_knob_does_not_connect_the_spare_port_of_the_same_name():
    inputs, outputs = on_alsa(model_of("Launch Control XL"))
    bench = Bench(inputs[0])
    bench.hub.see_ports(inputs, outputs)
    bench.learn("tempo", "B8 0D 10", "B8 0D 11")
    assert (len(bench.hub.bindings), [*bench.hub.connections]) == (1, inputs[:1])


def test_a_port_that_only_its_number_tells_apart_is_found_in_another_socket():
    today, tomorrow = (on_alsa(model_of("Launchkey MK4 49"), socket)[0] for socket in (0, 1))
    assert [matching(port, tomorrow, False) for port in today] == [[port] for port in tomorrow]


PIECES = [
    "MIDIIN2 (",
    "Midi-Bridge:",
    "a2j:",
    ":(capture_1)",
    " MIDI",
    " 2",
    ":",
    " 20:1",
    ")",
    "2- ",
    "Pad",
    " ",
]


@given(
    st.lists(st.lists(st.sampled_from(PIECES) | st.text(max_size=3)).map("".join), max_size=4), st.booleans()
)
def test_any_port_is_among_those_of_its_own_device(ports, numbered):
    for port, device in devices_of(ports, numbered).items():
        assert port in spelt_out(port)
        assert port in ports_of([device], ports, numbered)
