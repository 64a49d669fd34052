"""The functions of the package, on plain Python data. These tests need no NumPy."""

import copy
import html
import json
import math
import pickle
import sys
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from html.parser import HTMLParser
from types import SimpleNamespace

import pytest

import exact_mdp
from exact_mdp import InputError, LimitError, assert_solves, discounts, evaluate, solve, verify
from support import BEST, EXACT, MODEL, VALUES, Q, command, python

WRONG = [value + 1 for value in VALUES]


@pytest.fixture
def saved(tmp_path, monkeypatch):
    """Saves JSON in a new working folder."""
    monkeypatch.chdir(tmp_path)

    def save(name, data):
        (tmp_path / name).write_text(json.dumps(data))
        return name

    return save


def test_the_version_is_the_commands():
    assert exact_mdp.__version__ == command("--version").stdout.strip()
    assert not hasattr(exact_mdp, "version")


def test_solve_gives_fractions_and_actions():
    solution = solve(MODEL)
    assert solution.values == EXACT
    assert {type(value) for value in solution.values} == {Fraction}
    assert (solution.policy, solution.optimal_actions) == (BEST, [[0], [0], [0]])
    assert solution.start_value is None
    assert solution.lemmas["2"].holds > 0


def test_evaluate_gives_the_values_of_a_policy():
    assert evaluate(MODEL, [1, 1, 1]).values == [-30, -40, -90]
    assert evaluate(MODEL, Q).values == EXACT
    assert evaluate(MODEL, [1, 1, 1], from_states=[0, 1]).start_value == -35


def test_discounts_gives_pieces_with_exact_ends_and_whole_coefficients(saved):
    # Taking 3 at once is best until waiting for 2 in every later step is worth more, from 3/5.
    take, wait = {"reward": 3, "stop": 1}, {"reward": 0, "next": {"paid": 1}}
    choices = [
        {"state": "new", "action": "take", **take},
        {"state": "new", "action": "wait", **wait},
        {"state": "paid", "action": "wait", **wait, "reward": 2},
    ]
    result = discounts({"choices": choices})
    early, late = result.pieces
    assert (early.policy[0], late.policy[0]) == ("take", "wait")
    assert early.to.lower == late.from_.upper == Fraction(3, 5)
    at = lambda coefficients: sum(c * Fraction(3, 4) ** k for k, c in enumerate(coefficients))
    assert at(late.values[0].numerator) / at(late.values[0].denominator) == 6
    assert str(result) == command("discounts", saved("model.json", {"choices": choices})).stdout


def test_the_start_is_some_states_or_the_models_own():
    assert solve(MODEL, from_states=2).start_value == EXACT[2]
    assert solve({**MODEL, "start": [1]}, from_start=True).start_value == EXACT[1]
    # State 2 cannot be reached from state 0, so its action is not judged.
    result = verify(MODEL, policy=[0, 0, 1], from_states=[0])
    assert result and result.start.optimal.lower == EXACT[0]


def test_reachability_takes_states_or_a_label_and_an_infinite_value_is_inf():
    trap = {"P": [[[0, 1, 0], [0, 1, 0], [0, 0, 1]]], "c": [[2, 0, 1]], "labels": {"goal": [1]}}
    for target in ([1], 1, "goal", {1}):
        assert solve(trap, until=target, minimize=True).values == [2, 0, math.inf]
        assert solve(trap, reach=target, maximize=True).values == [1, 1, 0]
    assert solve(trap, reach=[1], avoid=[0]).values == [0, 1, 0]
    assert solve(trap, until=[1], from_states=[0, 2]).start_value == math.inf
    assert evaluate(trap, [0, 0, 0], until=[1]).values == [2, 0, math.inf]
    for claim in ([2, 0, math.inf], solve(trap, until=[1])):
        assert verify(trap, claim, until=[1])
    assert not verify(trap, [2, 0, 1e300], until=[1])


def test_a_state_may_be_a_tuple():
    grid = {(0, 0): {"go": [(1, (0, 1), 3, False)]}, (0, 1): {"go": [(1, (0, 1), 1, False)]}}
    assert solve({"P": grid}, discount=0.5, from_states=[(0, 0)]).start_value == 4
    assert solve({"P": grid}, reach=[(0, 0)]).values == [1, 0]
    assert verify({"P": grid}, values={(0, 1): 2, (0, 0): 4}, discount=0.5)


def test_the_value_of_a_policy_may_be_infinite_or_unknown():
    loops = {"P": [[[1, 0], [0, 1]]], "R": [[1], [-1]], "discount": 1}
    assert evaluate(loops, [0, 0]).values == [math.inf, -math.inf]
    assert evaluate(MODEL, {0: 0, 1: 0}, from_states=[0]).values == [*EXACT[:2], None]


def test_a_label_that_looks_like_a_number_stays_a_label():
    names = ["1/2", "Infinity", "é\n😀"]
    solution = solve({**MODEL, "states": names, "actions": ["3/4", "b"]})
    assert (solution.states, solution.policy) == (names, ["3/4"] * 3)


@pytest.mark.parametrize(
    "claim",
    [
        {"values": VALUES},
        {"values": tuple(EXACT), "policy": BEST},
        {"values": [Decimal(value) for value in VALUES]},
        {"policy": {2: 0, 1: 0, 0: 0}},
        {"q": Q},
        {"q": defaultdict(list, enumerate(Q))},
        {"q": {(s, a): Q[s][a] for s in range(3) for a in range(2)}},
        {"claim": VALUES},
        {"claim": Q},
        {"claim": {"V": VALUES, "pi": BEST}},
        {"claim": (VALUES, BEST)},
    ],
)
def test_a_right_claim_passes_in_any_form(claim):
    assert assert_solves(MODEL, **claim).verdict == "pass"
    assert not verify(MODEL, **claim, minimize=True)


def test_a_wrong_claim_is_false_and_has_its_fields():
    result = verify(MODEL, values=[value + 1 for value in EXACT])
    assert not result and result.verdict == "fail" and result.policy is None
    assert result.values.error.lower == result.values.error.upper == Fraction(1)
    assert result.values.worst_state in (0, 1, 2)
    assert "constant-offset" in [found.code for found in result.diagnoses]
    assert verify(MODEL, values=[math.nan, 0, -math.inf]).values.error is None


def test_undecided_is_no_pass():
    claim = {"values": [EXACT[0] + Fraction(1, 10**6), *EXACT[1:]], "method": "bounds"}
    assert verify(MODEL, **claim).verdict == "undecided"
    with pytest.raises(AssertionError, match="UNDECIDED"):
        assert_solves(MODEL, **claim)


@pytest.mark.parametrize("options", [{}, {"horizon": 3}, {"average": True}])
def test_a_solution_is_a_claim(options):
    solution = solve(MODEL, **options)
    assert verify(MODEL, solution, tolerance=0, **options)
    assert not verify(MODEL, solution, minimize=True, **options)


def test_terminal_values_are_data_or_a_file(saved):
    for given in ([10, 20, 40], saved("end.json", [10, 20, 40])):
        assert solve(MODEL, horizon=1, terminal_values=given).values == [17, 14, 27]


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, []),
        ({"tolerance": Fraction(3, 2)}, ["--tolerance", "3/2"]),
        ({"judge": ["policy"], "index_base": 0}, ["--judge", "policy", "--index-base", "0"]),
        ({"objective": "minimize", "numbers": "double"}, ["--minimize", "--numbers", "double"]),
        ({"discount": 0.5, "strict": False, "horizon": None}, ["--discount", "0.5"]),
    ],
)
def test_a_verdict_reads_as_the_commands_does(saved, options, flags):
    claim = {"values": WRONG, "policy": BEST}
    files = saved("model.json", MODEL), saved("claim.json", claim)
    report = command("verify", *files, *flags, "--html", "page.html").stdout
    for result in (verify(MODEL, claim, **options), verify(*files, **options)):
        assert str(result) == report
        with open("page.html", encoding="utf-8") as page:
            assert html.escape(page.read()) in result._repr_html_()


@pytest.mark.parametrize(
    "table",
    [
        defaultdict(float, {(0, "up"): Q[0][0], (1, "up"): Q[1][0], (2, "down"): Q[2][1]}),
        {2: {"down": Q[2][1], "up": Q[2][0]}, 0: {"up": 0, "down": 1}, 1: {"up": 0, "down": 1}},
    ],
)
def test_a_learners_table_reads_as_its_pickle_does(saved, tmp_path, table):
    model = saved("model.json", {**MODEL, "actions": ["up", "down"]})
    (tmp_path / "q.pkl").write_bytes(pickle.dumps(table))
    assert str(verify(model, q=table)) == command("verify", model, "--q", "q.pkl").stdout


def test_lean_writes_the_commands_proof(saved, tmp_path):
    verify(MODEL, WRONG, lean="ours.lean")
    command("verify", saved("model.json", MODEL), saved("claim.json", WRONG), "--lean", "its.lean")
    assert (tmp_path / "ours.lean").read_bytes() == (tmp_path / "its.lean").read_bytes()


def test_a_solution_and_an_evaluation_read_as_the_commands_do(saved, tmp_path):
    model, policy = saved("model.json", MODEL), saved("policy.json", [1, 0, 1])
    assert str(solve(tmp_path / model)) == command("solve", model).stdout
    assert str(evaluate(MODEL, [1, 0, 1])) == command("evaluate", model, policy).stdout


def test_html_writes_the_page_but_not_over_an_input(saved, tmp_path):
    solve(MODEL, html=tmp_path / "page.html")
    assert "-280/19" in (tmp_path / "page.html").read_text(encoding="utf-8")
    with pytest.raises(InputError, match="would be overwritten"):
        solve(saved("model.json", MODEL), html="model.json")


def test_a_page_is_never_that_of_a_file_that_has_changed(saved):
    solution = solve(saved("model.json", MODEL))
    saved("model.json", {**MODEL, "discount": 0.5})
    assert solution._repr_html_() == f"<pre>{html.escape(str(solution))}</pre>"


def test_in_a_notebook_the_page_comes_with_the_answer(saved, monkeypatch):
    monkeypatch.setitem(sys.modules, "ipykernel", None)
    solution = solve(saved("model.json", MODEL))
    saved("model.json", {})
    assert "<iframe" in solution._repr_html_()


def test_a_notebook_gets_the_page_in_a_sandbox_and_the_text_beside_it():
    hostile = '"></iframe><script>alert(1)</script>'
    result = solve({**MODEL, "states": [hostile, "b", "c"]})
    tags, texts = [], []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.handle_data = texts.append
    parser.feed(result._repr_html_())
    assert [tag for tag, _ in tags] == ["iframe", "details", "summary", "pre"]
    frame = tags[0][1]
    assert frame["sandbox"] == "allow-scripts" and "-280/19" in frame["srcdoc"]
    assert hostile not in frame["srcdoc"] and str(result) in texts

    result._repr_pretty_(SimpleNamespace(text=texts.append), False)
    assert texts[-1] == str(result).rstrip()


def test_a_result_can_be_pickled_and_copied():
    result = verify(MODEL, WRONG)
    for twin in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert (twin, str(twin), bool(twin)) == (result, str(result), False)
    assert repr(result).startswith("<Verification FAIL")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tolerence": 1}, 'verify has no option "tolerence". Use .*relative_tolerance'),
        ({"json": True}, "has no option"),
        ({"atol": 1}, 'no option "atol". Its name here is tolerance'),
        ({"rtol": 1}, 'no option "rtol". Its name here is relative_tolerance'),
        ({"gamma": 1}, 'no option "gamma". Its name here is discount'),
        ({"strict": "yes"}, 'strict is "yes". Give True or False'),
        ({"tolerance": True}, "tolerance is True"),
        ({"tolerance": math.nan}, "tolerance: expected a finite number"),
        ({"index_base": 2}, "index_base is 2. Give 0 or 1"),
        ({"empty_rows": "x"}, 'empty_rows is "x". .*unavailable, stop'),
        ({"minimize": True, "maximize": True}, "minimize cannot go with maximize"),
        ({"objective": "up"}, 'objective is "up"'),
        ({"html": ["page.html"]}, "html is a list. Give a path"),
        ({"format": "csv"}, "the model is not a file. Drop format="),
        ({"layout": "state-first"}, "Change or drop layout="),
        ({"policy": [0, 0, object()]}, "policy holds an object of the class object"),
    ],
)
def test_bad_input_is_named_as_python_spells_it(options, message):
    with pytest.raises(InputError, match=message) as raised:
        verify(MODEL, values=VALUES, **options)
    assert isinstance(raised.value, ValueError) and "--" not in str(raised.value)


def test_other_bad_input():
    endless = []
    endless.append(endless)
    for call, message in [
        (lambda: verify(MODEL), "there is no claim"),
        (lambda: solve(None), "NoneType. Give a dict"),
        (lambda: solve((MODEL["P"], MODEL["R"])), "tuple. Give a dict"),
        (lambda: solve(MODEL, from_states=[]), "^from_states=…: it names no state"),
        (lambda: solve({"P": MODEL["P"], "R": MODEL["R"]}), "no discount.* with discount="),
        (lambda: solve("no such file.json"), "no such file.json: there is no such file"),
        (lambda: solve("-"), "standard input"),
        (lambda: solve(MODEL, horizon=1, terminal_values="-"), "standard input"),
        (lambda: solve({**MODEL, "R": endless}), "contains itself"),
        (lambda: verify(MODEL, values={0: 1, "0": 2, 1: 1, 2: 1}), "twice"),
        (lambda: verify(MODEL, {"values": VALUES}, values=WRONG), "has the values too"),
    ]:
        with pytest.raises(InputError, match=message):
            call()


def test_a_limit_is_a_limit_error():
    with pytest.raises(LimitError, match="Raise max_iterations=…[.]$"):
        solve(MODEL, max_iterations=1)


def test_fractions_of_any_length_go_both_ways_under_the_lowest_limit_on_digits():
    code = """if True:
        import pickle
        reward = -Fraction(7**12000 + 1, 3**11000)
        solution = exact_mdp.solve({"P": [[[1]]], "R": [[reward]]}, discount=Fraction(1, 2))
        value = solution.values[0]
        assert value == 2 * reward and hash(value) == hash(2 * reward)
        assert pickle.loads(pickle.dumps(solution)).values == [value]
        model = {"P": [[[1]]], "R": [[10**5000]], "discount": 0}
        assert exact_mdp.verify(model, [10**5000 + 1], tolerance=1)
        assert not exact_mdp.verify(model, [10**5000 + 1], tolerance=1 - Fraction(1, 10**5000))
        texts = str(value), f"{value}", repr(value), repr(solution.values), repr(solution)
        assert sys.get_int_max_str_digits() == 640
        sys.set_int_max_str_digits(0)
        plain = 2 * reward
        assert texts[:4] == (str(plain), str(plain), repr(plain), repr([plain]))
    """
    assert python(code, "-X", "int_max_str_digits=640").communicate()[0] == ""


@pytest.mark.parametrize("digits", [599, 600, 601, 602, 603, 604, 767, 768, 1024, 1025, 4000])
def test_long_integers_are_converted_as_python_does(digits):
    for number in (10**digits, 10**digits - 1, -(10**digits) - 1, 7 ** (digits * 13 // 11)):
        if number.bit_length() < 14_000:
            assert exact_mdp._fractions.integer_text(number) == str(number)
            assert exact_mdp._fractions.read_integer(str(number)) == number


def test_pytest_shows_the_report(tmp_path):
    test = f"from exact_mdp import *\ndef test(): assert_solves({MODEL}, values={WRONG})"
    (tmp_path / "test_mine.py").write_text(test)
    output = python("import pytest; pytest.main(['-q'])", cwd=tmp_path).communicate()[0]
    assert "AssertionError: FAIL" in output and "[constant-offset]" in output
    assert "__init__.py" not in output
