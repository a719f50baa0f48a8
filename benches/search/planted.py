"""The calculi, and the mistakes that are planted in them."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Mutant:
    """A calculus with one mistake."""

    name: str
    text: str


def mutants(model: Path) -> list[Mutant]:
    """One for each bug in the `.toml` beside `model`. A bug with `property = N` keeps only the Nth property."""
    text = model.read_text()
    planted = []
    for bug in tomllib.loads(model.with_suffix(".toml").read_text())["bug"]:
        assert text.count(bug["old"]) == 1, bug["name"]
        faulty = text.replace(bug["old"], bug["new"])
        calculus, *properties = re.split(r"(?=^assert forall)", faulty, flags=re.MULTILINE)
        if "property" in bug:
            properties = [properties[bug["property"] - 1]]
        planted.append(Mutant(bug["name"], calculus + "".join(properties)))
    return planted
