//! What the page and a worker say to each other, and how it crosses: as buffers that change owner.

use super::blobs::{Fetched, Opening};
use super::tasks::{PIECE, breathe};
use crate::engine::{Answer, Question};
use crate::import::{Asset, Name, Opened};
use crate::parcel;
use crate::state::State;
use crate::trace::pace::Progress;
use js_sys::{Array, ArrayBuffer, Uint8Array, WebAssembly};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use wasm_bindgen::prelude::*;

#[derive(Serialize, Deserialize)]
pub enum Errand {
    /// `assets` answers a [`Reply::Lacks`].
    Ask {
        state: State,
        question: Question,
        assets: Option<Vec<(Name, Asset)>>,
    },
    Open(Opening),
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Progress(Progress),
    Lacks(Vec<Name>),
    /// With the milliseconds that it took.
    Answer(Answer, f64),
    Opened(Box<(Opened, Fetched)>),
}

pub fn head_buffer(head: &[u8]) -> ArrayBuffer {
    Uint8Array::from(head).buffer()
}

pub async fn pack(value: &impl Serialize) -> Array {
    let (head, bulk) = parcel::pack(value);
    let (buffers, memory) = (Array::of1(&head_buffer(&head)), WebAssembly::Memory::from(wasm_bindgen::memory()));
    for addresses in bulk {
        let (start, length) = (addresses.start as u32, addresses.len() as u32);
        let copy = Uint8Array::new_with_length(length);
        for at in (0..length).step_by(PIECE) {
            breathe().await;
            let length = (PIECE as u32).min(length - at);
            copy.set(&Uint8Array::new_with_byte_offset_and_length(&memory.buffer(), start + at, length), at);
        }
        buffers.push(&copy.buffer());
    }
    buffers
}

/// `None` if there is no memory for it.
pub async fn unpack<T: DeserializeOwned>(buffers: &Array) -> Option<T> {
    let mut bulk = Vec::new();
    for bytes in buffers.iter().skip(1).map(|buffer| Uint8Array::new(&buffer)) {
        let mut words: Vec<u32> = Vec::new();
        words.try_reserve_exact(bytes.length() as usize / 4).ok()?;
        for at in (0..bytes.length()).step_by(PIECE) {
            breathe().await;
            let piece = bytes.subarray(at, at + (PIECE as u32).min(bytes.length() - at));
            words.resize((at + piece.length()) as usize / 4, 0);
            piece.copy_to(bytemuck::cast_slice_mut(&mut words[at as usize / 4..]));
        }
        bulk.push(words);
    }
    Some(parcel::unpack(&Uint8Array::new(&buffers.get(0)).to_vec(), bulk))
}

#[wasm_bindgen]
extern "C" {
    /// From a worker to its page.
    #[wasm_bindgen(js_name = postMessage)]
    pub fn post(message: &Array, transfer: &Array);
}
