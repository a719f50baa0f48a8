"""Terms of the simply typed calculus, written for both nominal and Redex."""

import random
from dataclasses import dataclass


@dataclass(frozen=True)
class Written:
    """A type or a term, in each language."""

    nom: str
    redex: str


BASE = Written("Base", "base")
UNIT = Written("Unit", "unit")


def arrow(domain: Written, result: Written) -> Written:
    return Written(f"Arrow({domain.nom}, {result.nom})", f"(-> {domain.redex} {result.redex})")


def var(name: str) -> Written:
    return Written(f"Var({name})", name)


def app(function: Written, argument: Written) -> Written:
    return Written(f"App({function.nom}, {argument.nom})", f"({function.redex} {argument.redex})")


def lam(name: str, domain: Written, body: Written) -> Written:
    return Written(f"Lam({domain.nom}, {name}. {body.nom})", f"(λ ({name} {domain.redex}) {body.redex})")


def well_typed(nodes: int) -> Written:
    """A random closed term of type `Base` with this many nodes, which must be one more than a multiple of three."""
    rng = random.Random(0)

    def grow(redexes: int, depth: int) -> Written:
        if redexes == 0:
            return var(f"x{rng.randrange(depth)}") if depth > 0 else UNIT
        in_body = rng.randrange(redexes)
        function = lam(f"x{depth}", BASE, grow(in_body, depth + 1))
        return app(function, grow(redexes - 1 - in_body, depth))

    return grow((nodes - 1) // 3, 0)


def slow_identity(steps: int) -> Written:
    """A small term that takes a little over `steps` to reduce, which must be a power of ten."""
    endo = arrow(BASE, BASE)
    body = var("x")
    for _ in range(10):
        body = app(var("f"), body)
    ten_times = lam("f", endo, lam("x", BASE, body))

    function = lam("y", BASE, var("y"))
    for _ in range(len(str(steps)) - 1):
        function = app(ten_times, function)
    return app(function, UNIT)
