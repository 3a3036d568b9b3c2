"""The tables of a game and of a result."""

from .table import Layout

GAME_FORMAT = "firstmover-game"
RESULT_FORMAT = "firstmover-result"

_CHOICES = ("actions", "origin", "destination")

GAME = Layout("game", ("format", "version", "name"), ("format", "name"))
COSTS = Layout(
    "costs",
    ("resource", "from", "to", "paid by", "form"),
    ("resource",),
    other_names=("resources",),
    synonyms={"name": "resource", "cost": "1", "value": "1"},
    numbered=True,
)
LEADER = Layout("leader", _CHOICES, ("actions", "origin"))
FOLLOWERS = Layout(
    "followers",
    ("class", "count", *_CHOICES),
    ("count",),
    other_names=("classes", "followerclasses"),
    synonyms={"name": "class", "followerclass": "class"},
)
NODES = Layout("nodes", ("node", "x", "y", "through"), ("node",), synonyms={"name": "node"})
GAME_TABLES = (GAME, COSTS, LEADER, FOLLOWERS, NODES)

RESULT = Layout(
    "result",
    (
        *("format", "version", "status", "proof", "leader cost", "decimal", "lower bound", "upper bound"),
        *("gap", "commitment", "ties", "method", "seconds"),
    ),
    ("format",),
)
COMMITMENT = Layout("commitment", ("action", "probability", "decimal"), ("probability",))
CONFIGURATION = Layout("configuration", ("class", "action", "count"), ("count",))
LOADS = Layout("loads", ("resource", "load"), ("load",))
RESULT_TABLES = (RESULT, COMMITMENT, CONFIGURATION, LOADS)
