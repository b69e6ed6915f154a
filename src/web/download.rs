//! Fetching a file, on the page or in a worker.

use crate::engine::DROPPED;
use crate::import::check_size;
use js_sys::Promise;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortSignal, Blob, RequestInit, Response};

const PATIENCE_SECONDS: u32 = 120;

#[wasm_bindgen]
extern "C" {
    fn fetch(url: &str, options: &RequestInit) -> Promise;
}

/// The file, and its whole address after any redirection.
pub async fn download(url: &str) -> Result<(Blob, String), String> {
    if url.starts_with(DROPPED) {
        return Err("it was dropped on a page, and a link cannot hold it. Drop it here again".into());
    }
    let (options, signal) = (RequestInit::new(), AbortSignal::timeout_with_u32(1000 * PATIENCE_SECONDS));
    options.set_signal(Some(&signal));
    let failure = |_| match signal.aborted() {
        true => format!("it had not arrived after {PATIENCE_SECONDS} seconds. Download it, and drop it here"),
        false => "it could not be fetched. The address may be wrong, or its server may not allow other sites (CORS). \
                  Download it, and drop it here"
            .into(),
    };
    let response: Response = JsFuture::from(fetch(url, &options)).await.map_err(failure)?.unchecked_into();
    let stated = response.headers().get("content-length").ok().flatten().and_then(|length| length.parse().ok());
    let refusal = match response.status() {
        200..300 => check_size(stated.unwrap_or(0)),
        404 => Err("the server has no such file (404). Check the address".into()),
        status => Err(format!("the server answered {status}. Download it, and drop it here")),
    };
    refusal.inspect_err(|_| response.body().into_iter().for_each(|body| _ = body.cancel()))?;
    Ok((JsFuture::from(response.blob().map_err(failure)?).await.map_err(failure)?.into(), response.url()))
}
