//! Files in and out: dropped, picked, fetched and saved.

use super::browser::{document, window};
use super::desk::bytes_of;
use super::lab::Lab;
use super::request::{Origin, Request};
use super::tasks::sleep;
use crate::engine::{DROPPED, Question, file_name, unreadable};
use crate::import::Role;
use crate::state::{Change, Key};
use js_sys::Array;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortSignal, Blob, File, HtmlElement, RequestInit, Response, Url};

const PATIENCE_SECONDS: u32 = 60;

/// Enough of a file to tell its format.
const SIGNATURE_BYTES: i32 = 64;

async fn download(url: &str) -> Result<Blob, String> {
    if url.starts_with(DROPPED) {
        return Err("it was dropped on a page, and a link cannot hold it. Drop it here again".into());
    }
    let (options, signal) = (RequestInit::new(), AbortSignal::timeout_with_u32(1000 * PATIENCE_SECONDS));
    options.set_signal(Some(&signal));
    let failure = || match signal.aborted() {
        true => format!("it had not arrived after {PATIENCE_SECONDS} seconds"),
        false => {
            "it could not be fetched. The address may be wrong, or its server may not allow other sites (CORS)".into()
        }
    };
    let response = JsFuture::from(window().fetch_with_str_and_init(url, &options)).await.map_err(|_| failure())?;
    let response: Response = response.unchecked_into();
    match response.status() {
        200..300 => Ok(JsFuture::from(response.blob().map_err(|_| failure())?).await.map_err(|_| failure())?.into()),
        404 => Err("the server has no such file (404)".into()),
        status => Err(format!("the server answered {status}")),
    }
}

pub async fn fetch(lab: &Rc<Lab>, role: Role, url: &str) -> Result<(), String> {
    add(lab, role, url, download(url)).await
}

/// The page says that it is loading while the file arrives and is read.
async fn add(
    lab: &Rc<Lab>,
    role: Role,
    name: &str,
    file: impl Future<Output = Result<Blob, String>>,
) -> Result<(), String> {
    lab.update(|model| model.loading.push(file_name(name).into()));
    let added = async { lab.desk.add(role, name, &file.await?).await }.await;
    lab.update(|model| model.loading.retain(|other| other != file_name(name)));
    added.map_err(|cause| unreadable(role, name, &cause))
}

/// A model among the files becomes `model`, and an image `texture` or else `image_key`. It fails only if it could use
/// none of them.
pub async fn open(lab: Rc<Lab>, files: Vec<File>, image_key: Option<String>) -> Result<(), String> {
    let mut request = Request::new(Change::default(), Origin::Control);
    for file in files {
        let name = format!("{DROPPED}{}", file.name().trim());
        let signature = async { bytes_of(&file.slice_with_i32_and_i32(0, SIGNATURE_BYTES).ok()?).await };
        let Some(bytes) = signature.await else {
            request.errors.push(format!("“{}” cannot be read. If it is a folder, drop the files in it.", file.name()));
            continue;
        };
        let role = if image_key.is_some() { Role::Texture } else { Role::of_file(&name, &bytes) };
        let key = image_key.as_deref().unwrap_or(role.key());
        if name.to_lowercase().ends_with(".mtl") {
            request.notices.push(format!("“{}” is left out: material files are not read.", file.name()));
        } else if request.change.0.iter().any(|(taken, _)| taken == key) {
            request.notices.push(format!("“{}” is left out: one {} is shown at a time.", file.name(), role.key()));
        } else {
            match add(&lab, role, &name, async { Ok(Blob::clone(&file)) }).await {
                Ok(()) => request.change = request.change.with(key, name),
                Err(error) => request.errors.push(error),
            }
        }
    }

    if request.change.0.is_empty() {
        let errors = [request.errors, request.notices].concat();
        lab.update(|model| model.errors = errors.clone());
        return if errors.is_empty() { Ok(()) } else { Err(errors.join("\n")) };
    }
    let schema = lab.state().schema;
    if request.change.0.iter().filter_map(|(name, _)| Key::named(name)).any(|key| !schema.takes(key)) {
        request.change = request.change.with("lesson", "playground");
    }
    if request.change.0.iter().any(|(key, _)| key == Role::Model.key()) {
        request.change = request.change.without("step"); // It counted another model's steps.
    }
    lab.submit(request).await
}

/// Offers the picture to the user as a file.
pub async fn save_svg(lab: Rc<Lab>) -> Option<()> {
    let state = lab.model.borrow().active().state.clone();
    let (svg, _): (String, _) = lab.desk.ask(&state, Question::Svg, false).await.ok()?;
    let url = Url::create_object_url_with_blob(&Blob::new_with_str_sequence(&Array::of1(&svg.into())).ok()?).ok()?;
    let link = document().create_element("a").ok()?;
    link.set_attribute("href", &url).and(link.set_attribute("download", &format!("{}.svg", state.schema.id))).ok()?;
    link.unchecked_into::<HtmlElement>().click();
    sleep(60_000).await; // The browser may still be asking where to put it.
    Url::revoke_object_url(&url).ok()
}
