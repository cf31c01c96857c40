"""As much mathematics as statics needs: a row of atoms, which every writer can set."""

from dataclasses import dataclass

from ...common.translation import function_name


@dataclass(frozen=True, slots=True)
class Symbol:
    """A variable, in italics: F with the subscript AB."""

    letter: str
    below: str = ""
    vector: bool = False  # its letter is upright and bold
    typed: str = ""  # what plain text shows instead, such as A_x


@dataclass(frozen=True, slots=True)
class Operator:
    """A sign between two terms, with space on both sides. A long row may break after it."""

    sign: str


@dataclass(frozen=True, slots=True)
class Word:
    """Upright text, set off from its neighbours by a small space: cos, kN, (T)."""

    text: str

    @property
    def printed(self) -> str:
        return function_name(self.text)


@dataclass(frozen=True, slots=True)
class Ratio:
    top: "Atoms"
    bottom: "Atoms"


@dataclass(frozen=True, slots=True)
class Root:
    of: "Atoms"


@dataclass(frozen=True, slots=True)
class Power:
    base: "Atoms"
    exponent: "Atoms"


@dataclass(frozen=True, slots=True)
class Brackets:
    """Round brackets that grow with what they hold."""

    inside: "Atoms"


# A plain string is set upright with no space round it: a number, a leading minus, Σ, an arrow.
Atom = str | Symbol | Operator | Word | Ratio | Root | Power | Brackets
Atoms = tuple[Atom, ...]

PLUS, MINUS, EQUALS, ABOUT = Operator("+"), Operator("−"), Operator("="), Operator("≈")


@dataclass(frozen=True, slots=True)
class Maths:
    """A row of atoms within text."""

    row: Atoms


def thin_spaces(row: Atoms, index: int) -> int:
    """How many go before this atom: one between a word and a term, and two after a subscript."""
    if index == 0:
        return 0
    before, atom = row[index - 1], row[index]
    if isinstance(before, Operator) or isinstance(atom, Operator) or before in ("−", "("):
        return 0
    if isinstance(atom, Word) and isinstance(before, Symbol) and before.below:
        return 2
    return int(isinstance(before, Word) or isinstance(atom, Word))


def terms(row: Atoms) -> list[Atoms]:
    """Split `row` where a line may break: before each plus or minus between two terms."""
    starts = [0, *(index for index, atom in enumerate(row) if index and atom in (PLUS, MINUS))]
    return [row[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True)]
