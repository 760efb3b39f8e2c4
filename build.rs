//! Compiles the word lists in `verbs/` into one hash table of bytes, so that the interpreter needs
//! no start-up work.
//!
//! It adds up a weight for each class of each spelling, from the usage counts. It then turns the
//! weights into costs and writes them in the layout that `table_format` describes.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

#[path = "src/english/words/table_format.rs"]
mod table_format;

use table_format::{ABSENT, NO_VERB, RECORD_SIZE, SLOTS, WordClass, first_slot, traits};

type Outcome<T> = Result<T, Box<dyn Error>>;
type Words = BTreeMap<String, Word>;

/// What the lists say of one spelling.
#[derive(Default)]
struct Word {
    /// How common the spelling is in each `WordClass`.
    weights: [f64; WordClass::COUNT],
    traits: u16,
    transitive_percent: u8,
    /// The weight of the verb that supplied `transitive_percent`.
    verb_weight: f64,
    /// The offset in the conjugations of the verb whose present this is.
    base_of: Option<u32>,
    /// The offset in the conjugations of the verb whose third person or past this is, and that
    /// verb's weight.
    inflection_of: Option<(u32, f64)>,
}

fn main() -> Outcome<()> {
    println!("cargo::rustc-check-cfg=cfg(fuzzing)");
    println!("cargo::rerun-if-changed=verbs");
    println!("cargo::rerun-if-changed=src/english/words/table_format.rs");
    let mut words = Words::new();
    let conjugations = add_verbs(&mut words)?;
    add_other_classes(&mut words)?;
    for compound in fs::read_to_string("verbs/compounds.txt")?.lines() {
        words.entry(compound.to_owned()).or_default();
    }
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("words.bin"), table(&words)?)?;
    fs::write(out.join("conjugations.txt"), conjugations)?;
    Ok(())
}

fn rows(text: &str) -> impl Iterator<Item = Vec<&str>> {
    text.lines()
        .filter(|line| !line.starts_with('#'))
        .map(|line| line.split('\t').collect())
}

/// Turns a usage count into a weight. Differences between counts are reduced, since they come from
/// a small corpus that is not legal text.
fn weight(uses: &str) -> Outcome<f64> {
    Ok((uses.parse::<f64>()? + 1.0).powf(0.75))
}

fn trait_bits(names: &str) -> u16 {
    let bit = |name| match name {
        "clause" => traits::CLAUSE,
        "double" => traits::DOUBLE,
        "linking" => traits::LINKING,
        "infinitive" => traits::INFINITIVE,
        "person" => traits::PERSON,
        "group" => traits::GROUP,
        "time" => traits::TIME,
        "countable" => traits::COUNTABLE,
        "personal" => traits::PERSONAL,
        "attributive" => traits::ATTRIBUTIVE,
        _ => 0,
    };
    names.split(',').map(bit).fold(0, |bits, one| bits | one)
}

/// Adds every form of every verb to `words`. Returns the conjugations: the lines
/// `present|third|past` that records point into.
fn add_verbs(words: &mut Words) -> Outcome<String> {
    let mut conjugations = String::new();
    for row in rows(&fs::read_to_string("verbs/verbs.tsv")?) {
        let [base, third, past, participle, ing, uses, percent, names] = row[..] else {
            return Err(format!("verbs.tsv: bad row {row:?}").into());
        };
        let line = u32::try_from(conjugations.len())?;
        conjugations.push_str(&format!("{base}|{third}|{past}\n"));
        let verb_weight = weight(uses)?;
        for (class, spellings, share) in [
            (WordClass::Base, base, 0.5),
            (WordClass::Third, third, 0.35),
            (WordClass::Past, past, 0.5),
            (WordClass::Participle, participle, 0.5),
            (WordClass::Ing, ing, 0.4),
        ] {
            for (rank, spelling) in spellings.split('/').enumerate() {
                let word = words.entry(spelling.to_owned()).or_default();
                let verb_weight = verb_weight * if rank == 0 { 1.0 } else { 0.3 };
                word.weights[class as usize] += verb_weight * share;
                word.traits |= trait_bits(names);
                if verb_weight > word.verb_weight {
                    (word.verb_weight, word.transitive_percent) = (verb_weight, percent.parse()?);
                }
                // When two verbs share a form, the one listed first keeps it unless the other is
                // far commoner. So "fulfilled" leads to the British "fulfil", not "fulfill".
                let is_commoner = |(_, rival): (u32, f64)| verb_weight > 4.0 * rival;
                match class {
                    WordClass::Base => word.base_of = Some(line),
                    WordClass::Third | WordClass::Past
                        if word.inflection_of.is_none_or(is_commoner) =>
                    {
                        word.inflection_of = Some((line, verb_weight));
                    }
                    _ => {}
                }
            }
        }
    }
    Ok(conjugations)
}

fn add_other_classes(words: &mut Words) -> Outcome<()> {
    for row in rows(&fs::read_to_string("verbs/words.tsv")?) {
        let [spelling, class, uses, names, plurals] = row[..] else {
            return Err(format!("words.tsv: bad row {row:?}").into());
        };
        let total = weight(uses)?;
        let mut add = |spelling: &str, class: WordClass, share: f64| {
            let word = words.entry(spelling.to_owned()).or_default();
            word.weights[class as usize] += total * share;
            word.traits |= trait_bits(names);
        };
        match (class, names) {
            ("adj", _) => add(spelling, WordClass::Adjective, 1.0),
            ("adv", _) => add(spelling, WordClass::Adverb, 1.0),
            (_, "plural" | "plural,attributive") => add(spelling, WordClass::Plural, 1.0),
            (_, "invariant") => {
                add(spelling, WordClass::Singular, 0.5);
                add(spelling, WordClass::Plural, 0.5);
            }
            _ => add(spelling, WordClass::Singular, 0.8),
        }
        for plural in plurals.split('/').filter(|plural| *plural != "-") {
            add(plural, WordClass::Plural, 0.4);
        }
    }
    Ok(())
}

fn table(words: &Words) -> Outcome<Vec<u8>> {
    if words.len() > SLOTS * 3 / 4 {
        return Err("too many words for table_format::SLOTS".into());
    }
    let mut bytes = vec![0; SLOTS * 4];
    for (spelling, word) in words {
        let mut slot = first_slot(spelling.as_bytes());
        while bytes[slot * 4..][..4] != [0; 4] {
            slot = (slot + 1) % SLOTS;
        }
        let offset = u32::try_from(bytes.len())?;
        bytes[slot * 4..][..4].copy_from_slice(&offset.to_le_bytes());
        bytes.push(u8::try_from(spelling.len())?);
        bytes.extend(spelling.as_bytes());
        bytes.extend(record(word));
    }
    Ok(bytes)
}

fn record(word: &Word) -> Vec<u8> {
    let heaviest = word.weights.iter().copied().fold(0.0, f64::max);
    let cost = |weight: f64| match weight {
        0.0 => ABSENT,
        _ => (10.0 * (heaviest / weight).ln()).round() as u8,
    };
    let mut record = Vec::with_capacity(RECORD_SIZE);
    record.extend(word.weights.map(cost));
    record.extend(word.traits.to_le_bytes());
    record.push(word.transitive_percent);
    for line in [word.base_of, word.inflection_of.map(|(line, _)| line)] {
        record.extend(&line.unwrap_or(NO_VERB).to_le_bytes()[..3]);
    }
    record
}
