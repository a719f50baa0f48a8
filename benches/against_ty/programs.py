"""Random λ-terms, and the same terms as source files in `.nom`, `.lam` and Python.

The terms are drawn as in `benches/programs.rs`, though from Python's random numbers.
"""

from dataclasses import dataclass
from random import Random

# The name that every definition uses.
BASE = "base"
TERM_SIZE = 12


@dataclass(frozen=True)
class Language:
    """How a language writes things. Each `{..}` is a field for `str.format`."""

    extension: str
    # What the protocol calls it.
    identifier: str

    variable: str
    abstraction: str
    application: str
    # The start of a file, whose last line defines `base`.
    prelude: str
    definition: str
    ending: str = ""
    # The line that brings `base` from the file `library`, if the language has imports.
    import_line: str | None = None


NOM = Language(
    extension="nom",
    identifier="nominal",
    variable="Var({name})",
    abstraction="Lam({name}. {body})",
    application="App({function}, {argument})",
    prelude=(
        "data Term = Var(Atom) | App(Term, Term) | Lam(Atom. Term)\n"
        "def base = Lam(x. Var(x))\n"
    ),
    definition="def {name} = App(base, {term})\n",
    import_line='import "library.nom"\n',
)

# The definitions are the bindings of one `let`, as in real programs.
LAM = Language(
    extension="lam",
    identifier="lambda",
    variable="{name}",
    abstraction="(\\{name}. {body})",
    application="({function} {argument})",
    prelude="let base = \\x. x;\n",
    definition="    {name} = base {term};\n",
    ending="in base\n",
)

# Without the underscores, each of `ty`'s answers would carry thousands of hints that a parameter
# is unused. Our server has no such hint for a binder.
PYTHON = Language(
    extension="py",
    identifier="python",
    variable="_{name}",
    abstraction="(lambda _{name}: {body})",
    application="{function}({argument})",
    prelude="base = lambda x: x\n",
    definition="{name} = base({term})\n",
    import_line="from library import base\n",
)


@dataclass(frozen=True, order=True)
class Place:
    """Where a name starts. All text is ASCII, so every encoding counts its columns alike."""

    file: str
    line: int
    column: int


@dataclass(frozen=True)
class Project:
    """The files of a workspace, and the places of `base` in them."""

    language: Language
    # The text of each file, by its name.
    files: dict[str, str]
    # The file that the client opens and edits.
    opened: str
    declaration: Place
    # The use of `base` in each definition of the opened file.
    uses: list[Place]

    def occurrences(self) -> list[Place]:
        """Every place that a rename of `base` must edit."""
        return [place for name, text in self.files.items() for place in find_base(name, text)]


def one_file(language: Language, count: int) -> Project:
    """A file that defines `base`, and then `count` terms."""
    name = f"main.{language.extension}"
    text = language.prelude + definitions(language, Random(0), count) + language.ending
    declaration, *uses = find_base(name, text)
    return Project(language, {name: text}, name, declaration, uses[:count])


def many_files(language: Language, file_count: int, count: int) -> Project:
    """A library that defines `base`, and files of `count` terms each that import it."""
    assert language.import_line is not None
    random = Random(0)
    library = f"library.{language.extension}"
    files = {library: language.prelude}
    for number in range(file_count):
        text = language.import_line + definitions(language, random, count)
        files[f"user{number}.{language.extension}"] = text

    opened = f"user0.{language.extension}"
    [declaration] = find_base(library, language.prelude)
    # A Python import mentions the name too, ahead of the definitions.
    uses = find_base(opened, files[opened])[-count:]
    return Project(language, files, opened, declaration, uses)


def find_base(file: str, text: str) -> list[Place]:
    """The places of `base`, which no line holds twice."""
    lines = enumerate(text.splitlines())
    return [Place(file, number, line.index(BASE)) for number, line in lines if BASE in line]


def definitions(language: Language, random: Random, count: int) -> str:
    """`d0`, `d1` and so on, each of which applies `base` to a random term."""
    lines = []
    for number in range(count):
        body = term(language, random, size=TERM_SIZE, depth=0, earlier=number)
        lines.append(language.definition.format(name=f"d{number}", term=body))
    return "".join(lines)


def term(language: Language, random: Random, size: int, depth: int, earlier: int) -> str:
    """A term of `size` leaves and binders, under `depth` binders and after `earlier` definitions.

    No choice depends on the language, so one seed gives the same term in each.
    """
    if size <= 1:
        if earlier > 0 and random.random() < 0.1:
            return f"d{random.randrange(earlier)}"
        return language.variable.format(name=f"x{random.randrange(depth)}")

    if depth == 0 or random.random() < 0.35:
        body = term(language, random, size - 1, depth + 1, earlier)
        return language.abstraction.format(name=f"x{depth}", body=body)

    function_size = random.randrange(1, size)
    function = term(language, random, function_size, depth, earlier)
    argument = term(language, random, size - function_size, depth, earlier)
    return language.application.format(function=function, argument=argument)
