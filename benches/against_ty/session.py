"""One run: the steps that each server is taken through, their times, and checks of the answers."""

import os
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from time import perf_counter
from urllib.parse import unquote, urlparse

from programs import BASE, Place, Project
from server import Failure, Json, Server

# As long as `base`, so that no edit moves a place.
BROKEN = "oops"
RENAMED = "root"
# At how many uses of `base` the name is broken, mended and looked up.
PLACE_COUNT = 31
# The protocol's severities are 1 for an error, this, and then two milder ones.
WARNING = 2

# Both servers push their diagnostics to this client, and say which version they are for.
CAPABILITIES = {
    "textDocument": {"publishDiagnostics": {"versionSupport": True}},
    "workspace": {"workspaceFolders": True},
}


@dataclass(frozen=True)
class Figures:
    """What a run measures. Times are in seconds, and memory is in bytes."""

    start: float
    edit: float
    definition: float
    rename: float
    memory: float


def run(command: list[str], project: Project, timeout: float) -> Figures:
    """Takes a new server through all the steps, in a new folder."""
    places = spread(project.uses, PLACE_COUNT)
    with tempfile.TemporaryDirectory(prefix="against_ty") as name:
        folder = Path(name).resolve()
        for file, text in project.files.items():
            (folder / file).write_text(text, encoding="ascii")

        # An error shows that the file was checked. It is there from the start, because `ty` would
        # check twice for an opening and an edit, where our server gives up the first check.
        middle = places[len(places) // 2]
        broken_text = break_name(project.files[project.opened], middle)

        began = perf_counter()
        with Server(command, folder, timeout) as server:
            session = Session(server, folder, project)
            session.initialize()
            session.open(broken_text)
            session.wait_for_faults([middle])
            start = perf_counter() - began
            session.time_edit(middle, BASE)

            edits = [session.time_edit(place, word) for place in places for word in (BROKEN, BASE)]
            definitions = [session.time_definition(place) for place in places]
            rename = session.time_rename(middle)
            return Figures(start, median(edits), median(definitions), rename, server.finish())


class Session:
    """An editor with one file open. Each `time_` method takes a step and gives its seconds."""

    def __init__(self, server: Server, folder: Path, project: Project) -> None:
        self.server = server
        self.folder = folder
        self.project = project
        self.uri = (folder / project.opened).as_uri()
        self.version = 0

    def initialize(self) -> None:
        params = {
            "processId": os.getpid(),
            "capabilities": CAPABILITIES,
            "rootUri": self.folder.as_uri(),
            "workspaceFolders": [{"uri": self.folder.as_uri(), "name": "project"}],
        }
        self.server.request("initialize", params)
        self.server.notify("initialized", {})

    def open(self, text: str) -> None:
        document = {
            "uri": self.uri,
            "languageId": self.project.language.identifier,
            "version": self.version,
            "text": text,
        }
        self.server.notify("textDocument/didOpen", {"textDocument": document})

    def time_edit(self, place: Place, word: str) -> float:
        """Writes `word` over the name at `place`, and waits for the error to come or to go."""
        self.version += 1
        params = {
            "textDocument": {"uri": self.uri, "version": self.version},
            "contentChanges": [{"range": name_range(place), "text": word}],
        }
        began = perf_counter()
        self.server.notify("textDocument/didChange", params)
        self.wait_for_faults([] if word == BASE else [place])
        return perf_counter() - began

    def wait_for_faults(self, places: list[Place]) -> None:
        """Waits until the current version's errors and warnings are on just these names.

        A warning counts because an unknown name in `.lam` is a free atom, and no error.
        """
        wanted = [name_range(place) for place in places]

        def is_wanted(message: Json) -> bool:
            if message.get("method") != "textDocument/publishDiagnostics":
                return False
            params = message["params"]
            if params["uri"] != self.uri or params.get("version") != self.version:
                return False
            faults = [it for it in params["diagnostics"] if it.get("severity", 1) <= WARNING]
            return [fault["range"] for fault in faults] == wanted

        what = f"the error on `{BROKEN}` to {'come' if places else 'go'}"
        self.server.wait_for(what, is_wanted)

    def time_definition(self, place: Place) -> float:
        params = {"textDocument": {"uri": self.uri}, "position": name_range(place)["start"]}
        began = perf_counter()
        answer = self.server.request("textDocument/definition", params)
        seconds = perf_counter() - began

        locations = [answer] if isinstance(answer, dict) else answer or []
        found = [(self.file_name(it["uri"]), it["range"]) for it in locations]
        declaration = self.project.declaration
        if found != [(declaration.file, name_range(declaration))]:
            raise Failure(f"the definition of `{BASE}` is at {declaration}, not at {found}")
        return seconds

    def time_rename(self, place: Place) -> float:
        params = {
            "textDocument": {"uri": self.uri},
            "position": name_range(place)["start"],
            "newName": RENAMED,
        }
        began = perf_counter()
        answer = self.server.request("textDocument/rename", params)
        seconds = perf_counter() - began

        # A client that does not declare `documentChanges` must be sent `changes`.
        self.check_rename((answer or {}).get("changes", {}))
        return seconds

    def check_rename(self, changes: dict[str, list[Json]]) -> None:
        """Each `base` in the project must be replaced once, and nothing else."""
        edited = []
        for uri, edits in changes.items():
            file = self.file_name(uri)
            for edit in edits:
                start = edit["range"]["start"]
                place = Place(file, start["line"], start["character"])
                if edit["range"] != name_range(place) or edit["newText"] != RENAMED:
                    raise Failure(f"the rename makes a wrong edit in {file}: {edit}")
                edited.append(place)

        wanted = self.project.occurrences()
        if sorted(edited) != sorted(wanted):
            missed = len(set(wanted) - set(edited))
            raise Failure(
                f"the rename makes {len(edited):,} edits, "
                f"and misses {missed:,} of the {len(wanted):,} places of `{BASE}`"
            )

    def file_name(self, uri: str) -> str:
        return os.path.relpath(unquote(urlparse(uri).path), self.folder)


def spread(places: list[Place], count: int) -> list[Place]:
    """`count` of the places, evenly spaced."""
    return [places[(2 * step + 1) * len(places) // (2 * count)] for step in range(count)]


def break_name(text: str, place: Place) -> str:
    lines = text.splitlines(keepends=True)
    lines[place.line] = lines[place.line].replace(BASE, BROKEN)
    return "".join(lines)


def name_range(place: Place) -> Json:
    return {
        "start": {"line": place.line, "character": place.column},
        "end": {"line": place.line, "character": place.column + len(BASE)},
    }
