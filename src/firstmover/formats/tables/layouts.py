"""The tables of a game and of a result."""

from .headers import PLAYERS, Layout

GAME_FORMAT = "firstmover-game"
RESULT_FORMAT = "firstmover-result"
TEMPLATE = "`firstmover template my-game.xlsx` writes a workbook to fill in."

_NAME = "( (name|id|label))?"
_CLASS = f"(name of (the )?)?({PLAYERS} )?(class|classes|groups?){_NAME}|{PLAYERS} type"
_RESOURCE = f"(name of (the )?)?resources?{_NAME}"
_NUMBER = "(number|no|num|count)( of)?"
_EXTRA = "(extra|additional) costs?"
_CHOICES = ("actions", "origin", "destination")
_WORDED_CHOICES = {
    "actions": "(leader s |leaders? |her |their )?((allowed|available|possible|permitted) )?"
    "(actions?|choices|options|strategies)|(allowed|available|possible|permitted) resources|can use",
    "origin": f"origin( (node|zone))?{_NAME}",
    "destination": f"destination( (node|zone))?{_NAME}",
}

GAME = Layout(
    "game",
    ("format", "version", "name", "unit"),
    ("format", "name", "unit"),
    wordings={"name": "game name|title", "unit": "unit vehicles|vehicles per player"},
    needs="name",
    advice=TEMPLATE,
)
COSTS = Layout(
    "costs",
    ("resource", "from", "to", "capacity", "paid by", "form"),
    ("resource",),
    other_names=("resources",),
    synonyms={"name": "resource", "cost": "1", "value": "1"},
    numbered=True,
    titles="(resource |resources and )?costs?( (by|per) (load|resource))?|resources?",
    wordings={
        "resource": _RESOURCE,
        "from": "from node",
        "to": "to node",
        "capacity": f"(capacity( in)?|(capacity )?max(imum)?)( {_NUMBER})? {PLAYERS}"
        f"|{PLAYERS} (capacity|limit)|(max(imum)? )?capacity",
        "paid by": "paid by|payer|who pays",
        "form": "(cost )?form( of (the )?cost)?|cost type",
    },
    needs="resource, value 1, value 2, ... (the cost at each load)",
    advice=TEMPLATE,
)
LEADER = Layout(
    "leader",
    (*_CHOICES, "weight"),
    ("actions", "origin"),
    titles="leader( ?s)?( (actions?|choices|options|strategies|trip))?",
    wordings={**_WORDED_CHOICES, "weight": f"(leader( ?s)? )?weight( (in )?{PLAYERS})?"},
    needs="actions",
    advice=TEMPLATE,
)
FOLLOWERS = Layout(
    "followers",
    ("class", "count", *_CHOICES),
    ("count",),
    other_names=("classes", "followerclasses"),
    synonyms={"name": "class", "followerclass": "class"},
    titles=f"followers?( actions)?|({PLAYERS} )?classes|{PLAYERS} groups",
    wordings={
        "class": _CLASS,
        "count": f"({_NUMBER}|how many)( {PLAYERS})?|{PLAYERS} (count|number)|(class|group) size",
        **_WORDED_CHOICES,
    },
    needs="class, count, actions",
    advice=TEMPLATE,
)
EXTRA_COSTS = Layout(
    "extra_cost",
    ("class", "resource", "extra cost"),
    ("extra cost",),
    matrix=True,
    titles=_EXTRA,
    wordings={"class": _CLASS, "resource": _RESOURCE, "extra cost": f"{_EXTRA}|cost|latency"},
    needs="class, and one for each resource",
    advice=TEMPLATE,
)
NODES = Layout(
    "nodes",
    ("node", "x", "y", "through"),
    ("node",),
    synonyms={"name": "node"},
    wordings={
        "node": f"node{_NAME}",
        "x": "x coord(inate)?|longitude",
        "y": "y coord(inate)?|latitude",
        "through": "(pass )?through( traffic| node)?",
    },
    needs="node",
    advice=TEMPLATE,
)
GAME_TABLES = (GAME, COSTS, LEADER, FOLLOWERS, EXTRA_COSTS, NODES)

RESULT = Layout(
    "result",
    (
        *("format", "version", "status", "proof", "leader cost", "decimal", "lower bound", "upper bound"),
        *("gap", "commitment", "ties", "method", "seconds"),
    ),
    ("format",),
)
COMMITMENT = Layout("commitment", ("action", "probability", "decimal"), ("probability",))
CONFIGURATION = Layout("configuration", ("class", "action", "count", "vehicles", "extra cost"), ("count",))
LOADS = Layout("loads", ("resource", "load", "capacity"), ("load",))
LINKS = Layout("link_flows", ("link", "from", "to", "flow", "leader flow", "time"), ("link",))
RESULT_TABLES = (RESULT, COMMITMENT, CONFIGURATION, LOADS)
