//! The tests of each battery, in TestU01's order.

/// Consecutive tests of one kind: their name, the statistics that each gives, and each one's rough
/// CPU seconds.
pub type Family = (&'static str, usize, &'static [f64]);

pub const SMALLCRUSH: &[Family] = &[
    ("BirthdaySpacings", 1, &[1.]),
    ("Collision", 1, &[0.8]),
    ("Gap", 1, &[0.3]),
    ("SimpPoker", 1, &[0.3]),
    ("CouponCollector", 1, &[0.3]),
    ("MaxOft", 2, &[0.5]),
    ("WeightDistrib", 1, &[0.3]),
    ("MatrixRank", 1, &[0.4]),
    ("HammingIndep", 1, &[0.4]),
    ("RandomWalk1", 5, &[0.6]),
];

/// Seconds are estimates, from BigCrush's and the ratio of the sample sizes.
pub const CRUSH: &[Family] = &[
    ("SerialOver", 1, &[24., 14.]),
    (
        "CollisionOver",
        1,
        &[16., 16., 20., 20., 20., 20., 20., 20.],
    ),
    ("BirthdaySpacings", 1, &[18., 19., 20., 13., 13., 14., 14.]),
    ("ClosePairs", 5, &[10.]),
    ("ClosePairs", 6, &[13., 22.]),
    ("ClosePairsBitMatch", 1, &[8., 7.]),
    ("SimpPoker", 1, &[7., 8., 7., 8.]),
    ("CouponCollector", 1, &[5., 6., 6., 7.]),
    ("Gap", 1, &[6., 8., 7., 9.]),
    ("Run", 1, &[5., 6.]),
    ("Permutation", 1, &[11., 12.]),
    ("CollisionPermut", 1, &[24., 25.]),
    ("MaxOft", 2, &[26., 14., 4., 4.]),
    ("SampleProd", 1, &[3., 4.]),
    ("SampleMean", 1, &[8.]),
    ("SampleCorr", 1, &[4.]),
    ("AppearanceSpacings", 1, &[8., 5.]),
    ("WeightDistrib", 1, &[3., 3., 3., 3.]),
    ("SumCollector", 1, &[3.]),
    ("MatrixRank", 1, &[20., 22., 30., 31., 40., 41.]),
    ("Savir2", 1, &[4.]),
    ("GCD", 1, &[17., 5.]),
    ("RandomWalk1", 5, &[24., 5., 18., 4., 17., 4.]),
    ("LinearComp", 2, &[8., 8.]),
    ("LempelZiv", 1, &[11.]),
    ("Fourier3", 1, &[8., 10.]),
    ("LongestHeadRun", 2, &[45., 15.]),
    ("PeriodsInStrings", 1, &[9., 7.]),
    ("HammingWeight2", 1, &[5., 4.]),
    ("HammingCorr", 1, &[9., 8., 6.]),
    ("HammingIndep", 1, &[12., 6., 10., 5., 11., 2.]),
    ("Run of bits", 2, &[12., 13.]),
    ("AutoCor", 1, &[30., 18., 22., 15.]),
];

/// Seconds are those of a SplitMix64 run on a Haswell CPU, from Daniel Lemire's testingRNG.
pub const BIGCRUSH: &[Family] = &[
    ("SerialOver", 1, &[48., 50.]),
    (
        "CollisionOver",
        1,
        &[107., 110., 133., 134., 135., 137., 135., 137., 133., 135.],
    ),
    (
        "BirthdaySpacings",
        1,
        &[178., 76., 121., 84., 87., 136., 136., 158., 168.],
    ),
    ("ClosePairs", 6, &[125., 82., 116., 130.]),
    ("SimpPoker", 1, &[34., 40., 35., 42.]),
    ("CouponCollector", 1, &[42., 50., 50., 50.]),
    ("Gap", 1, &[44., 63., 60., 62.]),
    ("Run", 1, &[49., 121.]),
    ("Permutation", 1, &[36., 64., 52., 121.]),
    ("CollisionPermut", 1, &[203., 210.]),
    ("MaxOft", 2, &[114., 96., 71., 78.]),
    ("SampleProd", 1, &[83., 55., 69.]),
    ("SampleMean", 1, &[20., 20.]),
    ("SampleCorr", 1, &[14., 14.]),
    ("AppearanceSpacings", 1, &[59., 60.]),
    ("WeightDistrib", 1, &[24., 32., 32., 24., 32., 32.]),
    ("SumCollector", 1, &[58.]),
    ("MatrixRank", 1, &[53., 53., 96., 96., 69., 54.]),
    ("Savir2", 1, &[18.]),
    ("GCD", 1, &[88.]),
    ("RandomWalk1", 5, &[31., 31., 40., 40., 35., 35.]),
    ("LinearComp", 2, &[93., 93.]),
    ("LempelZiv", 1, &[52., 53.]),
    ("Fourier3", 1, &[32., 31.]),
    ("LongestHeadRun", 2, &[72., 74.]),
    ("PeriodsInStrings", 1, &[100., 101.]),
    ("HammingWeight2", 1, &[38., 39.]),
    ("HammingCorr", 1, &[47., 47., 186.]),
    ("HammingIndep", 1, &[73., 76., 54., 56., 60., 62.]),
    ("Run of bits", 2, &[53., 53.]),
    ("AutoCor", 1, &[122., 106., 122., 107.]),
];

/// Seconds are for 2^26 bits.
pub const RABBIT: &[Family] = &[
    ("MultinomialBitsOver", 1, &[18.]),
    ("ClosePairsBitMatch", 1, &[0.3, 0.2]),
    ("AppearanceSpacings", 1, &[0.1]),
    ("LinearComp", 2, &[0.4]),
    ("LempelZiv", 1, &[5.]),
    ("Fourier1", 1, &[0.1]),
    ("Fourier3", 1, &[0.8]),
    ("LongestHeadRun", 1, &[0.3]),
    ("PeriodsInStrings", 1, &[0.1]),
    ("HammingWeight", 1, &[0.1]),
    ("HammingCorr", 1, &[0.1, 0.1, 0.1]),
    ("HammingIndep", 1, &[0.1, 0.1, 0.1]),
    ("AutoCor", 1, &[0.1, 0.1]),
    ("Run of bits", 2, &[0.2]),
    ("MatrixRank", 1, &[0.4, 0.4, 0.8]),
    ("RandomWalk1", 5, &[0.3, 0.3, 0.3]),
];

/// Seconds are for 2^26 bits.
pub const ALPHABIT: &[Family] = &[
    ("MultinomialBitsOver", 1, &[0.1, 0.1, 0.1, 0.2]),
    ("HammingIndep", 1, &[0.1, 0.1]),
    ("HammingCorr", 1, &[0.1]),
    ("RandomWalk1", 5, &[0.3, 0.3]),
];
