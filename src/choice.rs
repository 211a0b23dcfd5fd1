//! Enums whose variants users name in flags, presets and results.

/// An enum with a lower-case word for each variant.
///
/// ```
/// use acsa::{Choice, Method};
///
/// assert_eq!(Method::named("lbfgs"), Some(Method::Lbfgs));
/// assert_eq!(Method::Lbfgs.name(), "lbfgs");
/// ```
pub trait Choice: Copy + PartialEq + 'static {
    /// Every variant.
    const ALL: &'static [Self];
    /// Their words, in the same order.
    const NAMES: &'static [&'static str];

    /// The variant with this word.
    fn named(word: &str) -> Option<Self> {
        let index = Self::NAMES.iter().position(|&name| name == word)?;
        Self::ALL.get(index).copied()
    }

    /// This variant's word.
    fn name(self) -> &'static str {
        let index = Self::ALL.iter().position(|&other| other == self);
        Self::NAMES[index.expect("ALL lists every variant")]
    }
}

/// Defines an enum, its [`Choice`] words and its serialised form in one place.
macro_rules! choice {
    ($(#[$meta:meta])* $vis:vis enum $name:ident { $($(#[$doc:meta])* $variant:ident = $word:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        $vis enum $name {
            $($(#[$doc])* #[serde(rename = $word)] $variant,)+
        }

        impl $crate::choice::Choice for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const NAMES: &'static [&'static str] = &[$($word),+];
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad($crate::choice::Choice::name(*self))
            }
        }
    };
}
pub(crate) use choice;
