//! The files in a zip. They are unpacked into memory, and never onto a disk.

use super::{MOST_FILES, check_size, is_litter, text};
use rawzip::{CompressionMethod, ZipArchive};

/// Each one's path, in whatever code page it is, and its bytes or why there are none.
pub type Contents = Vec<(String, Result<Vec<u8>, String>)>;

const DAMAGED: &str = "the zip is damaged or cut off. Download it again";

/// A backslash parts folders, unless it is the second byte of a letter, which is known only later.
fn ascii_parts(path: &str) -> impl Iterator<Item = &str> {
    path.split(move |c| c == '\\' && path.is_ascii())
}

pub fn unpack(bytes: &[u8]) -> Result<Contents, String> {
    let archive = ZipArchive::from_slice(bytes).map_err(|_| DAMAGED)?;
    let (mut entries, mut records, mut total) = (archive.entries(), Vec::new(), 0u64);
    while let Some(record) = entries.next_entry().map_err(|_| DAMAGED)? {
        let path = text::eight_bit(record.file_path().as_bytes()).into_owned();
        if !path.ends_with(['/', '\\']) && !path.split('/').flat_map(ascii_parts).any(is_litter) {
            total = total.saturating_add(record.uncompressed_size_hint().max(record.compressed_size_hint() / 2));
            records.push((path, record));
        }
        if records.len() > MOST_FILES {
            return Err(format!("it holds more than {MOST_FILES} files. Unpack it, and open the model's own folder"));
        }
    }
    check_size(total).map_err(|cause| format!("unpacked, {cause}"))?;

    let unpacked = records.into_iter().map(|(path, record)| {
        let inflate = || {
            let packed = archive.get_entry(record.wayfinder()).map_err(|_| DAMAGED)?.data();
            let size = record.uncompressed_size_hint() as usize; // A file that lies about it is stopped there.
            let bytes = match record.compression_method() {
                _ if record.flags().is_encrypted() => return Err("the zip has a password. Unpack it first"),
                CompressionMethod::STORE => packed.to_vec(),
                CompressionMethod::DEFLATE => {
                    miniz_oxide::inflate::decompress_to_vec_with_limit(packed, size).map_err(|_| DAMAGED)?
                }
                _ => return Err("the zip uses a compression that is not read. Unpack it first"),
            };
            if crc32fast::hash(&bytes) == record.crc32() { Ok(bytes) } else { Err(DAMAGED) }
        };
        (path, inflate().map_err(Into::into))
    });
    Ok(unpacked.collect())
}
