"""Which of a file's channels is read."""

from collections.abc import Sequence

import numpy as np

from pyxl.motions.directions import is_direction_known, lies_along, points_to
from pyxl.motions.layouts import Channel
from pyxl.motions.layouts.headings import bare
from pyxl.motions.layouts.order import are_multiples
from pyxl.wording.problems import InputError, problem

MOST_LISTED = 12


def channel_names(channels: list[Channel]) -> list[str]:
    return [f"{at} ({each.direction})" if each.direction else str(at) for at, each in enumerate(channels, 1)]


def chosen_channel(channels: list[Channel], choice: str | None, require: bool, file: str) -> int:
    """Without a `choice`, the first that is known to be horizontal, unless one is `require`d."""
    names = channel_names(channels)
    if choice:
        return _named(channels, choice, names, file)
    candidates = [at for at, each in enumerate(channels) if not each.vertical]
    if require and len(candidates) > 1:
        raise choice_needed(file, names)
    candidates = [at for at in candidates if not _copies_vertical(channels[at], channels)]
    # A column that never changes is a flag, or a dead channel.
    candidates = [at for at in candidates if np.ptp(channels[at].values) > 0] or candidates
    if len(candidates) < 2:
        return next(iter(candidates), next((at for at, each in enumerate(channels) if each.vertical), 0))
    # Of three components, one is vertical.
    of_three = len(channels) == 3 and any(each.vertical for each in channels)
    if of_three or are_multiples([channels[at].values for at in candidates]):
        return candidates[0]
    if known := [at for at in candidates if is_direction_known(channels[at].direction)]:
        return known[0]
    headed = [f"{at} {each.description}".strip() for at, each in enumerate(channels[:MOST_LISTED], 1)]
    raise InputError([problem("motions.unknown_directions", file=file, channels=headed)])


def _copies_vertical(channel: Channel, channels: list[Channel]) -> bool:
    verticals = (each.values for each in channels if each.vertical and not channel.direction)
    return any(are_multiples([values, channel.values]) for values in verticals)


def _named(channels: list[Channel], choice: str, names: list[str], file: str) -> int:
    numbered = [(str(at), name) for at, name in enumerate(names, 1)]
    if any(choice in each for each in numbered):
        return chosen_alias(numbered, choice, names, file)
    aliases = [(each.direction, each.description, bare(each.description)) for each in channels]
    if not _matching(aliases, choice):
        for matches in (points_to, lies_along):
            if found := [at for at, each in enumerate(channels) if matches(each.direction, choice)]:
                return _only(found, choice, names, file)
    return chosen_alias(aliases, choice, names, file)


def chosen_alias(aliases: Sequence[Sequence[str]], choice: str, offered: list[str], file: str) -> int:
    return _only(_matching(aliases, choice), choice, offered, file)


def _matching(aliases: Sequence[Sequence[str]], choice: str) -> list[int]:
    return [at for at, names in enumerate(aliases) if choice.casefold() in map(str.casefold, names)]


def _only(found: list[int], choice: str, offered: list[str], file: str) -> int:
    if len(found) != 1:
        listed = offered[:MOST_LISTED]
        raise InputError([problem("motions.unknown_channel", file=file, channel=choice, channels=listed)])
    return found[0]


def choice_needed(file: str, names: list[str]) -> InputError:
    return InputError([problem("motions.choose_channel", file=file, channels=names[:MOST_LISTED])])
