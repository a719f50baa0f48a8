//! Spellings, in eight bytes.

use std::fmt;
use std::sync::{LazyLock, PoisonError, RwLock};

use rustc_hash::FxHashMap;

/// The spelling of an atom or a constructor. One longer than seven bytes is stored once, for the life of the process.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name {
    /// The text padded with zeros, or an index into `LONG_NAMES`.
    bytes: [u8; 7],
    is_long: bool,
}

#[derive(Default)]
struct LongNames {
    texts: Vec<&'static str>,
    names: FxHashMap<&'static str, Name>,
}

static LONG_NAMES: LazyLock<RwLock<LongNames>> = LazyLock::new(RwLock::default);

impl Name {
    /// The text of this name.
    pub fn as_str(&self) -> &str {
        if self.is_long {
            let index = self
                .bytes
                .iter()
                .rev()
                .fold(0, |index, &byte| index << 8 | usize::from(byte));
            return LONG_NAMES
                .read()
                .unwrap_or_else(PoisonError::into_inner)
                .texts[index];
        }
        let length = self
            .bytes
            .iter()
            .position(|&byte| byte == 0)
            .unwrap_or(self.bytes.len());
        str::from_utf8(&self.bytes[..length]).expect("the bytes were copied from a whole string")
    }

    fn long(text: &str) -> Name {
        if let Some(&known) = LONG_NAMES
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .names
            .get(text)
        {
            return known;
        }
        let LongNames { texts, names } =
            &mut *LONG_NAMES.write().unwrap_or_else(PoisonError::into_inner);
        let text: &'static str = String::leak(text.to_owned());
        *names.entry(text).or_insert_with(|| {
            let [bytes @ .., _] = (texts.len() as u64).to_le_bytes();
            texts.push(text);
            Name {
                bytes,
                is_long: true,
            }
        })
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Name {
        let mut bytes = [0; 7];
        if text.len() > bytes.len() || text.contains('\0') {
            return Name::long(text);
        }
        bytes[..text.len()].copy_from_slice(text.as_bytes());
        Name {
            bytes,
            is_long: false,
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
