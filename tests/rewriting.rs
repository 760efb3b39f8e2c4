//! `ys -p --write` keeps a file's encoding, and leaves alone a file that is already laid out.

#![allow(clippy::unwrap_used, reason = "a failure here is a failed test")]

mod support;

use std::fs;
use std::os::unix::fs::MetadataExt;

use support::Scratch;

fn rewritten(content: &[u8]) -> Vec<u8> {
    let scratch = Scratch::new();
    scratch.write("main.ys", content);
    let output = scratch.run("ys -p --write main.ys && ys -p --check main.ys", "");
    assert!(output.status.success(), "{output:?}");
    fs::read(scratch.path("main.ys")).unwrap()
}

#[test]
fn line_endings_and_byte_order_mark_are_kept() {
    let old = "\u{FEFF}DATE  the fête day DATE the last day\r\n";
    let new = "\u{FEFF}DATE the fête day\r\nDATE the last day\r\n";
    assert_eq!(rewritten(old.as_bytes()), new.as_bytes());
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let wide = |text: &str| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
        assert_eq!(rewritten(&wide(old)), wide(new));
    }
}

#[test]
fn windows_1252_becomes_utf_8() {
    assert_eq!(
        rewritten(b"DATE the f\xEAte day\n"),
        "DATE the fête day\n".as_bytes()
    );
}

#[test]
fn a_tidy_file_is_not_touched() {
    let scratch = Scratch::new();
    scratch.write("main.ys", "DATE the last day\r\n");
    let identity = || {
        let metadata = fs::metadata(scratch.path("main.ys")).unwrap();
        (metadata.ino(), metadata.modified().unwrap())
    };
    let before = identity();
    assert!(scratch.run("ys -p --write main.ys", "").status.success());
    assert_eq!(identity(), before);
}
