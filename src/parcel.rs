//! Values as they travel between the page and a worker: a few bytes from `postcard`, and the bulk beside them.
//!
//! Pixels and vertices are not copied here. The host moves them a piece at a time, so that the page stays awake.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use std::cell::RefCell;
use std::collections::{BTreeSet, VecDeque};
use std::ops::Range;

thread_local! {
    static LEAVING: RefCell<Vec<Range<usize>>> = const { RefCell::new(Vec::new()) };
    static ARRIVED: RefCell<VecDeque<Vec<u32>>> = const { RefCell::new(VecDeque::new()) };
}

/// The small part of `value`, and the addresses at which its bulk lies for as long as it is borrowed.
pub fn pack(value: &impl Serialize) -> (Vec<u8>, Vec<Range<usize>>) {
    (postcard::to_allocvec(value).expect("every sequence has a length"), LEAVING.take())
}

pub fn unpack<T: DeserializeOwned>(head: &[u8], bulk: Vec<Vec<u32>>) -> T {
    ARRIVED.set(bulk.into());
    postcard::from_bytes(head).expect("the same program packed it")
}

/// `#[serde(with = "parcel::bulk")]`, for a long vector of things that are made of 32-bit words.
pub mod bulk {
    use bytemuck::Pod;
    use serde::{Deserializer, Serializer, de::Error};

    pub fn serialize<T: Pod, S: Serializer>(items: &[T], serializer: S) -> Result<S::Ok, S::Error> {
        let start = items.as_ptr().expose_provenance();
        super::LEAVING.with_borrow_mut(|leaving| leaving.push(start..start + size_of_val(items)));
        serializer.serialize_unit()
    }

    pub fn deserialize<'de, T: Pod, D: Deserializer<'de>>(_: D) -> Result<Vec<T>, D::Error> {
        let words = super::ARRIVED.with_borrow_mut(|arrived| arrived.pop_front());
        words.and_then(|words| bytemuck::try_cast_vec(words).ok()).ok_or_else(|| Error::custom("bulk is missing"))
    }
}

/// Text from the program's source. A field of this type needs `#[serde(deserialize_with = "parcel::literals")]`.
pub type Literal = &'static str;

pub fn literals<'de, T: Literals, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    T::Owned::deserialize(deserializer).map(T::keep)
}

/// It holds [`Literal`]s. Each that arrives is kept for good, once: the source has only so many.
pub trait Literals {
    type Owned: DeserializeOwned;

    fn keep(owned: Self::Owned) -> Self;
}

fn keep_once<T: Ord + ?Sized>(kept: &mut BTreeSet<&'static T>, new: Box<T>) -> &'static T {
    let one = kept.get(&*new).copied().unwrap_or_else(|| Box::leak(new));
    kept.insert(one);
    one
}

impl Literals for Literal {
    type Owned = String;

    fn keep(text: String) -> Literal {
        thread_local!(static KEPT: RefCell<BTreeSet<Literal>> = RefCell::default());
        KEPT.with_borrow_mut(|kept| keep_once(kept, text.into()))
    }
}

impl Literals for &'static [Literal] {
    type Owned = Vec<String>;

    fn keep(texts: Vec<String>) -> Self {
        thread_local!(static KEPT: RefCell<BTreeSet<&'static [Literal]>> = RefCell::default());
        KEPT.with_borrow_mut(|kept| keep_once(kept, texts.into_iter().map(Literal::keep).collect()))
    }
}

impl<T: DeserializeOwned> Literals for Vec<(Literal, T)> {
    type Owned = Vec<(String, T)>;

    fn keep(pairs: Self::Owned) -> Self {
        pairs.into_iter().map(|(name, value)| (Literal::keep(name), value)).collect()
    }
}
