"""Correlation and covariance matrices."""

import numpy as np
import pandas as pd
import pytest

from lwfcore.errors import DataError
from lwfcore.io.tables import ReadOptions, read_table

R = pd.DataFrame([[1, 0.5, -0.25], [0.5, 1, 0.3], [-0.25, 0.3, 1]], index=list("abc"), columns=list("abc"))


def read(text, **options):
    return read_table(text.encode(), options=ReadOptions(**options))


@pytest.mark.parametrize(
    ("text", "n"),
    [
        (R.to_csv(), None),
        (R.to_csv(index=False), None),
        (R.to_csv(index_label="variable", sep=";", decimal=","), None),
        (R.to_csv(index_label=False, sep=" "), None),
        (R.iloc[::-1].to_csv(), None),
        ("Correlations (N = 1,200)\n\n" + R.to_csv(), 1200),
        (R.to_csv() + "n,88\n", 88),
        ("164\na b c\n1.0\n .5 1.0\n -.25 .3 1.0", 164),
        ("164\na\tb\tc\n1\n0,5\t1\n-0,25\t0,3\t1", 164),
        (",a,b,c\na,1,,\nb,.5,1,\nc,-.25,.3,1\n", None),
        (",a,b,c\na,1,.5,-.25\nb,,1,.3\nc,,,1\n", None),
        ("a,b,c\n.5\n-.25,.3\n", None),
        (",a,b,c\na,,,\nb,.5,,\nc,-.25,.3,\n", None),
        (",1,2,3\na,—\nb,.5**,—\nc,-.25*,.3,—\nNote. n = 50\n", 50),
        ("a 1\nb .5 1\nc -.25 .3 1\n", None),
    ],
)
def test_layouts(text, n):
    table = read(text)
    assert (table.is_matrix, table.n, table.notes) == (True, n, ())
    pd.testing.assert_frame_equal(table.frame, R)
    pd.testing.assert_frame_equal(read_table(text.encode(), options=table.detected).frame, R)


@pytest.mark.parametrize("scale", [1, 4000, 1e-200, 1e200])
def test_covariances_without_names(scale):
    for text in [
        (R * scale).to_csv(index=False, header=False),
        (R * scale).set_axis([0, 1, 2]).set_axis([0, 1, 2], axis=1).to_csv(),
    ]:
        table = read(text)
        assert table.is_matrix
        np.testing.assert_array_equal(table.frame, R * scale)


def test_the_n_that_is_set_wins_with_a_note():
    table = read("n = 88\n" + R.to_csv(), n=100)
    assert (table.n, table.notes) == (100, ("The file gives n = 88, but n = 100 was set and is used.",))


def test_square_data_is_no_matrix():
    rng = np.random.default_rng(0)
    for values in [rng.normal(size=(6, 6)).round(2), rng.integers(0, 2, (6, 6)) | np.eye(6, dtype=int)]:
        assert not read(pd.DataFrame(values).add_prefix("x").to_csv(index=False)).is_matrix
    assert not read(R.to_csv(), layout="rows").is_matrix


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (R.to_csv().replace("0.5", "0.6", 1), "not symmetric, as it has both 0.6 and 0.5 for a and b"),
        (R.to_csv(index=False).replace("0.5", "0.6", 1), "not symmetric"),
        (R.to_csv().replace("0.5", "1.5"), "not positive semi-definite.* a and b"),
        ("a b c\n1\n.9 1\n-.9 .9 1", "not positive semi-definite"),
        (R.to_csv().replace("0.5", ""), "no value for a and b"),
        (R.to_csv().replace("1.0", "0"), "diagonal for a"),
        (R.to_csv().replace("0.3", "x", 1), "“x” on line 3"),
        (R[["a", "b"]].to_csv(), "3 rows and 2 columns"),
        ("50\na b c d e\n1\n.5 1\n.2 .3 1", "3 columns but 5 names"),
        ("n = 2\n" + R.to_csv(), "at least 4 rows"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(DataError, match=message):
        read(text)


def test_rows_that_are_said_to_be_a_matrix():
    with pytest.raises(DataError, match="must be a square"):
        read("a,b\n" + "1.5,2\n" * 50, layout="matrix")
