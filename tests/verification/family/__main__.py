"""Prints a row for each member: PYTHONPATH=tests python -m verification.family SEED [NUMBER ...]"""

import argparse

from verification.family.figures import figures
from verification.family.members import draw
from verification.family.runs import HEAD, run

import bogiefem

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("seed", type=int)
parser.add_argument("numbers", type=int, nargs="*", help="of the members; by default all")
parser.add_argument("--list", action="store_true", help="describe them, and run nothing")
arguments = parser.parse_intermixed_args()

family = draw(arguments.seed)
members = [family[number] for number in arguments.numbers] or family
if arguments.list:
    print(*(f"{member.number:2} {member}" for member in members), sep="\n")
    raise SystemExit

print(HEAD)
outcomes = []
for member in members:
    try:
        outcomes.append(run(member))
        print(outcomes[-1], flush=True)
    except bogiefem.BogiefemError as error:
        print(f"{member.number:2} {member}: STOPPED: {error}", flush=True)
print()
for name, rounded, sharp in [("", "rounded", "sharp"), *figures(outcomes)]:
    print(f"{name:47} {rounded:30} {sharp}")
raise SystemExit(len(outcomes) < len(members))
