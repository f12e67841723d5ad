//! Reading files as text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// More than the library accepts, so that it is the one to refuse a file that is too large.
const READ_LIMIT: u64 = 1 << 29;

/// Reads a file, or standard input for `-`: UTF-8, the UTF-16 that PowerShell writes, or Windows-1252.
pub fn read(path: &Path) -> Result<String, String> {
    let unreadable =
        |cause: &dyn std::fmt::Display| format!("cannot read {}: {cause}", path.display());
    let source: Box<dyn Read> = if path == "-" {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path).map_err(|cause| unreadable(&cause))?)
    };
    let mut bytes = Vec::new();
    source.take(READ_LIMIT).read_to_end(&mut bytes).map_err(|cause| unreadable(&cause))?;
    // Every file that we read begins in ASCII, so a zero byte gives away UTF-16 that has no mark.
    let guess = match bytes[..] {
        [0, 1..=255, ..] => encoding_rs::UTF_16BE,
        [1..=255, 0, ..] => encoding_rs::UTF_16LE,
        _ => encoding_rs::UTF_8,
    };
    let (text, used, damaged) = guess.decode(&bytes);
    let is_legacy = damaged && used == encoding_rs::UTF_8;
    Ok(if is_legacy {
        encoding_rs::WINDOWS_1252
            .decode_without_bom_handling(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&bytes))
            .0
    } else {
        text
    }
    .into_owned())
}
