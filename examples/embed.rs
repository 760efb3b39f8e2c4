//! Holds a consultation through the Rust API: `cargo run --example embed -- examples/refund.ys`.

use std::error::Error;
use std::io;
use std::process::ExitCode;

use ys::{Consultation, Event, Loader, Settings, Status};

fn main() -> ExitCode {
    match consult() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn consult() -> Result<(), Box<dyn Error>> {
    let program = std::env::args_os()
        .skip(1)
        .fold(Loader::new(), Loader::file)
        .load()?;
    let mut consultation = Consultation::new(&program, Settings::default());
    let mut lines = io::stdin().lines();
    show_messages(&mut consultation);
    while let Some(question) = consultation.question() {
        if let Some(explanation) = consultation.explanation() {
            println!("{explanation}");
        }
        println!("{}", question.text);
        for choice in &question.choices {
            println!("  - {choice}");
        }
        if let Some(unit) = &question.unit {
            println!("  (in {unit})");
        }
        let line = lines
            .next()
            .ok_or("The input ended before the consultation did.")??;
        match consultation.answer(&line) {
            Ok(()) => show_messages(&mut consultation),
            Err(rejection) => println!("{rejection}"),
        }
    }
    match consultation.status() {
        Status::Failed(fault) => return Err(fault.into()),
        Status::Finished => {
            let results = [consultation.report(), consultation.document()];
            for result in results.iter().filter(|result| !result.is_empty()) {
                println!("{result}");
            }
        }
        _ => {}
    }
    Ok(())
}

fn show_messages(consultation: &mut Consultation) {
    for event in consultation.take_messages() {
        if let Event::Explanation(text) = event {
            println!("{text}");
        }
    }
}
