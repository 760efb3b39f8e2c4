//! What the library does with no Cargo features. `.ci/features` runs these in such a build.

use std::error::Error;

use ys::{Clock, Consultation, Loader, Settings, Status, Value};

type Outcome = Result<(), Box<dyn Error>>;

const DEADLINE: &str = "RULE PROVIDES the claim is late ONLY IF today GREATER THAN 1 July 2021";

#[test]
fn a_program_in_text_is_consulted() -> Outcome {
    let source = "RULE PROVIDES the fee is waived ONLY IF you are a student";
    let program = Loader::new().text("fee.ys", source).load()?;
    let mut consultation = Consultation::new(&program, Settings::default());
    let question = consultation.question().ok_or("nothing was asked")?;
    assert_eq!(question.text, "Are you a student?");
    consultation.answer("yes")?;
    assert!(consultation.question().is_none());
    assert_eq!(consultation.status(), Status::Finished);
    assert_eq!(
        consultation.report(),
        "The fee is waived because you are a student."
    );
    Ok(())
}

fn is_late(clock: Clock) -> Result<Option<Value>, Box<dyn Error>> {
    let program = Loader::new().text("claim.ys", DEADLINE).load()?;
    let mut settings = Settings::default();
    settings.clock = Some(clock);
    let consultation = Consultation::new(&program, settings);
    assert!(consultation.question().is_none());
    Ok(consultation.value("the claim is late"))
}

#[test]
fn the_host_can_fix_today() -> Outcome {
    let clock = Clock::system().with_today("2021-07-02")?;
    assert_eq!(is_late(clock)?, Some(Value::Boolean(true)));
    Ok(())
}

#[test]
#[cfg(not(feature = "system"))]
fn today_is_uncertain_until_it_is_fixed() -> Outcome {
    assert_eq!(is_late(Clock::system())?, Some(Value::Uncertain));
    Ok(())
}

#[test]
#[cfg(not(feature = "system"))]
fn a_file_on_the_disk_is_refused() -> Outcome {
    let loaded = Loader::new().file("examples/refund.ys").load();
    let message = loaded.err().ok_or("the file was read")?.to_string();
    assert!(message.contains("this build has no disk"), "{message}");
    Ok(())
}
