//! Files in memory, for tests and for the fuzzer.

use super::{Age, Asset, Delivery, Entry, Host, Opened, Purpose, Role};
use unicode_normalization::UnicodeNormalization;

struct Memory<'a>(Vec<&'a [u8]>);

impl Host for Memory<'_> {
    async fn read(&self, file: usize, most: u64) -> Result<Vec<u8>, String> {
        Ok(self.0[file][..self.0[file].len().min(most as usize)].into())
    }

    async fn beside(&self, _: &str) -> Option<Result<Vec<u8>, String>> {
        None
    }

    fn decomposed(&self, name: &str) -> String {
        name.nfd().collect()
    }
}

pub fn deliver(purpose: Purpose, files: &[(&str, &[u8], Age)]) -> Opened {
    let entries = files.iter().map(|&(path, bytes, age)| Entry { path: path.into(), size: bytes.len() as u64, age });
    Delivery { files: entries.collect(), purpose }.open_now(&Memory(files.iter().map(|file| file.1).collect()))
}

/// The first file, with the others beside it.
pub fn open(role: Role, files: &[(&str, &[u8])]) -> Result<Asset, String> {
    let aged =
        files.iter().enumerate().map(|(i, &(path, bytes))| (path, bytes, if i == 0 { Age::Fresh } else { Age::Loose }));
    deliver(Purpose::Named(role), &Vec::from_iter(aged)).into_asset(files[0].0)
}
