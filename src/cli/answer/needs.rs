//! What a field needs of a query, or what it costs. With that a command can refuse a request, and plan its work, before
//! anything is computed.

bitflags::bitflags! {
    #[derive(Clone, Copy, Default)]
    pub struct Needs: u32 {
        /// The query must be solved, though the answer may be "not invertible".
        const SOLVING = 1 << 0;
        /// The field has no meaning without a family's r.
        const R = 1 << 1;
        /// The field is not implemented in odd characteristic.
        const BINARY = 1 << 2;
        /// All n digits are held at once.
        const BIGINT = 1 << 3;
        /// The field streams one entry for each digit.
        const STREAM = 1 << 4;
        /// `--bits` cuts the field to a window.
        const WINDOW = 1 << 5;
        /// The value is measured on GF(p^n) where no theorem gives it.
        const MAY_MEASURE = 1 << 6;
        /// The value is always measured on GF(p^n).
        const MEASURE = 1 << 7;
        /// The value may be as long as the modulus.
        const LONG = 1 << 8;
        /// The value is a whole document, and cannot be a cell of a row.
        const ALONE = 1 << 9;
        /// The field shows only the first and last few digits.
        const GLIMPSE = 1 << 10;
        /// The field has no meaning without a parameter: a family's r, or a letter that stands in the column r.
        const PARAMETER = 1 << 11;
        /// The field's digits are binary ones in any characteristic.
        const BITS = 1 << 12;
        /// The value comes from the search for a chain.
        const SEARCH = 1 << 13;
        /// The field's entries are carries, and not the digits themselves.
        const CARRIES = 1 << 14;
        /// The value is that of a letter, which a query need not have.
        const LETTER = 1 << 15;
        /// The field is blank where there is no inverse.
        const INVERSE = 1 << 16;
        /// The field has a limit of its own: see [`Field::require_limit`](super::Field::require_limit).
        const OWN_LIMIT = 1 << 17;
        /// The field has no meaning without an r of at least 1, a family's or any other exponent's.
        const MATRIX = 1 << 18;

        const DIGITS = Self::STREAM.bits() | Self::WINDOW.bits();
    }
}
