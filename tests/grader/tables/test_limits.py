"""Oversized tables, each read in a process of its own under a cap on time and memory."""

import subprocess
import sys
import zipfile

import pytest
import xlsxwriter
import xlwt
from odf.table import TableRow
from workbooks import ods_cell, write_ods

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps need Linux")

CAPPED = """
import os, resource, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
resource.setrlimit(resource.RLIMIT_AS, (800 << 20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
from kingpost.grader.tables.reading import TableOptions, read_tables
from kingpost.common.errors import InputError
try:
    table = read_tables(sys.argv[1], "id".__eq__, TableOptions())[0]
    print("rows:", [row.number for row in table.rows])
except InputError as error:
    print(error)
"""


def big_file(path):
    with path.open("wb") as file:
        file.truncate(10**10)


def swelling_zip(size):
    def write(path):
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr("[Content_Types].xml", "")
            archive.writestr("xl/worksheets/sheet1.xml", bytes(size))

    return write


def stray_xlsx(cell):
    def write(path):
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet()
            sheet.write("A1", "id")
            sheet.write(cell, "stray")

    return write


def stray_xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("A")
    sheet.write(0, 0, "id")
    sheet.write(65535, 255, "stray")
    book.save(path)


def repeating_ods(value, rows, columns):
    def write(path):
        row = TableRow(numberrowsrepeated=rows)
        row.addElement(ods_cell(value, numbercolumnsrepeated=columns))
        write_ods(path, {"A": [["id"], row, ["last"]]})

    return write


@pytest.mark.parametrize(
    ("write", "outcome"),
    [
        (big_file, "limit of 50 MB"),
        (lambda path: path.write_bytes(b"id\n" + b"1\n" * 1_500_000), "1,000,000 rows"),
        (lambda path: path.write_bytes(b"id,a\n" + b"1," * 10_000_000), "2,000 columns"),
        (lambda path: path.write_bytes((b"1," * 999 + b"1\n") * 6000), "5,000,000 cells"),
        (swelling_zip(101_000_000), "100 MB when unpacked"),
        (swelling_zip(20_000_000), "100 times its own size"),
        (stray_xlsx("XFD1048576"), "2,000 columns"),
        (stray_xlsx("ZZ1048576"), "rows: [1048576]"),
        (stray_xls, "rows: [65536]"),
        (repeating_ods("x", 10**9, 1), "1,000,000 rows"),
        (repeating_ods("x", 1, 10**9), "2,000 columns"),
        (repeating_ods(None, 10**9, 10**9), "rows: [1000000002]"),
    ],
)
def test_a_huge_table_is_read_or_refused_quickly(tmp_path, write, outcome):
    write(tmp_path / "table")
    command = [sys.executable, "-c", CAPPED, tmp_path / "table"]
    run = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert outcome in run.stdout, run.stderr
