from collections import Counter
from fractions import Fraction
from itertools import product

import pytest
from support import CASES, KINDS, random_game, with_controlled

from firstmover import (
    FollowerClass,
    Game,
    GameError,
    Leader,
    Polynomial,
    Power,
    Resource,
    equilibria,
    read_game,
    write_game,
)
from firstmover.methods.networks.expand import listed

pygambit = pytest.importorskip("pygambit")


def load(game, path):
    write_game(game, path)
    return (pygambit.read_nfg if path.suffix == ".nfg" else pygambit.read_agg)(str(path))


def payoff_table(game, suffix):
    """Payoffs by profile from the definition. In .agg a player's actions stand in order of first use."""
    players = [group for group in game.followers for _ in range(group.count)]
    menus = [group.actions for group in players]
    if suffix == ".agg":
        order = [(set(action), p.extra_cost.of(action)) for p in players for action in p.actions]
        menus = [sorted(p.actions, key=lambda a: order.index((set(a), p.extra_cost.of(a)))) for p in players]
    keys, weights = ["cost"] * len(menus), [player.weight for player in players]
    if leader := game.leader:
        menus, keys = [leader.actions, *menus], ["leader_cost", *keys]
        players, weights = [leader, *players], [leader.weight, *weights]
    table = {}
    for profile in product(*(range(len(menu)) for menu in menus)):
        actions = [menu[k] for menu, k in zip(menus, profile, strict=True)]
        loads = Counter(
            name for action, weight in zip(actions, weights, strict=True) for name in action * weight
        )
        table[profile] = [
            -sum(
                getattr(game.resources[name], key)(loads[name]) + game.resources[name].toll for name in action
            )
            - player.extra_cost.of(action)
            for player, key, action in zip(players, keys, actions, strict=True)
        ]
    return table


def pure_equilibria(table):
    best = {}
    for profile, payoffs in table.items():
        for k, payoff in enumerate(payoffs):
            others = (profile[:k], profile[k + 1 :])
            best[others] = max(best.get(others, payoff), payoff)
    return {p for p, pay in table.items() if all(u == best[p[:k], p[k + 1 :]] for k, u in enumerate(pay))}


def assert_same_game(game, path):
    loaded, table = load(game, path), payoff_table(listed(game), path.suffix)
    menus = [list(loaded.get_strategies(player)) for player in loaded.players]
    assert set(product(*(range(len(menu)) for menu in menus))) == table.keys()
    for profile, expected in table.items():
        weights = [[int(j == k) for j in range(len(menu))] for menu, k in zip(menus, profile, strict=True)]
        played = loaded.mixed_strategy_profile(weights, rational=True)
        found = [Fraction(played.payoffs[player]) for player in loaded.players]
        number = Fraction if path.suffix == ".nfg" else float
        assert list(map(number, found)) == list(map(number, expected))
    equilibria = pygambit.nash.enumpure_solve(loaded).equilibria
    named = list(zip(loaded.players, menus, strict=True))
    found = {tuple([e[player][s] for s in menu].index(1) for player, menu in named) for e in equilibria}
    assert found == pure_equilibria(table)


@pytest.fixture(params=[".nfg", ".agg"])
def path(request, tmp_path):
    return tmp_path / f"game{request.param}"


@pytest.mark.parametrize("kind", KINDS)
def test_payoffs_and_pure_equilibria_are_those_of_the_game(path, kind):
    games = (random_game(seed, kind) for seed in range(40))
    small = [game for game in games if sum(group.count for group in game.followers) <= 3]
    compared = 0
    for game in small[:8]:
        try:
            assert_same_game(game, path)
            compared += 1
        except GameError as error:
            assert (path.suffix, kind) == (".agg", "huge") and "floating-point" in str(error)
    assert compared >= 2


def test_routes_odd_names_an_empty_class_and_no_leader(path):
    links = {
        name: Resource(Polynomial([k, 1]), tail=tail, head=head)
        for k, (name, tail, head) in enumerate([('é"', "s", "m"), (" a  \\", "m", "t"), ("\n", "s", "t")])
    }
    classes = [FollowerClass("vélo ", 2, origin="s", destination="t"), FollowerClass("none", 0, ["\n"])]
    assert_same_game(Game(links, Leader(origin="s", destination="t"), classes, '"\\'), path)
    assert_same_game(Game(links, None, classes), path)


def test_long_actions_list_only_the_loads_that_can_occur(tmp_path):
    names = [f"r{k}" for k in range(40)]  # all 3^40 load vectors would be refused
    menu = [names[:30], names[10:]]
    game = Game({name: [k, 2 * k, 5] for k, name in enumerate(names)}, menu, [FollowerClass("c", 2, menu)])
    assert_same_game(game, tmp_path / "game.agg")


@pytest.mark.parametrize("costs", [(10**21, 10**21 + 1), ("1e400", 1), ("1e-400", 0)])
def test_costs_that_doubles_would_distort_are_refused_for_agg(tmp_path, costs):
    with pytest.raises(GameError, match=r"Write \.nfg, which is exact"):
        write_game(Game(dict(zip("ab", costs, strict=True)), ["a", "b"]), tmp_path / "game.agg")


@pytest.mark.parametrize(
    ("name", "count", "size"),
    [
        ("g.nfg", 19, "20,971,520 payoffs"),  # 20 players × 2^20 profiles
        ("g.nfg", 10**9, r"about 10\^301,030,005 payoffs"),
        ("g.agg", 10**9, "6,000,000,006 entries"),  # 4 nodes × (n + 1) loads + (n + 1) players × 2 actions
    ],
)
def test_a_huge_export_is_refused_with_its_size(tmp_path, name, count, size):
    with pytest.raises(GameError, match=size):
        write_game(
            Game({"a": 1, "b": 2}, ["a", "b"], [FollowerClass("c", count, ["a", "b"])]), tmp_path / name
        )
    assert not list(tmp_path.iterdir())


def test_a_network_with_too_many_routes_is_refused(path):
    links = {f"{k}{side}": Resource(1, tail=k, head=k + 1) for k in range(30) for side in "ab"}
    with pytest.raises(GameError, match="network of 60 links has too many"):
        write_game(Game(links, Leader(origin=0, destination=30)), path)


def test_extra_costs_and_a_weight(path):
    costs = {"a": Polynomial([0, 2]), "b": Polynomial([1, 1]), "c": Resource([1, 4, 9], capacity=9)}
    classes = [
        FollowerClass("north", 2, ["a", "b"], extra_cost={"a": 1, "b": "7/2"}),
        FollowerClass("south", 1, ["b", "a", ["a", "c"]], extra_cost={"a": 1, "c": -3}),
    ]
    assert_same_game(Game(costs, Leader(["a", "b"], extra_cost={"b": 4}), classes), path)
    heavy = Game(costs, Leader(["a", ["a", "b"]], weight=3), classes)
    if path.suffix == ".nfg":
        assert_same_game(heavy, path)
    else:
        with pytest.raises(GameError, match=r"leader.weight is 3.*Write \.nfg"):
            write_game(heavy, path)


def test_a_capacity_that_binds_and_controlled_players_are_refused(path):
    classes = [FollowerClass("c", 2, ["a", "b"])]
    with pytest.raises(GameError, match=r"resources\.a\.capacity can turn a follower away"):
        write_game(Game({"a": Resource(1, capacity=1), "b": 2}, ["a"], classes), path)
    with pytest.raises(GameError, match="no controlled players"):
        write_game(with_controlled(Game({"a": 1, "b": 2}, ["a"], classes)), path)
    assert not path.exists()


def test_tolls_and_powers(path):
    costs = {"a": Resource(Power(base=1, exponent=1.5), toll="1/2"), "b": Resource([2, 3, 7], 1, toll=-1)}
    assert_same_game(Game(costs, ["a", "b"], [FollowerClass("c", 2, ["a", "b"])]), path)


@pytest.mark.parametrize("name", ["two-players-no-equilibrium", "weighted-1"])
def test_weighted_followers_have_the_equilibria_that_the_checker_finds(tmp_path, name):
    given = read_game(CASES / "version-3" / f"{name}.json")
    classes = [FollowerClass(g.name, 1, g.actions, weight=g.weight) for g in given.followers]
    assert_same_game(Game(given.resources, given.leader, classes), tmp_path / "game.nfg")
    game = Game(given.resources, None, classes)
    found = pygambit.nash.enumpure_solve(load(game, tmp_path / "game.nfg")).equilibria
    assert len(found) == len(list(equilibria(game)))
    with pytest.raises(GameError, match=r"The weight of .* counts every player once. Write \.nfg"):
        write_game(game, tmp_path / "game.agg")


def test_a_capacity_binds_by_weight(tmp_path):
    game = Game({"a": Resource(1, capacity=3), "b": 2}, None, [FollowerClass("c", 2, ["a", "b"], weight=2)])
    with pytest.raises(GameError, match=r"can turn a follower away.*Write \.json, or replace"):
        write_game(game, tmp_path / "game.nfg")
