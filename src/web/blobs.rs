//! The browser as the importers' host: files are blobs, and those beside a model are downloads.

use super::download::download;
use crate::import::{self, Delivery, Host, Opened};
use js_sys::{JsString, Uint8Array, encode_uri_component};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, Url};

/// The delivery's blobs travel beside it.
#[derive(Serialize, Deserialize)]
pub struct Opening {
    pub delivery: Delivery,
    /// Where the model came from. Dropped files have no address, and so can cause no request.
    pub address: Option<String>,
}

/// What a model that still lacks a file has fetched, with each path, so that a drop can complete it with no request.
pub type Fetched = Vec<(String, Vec<u8>)>;

struct Blobs<'a> {
    blobs: &'a [Blob],
    address: Option<String>,
    fetched: RefCell<Vec<(String, Blob)>>,
}

impl Opening {
    pub async fn run(self, blobs: &[Blob]) -> (Opened, Fetched) {
        let host = Blobs { blobs, address: self.address, fetched: RefCell::default() };
        let (opened, mut fetched) = (self.delivery.open(&host).await, Vec::new());
        for (path, blob) in host.fetched.take().into_iter().filter(|_| !opened.is_complete()) {
            fetched.push((path, bytes_of(&blob).await.unwrap_or_default()));
        }
        (opened, fetched)
    }
}

pub async fn bytes_of(blob: &Blob) -> Result<Vec<u8>, String> {
    let buffer = JsFuture::from(blob.array_buffer()).await;
    Ok(Uint8Array::new(&buffer.map_err(|_| "it cannot be read. If it has changed, drop it again")?).to_vec())
}

impl Host for Blobs<'_> {
    async fn read(&self, file: usize, most: u64) -> Result<Vec<u8>, String> {
        let whole = &self.blobs[file];
        let start = (whole.size() > most as f64).then(|| whole.slice_with_f64_and_f64(0.0, most as f64).ok()).flatten();
        bytes_of(start.as_ref().unwrap_or(whole)).await
    }

    /// Only from the model's own server. That cannot be asked for a list, so one other letter case is tried.
    async fn beside(&self, path: &str) -> Option<Result<Vec<u8>, String>> {
        let address =
            self.address.as_ref().filter(|address| address.starts_with("http") && !import::is_absolute(path))?;
        let lower = Some(path.to_lowercase()).filter(|lower| lower != path);
        for path in [path].into_iter().chain(lower.as_deref()) {
            let parts = Vec::from_iter(path.split('/').map(|part| String::from(encode_uri_component(part))));
            let url = Url::new_with_base(&format!("./{}", parts.join("/")), address).ok()?.href();
            let Ok((blob, _)) = download(&url).await else { continue };
            let bytes = async { import::check_size(blob.size() as u64).map(|()| bytes_of(&blob))?.await }.await;
            // Some servers answer every address with their front page.
            if !bytes.as_ref().is_ok_and(|bytes| import::is_web_page(bytes)) {
                self.fetched.borrow_mut().push((path.into(), blob));
                return Some(bytes);
            }
        }
        None
    }

    fn decomposed(&self, name: &str) -> String {
        if name.is_ascii() { name.into() } else { JsString::from(name).normalize("NFD").into() }
    }
}
