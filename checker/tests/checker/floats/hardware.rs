//! Random `Float32` and `Float64` against the processor, which rounds to the nearest even.

use super::assert_holds;
use crate::properties::Random;

const ROUNDS: u64 = if cfg!(debug_assertions) { 40 } else { 5_000 };

/// Bits of this width, often with long runs, since those make ties, carries and the ends of a range.
fn field(random: &mut Random, width: u32) -> u64 {
    let noise = (0..4).fold(0, |high, _| high << 16 | random.below(1 << 16) as u64);
    let run = u64::MAX << random.below(width as usize + 1).min(63);
    [noise, noise, noise & run, noise | !run, run, !run][random.below(6)]
        & (u64::MAX >> (64 - width))
}

/// Encodings whose exponents are often close to each other, or to that of one.
fn operands(random: &mut Random, exponent: u32, precision: u32) -> [u64; 3] {
    let centre = [field(random, exponent), 1 << (exponent - 1)][random.below(2)];
    [(); 3].map(|()| {
        let near = (centre
            + random.below(precision as usize + 4) as u64 / (1 + random.below(8) as u64))
            % (1 << exponent);
        let biased = if random.below(4) == 0 { field(random, exponent) } else { near };
        (field(random, 1) << exponent | biased) << (precision - 1) | field(random, precision - 1)
    })
}

fn single(value: f32) -> String {
    format!("((_ to_fp 8 24) #x{:08x})", value.to_bits())
}

fn double(value: f64) -> String {
    format!("((_ to_fp 11 53) #x{:016x})", value.to_bits())
}

macro_rules! against_the_hardware {
    ($test:ident, $float:ty, $spell:ident, $exponent:literal, $precision:literal) => {
        #[test]
        fn $test() {
            for mut random in (0..ROUNDS).map(Random::new) {
                let floats = operands(&mut random, $exponent, $precision)
                    .map(|it| <$float>::from_bits(it as _));
                let ([x, y, z], [a, b, c]) = (floats, floats.map($spell));
                let (word, to_fp) =
                    (field(&mut random, 64), format!("(_ to_fp {} {})", $exponent, $precision));
                let wide = f64::from_bits(operands(&mut random, 11, 53)[0]);
                let decimal = format!("{}.{:019}", field(&mut random, 30), field(&mut random, 60));
                for (term, value) in [
                    (format!("(fp.add RNE {a} {b})"), x + y),
                    (format!("(fp.sub RNE {a} {b})"), x - y),
                    (format!("(fp.mul RNE {a} {b})"), x * y),
                    (format!("(fp.div RNE {a} {b})"), x / y),
                    (format!("(fp.fma RNE {a} {b} {c})"), x.mul_add(y, z)),
                    (format!("(fp.fma RNE {a} {b} {})", $spell(-x * y)), x.mul_add(y, -x * y)),
                    (format!("(fp.sqrt RNE {a})"), x.sqrt()),
                    (format!("(fp.roundToIntegral RNE {a})"), x.round_ties_even()),
                    (format!("(fp.roundToIntegral RNA {a})"), x.round()),
                    (format!("(fp.roundToIntegral RTP {a})"), x.ceil()),
                    (format!("(fp.roundToIntegral RTN {a})"), x.floor()),
                    (format!("(fp.roundToIntegral RTZ {a})"), x.trunc()),
                    (format!("({to_fp} RNE #x{word:016x})"), word as i64 as $float),
                    (
                        format!("({} RNE #x{word:016x})", to_fp.replace("fp", "fp_unsigned")),
                        word as $float,
                    ),
                    (format!("({to_fp} RNE {})", double(wide)), wide as $float),
                    (format!("({to_fp} RNE {})", single(wide as f32)), wide as f32 as $float),
                    (format!("({to_fp} RNE {decimal})"), decimal.parse().unwrap()),
                ] {
                    assert_holds(&format!("(= {term} {})", $spell(value)));
                }
                assert_holds(&format!("(= (fp.lt {a} {b}) {})", x < y));
                if x.abs() < 9e18 {
                    assert_holds(&format!("(= ((_ fp.to_sbv 64) RTZ {a}) #x{:016x})", x as i64));
                }
                // `%` is exact but truncates the quotient, so the nearest one is that or the next.
                let (rest, next) = (x % y, x % y - y.copysign(x));
                if rest.abs() != next.abs() {
                    let nearest = if next.abs() < rest.abs() { next } else { rest };
                    assert_holds(&format!("(= (fp.rem {a} {b}) {})", $spell(nearest)));
                }
            }
        }
    };
}

against_the_hardware!(singles, f32, single, 8, 24);
against_the_hardware!(doubles, f64, double, 11, 53);
