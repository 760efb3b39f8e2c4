//! The flags of `ys`.

use std::path::PathBuf;

use clap::Parser;

use super::about::AboutFlags;
use super::assurance::AssuranceFlags;
use super::author::AuthorFlags;
use super::inputs::Inputs;
use super::output::OutputFlags;
use crate::consult::Settings;
use crate::front::batch::BatchFlags;
use crate::front::locale::local_date_order;
use crate::front::protocol::Encoding;
use crate::front::web::WebFlags;
use crate::source::limits;
use crate::value::Clock;

/// Runs a yscript program: asks what matters, then explains its conclusions.
#[derive(Debug, Parser)]
#[command(
    name = "ys",
    version,
    disable_version_flag = true,
    disable_help_flag = true,
    args_override_self = true,
    max_term_width = 100
)]
#[command(after_help = "At any question, type help for the commands.")]
pub(in crate::front) struct Arguments {
    /// Start on the rule with this name, or part of it
    #[arg(short, long, value_name = "RULE", help_heading = "Consulting")]
    pub goal: Option<String>,

    /// Start with the facts saved in this file
    #[arg(short, long, value_name = "FILE", help_heading = "Consulting")]
    pub facts: Option<PathBuf>,

    /// Show each step of the reasoning
    #[arg(short, long, help_heading = "Consulting")]
    pub debug: bool,

    /// Fix `today`, as in 2025-07-01
    #[arg(long, value_name = "DATE", help_heading = "Consulting")]
    pub today: Option<String>,

    /// Fix `now`, as in 14:30
    #[arg(long, value_name = "TIME", help_heading = "Consulting")]
    pub now: Option<String>,

    /// Fix each `random`
    #[arg(long, value_name = "NUMBER", help_heading = "Consulting")]
    pub seed: Option<u64>,

    /// Limit work between questions
    #[arg(long, value_name = "NUMBER", default_value_t = limits::DEFAULT_STEPS, help_heading = "Consulting")]
    pub max_steps: u64,

    #[command(flatten)]
    pub inputs: Inputs,

    #[command(flatten)]
    pub output: OutputFlags,

    #[command(flatten)]
    pub batch: BatchFlags,

    #[command(flatten)]
    pub web: WebFlags,

    #[command(flatten)]
    pub author: AuthorFlags,

    #[command(flatten)]
    pub assurance: AssuranceFlags,

    /// Write JSON objects in place of text
    #[arg(
        short,
        long,
        conflicts_with = "yaml",
        help_heading = "Serving other programs"
    )]
    json: bool,

    /// Write YAML objects in place of text
    #[arg(short, long, help_heading = "Serving other programs")]
    yaml: bool,

    #[command(flatten)]
    pub about: AboutFlags,
}

impl Arguments {
    pub fn encoding(&self) -> Option<Encoding> {
        self.json
            .then_some(Encoding::Json)
            .or(self.yaml.then_some(Encoding::Yaml))
    }

    /// Checks the flags, and gives the settings that they ask for. An error names the flag at fault.
    pub fn settings(&self) -> Result<Settings, String> {
        self.output.check()?;
        self.web.check(&self.inputs)?;
        self.batch.check(&self.inputs)?;
        let mut clock = (self.today.is_some() || self.now.is_some()).then(Clock::system);
        if let Some(today) = &self.today {
            clock = clock
                .map(|clock| clock.with_today(today))
                .transpose()
                .map_err(|cause| format!("--today: {cause}"))?;
        }
        if let Some(now) = &self.now {
            clock = clock
                .map(|clock| clock.with_now(now))
                .transpose()
                .map_err(|cause| format!("--now: {cause}"))?;
        }
        Ok(Settings {
            clock,
            seed: self.seed,
            date_order: self.batch.date_order().unwrap_or_else(local_date_order),
            point: self.batch.point(),
            max_steps: self.max_steps,
            time_limit: None,
            verbose: self.debug,
        })
    }
}
