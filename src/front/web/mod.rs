//! `--serve`: a page for the public, and the stateless API behind it. See `docs/web.md`.
//!
//! `site` holds the loaded program, which `watch` may replace. A request then goes through:
//!
//! 1. `connections`, which accepts it and times out a slow client.
//! 2. `routes`, which checks its host, type and size, and passes it to a worker thread, so that slow
//!    rules never hold up the I/O. The page's own files come straight from `assets`.
//! 3. `api`, which has `request` read the answers so far and replay the consultation from its start.
//! 4. `turn`, which describes the result as JSON, or `error`, which says why there is none.
//!
//! The client sends all its answers each time, so the server keeps no personal data between requests
//! and a restart loses nothing. `limits` bounds what one request may cost.

mod api;
mod assets;
mod connections;
mod error;
mod limits;
mod markup;
mod request;
mod routes;
mod site;
mod turn;
mod watch;

use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpListener, ToSocketAddrs};
use std::sync::Arc;

use clap::Args;

use super::console::Console;
use super::conversation::Outcome;
use crate::compile::Loader;
use crate::consult::Settings;
use crate::front::cli::arguments::Arguments;
use crate::front::cli::inputs::Inputs;
use crate::source::{Code, Diagnostic, Diagnostics, describe_io_error};
use site::Site;

const DEFAULT_PORT: u16 = 8080;

#[derive(Debug, Args)]
#[command(next_help_heading = "Serving a web page", about = None)]
pub(super) struct WebFlags {
    /// Serve on 127.0.0.1:8080, or at this port or address
    #[arg(long, value_name = "ADDRESS", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "8080", value_parser = read_address)]
    #[arg(conflicts_with_all = ["json", "yaml", "output", "facts", "debug", "batch", "AuthorFlags"])]
    pub serve: Option<SocketAddr>,

    /// Reload when the program changes, and show its errors
    #[arg(long, requires = "serve")]
    watch: bool,
}

impl WebFlags {
    pub fn check(&self, inputs: &Inputs) -> Result<(), String> {
        if self.watch && inputs.reads_standard_input() {
            return Err("--watch: name the program's file; standard input can't be watched".into());
        }
        Ok(())
    }
}

fn read_address(text: &str) -> Result<SocketAddr, String> {
    if let Ok(port) = text.parse::<u16>() {
        return Ok((Ipv4Addr::LOCALHOST, port).into());
    }
    if let Ok(host) = text.parse::<IpAddr>() {
        return Ok((host, DEFAULT_PORT).into());
    }
    let found = text.to_socket_addrs().ok().and_then(|mut all| all.next());
    found.ok_or("expected a port or an address, as in 8080 or 0.0.0.0:8080".to_owned())
}

/// Serves until the process is stopped.
pub(super) fn run(
    address: SocketAddr,
    arguments: &Arguments,
    settings: Settings,
    console: Console,
) -> Result<Outcome, Diagnostics> {
    let site = Arc::new(Site::new(arguments, settings, arguments.web.watch));
    let failed = |error| {
        Diagnostic::general(Code::CannotServe, format!("ys: can't serve on {address}")).hint(
            format!(
                "{}; name another port with --serve=PORT, or any free one with --serve=0",
                describe_io_error(&error)
            ),
        )
    };
    if arguments.web.watch {
        watch::start(Arc::clone(&site), arguments.inputs.clone(), console).map_err(failed)?;
    } else {
        let program = arguments.inputs.load_with(Loader::new())?;
        console.warn(program.warnings());
        site.publish(Ok(site.loaded_program(program)?));
    }
    let listener = TcpListener::bind(address).map_err(failed)?;
    let bound = listener.local_addr().map_err(failed)?;
    console.print(&format!("Serving on http://{bound}/\n"))?;
    let is_loopback = bound.ip().to_canonical().is_loopback();
    connections::serve(listener, routes::router(site, is_loopback)).map_err(failed)?;
    Ok(Outcome::Done)
}
