//! Enums that users name on the command line, and that files and C callers number.

/// Declares an enum whose variants each have a stable name and a stable number.
macro_rules! named_enum {
    (
        $(#[$meta:meta])*
        pub enum $enum:ident ($what:literal) {
            $($(#[$variant_meta:meta])* $variant:ident = $code:literal, $name:literal;)+
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $enum {
            $($(#[$variant_meta])* $variant = $code,)+
        }

        impl $enum {
            /// Every variant.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name that the command line uses, and that `parse` reads.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }

            #[allow(dead_code, reason = "some enums are numbered only by the optional C ABI")]
            pub(crate) fn from_code(code: u32) -> $crate::Result<Self> {
                let found = Self::ALL.iter().copied().find(|&value| value as u32 == code);
                found.ok_or_else(|| $crate::Error::Invalid(format!("unknown {} {code}", $what)))
            }
        }

        impl std::fmt::Display for $enum {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $enum {
            type Err = $crate::Error;

            fn from_str(name: &str) -> $crate::Result<Self> {
                let found = Self::ALL.iter().copied().find(|value| value.name() == name);
                found.ok_or_else(|| {
                    let known = [$($name),+].join(", ");
                    $crate::Error::Invalid(format!("unknown {} {name:?}: choose from {known}", $what))
                })
            }
        }
    };
}
pub(crate) use named_enum;
