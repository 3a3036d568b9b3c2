"""A profile: the leader's commitment and the followers' configuration."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from .parts import Action


class Choice(NamedTuple):
    """The leader plays `action` with `probability`."""

    action: Action
    probability: Fraction


@dataclass(frozen=True)
class Placement:
    """`count` followers of the class named `follower_class` play `action`."""

    follower_class: str
    action: Action
    count: int


@dataclass(frozen=True)
class Profile:
    """What every player does. The strategy is empty in a game with no leader."""

    leader_strategy: tuple[Choice, ...]
    followers: tuple[Placement, ...]
