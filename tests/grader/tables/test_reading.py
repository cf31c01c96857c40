import zipfile
from contextlib import suppress
from datetime import date

import pytest
import xlsxwriter
import xlwt
from hypothesis import given
from hypothesis import strategies as st
from workbooks import WRITERS, write_xlsx

from kingpost.common.errors import InputError
from kingpost.common.files.csv_files import write_csv
from kingpost.grader.tables.cells import DateCell
from kingpost.grader.tables.delimited import spilled_rows
from kingpost.grader.tables.reading import TableOptions, read_tables

TEXT = 'id,name,1a\n001,"Núñez, José",12.5\n002,Bo,-3\n'
CELLS = [["001", "Núñez, José", "12.5"], ["002", "Bo", "-3"]]


def tables(path, **options):
    return read_tables(path, {"id", "name", "1a"}.__contains__, TableOptions(**options))


def cells(path, **options):
    return [row.cells for row in tables(path, **options)[0].rows]


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "table.dat"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"],
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(saved, encoding, end):
    assert cells(saved(TEXT.replace("\n", end).encode(encoding))) == CELLS


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Zoë Müller", "François", "Ångström", "João"]),
        ("cp1252", ["José"]),
        ("cp1252", ["Seán O’Brien"]),
        ("cp1250", ["Łukasz Wójcik", "Małgorzata Dąbrowska"]),
        ("cp1254", ["Işıl Doğan", "Çağrı Yılmaz"]),
        ("cp850", ["Jürgen Müller", "José"]),
        ("cp1251", ["Иван Петров"]),
        ("cp1251", ["Вера Зотова"]),
        ("cp1251", ["Иван Петров", "Ольга Смирнова", "Дмитрий Кузнецов"]),
        ("cp1253", ["Γιώργος Παπαδόπουλος", "Μαρία Νικολάου"]),
        ("cp1256", ["محمد علي", "فاطمة الزهراء"]),
        ("gbk", ["王小明", "李华", "张伟"]),
        ("cp932", ["山田 太郎", "佐藤 さくら"]),
        ("cp949", ["김민준", "이서연", "박지훈"]),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_is_reported(saved, encoding, names):
    remarks = []
    path = saved("\n".join(["name", *names]).encode(encoding))
    assert cells(path, notify=remarks.append) == [[name] for name in names]
    assert "`encoding`" in remarks[0]


def test_the_user_can_name_the_code_page(saved):
    path = saved("name\nJiří Čech".encode("cp852"))
    assert cells(path, encoding="cp852") == [["Jiří Čech"]]
    with pytest.raises(InputError, match="no encoding 'klingon'"):
        cells(path, encoding="klingon")


def test_one_stray_byte_does_not_spoil_utf8(saved):
    assert cells(saved("name\nZoë\n".encode() + b"Jos\xe9")) == [["Zoë"], ["José"]]


@pytest.mark.parametrize("separator", [";", "\t", "|", ":", "~"])
def test_commas_in_cells_do_not_pass_for_the_separator(saved, separator):
    rows = [["id", "name", "1a"], ["1", "Doe, Ann", "12,5"], ["2", "Li, Bo", "3,25"]]
    assert cells(saved("\n".join(map(separator.join, rows)))) == rows[1:]


def test_rows_keep_their_numbers(saved):
    text = 'sep=;\nStatics, week 3\n\nid;name\n1;"two\nlines"\n;\n  \n2 ;\xa0Bo\u200b\n'
    [table] = tables(saved(text))
    assert (table.header.number, table.rows) == (4, [(5, ["1", "two\nlines"]), (8, ["2", "Bo"])])


def test_our_own_guard_is_undone(tmp_path):
    rows = [["id", "name", "1a"], ["=1+1", "'t Hooft", "-34.6 C"]]
    write_csv(tmp_path / "own.csv", rows)
    assert cells(tmp_path / "own.csv") == rows[1:]


@pytest.mark.parametrize("rest", ["", "\n2,3\n3,4\n", '\n2,"3\n3,4\n'])
def test_an_open_quote_does_not_swallow_students(saved, rest):
    with pytest.raises(InputError, match="row 2: a double quote"):
        tables(saved(f'id,1a\n1,"12{rest}'))


@pytest.mark.parametrize(
    ("text", "spilled"),
    [
        ("id,1a,1b\n1,34,6,12\n2,5,6", {2}),
        ("id,1a,1b\n1,34,6,\n2,5,6", {2}),  # the cell pushed out was blank
        ("id,1a,1b,\n1,34,6 T,12\n2,5,6,", {2}),  # saved again by a spreadsheet
        ("id,1a,1b\n1,34,6,\n2,5,6,", set()),  # every row ends with a separator
        ("id,1a,1b,\n1,3.4,6.5,late\n2,5,6,", set()),
    ],
)
def test_spilled_rows(saved, text, spilled):
    assert spilled_rows(tables(saved(text))[0]) == spilled


def test_a_zipped_csv(tmp_path):
    with zipfile.ZipFile(tmp_path / "form.zip", "w") as archive:
        archive.writestr("Form.csv", TEXT)
        archive.writestr("__MACOSX/._Form.csv", b"\0")
    assert cells(tmp_path / "form.zip") == CELLS


@pytest.mark.parametrize("write", WRITERS)
def test_workbook_cells_are_as_the_person_saw_them(tmp_path, write):
    rows = [["Title"], [], [None, "id", "name", "1a"], [None, 123.0, "Zoë", 0.1 + 0.2]]
    rows += [[], [None, 20260001234, "=1+1", date(2026, 3, 4)]]
    first, second = tables(write(tmp_path / "book.csv", {"Notes": [["hi"]], "Class": rows}))
    assert (first.header.cells, second.sheet, second.header.number) == ([], "Class", 3)
    assert second.rows == [
        (4, ["", "123", "Zoë", "0.3"]),
        (6, ["", "20260001234", "=1+1", "2026-03-04"]),
    ]
    assert isinstance(second.rows[1].cells[3], DateCell)


def test_xlsx_errors_formulas_padding_and_hidden_sheets(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_number("A1", 7, book.add_format({"num_format": "000"}))
        sheet.write_formula("B1", "=-34.6 C", None, "#NAME?")
        sheet.write_formula("C1", "=A1*2", None, 14)
        sheet.write_formula("D1", "=20*SQRT(3)")  # the writer stores 0 for it
        sheet.write_blank("XFD90000", None, book.add_format({"bold": True}))
        hidden = book.add_worksheet()
        hidden.write("A1", "old")
        hidden.hide()
    [table] = tables(tmp_path / "a.xlsx")
    assert table.rows == [(1, ["007", "#NAME?", "14", "=20*SQRT(3)"])]


def test_xls_errors_and_padding(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("A")
    sheet.write(0, 0, 7, xlwt.easyxf(num_format_str="000"))
    sheet.row(0).set_cell_error(1, "#NAME?")
    book.save(tmp_path / "a.xls")
    assert cells(tmp_path / "a.xls") == [["007", "#NAME?"]]


def test_a_sheet_is_chosen_by_name(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", {"One": [["id"], [1]], "Two": [["id"], [2]]})
    assert cells(path, sheet="two") == [["2"]]
    with pytest.raises(InputError, match="Did you mean 'Two'"):
        cells(path, sheet="Twoo")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"%PDF-1.7\n", "not a table"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\x02", "not a table"),
        (b"PK\x03\x04cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "password"),
        ("id\n1".encode("utf-16")[:-1], "cut short"),
    ],
)
def test_what_is_no_table_is_refused_by_name(saved, content, message):
    with pytest.raises(InputError, match=f"table.dat.*{message}"):
        tables(saved(content))


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz") / "file"


@pytest.fixture(scope="module")
def books(scratch):
    rows = [["id", "1a"], [1, 2.5], ["s2", date(2026, 3, 4)]]
    return [write(scratch, {"A": rows}).read_bytes() for write in WRITERS]


def read_or_refuse(path):
    with suppress(InputError):
        for table in tables(path):
            assert all(any(row.cells) and row.number > table.header.number for row in table.rows)
            assert spilled_rows(table) <= {row.number for row in table.rows}


PIECES = st.sampled_from([*",;\t\"'\n\r \0=é中", "id", "1a", "sep=", "12,5", "\ufeff", "```"])


@given(
    st.binary(max_size=200)
    | st.builds(
        lambda pieces, encoding: "".join(pieces).encode(encoding, "replace"),
        st.lists(PIECES, max_size=40),
        st.sampled_from(["utf-8", "utf-16", "utf-16-le", "cp1252", "gbk"]),
    )
)
def test_any_bytes_give_a_table_or_a_clear_error(scratch, content):
    scratch.write_bytes(content)
    read_or_refuse(scratch)


@given(
    st.integers(0, 2), st.lists(st.tuples(st.integers(0, 9999), st.integers(0, 255)), max_size=6)
)
def test_a_damaged_workbook_gives_a_table_or_a_clear_error(scratch, books, kind, damage):
    content = bytearray(books[kind])
    for place, byte in damage:
        content[place % len(content)] = byte
    scratch.write_bytes(content)
    read_or_refuse(scratch)


def rewritten(path, *changes):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            for old, new in changes:
                text = text.replace(old, new)
            archive.writestr(name, text)
    return path


def test_a_formulas_zero_counts_if_a_spreadsheet_computed_it(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        book.add_worksheet().write_row("A1", [0.001, "=ROUND(0.001,1)", "=ROUND(A1,1)"])
    assert tables(tmp_path / "a.xlsx")[0].rows == [
        (1, ["0.001", "=ROUND(0.001,1)", "=ROUND(A1,1)"])
    ]
    saved = rewritten(tmp_path / "a.xlsx", (' fullCalcOnLoad="1"', ""))
    assert tables(saved)[0].rows == [(1, ["0.001", "0", "0"])]


def test_strict_open_xml(tmp_path):
    """The namespaces are those of ISO/IEC 29500 Strict."""
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        book.add_worksheet().write_row("A1", ["Zoë", 12.5])
    usual, strict = "http://schemas.openxmlformats.org/", "http://purl.oclc.org/ooxml/"
    path = rewritten(
        tmp_path / "a.xlsx",
        (f"{usual}spreadsheetml/2006/main", f"{strict}spreadsheetml/main"),
        (f"{usual}officeDocument/2006/relationships", f"{strict}officeDocument/relationships"),
        ("<workbook ", '<workbook conformance="strict" '),
    )
    assert tables(path)[0].rows == [(1, ["Zoë", "12.5"])]


def test_a_workbook_with_a_filter(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["Room", "North"])
        sheet.autofilter("A1:A2")
        sheet.filter_column("A", "x == N*")
    assert tables(tmp_path / "a.xlsx")[0].rows == [(1, ["Room"]), (2, ["North"])]
