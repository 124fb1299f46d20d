"""`presets`, `controllers` and `controls`."""

from typing import Annotated

from typer import Argument, Option

from .common import notify


def presets() -> None:
    """List the presets, by slot, and the set lists."""
    from ..library import folders
    from ..library.preset.shelf import listings
    from ..library.set_list.set_list_places import set_list_files

    shelf = listings(notify)
    keys, names = (max(len(getattr(item, field)) for item in shelf) for field in ("key", "name"))
    for item in shelf:
        about = "(yours) " * item.is_users + item.about
        print(f"{item.key:<{keys}}  {item.name:<{names}}  slot {item.slot:<3} {about}".rstrip())
    notify(f"\nSet lists: {', '.join(set_list_files())}. Your own files go in {folders.home()}.")


def controllers(
    profile: Annotated[str | None, Argument(help="Only this one.")] = None,
    copy: Annotated[bool, Option("--copy", help="Copy that profile into your folder, to edit.")] = False,
) -> None:
    """List the controller profiles, and draw each layout as a card to print."""
    from ..errors import UserError
    from ..library import layouts
    from .cards import print_card

    if copy:
        if profile is None:
            raise UserError("--copy needs a profile; name one, such as nanokontrol2")
        print(layouts.copy_to_edit(profile))
        return
    chosen = [layouts.load_profile(profile)] if profile else layouts.load_profiles(notify)
    for each in chosen if not profile else ():
        print(f"{each.key:<20} {each.name}")
    for each in chosen:
        print_card(each)


def controls() -> None:
    """Print the reference of every control and action."""
    from ..music.console.reference import reference

    print(reference(), end="")
