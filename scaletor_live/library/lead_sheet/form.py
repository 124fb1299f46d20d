"""Puts a sheet's repeats and jumps as a chart needs them, where the two have different customs."""

from itertools import pairwise

from .measure import JUMPS, FormSign, Measure


def settle_form(measures: list[Measure], first: Measure) -> None:
    """`first` is the first after any pickup."""
    _settle_codas(measures)
    _settle_far_ending(measures)
    for measure in measures:
        if not measure.signs & JUMPS:
            if FormSign.AL_CODA in measure.signs:  # alone, it is how many write "To Coda"
                measure.signs.add(FormSign.TO_CODA)
            measure.signs -= {FormSign.AL_CODA, FormSign.AL_FINE}
    # A chart goes back to the bar after its intro, but a sheet to its very start.
    repeats = (measure for measure in measures if measure.starts_repeat or measure.ends_repeat)
    first.starts_repeat |= not next((measure.starts_repeat for measure in repeats), True)
    if first.mark.casefold() == "intro" and not _with(FormSign.SEGNO, measures):
        for measure in _with(FormSign.DA_CAPO, measures):
            measure.signs = measure.signs - JUMPS | {FormSign.DAL_SEGNO}
            first.signs.add(FormSign.SEGNO)


def _with(sign: FormSign, measures: list[Measure]) -> list[Measure]:
    return [measure for measure in measures if sign in measure.signs]


def _settle_codas(measures: list[Measure]) -> None:
    """The last coda sign is where the coda starts, and any before it is where the music leaves for it."""
    codas = {FormSign.CODA, FormSign.CODA_SYMBOL}
    signed = [measure for measure in measures if measure.signs & codas or measure.mark.casefold() == "coda"]
    for measure in signed:
        measure.signs -= codas
        measure.signs.add(FormSign.CODA if measure is signed[-1] else FormSign.TO_CODA)


def _settle_far_ending(measures: list[Measure]) -> None:
    """In "D.C. al 3rd ending" that ending stands after the jump, so it is a coda in all but name."""
    if _with(FormSign.CODA, measures):
        return
    leaves = None
    for measure, following in pairwise(measures):
        if 1 in following.ending:
            leaves = measure
        elif leaves and following.ending and measure.signs & JUMPS and not measure.ends_repeat:
            leaves.signs.add(FormSign.TO_CODA)
            measure.signs = measure.signs & JUMPS | {FormSign.AL_CODA}
            following.signs.add(FormSign.CODA)
            following.ending = ()
            return
