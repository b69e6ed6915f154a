//! Switches: enums whose variants have a name in links and a label on the page.

/// One position of a switch.
#[derive(Debug)]
pub struct Choice {
    /// Its spelling in a state string. This never changes.
    pub name: &'static str,
    pub label: &'static str,
    pub help: &'static str,
}

/// An enum made by [`choices!`].
pub trait Switch: Copy + PartialEq + 'static {
    const ALL: &'static [Self];
    const CHOICES: &'static [Choice];

    fn choice(self) -> &'static Choice;

    fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|variant| variant.choice().name == name)
    }
}

/// Declares a switch, with a row for each choice: `Variant = "name", "Label", "Help.";`.
macro_rules! choices {
    ($(#[$doc:meta])* $switch:ident { $($variant:ident = $name:literal, $label:literal, $help:literal;)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        pub enum $switch {
            $(#[doc = $help] $variant,)+
        }

        impl $crate::choice::Switch for $switch {
            const ALL: &'static [Self] = &[$(Self::$variant,)+];
            const CHOICES: &'static [$crate::choice::Choice] =
                &[$($crate::choice::Choice { name: $name, label: $label, help: $help },)+];

            fn choice(self) -> &'static $crate::choice::Choice {
                &Self::CHOICES[self as usize]
            }
        }
    };
}
pub(crate) use choices;
