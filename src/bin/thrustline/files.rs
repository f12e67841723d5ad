//! Reading files as text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

/// More than the library accepts, so that it is the one to refuse a file that is too large.
const READ_LIMIT: u64 = 1 << 29;

/// Reads a file, or standard input for `-`: UTF-8, the UTF-16 that PowerShell writes, or a code page.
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
    Ok(decode(&bytes))
}

fn decode(bytes: &[u8]) -> String {
    // Every file that we read begins in ASCII, so a zero byte gives away UTF-16 that has no mark.
    let guess = match bytes {
        [0, 1..=255, ..] => encoding_rs::UTF_16BE,
        [1..=255, 0, ..] => encoding_rs::UTF_16LE,
        _ => encoding_rs::UTF_8,
    };
    let (text, used, _) = guess.decode(bytes);
    // A stray byte among sound letters does not make UTF-8 a code page.
    let broken = text.matches(char::REPLACEMENT_CHARACTER).count();
    if used != encoding_rs::UTF_8
        || 3 * broken <= text.chars().filter(|letter| !letter.is_ascii()).count()
    {
        return text.into_owned();
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny).decode(bytes).0.into_owned()
}
