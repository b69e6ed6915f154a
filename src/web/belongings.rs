//! A state with the dropped files that go with it: what outlives an element's removal, and what a downloaded page holds.

use super::blobs::bytes_of;
use super::browser::{document, get, record};
use super::download::download;
use super::files::{self, Kept};
use super::lab::Lab;
use super::request::Origin;
use super::save;
use crate::engine::{DROPPED, named_files};
use crate::import::Role;
use crate::lesson;
use crate::state::{Change, Key, Tour, VERSUS};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use js_sys::{Array, JSON, Reflect};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{DomParser, SupportedType, Url};

/// The element of `www/index.html` that holds them as JSON.
const SAVED: &str = "rasterlab-saved";
const OFFLINE: &str = "rasterlab-offline.html";

/// Browsers limit the length of a string, and base64 adds a third.
const MOST_MB: f64 = 128.0;

/// `{ state, kept: [{ name, isModel, files: [{ path, content }] }] }`. `contents` has each file's, in order.
fn object(state: &str, kept: &[Kept], contents: &mut dyn Iterator<Item = JsValue>) -> JsValue {
    let kept = kept.iter().map(|kept| {
        let files = kept.files.iter().zip(&mut *contents);
        let files: Array =
            files.map(|((path, _), content)| record([("path", path.into()), ("content", content)])).collect();
        record([("name", (&kept.name).into()), ("isModel", (kept.role == Role::Model).into()), ("files", files.into())])
    });
    record([("state", state.into()), ("kept", kept.collect::<Array>().into())])
}

/// An element's have `awaited` too: the keys whose files were on their way.
pub fn of(lab: &Lab) -> JsValue {
    let kept = lab.model.borrow().pile.kept();
    let blobs = &mut kept.iter().flat_map(|it| &it.files).map(|(_, blob)| blob.into());
    let belongings = object(&lab.state().to_string(), &kept, blobs);
    let _ = Reflect::set(&belongings, &"awaited".into(), &lab.ledger.borrow().awaited().query().into());
    belongings
}

/// Asks again for what an element was waiting for when it was removed.
pub fn resume(lab: &Rc<Lab>, belongings: &JsValue) {
    if let Some(awaited) = get(belongings, "awaited").as_string().filter(|awaited| !awaited.is_empty()) {
        lab.change(Change::parse(&awaited), Origin::Control);
    }
}

/// Those that "Download this page" has put into this very page.
pub fn in_page() -> Option<JsValue> {
    JSON::parse(&document().get_element_by_id(SAVED)?.text_content()?).ok()
}

/// Takes their files back, opens those that their state shows, and returns that. A content is a blob, or base64.
pub async fn restore(lab: &Rc<Lab>, belongings: &JsValue) -> Change {
    let (text, list) = (
        |of: &JsValue, name| get(of, name).as_string().unwrap_or_default(),
        |of: &JsValue, name| get(of, name).dyn_into::<Array>().unwrap_or_default(),
    );
    let file = |file: JsValue| {
        let blob = get(&file, "content")
            .dyn_into()
            .ok()
            .or_else(|| save::blob_of(&STANDARD.decode(text(&file, "content")).ok()?));
        Some((text(&file, "path"), blob?))
    };
    for kept in list(belongings, "kept") {
        let role = if get(&kept, "isModel").is_truthy() { Role::Model } else { Role::Texture };
        let (name, files) = (text(&kept, "name"), list(&kept, "files").iter().filter_map(file).collect());
        lab.model.borrow_mut().pile.put(Kept { role, name, files });
    }
    let change = Change::parse(&text(belongings, "state"));
    for (role, name) in named_files(&lesson::change(&lesson::start(), &change).state) {
        // If it no longer opens, the request for the state says so.
        let _ = lab.while_open(files::reopen(lab, role, &name)).await;
    }
    change
}

/// Calls `visit` with each file that `state` names, in its tour too, and returns the state with the names that it gives.
fn with_files(state: &str, is_view: bool, visit: &mut dyn FnMut(&str) -> String) -> String {
    let (before, mut after) = (Change::parse(state), Change::default());
    for (name, value) in before.0.clone() {
        let (value, key) = (value.unwrap_or_default(), Key::named(name.trim_start_matches(VERSUS)));
        let is_file =
            key.is_some_and(|key| key.kind.role().is_some() && key.kind.choices().iter().all(|it| it.name != value));
        let tour = (name == "tour" && !is_view && value.contains(':')).then(|| Tour::named(&value).ok()).flatten();
        let tour = tour.map(|mut tour| {
            tour.views.iter_mut().for_each(|view| view.state = with_files(&view.state, true, visit));
            tour.packed()
        });
        after = after.with(&name, if is_file { visit(&value) } else { tour.unwrap_or(value) });
    }
    if after.0 == before.0 { state.into() } else { after.query() }
}

/// The offline page, with this state and the dropped files that it or its tour shows. Other files stay addresses.
pub async fn download_page(lab: &Rc<Lab>) -> Result<(), String> {
    let (mut all, home) = (lab.model.borrow().pile.kept(), lab.model.borrow().home.clone());
    let (mut kept, mut needs_network, base) =
        (Vec::new(), false, document().base_uri().ok().flatten().unwrap_or_default());
    let state = with_files(&lab.state().to_string(), false, &mut |name| {
        kept.extend(all.extract_if(.., |it| it.name == name));
        let is_remote = !name.starts_with(DROPPED) && kept.iter().all(|it| it.name != name);
        needs_network |= is_remote && !name.starts_with("data:");
        Url::new_with_base(name, &base).ok().filter(|_| is_remote).map_or(name.into(), |url| url.href())
    });
    let blobs = Vec::from_iter(kept.iter().flat_map(|it| &it.files).map(|(_, blob)| blob));
    if blobs.iter().map(|blob| blob.size()).sum::<f64>() > MOST_MB * 1048576.0 {
        return Err(format!("The page cannot be downloaded: its files have more than {MOST_MB} MB."));
    }
    let failed = |cause: String| format!("The page cannot be downloaded: {cause}.");
    let mut contents = Vec::new();
    for blob in blobs {
        contents.push(STANDARD.encode(bytes_of(blob).await.map_err(failed)?).into());
    }
    let json = JSON::stringify(&object(&state, &kept, &mut contents.into_iter())).map(String::from).unwrap_or_default();

    let page = if document().query_selector("script[data-offline]").is_ok_and(|it| it.is_some()) {
        document().document_element().map(|html| html.outer_html())
    } else {
        let url = Url::new_with_base(OFFLINE, &home).map_or(OFFLINE.into(), |url| url.href());
        let bytes = async { bytes_of(&download(&url).await.ok()?.0).await.ok() };
        bytes.await.and_then(|bytes| String::from_utf8(bytes).ok())
    };
    let page = page.and_then(|page| {
        let page = DomParser::new().ok()?.parse_from_string(&page, SupportedType::TextHtml).ok()?;
        // With no < in it, no text can end the element.
        page.get_element_by_id(SAVED)?.set_text_content(Some(&json.replace('<', "\\u003c")));
        Some(format!("<!doctype html>\n{}", page.document_element()?.outer_html()))
    });
    let page = page.ok_or_else(|| failed(format!("{OFFLINE} cannot be fetched from beside rasterlab.js")))?;
    save::bytes(&format!("rasterlab-{}.html", lab.state().schema.id), page.as_bytes());
    let notice =
        "The page names files by their addresses, and fetches them. To have them inside, drop them here first.";
    lab.update(|model| model.notices.extend(needs_network.then(|| notice.into())));
    Ok(())
}
