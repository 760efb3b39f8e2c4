//! The files that are built into the binary.

const SCRIPT: &str = "text/javascript; charset=utf-8";
const STYLE: &str = "text/css; charset=utf-8";

macro_rules! page {
    ($name:literal, $kind:expr) => {
        (
            concat!("/", $name),
            $kind,
            include_str!(concat!("page/", $name)),
        )
    };
}

/// Each path, with its media type and content.
pub(super) const ASSETS: &[(&str, &str, &str)] = &[
    (
        "/",
        "text/html; charset=utf-8",
        include_str!("page/index.html"),
    ),
    (
        "/openapi.json",
        "application/json",
        include_str!("openapi.json"),
    ),
    page!("icon.svg", "image/svg+xml"),
    page!("base.css", STYLE),
    page!("parts.css", STYLE),
    page!("print.css", STYLE),
    page!("api.js", SCRIPT),
    page!("controls.js", SCRIPT),
    page!("dom.js", SCRIPT),
    page!("main.js", SCRIPT),
    page!("memory.js", SCRIPT),
    page!("period.js", SCRIPT),
    page!("question.js", SCRIPT),
    page!("reasons.js", SCRIPT),
    page!("timeline.js", SCRIPT),
    page!("views.js", SCRIPT),
];
