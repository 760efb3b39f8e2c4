//! `ys --serve` over a socket. `tests/browser` drives the page itself.

#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod consulting;
mod guards;
mod server;
