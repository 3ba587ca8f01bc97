"""Compares an example's tokens with those of its language's own lexer."""

import itertools
import json
import re
import subprocess
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
# The files for one run of the reference, so that its start costs little.
BATCH = 200

# A line such as `Name 4..7` for each token of a file, or None if the file is not valid.
Listing = bytes | None
Reference = Callable[[Sequence[Path]], list[Listing]]


class Outcome(NamedTuple):
    path: Path
    tokens: int
    difference: str | None


def output_of(*command: str | Path) -> bytes:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout


def work_folder() -> Path:
    metadata = json.loads(output_of("cargo", "metadata", "--no-deps", "--format-version=1"))
    folder = Path(metadata["target_directory"], "compare")
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def listings_by(command: Sequence[str | Path], paths: Sequence[Path]) -> list[Listing]:
    """The program takes paths. For each it prints the listing or `invalid`, and then a NUL."""
    return [None if listing == b"invalid" else listing for listing in output_of(*command, *paths).split(b"\0")[:-1]]


def build(example: str) -> Path:
    messages = output_of("cargo", "build", "--quiet", "--example", example, "--message-format=json")
    return Path(next(filter(None, (json.loads(line).get("executable") for line in messages.splitlines()))))


def compare_file(program: Path, path: Path, theirs: bytes) -> Outcome:
    run = subprocess.run([program, path], capture_output=True)
    # The example prints each token's text too. Its error, if any, stands for one more token.
    ours = re.sub(rb' ".*', b"", run.stdout) + run.stderr
    difference = None
    if ours != theirs:
        pairs = itertools.zip_longest(ours.decode().splitlines(), theirs.decode().splitlines())
        difference = next(f"{our}, where the reference has {their}" for our, their in pairs if our != their)
    return Outcome(path, theirs.count(b"\n"), difference)


def compare_batch(program: Path, reference: Reference, paths: Sequence[Path]) -> list[Outcome]:
    listings = zip(paths, reference(paths), strict=True)
    return [compare_file(program, path, theirs) for path, theirs in listings if theirs is not None]


def compare(example: str, reference: Reference, paths: Sequence[Path]) -> int:
    """Gives the exit status."""
    batches = [paths[start : start + BATCH] for start in range(0, len(paths), BATCH)]
    with ProcessPoolExecutor() as pool:
        outcomes = list(itertools.chain(*pool.map(partial(compare_batch, build(example), reference), batches)))
    differing = [outcome for outcome in outcomes if outcome.difference]
    for outcome in differing:
        print(f"{outcome.path}: {outcome.difference}")
    tokens, invalid = sum(outcome.tokens for outcome in outcomes), set(paths) - {outcome.path for outcome in outcomes}
    print(f"{tokens} tokens in {len(outcomes)} files: {len(differing)} files differ; {len(invalid)} more are not valid")
    if tokens == 0 or len(invalid) > len(paths) // 20 or any(path.parent == HERE for path in invalid):
        sys.exit("too little was compared: there are no files, or the reference rejects many, or the hard cases")
    return int(bool(differing))
