//! The Copy buttons. Each says what has happened. Where the browser does not allow copying, the text is selected.

use super::browser::window;
use super::lab::Lab;
use super::sharing::Copied;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Element, HtmlInputElement};

/// A page that comes over plain HTTP has no clipboard, and an iframe may be denied it.
async fn write(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

/// For a button with `data-text`, of a table or of a dialog.
pub fn press(lab: &Rc<Lab>, button: &Element) {
    let text = button.get_attribute("data-text").unwrap_or_default();
    match button.closest("table").ok().flatten() {
        Some(table) => copy_table(lab, text, table),
        None => copy_from_dialog(lab, text),
    }
}

fn copy_table(lab: &Rc<Lab>, text: String, table: Element) {
    lab.spawn(async move |lab| {
        let notice = if write(&text).await {
            "The table is copied."
        } else {
            let _ = window().get_selection().ok().flatten().map(|selection| selection.select_all_children(&table));
            "The browser does not let this page copy. The table is selected, so that you can copy it yourself."
        };
        lab.update(|model| model.notices = vec![notice.into()]);
    });
}

pub fn copy_from_dialog(lab: &Rc<Lab>, text: String) {
    let select = |lab: &Lab| {
        lab.focus(".dialog [readonly]");
        lab.find(".dialog [readonly]").iter().for_each(|field| field.unchecked_ref::<HtmlInputElement>().select());
    };
    lab.update(|model| model.sharing.copied = None);
    select(lab);
    lab.spawn(async move |lab| {
        let is_done = write(&text).await;
        lab.update(|model| model.sharing.copied = Some(Copied { text, is_done }));
        if !is_done {
            select(&lab);
        }
    });
}
