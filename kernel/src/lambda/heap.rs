//! The normaliser's heap: objects of 32-bit words, and a copying collector.
//!
//! An object is a header, which is a tag and a payload, and at least one more word.

use super::Stopped;
use super::program::field;

/// The objects of one normalisation. An address is an index into `words`.
pub(super) struct Heap {
    pub(super) words: Vec<u32>,
    /// The first free word.
    pub(super) top: usize,
    /// The other half of the heap, between collections.
    spare: Vec<u32>,
}

/// The kinds of object, as the low three bits of a header.
pub(super) struct Tag;

impl Tag {
    /// The payload is a block's address; the captured variables follow.
    pub(super) const THUNK: u32 = 0;
    pub(super) const FUNCTION: u32 = 1;
    /// A thunk that has been evaluated; its value follows.
    pub(super) const INDIRECTION: u32 = 2;
    /// A function with too few arguments. The payload counts them; the function follows, then they,
    /// last first.
    pub(super) const PARTIAL: u32 = 3;
    /// A variable or stuck application with arguments, laid out like `PARTIAL`.
    pub(super) const STUCK: u32 = 4;
    /// The node that stands for it in the normal form follows.
    pub(super) const VARIABLE: u32 = 5;
    /// A thunk that is being evaluated, and so keeps nothing alive.
    pub(super) const RUNNING: u32 = 6;
    /// During a collection: the new address follows.
    const MOVED: u32 = 7;
}

/// The largest number that fits in a header beside the tag.
pub(super) const MAX_PAYLOAD: usize = (1 << 29) - 1;
/// Small enough to stay in the processor's cache.
const LEAST_WORDS: usize = 1 << 16;
const MOST_WORDS: usize = 1 << 30;

#[inline]
pub(super) fn header(tag: u32, payload: usize) -> u32 {
    (payload as u32) << 3 | tag
}

#[inline]
pub(super) fn tag(header: u32) -> u32 {
    header & 7
}

#[inline]
pub(super) fn payload(header: u32) -> usize {
    (header >> 3) as usize
}

/// The size of a closure. Even an empty one has a word for its value or its new address.
#[inline]
pub(super) fn closure_words(captured: usize) -> usize {
    1 + captured.max(1)
}

impl Heap {
    pub(super) fn new(room: usize) -> Heap {
        Heap {
            words: vec![0; room + 1024],
            top: 0,
            spare: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn has_room(&self, words: usize) -> bool {
        self.top + words <= self.words.len()
    }

    /// The caller has made room.
    #[inline]
    pub(super) fn allocate(&mut self, header: u32, first: u32, rest: &[u32]) -> u32 {
        let address = self.top;
        self.top += 2 + rest.len();

        let object = &mut self.words[address..self.top];
        object[0] = header;
        object[1] = first;
        for (word, &value) in object[2..].iter_mut().zip(rest) {
            *word = value;
        }
        address as u32
    }

    /// Keeps what `roots` reach, and leaves room for `needed` words and for enough more to pay for
    /// this work.
    #[cold]
    pub(super) fn collect<'r>(
        &mut self,
        code: &[u32],
        roots: impl Iterator<Item = &'r mut u32>,
        needed: usize,
    ) -> Result<(), Stopped> {
        let mut new = std::mem::take(&mut self.spare);
        if new.len() < self.top {
            new = vec![0; self.words.len()];
        }

        let mut copier = Copier {
            code,
            old: &mut self.words,
            new: &mut new,
            top: 0,
        };
        let mut root_count = 0;
        for root in roots {
            *root = copier.copy(*root);
            root_count += 1;
        }
        copier.scan();

        self.top = copier.top;
        self.spare = std::mem::replace(&mut self.words, new);

        let wanted = (4 * self.top + 2 * root_count + needed).clamp(LEAST_WORDS, MOST_WORDS);
        if 2 * self.top + needed > wanted {
            return Err(Stopped::TooLarge);
        }
        if wanted > self.words.len() {
            self.spare = Vec::new();
            self.words.reserve_exact(wanted - self.words.len());
            self.words.resize(wanted, 0);
        }
        Ok(())
    }
}

/// One collection, by Cheney's algorithm.
struct Copier<'a> {
    code: &'a [u32],
    old: &'a mut [u32],
    new: &'a mut [u32],
    /// The first free word of `new`.
    top: usize,
}

impl Copier<'_> {
    /// How many addresses follow this header.
    #[inline]
    fn pointers(&self, header: u32) -> usize {
        match tag(header) {
            Tag::THUNK | Tag::FUNCTION => self.code[payload(header) + field::CAPTURED] as usize,
            Tag::PARTIAL | Tag::STUCK => 1 + payload(header),
            _ => 0,
        }
    }

    /// The new address of an object, which is copied unless it has been already.
    #[inline]
    fn copy(&mut self, address: u32) -> u32 {
        let mut address = address as usize;
        while self.old[address] == Tag::INDIRECTION {
            address = self.old[address + 1] as usize;
        }

        let header = self.old[address];
        if header != Tag::MOVED {
            let start = self.top;
            let words = closure_words(self.pointers(header));
            for offset in 0..words {
                self.new[start + offset] = self.old[address + offset];
            }
            self.top += words;
            self.old[address] = Tag::MOVED;
            self.old[address + 1] = start as u32;
        }
        self.old[address + 1]
    }

    /// Copies all that the objects copied so far reach.
    fn scan(&mut self) {
        let mut object = 0;
        while object < self.top {
            let pointers = self.pointers(self.new[object]);
            for word in object + 1..object + 1 + pointers {
                self.new[word] = self.copy(self.new[word]);
            }
            object += closure_words(pointers);
        }
    }
}
