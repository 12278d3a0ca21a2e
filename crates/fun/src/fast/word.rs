//! What a register or a place in the heap holds: 64 bits that are copied freely and own nothing.

/// An even word is twice a small integer. An odd one has a `Tag` in its low byte, then 24 bits of
/// `detail` and 32 bits of `address`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word(i64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag(u8);

impl Tag {
    pub const BOOL: Self = Self(1);
    pub const NIL: Self = Self(3);
    /// A number that is big, fractional or has a unit; the address is in the table of numbers.
    pub const NUMBER: Self = Self(5);
    /// Two words: the head and the tail.
    pub const PAIR: Self = Self(7);
    /// One word: the lock's number.
    pub const LOCK: Self = Self(9);
    /// The captured variables; the detail is the entry point.
    pub const CLOSURE: Self = Self(11);

    // The rest are never values of the program.

    /// One word: a value, a thunk or `EMPTY`.
    pub const CELL: Self = Self(13);
    /// Laid out as a closure.
    pub const NAME_THUNK: Self = Self(15);
    pub const NEED_THUNK: Self = Self(17);
    /// In a cell, not yet filled. In a dynamic environment, not bound.
    pub const EMPTY: Self = Self(19);
    /// A node of a dynamic environment; the detail is its width.
    pub const NODE: Self = Self(21);
    /// Two words: the cell of a `value-result` argument and that of its parameter.
    pub const LOAN: Self = Self(23);
    /// Where a call returns: the detail is the instruction, the address the distance to its frame.
    pub const LINK: Self = Self(25);
    /// Left behind by the collector.
    pub const MOVED: Self = Self(27);
}

impl Word {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(2);
    pub const NIL: Self = Self::new(Tag::NIL, 0, 0);
    pub const EMPTY: Self = Self::new(Tag::EMPTY, 0, 0);
    pub const MOST_DETAIL: usize = (1 << 24) - 1;

    #[inline(always)]
    pub const fn new(tag: Tag, detail: usize, address: usize) -> Self {
        Self(tag.0 as i64 | (detail as i64) << 8 | (address as i64) << 32)
    }

    #[inline(always)]
    pub const fn bool(truth: bool) -> Self {
        Self::new(Tag::BOOL, truth as usize, 0)
    }

    #[inline(always)]
    pub fn small(integer: i64) -> Option<Self> {
        integer.checked_add(integer).map(Self)
    }

    #[inline(always)]
    pub fn tiny(integer: i32) -> Self {
        Self(i64::from(integer) << 1)
    }

    #[inline(always)]
    pub fn tag(self) -> Tag {
        Tag(self.0 as u8)
    }

    #[inline(always)]
    pub fn is(self, tag: Tag) -> bool {
        self.tag() == tag
    }

    #[inline(always)]
    pub fn is_small(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline(always)]
    pub fn is_list(self) -> bool {
        self.is(Tag::PAIR) || self.is(Tag::NIL)
    }

    /// For the content of a cell: false if it is a thunk or empty.
    #[inline(always)]
    pub fn is_value(self) -> bool {
        self.is_small() || self.tag().0 < Tag::CELL.0
    }

    #[inline(always)]
    pub fn detail(self) -> usize {
        (self.0 as u32 >> 8) as usize
    }

    #[inline(always)]
    pub fn address(self) -> usize {
        (self.0 >> 32) as u32 as usize
    }

    #[inline(always)]
    pub fn with_address(self, address: usize) -> Self {
        Self::new(self.tag(), self.detail(), address)
    }

    #[inline(always)]
    pub fn as_small(self) -> Option<i64> {
        self.is_small().then_some(self.0 >> 1)
    }

    #[inline(always)]
    pub fn as_bool(self) -> Option<bool> {
        self.is(Tag::BOOL).then_some(self.detail() != 0)
    }
}

/// Arithmetic on small integers. `None` leaves the operation to the general rules.
impl Word {
    #[inline(always)]
    fn both_small(self, other: Self) -> Option<(i64, i64)> {
        ((self.0 | other.0) & 1 == 0).then_some((self.0, other.0))
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Option<Self> {
        self.both_small(other).and_then(|(left, right)| left.checked_add(right)).map(Self)
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Option<Self> {
        self.both_small(other).and_then(|(left, right)| left.checked_sub(right)).map(Self)
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Option<Self> {
        let (left, right) = self.both_small(other)?;
        // WebAssembly has no overflow flag, so `checked_mul` there is a call that multiplies 128 bits.
        let bits = |factor: i64| 64 - factor.unsigned_abs().leading_zeros();
        (bits(left) + bits(right) <= 64).then(|| Self(left.wrapping_mul(right >> 1)))
    }

    #[inline(always)]
    pub fn divided_by(self, other: Self) -> Option<Self> {
        let (left, right) = self.both_small(other)?;
        left.checked_div(right).and_then(Self::small)
    }

    /// Division by a power of two, truncating toward zero.
    #[inline(always)]
    pub fn shifted(self, places: u8) -> Option<Self> {
        let integer = self.as_small()?;
        let rounding = (integer >> 63) & ((1 << places) - 1);
        Some(Self((integer + rounding) >> places << 1))
    }

    #[inline(always)]
    pub fn compared(self, other: Self, orders: Orders) -> Option<bool> {
        let (left, right) = self.both_small(other)?;
        Some(orders.0 >> (u8::from(left >= right) + u8::from(left > right)) & 1 != 0)
    }
}

/// Which of less, equal and greater make a comparison true.
#[derive(Clone, Copy, Debug)]
pub struct Orders(u8);

impl Orders {
    pub const fn new(less: bool, equal: bool, greater: bool) -> Self {
        Self(less as u8 | (equal as u8) << 1 | (greater as u8) << 2)
    }
}
