"""The systems' layouts are as their exporters write them. Every person is invented."""

import pytest
from workbooks import WRITERS, write_xlsx

from kingpost.common.errors import InputError
from kingpost.generator.exam import Student
from kingpost.grader import read_roster


@pytest.fixture
def roster(tmp_path):
    def read(text, saved_as="utf-8", **options):
        (tmp_path / "class.csv").write_text(text, encoding=saved_as)
        return read_roster(tmp_path / "class.csv", **options)

    return read


@pytest.mark.parametrize(
    ("text", "student"),
    [
        ("student_id,name\n007,Ann Doe", Student("007", "Ann Doe")),
        ("Statics\n\nNAME;Student No.\nAnn Doe;007\nTotal;", Student("007", "Ann Doe")),
        ("Name,Vorname,Matrikelnummer\nDoe,Ann,007", Student("007", "Ann Doe")),
        ("student,name\n007,Ann Doe", Student("007", "Ann Doe")),
        ("student\ns007", Student("s007")),
        ("007,Ann Doe,a@x.edu", Student("007", "Ann Doe", "a@x.edu")),
        ("s007", Student("s007")),
        ("id,name\n'=1+1,../x", Student("=1+1", "../x")),
        (
            "First name,Last name,Email address,Groups\nAnn,Doe,a@x.edu,A",
            Student("a@x.edu", "Ann Doe", "a@x.edu"),
        ),
        (
            "First name,Surname,ID number,Email address\nAnn,Doe,007,a@x.edu",
            Student("007", "Ann Doe", "a@x.edu"),
        ),
        (
            "OrgDefinedId,Username,Last Name,First Name,Email,End-of-Line Indicator\n"
            "#007,#adoe,Doe,Ann,a@x.edu,#",
            Student("007", "Ann Doe", "a@x.edu", ("adoe",)),
        ),
        ("Username,End-of-Line Indicator\n#adoe,#", Student("adoe")),
        (
            "First Name,Last Name,SID,Email,Role\nAnn,Doe,007,a@x.edu,Student\n"
            "Tom,Roe,,t@x.edu,TA\nIda,Poe,,i@x.edu,Instructor",
            Student("007", "Ann Doe", "a@x.edu"),
        ),
    ],
)
def test_layouts(roster, text, student):
    assert roster(text) == (student,)


def test_canvas_without_its_extra_rows_and_test_student(roster):
    remarks = []
    students = roster(
        "Student,ID,SIS User ID,SIS Login ID,Section,Exam 1 (501),Current Score\n"
        ",,,,,Manual Posting,\n"
        "    Points Possible,,,,,20.00,(read only)\n"
        '"Doe, Ann",101,s001,adoe,Sec A,17.50,87.50\n'
        '"Li, Bo",102,,bli,Sec A,,\n'
        '"Student, Test",199,,0a1b2c,Sec A,,\n',
        notify=remarks.append,
    )
    assert students == (
        Student("s001", "Doe, Ann", "", ("adoe", "101")),
        Student("bli", "Li, Bo", "", ("102",)),
    )
    assert [remark.split(", row ")[1][0] for remark in remarks] == ["2", "3", "5", "6"]


def test_blackboard_is_utf16_with_tabs(roster):
    text = (
        '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Exam [Total Pts: 20 Score] |12"\n'
        '"Doe"\t"Zoë"\t"zdoe"\t"007"\t""\n"Li"\t"Bo"\t"bli"\t""\t""\n'
        '"Roe_PreviewUser"\t"Tom"\t"troe_previewuser"\t""\t""\n'
    )
    assert roster(text, "utf-16") == (
        Student("007", "Zoë Doe", "", ("zdoe",)),
        Student("bli", "Bo Li"),
    )


@pytest.mark.parametrize("write", WRITERS)
def test_workbooks(tmp_path, write):
    sheets = {"Read me": [["Class of 2026"]], "Class": [["ID", "Name"], [1234567.0, "Ann"]]}
    [student] = read_roster(write(tmp_path / "class", sheets))
    assert student == Student("1234567", "Ann")
    assert type(student.id) is str


def test_two_class_lists_need_the_sheet_option(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", {"A": [["id"], [1]], "B": [["id"], [2]]})
    with pytest.raises(InputError, match="`sheet`"):
        read_roster(path)
    assert read_roster(path, sheet="B") == (Student("2"),)


def test_columns_can_be_named(roster):
    students = roster("Who,Badge\nAnn,X", id_column="badge", name_column="A")
    assert students == (Student("X", "Ann"),)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name\ns1,Ann\n\nS1,Bo", "row 4: the id 'S1' is a duplicate of row 2"),
        ("id,name,email\ns1,Ann,a@x.edu\n,Bo,b@x.edu", "row 3: the id is blank for Bo"),
        ("name,id\nDoe, Ann,s1", "row 2: this row has more cells"),
        ("id,name\n1.23457E+11,Ann", "row 2: a spreadsheet has rounded"),
        ("name,section\nAnn,A", "`id_column`"),
        ("id,name\n", "lists no students"),
        ("id\n" + "x" * 201, "row 2: the limits"),
    ],
)
def test_faults_are_named(roster, text, message):
    with pytest.raises(InputError, match=f"class.csv.*{message}"):
        roster(text)


@pytest.mark.parametrize(
    ("text", "ids", "names"),
    [
        ("id:name:surname\n007:Ann:Doe\n008:Bo:Li", "007 008", "Ann Doe/Bo Li"),
        ("id,Name,Surname\ns1,Ann Doe,Doe\ns2,Bo Li,Li", "s1 s2", "Ann Doe/Bo Li"),
        ("Cognome;Nome;Matricola\nNeri;Ada;41\nBo;Ugo;42", "41 42", "Ada Neri/Ugo Bo"),
        ("Nombre,Primer apellido,Segundo apellido,DNI\nAna,Gil,Paz,123X", "123X", "Ana Gil Paz"),
        (
            "Nr;Etunimi;Sukunimi;Tunnus\n1;Aino;Aho;5501\n2;Eero;Oja;5502",
            "5501 5502",
            "Aino Aho/Eero Oja",
        ),
        (
            "Statyka 2\nOsoba,Album,Poczta\nEwa Lis,3301,e@x.pl\nJan Kot,3302,j@x.pl",
            "3301 3302",
            "Ewa Lis/Jan Kot",
        ),
        (
            "Nr,Nimi,Posti\n1,Aino Aho,a@x.fi\n2,Eero Oja,e@x.fi",
            "a@x.fi e@x.fi",
            "Aino Aho/Eero Oja",
        ),
        ("Name,Email,Phone\nAnn,a@x.edu,5550101", "a@x.edu", "Ann"),
        ("Ann Doe,s1\nBo Li,s2", "s1 s2", "Ann Doe/Bo Li"),
        ("ID,Alku,Loppu,Name,Tunnus\n1,3/4/26 9:00,3/4/26 9:01,Aino,5501", "5501", "Aino"),
        ("id,Programme\ns1,Civil\ns2,Marine", "s1 s2", "/"),
        ("id,name\n1007.0,Ann\n1008.0,Bo", "1007 1008", "Ann/Bo"),
        ("id,name\n1.0,Ann\n1.1,Bo", "1.0 1.1", "Ann/Bo"),
    ],
)
def test_columns_are_known_by_their_cells(roster, text, ids, names):
    students = roster(text)
    assert [student.id for student in students] == ids.split()
    assert [student.name for student in students] == names.split("/")


def test_two_columns_that_could_be_the_ids_are_refused(roster):
    with pytest.raises(InputError, match=r"columns B \('Tunnus'\) and C \('Puhelin'\)"):
        roster("Nimi,Tunnus,Puhelin\nAino,5501,5550101\nEero,5502,5550102")


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("gbk", ["刘洋"]),
        ("gbk", ["陈静", "欧阳明", "赵磊"]),
        ("cp950", ["陳怡君", "林志豪"]),
        ("cp932", ["佐藤花子", "鈴木一郎"]),
        ("euc_kr", ["김민준", "박서연"]),
        ("cp1251", ["Иванова Анна", "Петров Олег"]),
        ("cp1252", ["Zoë Müller", "Éric Sá"]),
    ],
)
def test_a_few_names_show_their_code_page(roster, page, names):
    text = "id,name\n" + "".join(f"s{n},{name}\n" for n, name in enumerate(names))
    assert [student.name for student in roster(text, page)] == names
