//! Counters. The schedules read some of them, so none may depend on the proof or the clock.

use super::Sat;

macro_rules! counters {
    ($($name:ident)*) => {
        #[derive(Default)]
        pub(super) struct Statistics {
            $(pub(super) $name: u64,)*
        }

        impl Sat {
            pub(crate) fn statistics(&self) -> Vec<(&'static str, u64)> {
                vec![$((stringify!($name), self.stats.$name),)*]
            }
        }
    };
}

counters! {
    decisions conflicts propagations restarts ticks
    theory_conflicts explanations learned_literals
    switches reductions rephases walks units
    inprocessing_ticks failed_literals vivified substituted congruent swept
    subsumed strengthened eliminated definitions restored factored parities
}
