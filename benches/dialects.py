"""Writes one rule base for each engine. The peers keep no reasons and validate nothing."""

from rulebase import Case, Kind, RuleBase, Term

GOAL = "the claim succeeds"


def input_name(base: RuleBase, number: int) -> str:
    if base.inputs[number] is Kind.CONDITION:
        return f"requirement {number} is satisfied"
    return f"the value of asset {number}"


def question(base: RuleBase, number: int) -> str:
    if base.inputs[number] is Kind.CONDITION:
        return f"Is requirement {number} satisfied?"
    return f"What is the value of asset {number}?"


def answer(base: RuleBase, case: Case, number: int) -> str:
    if base.inputs[number] is Kind.CONDITION:
        return "yes" if case[number] else "no"
    return str(case[number])


def yscript(base: RuleBase) -> str:
    def words(term: Term) -> str:
        if term.kind is Kind.SECTION:
            return f"section {term.number} {'does not apply' if term.negated else 'applies'}"
        name = input_name(base, term.number)
        if term.kind is Kind.CONDITION:
            return name.replace(" is ", " is not ") if term.negated else name
        return f"{name} IS {'LESS' if term.negated else 'GREATER'} THAN {term.threshold}"

    amounts = (number for number, kind in enumerate(base.inputs) if kind is Kind.AMOUNT)
    lines = [f"INTEGER {input_name(base, number)}" for number in amounts]
    for number, section in enumerate(base.sections):
        conclusion = f"section {number} applies" if number else GOAL
        terms = (" AND\n  " if section.needs_all else " OR\n  ").join(map(words, section.terms))
        lines.append(f"\nRULE Section {number} PROVIDES\n{conclusion} ONLY IF\n  {terms}")
    return "\n".join(lines) + "\n"


# Reading and asserting clauses is several times quicker than consult/1.
PROLOG_DRIVER = r"""
load :-
    open('rules.pl', read, Stream),
    repeat, read(Stream, Clause),
    ( Clause == end_of_file -> ! ; assertz(Clause), fail ).

met(N, K) :- input(N, K, "Is requirement ~d satisfied?~n", Value), Value == "yes".
worth(N, K, Amount) :-
    input(N, K, "What is the value of asset ~d?~n", Value), number_string(Amount, Value).

input(N, K, Question, Value) :-
    Slot is N + 1, arg(Slot, K, Known),
    (   nonvar(Known) -> Value = Known
    ;   format(Question, [N]), read_string(user_input, "\n", "", _, Value),
        nb_setarg(Slot, K, Value)
    ).

interview :-
    load, set_stream(user_output, buffer(full)), prompt(_, ''),
    slots(Count), functor(K, known, Count),
    ( s0(K) -> writeln('The claim succeeds') ; writeln('The claim does not succeed') ).
"""


def prolog(base: RuleBase) -> str:
    def goal(term: Term) -> str:
        number = term.number
        if term.kind is Kind.AMOUNT:
            sign = "<" if term.negated else ">"
            return f"worth({number},K,A{number}),A{number}{sign}{term.threshold}"
        call = f"s{number}(K)" if term.kind is Kind.SECTION else f"met({number},K)"
        return f"\\+{call}" if term.negated else call

    slots = {number: slot for slot, number in enumerate(sorted(base.cited), len(base.inputs) + 1)}
    lines = [f"slots({len(base.inputs) + len(slots)})."]
    for number, section in enumerate(base.sections):
        body = ("," if section.needs_all else "->true;").join(map(goal, section.terms))
        if slot := slots.get(number):
            body = (
                f"arg({slot},K,V),(nonvar(V)->V==y;({body})->nb_setarg({slot},K,y)"
                f";nb_setarg({slot},K,n),fail)"
            )
        lines.append(f"s{number}(K):- {body}.")
    return "\n".join(lines) + "\n"


OPENFISCA_HEAD = """\
import sys

import numpy
from openfisca_core.entities import build_entity
from openfisca_core.periods import DateUnit
from openfisca_core.simulations import Simulation
from openfisca_core.taxbenefitsystems import TaxBenefitSystem
from openfisca_core.variables import Variable
from pyarrow import csv

claim = build_entity(key="claim", plural="claims", label="A claim", is_person=True)
system = TaxBenefitSystem([claim])

def define(name, value_type, **more):
    details = dict(value_type=value_type, entity=claim, definition_period=DateUnit.YEAR, **more)
    system.add_variable(type(name, (Variable,), details))
"""

OPENFISCA_TAIL = f"""
options = csv.ConvertOptions(true_values=["yes"], false_values=["no"])
table = csv.read_csv("cases.csv", convert_options=options)
simulation = Simulation(system, system.instantiate_entities())
simulation.persons.count = table.num_rows
for number, column in enumerate(table.columns):
    simulation.set_input(f"input{{number}}", "2025", column.to_numpy())
cells = numpy.where(simulation.calculate("section0", "2025"), b"yes\\n", b"no\\n")
sys.stdout.buffer.write(b"{GOAL}\\n" + cells.tobytes().replace(b"\\0", b""))
"""


def openfisca(base: RuleBase) -> str:
    def array(term: Term) -> str:
        name = f"{'section' if term.kind is Kind.SECTION else 'input'}{term.number}"
        value = f"claims('{name}', year)"
        if term.kind is Kind.AMOUNT:
            return f"({value} {'<' if term.negated else '>'} {term.threshold})"
        return f"~{value}" if term.negated else value

    lines = [OPENFISCA_HEAD]
    for number, kind in enumerate(base.inputs):
        lines.append(f"define('input{number}', {'int' if kind is Kind.AMOUNT else 'bool'})")
    for number, section in enumerate(base.sections):
        formula = (" & " if section.needs_all else " | ").join(map(array, section.terms))
        lines.append(f"define('section{number}', bool, formula=lambda claims, year: {formula})")
    return "\n".join([*lines, OPENFISCA_TAIL])
