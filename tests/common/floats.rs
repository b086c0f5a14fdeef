//! Numbers at which a rounding is hard, with what the hardware makes of them.

use tm2pvs::Rat;

pub struct Rounding {
    /// 64 or 32.
    pub width: u32,
    /// A sum or product of two fractions, as a `.tm` file and PVS write it.
    pub exact: String,
    /// Absent if it overflows.
    pub rounded: Option<Rat>,
}

/// Sums and products of two floats, which the hardware rounds once: at ties, beside them, among the
/// subnormals and at the edge of overflow.
pub fn roundings(count: usize) -> Vec<Rounding> {
    let (mut random, mut found) = (fastrand::Rng::with_seed(22), Vec::new());
    let exact = |x: f64| format!("({})", Rat::from_float(x).unwrap());
    macro_rules! cases {
        ($float:ty, $bits:ident, $width:literal) => {
            for turn in 0..count {
                let a = match turn % 4 {
                    0 => <$float>::from_bits(random.$bits(..64)),
                    1 => <$float>::from_bits(<$float>::MAX.to_bits() - random.$bits(..2)),
                    2 => <$float>::from_bits(<$float>::MIN_POSITIVE.to_bits() + random.$bits(..4)),
                    _ => <$float>::from_bits(random.$bits(1..<$float>::MAX.to_bits())),
                };
                let half = (a - a.next_down()) / 2.0;
                let b = [half, half.next_up(), half.next_down(), -half][random.usize(..4)];
                let (a, b) = if random.bool() { (a, b) } else { (-a, -b) };
                let factor: $float = [0.5, 0.75, 1.5, 0.125][random.usize(..4)];
                for (exact, rounded) in [
                    (format!("{} + {}", exact(a.into()), exact(b.into())), a + b),
                    (
                        format!("{} * {}", exact(a.into()), exact(factor.into())),
                        a * factor,
                    ),
                ] {
                    found.push(Rounding {
                        width: $width,
                        exact,
                        rounded: Rat::from_float(rounded),
                    });
                }
            }
        };
    }
    cases!(f64, u64, 64);
    cases!(f32, u32, 32);
    found
}
