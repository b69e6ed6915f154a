//! Bytes for the engine: from dropped and picked files, and from URLs.

use super::browser::window;
use super::lab::Lab;
use super::request::{Origin, Request};
use crate::engine::{DROPPED, file_name, unreadable};
use crate::import::Role;
use crate::state::{Change, Group};
use js_sys::{Promise, Uint8Array};
use std::rc::Rc;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortSignal, File, RequestInit, Response};

const PATIENCE_SECONDS: u32 = 60;

async fn bytes_of(buffer: Promise) -> Option<Vec<u8>> {
    Some(Uint8Array::new(&JsFuture::from(buffer).await.ok()?).to_vec())
}

async fn download(url: &str) -> Result<Vec<u8>, String> {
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
        200..300 => bytes_of(response.array_buffer().map_err(|_| failure())?).await.ok_or_else(failure),
        404 => Err("the server has no such file (404)".into()),
        status => Err(format!("the server answered {status}")),
    }
}

pub async fn fetch(lab: &Rc<Lab>, role: Role, url: &str) -> Result<(), String> {
    lab.update(|model| model.loading.push(file_name(url).into()));
    let bytes = download(url).await.map_err(|cause| unreadable(role, url, &cause));
    lab.update(|model| model.loading.retain(|name| name != file_name(url)));
    lab.model.borrow_mut().engine.add(role, url, &bytes?)
}

/// A model among the files becomes `model`, and an image `texture`. It fails only if it could use none of them.
pub async fn open(lab: Rc<Lab>, files: Vec<File>) -> Result<(), String> {
    let mut request = Request::new(Change::default(), Origin::Control);
    for file in files {
        let name = format!("{DROPPED}{}", file.name().trim());
        let Some(bytes) = bytes_of(file.array_buffer()).await else {
            request.errors.push(format!("“{}” cannot be read. If it is a folder, drop the files in it.", file.name()));
            continue;
        };
        let role = Role::of_file(&name, &bytes);
        if name.to_lowercase().ends_with(".mtl") {
            request.notices.push(format!("“{}” is left out: material files are not read.", file.name()));
        } else if request.change.0.iter().any(|(key, _)| key == role.key()) {
            request.notices.push(format!("“{}” is left out: one {} is shown at a time.", file.name(), role.key()));
        } else {
            match lab.model.borrow_mut().engine.add(role, &name, &bytes) {
                Ok(()) => request.change = request.change.with(role.key(), name),
                Err(error) => request.errors.push(error),
            }
        }
    }

    if request.change.0.is_empty() {
        let errors = [request.errors, request.notices].concat();
        lab.update(|model| model.errors = errors.clone());
        return if errors.is_empty() { Ok(()) } else { Err(errors.join("\n")) };
    }
    if !lab.model.borrow().state.schema.groups.contains(&Group::Model) {
        request.change = request.change.with("lesson", "playground");
    }
    if request.change.0.iter().any(|(key, _)| key == Role::Model.key()) {
        request.change = request.change.without("step"); // It counted another model's steps.
    }
    lab.submit(request).await
}
