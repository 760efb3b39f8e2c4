//! The author tools, for the fuzz targets in `tests/fuzz`. No ordinary build has this module.

use std::path::Path;

use crate::compile::Program;
use crate::inspect;
use crate::source::decode;

/// Does what `-p` does, and checks that doing it again changes nothing.
pub fn lay_out(data: &[u8]) {
    let pretty = |text: &str| inspect::pretty(Path::new("main.ys"), text).ok();
    if let Some(once) = decode(data.to_vec()).ok().and_then(|text| pretty(&text)) {
        assert_eq!(pretty(&once).as_ref(), Some(&once));
    }
}

/// Does what `-c`, `-t` and `-x` do.
pub fn inspect(program: &Program) {
    for warning in inspect::lint(&program.0) {
        assert!(warning.to_string().starts_with(&warning.headline()));
    }
    inspect::translations(&program.0);
    inspect::cross_reference(&program.0);
}
