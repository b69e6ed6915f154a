//! Fetching a file, on the page or in a worker.

use crate::engine::DROPPED;
use crate::import::check_size;
use js_sys::{Array, Promise};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortController, AbortSignal, Blob, RequestInit, Response, Url};

const PATIENCE_SECONDS: u32 = 120;

#[wasm_bindgen]
extern "C" {
    fn fetch(url: &str, options: &RequestInit) -> Promise;
}

/// The download ends when this is dropped.
struct Transfer(AbortController);

impl Drop for Transfer {
    fn drop(&mut self) {
        self.0.abort();
    }
}

/// A browser does not tell why there was no answer, but only another site can have refused this one.
fn why_no_answer(url: &str) -> &'static str {
    let is_own = web_sys::window().and_then(|window| {
        let url = Url::new_with_base(url, &window.document()?.base_uri().ok()??).ok()?;
        Some(url.protocol().starts_with("http") && url.origin() == window.origin())
    });
    match is_own {
        Some(true) => "it could not be fetched. Check the connection, and try again",
        _ => {
            "it could not be fetched. The address may be wrong, the connection may be down, or its server may not \
             allow other sites (CORS). Download it, and drop it here"
        }
    }
}

/// The file, and its whole address after any redirection. Dropping the future ends the download.
pub async fn download(url: &str) -> Result<(Blob, String), String> {
    if url.starts_with(DROPPED) {
        return Err("it was dropped on a page, and a link cannot hold it. Drop it here again".into());
    }
    let transfer = Transfer(AbortController::new().expect("every browser with wasm can abort a fetch"));
    let (options, timeout) = (RequestInit::new(), AbortSignal::timeout_with_u32(1000 * PATIENCE_SECONDS));
    options.set_signal(Some(&AbortSignal::any(&Array::of2(&transfer.0.signal(), &timeout))));
    let failure = |cause: &str| match timeout.aborted() {
        true => format!("it had not arrived after {PATIENCE_SECONDS} seconds. Download it, and drop it here"),
        false => cause.into(),
    };
    let response = JsFuture::from(fetch(url, &options)).await.map_err(|_| failure(why_no_answer(url)))?;
    let response: Response = response.unchecked_into();
    let stated = response.headers().get("content-length").ok().flatten().and_then(|length| length.parse().ok());
    match response.status() {
        200..300 => check_size(stated.unwrap_or(0))?,
        404 => return Err("the server has no such file (404). Check the address".into()),
        status => return Err(format!("the server answered {status}. Download it, and drop it here")),
    }
    let cut = |_| failure("the connection was cut before all of it had arrived. Try again");
    Ok((JsFuture::from(response.blob().map_err(cut)?).await.map_err(cut)?.into(), response.url()))
}
