//! Spellings, in eight bytes.

use std::fmt;
use std::sync::{LazyLock, PoisonError, RwLock, RwLockReadGuard};

use rustc_hash::FxHashMap;

/// The spelling of an atom or a constructor. One longer than seven bytes is stored once, for the
/// life of the process.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name {
    /// The text padded with zeros, or a little-endian index into `LONG_NAMES`.
    bytes: [u8; 7],
    is_long: bool,
}

/// The spellings that do not fit in a name, by index and by text.
#[derive(Default)]
struct LongNames {
    texts: Vec<&'static str>,
    names: FxHashMap<&'static str, Name>,
}

static LONG_NAMES: LazyLock<RwLock<LongNames>> = LazyLock::new(RwLock::default);

impl Name {
    /// How many bits of [`Name::bits`] are used.
    pub(crate) const BITS: u32 = 57;

    /// The text of this name.
    pub fn as_str(&self) -> &str {
        if self.is_long {
            let mut index = [0; 8];
            index[..7].copy_from_slice(&self.bytes);
            return long_names().texts[u64::from_le_bytes(index) as usize];
        }

        let padding = self.bytes.iter().position(|&byte| byte == 0);
        let length = padding.unwrap_or(self.bytes.len());
        str::from_utf8(&self.bytes[..length]).expect("the bytes were copied from a whole string")
    }

    /// A number that no other name has.
    #[inline]
    pub(crate) fn bits(self) -> u64 {
        let mut bytes = [u8::from(self.is_long); 8];
        bytes[..7].copy_from_slice(&self.bytes);
        u64::from_le_bytes(bytes)
    }

    fn long(text: &str) -> Name {
        if let Some(&known) = long_names().names.get(text) {
            return known;
        }

        let mut table = LONG_NAMES.write().unwrap_or_else(PoisonError::into_inner);
        // Another thread may have added it between the two locks.
        if let Some(&known) = table.names.get(text) {
            return known;
        }

        let [bytes @ .., _] = (table.texts.len() as u64).to_le_bytes();
        let name = Name {
            bytes,
            is_long: true,
        };
        let text: &'static str = String::leak(text.to_owned());
        table.texts.push(text);
        table.names.insert(text, name);
        name
    }
}

fn long_names() -> RwLockReadGuard<'static, LongNames> {
    LONG_NAMES.read().unwrap_or_else(PoisonError::into_inner)
}

impl From<&str> for Name {
    #[inline]
    fn from(text: &str) -> Name {
        let mut bytes = [0; 7];
        // A zero byte would read as padding.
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
