//! A test and its parameters.

/// The kinds of test, under TestU01's names. Each says what `s` and `t` mean to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// `n` blocks of 15 bits, after `t` blocks that only fill the table.
    AppearanceSpacings,
    /// `n` bits, and a lag of `t` bits.
    AutoCor,
    /// Cells in `t` dimensions.
    BirthdaySpacings,
    /// Points in `t` dimensions.
    ClosePairs,
    /// Points in `t` dimensions, at most 4.
    ClosePairsBitMatch,
    /// Cells in `t` dimensions.
    Collision,
    /// Cells in `t` dimensions.
    CollisionOver,
    /// The orders of `t` numbers.
    CollisionPermut,
    /// 2^`s` kinds of coupon.
    CouponCollector,
    /// `n` strings of 2^`t` bits.
    Fourier3,
    /// Visits to the interval below 2^−`s`.
    Gap,
    /// Pairs of `s`-bit numbers.
    Gcd,
    /// `n` blocks of `t` bits.
    HammingCorr,
    /// `n` pairs of blocks of `t` bits.
    HammingIndep,
    /// `n` bits in blocks of `t`.
    HammingWeight2,
    /// A string of 2^`t` bits.
    LempelZiv,
    /// A string of `n` bits.
    LinearComp,
    /// `n` blocks of `t` bits.
    LongestHeadRun,
    /// Matrices of `t` × `t` bits.
    MatrixRank,
    /// The largest of `t` numbers.
    MaxOft,
    /// Strings of `s` bits.
    PeriodsInStrings,
    /// The orders of `t` numbers.
    Permutation,
    /// Walks of `t` steps.
    RandomWalk1,
    /// Runs up if `t` is 1, and down if it is 0.
    Run,
    /// `n` runs of ones.
    RunOfBits,
    /// A lag of `t` numbers.
    SampleCorr,
    /// The sum of `t` numbers.
    SampleMean,
    /// The product of `t` numbers.
    SampleProd,
    /// `t` draws, the first of them up to 2^`s`.
    Savir2,
    /// Cells in `t` dimensions.
    SerialOver,
    /// Hands of `t` cards, of 2^`s` kinds.
    SimpPoker,
    /// Sums that pass `t`.
    SumCollector,
    /// Visits to the interval below 2^−`s` among `t` numbers.
    WeightDistrib,
}

/// The letters are those of TestU01's guide. Only parameters like the batteries' are provided for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Test {
    pub family: Family,
    /// The guide's N.
    pub replications: u64,
    /// The size of each replication's sample.
    pub n: u64,
    /// The leading bits of each word that are dropped.
    pub r: u32,
    /// The bits after those that are used, where the test does not use them all.
    pub s: u32,
    pub t: usize,
}

impl Test {
    /// The word without its dropped bits: the test's uniform number, times 2^32.
    #[inline(always)]
    pub(crate) fn number(self, word: u32) -> u32 {
        word << self.r
    }

    /// The `s` bits that are used.
    #[inline(always)]
    pub(crate) fn bits(self, word: u32) -> u32 {
        self.number(word) >> (32 - self.s)
    }

    /// Where the first `count` bits after the dropped ones lie in a word.
    #[inline(always)]
    pub(crate) fn mask(self, count: u32) -> u32 {
        !(u64::from(u32::MAX) >> count) as u32 >> self.r
    }

    /// The words that give `t` bits, and the bits that the last of them gives.
    #[inline(always)]
    pub(crate) fn block(self) -> (usize, u32) {
        let words = self.t.div_ceil(self.s as usize);
        (words, self.t as u32 - (words as u32 - 1) * self.s)
    }

    /// The classes of MaxOft's χ². All batteries have 100,000, which a small sample cannot fill.
    pub fn classes_of_maxima(self) -> usize {
        (self.n as usize / 20).min(100_000)
    }
}

/// A [number](Test::number) as the double that TestU01 sees.
#[inline(always)]
pub(crate) fn uniform(number: u32) -> f64 {
    f64::from(number) * (1.0 / 4_294_967_296.0)
}
