"""Problems of the user's own."""

import numba
import numpy as np
import pytest

import edo_lib as edo


def negative_cost(x):
    return -1e9 - (x * np.arange(len(x))).sum()


def fewer_than_three(x):
    return 1e-30 * max(0, 3 - x.sum())


@pytest.mark.parametrize("aggregate", ["min", "avg"])
@pytest.mark.parametrize("algorithm", ["nsga2", "spea2"])
def test_feasible_sets_win_with_negative_qualities_plain_or_compiled(algorithm, aggregate):
    plain = edo.CustomProblem(6, negative_cost, fewer_than_three)
    compiled = edo.CustomProblem(6, *COMPILED)
    settings = {"algorithm": algorithm, "aggregate": aggregate, "seed": 1, "evaluations": 3000}
    result = edo.solve(plain, 2, **settings)
    assert (result.sets.sum(axis=2) >= 3).all()
    assert result.front[-1, 0] == -1e9 - 3
    assert result.front[0, 1] == 6
    assert (edo.solve(compiled, 2, **settings).sets == result.sets).all()


COMPILED = numba.njit(negative_cost), numba.njit(fewer_than_three)


@pytest.mark.parametrize("aggregate", ["min", "avg"])
def test_an_infeasible_set_is_worse_in_both_objectives(aggregate):
    problem = edo.CustomProblem(6, negative_cost, fewer_than_three)
    worst_feasible = problem.evaluate(np.ones((2, 6), bool), aggregate)
    infeasible = problem.evaluate([[1, 1, 0, 0, 0, 0], [0, 0, 1, 1, 1, 1]], aggregate)
    assert (np.array(infeasible) < worst_feasible).all()


@pytest.mark.parametrize("algorithm", ["nsga2", "spea2"])
def test_violations_lead_the_search_to_feasible_sets(algorithm):
    problem = edo.CustomProblem(40, lambda x: -1, lambda x: max(0, x.sum() - 2))
    assert len(edo.solve(problem, 2, algorithm=algorithm, seed=1).front) == 1


def test_a_function_may_change_its_argument():
    problem = edo.CustomProblem(3, np.sum, lambda x: x.fill(False) or 0)
    assert problem.evaluate([[1, 1, 0], [1, 0, 1]]) == (2, 2)


@pytest.mark.parametrize("answer", [np.nan, np.inf, None, "3", [1, 2], np.ones(2), 1j, 10**400])
def test_an_answer_that_is_no_number_is_named(answer):
    with pytest.raises(edo.InputError, match=r"quality must return one finite number.*True at"):
        edo.solve(edo.CustomProblem(4, lambda x: answer))
    with pytest.raises(edo.InputError, match="violation must return"):
        edo.solve(edo.CustomProblem(4, np.sum, lambda x: answer))


def test_a_negative_violation_is_refused():
    with pytest.raises(edo.InputError, match="0 or more"):
        edo.solve(edo.CustomProblem(4, np.sum, lambda x: -1))


def test_an_exception_comes_back_with_the_solution():
    with pytest.raises(ZeroDivisionError) as caught:
        edo.CustomProblem(3, lambda x: 1 / 0).evaluate([[0, 1, 1]])
    assert caught.value.__notes__ == [
        "Raised by your quality function, for the solution that is True at [1, 2]."
    ]


@pytest.mark.parametrize("algorithm", ["nsga2", "spea2", "memetic"])
def test_no_function_is_called_after_an_interrupt(algorithm):
    calls = []

    def quality(x):
        calls.append(x)
        if len(calls) >= 1000:
            raise KeyboardInterrupt
        return x.sum()

    with pytest.warns(edo.SearchWarning, match="Interrupted"):
        result = edo.solve(edo.CustomProblem(30, quality), 3, algorithm=algorithm, seed=1)
    assert len(calls) == 1000
    assert (result.objectives == result.sets.sum(axis=2)).all()
    assert tuple(result.front[0]) == edo.CustomProblem(30, np.sum).evaluate(result.sets[0])


def test_the_ideal_quality_is_the_users_bound():
    assert edo.CustomProblem(4, np.sum).ideal(2) == (np.inf, 4)
    assert edo.CustomProblem(4, np.sum, best=4).ideal(2) == (4, 4)
