"""faltung smooth."""

from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import ndimage

from support import error_db, faltung, refused, shell

RANDOM = np.random.default_rng(1)


def save(columns, header="time,a,b"):
    np.savetxt("in.csv", np.transpose(columns), "%.17g", ",", header=header, comments="")


def smoothed(flags):
    assert "warning" not in faltung(f"smooth in.csv {flags} -o out.csv --force").stderr
    return np.genfromtxt("out.csv", delimiter=",", skip_header=1).T


def weighted_mean(times, values, at, sigma, radius):
    weights = np.exp(-0.5 * ((at[:, None] - times) / sigma) ** 2) * (np.abs(at[:, None] - times) <= radius)
    return weights @ np.nan_to_num(values) / (weights @ ~np.isnan(values))


@pytest.mark.parametrize("sigma, order, edge", [(3, 0, "reflect"), (0.7, 1, "nearest"), (40, 2, "wrap"),
                                                (900, 0, "mirror")])
def test_even_rows_match_scipy_and_the_time_is_left_alone(sigma, order, edge):
    columns = np.vstack([np.arange(500) / 10, RANDOM.normal(5, 1, (2, 500))])
    save(columns)
    result = smoothed(f"--gaussian {sigma} --order {order} --edge {edge}")
    assert np.array_equal(result[0], columns[0])
    assert error_db(result[1:], ndimage.gaussian_filter1d(columns[1:], sigma, order=order, mode=edge)) < -150


def test_columns_residual_and_discard():
    columns = RANDOM.normal(size=(3, 60))
    save(columns, "x,a,b")
    result = smoothed("--gaussian 2 --column b --column 1 --residual --edge discard")
    expected = (columns - ndimage.gaussian_filter1d(columns, 2))[:, 8:-8]
    assert np.array_equal(result[1], columns[1, 8:-8]) and error_db(result[::2], expected[::2]) < -150


@pytest.mark.parametrize("sigma, radius", [(0.01, 0.04), (2, 8), (2, 3), (30, 400), (1e5, 4e5)])
def test_uneven_rows_match_a_direct_mean_in_any_order_and_with_gaps(sigma, radius):
    times = RANDOM.permutation(1.7e9 + np.cumsum(RANDOM.exponential(1, 1500) ** 4 / 20))
    values = RANDOM.normal(size=(2, 1500))
    values[1, RANDOM.random(1500) < 0.1] = np.nan
    save([times, *values])
    reach = "" if radius == 4 * sigma else f"--radius {radius}"
    result = smoothed(f"--time time --gaussian {sigma} {reach} --gaps renormalize")

    for actual, given in zip(result[1:], values):
        with np.errstate(invalid="ignore"):
            expected = weighted_mean(times, given, times, sigma, radius)

        assert np.array_equal(np.isnan(actual), np.isnan(expected))
        assert error_db(np.nan_to_num(actual), np.nan_to_num(expected)) < -140


def test_derivatives_over_time_are_those_of_the_mean():
    times = np.sort(RANDOM.uniform(0, 50, 300))
    values = np.sin(times / 3)
    save([times, values], "t,a")
    before, here, after = (weighted_mean(times, values, times + step, 2, np.inf) for step in (-1e-3, 0, 1e-3))

    for order, expected in [(1, (after - before) / 2e-3), (2, (after - 2 * here + before) / 1e-6)]:
        assert error_db(smoothed(f"--time t --gaussian 2 --radius 100 --order {order}")[1], expected) < -100


def test_dates_are_weighed_by_their_distance_and_stay_as_they_are():
    dates = ["2024-02-27", "2024-02-28T12:00", "2024-02-29 01:30:00+01:30", "2024-03-01T00:00:00.5Z", "2024-03-09"]
    days, values = np.array([0, 1.5, 2, 3 + 0.5 / 86400, 11]), np.array([1.0, 5, 2, 8, 3])
    Path("in.csv").write_text("when,v\n" + "".join(f"{date},{value}\n" for date, value in zip(dates, values)))

    for width in ["2d", "48h", "2880min"]:
        rows = [line.split(",") for line in faltung(f"smooth in.csv --time when --gaussian {width}").stdout.split("\n")]
        assert [row[0] for row in rows[1:-1]] == dates
        assert error_db(np.array([float(row[1]) for row in rows[1:-1]]), weighted_mean(days, values, days, 2, 8)) < -150

    assert "--time 1" in faltung("smooth in.csv --gaussian 1").stderr
    refused("smooth in.csv --time when --gaussian 2", 1, "7d")


@pytest.mark.parametrize("dates", ["30.01.2024 31.1.2024 1.2.2024 09.02.2024", "20240130 20240131 20240201 20240209"])
def test_dates_with_points_or_of_eight_digits_are_times_too(dates):
    days, values = np.array([0, 1, 2, 10]), np.array([1, 5, np.nan, 3])
    Path("in.csv").write_text("MESS_DATUM;v\n" + "".join(map("{};{}\n".format, dates.split(), [1, 5, "#NV", 3])))
    rows = faltung("smooth in.csv --time 1 --gaussian 2d --gaps renormalize").stdout.replace(",", ".").split()
    actual = np.array([float(row.split(";")[1]) for row in rows[1:]])
    assert error_db(actual, weighted_mean(days, values, days, 2, 8)) < -150
    assert "uneven" in faltung("smooth in.csv --gaussian 1 --gaps renormalize").stderr


def test_several_series_on_the_same_times_get_a_warning():
    Path("in.csv").write_text("station,day,v\nA,1,1\nA,2,1\nB,1,20\nB,2,20\n")
    assert "several series" in faltung("smooth in.csv --time day --gaussian 1").stderr


def test_a_gap_in_time_keeps_levels_apart_and_only_uneven_times_get_a_warning():
    text = "day,level\n0,10\n1,10\n2,10\n3,10\n200,50\n201,50\n202,50\n203,50\n"
    Path("in.csv").write_text(text)

    for width in ["2", "2d"]:
        assert faltung(f"smooth in.csv --time day --gaussian {width}").stdout == text

    assert "warning" in faltung("smooth in.csv --gaussian 2").stderr
    Path("in.csv").write_text("month,v\n" + "".join(f"2023-{month:02}-01,{month}\n" for month in range(12, 0, -1)))
    assert not faltung("smooth in.csv --gaussian 2").stderr


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("template, cells", [
    ('# Größe\r\n"Ort";"°C"\r\n"Köln; Süd";{}\r\nA;{}  \r\nB;"{}"', ("1", "2,5", "1,5")),
    ("a,b,note\nx, {} ,\"two\nlines\"\ny,{}\nz,{},é # why\n\n", ("1.0", "2.50", "1.5")),
    ("Título\n\nname\tv\rx\t{}\ry\t{}\rz\t{}\r", ("1", "2.5", "15e-1"))])
def test_the_table_comes_back_as_it_came(encoding, template, cells):
    Path("in.csv").write_bytes(template.format(*cells).encode(encoding))
    faltung("smooth in.csv --gaussian 1 -o out.csv")
    mark = "," if "," in cells[1] else "."
    expected = [f"{value:.9g}".replace(".", mark) for value in ndimage.gaussian_filter1d([1, 2.5, 1.5], 1)]
    assert Path("out.csv").read_bytes() == template.format(*expected).encode(encoding)


def test_gaps_are_filled_in_their_places():
    Path("in.csv").write_text('t,a,b\n1,"0,5",7\n2,,NA\n3,"",7\n4\n5,"0,5",7\n')
    refused("smooth in.csv --gaussian 1", 1, "line 3", "--gaps")
    assert faltung("smooth in.csv --gaussian 1 --gaps renormalize").stdout == (
        "t,a,b\n" + "".join(f'{row},"0,5",7\n' for row in range(1, 6)))


@pytest.mark.parametrize("flags", ["--gaussian 30000", "--time t --gaussian 1e5", "--time t --gaussian 3"])
def test_a_million_rows_keep_a_straight_line_and_are_drawn_in_a_small_file(flags):
    Path("in.csv").write_text("t,v\n" + "".join(f"{row},{2 * row}\n" for row in range(1000000)))
    faltung(f"smooth in.csv {flags} -o out.csv --plot plot.svg")
    assert Path("out.csv").read_text().split("\n")[500001] == "500000,1000000"
    assert Path("plot.svg").stat().st_size < 200000 and ElementTree.parse("plot.svg")


@pytest.mark.parametrize("text, flags", [
    (",time,v\n2,0,7\n0,1,7\n1,2,7\n", ""), (",Date,v\n0,20240131,7\n1,20240201,7\n2,20240202,7\n", "d --time Date"),
    ("Jahr;Monat;v\n2023;11;7\n2023;12;7\n2024;1;7\n2024;2;7\n", ""),
    ("station_id,t,until,v\n5,1,20240131,7\n9,2,20240201,7\n", ""),
    ("year,month,v\n2023,11,7\n2023,12,7\n2024,1,7\n2024,2,7\n", ""),
    ("t,v\n2024-03-01 9:00,7\n2024-03-01 10:00,7\n", "h --time t")])
def test_an_index_and_the_parts_of_a_date_are_left_alone(text, flags):
    Path("in.csv").write_text(text)
    done = faltung(f"smooth in.csv --gaussian 1{flags}")
    assert (done.stdout, done.stderr) == (text, "")


def test_a_quoted_gap_alone_is_filled_and_amounts_get_a_warning():
    Path("in.csv").write_text('v\n7\n""\n7\n')
    assert faltung("smooth in.csv --gaussian 1 --gaps renormalize").stdout == 'v\n7\n"7"\n7\n'
    Path("in.csv").write_text("t,v,share\n1,2,5.2%\n2,3,6%\n")
    assert "'share' is left as it is" in faltung("smooth in.csv --gaussian 1").stderr


def test_it_works_in_a_pipe_and_in_place_but_only_with_force():
    Path("in.csv").write_text("1\n4\n1\n")
    piped = shell("cat in.csv | faltung smooth - --gaussian 1").stdout
    refused("smooth in.csv --gaussian 1 -o in.csv", 1, "--force")
    faltung("smooth in.csv --gaussian 1 -o in.csv --force")
    assert Path("in.csv").read_text() == piped != "1\n4\n1\n"


@pytest.mark.parametrize("text, flags, status, part", [
    ("t,v\n1,2\n2,x\n3,4\n", "--gaussian 1", 1, "line 3"), ("t,v\n1,2\n2,3\n", "--gaussian 7d", 2, "--time"),
    ("t,v\n1,2\n2,3\n", "--gaussian 7d --time t", 1, "bare number"), ("1,2,3\n", "--gaussian 1", 1, "one row"),
    ("t,v\n1,2\n2,3\n", "--gaussian 1 --column w", 1, "no column"), ("t,v\n1,2\n2,3\n", "--gaussian 0", 2, "positive"),
    ("t;v\n1;1.200\n2;950\n", "--gaussian 1", 1, "thousands"),
    ("t,a,color,b\n1,2,#ff0000,3\n2,3,#00ff00,4\n", "--gaussian 1", 1, "comment"),
    ("t;a;v\n1;0,5;1.200\n2;1,5;950\n3;2,5;1.100\n", "--gaussian 1", 1, "--decimal-comma"),
    ("t,v\n1,2\n2,-\n3,4\n", "--gaussian 1", 1, "--column"),
    ("t,v\n1/2/2024,2\n2/2/2024,3\n", "--gaussian 1 --time t", 1, "ISO 8601"),
    ("t,v\n2023-02-28,2\n2023-02-29,3\n", "--gaussian 1d --time t", 1, "line 3"),
    ("t,v\n1,2\n2,3\n", "--gaussian 1 --time t --edge wrap", 2, "renormalize")])
def test_mistakes_are_refused(text, flags, status, part):
    Path("in.csv").write_text(text)
    refused(f"smooth in.csv {flags} -o out.csv", status, part)
