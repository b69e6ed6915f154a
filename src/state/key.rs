//! A key, and the macro that makes a table of them into both a list and a struct.

use super::{Group, KEYS, Kind};

#[derive(Debug)]
pub struct Key {
    pub name: &'static str,
    pub group: Group,
    pub kind: Kind,
    /// Empty for a key that may be unset.
    pub default: &'static str,
    pub label: &'static str,
    pub help: &'static str,
}

impl Key {
    pub fn named(name: &str) -> Option<&'static Key> {
        KEYS.iter().find(|key| key.name == name)
    }
}

macro_rules! keys {
    ($($group:ident {
        $($field:ident: $type:ty = $name:literal, $kind:expr, $default:literal, $label:literal, $help:literal;)+
    })+) => {
        pub static KEYS: &[Key] = &[$($(
            Key { name: $name, group: Group::$group, kind: $kind, default: $default, label: $label, help: $help },
        )+)+];

        /// A state with each value in its own type.
        #[derive(Clone, Debug)]
        pub struct Settings {
            $($(#[doc = $help] pub $field: $type,)+)+
        }

        impl Settings {
            pub(super) fn read(state: &State) -> Settings {
                let mut values = KEYS.iter().map(|key| state.get(key));
                Settings { $($($field: values.next().and_then(Read::read).expect("a state's values are valid"),)+)+ }
            }
        }
    };
}
pub(super) use keys;
