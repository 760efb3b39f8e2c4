#!/usr/bin/env python3
"""Write verbs.tsv, words.tsv and compounds.txt from WordNet 3.0 and the lists beside this file."""

from __future__ import annotations

import argparse
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
WORD = re.compile(r"[a-z]{2,}(-[a-z]+)*")
CLASS_OF_SENSE = {"1": "noun", "2": "verb", "3": "adj", "4": "adv", "5": "adj"}

# Numbers of WordNet's sentence frames and lexicographer files.
OBJECT_FRAMES = {5, 8, 9, 10, 11, 14, 15, 16, 17, 18, 19, 20, 21, 24, 25, 30, 31}
IMPERSONAL_FRAMES = {1, 3, 4, 5, 6, 10, 11, 23, 34, 35}
FRAME_TRAITS = {"clause": {26, 34}, "double": {14}, "linking": {6, 7}, "infinitive": {28}}
PERSON_FILE, GROUP_FILE, TIME_FILE = 18, 14, 28
# Below this share of frames with a thing as subject, a verb is one that people do.
PERSONAL_LIMIT = 0.3

PREFIX = re.compile(
    r"(re|un|mis|over|under|out|up|pre|sub|fore|for|with|be|in|inter|off|by|par|way|gain|broad"
    r"|tele|type|proof|spot|baby|house|ghost|hand|breast|back|brow|counter|cross|ham|joy"
    r"|lip|pod|spell|sports|[a-z]+-){1,2}"
)
# These only look like a prefix and an irregular verb.
REGULAR = {
    "behave",
    "misbehave",
    "belie",
    "belay",
    "relay",
    "parlay",
    "refit",
    "interleave",
    "lipstick",
}
# WordNet lists a doubled consonant for these, but the single one is usual everywhere.
SINGLE_CONSONANT = {
    "benefit",
    "bias",
    "bus",
    "catalog",
    "combat",
    "focus",
    "refocus",
    "rivet",
    "target",
}
# The interpreter guesses these classes from the ending, so they need no entry.
GUESSED_ADJECTIVE = re.compile(r".*(al|ic|ous|ive|able|ible|ful|less|ary)")
MISLEADING_NOUN = re.compile(r".*(s|ed|ing|ly|al|ic|ive|able|ible|ful|ary)")
NOUN_IN_PHRASE = re.compile(
    r" (a|an|of|with|for|without|from) ([a-z]+)(?=[;)\"]| +$| (?:of|in|to|that|for|or|and) )",
    re.MULTILINE,
)
PREPOSITIONS = re.compile(r"to|of|for|from|with|in|on|at|into|upon|out|up|off|down|over|about")


@dataclass
class Sense:
    """One meaning of one word."""

    uses: int
    file: int
    frames: set[int]


@dataclass
class Verb:
    """A verb's usage count, how often it takes an object, and what else may follow it."""

    uses: int = 0
    transitive_percent: int = 80
    traits: set[str] = field(default_factory=set)


Senses = dict[str, list[Sense]]


def rows(path: Path) -> Iterator[list[str]]:
    """Yield the fields of each line that is not a comment or WordNet's licence."""
    for line in path.read_text(encoding="utf-8").splitlines():
        if line and not line.startswith(("#", " ")):
            yield line.split()


def read_counts(wordnet: Path) -> Counter[tuple[str, str, int]]:
    """Count tagged uses by word, class and sense number."""
    counts: Counter[tuple[str, str, int]] = Counter()
    for key, sense, uses in rows(wordnet / "cntlist.rev"):
        word, rest = key.split("%")
        counts[word, CLASS_OF_SENSE[rest[0]], int(sense)] += int(uses)
    return counts


def read_senses(wordnet: Path, word_class: str, counts: Counter[tuple[str, str, int]]) -> Senses:
    """Read the senses of each word of a class, commonest first, leaving out proper names."""
    synsets = {row[0]: row for row in rows(wordnet / f"data.{word_class}")}
    senses: Senses = defaultdict(list)
    for entry in rows(wordnet / f"index.{word_class}"):
        word = entry[0]
        for number, offset in enumerate(entry[-int(entry[2]) :], start=1):
            synset = synsets[offset]
            end = 4 + 2 * int(synset[3], 16)
            members = [member.split("(")[0] for member in synset[4:end:2]]
            if word not in members:
                continue
            listed = synset[end + 2 + 4 * int(synset[end]) : synset.index("|")]
            frames = {
                int(frame)
                for frame, member in zip(listed[1::3], listed[2::3], strict=True)
                if int(member, 16) in (0, members.index(word) + 1)
            }
            senses[word].append(Sense(counts[word, word_class, number], int(synset[1]), frames))
    return dict(senses)


def describe_verb(senses: list[Sense]) -> Verb:
    """Weigh a verb's sentence frames by how often each sense is used."""
    total = sum(sense.uses + 1 for sense in senses)

    def share(frames: set[int]) -> float:
        weights = ((s.uses + 1) * len(s.frames & frames) / max(len(s.frames), 1) for s in senses)
        return sum(weights) / total

    traits = {
        trait
        for trait, frames in FRAME_TRAITS.items()
        if sum(sense.uses + 1 for sense in senses if sense.frames & frames) >= total / 10
    }
    if share(IMPERSONAL_FRAMES) < PERSONAL_LIMIT:
        traits.add("personal")
    return Verb(total - len(senses), round(100 * share(OBJECT_FRAMES)), traits)


def british(verb: str) -> str:
    """Respell -ize and -yze."""
    if verb.endswith(("size", "seize", "prize")) and not verb.endswith("asize"):
        return verb
    return re.sub(r"(?<=...[iy])ze$", "se", verb)


def collect_verbs(senses: Senses) -> dict[str, Verb]:
    """Gather WordNet's one-word verbs, their British spellings and the additions."""
    verbs = {word: describe_verb(found) for word, found in senses.items() if WORD.fullmatch(word)}
    for word, word_class, uses, *traits in rows(HERE / "additions.tsv"):
        if word_class == "verb":
            verb = verbs.setdefault(word, Verb())
            verb.uses = max(verb.uses, int(uses))
            verb.traits.update(trait for trait in traits if not trait.isdigit())
            for percent in filter(str.isdigit, traits):
                verb.transitive_percent = int(percent)
    for word, verb in list(verbs.items()):
        if british(word) != word:
            verbs[british(word)] = verb
        if word.endswith("or") and word[:-2] + "our" in verbs:
            verbs[word[:-2] + "our"] = verb
    del verbs["be"]
    return verbs


def with_s(word: str) -> str:
    """Add the ending of a third-person verb."""
    if word == "have":
        return "has"
    if re.search(r"[^aeiou]y$", word):
        return word[:-1] + "ies"
    if re.search(r"(quiz|whiz)$", word):
        return word + "zes"
    return word + ("es" if re.search(r"(s|x|z|sh|[^a]ch|[eot]ach|go|do|cho|eto)$", word) else "s")


def stems(verb: str, attested: set[str]) -> list[str]:
    """List the spellings that take -ed and -ing, the British one first."""
    doubled = verb + ("k" if verb.endswith("c") else verb[-1])
    is_attested = bool({doubled + "ed", doubled + "ing"} & attested)
    if verb in SINGLE_CONSONANT:
        return [verb, doubled]
    if re.fullmatch(r"[^aeiouy]*[aeiou][bdgklmnprtv]|.*([bd]mit|stop|log|tap|tan|sled)", verb):
        return [doubled]
    if is_attested or re.search(r"([^aeiou][aeiou]l|ic)$", verb):
        return [doubled, verb] if verb.endswith(("l", "ap", "ip", "am")) else [doubled]
    return [verb.removesuffix("e")]


def inflect(verb: str, attested: set[str], irregular: dict[str, list[str]]) -> list[str]:
    """Give the third person, past, participle and -ing forms, with variants after slashes."""
    spellings = stems(verb, attested)
    past = "/".join(re.sub(r"(?<=[^aeiou])y$", "i", stem) + "ed" for stem in spellings)
    ing = "/".join(stem + "ing" for stem in spellings)
    if verb.endswith("ie"):
        ing = verb[:-2] + "ying"
    elif verb.endswith(("ee", "oe", "ye", "singe")):
        ing = verb + "ing"
    elif verb == "age":
        ing = "ageing/aging"
    for cut in range(len(verb) - 1):
        prefix, root = verb[:cut], verb[cut:]
        if root in irregular and verb not in REGULAR and (not cut or PREFIX.fullmatch(prefix)):
            forms = ["/".join(prefix + one for one in form.split("/")) for form in irregular[root]]
            if re.fullmatch(r"[^aeiouy]*[aeiou][bdgmnpt]", root):
                ing = verb + verb[-1] + "ing"
            return [with_s(verb), *forms, ing]
    return [with_s(verb), past, past, ing]


def verb_lines(verbs: dict[str, Verb], wordnet: Path) -> Iterator[str]:
    """Yield the lines of verbs.tsv."""
    attested: dict[str, set[str]] = defaultdict(set)
    for form, *bases in rows(wordnet / "verb.exc"):
        for base in bases:
            attested[base].add(form)
    irregular = {base: forms for base, *forms in rows(HERE / "irregular.tsv")}
    yield "# present\tthird person\tpast\tparticiple\t-ing\tuses\t% with an object\ttraits"
    for word, verb in sorted(verbs.items()):
        numbers = [str(verb.uses), str(verb.transitive_percent)]
        traits = ",".join(sorted(verb.traits)) or "-"
        yield "\t".join([word, *inflect(word, attested[word], irregular), *numbers, traits])


def countable_nouns(wordnet: Path) -> set[str]:
    """Find the nouns that WordNet's definitions often put after "a" and seldom leave bare."""
    counted: Counter[str] = Counter()
    bare: Counter[str] = Counter()
    for word_class in ("noun", "verb", "adj", "adv"):
        text = (wordnet / f"data.{word_class}").read_text(encoding="utf-8")
        for before, word in NOUN_IN_PHRASE.findall(text):
            (counted if before in ("a", "an") else bare)[word] += 1
    return {word for word, uses in counted.items() if uses >= 2 and uses >= 3 * bare[word]}


def noun_traits(senses: list[Sense]) -> str:
    """Say whether a noun usually names a person, a body of people or a time."""
    return {PERSON_FILE: "person", GROUP_FILE: "group", TIME_FILE: "time"}.get(senses[0].file, "-")


def word_lines(senses: dict[str, Senses], verb_forms: set[str], wordnet: Path) -> Iterator[str]:
    """Yield the lines of words.tsv: the words whose class cannot be guessed from their ending."""
    plurals = {base: form for form, base, *_ in rows(wordnet / "noun.exc") if form != base}
    entries: dict[tuple[str, str], tuple[int, str]] = {}
    for word_class, words in senses.items():
        for word, found in words.items():
            uses = sum(sense.uses for sense in found)
            traits = noun_traits(found) if word_class == "noun" else "-"
            shared = word in verb_forms or sum(word in other for other in senses.values()) > 1
            needed = {
                "noun": uses > 0 or traits == "person" or bool(MISLEADING_NOUN.fullmatch(word)),
                "adj": not GUESSED_ADJECTIVE.fullmatch(word) and "-" not in word,
                "adv": not word.endswith("ly"),
            }[word_class]
            if WORD.fullmatch(word) and (shared or needed):
                entries[word, word_class] = (uses, traits)
    for word, word_class, count, *listed in rows(HERE / "additions.tsv"):
        if word_class != "verb":
            uses, traits = entries.get((word, word_class), (0, "-"))
            entries[word, word_class] = (max(uses, int(count)), ",".join(listed) or traits)
    countable = countable_nouns(wordnet)
    yield "# word\tclass\tuses\ttraits\tplurals"
    for (word, word_class), (uses, traits) in sorted(entries.items()):
        forms = "-"
        if word_class == "noun" and not {"plural", "invariant"} & set(traits.split(",")):
            regular = word + "s" if word.endswith("o") else with_s(word)
            other = re.sub(r"man$", "men", word) if traits == "person" else word
            forms = "/".join(sorted({regular, plurals.get(word, other)} - {word}))
        is_countable = forms != "-" and (word in countable or traits == "person")
        listed_traits = f"{traits},countable".removeprefix("-,") if is_countable else traits
        yield f"{word}\t{word_class}\t{uses}\t{listed_traits}\t{forms}"


def compound_lines(nouns: Senses, verbs: dict[str, Verb]) -> Iterator[str]:
    """Yield the two-noun compounds whose second word could be mistaken for a verb."""
    for compound in sorted(nouns):
        first, _, second = compound.partition("_")
        is_pair = first in nouns and second in verbs and not PREPOSITIONS.fullmatch(second)
        if is_pair and WORD.fullmatch(first):
            yield f"{first} {second}"


def phrasal_verbs(senses: Senses) -> list[str]:
    """List the verbs that go with a particular preposition or particle."""
    phrases = [word.split("_") for word in senses]
    pairs = [pair for pair in phrases if len(pair) == 2 and PREPOSITIONS.fullmatch(pair[1])]
    return sorted({" ".join(pair) for pair in [*pairs, *rows(HERE / "prepositions.txt")]})


def write(name: str, lines: Iterable[str]) -> None:
    """Write a file beside this one."""
    (HERE / name).write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")


def main() -> None:
    """Regenerate the three files."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wordnet", type=Path, help="the folder that holds index.verb")
    wordnet: Path = parser.parse_args().wordnet
    counts = read_counts(wordnet)
    verb_senses = read_senses(wordnet, "verb", counts)
    verbs = collect_verbs(verb_senses)
    others = {name: read_senses(wordnet, name, counts) for name in ("noun", "adj", "adv")}
    lines = list(verb_lines(verbs, wordnet))
    verb_forms = {form for line in lines[1:] for form in re.split("[\t/]", line)}
    write("verbs.tsv", lines)
    write("words.tsv", word_lines(others, verb_forms, wordnet))
    write("compounds.txt", [*compound_lines(others["noun"], verbs), *phrasal_verbs(verb_senses)])


if __name__ == "__main__":
    main()
