"""A seeded rule base in the shape of a statute, and the reference answers for it.

Each section joins a few terms with AND or OR. A term is a condition, a comparison of an amount,
a subsection or a cross-reference. Section 0 is the goal.
"""

import random
from dataclasses import dataclass, field
from enum import Enum
from itertools import pairwise


class Kind(Enum):
    CONDITION = "condition"
    AMOUNT = "amount"
    SECTION = "section"


@dataclass(frozen=True)
class Term:
    kind: Kind
    number: int
    # For an amount, this turns "greater than" into "less than".
    negated: bool
    threshold: int = 0


@dataclass
class Section:
    needs_all: bool
    terms: list[Term] = field(default_factory=list)


# The value of each input. Conditions are 0 or 1.
Case = list[int]


@dataclass
class RuleBase:
    sections: list[Section] = field(default_factory=list)
    inputs: list[Kind] = field(default_factory=list)
    # Unless inputs are shared, this case leads a consultation through every section.
    longest_case: Case = field(default_factory=list)
    # The sections that more than one other refers to.
    cited: set[int] = field(default_factory=set)

    def decide(self, case: Case) -> tuple[bool, list[int]]:
        """The goal's value, and the inputs that backward chaining asks for, in order."""
        asked: dict[int, None] = {}
        known: dict[int, bool] = {}

        def holds(term: Term) -> bool:
            if term.kind is Kind.SECTION:
                return applies(term.number) != term.negated
            asked[term.number] = None
            value = case[term.number]
            if term.kind is Kind.CONDITION:
                return bool(value) != term.negated
            return value < term.threshold if term.negated else value > term.threshold

        def applies(number: int) -> bool:
            if number not in known:
                section = self.sections[number]
                join = all if section.needs_all else any
                known[number] = join(map(holds, section.terms))
            return known[number]

        return applies(0), list(asked)

    def random_case(self, rng: random.Random) -> Case:
        return [random_value(kind, rng) for kind in self.inputs]


def random_value(kind: Kind, rng: random.Random) -> int:
    # Amounts are odd and thresholds are even, so an amount is always above or below.
    return rng.randrange(2) if kind is Kind.CONDITION else rng.randrange(1, 10_000, 2)


def generate(size: int, rng: random.Random, most_inputs: int | None = None) -> RuleBase:
    """Makes `size` sections. Once there are `most_inputs` inputs, terms share them."""
    base = RuleBase()
    finished: list[tuple[int, bool]] = []

    def input_term(truth: bool) -> Term:
        if most_inputs is not None and len(base.inputs) >= most_inputs:
            number = rng.randrange(most_inputs)
        else:
            number = len(base.inputs)
            base.inputs.append(Kind.AMOUNT if rng.random() < 0.25 else Kind.CONDITION)
            base.longest_case.append(random_value(base.inputs[number], rng))
        kind, value = base.inputs[number], base.longest_case[number]
        if kind is Kind.CONDITION:
            return Term(kind, number, bool(value) != truth)
        threshold = rng.randrange(1_000, 9_000, 100)
        return Term(kind, number, (value > threshold) != truth, threshold)

    def add_section(count: int, truth: bool) -> int:
        """Adds `count` sections, of which the first has the value `truth` in the longest case."""
        number, section = len(base.sections), Section(needs_all=rng.random() < 0.5)
        base.sections.append(section)
        children = min(count - 1, rng.randint(1, 3))
        cuts = sorted(rng.sample(range(1, count - 1), children - 1)) if children else []
        edges = [0, *cuts, count - 1] if children else []
        shares = [end - start for start, end in pairwise(edges)]
        shares += [0] * max(2 - children, rng.randint(0, 2))
        rng.shuffle(shares)
        for place, share in enumerate(shares, 1):
            # Only the last term may settle the section, so that every term is reached.
            is_last = place == len(shares)
            wanted = truth if is_last else section.needs_all
            if share:
                negated = rng.random() < 0.2
                term = Term(Kind.SECTION, add_section(share, wanted != negated), negated)
            elif finished and not is_last and rng.random() < 0.5:
                other, value = rng.choice(finished)
                base.cited.add(other)
                term = Term(Kind.SECTION, other, value != wanted)
            else:
                term = input_term(wanted)
            section.terms.append(term)
        finished.append((number, truth))
        return number

    add_section(size, rng.random() < 0.5)
    return base
