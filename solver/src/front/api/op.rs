//! The operators, each with its spelling in SMT-LIB.

use super::{Function, Solver, Sort};
use crate::front::input::smtlib::Head;
use crate::front::session::Error;

macro_rules! operators {
    ($($plain:ident = $name:literal,)* ; $($indexed:ident = $head:literal,)*) => {
        /// An operator of SMT-LIB, for [`Solver::apply`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Op {
            /// A declared function, or a constructor, selector or tester.
            Call(Function),
            /// `(as const S)`: the array of this sort that has its argument at every index.
            ConstArray(Sort),
            /// `(_ extract high low)`
            Extract { high: u32, low: u32 },
            $(#[doc = concat!("`", $name, "`")] $plain,)*
            $(#[doc = concat!("`(_ ", $head, " n)`")] $indexed(u32),)*
            /// `(_ to_fp exponent significand)`
            ToFp { exponent: u32, significand: u32 },
            /// `(_ to_fp_unsigned exponent significand)`
            ToFpUnsigned { exponent: u32, significand: u32 },
        }

        impl Op {
            pub(super) fn named(spelling: &str) -> Option<Op> {
                match spelling {
                    $($name => Some(Op::$plain),)*
                    _ => None,
                }
            }

            pub(super) fn head(self, solver: &Solver) -> Result<Head, Error> {
                Ok(match self {
                    Op::Call(function) => solver.head_of(function)?,
                    Op::ConstArray(sort) => Head::ConstArray(solver.inner_sort(sort)?),
                    Op::Extract { high, low } => Head::Extract { high, low },
                    Op::ToFp { exponent, significand } => Head::ToFloat("to_fp", (exponent, significand)),
                    Op::ToFpUnsigned { exponent, significand } => {
                        Head::ToFloat("to_fp_unsigned", (exponent, significand))
                    }
                    $(Op::$plain => Head::Builtin($name),)*
                    $(Op::$indexed(index) => Head::Indexed($head, index),)*
                })
            }
        }
    };
}

operators! {
    Not = "not", And = "and", Or = "or", Xor = "xor", Implies = "=>", Equal = "=",
    Distinct = "distinct", Ite = "ite",
    Add = "+", Subtract = "-", Multiply = "*", Divide = "/", Div = "div", Mod = "mod", Abs = "abs",
    Less = "<", LessEqual = "<=", Greater = ">", GreaterEqual = ">=", ToReal = "to_real",
    ToInt = "to_int", IsInt = "is_int",
    Select = "select", Store = "store",
    Concat = "concat", BvNot = "bvnot", BvAnd = "bvand", BvOr = "bvor", BvXor = "bvxor",
    BvNand = "bvnand", BvNor = "bvnor", BvXnor = "bvxnor", BvComp = "bvcomp", BvNeg = "bvneg",
    BvAdd = "bvadd", BvSub = "bvsub", BvMul = "bvmul", BvUdiv = "bvudiv", BvUrem = "bvurem",
    BvSdiv = "bvsdiv", BvSrem = "bvsrem", BvSmod = "bvsmod", BvShl = "bvshl", BvLshr = "bvlshr",
    BvAshr = "bvashr", BvUlt = "bvult", BvUle = "bvule", BvUgt = "bvugt", BvUge = "bvuge",
    BvSlt = "bvslt", BvSle = "bvsle", BvSgt = "bvsgt", BvSge = "bvsge",
    Fp = "fp", FpAbs = "fp.abs", FpNeg = "fp.neg", FpAdd = "fp.add", FpSub = "fp.sub",
    FpMul = "fp.mul", FpDiv = "fp.div", FpFma = "fp.fma", FpSqrt = "fp.sqrt", FpRem = "fp.rem",
    FpRoundToIntegral = "fp.roundToIntegral", FpMin = "fp.min", FpMax = "fp.max",
    FpEq = "fp.eq", FpLt = "fp.lt", FpLeq = "fp.leq", FpGt = "fp.gt", FpGeq = "fp.geq",
    FpIsNormal = "fp.isNormal", FpIsSubnormal = "fp.isSubnormal", FpIsZero = "fp.isZero",
    FpIsInfinite = "fp.isInfinite", FpIsNan = "fp.isNaN", FpIsNegative = "fp.isNegative",
    FpIsPositive = "fp.isPositive", FpToReal = "fp.to_real", FpToIeeeBv = "fp.to_ieee_bv",
    ;
    Repeat = "repeat", ZeroExtend = "zero_extend", SignExtend = "sign_extend",
    RotateLeft = "rotate_left", RotateRight = "rotate_right",
    FpToUbv = "fp.to_ubv", FpToSbv = "fp.to_sbv",
}
