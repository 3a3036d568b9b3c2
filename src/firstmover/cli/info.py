"""`firstmover info`."""

from ..formats.files import read_game
from ..solving.questions.describe import Description, describe
from ..summaries.text import shortened
from .display import paragraph
from .encoding import Encoding
from .options import GameFile, Json
from .terminal import print_json, print_table, say

_QUESTIONS = {"mixed": "Mixed commitment", "pure": "Pure commitment", "nash": "Optimal equilibrium"}
_SIZES = {"load": "Their load, by weight"}
_UNSURE = (
    "The followers may have no pure equilibrium, since they differ in weight. One is sure to exist if every "
    "cost is affine, or if each follower picks one resource, no cost falls and none has extra costs."
)


def info(game_file: GameFile, json: Json = False, encoding: Encoding = None) -> None:
    """Show a game's size, class and complexity, and the methods that apply."""
    description = describe(read_game(game_file, encoding=encoding))
    if json:
        print_json(description.to_dict())
        return
    if description.name:
        say(shortened(description.name, 200) + "\n")
    paragraph(f"This is a {description.shape.title}.")
    size = dict(description.size)
    if size["load"] == size["followers"]:
        del size["load"]
    sizes = [(_SIZES.get(key) or key.replace("_", " ").capitalize(), figure) for key, figure in size.items()]
    print_table(["Size", ""], [(what, f"{n:,}") for what, n in sizes if n is not None], "<>")
    say()
    reason = description.existence
    paragraph(f"The followers are sure to have a pure equilibrium, since {reason}." if reason else _UNSURE)
    say()
    paragraph("Complexity of this class, with optimistic ties (Marchesi, Castiglioni and Gatti, IJCAI 2019):")
    for question, answer in description.complexity.items():
        paragraph(f"{_QUESTIONS[question]}: {answer}", "  ")
    _print_methods(description)


def _print_methods(description: Description) -> None:
    if not description.methods:
        say("\nThe game has no leader, so `solve` does not apply. Use `firstmover nash`.")
        return
    rows = []
    for name, obstacles in description.methods.items():
        marks = ["no" if obstacle else "yes" for obstacle in obstacles.values()]
        rows.append([name, *marks, obstacles["pure"] or obstacles["mixed"] or ""])
    print_table(["Method", "Mixed", "Pure", "Why not"], rows)
