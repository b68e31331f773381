"""Files as people save them, and the limits on them."""

import datetime
import io
import re
import zipfile

import pytest
from openpyxl import Workbook

import thermo_course as tc
from thermo_course.readers import cells

CLEAN = "T (°C),p [bar],rho (mol/dm³),Note\n25.5,1.5,7.25,Müller\n50,20,7.125,ok\n"
EXPECTED = {"T": [298.65, 323.15], "P": [1.5e5, 2e6], "rho": [7250, 7125]}
HEADER = ["T (°C)", "p [bar]", "rho (mol/dm³)"]
ROWS = [HEADER, [25.5, 1.5, 7.25], [50, 20, 7.125]]


def assert_expected(data):
    assert data.to_dict("list") == {name: pytest.approx(x) for name, x in EXPECTED.items()}


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def with_sheet_xml(content, change):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old:
        with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as new:
            for name in old.namelist():
                new.writestr(name, change(old.read(name)) if "sheet1" in name else old.read(name))
    return saved.getvalue()


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(encoding, end):
    assert_expected(tc.read_data(CLEAN.replace("\n", end).encode(encoding)))


def test_a_stray_windows_byte_leaves_the_rest_as_utf8():
    assert_expected(tc.read_data(CLEAN.encode().replace("ü".encode(), b"\xfc")))


def test_a_garbled_unit_asks_for_the_encoding():
    content = CLEAN.replace("³", "3").encode("gbk")
    with pytest.raises(tc.ThermoError, match="encoding="):
        tc.read_data(content)
    assert_expected(tc.read_data(content, encoding="gbk"))


@pytest.mark.parametrize(
    "text",
    [
        "T (°C);p [bar];rho (mol/l)\n25,5;1,5;7,25\n50;20;7,125\n",
        'T (°C),p [bar],rho (mol/l)\n"25,5","1,5","7,25"\n50,20,"7,125"\n',
        "T (°C)  p [bar] rho / (mol dm-3)\n 25.5   1.5 7.25\n 50 20 7.125\n",
        "T p rho\n(°C) (bar) (mol/l)\n25,5 1,5 7,25\n50 20 7,125\n",
        "T\tp\trho\n°C\tbar\tmol/l\n\n25.5\t1.5\t7.25\n\t\t\n50\t20\t7.125\n",
        "T/C,p/bar,rho (mol/l)\n[degC],[bar],[mol/dm3]\n25.5,1.5,7.25\n50,20,7.125\n",
        "# T/C p/bar rho/(mol/l)\n2.55e+01 1.5e+00 7.25e+00\n# 30 1 1\n5e1 2e1 7.125e0\n",
        "| T/C | p/bar | rho (mol/l) |\n|---|--:|:-:|\n| 25.5 | 1.5 | 7.25 |\n| 50 | 20 | 7.125 |",
        "sep=;\nT, °C;p, bar;rho, mol/l\n25.5;1.5;7.25\n50;20;7.125\n",
        "Run,T/C,p/bar,rho (mol/l)\n#1,25.5,1.5,7.25\n#2,50,20,7.125\n",
        "#,T/C,p/bar,rho (mol/l)\n1,25.5,1.5,7.25\n2,50,20,7.125\n",
        "Temperature, pressure and density\nRoom temperature,21\nPoints,2\n\n" + CLEAN,
        '"Best" run; 5" tube\n' + CLEAN + "\nSource: lab book 3\n",
        "Run,T/C,p/bar,rho (mol/l)\na,25.5,1.5,7.25\nb,50,20,7.125\nTotal:,75.5,21.5,14.375\n",
        "```csv\n" + CLEAN + "```\n",
        CLEAN.replace("50,", CLEAN.splitlines()[0] + "\n50,"),
        CLEAN.replace("Müller", '"two; lines,\nof text"'),
    ],
)
def test_layouts(text):
    assert_expected(tc.read_data(text))


def test_each_kind_of_source_and_its_name(tmp_path):
    path = tmp_path / "run 1.xlsx"  # the content decides, not the extension
    path.write_text(CLEAN, encoding="utf-8")
    with path.open("rb") as binary, path.open(encoding="utf-8") as text:
        for source in (path, str(path), binary, text):
            assert_expected(data := tc.read_data(source))
            assert data.attrs["source"] == "run 1.xlsx"
    for source in (memoryview(CLEAN.encode()), io.StringIO(CLEAN), io.BytesIO(workbook(a=ROWS))):
        assert_expected(tc.read_data(source))


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("no such file.csv", "No such file"),
        (".", "cannot be read"),
        (3, "not a int"),
        (b"", "empty"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(16) + b"\x03\x00" * 20, "Save it as CSV"),
        (b"%PDF-1.7\n", "Save it as CSV"),
        (workbook(a=ROWS)[:900], "not a sound .xlsx"),
        (b"<!DOCTYPE html><html><table>", "web page"),
        ("T/K,P/Pa\n", "no rows"),
        ("300,1\n310,2\n", "No header"),
        ('T/K,P/Pa,Note\n300,1,"open\n310,2,x\n', "Row 2.*quotation"),
        ('T/K,P/Pa,Note\n300,1,"\n310,2,"\n320,3,x\n', "Row 2.*quotation"),
        ("T/K,P/bar\n300,5,1,2\n", "Row 2 has 4 cells.*semicolons"),
        ("T/K P/bar rho/(mol/l)\n300 1 2\n310 2\n", "Row 3 has 2 cells"),
        ("T/K,P/bar\n300,1\n\nT/C,P/bar\n50,2\n", "Row 4, column 'T/K'"),
        ("T/K,P/bar\nabout 300,n/a\n310,2\n", "Row 2, column 'T/K'"),
        ("T/K,P/bar\n300,1\n#DIV/0!,#DIV/0!\n", "Row 3, column 'T/K'"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_refusals(source, message):
    with pytest.raises(tc.ThermoError, match=message):
        tc.read_data(source)


def test_a_name_may_begin_with_a_tilde(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "~300 K.csv").write_text(CLEAN, encoding="utf-8")
    assert_expected(tc.read_data("~300 K.csv"))


def test_rows_keep_their_numbers_for_any_caller():
    grid = cells.read_rows(b'Name;Id\n\n"a\nb";1\nc, d;2', lambda rows: "Id" in rows[0].cells)
    assert grid.rows == [(1, ["Name", "Id"]), (3, ["a\nb", "1"]), (5, ["c, d", "2"])]


def test_the_sheet_with_data_is_found_and_two_are_not_guessed_between():
    offset = [[], ["Title"], *([None, *row] for row in ROWS)]
    assert_expected(tc.read_data(workbook(notes=[["Read me"]] * 9, data=offset)))
    two = workbook(first=[HEADER, [1, 2, 3]], second=ROWS)
    with pytest.raises(tc.ThermoError, match="'first', 'second'.*sheet="):
        tc.read_data(two)
    assert_expected(tc.read_data(two, sheet="second"))
    with pytest.raises(tc.ThermoError, match="Did you mean 'second'"):
        tc.read_data(two, sheet="secnd")


def test_stored_numbers_are_never_ambiguous_and_mix_with_text():
    assert tc.read_data(workbook(a=[["T/K", "P/kPa"], [300, 1.234]])).P[0] == pytest.approx(1234)
    assert_expected(tc.read_data(workbook(a=[HEADER, ["25,5", 1.5, "7,25"], ROWS[2]])))


def test_a_formula_gives_its_saved_result_or_is_refused():
    content = workbook(a=[*ROWS[:2], [50, "=10*2", 7.125]])
    with pytest.raises(tc.ThermoError, match=r"Row 3, column 'p \[bar\]'.*no saved result"):
        tc.read_data(content)
    saved = with_sheet_xml(content, lambda xml: re.sub(rb"<v ?/>|<v></v>", b"<v>20</v>", xml))
    assert_expected(tc.read_data(saved))
    blank = with_sheet_xml(content, lambda xml: xml.replace(b'r="B3"', b'r="B3" t="str"'))
    assert tc.read_data(blank).P.isna().tolist() == [False, True]


def test_a_number_that_became_a_date_is_refused():
    with pytest.raises(tc.ThermoError, match="Row 2, column 'p.*date"):
        tc.read_data(workbook(a=[HEADER, [25.5, datetime.date(2024, 5, 1), 7.25]]))


def test_a_workbook_entity_is_not_expanded():
    def with_entity(xml):
        return b'<!DOCTYPE w [<!ENTITY e "20">]>' + xml.replace(b"<v>20</v>", b"<v>&e;</v>")

    with pytest.raises(tc.ThermoError, match="not a sound"):
        tc.read_data(with_sheet_xml(workbook(a=ROWS), with_entity))


def test_limits(tmp_path):
    with (path := tmp_path / "large.csv").open("wb") as file:
        file.truncate(50_000_001)
    packed = with_sheet_xml(workbook(a=ROWS), lambda xml: xml + b" " * 50_000_000)
    far_down = with_sheet_xml(workbook(a=ROWS), lambda xml: xml.replace(b'r="3"', b'r="2000000"'))
    for source, limit in [
        (path, "50,000,000 bytes"),
        (bytes(50_000_001), "50,000,000 bytes"),
        (io.BytesIO(bytes(50_000_001)), "50,000,000 bytes"),
        (packed, "50,000,000 bytes when unpacked"),
        ("x" * 100_001 + "\n", "100,000 characters in a line"),
        (far_down, "1,048,576 rows"),
        ("T/K,P/Pa" + ",x" * 1000 + "\n300,1\n", "1,000 columns"),
    ]:
        with pytest.raises(tc.ThermoError, match=limit):
            tc.read_data(source)
