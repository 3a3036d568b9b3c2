"""The same game under other names and in another order, so that no result rests on either."""

from collections.abc import Iterable
from typing import Any

from ..model.game import Game
from .draws import Draws


def shuffled_game(game: Game, seed: int = 0) -> Game:
    """`game` with its resources, nodes, classes and actions renamed and reordered."""
    draws, document = Draws("shuffle", seed), game.to_dict()

    def renaming(names: Iterable[str], letter: str) -> dict[str, str]:
        return {name: f"{letter}{k}" for k, name in enumerate(draws.shuffled(list(dict.fromkeys(names))))}

    links = document["resources"]
    resource = renaming(links, "x")
    node = renaming(
        [*game.nodes, *(link[end] for link in links.values() for end in ("from", "to") if end in link)], "n"
    )

    def renamed(part: dict[str, Any]) -> dict[str, Any]:
        part = part | {key: node[part[key]] for key in ("from", "to", "origin", "destination") if key in part}
        if "actions" in part:
            actions = ([action] if isinstance(action, str) else action for action in part["actions"])
            part["actions"] = draws.shuffled([draws.shuffled([resource[i] for i in a]) for a in actions])
        if "extra_cost" in part:
            part["extra_cost"] = {resource[name]: cost for name, cost in part["extra_cost"].items()}
        return part

    document.pop("name", None)
    document["resources"] = {new: renamed(links[old]) for old, new in resource.items()}
    document["followers"] = [
        renamed(group) | {"name": f"g{k}"} for k, group in enumerate(draws.shuffled(document["followers"]))
    ]
    if "leader" in document:
        document["leader"] = renamed(document["leader"])
    if "nodes" in document:
        document["nodes"] = {node[name]: facts for name, facts in document["nodes"].items()}
    return Game.from_dict(document)
