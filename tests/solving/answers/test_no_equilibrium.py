"""An answer that proves that there is no equilibrium is saved, shown and checked like any other."""

import json
from functools import partial

import pytest
from support import CASES

import firstmover
from firstmover import FollowerClass, Game, GameError, check, read_answer, read_game, write_answer
from firstmover.cli.process import run
from firstmover.model.parts import altered
from firstmover.solving.answers.cases import has_no_equilibrium
from firstmover.solving.answers.claims import absence
from firstmover.solving.questions.describe import describe

PATH = CASES / "version-3" / "two-players-no-equilibrium.json"
RESTLESS, SOME = read_game(PATH), read_game(PATH.with_name("some-actions-1.json"))
QUESTIONS = {
    "solve": firstmover.solve,
    "solve --ties pessimistic": partial(firstmover.solve, ties="pessimistic"),
    "evaluate --strategy aside": partial(firstmover.evaluate, strategy="aside"),
    "compare": firstmover.compare,
    "rank --noise 0.1": partial(firstmover.rank, noise="0.1"),
    "nash": firstmover.nash,
    "nash --minimise st": partial(firstmover.nash, minimise="st"),
    "anarchy": firstmover.anarchy,
    "steer --share 0": partial(firstmover.steer, control=0),
    "steer --control c0=1 --max-detour 0": partial(firstmover.steer, control={"c0": 1}, max_detour=0),
    "equilibria": firstmover.equilibria,
}
every_question = pytest.mark.parametrize("command", QUESTIONS)


def weighing(*weights):
    classes = [altered(group, weight=w) for group, w in zip(RESTLESS.followers, weights, strict=True)]
    return Game(RESTLESS.resources, RESTLESS.leader, classes)


def saved(answer, path):
    write_answer(answer, path)
    return read_answer(path)


@every_question
def test_the_command_explains_it_saves_it_and_exits_with_4(command, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    name, *options = command.split()
    assert run([name, str(PATH), *options, "-o", "answer.json"]) == 4
    assert "There is no pure equilibrium" in (out := capsys.readouterr().out) and "differ in weight" in out
    assert run(["check", str(PATH), "answer.json"]) == 0
    assert "states that there is no equilibrium" in capsys.readouterr().out
    assert run(["report", str(PATH), "answer.json", "-o", "page.html"]) == 0
    assert "There is no pure equilibrium" in (tmp_path / "page.html").read_text("utf-8")


@every_question
def test_it_comes_back_from_tables_and_is_refuted_by_a_game_that_has_one(command, tmp_path):
    answer = saved(QUESTIONS[command](RESTLESS), tmp_path / "answer.json")
    assert saved(answer, tmp_path / "tables") == answer and has_no_equilibrium(answer)
    assert check(RESTLESS, answer) == [] and "no pure equilibrium" in answer._repr_html_()
    assert answer.tables(RESTLESS).summary.filter(regex="^(best_)?lower_bound").isna().all(axis=None)
    assert any("since the followers have equal weights" in text for text in check(weighing(2, 2), answer))
    assert any("finds one" in text for text in check(weighing(1, 50), answer))


@every_question
def test_it_is_never_a_time_out(command, tmp_path):
    assert not has_no_equilibrium(saved(QUESTIONS[command](RESTLESS, time_limit=0), tmp_path / "answer.json"))


def emptied(document, **changes):
    keys = ("cost", "leader_cost", "leader_strategy", "followers", "controlled", "loads", "class_costs")
    return document | {key: None for key in keys if key in document} | {"status": "no-equilibrium"} | changes


@pytest.mark.parametrize(
    ("ask", "key", "changes"),
    [
        (partial(firstmover.evaluate, strategy="r1"), "worst", {"worst_class_costs": None}),
        (firstmover.compare, "pure", {}),
        (firstmover.anarchy, "worst", {"price_of_anarchy": None}),
        (partial(firstmover.steer, control=0), "baseline", {}),
        (partial(firstmover.steer, control=0), "worst", {}),
    ],
)
def test_another_part_refutes_it_in_a_game_too_large_to_try(ask, key, changes, monkeypatch):
    monkeypatch.setattr(absence, "_WORK", 0)
    document = ask(SOME, workers=1).to_dict()
    problems = check(SOME, document | {key: emptied(document[key])} | changes)
    assert problems and all(f"{key}: No equilibrium is stated to exist, but" in text for text in problems)


def test_it_needs_an_exact_proof_and_shows_nothing(tmp_path):
    document = firstmover.nash(RESTLESS).to_dict()
    assert "its proof is not exact" in check(RESTLESS, document | {"proof": "numeric"})[0]
    assert "but cost is stated" in check(RESTLESS, document | {"cost": "1"})[0]
    (path := tmp_path / "answer.json").write_text(json.dumps(document | {"cost": "1"}))
    with pytest.raises(GameError, match=r"status is 'no-equilibrium'\. Write null"):
        read_answer(path)


def test_a_ranking_puts_such_an_action_last_and_is_still_proved():
    ranking = firstmover.rank(SOME, workers=1)
    assert [row.status for row in ranking.actions] == ["optimal", "optimal", "no-equilibrium"]
    assert ranking.status == "optimal" and "She cannot use an action" in ranking._repr_html_()
    assert "but actions[0] shows one" in check(SOME, ranking.to_dict() | {"status": "no-equilibrium"})[0]


def test_steering_can_settle_followers_who_would_not_by_themselves():
    plan = firstmover.steer(RESTLESS, {"c0": 1}, workers=1)
    assert (plan.status, plan.cost, plan.baseline.status) == ("optimal", 167, "no-equilibrium")
    assert check(RESTLESS, plan) == [] and "no saving to state" in plan._repr_html_()


def test_info_says_when_one_is_sure_to_exist(capsys):
    unsure, sure = (describe(game).to_dict() for game in (RESTLESS, weighing(2, 2)))
    assert unsure["equilibrium"] == {"sure_to_exist": False, "reason": None}
    assert sure["equilibrium"] == {"sure_to_exist": True, "reason": "the followers have equal weights"}
    assert (unsure["size"]["followers"], unsure["size"]["load"], unsure["class"]["distinct_classes"]) == (
        2,
        3,
        2,
    )
    assert run(["info", str(PATH)]) == 0 and "may have no pure equilibrium" in capsys.readouterr().out


def test_info_claims_no_algorithm_of_the_paper_for_weights():
    def complexity(weight, toll):
        servers = {"a": firstmover.Resource(firstmover.Power(exponent=2), toll=toll), "b": 3}
        return describe(
            Game(servers, ["a", "b"], [FollowerClass("c", 3, ["a", "b"], weight=weight)])
        ).complexity

    assert complexity(1, 5)["pure"].startswith("polynomial")
    assert complexity(2, 0)["pure"] == "not settled by the paper, whose games have no class weight."
