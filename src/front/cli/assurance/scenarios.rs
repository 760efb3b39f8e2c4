//! Finds scenario files, runs them and reports.

use std::fs;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use crate::check::model::RuleId;
use crate::compile::Program;
use crate::consult::Coverage;
use crate::consult::{Settings, scenario};
use crate::front::console::Console;
use crate::inspect;
use crate::source::{Code, Diagnostic, Diagnostics, Disk, Position, describe_io_error, read_text};

/// Gives the report, and whether every scenario passed. Nothing runs unless every file can be read.
pub(super) fn run(
    program: &Program,
    paths: &[PathBuf],
    goal: RuleId,
    settings: &Settings,
    wants_coverage: bool,
    console: Console,
) -> Result<(String, bool), Diagnostics> {
    let (mut scenarios, mut errors) = (Vec::new(), Vec::new());
    let files = files(paths)?;
    for file in &files {
        let text = read_text(&Disk, file).map_err(|error| vec![error]);
        match text.and_then(|text| scenario::read(&program.0, file, &text, goal, settings)) {
            Ok(found) if found.is_empty() => {
                errors.push(no_scenarios(file, "start each one with '- name:'"))
            }
            Ok(found) => scenarios.extend(found.into_iter().map(|scenario| (file, scenario))),
            Err(found) => errors.extend(found),
        }
    }
    if !errors.is_empty() {
        return Err(Diagnostics(errors));
    }
    let mut coverage = wants_coverage.then(|| Box::new(Coverage::new(program.0.code.ops.len())));
    let (mut report, mut failed) = (String::new(), 0);
    for (file, scenario) in &scenarios {
        for sentence in scenario.contradictions(program) {
            let (line, message) = (
                Position::whole_line(scenario.line),
                format!("{}: {sentence}", scenario.name),
            );
            console.warn([
                &Diagnostic::in_data_file(Code::SuspectGiven, file, line, message).into_warning(),
            ]);
        }
        let faults = scenario.run(program, &mut coverage);
        if !faults.is_empty() {
            failed += 1;
            report += &format!(
                "failed: {} ({}: {})\n",
                scenario.name,
                file.display(),
                scenario.line
            );
            report.extend(faults.iter().map(|line| format!("  {line}\n")));
            report.push('\n');
        }
    }
    report.extend(coverage.map(|seen| inspect::coverage(&program.0, &seen)));
    report += &format!("{} passed, {failed} failed\n", scenarios.len() - failed);
    Ok((report, failed == 0))
}

fn no_scenarios(path: &Path, hint: &str) -> Diagnostic {
    Diagnostic::about_file(Code::NoScenarios, path, "there are no scenarios here").hint(hint)
}

fn files(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Diagnostic> {
    if paths.is_empty() {
        return Err(Diagnostic::general(
            Code::NoScenarios,
            "--test needs a file or folder of scenarios",
        ));
    }
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let found = files_under(path)?;
        if found.is_empty() {
            return Err(no_scenarios(
                path,
                "the names of scenario files end in .yaml or .yml",
            ));
        }
        files.extend(found);
    }
    Ok(files)
}

/// The YAML files under a folder, in order of name. Hidden files are left out, and no folder is
/// visited twice, since links may form a loop.
fn files_under(top: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let (mut found, mut folders, mut seen) = (Vec::new(), vec![top.to_owned()], HashSet::default());
    while let Some(folder) = folders.pop() {
        let unreadable = |error| {
            Diagnostic::about_file(Code::CannotOpen, &folder, "can't open")
                .hint(describe_io_error(&error))
        };
        if !seen.insert(fs::canonicalize(&folder).map_err(unreadable)?) {
            continue;
        }
        for entry in fs::read_dir(&folder).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let (path, name) = (
                entry.path(),
                entry.file_name().to_string_lossy().to_lowercase(),
            );
            if name.starts_with('.') {
                continue;
            } else if path.is_dir() {
                folders.push(path);
            } else if name.ends_with(".yaml") || name.ends_with(".yml") {
                found.push(path);
            }
        }
    }
    found.sort();
    Ok(found)
}
