"""The presets that a performance knows of, and saving one more."""

from collections.abc import Callable

from ..library.preset import presets, shelf
from ..library.preset.shelf import Listing
from ..music.moments.scene import Preset, Scene
from .sender import Jobs, Notify, Sender


class KnownPresets:
    def __init__(self, jobs: Jobs, notify: Notify) -> None:
        self._jobs, self.notify = jobs, notify
        self.by_identity: dict[str, Listing] = {}
        self.slots: frozenset[int] = frozenset()
        self.on_saved: Callable[[Preset], None] = lambda preset: None

    def see(self, listed: list[Listing]) -> None:
        self.by_identity = {item.identity: item for item in listed}
        self.slots = frozenset(item.slot for item in listed)

    def reread(self, sender: Sender) -> None:
        self._jobs.run(shelf.listings, self.see, sender)

    def save(self, scene: Scene, name: str | None, sender: Sender, then: Callable[[Preset], None]) -> None:
        def write() -> tuple[Preset, list[Listing]]:
            return presets.save_as(scene, name), shelf.listings()

        def saved(result: tuple[Preset, list[Listing]]) -> None:
            preset, listed = result
            then(preset)
            self.see(listed)
            self.on_saved(preset)
            self.notify(f'Saved "{preset.name}".')

        self._jobs.run(write, saved, sender)
