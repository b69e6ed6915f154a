//! Offering the user a file.

use super::browser::{after, document};
use js_sys::{Array, Uint8Array};
use wasm_bindgen::JsCast;
use web_sys::{Blob, HtmlElement, Url};

pub fn blob_of(bytes: &[u8]) -> Option<Blob> {
    Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(bytes))).ok()
}

pub fn bytes(name: &str, bytes: &[u8]) {
    // A phone goes by the type, and not by the name, when it offers to open or share a file.
    let kind = match name.rsplit('.').next() {
        Some("html") => "text/html",
        Some("json") => "application/json",
        Some("svg") => "image/svg+xml",
        Some("gif") => "image/gif",
        _ => "application/octet-stream",
    };
    let typed = |it: Blob| it.slice_with_f64_and_f64_and_content_type(0.0, it.size(), kind).ok();
    blob_of(bytes).and_then(typed).and_then(|it| blob(name, &it));
}

pub fn blob(name: &str, blob: &Blob) -> Option<()> {
    let (url, link) = (Url::create_object_url_with_blob(blob).ok()?, document().create_element("a").ok()?);
    link.set_attribute("href", &url).and(link.set_attribute("download", name)).ok()?;
    link.unchecked_into::<HtmlElement>().click();
    after(60_000, move || _ = Url::revoke_object_url(&url)); // The browser may still be asking where to put it.
    Some(())
}
