r"""An instructor's text, with {placeholders} and $simple mathematics$.

It is read into a tree of plain strings, so none of it reaches Typst, LaTeX or HTML as markup.
"""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache

from ...common.arithmetic import MAX_NESTING, Call, ExpressionError, Tree
from ...common.errors import suggest
from ...common.rounding import rounded
from ...problem_bank.formulas import calculate

# The tree's calls: value(expression), maths(row...), row(...), brackets(row...), word(text),
# sub(letter, row), power(base, row), frac(row, row) and sqrt(row). A string stands for itself.

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma "
    "tau upsilon phi chi psi omega"
)
GREEK_LETTERS = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK_LETTERS |= {name.title(): letter.upper() for name, letter in GREEK_LETTERS.items()}
_SIGNS = {"times": "×", "cdot": "·", "pm": "±", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥"}
_SIGNS |= {"ne": "≠", "neq": "≠", "approx": "≈", "circ": "°", "degree": "°", "sum": "Σ"}
_SIGNS |= {"infty": "∞", "to": "→", "perp": "⊥", "angle": "∠", "%": "%"}
_TYPED_SIGNS = {"-": "−", "*": "·", "<=": "≤", ">=": "≥", "!=": "≠"}
_FUNCTIONS = ("sin", "cos", "tan", "arcsin", "arccos", "arctan", "ln", "log", "exp", "min", "max")
_WITH_GROUPS = {"frac": 2, "sqrt": 1}
_UPRIGHT = ("text", "mathrm")
_COMMANDS = (*GREEK_LETTERS, *_SIGNS, *_FUNCTIONS, *_WITH_GROUPS, *_UPRIGHT)

# As in pandoc, so that "from $5 to $6" or "${a}-${b}" is no mathematics.
_PIECE = re.compile(
    r"(?P<command>\\[A-Za-z]+(?:\{[^{}]*\})+)"  # LaTeX outside mathematics is printed as typed
    r"|(?P<literal>\\\$|\{\{|\}\})|\{(?P<value>[^{}]*)\}|(?P<brace>[{}])"
    r"|\$(?![\s$]|\{[^$]*\$\{)(?P<maths>[^$]*[^\s$\\])\$(?![0-9])"
)
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|[0-9]+(?:[.,][0-9]+)?|[^\W\d_]+|[<>!]=|\s+|.", re.DOTALL)
_NEW_PARAGRAPH = re.compile(r"\n\s*\n|\n(?=[ \t]*(?:[-•*]|\(?\w{1,3}\)|[0-9]{1,2}\.) )")


@lru_cache(maxsize=512)
def paragraphs(text: str) -> tuple[tuple[Tree, ...], ...]:
    """Read `text`. An empty line, or an item of a list, starts a paragraph.

    >>> [[getattr(piece, "name", piece) for piece in each] for each in paragraphs("$x$ is {b}.")]
    [['maths', ' is ', 'value', '.']]
    """
    lines = (" ".join(each.split()) for each in _NEW_PARAGRAPH.split(text))
    return tuple(tuple(filter(None, _pieces(line))) for line in lines if line)


def _pieces(text: str) -> Iterator[Tree]:
    end = 0
    for match in _PIECE.finditer(text):
        yield text[end : match.start()]
        end = match.end()
        if match["brace"]:
            raise ExpressionError("its {braces} do not pair up. To print one, write it twice.")
        if match["command"] or match["literal"]:
            yield match["command"] or match["literal"][-1]
        elif match["maths"]:
            yield Call("maths", _row(_TOKEN.findall(match["maths"])[::-1], "", 0))
        else:
            yield Call("value", (match["value"].strip(),))
    yield text[end:]


def _row(tokens: list[str], closing: str, depth: int) -> tuple[Tree, ...]:
    """Read up to `closing`. The `tokens` are reversed, so that pop takes the next."""
    row: list[Tree] = []
    while tokens:
        token = tokens.pop()
        if token == closing:
            return tuple(row)
        if token in ("_", "^"):
            row.append(_raised_or_lowered(token, row.pop() if row else "", tokens, depth))
        elif not token.isspace():
            row += _items(token, tokens, depth)
    if closing:
        raise ExpressionError(f"its mathematics lacks a closing {closing}. Add it.")
    return tuple(row)


def _items(token: str, tokens: list[str], depth: int) -> list[Tree]:
    if depth > MAX_NESTING:
        raise ExpressionError(f"its mathematics nests over {MAX_NESTING} deep. Make it simpler.")
    name = token.removeprefix("\\")
    if token == "{":
        return [Call("value", (_verbatim(tokens).strip(),))]
    if token == "}":
        raise ExpressionError("its mathematics has a } that closes nothing. Remove it.")
    if token == "(":
        return [Call("brackets", _row(tokens, ")", depth + 1))]
    if name in GREEK_LETTERS:
        return [GREEK_LETTERS[name]]
    if name in _FUNCTIONS:
        return [Call("word", (name,))]
    if name in _WITH_GROUPS:
        return [Call(name, tuple(_group(tokens, depth) for _ in range(_WITH_GROUPS[name])))]
    if token == name:
        return list(token) if token.isalpha() else [_TYPED_SIGNS.get(token, token)]
    if name in _UPRIGHT and tokens[-1:] == ["{"]:
        tokens.pop()
        return [Call("word", (_verbatim(tokens).strip(),))]
    if name in _SIGNS:
        return [_SIGNS[name]]
    if name in (",", ";", " ", "left", "right"):  # spaces and brackets size themselves
        return []
    raise ExpressionError(f"{token[:40]} is not known in mathematics. {suggest(name, _COMMANDS)}")


def _raised_or_lowered(sign: str, base: Tree, tokens: list[str], depth: int) -> Tree:
    if sign == "_" and not (isinstance(base, str) and base.isalpha()):
        raise ExpressionError("a subscript needs a letter before it, as in F_AB. Add one.")
    group = _group(tokens, depth)
    if sign == "^" and group.arguments == ("°",):
        return Call("row", (base, "°"))
    return Call("sub" if sign == "_" else "power", (base, group))


def _group(tokens: list[str], depth: int) -> Call:
    """Read what stands in braces or brackets, or else one word or number with any sign."""
    while tokens and tokens[-1].isspace():
        tokens.pop()
    if not tokens:
        raise ExpressionError("its mathematics ends too soon. Complete it.")
    token = tokens.pop()
    if token in ("{", "("):
        return Call("row", _row(tokens, "}" if token == "{" else ")", depth + 1))
    if token == "-" and tokens:
        return Call("row", ("−", *_items(tokens.pop(), tokens, depth + 1)))
    return Call("row", tuple(_items(token, tokens, depth + 1)))


def _verbatim(tokens: list[str]) -> str:
    if "}" not in tokens:
        raise ExpressionError("its mathematics lacks a closing }. Add it.")
    return "".join(iter(tokens.pop, "}"))


def placeholders(text: str) -> list[str]:
    """Return the expressions that `text` needs values for."""

    def within(tree: Tree) -> Iterator[str]:
        if isinstance(tree, Call) and tree.name == "value":
            yield str(tree.arguments[0])
        elif isinstance(tree, Call):
            yield from (found for each in tree.arguments for found in within(each))

    return [found for each in paragraphs(text) for piece in each for found in within(piece)]


def shown_value(expression: str, values: Mapping[str, str]) -> str:
    """Return a placeholder's value as it is printed: exactly, unless it has no short form.

    >>> [shown_value(each, {"a": "2.5"}) for each in ("-a", "4*a/3", "sqrt(2*a)")]
    ['−2.5', '10/3', '2.236']
    """
    if values.get(expression, "").isidentifier():  # a symbol, or a joint's letter
        return values[expression]
    _, written, value = calculate(expression, values)
    if isinstance(written, int | float):
        return rounded(written, 12).replace("-", "−")
    is_short = value.denominator < 100
    return (str(value) if is_short else rounded(float(value))).replace("-", "−")
