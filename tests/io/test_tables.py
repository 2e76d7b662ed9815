"""A table as people really save it reads as the clean one does, or the message says why not."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

import arealtools as at

pytestmark = pytest.mark.filterwarnings("error")

CLEAN = (
    "FIPS,NAME,births,rate\n01001,Autauga,1250,1.25\n35013,Doña Ana,980,-0.5\n24029,Kent,7,3.0\n"
)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
BLANKS = CLEAN.replace(",", "  ").replace("Doña Ana", '"Doña Ana"')
EXPECTED = pd.DataFrame(
    {
        "FIPS": ["01001", "35013", "24029"],
        "NAME": ["Autauga", "Doña Ana", "Kent"],
        "births": [1250, 980, 7],
        "rate": [1.25, -0.5, 3.0],
    }
)


@pytest.fixture
def read(tmp_path):
    def write_and_read(content, name="table.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return at.read_table(tmp_path / name, **options)

    return write_and_read


SAVED = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf16 tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf16 unmarked": CLEAN.encode("utf-16-le"),
    "utf32": CLEAN.encode("utf-32"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "decomposed": CLEAN.replace("ñ", "n\u0303"),
    "european": EUROPEAN,
    "european thousands": EUROPEAN.replace("1250", "1.250"),
    "spaced thousands": EUROPEAN.replace("1250", "1\xa0250"),
    "quoted thousands": CLEAN.replace("1250", '"1,250"'),
    "minus sign": CLEAN.replace("-", "−"),
    "title": "Births, by county\n\n" + CLEAN,
    "padded title": "Births;;;\nExported;2024;;\n;;;\n" + EUROPEAN,
    "comment": "# a, b, c, d\n" + CLEAN,
    "sep line": "sep=;\n" + EUROPEAN,
    "empty rows": CLEAN.replace("\n", "\n,,,\n  \n"),
    "rule": CLEAN.replace("rate\n", "rate\n,,-,-\n"),
    "padding": CLEAN.replace(",", " , "),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "margin": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "blanks": BLANKS,
}


@pytest.mark.parametrize("name", ["table.csv", "table.DAT"])
@pytest.mark.parametrize("form", SAVED)
def test_reads_as_the_clean_table(read, form, name):
    pd.testing.assert_frame_equal(read(SAVED[form], name), EXPECTED)


@pytest.mark.parametrize(
    ("content", "message", "options"),
    [
        (CLEAN.replace("rate\n", "rate\n,,n,%\n"), r"line 2.*skip=\[2\]", {"skip": [2]}),
        ("a,b,c,d\n" + CLEAN, "line 2.*header=2", {"header": 2}),
        (CLEAN.split("\n", 1)[1], "line 1.*names=", {"names": list(EXPECTED)}),
        (CLEAN + "24031,Mont", "line 5.*cut short", {"skip": [5]}),
        (CLEAN + "24031,Lee, VA,1,2\n", "line 5.*needs quotes", {"skip": 5}),
    ],
)
def test_the_message_names_an_option_that_works(read, content, message, options):
    with pytest.raises(ValueError, match=message):
        read(content)
    pd.testing.assert_frame_equal(read(content, **options), EXPECTED)


@pytest.mark.parametrize(
    ("content", "point", "comma"),
    [("id;v\na;1.250\nb;7\n", 1.25, 1250), ('id,v\na,"1,250"\nb,7\n', 1250, 1.25)],
)
def test_an_ambiguous_number_is_not_guessed(read, content, point, comma):
    with pytest.raises(ValueError, match="line 2.*decimal="):
        read(content)
    assert read(content, decimal=".")["v"].tolist() == [point, 7]
    assert read(content, decimal=",")["v"].tolist() == [comma, 7]


def test_code_pages(read):
    with pytest.warns(UserWarning, match="line 3 has 'Doña'") as caught:
        pd.testing.assert_frame_equal(read(CLEAN.encode("cp1252")), EXPECTED)
    assert caught[0].filename == __file__
    for name, page in [("Москва", "cp1251"), ("Łódź", "cp1250"), ("東京都", "shift_jis")]:
        content = f"name,v\n{name},1\n".encode(page)
        with pytest.raises(ValueError, match="line 2.*encoding="):
            read(content)
        assert read(content, encoding=page)["name"].tolist() == [name]


def test_a_missing_number_is_known_with_or_without_decimals(read):
    table = read("id;rate;births\na;1,50;7\nb;-999,00;8\n", missing=[-999])
    np.testing.assert_array_equal(table["rate"], [1.5, np.nan])
    assert table["births"].dtype == int


def test_missing_values_and_codes(read):
    table = read(f"iso,v,key\nNA,n/a,{10**17}\nZA,-999,2\nBW,2.5,3\nMZ,#DIV/0!,4\n", missing=[-999])
    assert table["iso"].tolist() == ["NA", "ZA", "BW", "MZ"]
    np.testing.assert_array_equal(table["v"], [np.nan, np.nan, 2.5, np.nan])
    assert table["key"][0] == str(10**17)
    assert read(CLEAN, text="births")["births"].tolist() == ["1250", "980", "7"]


@pytest.mark.parametrize(
    ("content", "message", "rows"),
    [
        (CLEAN.replace("980", "<5"), "line 3.*'births'.*'<5'", 3),
        (CLEAN + "Total,,2237,\n", "line 5 looks like a total", 4),
        (CLEAN + "\nSource: a census\n", "line 6.*notes", 3),
    ],
)
def test_doubtful_rows_are_reported(read, content, message, rows):
    with pytest.warns(UserWarning, match=message):
        assert len(read(content)) == rows


def test_other_shapes(read):
    assert read("name\nNew York\nOhio\n")["name"].tolist() == ["New York", "Ohio"]
    assert list(read("state,1929,1930\nOhio,771,661\n")) == ["state", "1929", "1930"]
    from_r = read('"x" "y"\n"Ohio" 1 2\n"Iowa" 3 4\n', "r.dat")
    assert from_r.to_dict("list") == {"column_1": ["Ohio", "Iowa"], "x": [1, 3], "y": [2, 4]}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("a,b\n", "no rows"),
        ('a,b\n"x,1\ny,2\n', "line 2.*quotation"),
        ("a,b\nx,y,z\nu,v,w\n", "line 1: found 2 names for 3 columns"),
        ("a,a\n1,2\n", "two columns are named 'a'"),
        ("<!DOCTYPE html>\n<p>Not found</p>", "HTML"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 old", "Save it as .xlsx"),
        (b"\x89PNG\x01\x02", "not a text file"),
    ],
)
def test_refusals(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Data")
    for row in [["Births"], [], list(EXPECTED), *EXPECTED.to_numpy().tolist()]:
        sheet.append(row)
    sheet["A4"], sheet["A4"].number_format = 1001, "00000"
    book.save(path := tmp_path / "book.xlsx")
    pd.testing.assert_frame_equal(at.read_table(path), EXPECTED)
    with pytest.raises(ValueError, match="no sheet 'x'.*'Data'"):
        at.read_table(path, sheet="x")
    sheet["D5"] = "=1/2"
    book.save(path)
    with pytest.warns(UserWarning, match="line 5: the formula"):
        at.read_table(path)


def test_a_large_table_agrees_with_pandas(outside):
    path = outside / "house" / "house.csv"
    numeric = pd.read_csv(path).select_dtypes("number").columns
    theirs = pd.read_csv(path, dtype=str)[numeric].map(float)
    np.testing.assert_array_equal(at.read_table(path)[theirs.columns], theirs)
