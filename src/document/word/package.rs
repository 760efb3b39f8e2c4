//! The zip file that holds a Word document's parts.

use std::io::{Cursor, Read, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::source::limits;

#[derive(Debug)]
pub(super) struct Package {
    /// Each part's name and content.
    pub parts: Vec<(String, Vec<u8>)>,
}

impl Package {
    pub fn read(bytes: &[u8]) -> Result<Package, String> {
        if bytes.starts_with(b"\xD0\xCF\x11\xE0") {
            return Err(
                "it has a password or is in Word's old format; save it as a .docx with no password"
                    .to_owned(),
            );
        }
        if !bytes.starts_with(b"PK") {
            return Err(
                "it is not a Word document; open it in Word and save it as a .docx".to_owned(),
            );
        }
        let damaged =
            |cause: &dyn std::fmt::Display| format!("it is damaged or cut short ({cause})");
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
        if archive.len() > limits::TEMPLATE_PARTS {
            return Err(format!("it has more than {} parts", limits::TEMPLATE_PARTS));
        }
        let (mut parts, mut room) = (Vec::new(), limits::TEMPLATE_BYTES);
        for index in 0..archive.len() {
            let mut entry = archive.by_index(index).map_err(|error| damaged(&error))?;
            if entry.is_dir() {
                continue;
            }
            // The sizes that a zip file states cannot be trusted.
            let mut content = Vec::new();
            let mut bounded = entry.by_ref().take(room as u64 + 1);
            bounded
                .read_to_end(&mut content)
                .map_err(|error| damaged(&error))?;
            room = room.checked_sub(content.len()).ok_or_else(|| {
                format!(
                    "it expands to more than the limit of {} MiB",
                    limits::TEMPLATE_BYTES >> 20
                )
            })?;
            parts.push((
                String::from_utf8_lossy(entry.name_raw()).into_owned(),
                content,
            ));
        }
        Ok(Package { parts })
    }
}

pub(super) fn zip<'a>(parts: impl Iterator<Item = (&'a str, &'a [u8])>) -> Result<Vec<u8>, String> {
    let write = || -> zip::result::ZipResult<Vec<u8>> {
        let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Deflated);
        for (name, content) in parts {
            writer.start_file(name, options)?;
            writer.write_all(content)?;
        }
        Ok(writer.finish()?.into_inner())
    };
    write().map_err(|error| error.to_string())
}
