//! What must hold of each parser, whatever it is given. The property tests beside this file and the
//! fuzz targets in `tests/fuzz` share these, so they use only the public API.

#![allow(dead_code, reason = "each fuzz target uses one check")]

use std::collections::HashMap;
use std::io::{self, Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex};

use quick_xml::events::Event as Xml;
use ys::{Clock, Consultation, Dialogue, Event, Files, Loader, Program, Settings};

const EVERY_TYPE: &str = include_str!("../fixtures/every-type.ys");
const FORMAT_1: &str = include_str!("../fixtures/format-1.json");

const DECLARATIONS: [&str; 13] = [
    "BOOLEAN the value",
    "INTEGER the value",
    "INTEGER the value UNIT days",
    "NUMBER the value",
    "NUMBER the value UNIT kg",
    "NUMBER the value UNIT °C",
    "NUMBER the value STYLE European",
    "MONEY the value",
    "MONEY the value UNIT EUR",
    "DATE the value",
    "TIME the value",
    "TIME the value UNIT Australia/Perth",
    "STRING the value",
];

/// A program is refused with an error, or can be consulted.
pub fn source(data: &[u8]) -> Option<Program> {
    let files = Memory::default()
        .with("main.ys", data)
        .with("other.ys", b"DATE the last day")
        .with("form.txt", b"Dear {{ the_name }}");
    let program = load(&files)?;
    let mut dialogue = Dialogue::with_files(&program, settings(), files);
    check_turn(&dialogue.start(), &dialogue);
    let replies = "1|why|yes|what if no|no|2|so|how 1|1 May 2020|unknown|a|what|yes|3|forget 1|yes";
    for reply in replies.split('|') {
        check_turn(&dialogue.respond(reply), &dialogue);
    }
    assert_printable(&dialogue.consultation().report());
    Some(program)
}

/// Any words have a division and three forms.
pub fn propositions(data: &[u8]) {
    let explained = ys::explain_proposition(&String::from_utf8_lossy(data));
    let forms = explained.lines().skip(2);
    assert_eq!(forms.filter(|line| line.starts_with("- ")).count(), 3);
}

/// An answer that is taken is saved exactly. The same text may also be a constant, unit or style.
pub fn values(data: &[u8]) {
    static PROGRAMS: LazyLock<[Program; 13]> = LazyLock::new(|| {
        DECLARATIONS.map(|declared| sound(&format!("{declared} RULE PROVIDES DETERMINE the value")))
    });
    let text = String::from_utf8_lossy(data);
    for program in PROGRAMS.iter() {
        let mut consultation = Consultation::new(program, settings());
        match consultation.answer(&text) {
            Ok(()) => {
                assert_printable(&consultation.report());
                let restored = check_round_trip(program, &consultation);
                assert_eq!(restored.value("the value"), consultation.value("the value"));
            }
            Err(rejection) => assert_printable(&rejection.to_string()),
        }
    }
    let (constant, detail) = text.split_once('|').unwrap_or((&text, ""));
    let code = format!("{detail}\nRULE PROVIDES the value IS {constant}");
    if let Some(program) = load(&Memory::default().with("main.ys", code.as_bytes())) {
        assert_printable(&Consultation::new(&program, settings()).report());
    }
}

/// A failed load changes nothing, and what has been loaded can be saved and loaded again.
pub fn saved_facts(data: &[u8]) {
    static PROGRAM: LazyLock<Program> = LazyLock::new(|| sound(EVERY_TYPE));
    let files = Memory::default().with("saved", data);
    let mut dialogue = Dialogue::with_files(&PROGRAM, settings(), files);
    dialogue.load(r#"{"the cost": 5}"#).unwrap();
    dialogue.start();
    let before = dialogue.consultation().save();
    let events = dialogue.respond("load saved");
    check_turn(&events, &dialogue);
    if events[0] == Event::Error("Load failed.".to_owned()) {
        assert_eq!(dialogue.consultation().save(), before);
    }
    check_round_trip(&PROGRAM, dialogue.consultation());
}

/// The body of a Word template is refused, or is filled as XML whose elements balance.
pub fn docx_tags(data: &[u8]) {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    writer.start_file("word/document.xml", options).unwrap();
    let parts: [&[u8]; 3] = [b"<w:document><w:body>", data, b"</w:body></w:document>"];
    writer.write_all(&parts.concat()).unwrap();
    let code = "STRING the name ATTACH TEMPLATE form.docx AS Filled MONEY the rent DATE the start
        BOOLEAN pets RULE PROVIDES DETERMINE the name";
    let files = Memory::default()
        .with("main.ys", code.as_bytes())
        .with("form.docx", &writer.finish().unwrap().into_inner());
    let Some(program) = load(&files) else { return };
    let mut dialogue = Dialogue::with_files(&program, settings(), files.clone());
    let facts =
        r#"{"name": "A & </w:t>\n{{ 1 }}", "rent": 5, "start": "2024-01-31", "pets": null}"#;
    dialogue.load(facts).unwrap();
    check_turn(&dialogue.start(), &dialogue);
    check_turn(&dialogue.respond(""), &dialogue);
    let Ok(filled) = files.read(Path::new("filled.docx")) else {
        return;
    };
    let mut xml = String::new();
    let mut archive = zip::ZipArchive::new(Cursor::new(filled)).unwrap();
    let mut part = archive.by_index(0).unwrap();
    if part.read_to_string(&mut xml).is_ok() {
        let mut reader = quick_xml::Reader::from_str(&xml);
        while reader.read_event().unwrap() != Xml::Eof {}
    }
}

/// Each line gets a turn, and the answers can be saved after any of them.
pub fn commands(data: &[u8]) {
    static PROGRAM: LazyLock<Program> = LazyLock::new(|| sound(include_str!("commands.ys")));
    let files = Memory::default().with("other", FORMAT_1.as_bytes());
    let mut dialogue = Dialogue::with_files(&PROGRAM, settings(), files);
    dialogue.start();
    for line in String::from_utf8_lossy(data).lines().take(60) {
        check_turn(&dialogue.respond(line), &dialogue);
    }
    let saved = dialogue.consultation().save();
    assert!(saved.starts_with("{\n  \"format\": 1,"), "{saved}");
}

fn settings() -> Settings {
    static CLOCK: LazyLock<Clock> =
        LazyLock::new(|| Clock::system().with_today("2024-06-09").unwrap());
    let mut settings = Settings::default();
    (settings.clock, settings.seed, settings.max_steps) = (Some(CLOCK.clone()), Some(1), 2_000);
    settings
}

fn sound(code: &str) -> Program {
    Loader::new().text("main.ys", code).load().unwrap()
}

fn load(files: &Memory) -> Option<Program> {
    let loaded = Loader::with_files(files.clone()).file("main.ys").load();
    match &loaded {
        Ok(program) => program
            .warnings()
            .iter()
            .for_each(|warning| assert_printable(&warning.to_string())),
        Err(errors) => {
            assert!(errors.iter().any(|e| e.severity() == ys::Severity::Error));
            assert_printable(&errors.to_string());
        }
    }
    loaded.ok()
}

fn check_round_trip(program: &Program, consultation: &Consultation) -> Consultation {
    let (saved, mut restored) = (consultation.save(), Consultation::new(program, settings()));
    assert_eq!(restored.load(&saved), Ok(Vec::new()), "{saved}");
    assert_eq!(restored.premises(), consultation.premises(), "{saved}");
    restored
}

fn check_turn(events: &[Event], dialogue: &Dialogue) {
    let asks = matches!(events.last(), Some(Event::Question(_)));
    assert_ne!(asks, dialogue.ending().is_some(), "{events:?}");
    for event in events {
        match event {
            Event::Question(question) => assert_printable(&question.text),
            Event::Premises(list) | Event::Conclusions(list) => assert_printable(&list.concat()),
            Event::Report(text) | Event::Document(text) | Event::Explanation(text) => {
                assert_printable(text)
            }
            Event::Why(text) | Event::How(text) | Event::Error(text) => assert_printable(text),
            _ => {}
        }
    }
}

/// Also finds a mark for an embedded fact that was never filled in.
fn assert_printable(text: &str) {
    let is_command = |c: char| c.is_control() && c != '\n' && c != '\t';
    assert!(!text.contains(is_command), "{text:?}");
}

/// Files in memory, so that no input can reach the disk.
#[derive(Clone, Default)]
struct Memory(Arc<Mutex<HashMap<PathBuf, Vec<u8>>>>);

impl Memory {
    fn with(self, name: &str, content: &[u8]) -> Memory {
        self.write(Path::new(name), content).unwrap();
        self
    }
}

impl Files for Memory {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let content = self.0.lock().unwrap().get(path).cloned();
        content.ok_or(io::ErrorKind::NotFound.into())
    }

    fn write(&self, path: &Path, content: &[u8]) -> io::Result<()> {
        let mut files = self.0.lock().unwrap();
        files.insert(path.to_owned(), content.to_vec());
        Ok(())
    }

    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        self.read(path).map(|_| path.to_owned())
    }
}
