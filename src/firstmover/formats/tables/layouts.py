"""The tables of a game."""

from .headers import PLAYERS, TableLayout

GAME_FORMAT = "firstmover-game"
TEMPLATE = "`firstmover template my-game.xlsx` writes a workbook to fill in."

_NAME = "( (name|id|label))?"
_CLASS = f"(name of (the )?)?({PLAYERS} )?(class|classes|groups?){_NAME}|{PLAYERS} type"
_RESOURCE = f"(name of (the )?)?resources?{_NAME}"
_NUMBER = "(number|no|num|count)( of)?"
_EXTRA = "(extra|additional) costs?"
_CHOICES = ("actions", "origin", "destination")
_ALLOWED = "(allowed|available|possible|permitted|eligible|usable)"
_START = f"(origin|from|source|start|tail)( (node|zone))?{_NAME}"
_END = f"(destination|dest|to|target|end|head)( (node|zone))?{_NAME}"
_WORDED_CHOICES = {
    "actions": f"(leader s |leaders? |her |their )?({_ALLOWED} )?"
    "(actions?( (set|list))?|choices?|options?|strateg(y|ies)|alternatives|moves|resources?|routes|paths)"
    f"( {_ALLOWED})?|{_ALLOWED}( (servers|links|sites))?|(can|may) (use|choose( from)?)",
    "origin": _START,
    "destination": _END,
}
_MANY = f"(?=.*s$|people){PLAYERS}"

GAME = TableLayout(
    "game",
    ("format", "version", "name", "unit", "crs"),
    ("format", "name", "unit"),
    wordings={
        "name": "game name|title",
        "unit": "unit vehicles|vehicles per player",
        "crs": "coordinate (reference )?system",
    },
    needs="name",
    advice=TEMPLATE,
)
COSTS = TableLayout(
    "costs",
    ("resource", "from", "to", "capacity", "toll", "geometry", "paid by", "form"),
    ("resource",),
    other_names=("resources",),
    synonyms={"name": "resource", "cost": "1", "value": "1"},
    numbered=True,
    titles="(resource |resources and )?(costs?|delays|prices)( functions| (by|per) (load|resource))?"
    "|resources?",
    wordings={
        "resource": f"{_RESOURCE}|id|label",
        "from": _START,
        "to": _END,
        "load": f"load( (in )?{PLAYERS})?|({_NUMBER} )?{_MANY}",
        "capacity": f"(capacity( in)?|(capacity )?max(imum)?)( {_NUMBER})? {PLAYERS}"
        f"|{PLAYERS} (capacity|limit)|(max(imum)? )?capacity",
        "toll": f"tolls?( each| per {PLAYERS})?",
        "geometry": "wkt",
        "paid by": "paid by|payer|who pays",
        "form": "(cost )?form( of (the )?cost)?|(cost )?(type|kind)",
    },
    needs="resource, value 1, value 2, ... (the cost at each load)",
    advice=TEMPLATE,
)
LEADER = TableLayout(
    "leader",
    (*_CHOICES, "weight"),
    ("actions", "origin"),
    titles="leader( ?s)?( (actions?|choices|options|strategies|moves|trip))?",
    wordings={**_WORDED_CHOICES, "weight": f"(leader( ?s)? )?weight( (in )?{PLAYERS})?"},
    needs="actions",
    advice=TEMPLATE,
)
FOLLOWERS = TableLayout(
    "followers",
    ("class", "count", "weight", *_CHOICES),
    ("count",),
    other_names=("classes", "followerclasses"),
    synonyms={"name": "class", "followerclass": "class"},
    titles=f"followers?( actions)?|({PLAYERS} )?classes|({PLAYERS} )?groups|{_MANY}",
    wordings={
        "class": f"{_CLASS}|(?!.*s$|people){PLAYERS}{_NAME}|type|category|segment|id|label",
        "count": f"({_NUMBER}|how many)( {PLAYERS})?( (in|per) (the )?(class|group))?"
        f"|{PLAYERS} (count|number)|((class|group) )?size|{_MANY}"
        "|n|qty|quantity|headcount|population|members|demand",
        "weight": f"((class|{PLAYERS}) )?weight( each| per {PLAYERS})?|(job|task|request) size|pce|pcu",
        **_WORDED_CHOICES,
    },
    counts_or_names=_MANY,
    needs="class, count, actions",
    advice=TEMPLATE,
)
EXTRA_COSTS = TableLayout(
    "extra_cost",
    ("class", "resource", "extra cost"),
    ("extra cost",),
    matrix=True,
    titles=_EXTRA,
    wordings={
        "class": _CLASS,
        "resource": f"{_RESOURCE}|(server|link|site){_NAME}",
        "extra cost": f"{_EXTRA}|cost|latency",
    },
    needs="class, and one for each resource",
    advice=TEMPLATE,
)
NODES = TableLayout(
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

RESULT_TABLES = tuple(
    TableLayout(name, (), ()) for name in ("result", "commitment", "configuration", "loads", "link_flows")
)
"""Those of a result, which may lie beside a game's."""
